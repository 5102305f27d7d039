//! Replacing a file so that a crash leaves either the old one or the new.

use std::fs::{self, File};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result};
use sha2::{Digest, Sha256};

/// The ending of a file that is still being written.
pub const PARTIAL: &str = ".partial";

/// A number that no other process, on any machine, will draw.
pub fn nonce() -> u64 {
    RandomState::new().hash_one(std::process::id())
}

pub fn write_atomically(path: &Path, bytes: impl AsRef<[u8]>) -> Result<()> {
    replace(path, &draft(path), |file| Ok(file.write_all(bytes.as_ref())?))
}

/// A name for `path` while it is being written. It ends in a random number and that number's checksum.
pub fn draft(path: &Path) -> PathBuf {
    let mut draft = path.as_os_str().to_owned();
    draft.push(format!(".{}{PARTIAL}", signed(&format!("{:010x}", nonce() >> 24))));
    draft.into()
}

/// The name of the file that `name` was to become, if [`write_atomically`] left it unfinished. The
/// checksum tells it from a user's file of the same shape, such as `notes.20261225.partial`.
pub fn draft_of(name: &str) -> Option<&str> {
    let (target, mark) = name.strip_suffix(PARTIAL)?.rsplit_once('.')?;
    (mark == signed(mark.get(..10)?)).then_some(target)
}

fn signed(number: &str) -> String {
    format!("{number}{:.6}", format!("{:x}", Sha256::digest(number)))
}

/// Writes to `partial`, and renames that to `path`.
pub fn replace(
    path: &Path,
    partial: &Path,
    write: impl FnOnce(&mut BufWriter<File>) -> Result<()>,
) -> Result<()> {
    let attempt = || -> Result<()> {
        path.parent().map(fs::create_dir_all).transpose()?;
        let mut file = BufWriter::new(File::create(partial)?);
        write(&mut file)?;
        file.into_inner().map_err(io::IntoInnerError::into_error)?.sync_data()?;
        rename(partial, path)
    };
    let result = attempt().inspect_err(|_| _ = fs::remove_file(partial));
    result.with_context(|| format!("cannot write {}", path.display()))
}

/// Windows does not replace a file that another program has open. A virus scanner soon lets go,
/// but a spreadsheet does not.
fn rename(from: &Path, to: &Path) -> Result<()> {
    const SHARING_VIOLATION: i32 = 32;
    let in_use = |error: &io::Error| {
        let denied = error.kind() == ErrorKind::PermissionDenied;
        cfg!(windows) && (denied || error.raw_os_error() == Some(SHARING_VIOLATION))
    };
    let mut pauses = (0..8).map(|attempt| Duration::from_millis(10 << attempt));
    loop {
        match fs::rename(from, to) {
            Err(error) if in_use(&error) => match pauses.next() {
                Some(pause) => std::thread::sleep(pause),
                None => return Err(error).context("close any program that has it open"),
            },
            result => return Ok(result?),
        }
    }
}
