//! Reads a solver's lines and takes its word for nothing.

use std::io::BufRead;
use std::time::Duration;

use regframe_results::text::{counted, duration};
use regframe_results::{Improvement, Landmarks, Outcome, Status, Stop};
use regframe_solver::Error;

use super::answer::{Checked, Task};
use super::job::{Job, Launch};
use super::line::{self, Aside};
use super::protocol::{Internal, Reply, seconds};
use super::stats::Stats;

/// Past these, output counts as endless.
const MOST_BAD_LINES: usize = 10_000;
const MOST_IDLE_LINES: usize = 1_000_000;
/// A line may take this much, and `BYTES_PER_REGISTER` more for each register.
const LINE_BYTES: usize = 1 << 20;
const BYTES_PER_REGISTER: usize = 64;
/// How far an engine's bound may be off, as a share.
const ENGINE_ERROR: f64 = 1e-6;
/// How far two sums for one objective may differ, as a share.
const ROUNDING: f64 = 1e-12;

/// The times that it is given count from the start of the solver's process.
pub struct Referee<'a> {
    job: &'a Job,
    task: Task,
    /// When the solver's clock started. `None` while it is warming up.
    pub clock_start: Option<Duration>,
    partial_line: Vec<u8>,
    best: Option<Checked>,
    trace: Vec<Improvement>,
    /// Whether a built-in solver has had no time to send some of its solutions.
    trace_has_holes: bool,
    stats: Stats,
    claims_proof: bool,
    /// The objective of the worst solution that it has called optimal.
    called_optimal: Option<f64>,
    bound: Option<f64>,
    iterations: Option<u64>,
    last_word: Option<Internal>,
    engine: Option<String>,
    first_fault: Option<String>,
    /// On the first side field that had to be ignored.
    remark: Option<String>,
    bad_lines: usize,
    idle_lines: usize,
    /// When the first better answer came that was too late to count.
    too_late_s: Option<f64>,
}

impl<'a> Referee<'a> {
    pub fn new(job: &'a Job) -> Result<Self, Error> {
        Ok(Self {
            job,
            task: Task::new(&job.request)?,
            clock_start: job.warm_up.is_none().then_some(Duration::ZERO),
            partial_line: Vec::new(),
            best: None,
            trace: Vec::new(),
            trace_has_holes: false,
            stats: Stats::default(),
            claims_proof: false,
            called_optimal: None,
            bound: None,
            iterations: None,
            last_word: None,
            engine: None,
            first_fault: None,
            remark: None,
            bad_lines: 0,
            idle_lines: 0,
            too_late_s: None,
        })
    }

    /// Takes the next bytes of the solver's stdout.
    pub fn read(&mut self, mut bytes: &[u8], elapsed: Duration) {
        while bytes.read_until(b'\n', &mut self.partial_line).is_ok_and(|count| count > 0) {
            if self.partial_line.ends_with(b"\n") {
                self.end_line(elapsed);
            }
        }
    }

    pub fn output_is_endless(&self) -> bool {
        self.bad_lines > MOST_BAD_LINES
            || self.idle_lines > MOST_IDLE_LINES
            || self.partial_line.len()
                > LINE_BYTES + BYTES_PER_REGISTER * self.task.base().registers().len()
    }

    /// The outcome of a run that could not be started or watched.
    pub fn failure(self, message: String) -> Outcome {
        self.decide(Some((Stop::Crashed, message)), Duration::ZERO)
    }

