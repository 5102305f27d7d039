//! A solver's own numbers, such as its restarts. Each becomes a column, so their names are limited.

use std::collections::BTreeMap;

use super::line::{Aside, shortened};

/// In one run.
pub const MOST_STATS: usize = 32;
const LONGEST_NAME: usize = 40;

#[derive(Default)]
pub struct Stats {
    /// The latest value of each, which is `None` if that was no finite number.
    latest: BTreeMap<String, Option<f64>>,
    first_fault: Option<String>,
}

impl Stats {
    pub fn set(&mut self, name: String, value: Aside<f64>) {
        let is_plain = name.bytes().all(|letter| letter.is_ascii_alphanumeric() || letter == b'_');
        let cause = if !is_plain || !(1..=LONGEST_NAME).contains(&name.len()) {
            format!(
                "a name is 1 to {LONGEST_NAME} of the letters a to z and A to Z, digits and `_`"
            )
        } else if self.latest.len() == MOST_STATS && !self.latest.contains_key(&name) {
            format!("a run has at most {MOST_STATS}")
        } else {
            self.latest.insert(name, if let Aside::Fit(number) = value { number } else { None });
            return;
        };
        self.first_fault.get_or_insert_with(|| ignored(&name, &cause));
    }

    /// The last value of each, and a message on the first that had to be left out.
    pub fn finish(self) -> (BTreeMap<String, f64>, Option<String>) {
        let unfit = self.latest.iter().find(|(_, value)| value.is_none());
        let unfit = unfit.map(|(name, _)| ignored(name, "its last value is no finite number"));
        let values = self.latest.into_iter().filter_map(|(name, value)| Some((name, value?)));
        (values.collect(), self.first_fault.or(unfit))
    }
}

fn ignored(name: &str, cause: &str) -> String {
    format!("the stat `{}` was ignored, since {cause}", shortened(name).escape_debug())
}
