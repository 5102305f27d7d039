//! Results by size and rate, so that no total hides where a claim fails.

use regframe_results::text::decimal;

use super::limits::LEVEL;
use crate::general::comparisons::Comparison;
use crate::general::rows::{Cell, Series};
use crate::paper::benchmark::{RATES, SIZES};
use crate::stats::signed_rank;

pub const SLOW: [u32; 2] = [9600, 19_200];
pub const FAST: [u32; 2] = [57_600, 115_200];

/// A size and a rate.
pub type Place = (usize, u32);

pub fn place(cell: &Cell) -> Place {
    (cell.size(), cell.baud())
}

/// Like `3 of 60`.
pub fn share(outcomes: impl IntoIterator<Item = bool>) -> String {
    let (hits, all) = outcomes.into_iter().fold((0, 0), |(a, b), hit| (a + u32::from(hit), b + 1));
    format!("{hits} of {all}")
}

/// Whether more than half of the outcomes are true.
pub fn mostly(outcomes: impl IntoIterator<Item = bool>) -> bool {
    outcomes.into_iter().map(|hit| if hit { 1 } else { -1 }).sum::<i64>() > 0
}

/// Whether a sign test finds the outcomes too one-sided for chance. Of ten, it takes nine.
pub fn one_sided(outcomes: impl IntoIterator<Item = bool>) -> bool {
    let signs = outcomes.into_iter().map(|hit| if hit { 1.0 } else { -1.0 });
    signed_rank(&Vec::from_iter(signs)).p < LEVEL
}

pub fn percent(value: f64) -> String {
    decimal(value, 2) + "%"
}

/// A row for each rate that has any of the outcomes.
pub fn by_rate(outcomes: &[(u32, bool)]) -> Vec<(String, String)> {
    let at = |rate| outcomes.iter().filter(move |it| it.0 == rate).map(|it| it.1);
    let rates = RATES.into_iter().filter(|&rate| at(rate).next().is_some());
    rates.map(|rate| (format!("at {rate} baud"), share(at(rate)))).collect()
}

/// Like `35, 100 at 9600; every size at 19200`.
pub fn listed(places: &[Place]) -> String {
    let at = |rate: u32| {
        let sizes = SIZES.iter().filter(|&&size| places.contains(&(size, rate)));
        match sizes.map(usize::to_string).collect::<Vec<_>>() {
            sizes if sizes.is_empty() => None,
            sizes if sizes.len() == SIZES.len() => Some(format!("every size at {rate}")),
            sizes => Some(format!("{} at {rate}", sizes.join(", "))),
        }
    };
    let rates: Vec<String> = RATES.into_iter().filter_map(at).collect();
    if rates.is_empty() { "none".into() } else { rates.join("; ") }
}

/// A paired test at each rate, corrected as one family, unless some rate has no pairs.
pub fn tests_by_rate<'a>(a: &Series<'a>, b: &Series<'a>) -> Option<[Comparison<'a>; 5]> {
    let mut tests =
        RATES.map(|rate| Comparison::new(a, b, |cell| cell.sound && cell.baud() == rate));
    Comparison::correct(&mut tests);
    tests.iter().all(|test| test.instances > 0).then_some(tests)
}

/// The instances that `series` won and lost, like `39 to 2`.
pub fn won_and_lost(test: &Comparison, series: &Series) -> String {
    test.score(series.label()).split(" (").next().unwrap_or_default().into()
}

/// A row for each of [`tests_by_rate`].
pub fn scores(tests: &[Comparison; 5], series: &Series) -> Vec<(String, String)> {
    let row =
        |(rate, test): (u32, &Comparison)| (format!("at {rate} baud"), test.score(series.label()));
    RATES.into_iter().zip(tests).map(row).collect()
}
