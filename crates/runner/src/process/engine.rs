//! A worker's end of an outside engine: the model goes to an adapter, and solutions come back.
//!
//! ```text
//! supervisor ──request──▶ worker ──a line of JSON, then the model──▶ adapter ──▶ engine
//!            ◀──lines───         ◀──lines of values──────────────────
//! ```
//!
//! The adapter is in the worker's family of processes, so the supervisor's limits cover it.

use std::collections::BTreeMap;
use std::io::{self, BufRead, BufReader, BufWriter, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdin, ChildStdout, Stdio};
use std::sync::OnceLock;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{fmt, thread};

use regframe_solver::Error;
use regframe_solver::outside::{Engine, Incumbent, LinearFormat, Model, Verdict};
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::line::{self, Aside};
use super::protocol;
use crate::terminal::say;
use crate::{adapters, system};

/// A line may name every variable of the largest model.
const LINE_BYTES: u64 = 256 << 20;
/// An engine keeps its own clock, and may stop this much before ours does.
const CLOCK_SLACK: Duration = Duration::from_millis(100);
const EXAMPLE: &str = r#"{"values": {"b_1": 1}, "bound": 96}"#;

/// How to start an adapter.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Adapter {
    pub command: Vec<String>,
    pub directory: PathBuf,
    /// Whether the script in `command` is the one that is built into this program.
    pub shipped: bool,
}

/// An adapter in one run.
#[derive(Debug, Serialize, Deserialize)]
pub struct Outside {
    adapter: Adapter,
    threads: usize,
    seed: u64,
    /// How long after the time limit the adapter is killed.
    patience: Duration,
    #[serde(skip)]
    name: OnceLock<String>,
    #[serde(skip)]
    killed: OnceLock<()>,
    #[serde(skip)]
    proved: OnceLock<()>,
}

/// A line on an adapter's stdout. Unknown fields are passed over.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Line {
    engine: Aside<String>,
    version: Aside<String>,
    values: Option<BTreeMap<String, f64>>,
    bound: Aside<f64>,
    optimal: Aside<bool>,
    skipped: Option<String>,
}

impl Outside {
    pub fn new(adapter: Adapter, threads: usize, seed: u64, patience: Duration) -> Self {
        let (name, killed, proved) = Default::default();
        Self { adapter, threads, seed, patience, name, killed, proved }
    }

    /// The engine's name and version, once it has given them.
    pub fn name(&self) -> Option<String> {
        self.name.get().cloned()
    }

    /// Whether it overran its time limit too far.
    pub fn was_killed(&self) -> bool {
        self.killed.get().is_some()
    }

    /// Whether it has called a solution optimal.
    pub fn claimed_proof(&self) -> bool {
        self.proved.get().is_some()
    }

