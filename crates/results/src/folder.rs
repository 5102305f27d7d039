//! What is done to a result folder as a whole.

use std::collections::BTreeSet;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};

use crate::atomic::PARTIAL;
use crate::copies;
use crate::environment::Environment;
use crate::experiment::{Contender, Experiment};
use crate::leftovers::{self, PROBES};
use crate::lock::{self, Lock};
use crate::manifest::Manifest;
use crate::record::Record;
use crate::store::{RETIRED, SHARDS, Store};
use crate::turn::Turn;

/// A folder's manifest and rows, as they are now.
#[derive(Default)]
pub struct Contents {
    /// `None` in a new folder.
    pub manifest: Option<Manifest>,
    pub store: Store,
}

/// Rows from other result folders, and where they were made.
#[derive(Default)]
pub struct Donation {
    pub folders: Vec<PathBuf>,
    pub environments: Vec<Environment>,
    pub rows: Vec<Record>,
}

impl Contents {
    /// Changes nothing. Refuses a folder that holds something else.
    pub fn read(folder: &Path) -> Result<Self> {
        check_is_ours(folder)?;
        let Some(manifest) = Manifest::read_if_any(folder)? else { return Ok(Self::default()) };
        Ok(Self { store: Store::read(folder, &manifest)?, manifest: Some(manifest) })
    }

    /// Makes `experiment` the folder's own, with the rows at hand.
    pub(crate) fn adopt(
        &mut self,
        turn: &Turn,
        folder: &Path,
        experiment: &Experiment,
        donation: &Donation,
    ) -> Result<()> {
        let mut manifest = Manifest::new(experiment.clone(), Vec::new());
        if let Some(old) = &self.manifest {
            if !old.is_current() {
                // The tables first, while the manifest still tells which build made their rows.
                self.store.rewrite(turn, folder, &old.experiment.runs())?;
            }
            let present: BTreeSet<_> = experiment.solvers.iter().map(Contender::identity).collect();
            let known = old.retired_solvers.iter().chain(&old.experiment.solvers);
            let left = known.filter(|solver| !present.contains(&solver.identity()));
            manifest.retired_solvers = left.cloned().collect();
            manifest.environments.clone_from(&old.environments);
        }
        add_new(&mut manifest.environments, &donation.environments);
        if self.manifest.as_ref().is_some_and(|old| old.experiment != *experiment) {
            // Gone is better than another experiment's, should this process die before the new ones.
            let _ = fs::remove_file(folder.join(PROBES));
        }
        write_manifest(turn, folder, &manifest)?;
        copies::keep(turn, folder, experiment, &donation.folders)?;
        self.store.extend(donation.rows.iter().cloned());
        self.store.rewrite(turn, folder, &experiment.runs())?;
        if !manifest.retired_solvers.is_empty() && !folder.join(RETIRED).exists() {
            manifest.retired_solvers.clear();
            write_manifest(turn, folder, &manifest)?;
        }
        self.manifest = Some(manifest);
        Ok(())
    }
}

/// Gathers the rows of other folders of one experiment into `folder`.
pub fn merge(sources: &[PathBuf], folder: &Path) -> Result<Experiment> {
    check_is_ours(folder)?;
    let experiment = Manifest::read(&sources[0])?.experiment;
    let mut donation = Donation { folders: sources.to_vec(), ..Donation::default() };
    let target = folder.join(Manifest::FILE).exists().then_some(folder);
    for source in sources.iter().map(PathBuf::as_path).chain(target) {
        let manifest = Manifest::read(source)?;
        let (first, other) = (sources[0].display(), source.display());
        ensure!(
            same_runs(&manifest.experiment, &experiment),
            "{first} and {other} hold different experiments; merge shards of one file and one set of backends"
        );
        let differs = |solver: &&Contender| {
            let twin = |other: &&Contender| other.identity() == solver.identity();
            let own = solver.program.watched();
            experiment
                .solvers
                .iter()
                .filter(twin)
                .flat_map(|other| other.program.watched())
                .any(|file| own.iter().any(|same| same.path == file.path && same.hash != file.hash))
        };
        if let Some(solver) = manifest.experiment.solvers.iter().find(differs) {
            let label = &solver.label;
            bail!(
                "{first} and {other} ran `{label}` with different code or data files; run it again \
                 in one of them, with --redo"
            );
        }
        donation.rows.extend(Store::read(source, &manifest)?.into_rows());
        donation.environments.extend(manifest.environments);
    }
    let _edit = Lock::edit(folder)?;
    let sole = Lock::claim(folder, false)?;
    ensure!(sole.is_some(), "another regframe is running in {}; wait for it", folder.display());
    leftovers::clear_all(folder);
    Turn::take(folder, |turn| Contents::read(folder)?.adopt(turn, folder, &experiment, &donation))?;
    Ok(experiment)
}

