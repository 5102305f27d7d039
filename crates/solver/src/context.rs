//! What a solver gets beside the problem: randomness, a budget, and someone to tell.

use std::time::{Duration, Instant};

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use crate::{Error, Solution};

/// How long a solver may work. The first limit reached ends the run.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Budget {
    time: Option<Duration>,
    iterations: Option<u64>,
}

impl Budget {
    /// A budget of wall-clock time, iterations, both or neither.
    pub fn new(time: Option<Duration>, iterations: Option<u64>) -> Self {
        Self { time, iterations }
    }

    /// The limit on wall-clock time.
    pub fn time(&self) -> Option<Duration> {
        self.time
    }

    /// The limit on iterations.
    pub fn iterations(&self) -> Option<u64> {
        self.iterations
    }
}

/// Why a solver returned.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// It had nothing more to do.
    Finished,
    /// Its time ran out.
    TimeLimit,
    /// Its iterations ran out.
    IterationLimit,
}

/// How far a run has come.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Progress {
    /// Time since the context was made, less the time that its observers took.
    pub elapsed: Duration,
    /// Iterations begun.
    pub iterations: u64,
}

type Observer<'a, S> = Option<Box<dyn FnMut(&S, Progress) + 'a>>;
type StatObserver<'a> = Option<Box<dyn FnMut(&str, f64) + 'a>>;

/// The surroundings of one run. Its clock starts when it is made, and stands still while an observer
/// works.
pub struct Context<'a> {
    rng: ChaCha8Rng,
    budget: Budget,
    started: Instant,
    iterations: u64,
    stop: Stop,
    observer: Observer<'a, Solution>,
    phase_observer: Observer<'a, [u32]>,
    stat_observer: StatObserver<'a>,
}

impl<'a> Context<'a> {
    /// Starts a run.
    pub fn new(seed: u64, budget: Budget) -> Self {
        Self {
            rng: ChaCha8Rng::seed_from_u64(seed),
            budget,
            started: Instant::now(),
            iterations: 0,
            stop: Stop::Finished,
            observer: None,
            phase_observer: None,
            stat_observer: None,
        }
    }

    /// Has `observer` called with each solution that the solver reports.
    #[must_use]
    pub fn observed_by(mut self, observer: impl FnMut(&Solution, Progress) + 'a) -> Self {
        self.observer = Some(Box::new(observer));
        self
    }

    /// Has `observer` called with each schedule that a [scheduler](crate::rates) reports.
    #[must_use]
    pub fn phases_observed_by(mut self, observer: impl FnMut(&[u32], Progress) + 'a) -> Self {
        self.phase_observer = Some(Box::new(observer));
        self
    }

    /// Has `observer` called with each [number of the solver's own](Context::report_stat). This is
    /// for the `regframe` program, and is not promised.
    #[doc(hidden)]
    #[must_use]
    pub fn stats_observed_by(mut self, observer: impl FnMut(&str, f64) + 'a) -> Self {
        self.stat_observer = Some(Box::new(observer));
        self
    }

    /// The run's only source of randomness. Its methods come with `regframe_solver::rand::RngExt`.
    pub fn rng(&mut self) -> &mut ChaCha8Rng {
        &mut self.rng
    }

    /// The run's whole budget.
    pub fn budget(&self) -> Budget {
        self.budget
    }

    /// What has been spent of it.
    pub fn progress(&self) -> Progress {
        Progress { elapsed: self.started.elapsed(), iterations: self.iterations }
    }

    /// The limit that the solver was told it had reached, if any.
    pub fn stop(&self) -> Stop {
        self.stop
    }

    /// Whether the time is up.
    pub fn out_of_time(&mut self) -> bool {
        let out = self.time_left().is_some_and(|left| left.is_zero());
        if out {
            self.stop = Stop::TimeLimit;
        }
        out
    }

    /// Begins an iteration, or returns `false` because the budget is spent.
    pub fn next_iteration(&mut self) -> bool {
        let allowed = self.allowance(1);
        self.spend(allowed);
        allowed == 1
    }

    /// Announces a solution that is better than all announced before.
    pub fn report(&mut self, solution: &Solution) {
        let progress = self.progress();
        if let Some(observer) = &mut self.observer {
            observer(solution, progress);
            self.set_clock_back(progress);
        }
    }

    /// Announces a schedule whose peak is less than that of all announced before.
    pub fn report_phases(&mut self, phases: &[u32]) {
        let progress = self.progress();
        if let Some(observer) = &mut self.phase_observer {
            observer(phases, progress);
            self.set_clock_back(progress);
        }
    }

    /// Announces a number of the solver's own. The last value of `restarts`, say, becomes the column
    /// `stat_restarts` of an experiment's `runs.csv`.
    ///
    /// A run may have 32 names, each of up to 40 ASCII letters, digits and `_`. Any other gets a
    /// message in the run's row. The clock goes on during this call, which costs a look-up by name.
    pub fn report_stat(&mut self, name: &str, value: f64) {
        if let Some(observer) = &mut self.stat_observer {
            observer(name, value);
        }
    }

    /// Takes an observer's time off the clock, so that a trace shows the time of the search alone.
    fn set_clock_back(&mut self, to: Progress) {
        self.started += self.started.elapsed().saturating_sub(to.elapsed);
    }

    /// Refuses a run that would never end, for a solver that does not stop by itself.
    pub fn require_budget(&self) -> Result<(), Error> {
        if self.budget == Budget::default() {
            let text = "this solver never ends by itself; give it a time limit or iterations";
            return Err(Error::Refused(text.into()));
        }
        Ok(())
    }

    /// How many of `wanted` iterations may run now, which is 0 once the budget is spent.
    ///
    /// [`Context::next_iteration`] reads the clock, and that can take longer than a move. A tight loop
    /// asks for a batch instead, and counts each iteration with [`Context::spend`]:
    ///
    /// ```
    /// # use regframe_solver::{Budget, Context};
    /// let mut context = Context::new(1, Budget::new(None, Some(1000)));
    /// while let batch @ 1.. = context.allowance(128) {
    ///     for _ in 0..batch {
    ///         context.spend(1);
    ///     }
    /// }
    /// assert_eq!(context.progress().iterations, 1000);
    /// ```
    pub fn allowance(&mut self, wanted: u64) -> u64 {
        let left = self.budget.iterations.unwrap_or(u64::MAX).saturating_sub(self.iterations);
        if left == 0 {
            self.stop = Stop::IterationLimit;
            return 0;
        }
        if self.out_of_time() { 0 } else { wanted.min(left) }
    }

    /// Counts iterations that [`Context::allowance`] has allowed.
    #[inline]
    pub fn spend(&mut self, iterations: u64) {
        self.iterations += iterations;
    }

    /// The share of the budget that is spent, from 0 to 1, by which a search can cool.
    ///
    /// Iterations set the pace if they are limited, so that the clock cannot change a run's path.
    pub fn share_spent(&self) -> f64 {
        let share = match (self.budget.iterations, self.budget.time) {
            (Some(all), _) => self.iterations as f64 / all as f64,
            (None, Some(all)) => self.started.elapsed().div_duration_f64(all),
            (None, None) => 0.0,
        };
        // This also turns the 0 / 0 of an empty budget into 1.
        share.min(1.0)
    }

    pub(crate) fn time_left(&self) -> Option<Duration> {
        self.budget.time.map(|limit| limit.saturating_sub(self.started.elapsed()))
    }

    /// For an engine that keeps its own clock, and may stop a little before ours does.
    pub(crate) fn time_ran_out(&mut self) {
        self.stop = Stop::TimeLimit;
    }
}
