//! Starts one solver, and watches its pipes, the clock and its memory until it is gone.

use std::io;
use std::process::{Command, Stdio};
use std::time::Duration;

use anyhow::Result;
use regframe_results::text::{duration, thousands};
use regframe_results::{Outcome, Stop};

use super::demand::Demand;
use super::engine::Outside;
use super::job::{Job, Launch, kill_time};
use super::protocol;
use super::referee::Referee;
use crate::system::{self, Lookout, Running, Stream};

/// How long to wait for the runner to die too, before a death by signal counts as a crash.
pub const SHUTDOWN_PAUSE: Duration = Duration::from_millis(500);
const MEMORY_PERIOD: Duration = Duration::from_millis(10);
const STDERR_TAIL: usize = 1000;
const THREAD_VARIABLES: [&str; 5] = [
    "OMP_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "MKL_NUM_THREADS",
    "JULIA_NUM_THREADS",
    "RAYON_NUM_THREADS",
];

/// Returns `None` if the runner went away.
pub fn run(job: &Job, lookout: &Lookout) -> Result<Option<Outcome>> {
    let mut heard = Heard { referee: Referee::new(job)?, stderr: Vec::new() };
    let request = protocol::line(&job.request)?;
    let mut command = command(job)?;
    let mut solver = match Running::start(&mut command, lookout) {
        Ok(running) => running,
        Err(error) => {
            let program = command.get_program().display();
            return Ok(Some(heard.referee.failure(format!("cannot start `{program}`: {error}"))));
        }
    };
    // The limits count from `started`: first that of any warm-up, and then the run's own.
    let (spawned, mut has_problem, mut warm_up_cpu) = (solver.started, false, Duration::ZERO);
    let (mut started, mut deadline, mut unsent_signal) = (spawned, job.warm_up, None);
    let mut next_measure = job.memory_limit.map(|_| MEMORY_PERIOD);
    let mut sent_signal = None;
    let mut demand = Demand::new(job);

    let killed_for = loop {
        if !has_problem && let Some(start) = heard.referee.clock_start {
            warm_up_cpu = job.warm_up.map_or(Duration::ZERO, |_| solver.cpu_so_far());
            solver.send(&request);
            (has_problem, started, deadline) = (true, spawned + start, job.kill_time());
            unsent_signal = job.request.budget().time().zip(job.stop_signal);
            next_measure = job.memory_limit.map(|_| MEMORY_PERIOD);
            demand = Demand::new(job);
        }
        let wake = [deadline, next_measure, demand.due, unsent_signal.map(|(due, _)| due)];
        let wake = wake.into_iter().flatten().min();
        let timeout = wake.map(|wake| wake.saturating_sub(started.elapsed()));
        if !solver.wait(timeout, |stream, bytes| heard.take(stream, bytes, spawned.elapsed()))? {
            return Ok(None);
        }
        let now = started.elapsed();
        if next_measure.is_some_and(|due| now >= due) {
            solver.measure_memory();
            next_measure = Some(now + MEMORY_PERIOD);
        }
        demand.update(now, || solver.ready_threads());
        let usage = solver.usage();
        // The signal may end a wrapper script at once, while the solver under it is still printing.
        let is_answering = sent_signal.is_some() && solver.may_print();
        if job.memory_limit.is_some_and(|limit| usage.peak_memory > limit) {
            break Some((Stop::Memory, format!("it took {} bytes", thousands(usage.peak_memory))));
        } else if usage.exit.is_some() && !is_answering {
            break None;
        } else if let Some((_, signal)) = unsent_signal.take_if(|(due, _)| now >= *due) {
            solver.signal(signal);
            sent_signal = Some(signal);
        } else if heard.referee.output_is_endless() {
            break Some((Stop::Killed, "its output had no end".into()));
        } else if deadline.is_some_and(|deadline| now >= deadline) {
            let time = duration(now.as_secs_f64());
            if has_problem {
                break Some((Stop::Killed, format!("it was still running after {time}")));
            } else if heard.referee.clock_start.is_none() {
                let fault = r#"it had not printed {"ready": true}, which must come before it reads its problem,"#;
                break Some((Stop::Killed, format!("{fault} after {time}")));
            }
        }
    };
    let (wanted, elapsed) = (demand.wanted(started.elapsed()), spawned.elapsed());
    solver.kill();
    while solver.read(|stream, bytes| heard.take(stream, bytes, elapsed))
        && !heard.referee.output_is_endless()
    {}

    let usage = solver.usage();
    let obeyed = |exit| sent_signal.is_some_and(|signal| system::ended_by(exit, signal));
    let crash = usage.exit.filter(|&exit| killed_for.is_none() && !exit.success() && !obeyed(exit));
    if let Some(exit) = crash
        && lookout.is_shutdown(exit, SHUTDOWN_PAUSE)?
    {
        return Ok(None);
    }
    let fault = killed_for.or(crash.map(|exit| (Stop::Crashed, format!("it ended with {exit}"))));
    Ok(Some(Outcome {
        cpu_s: protocol::seconds(usage.cpu.saturating_sub(warm_up_cpu)),
        cpu_wanted_s: wanted.map(protocol::seconds),
        peak_memory_bytes: usage.peak_memory,
        stderr: String::from_utf8_lossy(&heard.stderr).trim().to_owned(),
        ..heard.referee.decide(fault, elapsed)
    }))
}

fn command(job: &Job) -> io::Result<Command> {
    let mut command;
    match &job.launch {
        Launch::BuiltIn { spec, engine } => {
            command = system::own_program()?;
            command.args(["internal", "work", spec]);
            if let Some(adapter) = engine {
                let limit = job.request.budget().time().unwrap_or_default();
                let patience = kill_time(limit, job.grace) - limit;
                let engine = Outside::new(adapter.clone(), job.threads, job.request.seed, patience);
                command.arg(serde_json::to_string(&engine)?);
            }
        }
        Launch::External { command: words, directory } => {
            command = system::command_in(directory, &words[0]);
            // Python holds back piped output, and would lose its solutions when it is killed.
            command.args(&words[1..]).env("PYTHONUNBUFFERED", "1");
        }
    }
    command.envs(THREAD_VARIABLES.map(|name| (name, job.threads.to_string())));
    let stderr = if job.shows_stderr { Stdio::inherit() } else { Stdio::piped() };
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(stderr);
    Ok(command)
}

/// A solver's stdout goes to the referee. Of its stderr, only the end is kept.
struct Heard<'a> {
    referee: Referee<'a>,
    stderr: Vec<u8>,
}

impl Heard<'_> {
    fn take(&mut self, stream: Stream, bytes: &[u8], elapsed: Duration) {
        match stream {
            Stream::Stdout => self.referee.read(bytes, elapsed),
            Stream::Stderr => {
                self.stderr.extend_from_slice(bytes);
                self.stderr.drain(..self.stderr.len().saturating_sub(STDERR_TAIL));
            }
        }
    }
}
