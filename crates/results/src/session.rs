//! One runner's hold on a result folder, from opening it to leaving it in order.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use crate::appender::Appender;
use crate::atomic::nonce;
use crate::columns::Columns;
use crate::copies;
use crate::environment::Environment;
use crate::experiment::{Contender, Experiment, Key, Run};
use crate::folder::{Contents, Donation, add_new, check_is_ours, gather, same_runs};
use crate::leftovers;
use crate::lock::Lock;
use crate::manifest::Manifest;
use crate::outcome::Stop;
use crate::record::Record;
use crate::replaced::SetAside;
use crate::store::{DONE, SHARDS, Store};
use crate::turn::Turn;

#[derive(Default)]
pub struct Intent {
    pub shard: Option<String>,
    pub retry_crashed: bool,
    pub redo_starved: bool,
    /// The labels of solvers whose runs are all done again.
    pub redo: Vec<String>,
    /// `None` for a machine that only submits the runs, and so has no place in their provenance.
    pub here: Option<Environment>,
    pub donation: Donation,
}

impl Intent {
    /// Whether `run` is to be done, given the rows that are stored.
    pub fn is_pending(&self, run: &Run, store: &Store) -> bool {
        !run.solver.from_base && store.get(run.key).is_none_or(|row| self.drops(run, row))
    }

    /// The stored rows whose places other tries from the base will take.
    fn ousted(&self, store: &Store) -> Vec<Key> {
        let ousts = |row: &&Record| {
            store
                .get(row.run)
                .is_some_and(|held| row.worth() >= held.worth() && !row.is_same_try(held))
        };
        self.donation.rows.iter().filter(ousts).map(|row| row.run).collect()
    }

    fn drops(&self, run: &Run, row: &Record) -> bool {
        let retried = self.retry_crashed && row.stop == Stop::Crashed
            || self.redo_starved && row.is_starved()
            || row.awaits_engine(run.solver);
        !run.solver.from_base && (retried || self.redo.contains(&run.solver.label))
    }
}

pub struct Session {
    folder: PathBuf,
    /// Where a shard keeps its tables. No other process ever adds to them.
    shard: Option<PathBuf>,
    appender: Appender,
    /// Whether the main tables are as a rewrite would leave them.
    in_order: bool,
    /// The rows that were stored for runs which it does again, or that a base replaced.
    pub set_aside: Option<SetAside>,
    _claims: Vec<Lock>,
}

impl Session {
    /// Makes or resumes `folder`, and returns those of `share` that are still to do. `review` sees
    /// those, and what the folder holds, before anything is changed.
    pub fn open<'a>(
        folder: &Path,
        experiment: &Experiment,
        share: &[Run<'a>],
        mut intent: Intent,
        mut review: impl FnMut(&Contents, &[Run<'a>]) -> Result<()>,
    ) -> Result<(Self, Vec<Run<'a>>)> {
        check_is_ours(folder)?;
        let _edit = Lock::edit(folder)?;
        let busy = || {
            format!(
                "another regframe is running in {}; wait for it, or choose another --out",
                folder.display()
            )
        };
        let sole = Lock::claim(folder, false)?;
        ensure!(sole.is_some() || intent.shard.is_some(), busy());
        if intent.shard.is_none() {
            leftovers::clear_all(folder);
        }

        let (pending, set_aside) = Turn::take(folder, |turn| {
            let mut contents = Contents::read(folder)?;
            let pending: Vec<Run> = share
                .iter()
                .filter(|run| intent.is_pending(run, &contents.store))
                .copied()
                .collect();
            review(&contents, &pending)?;
            let here = Vec::from_iter(intent.here.clone().filter(|_| !pending.is_empty()));
            // A first start may have been killed between the manifest and the base's rows.
            let has_base =
                intent.donation.rows.iter().all(|row| contents.store.get(row.run).is_some());
            let current =
                |old: &Manifest| old.is_current() && old.experiment == *experiment && has_base;
            let stored = pending.iter().filter_map(|run| contents.store.get(run.key));
            let redone = Vec::from_iter(stored.map(|row| row.run));
            let set_aside;
            match &mut contents.manifest {
                Some(old) if intent.shard.is_some() && (sole.is_none() || current(old)) => {
                    ensure!(old.is_current() && same_runs(&old.experiment, experiment), busy());
                    add_new(&mut old.environments, &here);
                    old.write(turn, folder)?;
                    copies::keep(turn, folder, &old.experiment, &intent.donation.folders)?;
                    set_aside = contents.set_aside(turn, folder, experiment, &redone)?;
                }
                _ => {
                    let ousted = intent.ousted(&contents.store);
                    let leaving = [&redone[..], &ousted].concat();
                    set_aside = contents.set_aside(turn, folder, experiment, &leaving)?;
                    // A shard leaves crashed rows where they are; a better row wins over them.
                    if intent.shard.is_none() {
                        contents.drop_rows(turn, folder, redone)?;
                    }
                    add_new(&mut intent.donation.environments, &here);
                    contents.adopt(turn, folder, experiment, &intent.donation)?;
                }
            }
            Ok((pending, set_aside))
        })?;

        let (mut claims, mut shard) = (Vec::from_iter(sole), None);
        if let Some(name) = &intent.shard {
            claims.clear();
            claims.push(Lock::claim(folder, true)?.with_context(busy)?);
            for twin in same_shard(folder, name) {
                Lock::claim(&twin, false)?.with_context(busy)?;
            }
            let own = folder.join(SHARDS).join(format!("{name}.{:x}", nonce()));
            claims.push(Lock::claim(&own, false)?.with_context(busy)?);
            shard = Some(own);
        }
        let appender = Appender::open(
            shard.as_deref().unwrap_or(folder),
            &Columns::of_runs(&experiment.runs()),
        )?;
        let in_order = shard.is_none();
        Ok((
            Self { folder: folder.into(), shard, appender, in_order, set_aside, _claims: claims },
            pending,
        ))
    }

    pub fn append(&mut self, record: Record) -> Result<()> {
        self.in_order = false;
        self.appender.append(record)
    }

    /// Has the manifest say that `solver` made its rows with more than one version of these files.
    pub fn note_mixed(&self, solver: &Contender, files: &[String]) -> Result<()> {
        let _edit = Lock::edit(&self.folder)?;
        Turn::take(&self.folder, |turn| {
            let mut manifest = Manifest::read(&self.folder)?;
            let own = manifest.experiment.solvers.iter_mut().filter(|it| it.label == solver.label);
            own.for_each(|solver| solver.note_mixed(files.to_vec()));
            manifest.write(turn, &self.folder)
        })
    }

    /// Lets go of the folder, and puts it in order if nobody else is at work there.
    pub fn close(self) -> Result<()> {
        let Self { folder, shard, appender, in_order, _claims: claims, .. } = self;
        if in_order {
            return Ok(());
        }
        let _edit = Lock::edit(&folder)?;
        let displaced = appender.close()?;
        drop(claims);
        leftovers::clear_probes(&folder);
        if let Some(shard) = shard {
            // Its folder is gone if others have completed the experiment.
            let _ = fs::write(shard.join(DONE), "");
        }
        let sole = Lock::claim(&folder, false)?;
        if sole.is_some() || !displaced.is_empty() { gather(&folder, &displaced) } else { Ok(()) }
    }
}

/// The tables of earlier starts of the shard `name`.
fn same_shard(folder: &Path, name: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder.join(SHARDS)).into_iter().flatten().flatten();
    let paths = entries.map(|entry| entry.path());
    paths
        .filter(|path| path.is_dir() && path.file_stem().is_some_and(|stem| stem == name))
        .collect()
}
