//! Rows that make way for others of the same runs. None is dropped before a copy is in `replaced/`.

use std::collections::BTreeMap;
use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use crate::experiment::Experiment;
use crate::manifest::Manifest;
use crate::record::Record;
use crate::store::Store;
use crate::turn::Turn;

const REPLACED: &str = "replaced";

/// The rows that one command replaced, as a result folder of their own, such as `replaced/1`.
pub struct SetAside {
    pub folder: PathBuf,
    pub rows: usize,
}

impl SetAside {
    /// Copies `rows` of `experiment` from the folder that has the manifest `old`.
    pub(crate) fn write(
        turn: &Turn,
        folder: &Path,
        old: &Manifest,
        experiment: &Experiment,
        rows: Vec<Record>,
    ) -> Result<Option<Self>> {
        if rows.is_empty() {
            return Ok(None);
        }
        let known = old.retired_solvers.iter().chain(&old.experiment.solvers);
        let known: BTreeMap<_, _> = known.map(|solver| (solver.identity(), solver)).collect();
        let mut manifest = Manifest::new(experiment.clone(), old.environments.clone());
        for solver in &mut manifest.experiment.solvers {
            known.get(&solver.identity()).inspect(|maker| solver.take_history(maker));
        }
        let home = folder.join(REPLACED);
        let cannot =
            || format!("cannot keep the rows that are to be replaced in {}", home.display());
        let aside = Self { folder: next_folder(&home).with_context(cannot)?, rows: rows.len() };
        manifest.write(turn, &aside.folder)?;
        let mut store = Store::default();
        store.extend(rows);
        store.rewrite(turn, &aside.folder, &experiment.runs())?;
        Ok(Some(aside))
    }
}

/// Whether `source` holds rows that `folder` has set aside.
pub fn is_set_aside(source: &Path, folder: &Path) -> bool {
    let both = fs::canonicalize(source).ok().zip(fs::canonicalize(folder.join(REPLACED)).ok());
    both.is_some_and(|(source, home)| source.parent() == Some(&home))
}

/// Makes a folder whose number is above all others in `home`, so that the latest is the last.
fn next_folder(home: &Path) -> std::io::Result<PathBuf> {
    fs::create_dir_all(home)?;
    let number = |entry: fs::DirEntry| entry.file_name().to_str()?.parse::<u32>().ok();
    let mut last = u64::from(fs::read_dir(home)?.flatten().filter_map(number).max().unwrap_or(0));
    loop {
        last += 1;
        let folder = home.join(last.to_string());
        match fs::create_dir(&folder) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
            made => return made.map(|()| folder),
        }
    }
}
