//! Writing into a folder that may also hold a user's own files.
//!
//! A list in the folder gives the name and hash of each file that we wrote. A file is ours only if
//! it is listed and still has that hash, so one that the user has edited is theirs. The list is
//! written before the files are, with both the old hashes and the new. Wherever a kill or a full
//! disk stops the writing, the next attempt therefore knows every file.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Component, Path, PathBuf};

use anyhow::{Context, Result, bail};
use sha2::{Digest, Sha256};

use crate::atomic::{draft_of, write_atomically};
use crate::decode::{UTF_8, decode};

/// Contents by their path within a folder, with `/` between its parts.
pub type Files = BTreeMap<String, Vec<u8>>;

/// A list's first line, without which it could be a user's own list of checksums.
const TITLE: &str =
    "# regframe wrote these files, and replaces them only while they have these hashes.";

/// The files that we wrote in one folder.
pub struct Owned {
    folder: PathBuf,
    list: &'static str,
    /// Each name with a hash. After an interruption, a name may have two.
    listed: BTreeSet<(String, String)>,
}

impl Owned {
    /// Reads the file `list` in `folder`. Neither needs to exist.
    pub fn read(folder: &Path, list: &'static str) -> Result<Self> {
        let mut owned = Self { folder: folder.into(), list, listed: BTreeSet::new() };
        let path = folder.join(list);
        if path.exists() {
            let bytes =
                fs::read(&path).with_context(|| format!("cannot read {}", path.display()))?;
            let text = decode(&bytes, UTF_8).text;
            if !text.lines().any(|line| line == TITLE) {
                bail!("{} is in the way; move it, or choose another --out", path.display());
            }
            for (hash, name) in text.lines().filter_map(|line| line.split_once("  ")) {
                owned.add(name, hash);
            }
        }
        Ok(owned)
    }

    pub fn has_list(&self) -> bool {
        self.folder.join(self.list).exists()
    }

    /// Takes `name` as ours if it has this SHA-256 hash. No file outside the folder is ever ours.
    pub fn add(&mut self, name: &str, hash: &str) {
        if Path::new(name).components().all(|part| matches!(part, Component::Normal(_))) {
            self.listed.insert((name.into(), hash.into()));
        }
    }

    /// Takes `name` as ours, whatever it holds now. This is for the files of releases that kept no list.
    pub fn adopt(&mut self, name: &str) {
        if let Some(hash) = self.present_hash(name) {
            self.add(name, &hash);
        }
    }

    /// Whether a file whose name has this ending is ours.
    pub fn has_any(&self, ending: &str) -> bool {
        self.listed.iter().any(|(name, _)| name.ends_with(ending) && self.owns(name))
    }

    /// The names among `files` under which writing would destroy something of the user's.
    pub fn in_the_way<'a>(&self, files: &'a Files) -> Vec<&'a str> {
        let blocked = files.iter().filter(|&(name, contents)| {
            self.folder.join(name).symlink_metadata().is_ok()
                && !self.owns(name)
                && self.present_hash(name) != Some(hash(contents))
        });
        blocked.map(|(name, _)| name.as_str()).collect()
    }

    /// Refuses if anything is in the way of `files`.
    pub fn check_room(&self, files: &Files) -> Result<()> {
        let blocked = self.in_the_way(files);
        let Some(&first) = blocked.first() else { return Ok(()) };
        let why = if self.listed.iter().any(|(name, _)| name == first) {
            "it has changed since regframe wrote it"
        } else {
            "regframe has no record of writing it"
        };
        let others = match &blocked[1..] {
            [] => String::new(),
            few if few.len() <= 5 => format!(". The same goes for {}", few.join(", ")),
            many => format!(". The same goes for {} more files", many.len()),
        };
        let path = self.folder.join(first);
        bail!(
            "{} is in the way, as {why}; move it, or choose another --out{others}",
            path.display()
        )
    }

    /// Writes `files` if there is room for all. Only then does it remove our other files, except
    /// those that `keep` passes.
    pub fn write(&self, files: &Files, keep: impl Fn(&str) -> bool) -> Result<()> {
        self.check_room(files)?;
        let mut next: BTreeSet<_> =
            files.iter().map(|(name, contents)| (name.clone(), hash(contents))).collect();
        let both = next.union(&self.listed).cloned().collect();
        self.remove_drafts(&both);
        self.write_list(&both)?;
        for (name, contents) in files {
            self.write_if_changed(name, contents)?;
        }
        for entry @ (name, hash) in &self.listed {
            if files.contains_key(name) {
                continue;
            } else if keep(name) {
                next.insert(entry.clone());
            } else if self.present_hash(name).as_ref() == Some(hash) {
                self.remove(name)?;
            }
        }
        self.write_list(&next)
    }

    pub fn owns(&self, name: &str) -> bool {
        self.present_hash(name).is_some_and(|hash| self.listed.contains(&(name.into(), hash)))
    }

    fn present_hash(&self, name: &str) -> Option<String> {
        // Opening a named pipe would wait for ever.
        let path = Some(self.folder.join(name)).filter(|path| path.is_file())?;
        let mut hasher = Sha256::new();
        io::copy(&mut File::open(path).ok()?, &mut hasher).ok()?;
        Some(format!("{:x}", hasher.finalize()))
    }

    /// The lines are those of `sha256sum`, which can check them.
    fn write_list(&self, entries: &BTreeSet<(String, String)>) -> Result<()> {
        if entries.is_empty() {
            return if self.has_list() { self.remove(self.list) } else { Ok(()) };
        }
        let lines: String =
            entries.iter().map(|(name, hash)| format!("{hash}  {name}\n")).collect();
        self.write_if_changed(self.list, format!("{TITLE}\n{lines}").as_bytes())
    }

    fn write_if_changed(&self, name: &str, contents: &[u8]) -> Result<()> {
        if self.present_hash(name) == Some(hash(contents)) {
            return Ok(());
        }
        write_atomically(&self.folder.join(name), contents)
    }

    fn remove(&self, name: &str) -> Result<()> {
        let path = self.folder.join(name);
        match fs::remove_file(&path) {
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(()),
            result => result.with_context(|| format!("cannot remove {}", path.display())),
        }
    }

    /// Removes the half-written copies of these files that a kill has left.
    fn remove_drafts(&self, entries: &BTreeSet<(String, String)>) {
        let names = entries.iter().map(|(name, _)| name.as_str()).chain([self.list]);
        let paths: BTreeSet<PathBuf> = names.map(|name| self.folder.join(name)).collect();
        for folder in paths.iter().filter_map(|path| path.parent()).collect::<BTreeSet<_>>() {
            for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
                let name = entry.file_name();
                let target = name.to_str().and_then(draft_of);
                if target.is_some_and(|target| paths.contains(&folder.join(target))) {
                    // One that stays does no harm.
                    let _ = fs::remove_file(entry.path());
                }
            }
        }
    }
}