    fn start(&self, scratch: &Path) -> Result<Child, Error> {
        let Adapter { command: words, directory, shipped } = &self.adapter;
        let Some((program, arguments)) = words.split_first() else {
            return Err(Error::Engine("the engine's command is empty".into()));
        };
        let mut command = system::command_in(directory, program);
        match adapters::program(words).filter(|_| *shipped) {
            Some(program) => command.args(["-c", &program]).args(&arguments[1..]),
            None => command.args(arguments),
        };
        command.envs(["TMPDIR", "TEMP", "TMP"].map(|name| (name, scratch)));
        command.env("PYTHONUNBUFFERED", "1").stdin(Stdio::piped()).stdout(Stdio::piped());
        command.spawn().map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => Error::Refused(format!(
                "the engine needs `{program}`; install it, or give its path"
            )),
            _ => Error::Engine(format!("cannot start `{program}`: {error}")),
        })
    }

    fn send(&self, model: Model, deadline: Option<Instant>, stdin: ChildStdin) -> io::Result<()> {
        let left = deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()));
        let mut task = json!({
            "format": "mps",
            "time_limit_s": left.map(protocol::seconds),
            "threads": self.threads,
            "seed": self.seed,
        });
        if let Model::Cp(cp) = model {
            task["format"] = "minizinc".into();
            task["data"] =
                json!({"r": cp.r, "s": cp.s, "mu": cp.mu, "alpha": cp.alpha, "beta": cp.beta});
        }
        let mut stdin = BufWriter::new(stdin);
        match model {
            Model::Cp(cp) => write!(stdin, "{task}\n{}", cp.minizinc)?,
            Model::Linear(linear) => {
                let text = fmt::from_fn(|out| linear.write(LinearFormat::Mps, 1.0, out));
                write!(stdin, "{task}\n{text}")?;
            }
        }
        stdin.flush()
    }

    fn listen(
        &self,
        child: &mut Child,
        lines: &Receiver<Vec<u8>>,
        deadline: Option<Instant>,
        incumbent: &mut Incumbent,
    ) -> Result<Verdict, Error> {
        let failed = |fault| Error::Engine(format!("the engine failed: {fault}"));
        let last_moment = deadline.and_then(|deadline| deadline.checked_add(self.patience));
        let (mut verdict, mut answered) = (Verdict::default(), false);
        loop {
            let left = last_moment.map(|last| last.saturating_duration_since(Instant::now()));
            let line = match lines.recv_timeout(left.unwrap_or(Duration::MAX)) {
                Err(RecvTimeoutError::Disconnected) => break,
                Ok(line) if left != Some(Duration::ZERO) => line,
                _ => {
                    self.killed.get_or_init(|| ());
                    return Ok(Verdict { late: true, ..verdict });
                }
            };
            let text = line::trimmed(&line);
            // Engines print banners and logs, so a line that is no JSON object is passed on to stderr.
            if !text.starts_with(b"{") {
                say(String::from_utf8_lossy(text));
                continue;
            }
            let line: Line = line::parse(text, EXAMPLE).map_err(failed)?;
            let mut remark = None;
            let engine = line.engine.read("engine", "text", &mut remark);
            let version = line.version.read("version", "text", &mut remark);
            let bound = line.bound.read("bound", "a number", &mut remark);
            let optimal = line.optimal.read("optimal", "true or false", &mut remark);
            remark.into_iter().for_each(say);
            if let Some(engine) = engine {
                let name = format!("{engine} {}", version.unwrap_or_default());
                self.name.get_or_init(|| name.trim().chars().take(100).collect());
            }
            if let Some(reason) = line.skipped {
                return Err(Error::Refused(reason.chars().take(1000).collect()));
            }
            if let Some(values) = line.values {
                incumbent(&Vec::from_iter(values)).map_err(failed)?;
                answered = true;
            }
            verdict.bound = bound.filter(line::is_bound).or(verdict.bound);
            if optimal == Some(true) {
                verdict.proved = true;
                self.proved.get_or_init(|| ());
            }
        }
        let out_of_time = deadline.is_some_and(|deadline| Instant::now() + CLOCK_SLACK >= deadline);
        verdict.late = out_of_time && !verdict.proved;
        match child.wait().map_err(|error| failed(error.to_string()))? {
            exit if !exit.success() => Err(failed(format!("it ended with {exit}"))),
            _ if answered || verdict.late || verdict.bound.is_some() => Ok(verdict),
            _ => Err(failed("it ended early, and printed no `values`".into())),
        }
    }
}

impl Engine for Outside {
    fn solve(
        &self,
        model: Model,
        deadline: Option<Instant>,
        incumbent: &mut Incumbent,
    ) -> Result<Verdict, Error> {
        // An adapter that is killed cannot remove its own copy of the model, which may be large.
        let scratch = tempfile::Builder::new().prefix("regframe-").tempdir().map_err(|error| {
            Error::Engine(format!("cannot make a temporary folder for the engine: {error}"))
        })?;
        let mut child = self.start(scratch.path())?;
        let Some((stdin, stdout)) = child.stdin.take().zip(child.stdout.take()) else {
            return Err(Error::Engine("there is no pipe to the engine".into()));
        };
        thread::scope(|scope| {
            // An adapter need not read all of it, and what it prints or how it ends says why not.
            scope.spawn(move || self.send(model, deadline, stdin).ok());
            let verdict = self.listen(&mut child, &lines(stdout), deadline, incumbent);
            let _ = child.kill().and_then(|()| child.wait());
            verdict
        })
    }
}

/// A thread reads them, since a pipe cannot be read with a timeout on every system.
fn lines(stdout: ChildStdout) -> Receiver<Vec<u8>> {
    let (sender, receiver) = mpsc::sync_channel(1);
    thread::spawn(move || {
        let mut stdout = BufReader::new(stdout);
        loop {
            let mut line = Vec::new();
            let read = stdout.by_ref().take(LINE_BYTES).read_until(b'\n', &mut line);
            if !matches!(read, Ok(1..)) || sender.send(line).is_err() {
                break;
            }
        }
    });
    receiver
}
