//! `regframe run --dry-run`, which changes nothing.

use std::collections::BTreeMap;

use anyhow::{Result, bail};
use regframe_results::Contents;
use regframe_results::text::thousands;

use super::args::Args;
use super::notices;
use super::setup::Setup;
use crate::campaign::estimate::{Count, describe};
use crate::campaign::launch;
use crate::campaign::shard::share;
use crate::experiment::result_folder;
use crate::terminal::{print, say};

pub fn run(args: &Args, Setup { experiment, folder, intent }: &Setup) -> Result<()> {
    let contents = Contents::read(folder)?;
    let own = experiment.solvers.iter().filter(|solver| !solver.from_base);
    let mut counts: Vec<Count> = own.map(Count::new).collect();
    if contents.manifest.is_none() && args.shard.is_none() {
        // With no stored rows and no shard, runs can be counted without their keys, which take
        // seconds to compute for millions of runs.
        for count in &mut counts {
            let (solver, repeats) = (count.solver, count.solver.repeats.get() as usize);
            for case in experiment.cases().filter(|&case| solver.takes(case)) {
                count.add(case.instance.size(), repeats, repeats);
            }
        }
    } else {
        let mut by_label: BTreeMap<&str, &mut Count> =
            counts.iter_mut().map(|count| (count.solver.label.as_str(), count)).collect();
        for run in share(experiment, args.shard) {
            let Some(count) = by_label.get_mut(run.solver.label.as_str()) else { continue };
            let is_pending = intent.is_pending(&run, &contents.store);
            count.add(run.case.instance.size(), 1, is_pending.into());
        }
    }
    for Count { solver, .. } in counts.iter().filter(|count| count.to_do > 0) {
        // A solver that cannot start here only gets a warning, since the runs may be meant for
        // another build or machine. A missing script would be missing there too.
        if let Err(error) = launch::check(solver) {
            say(format_args!("warning: {error:#}"));
        }
        let start = launch::launch(solver, result_folder(&args.experiment))?;
        if let Some(fault) = launch::missing_script(&start) {
            bail!(
                "solver `{}`: {fault}; paths start from the experiment file's folder",
                solver.label
            );
        }
        launch::warn(solver, &start);
    }

    let sum = |part: fn(&Count) -> usize| counts.iter().map(part).sum::<usize>();
    let retired = notices::to_retire(&contents, experiment).into_values().sum();
    let [stored, to_do, retired] =
        [sum(|count| count.all - count.to_do), sum(|count| count.to_do), retired]
            .map(|count| thousands(count as u64));
    let from_base = match intent.donation.rows.len() {
        0 => String::new(),
        rows => format!(", {} from the base", thousands(rows as u64)),
    };
    print(format_args!(
        "{}: {stored} stored, {to_do} to do, {retired} to be retired{from_base}\n\n{}",
        folder.display(),
        describe(&counts)
    ))
}
