//! One run in its own process, under hard limits.
//!
//! ```text
//! runner ──job──▶ supervisor ──request──▶ solver (built in or external)
//!        ◀─outcome──         ◀──lines───
//! ```
//!
//! The supervisor serves many runs. It is a process of its own so that it can outlive the runner
//! just long enough to kill the solver: its stdin closes however the runner dies.

mod answer;
mod demand;
mod engine;
mod job;
mod line;
pub mod protocol;
mod referee;
mod stats;
pub mod supervisor;
mod watch;
pub mod worker;

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Stdio};
use std::sync::Mutex;

use anyhow::{Context, Result};

pub use self::engine::Adapter;
pub use self::job::{Job, Launch, USUAL_WARM_UP_LIMIT, kill_time, warm_up_limit};
use crate::system;
use regframe_results::Outcome;

/// The runner's end of a supervisor, which it starts when first needed.
#[derive(Default)]
pub struct Supervisor(Option<(Child, BufReader<ChildStdout>)>);

impl Supervisor {
    /// Whatever the solver does is an outcome. An error is the machine's fault.
    pub fn run(&mut self, job: &Job) -> Result<Outcome> {
        let (child, answers) = match &mut self.0 {
            Some(running) => running,
            idle => idle.insert(start().context("cannot start a supervisor process")?),
        };
        let line = protocol::line(job)?;
        let sent = child.stdin.as_mut().is_some_and(|jobs| jobs.write_all(&line).is_ok());
        let mut answer = String::new();
        if sent && answers.read_line(&mut answer).is_ok() && answer.ends_with('\n') {
            return serde_json::from_str(&answer).context("cannot read the supervisor's answer");
        }
        *self = Self::default();
        // If the whole job is being killed, this process is next and must not blame the solver.
        std::thread::sleep(watch::SHUTDOWN_PAUSE);
        Ok(referee::Referee::new(job)?.failure("the process that supervised the run died".into()))
    }
}

impl Drop for Supervisor {
    fn drop(&mut self) {
        if let Some((child, _)) = &mut self.0 {
            // `wait` closes the child's stdin first, which tells it to end.
            let _ = child.wait();
        }
    }
}

fn start() -> Result<(Child, BufReader<ChildStdout>)> {
    // On macOS a new pipe can leak into a process that another thread starts, and then never close.
    static STARTING: Mutex<()> = Mutex::new(());
    let _alone = STARTING.lock();
    let mut command = system::own_program()?;
    command.args(["internal", "supervise"]).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = system::detach(&mut command).spawn()?;
    let answers = child.stdout.take().context("no pipe from the supervisor")?;
    Ok((child, BufReader::new(answers)))
}
