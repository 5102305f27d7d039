//! A built-in solver behind the line protocol.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Write};
use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::Result;
use regframe_results::Stop;
use regframe_results::text::duration;
use regframe_solver::{AnswerOf, Context, Error, Progress, optimum, worst};

use super::answer::Task;
use super::engine::Outside;
use super::line::{Aside, shortened};
use super::protocol::{self, Internal, Reply, Request};
use super::stats::MOST_STATS;
use crate::{methods, system};

/// `engine` is an [`Outside`] as JSON.
pub fn run(spec: &str, engine: Option<&str>) -> Result<()> {
    system::name_this_process(spec);
    // Engines and debug prints write to stdout, so the protocol takes a private copy of it.
    let replies = system::take_stdout()?;
    let request: Request = serde_json::from_str(&io::read_to_string(io::stdin())?)?;
    let engine = engine.map(serde_json::from_str::<Outside>).transpose()?.map(Arc::new);
    let mut spec = methods::parse(spec)?;
    if let Some(engine) = &engine {
        spec = spec.on_engine(engine.clone());
    }
    let start = || Context::new(request.seed, request.budget());
    let timed = request.budget().time().is_some();
    match Task::new(&request)? {
        Task::Grouping(problem) => {
            let solver = spec.build()?;
            let frames =
                |solution: &_| Reply { frames: Some(problem.frames(solution)), ..Reply::default() };
            let reporter = Reporter::new(&replies, &frames, timed, engine.as_deref());
            // The method never learns the goal, so its path up to there is that of any other run.
            let extreme = if solver.maximises() { worst } else { optimum };
            let goal = request.until_optimal.then(|| problem.objective(&extreme(&problem)));
            let context = start().stats_observed_by(|name, value| reporter.note(name, value));
            let mut context = context.observed_by(|solution, progress| {
                if goal.as_ref().is_some_and(|goal| *goal == problem.objective(solution)) {
                    let sent =
                        reporter.send(frames(solution), progress, Some(Stop::Finished), None);
                    std::process::exit(sent.is_err().into());
                }
                reporter.improved(|| solution.clone(), progress);
            });
            reporter.finish(solver.solve(&problem, &mut context), &context)
        }
        Task::Scheduling(problem) => {
            let scheduler = spec.build_scheduler()?;
            let phases = |phases: &Vec<u32>| Reply {
                phases: Some(phases.as_slice().into()),
                ..Reply::default()
            };
            let reporter = Reporter::new(&replies, &phases, timed, engine.as_deref());
            let context = start().stats_observed_by(|name, value| reporter.note(name, value));
            let mut context = context.phases_observed_by(|phases, progress| {
                reporter.improved(|| phases.to_vec(), progress)
            });
            reporter.finish(scheduler.schedule(&problem, &mut context), &context)
        }
    }
}

/// Sends a solver's solutions of type `S`.
struct Reporter<'a, S> {
    replies: &'a File,
    wording: &'a dyn Fn(&S) -> Reply,
    /// Whether the run has a time limit. The trace of one without is the same on any machine.
    timed: bool,
    engine: Option<&'a Outside>,
    /// The time that sending solutions has taken.
    sending: Cell<Duration>,
    /// The time that copying those that were held back has taken.
    holding: Cell<Duration>,
    /// The latest solution that was held back.
    held: Cell<Option<(S, Progress)>>,
    has_left_out: Cell<bool>,
    /// They go with every line, so that a run which is killed keeps those of its last solution.
    stats: RefCell<BTreeMap<String, f64>>,
}

impl<'a, S> Reporter<'a, S> {
    fn new(
        replies: &'a File,
        wording: &'a dyn Fn(&S) -> Reply,
        timed: bool,
        engine: Option<&'a Outside>,
    ) -> Self {
        let (sending, holding, held, has_left_out, stats) = Default::default();
        Self { replies, wording, timed, engine, sending, holding, held, has_left_out, stats }
    }

    /// The referee judges names and values. This keeps just few enough for a line to stay short.
    fn note(&self, name: &str, value: f64) {
        let mut stats = self.stats.borrow_mut();
        if let Some(latest) = stats.get_mut(name) {
            *latest = value;
        } else if stats.len() < 2 * MOST_STATS {
            stats.insert(shortened(name), value);
        }
    }

