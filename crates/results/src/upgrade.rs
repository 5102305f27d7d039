//! What the manifests and rows of earlier formats meant, in today's terms.
//!
//! Most of what a format adds has a default, and needs nothing here.

use std::collections::BTreeMap;

use crate::environment::Environment;
use crate::experiment::{Contender, Origin, Program};
use crate::outcome::Improvement;
use crate::record::Record;

/// In format 1, `gr2` and `hr` stood for the reading that is now `overflow`.
pub fn from_format_1(solvers: &mut [Contender]) {
    let labels: Vec<String> = solvers.iter().map(|solver| solver.label.clone()).collect();
    for solver in solvers {
        match &mut solver.program {
            Program::BuiltIn(method) if ["gr2", "hr"].contains(&method.spec.as_str()) => {
                let label = format!("{}:overflow", solver.label);
                if solver.label.eq_ignore_ascii_case(&method.spec) && !labels.contains(&label) {
                    solver.label = label;
                }
                method.spec += ":overflow=true";
                method.revision = 2;
            }
            Program::BuiltIn(_) => {}
            Program::External(external) => external.imports_unkeyed = true,
        }
    }
}

/// Before format 4, only its source told that a method was a user's: that is the name of their
/// executable, where one of ours has a path in the project, or in format 1 no source.
pub fn infer_origin(solver: &mut Contender) {
    let Program::BuiltIn(method) = &mut solver.program else { return };
    let is_users = method.source.as_ref().is_some_and(|source| !source.path.contains('/'));
    method.origin = if is_users { Origin::User } else { Origin::of_built_in(method.name()) };
}

/// Rows name their machine since format 2, and their build since format 4. An earlier row gets
/// each where the manifest's `environments` leave only one choice.
pub fn rows<'a>(rows: impl Iterator<Item = &'a mut Record>, environments: &[Environment]) {
    let mut builds: BTreeMap<String, Vec<String>> = BTreeMap::new();
    for environment in environments {
        builds.entry(environment.machine_id()).or_default().push(environment.build_id());
    }
    let only_machine = builds.keys().next().filter(|_| builds.len() == 1);
    for row in rows.filter(|row| row.build.is_empty()) {
        // Format 1 had no `set` either, which tells its rows from those already found to be unknown.
        if let Some(machine) = only_machine.filter(|_| row.machine.is_empty() && row.set.is_empty())
        {
            row.machine.clone_from(machine);
        }
        if let Some([build]) = builds.get(&row.machine).map(Vec::as_slice) {
            row.build.clone_from(build);
        }
    }
}

/// Counts the improvements of a row from before format 4, if its trace is known to have them all.
pub fn count_improvements(row: &mut Record) {
    let is_whole =
        if row.trace.is_empty() { row.objective.is_none() } else { was_never_thinned(&row.trace) };
    row.improvements = is_whole.then_some(row.trace.len());
}

/// Formats 1 to 3 did not say whether a trace was thinned. Their thinning kept both ends, and at most
/// one point in each band of distances from the final value, where a band runs from one power of √2
/// percent to the next. So it never left a single point, or two in one band.
fn was_never_thinned(trace: &[Improvement]) -> bool {
    let last = trace[trace.len() - 1].objective;
    let band =
        |point: &Improvement| (2.0 * (100.0 * (point.objective - last).abs() / last).log2()).ceil();
    trace.len() == 1 || last > 0.0 && trace.windows(2).any(|pair| band(&pair[0]) == band(&pair[1]))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The thinning of the last release that wrote format 3.
    fn thinned(mut trace: Vec<Improvement>) -> Vec<Improvement> {
        if trace.len() > 16 {
            let last = trace[trace.len() - 1].objective;
            trace.dedup_by_key(|point| {
                let doublings = (100.0 * (point.objective - last).abs() / last).log2();
                (doublings + doublings.min(2.0)).ceil()
            });
        }
        trace
    }

    #[test]
    fn an_old_trace_that_lost_points_never_passes_for_whole() {
        let mut recognised = 0;
        for length in 1..40 {
            for (last, step) in
                [(0.0, 1.0), (100.0, 0.001), (100.0, 0.3), (100.0, 7.0), (1.0, 50.0)]
            {
                let point = |left: u32| {
                    let objective = last + step * f64::from(left);
                    Improvement { elapsed_s: 0.0, iterations: None, objective }
                };
                let trace: Vec<_> = (0..length).rev().map(point).collect();
                let stored = thinned(trace.clone());
                assert!(stored == trace || !was_never_thinned(&stored), "{trace:?}");
                recognised += usize::from(stored.len() > 1 && was_never_thinned(&stored));
            }
        }
        assert!(recognised > 0);
    }
}
