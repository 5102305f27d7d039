//! What a user should hear before a folder is changed.

use std::collections::{BTreeMap, HashSet};
use std::path::Path;

use regframe_results::text::counted;
use regframe_results::{Contents, Environment, Experiment, Key, RETIRED, Run};

use crate::terminal::say;

/// Of more solvers than this, only the number is given.
const NAMED: usize = 6;

/// The rows in the folder's tables that `experiment` does not ask for, counted by solver.
pub fn to_retire<'a>(contents: &'a Contents, experiment: &Experiment) -> BTreeMap<&'a str, usize> {
    let mut counts = BTreeMap::new();
    let old = contents.manifest.as_ref().map(|manifest| &manifest.experiment);
    let Some(old) = old.filter(|&old| old != experiment) else { return counts };
    let wanted: HashSet<Key> = experiment.runs().iter().map(|run| run.key).collect();
    let leaves = |run: &Run| !wanted.contains(&run.key) && contents.store.get(run.key).is_some();
    for run in old.runs().into_iter().filter(leaves) {
        *counts.entry(run.solver.label.as_str()).or_default() += 1;
    }
    counts
}

/// For an experiment that asks for full traces, which the rows that it already has may lack.
pub fn note_thinned(contents: &Contents, runs: &[Run], pending: &[Run]) {
    let thinned = |runs: &[Run]| {
        let own = runs.iter().filter(|run| !run.solver.from_base);
        let rows = own.filter_map(|run| contents.store.get(run.key));
        rows.filter(|row| row.trace.len() > 1 && !row.trace_is_whole()).count()
    };
    if let count @ 1.. = thinned(runs) - thinned(pending) {
        say(format_args!(
            "note: the stored traces of {} may lack improvements; to have them in full, use --redo",
            counted(count, "run")
        ));
    }
}

pub fn announce_retiring(contents: &Contents, experiment: &Experiment, folder: &Path) {
    let counts = to_retire(contents, experiment);
    if counts.is_empty() {
        return;
    }
    let mut whose = counts.keys().map(|label| format!("`{label}`")).collect::<Vec<_>>().join(", ");
    if counts.len() > NAMED {
        whose = counted(counts.len(), "solver");
    }
    say(format_args!(
        "note: retiring {} of {whose} to {}: the solver, its code or its cases have changed. They \
         count again if an experiment asks for them",
        counted(counts.values().sum(), "row"),
        folder.join(RETIRED).display()
    ));
    let mut old = contents.manifest.iter().flat_map(|manifest| &manifest.experiment.solvers);
    if old.any(|old| old.option("overflow").is_some() && counts.contains_key(old.label.as_str())) {
        say("note: `gr2` and `hr` cut at the largest gap inside the frame. The retired rows are \
             those of `gr2:overflow` and `hr:overflow`; use these names to keep them");
    }
}

/// `known` made the rows that new ones will stand beside.
pub fn warn_if_different<'a>(
    known: impl Iterator<Item = &'a Environment> + Clone,
    here: &Environment,
) {
    type Text = fn(&Environment) -> String;
    let aspects: [(&str, Text, Text); 2] = [
        ("build", Environment::build_text, Environment::build_text),
        // An update of its system does not make it another machine.
        ("machine", Environment::machine_id, Environment::machine_text),
    ];
    for (aspect, id, text) in aspects {
        if let Some(other) = known.clone().find(|other| id(other) != id(here)).map(text) {
            say(format_args!(
                "warning: earlier rows come from another {aspect}, and may not compare"
            ));
            say(format_args!("  then: {other}\n  now:  {}", text(here)));
        }
    }
}
