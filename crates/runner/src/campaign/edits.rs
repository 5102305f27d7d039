//! Noticing that an external solver's files are edited while its runs are under way.
//!
//! A run's key names the code that the solver had at the start. Once that is edited, the solver goes on
//! from the result folder's copies, and any run that may have read the new code is done again. A data
//! file may be one that the solver writes, so an edit of one is only recorded.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::SystemTime;

use anyhow::Result;
use regframe_results::{Contender, Kept, Outcome, sha256};

use super::launch::{copied, launch};
use crate::process::Launch;

/// Starts the runs of one solver, always with the code that their keys name.
pub struct Starter<'a> {
    solver: &'a Contender,
    folder: &'a Path,
    state: Mutex<State>,
}

struct State {
    launch: Launch,
    /// The original files of code that `launch` uses.
    code: Vec<(Kept, Stamp)>,
    /// How often any of them was found to be written to, and how often to be different.
    writes: usize,
    edits: usize,
    data: Vec<Data>,
}

/// A file's length and time of change, which cost less to ask for than its hash.
type Stamp = Option<(u64, Option<SystemTime>)>;

struct Data {
    name: String,
    path: PathBuf,
    stamp: Stamp,
    first_hash: Option<String>,
    is_edited: bool,
    /// Whether a run has left it alone. Until then, it may be the solver's own output.
    is_input: bool,
    is_reported: bool,
}

/// How things stood at the start or end of a run.
struct Look {
    launch: Launch,
    writes: usize,
    edits: usize,
    data: Vec<Stamp>,
}

impl<'a> Starter<'a> {
    /// `launch` starts the solver now. With `from_copies`, it already uses the copies in `folder` of
    /// any files that have changed.
    pub fn new(solver: &'a Contender, launch: Launch, folder: &'a Path, from_copies: bool) -> Self {
        let mut state = State { launch, code: Vec::new(), writes: 0, edits: 0, data: Vec::new() };
        if let Some(external) = solver.program.external().filter(|external| !external.shipped) {
            let code = external.kept().into_iter().filter(|it| !external.data.contains(&it.file));
            // With no stamp, the first look compares each file with its hash.
            state.code = code.map(|file| (file, Some((u64::MAX, None)))).collect();
            state.data.extend(external.data.iter().map(|file| {
                let path = external.directory.join(&file.path);
                let (stamp, first_hash, name) = (stamp(&path), hash(&path), file.path.clone());
                let [is_edited, is_input, is_reported] = [false; 3];
                Data { name, path, stamp, first_hash, is_edited, is_input, is_reported }
            }));
        }
        if from_copies {
            state.leave_copied(solver);
        }
        Self { solver, folder, state: Mutex::new(state) }
    }

    /// Has `attempt` do one run. Beside its outcome are the data files that are newly known to have
    /// been edited between the solver's runs.
    pub fn run(
        &self,
        mut attempt: impl FnMut(Launch) -> Result<Outcome>,
    ) -> Result<(Outcome, Vec<String>)> {
        let state = || self.state.lock().unwrap_or_else(PoisonError::into_inner);
        let mut is_second_try = false;
        loop {
            let before = state().look(self.solver, self.folder)?;
            let outcome = attempt(before.launch)?;
            let mut state = state();
            let after = state.look(self.solver, self.folder)?;
            // A source file that was written during the run but is unchanged may have been edited
            // and restored, so the run is repeated. If it happens again, we assume that the solver
            // itself writes the file.
            if after.edits != before.edits || after.writes != before.writes && !is_second_try {
                is_second_try = true;
                continue;
            }
            let mut edited = Vec::new();
            for (file, stamp) in state.data.iter_mut().zip(before.data) {
                file.is_input |= file.stamp == stamp;
                if file.is_edited
                    && file.is_input
                    && !std::mem::replace(&mut file.is_reported, true)
                {
                    edited.push(file.name.clone());
                }
            }
            return Ok((outcome, edited));
        }
    }
}

impl State {
    fn look(&mut self, solver: &Contender, folder: &Path) -> Result<Look> {
        let mut is_edited = false;
        for (file, known) in &mut self.code {
            if has_moved(known, &file.original) {
                self.writes += 1;
                is_edited |= !file.is_at(&file.original);
            }
        }
        if is_edited {
            self.edits += 1;
            self.launch = launch(solver, Some(folder))?;
            self.leave_copied(solver);
        }
        for file in &mut self.data {
            if has_moved(&mut file.stamp, &file.path) && !file.is_edited {
                file.is_edited = hash(&file.path) != file.first_hash;
            }
        }
        let data = self.data.iter().map(|file| file.stamp).collect();
        Ok(Look { launch: self.launch.clone(), writes: self.writes, edits: self.edits, data })
    }

    /// Stops watching the originals whose copies the solver now uses.
    fn leave_copied(&mut self, solver: &Contender) {
        let Some(external) = solver.program.external() else { return };
        let copied = copied(external);
        let is_copied = |path: &Path| copied.iter().any(|file| file.original == path);
        self.code.retain(|(file, _)| !is_copied(&file.original));
        // Runs under way know the data files by their places, so none is removed.
        let unused = self.data.iter_mut().filter(|file| is_copied(&file.path) && !file.is_edited);
        unused.for_each(|file| file.is_reported = true);
    }
}

/// Brings `known` up to date, and says whether it was not.
fn has_moved(known: &mut Stamp, path: &Path) -> bool {
    std::mem::replace(known, stamp(path)) != *known
}

fn stamp(path: &Path) -> Stamp {
    path.metadata().ok().map(|file| (file.len(), file.modified().ok()))
}

fn hash(path: &Path) -> Option<String> {
    fs::read(path).ok().map(sha256)
}
