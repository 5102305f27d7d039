//! What `--dry-run` prints: the runs, and the most that those still to do can take.

use regframe_results::text::{counted, significant};
use regframe_results::{Contender, table};

use crate::process::{kill_time, warm_up_limit};

/// A solver's runs.
pub struct Count<'a> {
    pub solver: &'a Contender,
    pub all: usize,
    pub to_do: usize,
    /// The longest that the runs to do can take together, if they have time limits.
    seconds: f64,
}

impl<'a> Count<'a> {
    pub fn new(solver: &'a Contender) -> Self {
        Self { solver, all: 0, to_do: 0, seconds: 0.0 }
    }

    /// Counts `all` runs on a case of `size` registers, of which `to_do` are not stored yet.
    pub fn add(&mut self, size: usize, all: usize, to_do: usize) {
        self.all += all;
        self.to_do += to_do;
        if let Some(limit) = self.solver.budget_on(size).time() {
            let warm_up = warm_up_limit(self.solver).unwrap_or_default();
            let longest = warm_up + kill_time(limit, self.solver.grace());
            self.seconds += longest.as_secs_f64() * to_do as f64;
        }
    }
}

pub fn describe(counts: &[Count]) -> String {
    let (mut rows, mut total_hours, mut unlimited) = (Vec::new(), 0.0, 0);
    for &Count { solver, all, to_do, seconds } in counts {
        let hours = solver.time_limit_s.map(|_| seconds * solver.threads as f64 / 3600.0);
        match hours {
            Some(hours) => total_hours += hours,
            None => unlimited += to_do,
        }
        rows.push(vec![
            solver.label.clone(),
            solver.budget_text().unwrap_or("–".into()),
            all.to_string(),
            to_do.to_string(),
            hours.map_or("–".into(), |hours| significant(hours, 3)),
        ]);
    }

    let hours = format!("at most {} core-hours", significant(total_hours, 3));
    let to_do: usize = counts.iter().map(|count| count.to_do).sum();
    let bound = match unlimited {
        _ if to_do == 0 => "and none is left to do".into(),
        0 => hours,
        all if all == to_do => "with no time limit to bound their core-hours".into(),
        some => format!("{hours}, and the time of {} with no time limit", counted(some, "run")),
    };
    let table = table::render(&["solver", "budget", "runs", "to do", "most core-hours"], &rows);
    format!("{table}\n{}, {bound}\n", counted(counts.iter().map(|count| count.all).sum(), "run"))
}
