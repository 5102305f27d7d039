//! `regframe run`.

mod args;
mod dry;
mod notices;
mod setup;

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use anyhow::{Result, ensure};
use regframe_results::text::counted;
use regframe_results::{Contender, PROBES, Run, Session};

pub use self::args::Args;
use self::setup::Setup;
use super::set_aside::way_back;
use crate::campaign::edits::Starter;
use crate::campaign::shard::share;
use crate::campaign::slurm::{self, Submission};
use crate::campaign::{self, Starters, launch};
use crate::environment;
use crate::experiment::{PRESETS, result_folder};
use crate::terminal::{self, print, say};

pub fn run(args: Args) -> Result<()> {
    slurm::check_options(&args.sbatch)?;
    let setup = Setup::new(&args)?;
    if args.slurm {
        slurm::check_folder(&setup.folder)?;
    }
    if args.dry_run {
        return dry::run(&args, &setup);
    }
    let Setup { experiment, folder, intent } = setup;
    // These two presets are meant for any build.
    let is_short = ["smoke", "quick"].contains(&experiment.name.as_str());
    if cfg!(debug_assertions) && !is_short && PRESETS.iter().any(|it| it.0 == experiment.name) {
        say("warning: this is a debug build, and its times mean little; build with --release");
    }
    campaign::handle_signals()?;
    let share = share(&experiment, args.shard);
    let (here, donors) = (intent.here.clone(), intent.donation.environments.clone());
    let (mut some_worked, mut once_solved) = (false, BTreeSet::new());
    let (mut session, pending) =
        Session::open(&folder, &experiment, &share, intent, |contents, pending| {
            solvers_of(pending).into_values().try_for_each(launch::check)?;
            notices::announce_retiring(contents, &experiment, &folder);
            if experiment.full_traces {
                notices::note_thinned(contents, &share, pending);
            }
            if let Some(here) = here.as_ref().filter(|_| !pending.is_empty()) {
                let known = contents.manifest.iter().flat_map(|manifest| &manifest.environments);
                notices::warn_if_different(known.chain(&donors), here);
            }
            let worked = |runs: &[Run]| {
                let rows = runs.iter().filter_map(|run| contents.store.get(run.key));
                rows.filter(|row| !row.is_broken()).count()
            };
            some_worked = worked(&share) > worked(pending);
            let stored = pending.iter().filter_map(|run| contents.store.get(run.key));
            once_solved = stored.filter(|row| row.objective.is_some()).map(|row| row.run).collect();
            Ok(())
        })?;
    let way_back = session.set_aside.take().map(|aside| way_back(&aside, &folder));
    way_back.iter().for_each(|way| say(format_args!("note: {way}")));
    let total = share.len();
    drop(share);
    // Another shard may have been quicker, and have cleared away what this one was writing.
    let is_prepared = || folder.join(PROBES).exists();
    regframe_report::prepare(&folder, &experiment)
        .or_else(|error| is_prepared().then_some(()).ok_or(error))?;

    let copies = result_folder(&args.experiment).map(|_| folder.as_path());
    let (mut starters, mut threads) = (Starters::new(), 1);
    for (label, solver) in solvers_of(&pending) {
        let start = launch::launch(solver, copies)?;
        launch::warn(solver, &start);
        starters.insert(label, Starter::new(solver, start, &folder, copies.is_some()));
        threads = threads.max(solver.threads);
    }
    if args.slurm && !pending.is_empty() {
        session.close()?;
        return submit(&args, &folder, pending.len(), total, threads);
    }

    let (jobs, to_do) = (jobs(&args, threads), pending.len());
    let (name, stored) = (&experiment.name, total - to_do);
    say(format_args!("{name}: {} to do, {stored} stored, {jobs} at a time", counted(to_do, "run")));
    let failures =
        campaign::execute(session, pending, &starters, total, jobs, experiment.full_traces)?;
    some_worked |= failures.broken < to_do;
    match args.shard {
        Some(shard) => print(format_args!(
            "shard {shard} is done; when all are, run `{}`, after `regframe merge` if they have \
             separate folders\n",
            terminal::command(&["report".as_ref(), folder.as_os_str()])
        ))?,
        None => {
            let again = |more: &[&str]| args.again(&folder, more);
            super::report::write(&folder, args.png, args.base.is_some(), &again)?;
        }
    }
    let lost = failures.unsolved.iter().filter(|key| once_solved.contains(key)).count();
    if let Some(way) = way_back.filter(|_| lost > 0) {
        say(format_args!(
            "warning: {} lost a solution by being done again. {way}",
            counted(lost, "run")
        ));
    }
    ensure!(
        some_worked || total == 0,
        "every run crashed or gave an invalid answer; the columns `message` and `stderr` of {} say why. Once that is mended:\n  {}",
        folder.join("runs.csv").display(),
        args.again(&folder, &["--retry-crashed"])
    );
    Ok(())
}

fn solvers_of<'a>(runs: &[Run<'a>]) -> BTreeMap<&'a str, &'a Contender> {
    let mut solvers = BTreeMap::new();
    solvers.extend(runs.iter().map(|run| (run.solver.label.as_str(), run.solver)));
    solvers
}

fn jobs(args: &Args, threads: usize) -> usize {
    let cores = environment::current().cores;
    let jobs = args.jobs.map_or((cores / threads).max(1), usize::from);
    if jobs.saturating_mul(threads) > cores {
        let (threads, cores) = (counted(threads, "thread"), counted(cores, "core"));
        say(format_args!(
            "warning: --jobs {jobs} with {threads} a run exceeds the {cores} here, so timed runs get less done"
        ));
    }
    jobs
}

fn submit(args: &Args, folder: &Path, to_do: usize, total: usize, threads: usize) -> Result<()> {
    let (shards, jobs) = (total.min(args.shards.into()), args.jobs.map_or(1, usize::from));
    let cores = jobs.saturating_mul(threads);
    let [array, report] = Submission {
        shards,
        throttle: args.throttle,
        jobs,
        cores,
        png: args.png,
        options: &args.sbatch,
    }
    .submit(folder)?;
    print(format_args!(
        "job {array}: {} in {}\njob {report}: the report\nlogs: {}\n",
        counted(to_do, "run"),
        counted(shards, "task"),
        folder.join("slurm").display()
    ))
}
