//! What is done to a result folder as a whole.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};

use crate::atomic::PARTIAL;
use crate::copies;
use crate::environment::Environment;
use crate::experiment::{Contender, Experiment, Key};
use crate::leftovers::{self, PROBES};
use crate::lock::{self, Lock};
use crate::manifest::Manifest;
use crate::outcome::Stop;
use crate::record::Record;
use crate::replaced::SetAside;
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

    /// Copies the stored rows of these runs of `experiment` to `replaced/`.
    pub(crate) fn set_aside(
        &self,
        turn: &Turn,
        folder: &Path,
        experiment: &Experiment,
        keys: &[Key],
    ) -> Result<Option<SetAside>> {
        let Some(old) = &self.manifest else { return Ok(None) };
        let rows = keys.iter().filter_map(|&key| self.store.get(key));
        // An engine that is still missing would have its skipped rows set aside at every start.
        let says_something = |row: &&Record| {
            row.stop != Stop::Skipped || row.annotations.iter().any(|(_, text)| !text.is_empty())
        };
        SetAside::write(
            turn,
            folder,
            old,
            experiment,
            rows.filter(says_something).cloned().collect(),
        )
    }

    /// Takes rows out of the tables. That comes before a new manifest, which will no longer say which
    /// files made them.
    pub(crate) fn drop_rows(&mut self, turn: &Turn, folder: &Path, keys: Vec<Key>) -> Result<()> {
        let Some(old) = self.manifest.as_ref().filter(|_| !keys.is_empty()) else { return Ok(()) };
        self.store.forget(keys);
        self.store.rewrite(turn, folder, &old.experiment.runs())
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
                // Upgrade the tables before the manifest, which must still tell which build made
                // their rows.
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
            // This file belongs to the old experiment. Remove it now, so that it cannot pass for
            // the new one's if this process dies before writing it again.
            let _ = fs::remove_file(folder.join(PROBES));
        }
        manifest.write(turn, folder)?;
        copies::keep(turn, folder, experiment, &donation.folders)?;
        self.store.extend(donation.rows.iter().cloned());
        self.store.rewrite(turn, folder, &experiment.runs())?;
        if !manifest.retired_solvers.is_empty() && !folder.join(RETIRED).exists() {
            manifest.retired_solvers.clear();
            manifest.write(turn, folder)?;
        }
        self.manifest = Some(manifest);
        Ok(())
    }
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
            upgraded.write(turn, folder)?;
        }
        Ok(())
    })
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
