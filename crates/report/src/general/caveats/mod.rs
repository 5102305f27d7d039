//! What qualifies a solver's results.
//!
//! A new kind of note is a variant of [`Caveat`], with a line in each of the three functions of this
//! file. Tables, tests, findings, the page and `compare` show it from there.

mod faults;
pub mod troubles;

use regframe_results::text::{counted, significant};
use regframe_results::{Record, Stop};

use self::faults::Fault;
use super::rows::{Cell, HeldOut, Series, Snapshot};
use crate::stats::{largest, mean};

/// What stands beside the caveats. One that can only have changed a time does not bear on gaps alone.
#[derive(Clone, Copy, PartialEq)]
pub enum Beside {
    Gaps,
    Times,
    /// A test between gaps, which says by itself how it treats a mean of repeats.
    Test,
}

#[derive(Clone, PartialEq)]
pub enum Caveat {
    /// On so many cases it has no result.
    Failed(usize),
    /// The same, only because the report stands at a moment before its first answers.
    Unanswered(usize),
    /// Runs with a budget that reaches beyond that moment.
    Interrupted {
        runs: usize,
        has_times: bool,
    },
    /// Runs that count no iterations, where that moment is in iterations.
    Uncounted(usize),
    /// Runs whose value at that moment is not known exactly, and how far their mean gap may be off.
    Thinned {
        runs: usize,
        points: f64,
    },
    /// Runs that went wrong in one way, whether or not they had answered by then.
    Fault(Fault),
    /// Cases that are left out because their reference is zero, and those on which it reached zero.
    ZeroReference {
        cases: usize,
        reached: usize,
    },
    HeldOut(HeldOut),
    Late {
        answers: usize,
        runs: usize,
        budget: String,
    },
    Starved(usize),
    MeanOf(u32),
    BestOf(u32),
    Maximises,
    Threads(usize),
    WarmedUp,
    Elsewhere,
    /// A built-in method ran in a build for development, which is slower.
    SlowBuild,
    /// Files that changed after its rows were made.
    Changed(Vec<String>),
    /// Files that changed while its rows were made.
    Mixed(Vec<String>),
}

