//! Gathering the rows of several folders of one experiment into one.
//!
//! Where folders have different rows of one run, the choice never depends on the order of the
//! arguments. Nor does it depend on how good their solutions are, since the better of two tries
//! would flatter a solver.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};

use crate::experiment::{Contender, Experiment, Identity, Key};
use crate::folder::{Contents, Donation, check_is_ours, same_runs};
use crate::leftovers;
use crate::lock::Lock;
use crate::manifest::Manifest;
use crate::record::Record;
use crate::replaced::{SetAside, is_set_aside};
use crate::store::Store;
use crate::turn::Turn;

pub struct Merged {
    pub experiment: Experiment,
    pub conflicts: Vec<Conflict>,
    /// The target's own rows that lost their places.
    pub set_aside: Option<SetAside>,
}

/// The runs of which two folders have different rows, where those of one were kept for one reason.
pub struct Conflict {
    pub kept: PathBuf,
    pub passed_over: PathBuf,
    pub reason: Reason,
    pub runs: usize,
    /// How many of them differ in their objectives, and not only in their times or solutions.
    pub other_objectives: usize,
}

/// Why a row was kept. The first that applies decides.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reason {
    /// The target had set it aside, and the user asks for it back.
    Restored,
    /// The other crashed, was skipped or starved, or has no solution.
    Sounder,
    /// The target has it already.
    Held,
    /// Its folder's path comes first in alphabetical order.
    FirstByName,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Role {
    SetAside,
    Target,
    Other,
}

/// One of the folders that are merged.
#[derive(Clone, Copy)]
struct Part<'a> {
    role: Role,
    folder: &'a Path,
    manifest: &'a Manifest,
    store: &'a Store,
}

pub fn merge(sources: &[PathBuf], folder: &Path) -> Result<Merged> {
    check_is_ours(folder)?;
    let mut read = BTreeMap::new();
    for source in sources {
        let manifest = Manifest::read(source)?;
        let store = Store::read(source, &manifest)?;
        read.insert(fs::canonicalize(source)?, (source, manifest, store));
    }
    if let Ok(target) = fs::canonicalize(folder) {
        read.remove(&target);
    }
    let others = Vec::from_iter(read.values().map(|(source, manifest, store)| {
        let role = if is_set_aside(source, folder) { Role::SetAside } else { Role::Other };
        Part { role, folder: source, manifest, store }
    }));
    if !folder.join(Manifest::FILE).exists() {
        // Taking the lock makes the folder, so this comes first: a refusal then leaves nothing
        // behind.
        shared_experiment(&others)?;
    }

    let _edit = Lock::edit(folder)?;
    let sole = Lock::claim(folder, false)?;
    ensure!(sole.is_some(), "another regframe is running in {}; wait for it", folder.display());
    leftovers::clear_all(folder);
    Turn::take(folder, |turn| {
        let mut contents = Contents::read(folder)?;
        let (store, mut parts) = (&contents.store, others.clone());
        let target = |manifest| Part { role: Role::Target, folder, manifest, store };
        parts.extend(contents.manifest.as_ref().map(target));
        parts.sort_by_key(|part| part.role);
        let mut experiment = shared_experiment(&parts)?.clone();
        let (chosen, conflicts) = choose(&parts);
        trace_history(&mut experiment, &parts, &chosen);

        let donation = Donation {
            folders: parts.iter().map(|part| part.folder.into()).collect(),
            environments: parts.iter().flat_map(|it| &it.manifest.environments).cloned().collect(),
            rows: chosen.into_values().map(|(_, row)| row).collect(),
        };
        let loses = |row: &&Record| store.get(row.run).is_some_and(|held| !held.is_same_try(row));
        let losers = Vec::from_iter(donation.rows.iter().filter(loses).map(|row| row.run));
        let set_aside = contents.set_aside(turn, folder, &experiment, &losers)?;
        contents.drop_rows(turn, folder, losers)?;
        contents.adopt(turn, folder, &experiment, &donation)?;
        Ok(Merged { experiment, conflicts, set_aside })
    })
}