/// Reads a folder for `then`, with shards' rows moved into `runs.csv` if they have all stopped.
pub fn settle<T>(folder: &Path, then: impl FnOnce(&Manifest, &Store) -> Result<T>) -> Result<T> {
    // Reading first leaves no lock file in a folder that is not ours.
    Manifest::read(folder)?;
    // A folder that cannot be written to can still be read.
    let edit = Lock::edit(folder).ok();
    if edit.is_some() {
        leftovers::clear_reports(folder);
    }
    if edit.is_some()
        && folder.join(SHARDS).exists()
        && let Some(_sole) = Lock::claim(folder, false)?
    {
        gather(folder, &[])?;
    }
    let manifest = Manifest::read(folder)?;
    then(&manifest, &Store::read(folder, &manifest)?)
}

/// Puts all rows, and `more`, into the main tables in order.
pub(crate) fn gather(folder: &Path, more: &[Record]) -> Result<()> {
    Turn::take(folder, |turn| {
        let manifest = Manifest::read(folder)?;
        let runs = manifest.experiment.runs();
        let mut store = Store::read_on_trust(folder, &manifest, &runs)?;
        store.extend(more.iter().cloned());
        store.rewrite(turn, folder, &runs)?;
        if !manifest.is_current() {
            let Manifest { experiment, environments, retired_solvers, .. } = manifest;
            let upgraded = Manifest { retired_solvers, ..Manifest::new(experiment, environments) };
            write_manifest(turn, folder, &upgraded)?;
        }
        Ok(())
    })
}

pub(crate) fn write_manifest(turn: &Turn, folder: &Path, manifest: &Manifest) -> Result<()> {
    let text = manifest.text()?;
    turn.replace(&folder.join(Manifest::FILE), |file| Ok(file.write_all(text.as_bytes())?))
}

pub(crate) fn add_new(known: &mut Vec<Environment>, more: &[Environment]) {
    for environment in more {
        if !known.contains(environment) {
            known.push(environment.clone());
        }
    }
}

pub(crate) fn same_runs(a: &Experiment, b: &Experiment) -> bool {
    let keys = |experiment: &Experiment| {
        experiment.runs().iter().map(|run| run.key).collect::<BTreeSet<_>>()
    };
    a == b || keys(a) == keys(b)
}

/// Passes a result folder, or one that holds only what a killed first start leaves.
pub fn check_is_ours(folder: &Path) -> Result<()> {
    let harmless = [lock::EDIT, lock::CLAIM, "lost+found", ".DS_Store"];
    let left_over = |name: &str| {
        harmless.contains(&name)
            || name.ends_with(PARTIAL)
                && (name.starts_with('.') || name.starts_with(Manifest::FILE))
    };
    let mut names =
        fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.file_name());
    let stranger = names.find(|name| !left_over(&name.to_string_lossy()));
    if folder.join(Manifest::FILE).exists() {
        Manifest::read(folder)?;
    } else if let Some(name) = stranger {
        bail!(
            "{} holds `{}` and is no result folder; give --out a new or empty one",
            folder.display(),
            name.display()
        );
    }
    Ok(())
}
