//! What a command asks for, and where, before anything is changed.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use regframe_results::{Contender, Contents, Donation, Experiment, Intent, Manifest, Store};

use super::args::Args;
use crate::campaign::launch;
use crate::experiment::{self, records, result_folder, staleness};
use crate::system::canonicalize;
use crate::terminal::say;

pub struct Setup {
    pub experiment: Experiment,
    pub folder: PathBuf,
    pub intent: Intent,
}

impl Setup {
    pub fn new(args: &Args) -> Result<Self> {
        let (base, mut donation) = args.base.as_deref().map(read_base).transpose()?.unzip();
        let mut experiment = experiment::load(&args.experiment, base)?;
        let source = result_folder(&args.experiment);
        let default = || source.map_or(Path::new("out").join(&experiment.name), Into::into);
        let folder = args.out.clone().unwrap_or_else(default);
        if let Some(base) = &args.base {
            let inside = |folder: &Path| canonicalize(folder).ok() == canonicalize(base).ok();
            let absolute = std::path::absolute(&folder)?;
            ensure!(
                !absolute.ancestors().any(inside),
                "the base {} is never changed; give --out a folder outside it",
                base.display()
            );
        }
        let in_place =
            source.is_some_and(|source| canonicalize(source).ok() == canonicalize(&folder).ok());
        if let Some(source) = source.filter(|_| !in_place) {
            // A rerun does every solver, and those from a base too.
            for solver in &mut experiment.solvers {
                solver.from_base = false;
                solver.start_afresh();
                staleness::refresh(solver, |_| true);
            }
            donation = Some(Donation { folders: vec![source.into()], ..Donation::default() });
        }
        if donation.is_some() {
            // Take today's records. With the old folder's, a run could be told that it beat a
            // record which has since fallen.
            experiment.sets.iter_mut().try_for_each(records::attach)?;
        }
        let intent = Intent {
            shard: args.shard.map(|shard| shard.to_string()),
            retry_crashed: args.retry_crashed,
            redo_starved: args.redo_starved,
            redo: labels_to_redo(&experiment, &args.redo)?,
            here: (!args.slurm).then(crate::environment::current),
            donation: donation.unwrap_or_default(),
        };
        let mut setup = Self { experiment, folder, intent };
        if in_place {
            let starved = if args.redo_starved { setup.unfinished()? } else { BTreeSet::new() };
            let redone = |solver: &&Contender| {
                setup.intent.redo.contains(&solver.label) || starved.contains(&solver.label)
            };
            setup.experiment.solvers.iter().filter(redone).try_for_each(launch::check_redo)?;
            setup.refresh_methods(args)?;
        }
        if let Some(manifest) = Manifest::read_if_any(&setup.folder)? {
            staleness::compare(&mut setup.experiment, &manifest, &setup.intent);
            setup.note_mixed_rows()?;
        }
        setup.warn_of_changes(args);
        Ok(setup)
    }

    /// A method of an earlier revision keeps its rows if it has them all. It cannot get more.
    fn refresh_methods(&mut self, args: &Args) -> Result<()> {
        let mut revised = BTreeSet::new();
        for solver in &mut self.experiment.solvers {
            staleness::refresh(solver, |solver| !revised.insert(solver.label.clone()));
        }
        if revised.is_empty() {
            return Ok(());
        }
        let unfinished = self.unfinished()?;
        for solver in self.experiment.solvers.iter_mut().filter(|it| revised.contains(&it.label)) {
            let label = solver.label.clone();
            if unfinished.contains(&label) {
                staleness::refresh(solver, |_| true);
            } else {
                say(format_args!(
                    "warning: the rows of `{label}` are from another revision of its method, whose \
                     answers differ. To do them again:\n  {}",
                    args.again(&self.folder, &["--redo", &label])
                ));
            }
        }
        Ok(())
    }

    /// Once rows are added under a changed file, putting the file back mends nothing.
    fn note_mixed_rows(&mut self) -> Result<()> {
        if self.experiment.solvers.iter().any(|solver| solver.changed != solver.mixed) {
            let unfinished = self.unfinished()?;
            let solvers = self.experiment.solvers.iter_mut();
            for solver in solvers.filter(|solver| unfinished.contains(&solver.label)) {
                solver.mixed.clone_from(&solver.changed);
            }
        }
        Ok(())
    }

    /// The labels of the solvers that have runs to do.
    fn unfinished(&self) -> Result<BTreeSet<String>> {
        let store = Contents::read(&self.folder)?.store;
        let mut runs = self.experiment.runs();
        runs.retain(|run| self.intent.is_pending(run, &store));
        Ok(runs.iter().map(|run| run.solver.label.clone()).collect())
    }

    fn warn_of_changes(&self, args: &Args) {
        let mut told = BTreeSet::new();
        for solver in self.experiment.solvers.iter().filter(|solver| !solver.from_base) {
            let label = solver.sweep.as_ref().map_or(&solver.label, |setting| &setting.family);
            if !solver.changed.is_empty() && told.insert(label) {
                say(format_args!(
                    "warning: {} changed after rows of `{label}` were stored, so they may be stale. \
                     To do them again:\n  {}",
                    solver.changed.join(" and "),
                    args.again(&self.folder, &["--redo", label])
                ));
            }
        }
    }
}

/// Reads without a lock, since even a lock's file would be a change.
fn read_base(folder: &Path) -> Result<(Experiment, Donation)> {
    let folder = result_folder(folder).unwrap_or(folder);
    let manifest = Manifest::read(folder).context("--base")?;
    let keys: BTreeSet<_> = manifest.experiment.runs().iter().map(|run| run.key).collect();
    let rows = Store::read(folder, &manifest)?.into_rows().filter(|row| keys.contains(&row.run));
    let Manifest { experiment, environments, .. } = manifest;
    Ok((experiment, Donation { folders: vec![folder.into()], environments, rows: rows.collect() }))
}

fn labels_to_redo(experiment: &Experiment, asked: &[String]) -> Result<Vec<String>> {
    let own = || experiment.solvers.iter().filter(|solver| !solver.from_base);
    let quoted = |solver: &Contender| {
        format!("`{}`", solver.sweep.as_ref().map_or(&solver.label, |setting| &setting.family))
    };
    let mut labels = Vec::new();
    for label in asked {
        let before = labels.len();
        labels.extend(own().filter(|it| it.answers_to(label)).map(|it| it.label.clone()));
        let mut choices: Vec<String> = own().map(quoted).collect();
        choices.dedup();
        ensure!(
            labels.len() > before,
            "--redo: this experiment runs no solver labelled `{label}`; choose from {}",
            choices.join(", ")
        );
    }
    Ok(labels)
}
