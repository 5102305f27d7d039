//! The `solve` command that repeats one run of a result folder.

use std::ffi::{OsStr, OsString};
use std::path::Path;
use std::time::Duration;

use anyhow::Result;
use regframe_results::{Run, Stop};
use regframe_solver::backends;

use crate::campaign::{self, launch};
use crate::process::{Job, Launch, USUAL_WARM_UP_LIMIT};
use crate::{methods, system, terminal};

pub struct Repeat {
    /// As the user can paste it.
    pub command: String,
    /// Why its result may not be the stored one.
    pub caveats: Vec<String>,
}

pub fn of(folder: &Path, run: &Run) -> Result<Repeat> {
    let mut caveats = Vec::new();
    let launch = launch::launch(run.solver, Some(folder)).or_else(|fault| {
        caveats.push(fault.to_string());
        launch::launch(run.solver, None)
    })?;
    // Every field is named, so that a new one cannot be left out of the command.
    let Job {
        launch,
        request,
        memory_limit,
        threads,
        grace,
        stop_signal,
        warm_up,
        full_trace: _,
        maximise: _,
        shows_stderr: _,
        bound: _,
        record: _,
    } = campaign::job(run, launch, None)?;
    let budget = request.budget();
    let (spec, outside_flag) = match &launch {
        Launch::BuiltIn { spec, engine: _ } => (Some(spec.clone()), "--engine"),
        Launch::External { .. } => (None, "--command"),
    };
    let mut flags = vec![("--solver", spec)];
    if let Some((_, directory)) = launch.outside() {
        let threads = (threads > 1).then(|| threads.to_string());
        flags.extend([("--threads", threads), ("--directory", from_here(directory))]);
    }
    let unlimited = budget.iterations().is_none().then(|| "none".into());
    flags.extend([
        ("--seed", Some(request.seed.to_string())),
        ("--iterations", budget.iterations().map(|count| count.to_string())),
        ("--time-limit", budget.time().map(time).or(unlimited)),
        ("--grace", grace.map(time)),
        ("--memory-limit", memory_limit.map(|bytes| format!("{bytes}B"))),
        ("--stop-signal", stop_signal.map(|signal| signal.to_string())),
        ("--warm-up-limit", warm_up.filter(|&limit| limit != USUAL_WARM_UP_LIMIT).map(time)),
    ]);
    let case = [
        ("--instance", Some(run.case.instance.name.clone())),
        ("--baud", run.case.baud.map(|baud| baud.to_string())),
    ];
    let mut words: Vec<OsString> = vec!["solve".into(), folder.into()];
    for (flag, value) in case.into_iter().chain(flags) {
        match value {
            Some(value) if value.starts_with('-') => words.push(format!("{flag}={value}").into()),
            Some(value) => words.extend([flag.into(), value.into()]),
            None => {}
        }
    }
    words.extend(warm_up.map(|_| "--warm-up".into()));
    if let Some((program, _)) = launch.outside() {
        words.extend([outside_flag.into(), "--".into()]);
        words.extend(program.iter().map(OsString::from));
    }
    caveats.extend(other_build(run));
    if request.until_optimal {
        caveats
            .push("a repeat finds the same solution, but does not end early at the optimum".into());
    }
    let words: Vec<&OsStr> = words.iter().map(OsString::as_os_str).collect();
    Ok(Repeat { command: terminal::command(&words), caveats })
}

/// What a run that ended in this way cannot promise.
pub fn against_the_clock(stop: Stop) -> Option<String> {
    let caveat = "the clock ended this run, so a repeat may get less far or further";
    matches!(stop, Stop::TimeLimit | Stop::Killed).then(|| caveat.into())
}

fn other_build(run: &Run) -> Option<String> {
    let stored = run.solver.built_in()?;
    let (old, new) = match methods::of_stored(stored) {
        Ok(spec) => (stored.revision, spec.method().revision),
        Err(fault) => return Some(format!("this build cannot repeat it: {fault}")),
    };
    if stored.spec.contains("backend=")
        && stored.backend.as_deref().is_some_and(|it| !backends().contains(&it))
    {
        return Some(
            "this build lacks its backend; `regframe solvers` lists those that it has".into(),
        );
    }
    (old != new).then(|| {
        format!("it was made by revision {old} of the method, and this build has revision {new}")
    })
}

/// The shortest way to write a folder, or `None` if it is the present one.
fn from_here(directory: &Path) -> Option<String> {
    let here = system::canonicalize(".").unwrap_or_default();
    let path = directory.strip_prefix(&here).unwrap_or(directory);
    Some(path.to_string_lossy().into_owned()).filter(|path| !path.is_empty() && path != ".")
}

fn time(time: Duration) -> String {
    let nanos = time.as_nanos();
    let units = [(1_000_000_000, "s"), (1_000_000, "ms")].into_iter();
    let (size, unit) = { units }.find(|(size, _)| nanos.is_multiple_of(*size)).unwrap_or((1, "ns"));
    format!("{}{unit}", nanos / size)
}