/// The experiment of the target, or else of the first folder, if all the others fit it.
fn shared_experiment<'a>(parts: &[Part<'a>]) -> Result<&'a Experiment> {
    let leader = parts.iter().find(|part| part.role != Role::SetAside).or(parts.first());
    let leader = leader.context("name a result folder to merge")?;
    let (experiment, first) = (&leader.manifest.experiment, leader.folder.display());
    let known = by_identity(experiment);
    for Part { role, folder, manifest, store } in parts {
        let other = folder.display();
        if *role == Role::SetAside {
            let wanted = BTreeSet::from_iter(experiment.runs().iter().map(|run| run.key));
            let mut held = manifest.experiment.runs().into_iter();
            if let Some(run) =
                held.find(|it| store.get(it.key).is_some() && !wanted.contains(&it.key))
            {
                bail!(
                    "{other} has a row of `{}` on {}, which the experiment in {first} no longer asks \
                     for; run the experiment as it was then, and merge again",
                    run.solver.label,
                    run.case
                );
            }
            continue;
        }
        ensure!(
            same_runs(&manifest.experiment, experiment),
            "{first} and {other} hold different experiments; merge shards of one file and one set of backends"
        );
        for solver in &manifest.experiment.solvers {
            ensure!(
                known.get(&solver.identity()).is_none_or(|it| it.files_unlike(solver).is_empty()),
                "{first} and {other} ran `{}` with different code or data files; run it again in one \
                 of them, with --redo",
                solver.label
            );
        }
    }
    Ok(experiment)
}

/// Each run's row, with the place among the parts of the folder that it comes from.
type Chosen = BTreeMap<Key, (usize, Record)>;

/// `parts` are in order of their roles, and then of their paths.
fn choose(parts: &[Part]) -> (Chosen, Vec<Conflict>) {
    let mut offers: BTreeMap<Key, Vec<(usize, &Record)>> = BTreeMap::new();
    for (place, part) in parts.iter().enumerate() {
        part.store.rows().for_each(|row| offers.entry(row.run).or_default().push((place, row)));
    }
    let (mut chosen, mut conflicts) = (Chosen::new(), BTreeMap::new());
    for (key, mut offers) in offers {
        offers.sort_by_key(|&(place, row)| {
            (parts[place].role != Role::SetAside, Reverse(row.worth()))
        });
        let (winner, mut row) = (offers[0].0, offers[0].1.clone());
        for &(loser, other) in &offers[1..] {
            row.take_annotations(other);
            if row.is_same_try(other) {
                continue;
            }
            let reason = match parts[winner].role {
                Role::SetAside if parts[loser].role != Role::SetAside => Reason::Restored,
                _ if row.worth() > other.worth() => Reason::Sounder,
                Role::Target => Reason::Held,
                Role::SetAside | Role::Other => Reason::FirstByName,
            };
            let conflict = conflicts.entry((winner, loser, reason)).or_insert_with(|| Conflict {
                kept: parts[winner].folder.into(),
                passed_over: parts[loser].folder.into(),
                reason,
                runs: 0,
                other_objectives: 0,
            });
            conflict.runs += 1;
            conflict.other_objectives += usize::from(row.objective != other.objective);
        }
        chosen.insert(key, (winner, row));
    }
    (chosen, conflicts.into_values().collect())
}

/// Has each solver say which files made the rows that were chosen, and which of them changed.
fn trace_history(experiment: &mut Experiment, parts: &[Part], chosen: &Chosen) {
    let mut makers: BTreeMap<String, BTreeSet<usize>> = BTreeMap::new();
    for run in experiment.runs() {
        let place = chosen.get(&run.key).map(|&(place, _)| place);
        makers.entry(run.solver.label.clone()).or_default().extend(place);
    }
    let known = Vec::from_iter(parts.iter().map(|part| by_identity(&part.manifest.experiment)));
    for solver in &mut experiment.solvers {
        let (identity, places) = (solver.identity(), makers.get(&solver.label));
        let mut makers = places.into_iter().flatten().filter_map(|&it| known[it].get(&identity));
        let Some(first) = makers.next() else { continue };
        let since = solver.files_unlike(first);
        solver.take_history(first);
        solver.note_changed(since);
        for other in makers {
            solver.note_changed(other.changed.clone());
            solver.note_mixed([other.mixed.clone(), first.files_unlike(other)].concat());
        }
    }
}

fn by_identity(experiment: &Experiment) -> BTreeMap<Identity, &Contender> {
    experiment.solvers.iter().map(|solver| (solver.identity(), solver)).collect()
}
