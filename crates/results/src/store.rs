//! Every row that a folder holds: its own, its shards', and those that are retired.

use std::collections::{BTreeMap, HashSet};
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use rayon::prelude::*;

use crate::audit::Auditor;
use crate::columns::Columns;
use crate::experiment::{Key, Run};
use crate::manifest::Manifest;
use crate::outcome::Stop;
use crate::record::Record;
use crate::turn::{Turn, remove_drafts};
use crate::{tables, upgrade};

pub const SHARDS: &str = "shards";
/// An empty file that a shard leaves beside its tables when it will add no more.
pub const DONE: &str = "done";
/// Rows that the present experiment does not ask for. They count again if it ever does.
pub const RETIRED: &str = "retired";

#[derive(Default, Clone)]
pub struct Store {
    rows: BTreeMap<Key, Record>,
    /// The shards that were read, and whether each was done before that.
    shards: Vec<(PathBuf, bool)>,
}

impl Store {
    /// The rows of a folder that has `manifest`, with what earlier formats lacked filled in. Every
    /// solution of its experiment is recomputed, so that no edited value is ranked or made a record.
    pub fn read(folder: &Path, manifest: &Manifest) -> Result<Self> {
        let runs = manifest.experiment.runs();
        let store = Self::read_on_trust(folder, manifest, &runs)?;
        let cases: Vec<&[Run]> = runs.chunk_by(|a, b| a.case.id() == b.case.id()).collect();
        let fault = cases.par_iter().find_map_first(|runs| store.audit(runs).err());
        fault.map_or(Ok(store), |fault| {
            let name = folder.display();
            bail!(
                "{name}: {fault:#}. `regframe check` lists all that is wrong there, by line; restore \
                 those files, or delete those rows and run again"
            )
        })
    }

    /// `runs` are all of one case.
    fn audit(&self, runs: &[Run]) -> Result<()> {
        let case = runs[0].case;
        if case.best_known().is_none() && runs.iter().all(|run| self.get(run.key).is_none()) {
            return Ok(());
        }
        let auditor = Auditor::new(case)?;
        if let Some(record) = case.best_known() {
            let verdict = auditor.solution(&record.solution, record.peak);
            verdict.with_context(|| format!("the manifest's record of {case} is wrong"))?;
        }
        runs.iter().filter_map(|run| self.get(run.key)).try_for_each(|row| {
            auditor
                .row(row)
                .with_context(|| format!("a row of `{}` on {case} is wrong", row.solver))
        })
    }

    /// For moving rows about, which draws no conclusion from them. `runs` are the manifest's.
    pub(crate) fn read_on_trust(folder: &Path, manifest: &Manifest, runs: &[Run]) -> Result<Self> {
        let mut store = Self { rows: BTreeMap::new(), shards: shards(folder) };
        for part in parts(folder) {
            store.extend(tables::read(&part)?);
        }
        upgrade::rows(store.rows.values_mut(), &manifest.environments);
        store.describe(runs);
        Ok(store)
    }

    pub fn get(&self, key: Key) -> Option<&Record> {
        self.rows.get(&key)
    }

    pub(crate) fn rows(&self) -> impl Iterator<Item = &Record> {
        self.rows.values()
    }

    /// Of two rows for one run it keeps the sounder, or else the later.
    pub fn extend(&mut self, records: impl IntoIterator<Item = Record>) {
        for mut record in records {
            if let Some(mut other) = self.rows.remove(&record.run) {
                if record.worth() < other.worth() {
                    std::mem::swap(&mut record, &mut other);
                }
                record.take_annotations(&other);
            }
            self.rows.insert(record.run, record);
        }
    }

    pub fn into_rows(self) -> impl Iterator<Item = Record> {
        self.rows.into_values()
    }

    /// Drops rows for good: the next rewrite removes every shard, since any may hold them.
    pub fn forget(&mut self, keys: impl IntoIterator<Item = Key>) {
        for key in keys {
            self.rows.remove(&key);
        }
        self.shards.iter_mut().for_each(|(_, done)| *done = true);
    }

    fn describe(&mut self, runs: &[Run]) {
        for run in runs {
            self.rows.entry(run.key).and_modify(|record| record.describe(run));
        }
    }

    /// Puts the rows of `runs` in the main tables, in order, and retires the rest. At every step
    /// each row is in at least one file.
    pub(crate) fn rewrite(&mut self, turn: &Turn, folder: &Path, runs: &[Run]) -> Result<()> {
        self.describe(runs);
        let wanted: HashSet<Key> = runs.iter().map(|run| run.key).collect();
        let stale: Vec<&Record> =
            self.rows.values().filter(|record| !wanted.contains(&record.run)).collect();
        let retired = folder.join(RETIRED);
        let mut returning = tables::read(&retired)?;
        returning.retain(|record| wanted.contains(&record.run));
        if !stale.is_empty() {
            let both: Vec<&Record> = stale.iter().copied().chain(&returning).collect();
            tables::write(turn, &retired, Columns::default(), &both)?;
        }
        let rows: Vec<&Record> = runs.iter().filter_map(|run| self.get(run.key)).collect();
        tables::write(turn, folder, Columns::of_runs(runs), &rows)?;
        if stale.is_empty() {
            remove_tables(&retired)?;
        } else if !returning.is_empty() {
            tables::write(turn, &retired, Columns::default(), &stale)?;
        }
        // A shard that is not done may be alive on another machine, whatever the locks say. It has
        // nothing more to give once every run has its result.
        let settled = |run: &Run| {
            self.get(run.key)
                .is_some_and(|row| row.stop != Stop::Crashed && !row.awaits_engine(run.solver))
        };
        let complete = runs.iter().all(|run| run.solver.from_base || settled(run));
        for (shard, _) in self.shards.iter().filter(|(_, done)| *done || complete) {
            remove_tables(shard)?;
        }
        let _ = fs::remove_dir(folder.join(SHARDS));
        Ok(())
    }
}

/// The folders that may hold tables. Rows move from shards to the main tables, so read in this order
/// none can slip past.
pub(crate) fn parts(folder: &Path) -> Vec<PathBuf> {
    let shards = shards(folder).into_iter().map(|(shard, _)| shard);
    shards.chain([folder.join(RETIRED), folder.into()]).collect()
}

fn shards(folder: &Path) -> Vec<(PathBuf, bool)> {
    let entries = fs::read_dir(folder.join(SHARDS)).into_iter().flatten().flatten();
    let folders = entries.map(|entry| entry.path()).filter(|path| path.is_dir());
    let mut shards: Vec<_> = folders.map(|path| (path.clone(), path.join(DONE).exists())).collect();
    shards.sort();
    shards
}

/// Removes the folder too, unless somebody has put something else there.
fn remove_tables(folder: &Path) -> Result<()> {
    // Reading the tables has shown that we wrote them. The two marker files are ours only if they
    // are empty.
    let is_empty = |name: &&str| folder.join(name).metadata().is_ok_and(|file| file.len() == 0);
    let marks = [crate::lock::CLAIM, DONE].into_iter().filter(is_empty);
    for name in [tables::RUNS, tables::TRACES].into_iter().chain(marks) {
        let path = folder.join(name);
        match fs::remove_file(&path) {
            Err(error) if error.kind() == std::io::ErrorKind::NotFound => {}
            result => result.with_context(|| format!("cannot remove {}", path.display()))?,
        }
    }
    let _ = remove_drafts(folder, None).and_then(|()| fs::remove_dir(folder));
    Ok(())
}
