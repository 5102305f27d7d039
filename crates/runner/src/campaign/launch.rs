//! How a solver is started, and what would make every one of its runs fail.

use std::path::{Path, PathBuf, is_separator};

use anyhow::{Context, Result, bail, ensure};
use regframe_results::{Contender, External, Kept, Program, sha256};

use crate::experiment::local_files::is_code;
use crate::process::{Adapter, Launch};
use crate::terminal::say;
use crate::{methods, system};

/// `copies` is the result folder whose copies stand in for files that have changed or gone.
pub fn launch(solver: &Contender, copies: Option<&Path>) -> Result<Launch> {
    Ok(match &solver.program {
        Program::BuiltIn(method) => {
            let adapter = |engine: &External| {
                let (command, directory) = locate(solver, engine, copies)?;
                anyhow::Ok(Adapter { command, directory, shipped: engine.shipped })
            };
            let engine = method.engine.as_ref().map(adapter).transpose()?;
            Launch::BuiltIn { spec: method.spec.clone(), engine }
        }
        Program::External(external) => {
            let (command, directory) = locate(solver, external, copies)?;
            Launch::External { command, directory }
        }
    })
}

/// The words and the folder with which `external` finds the files that made its rows.
fn locate(
    solver: &Contender,
    external: &External,
    copies: Option<&Path>,
) -> Result<(Vec<String>, PathBuf)> {
    let External { mut command, mut directory, .. } = external.clone();
    let kept = external.kept();
    if let Some(folder) = copies
        && let Some(first) = kept.iter().find(|file| is_altered(file))
    {
        let (folder, home, copied) =
            (system::canonicalize(folder)?, external.home(), copied(external));
        let is_copied = |file: &Kept| copied.iter().any(|it| it.copy == file.copy);
        for (index, file) in kept.iter().enumerate().filter(|(_, file)| is_copied(file)) {
            let copy = folder.join(&file.copy);
            // A data file may be one that the solver writes.
            if !(file.is_at(&copy) || external.data.contains(&file.file) && copy.is_file()) {
                bail!(
                    "`{}` has changed, and the copy {} is gone or changed too; restore one",
                    first.file.path,
                    copy.display()
                );
            }
            if let Some(word) =
                external.scripts.get(index).and_then(|at| command.get_mut(at.argument))
            {
                *word = copy.to_string_lossy().into_owned();
            }
        }
        say(format_args!(
            "note: `{}` has changed or gone, so `{}` runs from the copies in {}{}. To use today's \
             files, run its experiment file with this folder as --out",
            first.file.path,
            solver.label,
            folder.join("scripts").display(),
            if external.imports_unkeyed {
                ", where format 1 kept nothing that it imports"
            } else {
                ""
            },
        ));
        if let Some(home) = home {
            directory = folder.join(home);
            std::fs::create_dir_all(&directory)?;
        }
    }
    let uncopied = external.data.iter().filter(|file| Path::new(&file.path).is_absolute());
    for file in uncopied.filter(|_| copies.is_some()) {
        if !std::fs::read(&file.path).is_ok_and(|bytes| sha256(bytes) == file.hash) {
            let (path, label) = (&file.path, &solver.label);
            say(format_args!(
                "warning: {path} has changed or gone since rows of `{label}` were stored, and the \
                 folder has no copy of it"
            ));
        }
    }
    Ok((command, if directory.is_dir() { directory } else { ".".into() }))
}

/// The files for which a result folder's copies stand in now. A solver that needs more than its
/// scripts finds its files beside each other, so it takes all copies or none.
pub fn copied(external: &External) -> Vec<Kept> {
    let mut kept = external.kept();
    if external.home().is_none() || !kept.iter().any(is_altered) {
        kept.retain(is_altered);
    }
    kept
}

fn is_altered(file: &Kept) -> bool {
    !file.is_at(&file.original)
}

/// Fails if a folder's own copies may not be enough to replace the solver's rows.
pub fn check_redo(solver: &Contender) -> Result<()> {
    let Program::External(external) = &solver.program else { return Ok(()) };
    ensure!(
        !external.imports_unkeyed || external.kept().iter().all(|file| file.is_at(&file.original)),
        "--redo: the files of `{}` have changed or gone, and format 1 kept nothing that they import, \
         so its rows could be lost; run its experiment file with this folder as --out, or rerun the \
         folder with another --out",
        solver.label
    );
    Ok(())
}

/// Fails for a solver that this build or system cannot run.
pub fn check(solver: &Contender) -> Result<()> {
    let context = || format!("solver `{}`", solver.label);
    if solver.memory_limit_bytes.is_some() {
        system::check_memory_limit().with_context(context)?;
    }
    if solver.stop_signal.is_some() {
        system::check_stop_signal().with_context(context)?;
    }
    if let Some(method) = solver.built_in() {
        let spec = methods::of_stored(method).with_context(context)?;
        methods::describe(&spec).with_context(context)?;
    }
    Ok(())
}

/// The script that a command starts, if it is not there: its first word, or the first after that
/// which is no option.
pub fn missing_script(launch: &Launch) -> Option<String> {
    let (command, directory) = launch.outside().filter(|_| !launch.is_trusted())?;
    let (program, arguments) = command.split_first()?;
    if program.contains(is_separator) && Path::new(program).is_relative() {
        let found =
            directory.join(program).exists() || system::find_program(program, directory).is_some();
        if !found {
            return Some(format!("there is no `{program}` in {}", directory.display()));
        }
    }
    let script =
        arguments.iter().find(|word| !word.starts_with('-') || *word == "-c" || *word == "-m")?;
    let missing = is_code(Path::new(script)) && !directory.join(script).exists();
    missing.then(|| format!("there is no `{script}` in {}", directory.display()))
}

/// Says at the start what is likely to go wrong in every run.
pub fn warn(solver: &Contender, launch: &Launch) {
    let Some((command, directory)) = launch.outside() else { return };
    let label = &solver.label;
    let unfound =
        command.first().filter(|program| system::find_program(program, directory).is_none());
    if let Some(program) = unfound {
        let fate = if solver.engine().is_some() { "be skipped" } else { "crash" };
        say(format_args!(
            "warning: `{program}` is not an executable here, so the runs of `{label}` will {fate}"
        ));
    } else if let Some(fault) = missing_script(launch) {
        say(format_args!("warning: {fault}, so the runs of `{label}` will crash"));
    } else if solver.time_limit_s.is_none() {
        say(format_args!("warning: `{label}` has no time_limit, so nothing ends it if it hangs"));
    }
}