/// Gives a user's file the first free name like `summary.yours-1.md`, and returns a note that says so.
pub fn set_aside(path: &Path) -> Result<String> {
    let free = free_name(path);
    fs::rename(path, &free).with_context(|| format!("cannot rename {}", path.display()))?;
    Ok(kept_as(path, &free))
}

/// Writes a file that the user has named. What is there is first copied to a name like
/// `case.yours-1.svg`, unless it is empty or `is_ours`. Returns a note on such a copy.
pub fn replace_keeping(
    path: &Path,
    contents: &str,
    is_ours: impl Fn(&str) -> bool,
) -> Result<Option<String>> {
    let mut note = None;
    if path.is_file() {
        let old = fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
        if !old.is_empty() && !str::from_utf8(&old).is_ok_and(is_ours) {
            let free = free_name(path);
            write_atomically(&free, old)?;
            note = Some(kept_as(path, &free));
        }
    }
    write_atomically(path, contents)?;
    Ok(note)
}

fn free_name(path: &Path) -> PathBuf {
    let ending = path.extension().map(|it| format!(".{}", it.display())).unwrap_or_default();
    let mut names = (1_u64..).map(|number| path.with_extension(format!("yours-{number}{ending}")));
    names.find(|name| name.symlink_metadata().is_err()).expect("the names never end")
}

fn kept_as(path: &Path, free: &Path) -> String {
    format!("{} may hold work of yours, so it is kept as {}", path.display(), free.display())
}

fn hash(contents: &[u8]) -> String {
    format!("{:x}", Sha256::digest(contents))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn write(folder: &Path, files: &[(&str, &str)]) -> Result<()> {
        let files = files.iter().map(|&(name, text)| (name.into(), text.into())).collect();
        Owned::read(folder, "list")?.write(&files, |_| false)
    }

    #[test]
    fn a_failure_halfway_removes_nothing_and_leaves_every_file_ours() {
        let folder = tempfile::tempdir().unwrap();
        let path = |name| folder.path().join(name);
        write(folder.path(), &[("a", "1"), ("stale", "1"), ("z", "1")]).unwrap();
        // Nothing can be written below a plain file, which stands in for a full disk.
        fs::write(path("m"), "").unwrap();
        write(folder.path(), &[("a", "2"), ("b", "2"), ("m/n", "2"), ("z", "2")]).unwrap_err();
        let read = |name| fs::read_to_string(path(name)).unwrap_or_default();
        assert_eq!(["a", "b", "stale", "z"].map(read), ["2", "2", "1", "1"]);

        let draft = crate::atomic::draft(&path("b"));
        fs::write(&draft, "half").unwrap();
        fs::write(path("b.0123456789abcdef.partial"), "mine").unwrap();
        write(folder.path(), &[("a", "3"), ("z", "3")]).unwrap();
        assert_eq!(["a", "b", "stale", "z"].map(read), ["3", "", "", "3"]);
        assert!(!draft.exists() && path("b.0123456789abcdef.partial").exists());
        assert_eq!(read("list").lines().count(), 3);
    }

    #[test]
    fn a_list_gives_no_right_to_files_outside_and_a_strangers_list_none_at_all() {
        let parent = tempfile::tempdir().unwrap();
        let (folder, outside) = (parent.path().join("out"), parent.path().join("mine"));
        fs::write(&outside, "1").unwrap();
        let line = |name: &str| format!("{}  {name}\n", hash(b"1"));
        let lines = line("../mine") + &line(outside.to_str().unwrap());
        write_atomically(&folder.join("list"), format!("{TITLE}\n{lines}")).unwrap();
        write(&folder, &[("a", "1")]).unwrap();
        assert!(outside.exists());

        fs::write(folder.join("list"), line("a")).unwrap();
        assert!(write(&folder, &[]).unwrap_err().to_string().contains("list is in the way"));
    }
}