    /// `fault` is why the process ended, unless it exited with success.
    pub fn decide(mut self, fault: Option<(Stop, String)>, elapsed: Duration) -> Outcome {
        self.end_line(elapsed);
        let unready = || (Stop::Crashed, r#"it ended without printing {"ready": true}"#.into());
        let fault = fault.or_else(|| self.clock_start.is_none().then(unready));
        let elapsed = elapsed.saturating_sub(self.clock_start.unwrap_or(elapsed));
        let late = self.job.request.budget().time().is_some_and(|limit| elapsed >= limit);
        let own = self
            .last_word
            .take()
            .unwrap_or(Internal { elapsed_s: seconds(elapsed), ..Internal::default() });
        let (stop, message) = match fault {
            Some((stop, message)) => (stop, Some(message)),
            None => (
                own.stop.unwrap_or(if late { Stop::TimeLimit } else { Stop::Finished }),
                own.message,
            ),
        };
        let mut notes = Vec::from_iter(message);
        notes.extend(
            self.first_fault.take().map(|fault| {
                format!("{}, the first: {fault}", counted(self.bad_lines, "bad line"))
            }),
        );
        let (stats, stat_fault) = std::mem::take(&mut self.stats).finish();
        notes.extend([self.remark.take(), stat_fault].into_iter().flatten());
        notes.extend(self.too_late_s.map(|seconds| {
            format!("an answer after {} came too late to count", duration(seconds))
        }));

        let objective = self.best.as_ref().map(|best| best.objective);
        if self.called_optimal.zip(objective).is_some_and(|(called, best)| !ties(called, best)) {
            notes.push(
                "it claimed a proof for a solution that is worse than another of its own".into(),
            );
            self.claims_proof = false;
        }
        let (optimum, bound) = self.optimum_and_bound(objective, &mut notes);
        let goal = if self.job.maximise { self.task.extreme(true, objective) } else { optimum };
        let status = match (objective, goal) {
            (None, _) if self.bad_lines > 0 => Status::Invalid,
            (None, _) => Status::None,
            _ if !self.claims_proof => Status::Feasible,
            (Some(tau), Some(goal)) if ties(tau, goal) => Status::Optimal,
            (_, Some(_)) => {
                notes.push("it claimed a proof for a solution that is not the best".into());
                Status::Feasible
            }
            (_, None) => {
                notes.push("it claimed a proof that the runner cannot check".into());
                Status::Feasible
            }
        };
        let time_limit_s = self.job.request.budget().time().map(seconds);
        let landmarks = match self.task {
            Task::Grouping(_) => Landmarks::grouping(optimum, time_limit_s),
            Task::Scheduling(_) => Landmarks::scheduling(self.job.record, time_limit_s),
        };
        let Checked { frames, phases, .. } = self.best.unwrap_or_default();
        Outcome {
            status,
            stop,
            objective,
            optimum,
            bound,
            frames,
            phases,
            iterations: self.iterations,
            elapsed_s: own.elapsed_s,
            cpu_s: 0.0,
            cpu_wanted_s: None,
            peak_memory_bytes: 0,
            message: notes.join("; "),
            stderr: String::new(),
            engine: self.engine,
            stats,
            improvements: (!self.trace_has_holes).then_some(self.trace.len()),
            trace: if self.job.full_trace { self.trace } else { landmarks.thin(self.trace) },
        }
    }

    /// Without an exact method, they come from the case's bound and from built-in solvers' proofs.
    fn optimum_and_bound(
        &self,
        objective: Option<f64>,
        notes: &mut Vec<String>,
    ) -> (Option<f64>, Option<f64>) {
        let least = self.task.extreme(false, objective);
        let mut claimed = self.bound;
        let above = |bound: &mut f64| {
            least.or(objective).is_some_and(|known| *bound > known * (1.0 + ENGINE_ERROR))
        };
        if let Some(bound) = claimed.take_if(above) {
            let known = if least.is_some() { "the optimum" } else { "its own peak" };
            notes.push(format!("its lower bound {bound} is above {known}"));
        }
        let Some(floor) = self.job.bound else { return (least, claimed) };
        let trusted = self.job.launch.is_trusted();
        let proved = |&peak: &f64| trusted && self.claims_proof || peak <= floor * (1.0 + ROUNDING);
        let optimum = least.or(objective.filter(proved));
        let bound = claimed.filter(|_| trusted).map_or(floor, |claimed| claimed.max(floor));
        (optimum, optimum.or(Some(bound.min(objective.unwrap_or(bound)))))
    }

    fn end_line(&mut self, elapsed: Duration) {
        let line = std::mem::take(&mut self.partial_line);
        self.idle_lines += 1;
        let line = line::trimmed(&line);
        let Some(start) = self.clock_start else {
            // A solver may warm up on a problem of its own, so nothing else that it prints counts.
            let is_ready =
                Reply::parse(line, "").is_ok_and(|it| it.ready == Aside::Fit(Some(true)));
            self.clock_start = is_ready.then_some(elapsed);
            return;
        };
        if !line.is_empty()
            && let Err(fault) = self.judge(line, elapsed.saturating_sub(start))
        {
            self.bad_lines += 1;
            self.first_fault.get_or_insert(fault);
        }
    }

    fn judge(&mut self, line: &[u8], elapsed: Duration) -> Result<(), String> {
        let example = match self.task {
            Task::Grouping(_) => r#"{"frames": [[1, 2], [7, 7]]}"#,
            Task::Scheduling(_) => r#"{"phases": [0, 1, 0]}"#,
        };
        let reply = Reply::parse(line, example)?;
        let is_built_in = matches!(self.job.launch, Launch::BuiltIn { .. });
        let answer = self.task.check(&reply);
        let own = reply.internal.read("internal", "", &mut None).filter(|_| is_built_in);
        let iterations = reply.iterations.read("iterations", "a count", &mut self.remark);
        let optimal = reply.optimal.read("optimal", "true or false", &mut self.remark);
        let bound = reply.bound.read("bound", "a number", &mut self.remark);
        let stats = reply.stats.read("stats", r#"like {"restarts": 37}"#, &mut self.remark);
        stats.into_iter().flatten().for_each(|(name, value)| self.stats.set(name, value));
        self.trace_has_holes |= own.as_ref().is_some_and(|own| own.has_left_out);
        let elapsed_s = own.as_ref().map_or(seconds(elapsed), |own| own.elapsed_s);
        let deadline = self.job.request.budget().time().zip(self.job.grace);
        let counts = deadline.is_none_or(|(limit, grace)| elapsed_s <= seconds(limit + grace));
        self.iterations = iterations.or(self.iterations);
        let answer = answer?;
        let sign = if self.job.maximise { -1.0 } else { 1.0 };
        let best = self.best.as_ref().map(|best| best.objective);
        if counts && optimal == Some(true) {
            self.claims_proof = true;
            // A claim is about the solution on its line, or else the best so far.
            let called = answer.as_ref().map(|answer| answer.objective).or(best);
            let all = self.called_optimal.into_iter().chain(called);
            self.called_optimal = all.max_by(|a, b| (sign * a).total_cmp(&(sign * b)));
        }
        let better = answer.filter(|it| best.is_none_or(|best| sign * it.objective < sign * best));
        match better {
            Some(answer) if counts => {
                let objective = answer.objective;
                self.trace.push(Improvement { elapsed_s, iterations, objective });
                self.best = Some(answer);
                self.idle_lines = 0;
            }
            Some(_) => _ = self.too_late_s.get_or_insert(elapsed_s),
            None => {}
        }
        // No time is negative, so a bound below 0 says nothing either.
        let says_something = |bound: &f64| is_built_in || line::is_bound(bound) && *bound >= 0.0;
        if counts {
            self.bound = bound.filter(says_something).or(self.bound);
        }
        self.engine = own.as_ref().and_then(|own| own.engine.clone()).or(self.engine.take());
        self.last_word = own.filter(|own| own.stop.is_some());
        Ok(())
    }
}

fn ties(objective: f64, best: f64) -> bool {
    (objective - best).abs() <= ROUNDING * best
}