    /// Sending is off the solver's clock, but not off the one that kills it. So on a large problem it
    /// holds solutions back, to stay well within the time between the limit and the kill. If even
    /// copying them takes too long it leaves them out, and the answer brings the best.
    fn improved(&self, copy: impl FnOnce() -> S, progress: Progress) {
        let allowed = Duration::from_millis(200) + progress.elapsed / 200;
        let sends = !self.timed || self.sending.get() <= allowed;
        self.has_left_out.set(self.has_left_out.get() || !sends);
        if !sends && self.holding.get() > allowed / 4 {
            self.held.set(None);
            return;
        }
        let started = Instant::now();
        self.held.set(Some((copy(), progress)));
        if sends {
            // With the supervisor gone, this process is about to be killed.
            let _ = self.send_held();
        }
        let spent = if sends { &self.sending } else { &self.holding };
        spent.set(spent.get() + started.elapsed());
    }

    fn send_held(&self) -> Result<()> {
        let Some((solution, progress)) = self.held.take() else { return Ok(()) };
        self.send((self.wording)(&solution), progress, None, None)
    }

    fn finish(&self, result: Result<AnswerOf<S>, Error>, context: &Context) -> Result<()> {
        let progress = context.progress();
        self.send_held()?;
        let (reply, stop, message) = match result {
            Ok(answer) => {
                let stop = match context.stop() {
                    regframe_solver::Stop::TimeLimit => Stop::TimeLimit,
                    regframe_solver::Stop::IterationLimit => Stop::IterationLimit,
                    _ => Stop::Finished,
                };
                let killed = self.engine.is_some_and(Outside::was_killed);
                let message = killed.then(|| {
                    let time = duration(protocol::seconds(progress.elapsed));
                    format!("the engine was still running after {time}")
                });
                let doubted =
                    self.engine.is_some_and(Outside::claimed_proof) && !answer.is_optimal();
                let doubt = "the engine claimed a proof that could not be confirmed";
                let message = message.or(doubted.then(|| doubt.into()));
                let (optimal, bound) =
                    (Aside::Fit(Some(answer.is_optimal())), Aside::Fit(answer.bound()));
                let reply = answer.into_solution().as_ref().map(self.wording).unwrap_or_default();
                (
                    Reply { optimal, bound, ..reply },
                    if killed { Stop::Killed } else { stop },
                    message,
                )
            }
            Err(Error::Refused(reason)) => (Reply::default(), Stop::Skipped, Some(reason)),
            Err(error) => (Reply::default(), Stop::Crashed, Some(error.to_string())),
        };
        self.send(reply, progress, Some(stop), message)
    }

    fn send(
        &self,
        reply: Reply,
        progress: Progress,
        stop: Option<Stop>,
        message: Option<String>,
    ) -> Result<()> {
        let engine = self.engine.and_then(Outside::name);
        let (elapsed_s, has_left_out) =
            (protocol::seconds(progress.elapsed), self.has_left_out.get());
        let own = Internal { elapsed_s, stop, message, engine, has_left_out };
        let stats = self.stats.borrow();
        let stats = stats.iter().map(|(name, &value)| (name.clone(), Aside::Fit(Some(value))));
        let stats = Aside::Fit(Some(stats.collect()));
        let (iterations, internal) = (Aside::Fit(Some(progress.iterations)), Aside::Fit(Some(own)));
        let reply = Reply { iterations, stats, internal, ..reply };
        let mut replies = self.replies;
        Ok(replies.write_all(&protocol::line(&reply)?)?)
    }
}

#[cfg(test)]
mod tests {
    use regframe_solver::Budget;

    use super::*;

    /// Annealing improves 100,000 registers so often that the copies alone would get it killed.
    #[test]
    fn copies_stop_once_they_have_had_their_time_unless_there_is_no_limit() {
        let replies = tempfile::tempfile().unwrap();
        let wording = |_: &()| Reply::default();
        let progress = Context::new(1, Budget::default()).progress();
        let copies = |timed, holding| {
            let reporter = Reporter::new(&replies, &wording, timed, None);
            reporter.sending.set(Duration::from_secs(1));
            reporter.holding.set(holding);
            let mut copied = false;
            reporter.improved(|| copied = true, progress);
            assert_eq!(reporter.has_left_out.get(), timed);
            copied
        };
        assert!(copies(true, Duration::ZERO));
        assert!(!copies(true, Duration::from_secs(1)));
        assert!(copies(false, Duration::from_secs(1)));
    }
}
