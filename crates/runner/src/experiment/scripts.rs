//! The files that an external solver's command runs. Their contents are part of what the solver is,
//! so editing one makes its rows stale, and a result folder keeps a copy of each.

use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};

use super::{Experiment, Program};
use crate::digest::sha256;
use crate::process::Launch;
use crate::say;

const EXTENSIONS: [&str; 11] = ["py", "sh", "bash", "jl", "r", "rb", "js", "pl", "lua", "m", "jar"];

#[derive(Clone, Serialize, Deserialize)]
pub struct Script {
    /// Its place in the command.
    argument: usize,
    pub sha256: String,
    /// A result folder's copy, when the original has changed or gone.
    #[serde(skip)]
    stand_in: Option<PathBuf>,
}

impl PartialEq for Script {
    fn eq(&self, other: &Self) -> bool {
        (self.argument, &self.sha256) == (other.argument, &other.sha256)
    }
}

impl Script {
    /// Other files, such as a log that the solver writes, are not code and are left out.
    pub fn all_in(command: &[String], directory: &Path) -> Result<Vec<Self>> {
        let mut scripts = Vec::new();
        for (argument, word) in command.iter().enumerate() {
            let path = directory.join(word);
            let own_program = argument == 0 && word.contains('/') && path.starts_with(directory);
            let extension = path.extension().unwrap_or_default();
            let source = EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known));
            if (own_program || source) && path.is_file() {
                let bytes = std::fs::read(&path).with_context(|| path.display().to_string())?;
                scripts.push(Self { argument, sha256: sha256(bytes), stand_in: None });
            }
        }
        Ok(scripts)
    }

    fn copy_in(&self, folder: &Path, command: &[String]) -> PathBuf {
        let name = Path::new(&command[self.argument]).file_name().unwrap_or_default();
        folder.join("scripts").join(&self.sha256).join(name)
    }
}

impl Experiment {
    /// Falls back on `folder`'s copies for scripts that are no longer as the manifest knew them.
    pub fn find_scripts(&mut self, folder: &Path) -> Result<()> {
        for solver in &mut self.solvers {
            let Program::External { command, directory, scripts } = &mut solver.program else {
                continue;
            };
            for script in scripts {
                let word = command
                    .get(script.argument)
                    .context("the manifest lists a script that no command has")?;
                if !std::fs::read(directory.join(word))
                    .is_ok_and(|bytes| sha256(bytes) == script.sha256)
                {
                    let copy = script.copy_in(folder, command);
                    let lost = || {
                        format!(
                            "`{word}` has changed, and its copy {} is gone; restore one",
                            copy.display()
                        )
                    };
                    script.stand_in = Some(copy.canonicalize().with_context(lost)?);
                    say(format_args!(
                        "note: `{word}` has changed or gone, so {} stands in for it, without any files that lay beside it",
                        copy.display()
                    ));
                }
            }
        }
        Ok(())
    }

    /// Where each script is now, and where `folder` keeps its copy.
    pub fn script_copies(&self, folder: &Path) -> Vec<(PathBuf, PathBuf)> {
        let mut copies = Vec::new();
        for solver in &self.solvers {
            let Program::External { command, directory, scripts } = &solver.program else {
                continue;
            };
            copies.extend(scripts.iter().map(|script| {
                let original = || directory.join(&command[script.argument]);
                (script.stand_in.clone().unwrap_or_else(original), script.copy_in(folder, command))
            }));
        }
        copies
    }
}

impl Program {
    pub fn launch(&self) -> Launch {
        match self {
            Self::BuiltIn { spec, .. } => Launch::BuiltIn { spec: spec.clone() },
            Self::External { command, directory, scripts } => {
                let mut command = command.clone();
                for script in scripts {
                    if let Some(copy) = &script.stand_in {
                        command[script.argument] = copy.to_string_lossy().into_owned();
                    }
                }
                let directory = if directory.is_dir() { directory.clone() } else { ".".into() };
                Launch::External { command, directory }
            }
        }
    }

    /// The program of an external command, if it is nowhere to be found.
    pub fn missing_executable(&self) -> Option<String> {
        let Launch::External { command, directory } = self.launch() else { return None };
        let program = command.into_iter().next()?;
        let mut places = vec![directory];
        if !program.contains('/') {
            places = std::env::split_paths(&std::env::var_os("PATH")?).collect();
        }
        let executable =
            |file: std::fs::Metadata| file.is_file() && file.permissions().mode() & 0o111 != 0;
        let found =
            places.iter().any(|place| place.join(&program).metadata().is_ok_and(executable));
        (!found).then_some(program)
    }
}
