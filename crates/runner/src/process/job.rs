//! One run, as the runner hands it to a supervisor.

use std::path::{Path, PathBuf};
use std::time::Duration;

use regframe_results::{Contender, StopSignal};
use serde::{Deserialize, Serialize};

use super::engine::Adapter;
use super::protocol::Request;

/// A worker kills its outside engine at the usual time. It then has this long to hand in the last
/// bound, and to remove the engine's files.
const TIME_TO_TIDY: Duration = Duration::from_secs(2);

/// How long a warm-up may take, unless the user says.
pub const USUAL_WARM_UP_LIMIT: Duration = Duration::from_secs(60);

/// What to start.
#[derive(Clone, Serialize, Deserialize)]
pub enum Launch {
    BuiltIn { spec: String, engine: Option<Adapter> },
    External { command: Vec<String>, directory: PathBuf },
}

#[derive(Serialize, Deserialize)]
pub struct Job {
    pub launch: Launch,
    pub request: Request,
    pub maximise: bool,
    pub memory_limit: Option<u64>,
    pub threads: usize,
    /// How long after the time limit an answer counts, if not until the solver is killed.
    pub grace: Option<Duration>,
    /// What the solver is sent at the time limit.
    pub stop_signal: Option<StopSignal>,
    /// If the solver gets its problem only once it says that it is ready, how long it may take to.
    pub warm_up: Option<Duration>,
    /// Whether the trace keeps every improvement, however many there are.
    pub full_trace: bool,
    /// Whether the solver writes straight to the runner's stderr. The outcome then holds none of it.
    pub shows_stderr: bool,
    /// With several poll rates, the case's lower bound. It takes too long to compute for each run.
    pub bound: Option<f64>,
    /// With several poll rates, the peak of the case's record.
    pub record: Option<f64>,
}

impl Launch {
    /// The words and the folder of the program that is not ours: the solver, or its engine's adapter.
    pub fn outside(&self) -> Option<(&[String], &Path)> {
        match self {
            Self::BuiltIn { engine, .. } => {
                engine.as_ref().map(|it| (it.command.as_slice(), it.directory.as_path()))
            }
            Self::External { command, directory } => Some((command, directory)),
        }
    }

    /// Whether every word of its answer comes from this program's own code, or from a known engine.
    pub fn is_trusted(&self) -> bool {
        matches!(self, Self::BuiltIn { engine, .. } if engine.as_ref().is_none_or(|it| it.shipped))
    }
}

impl Job {
    /// How long after its clock starts the solver is killed.
    pub fn kill_time(&self) -> Option<Duration> {
        let has_engine = matches!(self.launch, Launch::BuiltIn { engine: Some(_), .. });
        let more = if has_engine { TIME_TO_TIDY } else { Duration::ZERO };
        self.request.budget().time().map(|limit| kill_time(limit, self.grace) + more)
    }
}

/// How long the solver's warm-up may take, if it has one.
pub fn warm_up_limit(solver: &Contender) -> Option<Duration> {
    let own = solver.warm_up_limit_s.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    solver.warm_up.then(|| own.unwrap_or(USUAL_WARM_UP_LIMIT))
}

/// How long after its start a solver is killed. Even one whose answers no longer count has time to
/// end in good order.
pub fn kill_time(limit: Duration, grace: Option<Duration>) -> Duration {
    limit + (Duration::from_millis(500) + limit / 100).max(grace.unwrap_or_default())
}
