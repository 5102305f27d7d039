//! Carrying out an experiment's runs, here or on a cluster.

mod bounds;
pub mod edits;
pub mod estimate;
pub mod launch;
mod progress;
pub mod shard;
pub mod slurm;

use std::collections::BTreeMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

use anyhow::{Context, Result};
use regframe_results::{Key, Record, Run, Session};

use self::bounds::Bounds;
use self::edits::Starter;
use self::progress::Progress;
use crate::process::protocol::Request;
use crate::process::{Job, Launch, Supervisor, warm_up_limit};
use crate::system;
use crate::terminal::say;

/// Has a signal end the program with a word on how to go on. Stored rows need no saving.
pub fn handle_signals() -> Result<()> {
    Ok(system::on_interrupt(|| {
        say("\nstopped; finished runs are stored, and the same command goes on from here");
    })?)
}

/// How each solver that has work is started, by its label.
pub type Starters<'a> = BTreeMap<&'a str, Starter<'a>>;

/// What went wrong in the runs that were done.
#[derive(Default)]
pub struct Failures {
    /// How many crashed, or printed nothing but invalid answers.
    pub broken: usize,
    /// Those that found no solution.
    pub unsolved: Vec<Key>,
}

struct Shared<'a> {
    pending: Vec<Run<'a>>,
    session: Session,
    failures: Failures,
    failure: Option<anyhow::Error>,
}

/// Does the `pending` runs, `jobs` at a time, and stores each as it ends. `total` counts the
/// runs that were stored before as well.
pub fn execute(
    session: Session,
    mut pending: Vec<Run>,
    starters: &Starters,
    total: usize,
    jobs: usize,
    full_trace: bool,
) -> Result<Failures> {
    // Keys are hashes, so this order is a shuffle: at any time the finished runs are a fair sample,
    // for the time left and for a partial report.
    pending.sort_unstable_by_key(|run| run.key);
    let (bounds, here) = (Bounds::of(&pending), crate::environment::current());
    let progress = Progress::start(total - pending.len(), total);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(jobs.min(pending.len()).max(1)).build();
    let shared =
        Mutex::new(Shared { pending, session, failures: Failures::default(), failure: None });
    let work = || -> Result<()> {
        let mut supervisor = Supervisor::default();
        let next = || lock(&shared).pending.pop();
        while let Some(run) = next() {
            let (label, bound) = (run.solver.label.as_str(), bounds.get(run.case)?);
            let (outcome, edited) = starters[label]
                .run(|launch| supervisor.run(&Job { full_trace, ..job(&run, launch, bound)? }))?;
            let record = Record::new(&run, outcome, Some(&here));
            let mut shared = lock(&shared);
            if !edited.is_empty() {
                shared.session.note_mixed(run.solver, &edited)?;
                say(format_args!(
                    "warning: {} changed while `{label}` was running, so its rows are not all of one \
                     program",
                    edited.join(" and ")
                ));
            }
            shared.failures.broken += usize::from(record.is_broken());
            shared.failures.unsolved.extend(record.objective.is_none().then_some(run.key));
            shared.session.append(record)?;
            progress.advance();
        }
        Ok(())
    };
    pool.context("cannot start the jobs; lower --jobs")?.broadcast(|_| {
        if let Err(error) = work() {
            let mut shared = lock(&shared);
            shared.pending.clear();
            shared.failure.get_or_insert(error);
        }
    });
    drop(progress);
    let shared = shared.into_inner().unwrap_or_else(PoisonError::into_inner);
    shared.failure.map_or_else(|| shared.session.close(), Err)?;
    Ok(shared.failures)
}

/// What a supervisor needs to carry out `run`.
pub fn job(run: &Run, launch: Launch, bound: Option<f64>) -> Result<Job> {
    let periods = run.case.instance.periods.clone();
    let budget = run.solver.budget_on(run.case.instance.size());
    let mut request = Request::new(&run.case.problem()?, periods, run.seed, budget);
    request.until_optimal = run.solver.until_optimal;
    Ok(Job {
        launch,
        request,
        maximise: run.solver.maximises(),
        memory_limit: run.solver.memory_limit_bytes,
        threads: run.solver.threads,
        grace: run.solver.grace(),
        stop_signal: run.solver.stop_signal,
        warm_up: warm_up_limit(run.solver),
        full_trace: false,
        shows_stderr: false,
        bound,
        record: run.case.best_known().map(|record| record.peak),
    })
}

fn lock<'m, 'a>(shared: &'m Mutex<Shared<'a>>) -> MutexGuard<'m, Shared<'a>> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}
