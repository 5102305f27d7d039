//! Whether stored rows were made by the code that is here now.
//!
//! A change to a script, an import or a method's revision changes the runs' keys, so they are done
//! again. This module covers the changes that cannot be trusted to matter, and only warns of them.

use std::collections::BTreeMap;

use regframe_results::{Contender, Experiment, Identity, Intent, Manifest, Program, Source};

use super::engine;
use crate::methods;

/// Has the solvers remember the files that made their rows in the folder with `manifest`, and lists
/// in `changed` those that differ now. Solvers that are to be redone start afresh.
pub fn compare(experiment: &mut Experiment, manifest: &Manifest, intent: &Intent) {
    let known = manifest.retired_solvers.iter().chain(&manifest.experiment.solvers);
    let known: BTreeMap<Identity, &Contender> = known.map(|old| (old.identity(), old)).collect();
    for solver in experiment.solvers.iter_mut().filter(|solver| !solver.from_base) {
        keep_keys_of_format_1(solver, &known);
        if intent.redo.contains(&solver.label) {
            solver.start_afresh();
            continue;
        }
        let Some(old) = known.get(&solver.identity()) else { continue };
        let (then, now) = (old.program.watched(), solver.program.watched());
        let gone = then.iter().filter(|file| !now.contains(file));
        solver.note_changed(gone.map(|file| file.path.clone()).collect());
        solver.note_mixed(old.mixed.clone());
        // A data file that has appeared since the last run is taken for the solver's output. It
        // counts as an input only if the old folder did not record such files, or if the user is
        // retrying crashes, which its absence may have caused.
        let is_output =
            old.program.external().is_some_and(|old| !old.imports_unkeyed) && !intent.retry_crashed;
        let is_new = |file: &&Source| !is_output && then.iter().all(|old| old.path != file.path);
        let mut files: Vec<Source> =
            then.iter().chain(now.iter().filter(is_new)).cloned().collect();
        match &mut solver.program {
            Program::BuiltIn(method) => {
                let mut files = files.into_iter();
                method.source = files.next();
                if let Some(engine) = &mut method.engine {
                    engine.data = files.collect();
                }
            }
            Program::External(external) => {
                files.sort();
                external.data = files;
            }
        }
    }
}

/// Format 1 recorded no imports. Its rows stand, and imports are watched from the first time seen.
fn keep_keys_of_format_1(solver: &mut Contender, known: &BTreeMap<Identity, &Contender>) {
    let mut unkeyed = solver.clone();
    let Program::External(external) = &mut unkeyed.program else { return };
    external.imports_unkeyed = true;
    let imports = external.imports.clone();
    if let Some(Program::External(old)) = known.get(&unkeyed.identity()).map(|old| &old.program)
        && old.imports_unkeyed
        && (old.imports.is_empty() || old.imports == imports)
    {
        if old.imports != imports {
            let names: Vec<&str> = imports.iter().map(|file| file.path.as_str()).collect();
            crate::terminal::say(format_args!(
                "note: the rows of `{}` are of format 1, and are taken to be from today's {}; if not, use --redo",
                solver.label,
                names.join(", ")
            ));
        }
        *solver = unkeyed;
    }
}

/// Brings a built-in solver from a manifest to this build's code. If that has another revision, it
/// does so only if `renew` agrees, since the solver then loses its rows.
pub fn refresh(solver: &mut Contender, renew: impl FnOnce(&Contender) -> bool) {
    let Some(stored) = solver.built_in().filter(|_| !solver.from_base) else { return };
    let Ok(spec) = methods::of_stored(stored) else { return };
    let method = spec.method();
    if stored.revision != method.revision && !renew(solver) {
        return;
    }
    if let Program::BuiltIn(stored) = &mut solver.program {
        (stored.revision, stored.source) = (method.revision, methods::source(method));
        if let Some(adapter) = stored.engine.as_mut().filter(|adapter| adapter.shipped) {
            adapter.data = engine::shipped_source(&adapter.command);
        }
        solver.start_afresh();
    }
}
