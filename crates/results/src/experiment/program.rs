//! What a solver is: a method of this program, or a command and the local files that it needs.

use std::path::{Component, Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::kind::ProblemKind;
use super::origin::Origin;
use crate::digest::sha256;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Program {
    BuiltIn(BuiltIn),
    External(External),
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct BuiltIn {
    /// Canonical. It names the backend if there is a choice of one.
    pub spec: String,
    #[serde(default)]
    pub origin: Origin,
    pub backend: Option<String>,
    pub maximise: bool,
    #[serde(rename = "schedules", default, skip_serializing_if = "ProblemKind::is_default")]
    pub kind: ProblemKind,
    #[serde(default = "first_revision")]
    pub revision: u32,
    /// Its code when its rows were made. A change is warned of.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub source: Option<Source>,
    /// The outside program that solves its model, if its own engine does not.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub engine: Option<External>,
}

impl BuiltIn {
    /// The method's name, such as `tabu`.
    pub fn name(&self) -> &str {
        self.spec.split(':').next().unwrap_or_default()
    }

    /// The options that are not at their defaults, each with its value.
    pub fn options(&self) -> impl Iterator<Item = (&str, &str)> {
        let options = self.spec.split_once(':').map_or("", |(_, options)| options);
        options.split(',').filter_map(|option| option.split_once('='))
    }

    /// Whether a user's program added it.
    pub fn is_added(&self) -> bool {
        self.origin == Origin::User
    }
}

fn first_revision() -> u32 {
    1
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct External {
    pub command: Vec<String>,
    pub directory: PathBuf,
    /// The code among the command's words. A change makes another solver of it.
    pub scripts: Vec<Script>,
    /// The local code that those use. A change does the same.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub imports: Vec<Source>,
    /// The other files that it names. It may write them itself, so a change is only warned of.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub data: Vec<Source>,
    /// Rows of format 1 have keys without `imports`. They keep them until an import changes.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub imports_unkeyed: bool,
    /// Whether its script is an adapter that is built into regframe. Then it has no files to keep,
    /// and `data` holds the adapter's hash.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub shipped: bool,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Script {
    /// Its place in the command.
    pub argument: usize,
    pub sha256: String,
}

/// A file, and a hash of its contents.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Source {
    /// With `/`, and from the command's directory. Any `..` come first. A data file that the
    /// command names in full keeps that name, and gets no copy.
    pub path: String,
    pub hash: String,
}

/// One of an external solver's files, and a result folder's copy of it.
pub struct Kept {
    pub file: Source,
    pub original: PathBuf,
    /// From the result folder.
    pub copy: PathBuf,
}

impl Program {
    /// The spec with any outside engine, or the command.
    pub fn text(&self) -> String {
        match self {
            Self::BuiltIn(BuiltIn { spec, engine: Some(engine), .. }) => {
                format!("{spec} on {}", engine.command.join(" "))
            }
            Self::BuiltIn(method) => method.spec.clone(),
            Self::External(external) => external.command.join(" "),
        }
    }

    /// The command that it starts, as the solver or as a method's engine.
    pub fn external(&self) -> Option<&External> {
        match self {
            Self::BuiltIn(method) => method.engine.as_ref(),
            Self::External(external) => Some(external),
        }
    }

    /// The files whose change does not change a run's key, with a method's own first.
    pub fn watched(&self) -> Vec<Source> {
        let own = if let Self::BuiltIn(method) = self { method.source.as_ref() } else { None };
        let data = self.external().into_iter().flat_map(|external| &external.data);
        own.into_iter().chain(data).cloned().collect()
    }
}

impl External {
    /// Its files, with the scripts first and in their order.
    pub fn kept(&self) -> Vec<Kept> {
        let home = self.home();
        let keep = |file: Source| {
            let path = Path::new(&file.path);
            let copy = match &home {
                Some(home) if path.is_relative() => within(home, path),
                _ => Path::new("scripts").join(plain(&file.hash)).join(plain(&file.path)),
            };
            Kept { original: self.directory.join(path), copy, file }
        };
        self.files().map(keep).collect()
    }

    /// Where in a result folder the command finds its files as it did in `directory`. There is no
    /// such place for a solver that is all in its scripts.
    pub fn home(&self) -> Option<PathBuf> {
        if self.imports.is_empty() && self.local_data().next().is_none() {
            return None;
        }
        let list: String =
            self.files().map(|file| format!("{} {}\n", file.hash, file.path)).collect();
        let climb = |file: Source| file.path.split('/').filter(|&part| part == "..").count();
        let depth = self.files().map(climb).max().unwrap_or(0);
        Some(Path::new("scripts").join(sha256(list)).join("in/".repeat(depth)))
    }

    fn files(&self) -> impl Iterator<Item = Source> {
        let script = |script: &Script| {
            let path = self.command.get(script.argument)?.clone();
            Some(Source { path, hash: script.sha256.clone() })
        };
        let others = self.imports.iter().chain(self.local_data()).cloned();
        self.scripts.iter().filter_map(script).chain(others)
    }

    fn local_data(&self) -> impl Iterator<Item = &Source> {
        self.data.iter().filter(|file| !self.shipped && Path::new(&file.path).is_relative())
    }
}

/// The last part of a path. A manifest may come from anyone, and must not lead out of its folder.
fn plain(path: &str) -> &Path {
    Path::new(Path::new(path).file_name().unwrap_or_default())
}

/// `path` from `home`, never above `scripts/HASH`.
fn within(home: &Path, path: &Path) -> PathBuf {
    let mut place = home.to_owned();
    for part in path.components() {
        match part {
            Component::Normal(name) => place.push(name),
            Component::ParentDir if place.components().count() > 2 => _ = place.pop(),
            _ => {}
        }
    }
    place
}
