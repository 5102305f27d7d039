//! What changed between two result folders, for `regframe compare`.
//!
//! Solvers are paired by label, and cases by what they are: registers, periods and timing.

mod change;
mod pairs;
#[cfg(test)]
mod tests;
mod text;

use regframe_results::text::counted;
use regframe_results::{Experiment, Key, ProblemKind, Record};
use serde::Serialize;

use self::change::{Change, Verdict};
use self::pairs::Pair;
use crate::general::rows::{Reference, Results, Series};
use crate::paper::roles::ROLES;

/// As JSON it is the output of `compare --json`.
#[derive(Serialize)]
pub struct Changes {
    pub solvers: Vec<Change>,
    /// The solvers that could not be compared, and why.
    pub left_out: Vec<LeftOut>,
    /// Why `--fail-if-worse` fails. It passes if there is nothing here.
    pub failures: Vec<String>,
}

#[derive(Serialize)]
pub struct LeftOut {
    pub solver: String,
    pub reason: &'static str,
}

/// An experiment, and the row of each of its runs that is stored.
pub type Side<'a> = (&'a Experiment, &'a dyn Fn(Key) -> Option<&'a Record>);

impl Changes {
    pub fn between(before: Side, after: Side) -> Self {
        let before = Results::new(before.0, before.1, Reference::Optimum, ROLES);
        let after = Results::new(after.0, after.1, Reference::Optimum, ROLES);
        let (mut solvers, mut left_out, mut failures) = (Vec::new(), Vec::new(), Vec::new());
        let mut leave_out = |series: &Series, reason| {
            left_out.push(LeftOut { solver: series.label().into(), reason })
        };
        for old in before.series.iter().filter(|old| labelled(&after, old).is_none()) {
            leave_out(old, "only in the first folder");
        }
        let cases = pairs::Cases::new(&before, &after);
        for new in &after.series {
            let Some(old) = labelled(&before, new) else {
                leave_out(new, "only in the second folder");
                continue;
            };
            if new.missing > 0 && !new.solver.from_base {
                let (label, runs) = (new.label(), counted(new.missing, "run"));
                failures.push(format!("{label} has {runs} still to do in the second folder"));
            }
            let pairs = cases.pairs(old, new);
            if pairs.is_empty() {
                leave_out(
                    new,
                    "no case with the same registers, periods and timing in both folders",
                );
            } else if old.solver.maximises() || new.solver.maximises() {
                leave_out(new, "looks for the worst solution");
            } else {
                for kind in [ProblemKind::Grouping, ProblemKind::Scheduling] {
                    let own: Vec<&Pair> =
                        pairs.iter().filter(|it| it[1].case.kind() == kind).collect();
                    solvers.extend((!own.is_empty()).then(|| Change::new(kind, [old, new], &own)));
                }
            }
        }
        Change::judge(&mut solvers);
        failures.extend(solvers.iter().flat_map(Change::failures));
        failures.extend(undecided(&solvers));
        Self { solvers, left_out, failures }
    }
}

fn labelled<'r, 'a>(results: &'r Results<'a>, like: &Series) -> Option<&'r Series<'a>> {
    results.series.iter().find(|series| series.label() == like.label())
}

/// A check that had no way to fail has not passed.
fn undecided(changes: &[Change]) -> Option<String> {
    let own: Vec<&Change> = changes.iter().filter(|it| it.verdict != Verdict::Copied).collect();
    if own.iter().all(|change| change.mean_gap_percent.is_none()) {
        let sentence =
            "nothing could be compared: no solver solved a shared case in runs of its own";
        return Some(sentence.into());
    }
    let mut moved = own.iter().filter(|change| change.verdict != Verdict::Same);
    let lost = changes.iter().find(|change| change.worse > 0 && change.better == 0)?;
    moved.all(|change| change.verdict == Verdict::TooFew).then(|| {
        format!(
            "{} got worse on {} and better on none, but the test cannot tell that from chance \
             with only {}; run more instances",
            lost.solver,
            lost.worse,
            counted(lost.instances, "instance")
        )
    })
}
