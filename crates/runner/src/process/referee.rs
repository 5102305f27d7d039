//! Reads a solver's lines and takes its word for nothing.

use std::time::Duration;

use regframe_results::text::{counted, duration};
use regframe_results::{Improvement, Outcome, Status, Stop};
use regframe_solver::Error;

use super::answer::{Checked, Task};
use super::job::{Job, Launch};
use super::line;
use super::protocol::{Internal, Reply, seconds};

/// Past these, output counts as endless.
const MOST_BAD_LINES: usize = 10_000;
const MOST_IDLE_LINES: usize = 1_000_000;
/// A line may take this much, and `BYTES_PER_REGISTER` more for each register.
const LINE_BYTES: usize = 1 << 20;
const BYTES_PER_REGISTER: usize = 64;
/// A trace with more points is thinned.
const SHORT_TRACE: usize = 16;
/// How far an engine's bound may be off, as a share.
const ENGINE_ERROR: f64 = 1e-6;
/// How far two sums for one objective may differ, as a share.
const ROUNDING: f64 = 1e-12;

pub struct Referee<'a> {
    job: &'a Job,
    task: Task,
    partial_line: Vec<u8>,
    best: Option<Checked>,
    trace: Vec<Improvement>,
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
            partial_line: Vec::new(),
            best: None,
            trace: Vec::new(),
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
    pub fn read(&mut self, bytes: &[u8], elapsed: Duration) {
        for piece in bytes.split_inclusive(|&byte| byte == b'\n') {
            self.partial_line.extend_from_slice(piece);
            if piece.ends_with(b"\n") {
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
        notes.extend(self.remark.take());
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
            stats: Default::default(),
            improvements: Some(self.trace.len()),
            trace: thin(self.trace),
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
        if !line.is_empty()
            && let Err(fault) = self.judge(line, elapsed)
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

/// Keeps the first point to come within each distance of the final value. The distances double
/// above 4%, and below that pass through 1% in steps of √2. The last point is on a rung of its own.
fn thin(mut trace: Vec<Improvement>) -> Vec<Improvement> {
    if trace.len() > SHORT_TRACE {
        let last = trace[trace.len() - 1].objective;
        trace.dedup_by_key(|point| {
            let doublings = (100.0 * (point.objective - last).abs() / last).log2();
            (doublings + doublings.min(2.0)).ceil()
        });
    }
    trace
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn thinning_keeps_the_ends_and_the_first_point_within_one_percent() {
        let point = |k: u32| Improvement {
            elapsed_s: 0.0,
            iterations: None,
            objective: 2000.0 - f64::from(k),
        };
        let kept: Vec<f64> =
            thin((0..=1000).map(point).collect()).iter().map(|p| p.objective).collect();
        assert!(kept.len() < 25, "{kept:?}");
        assert_eq!((kept[0], kept[kept.len() - 1]), (2000.0, 1000.0));
        assert!(kept.contains(&1010.0), "{kept:?}");
    }
}
