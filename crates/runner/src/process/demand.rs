//! How much processor time a solver wanted, which tells one that was starved from one that waited.
//!
//! Now and then the supervisor counts the solver's threads that are running or ready to run.

use std::time::Duration;

use super::job::{Job, Launch};

/// The time between counts is at least this, and grows with the run, so that they cost next to nothing.
const SHORTEST_PERIOD: Duration = Duration::from_millis(7);
const COUNTS_IN_RUN_SO_FAR: u32 = 50;

pub struct Demand {
    /// More threads than it was given are no claim on the machine.
    threads: usize,
    /// When to count next. `None` where nothing is measured.
    pub due: Option<Duration>,
    /// The latest count, and its time.
    latest: Option<(u32, Duration)>,
    wanted: Duration,
}

impl Demand {
    pub fn new(job: &Job) -> Self {
        // A built-in method on one thread wants one core throughout, so there is nothing to count.
        let is_known =
            matches!(job.launch, Launch::BuiltIn { engine: None, .. }) && job.threads == 1;
        let due = (!is_known).then_some(SHORTEST_PERIOD);
        Self { threads: job.threads, due, latest: None, wanted: Duration::ZERO }
    }

    /// Counts if it is time to. `ready` gives `None` on a system that does not tell.
    pub fn update(&mut self, now: Duration, ready: impl FnOnce() -> Option<usize>) {
        if self.due.take_if(|due| now >= *due).is_some()
            && let Some(ready) = ready()
        {
            let ready = ready.min(self.threads) as u32;
            self.wanted += (now - self.latest.map_or(Duration::ZERO, |(_, then)| then)) * ready;
            self.latest = Some((ready, now));
            self.due = Some(now + SHORTEST_PERIOD.max(now / COUNTS_IN_RUN_SO_FAR));
        }
    }

    /// The processor time that a run wanted if it ended at `end`, or `None` if nothing was counted.
    pub fn wanted(&self, end: Duration) -> Option<Duration> {
        self.latest.map(|(ready, then)| self.wanted + (end - then) * ready)
    }
}
