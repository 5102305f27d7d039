//! Rewriting a folder safely where locks do not reach from one machine to another.
//!
//! A writer makes a folder of drafts, takes away all others, and only then reads. It replaces a file
//! by renaming a draft. So a writer that has been overtaken cannot put back what it read before:
//! its drafts are gone, and it starts again. Nothing is left that a crash could make stale.

use std::fs::{self, File};
use std::io::{self, BufWriter};
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result};

use crate::atomic::{draft, draft_of, nonce, replace};

const DRAFTS: &str = ".drafts-";
const MOST_TRIES: u32 = 60;

pub struct Turn {
    drafts: PathBuf,
}

impl Turn {
    /// Runs `edit`, and again if another writer came between.
    pub fn take<T>(folder: &Path, mut edit: impl FnMut(&Self) -> Result<T>) -> Result<T> {
        let mut tries = 0;
        loop {
            let turn = Self::begin(folder)?;
            let result = edit(&turn);
            tries += 1;
            if result.is_ok() || turn.drafts.exists() || tries == MOST_TRIES {
                return result;
            }
            std::thread::sleep(Duration::from_millis(nonce() % (20 << tries.min(10))));
        }
    }

    fn begin(folder: &Path) -> Result<Self> {
        let cannot = || format!("cannot write in {}", folder.display());
        let turn = Self { drafts: draft(&folder.join(DRAFTS)) };
        fs::create_dir(&turn.drafts).with_context(cannot)?;
        remove_drafts(folder, Some(&turn.drafts)).with_context(cannot)?;
        Ok(turn)
    }

    pub fn replace(
        &self,
        path: &Path,
        write: impl FnOnce(&mut BufWriter<File>) -> Result<()>,
    ) -> Result<()> {
        replace(path, &self.drafts.join("draft"), write)
    }
}

/// Takes away all writers' drafts but `own`. Their names carry a checksum, which a user's do not.
pub fn remove_drafts(folder: &Path, own: Option<&Path>) -> io::Result<()> {
    let entries: Vec<_> = fs::read_dir(folder)?.flatten().collect();
    for entry in entries {
        let is_drafts = entry.file_name().to_str().and_then(draft_of) == Some(DRAFTS);
        if is_drafts && Some(&*entry.path()) != own {
            // Removing a folder takes several steps, so it is first moved out of its owner's reach
            // in one.
            let aside = draft(&folder.join(DRAFTS));
            let _ = fs::rename(entry.path(), &aside).and_then(|()| fs::remove_dir_all(&aside));
        }
    }
    Ok(())
}

impl Drop for Turn {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.drafts);
    }
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    #[test]
    fn writers_without_locks_lose_none_of_each_others_changes() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("count");
        let add = |mark: u8| {
            Turn::take(folder.path(), |turn| {
                let mut marks = fs::read(&path).unwrap_or_default();
                marks.push(mark);
                turn.replace(&path, |file| Ok(file.write_all(&marks)?))
            })
        };
        std::thread::scope(|scope| {
            for writer in 0..4 {
                scope.spawn(move || (0..5).for_each(|step| add(5 * writer + step).unwrap()));
            }
        });
        let mut marks = fs::read(&path).unwrap();
        marks.sort_unstable();
        assert_eq!(marks, Vec::from_iter(0..20));
    }
}
