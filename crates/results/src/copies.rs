//! A result folder's copies of its external solvers' files, and of a measurement on a controller.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Result;

use crate::digest::sha256;
use crate::experiment::{Experiment, Kept};
use crate::turn::Turn;

/// What `scripts/measure-controller` adds to a folder. It depends on neither the experiment nor the
/// machine, so it goes along with the rows, and claim 24 keeps its verdict beside a base.
pub const CONTROLLER: &str = "controller.json";

impl Kept {
    /// Whether the file at `path` is the one that the manifest knows.
    pub fn is_at(&self, path: &Path) -> bool {
        path.is_file() && fs::read(path).is_ok_and(|bytes| sha256(bytes) == self.file.hash)
    }
}

/// Gives `folder` the copies that it lacks, from the result folders `donors` or from the originals.
/// A solver with a file that is nowhere can still be reported on.
pub fn keep(turn: &Turn, folder: &Path, experiment: &Experiment, donors: &[PathBuf]) -> Result<()> {
    let measured = donors.iter().map(|donor| donor.join(CONTROLLER)).find(|path| path.is_file());
    if let Some(source) = measured.filter(|_| !folder.join(CONTROLLER).exists()) {
        turn.replace(&folder.join(CONTROLLER), |file| {
            Ok(std::io::copy(&mut fs::File::open(&source)?, file).map(drop)?)
        })?;
    }
    for solver in &experiment.solvers {
        let Some(external) = solver.program.external() else { continue };
        for kept in external.kept().iter().filter(|kept| !folder.join(&kept.copy).exists()) {
            let donated = donors.iter().map(|donor| donor.join(&kept.copy));
            let mut places = donated.chain([kept.original.clone()]);
            let Some(source) = places.find(|place| kept.is_at(place)) else { continue };
            turn.replace(&folder.join(&kept.copy), |file| {
                file.get_ref().set_permissions(source.metadata()?.permissions())?;
                Ok(std::io::copy(&mut fs::File::open(&source)?, file).map(drop)?)
            })?;
        }
    }
    Ok(())
}