impl Caveat {
    /// Those of a solver on these cells.
    pub fn gather<'r, 'a: 'r>(
        series: &Series<'a>,
        cells: impl IntoIterator<Item = &'r Cell<'a>>,
        beside: Beside,
    ) -> Vec<Self> {
        let (solver, cells) = (series.solver, Vec::from_iter(cells));
        let repeats = solver.repeats.get();
        let records = || cells.iter().flat_map(|cell| cell.records.iter().copied());
        let count = |test: &dyn Fn(&Record) -> bool| {
            Some(records().filter(|record| test(record)).count()).filter(|&count| count > 0)
        };
        // Under a time limit, whatever slows a run down also makes its answer worse.
        let speed_counts = beside == Beside::Times
            || solver.time_limit_s.is_some()
            || series.snapshot.is_some_and(|it| !it.counts_iterations());
        let was_timed_out = |row: &Record| matches!(row.stop, Stop::TimeLimit | Stop::Killed);
        let going = |row: &Record| series.snapshot?.going(row);
        let in_iterations = series.snapshot.is_some_and(Snapshot::counts_iterations);
        // An engine that counts nothing states 0. So does a rule, which has no limit to be cut short of.
        let is_uncounted = |row: &Record| match row.iterations {
            Some(0) => {
                going(row).is_none() && (solver.time_limit_s.is_some() || row.backend.is_some())
            }
            count => count.is_none(),
        };
        let failed = cells.iter().filter(|it| it.is_measured() && it.value().is_none());
        let (unanswered, failed): (Vec<&&Cell>, Vec<_>) = failed.partition(|cell| {
            cell.records.iter().all(|row| row.objective.is_some() || going(row).is_some())
        });
        let doubt = |cell: &&Cell| {
            let each = cell.records.iter().map(|row| going(row).map_or(0.0, |it| it.doubt));
            Some(
                100.0 * if solver.takes_best() { largest(each) } else { mean(each) }?
                    / cell.reference,
            )
        };
        // No table has these among its cells, so they are sought in the cells' sets.
        let is_about =
            |set: &str| set == series.set || cells.iter().any(|it| it.case.set.name == set);
        let zeros = series.zeros.iter().filter_map(|id| series.all.get(id));
        let zeros = Vec::from_iter(zeros.filter(|it| is_about(&it.case.set.name)));
        let reached = zeros.iter().filter(|cell| cell.value().is_some()).count();
        let (mixed, changed): (Vec<String>, Vec<String>) =
            solver.changed.iter().cloned().partition(|file| solver.mixed.contains(file));

        let mut all = Vec::from_iter((!failed.is_empty()).then_some(Self::Failed(failed.len())));
        all.extend(Fault::gather(&cells).into_iter().map(Self::Fault));
        let others = [
            (!unanswered.is_empty()).then_some(Self::Unanswered(unanswered.len())),
            count(&|row| going(row).is_some_and(|it| it.had_more)).map(|runs| Self::Interrupted {
                runs,
                has_times: !in_iterations || beside != Beside::Times,
            }),
            count(&|row| in_iterations && is_uncounted(row)).map(Self::Uncounted),
            count(&|row| going(row).is_some_and(|it| it.doubt > 0.0)).map(|runs| Self::Thinned {
                runs,
                points: mean(cells.iter().filter_map(doubt).filter(|it| it.is_finite()))
                    .unwrap_or_default(),
            }),
            (!zeros.is_empty()).then_some(Self::ZeroReference { cases: zeros.len(), reached }),
            series.held_out.map(Self::HeldOut),
            count(&|row| row.late).map(|answers| Self::Late {
                answers,
                runs: records().count(),
                budget: solver.limits_text().unwrap_or_default(),
            }),
            count(&|row| row.is_starved() && (speed_counts || was_timed_out(row)))
                .map(Self::Starved),
            (repeats > 1 && !solver.takes_best() && beside != Beside::Test)
                .then_some(Self::MeanOf(repeats)),
            // In a table, its name and its budget say so.
            (solver.takes_best() && beside == Beside::Test).then_some(Self::BestOf(repeats)),
            solver.maximises().then_some(Self::Maximises),
            (solver.threads > 1).then_some(Self::Threads(solver.threads)),
            (solver.warm_up && speed_counts).then_some(Self::WarmedUp),
            (series.elsewhere && speed_counts).then_some(Self::Elsewhere),
            (series.is_slowed && speed_counts).then_some(Self::SlowBuild),
            (!changed.is_empty()).then_some(Self::Changed(changed)),
            (!mixed.is_empty()).then_some(Self::Mixed(mixed)),
        ];
        all.extend(others.into_iter().flatten());
        all
    }

    /// A few words, to stand in a table or after the solver's name.
    pub fn note(&self) -> String {
        match self {
            Self::Failed(cases) => format!("failed on {}", counted(*cases, "case")),
            Self::Unanswered(cases) => format!("no answer yet on {}", counted(*cases, "case")),
            Self::Interrupted { runs, has_times } => {
                let times = if *has_times { "" } else { ", with times estimated" };
                format!("{} taken midway{times}", counted(*runs, "run"))
            }
            Self::Uncounted(runs) => {
                format!("{} taken whole, with no count", counted(*runs, "run"))
            }
            Self::Thinned { points, .. } => {
                format!("not exact: up to {} points too high", significant(*points, 2))
            }
            Self::Fault(fault) => fault.note(),
            Self::ZeroReference { cases, reached } => {
                format!("{} left out at zero, {reached} reached", counted(*cases, "case"))
            }
            Self::HeldOut(HeldOut { settings, is_best }) => {
                let which = if *is_best { "best" } else { "one" };
                format!("{which} of {settings} settings, on the held-out half")
            }
            Self::Late { answers, .. } => counted(*answers, "late answer"),
            Self::Starved(runs) => counted(*runs, "starved run"),
            Self::MeanOf(repeats) => format!("mean of {repeats} runs"),
            Self::BestOf(repeats) => format!("best of {repeats} runs"),
            Self::Maximises => "maximises".into(),
            Self::Threads(threads) => format!("ran on {threads} threads"),
            Self::WarmedUp => "warmed up off the clock".into(),
            Self::Elsewhere => "timed on another machine".into(),
            Self::SlowBuild => "timed in a slow build, without --release".into(),
            Self::Changed(files) => format!("{} changed since", files.join(", ")),
            Self::Mixed(files) => format!("rows of several versions of {}", files.join(", ")),
        }
    }

    /// The whole story, where something went wrong that a note has no room for.
    pub fn details(&self) -> Vec<String> {
        let one = match self {
            Self::Fault(fault) => return fault.details(),
            Self::ZeroReference { cases, reached } => format!(
                "on {} the best value is zero, and a gap in percent of zero has no meaning, so \
                 tables, tests and charts leave them out; it reached zero on {reached} of them",
                counted(*cases, "case")
            ),
            Self::Thinned { runs, .. } => format!(
                "at this moment the value of {}, counted over all sets, lies between two points of \
                 a thinned trace, and the worse is taken; an experiment with traces = \"full\" \
                 keeps every point",
                counted(*runs, "run")
            ),
            Self::Late { answers, runs, budget } => format!(
                "{answers} of {} answered late for a budget of {budget}; late answers count in full",
                counted(*runs, "run")
            ),
            Self::Changed(files) => format!(
                "{} changed after its rows were stored, so they may be stale",
                shortened(files.clone())
            ),
            Self::Mixed(files) => format!(
                "{} changed between its runs, so its rows are not all of one program",
                shortened(files.clone())
            ),
            _ => return Vec::new(),
        };
        vec![one]
    }
}

/// The notes of a solver on these cells.
pub fn notes<'r, 'a: 'r>(
    series: &Series<'a>,
    cells: impl IntoIterator<Item = &'r Cell<'a>>,
    beside: Beside,
) -> Vec<String> {
    Caveat::gather(series, cells, beside).iter().map(Caveat::note).collect()
}

/// A long list ends in `and 5 more`.
fn shortened(mut items: Vec<String>) -> String {
    const MOST_LISTED: usize = 12;
    if items.len() > MOST_LISTED {
        let rest = items.split_off(MOST_LISTED).len();
        items.push(format!("and {rest} more"));
    }
    items.join(", ")
}
