//! How one solver's results changed.

use regframe_results::text::{counted, significant};
use regframe_results::{Key, ProblemKind, Record, Stop};
use serde::Serialize;

use super::pairs::{Pair, is_copy};
use crate::general::caveats::{Beside, Caveat};
use crate::general::comparisons::{LEVEL, PairedTest, p_text};
use crate::general::rows::TIE;
use crate::general::rows::{Series, on_copies};
use crate::stats::{holm, least_p, mean, median};

const MOST_MOVED: usize = 5;

#[derive(Serialize)]
pub struct Change {
    pub solver: String,
    /// Whether this is its change on the cases with several poll rates.
    #[serde(rename = "schedules")]
    pub kind: ProblemKind,
    pub cases: usize,
    /// The sample of the test, where equal instances count once.
    pub instances: usize,
    /// The instances on which it got better, and worse.
    pub better: usize,
    pub worse: usize,
    /// Over the cases that it solved both times.
    pub mean_gap_percent: Option<Both<f64>>,
    pub change_points: Option<f64>,
    pub median_elapsed_s: Both<f64>,
    pub p: f64,
    pub p_holm: f64,
    pub verdict: Verdict,
    /// The cases whose gap changed most, either way.
    pub moved_most: Vec<Moved>,
    pub newly_failing: Vec<Failure>,
    pub notes: Vec<String>,
    #[serde(skip)]
    leans_better: bool,
}

#[derive(Clone, Copy, Serialize)]
pub struct Both<T> {
    pub before: T,
    pub after: T,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Verdict {
    /// Its rows were copied from a base, and are the very same in both folders.
    Copied,
    /// No instance's result differs.
    Same,
    Better,
    Worse,
    /// The differences could be chance.
    Unclear,
    /// Even a loss on every instance could be chance.
    TooFew,
}

#[derive(Serialize)]
pub struct Moved {
    pub instance: String,
    pub baud: Option<u32>,
    pub gap_percent: Both<f64>,
    pub change_points: f64,
}

/// A run that fails on a case where the solver did not before.
#[derive(Serialize)]
pub struct Failure {
    pub instance: String,
    pub baud: Option<u32>,
    pub run: Key,
    pub stop: Stop,
    pub message: String,
}

impl Change {
    /// `pairs` is not empty. The verdict waits for [`Change::judge`].
    pub fn new<'a>(kind: ProblemKind, sides: [&Series<'a>; 2], pairs: &[&Pair<'a>]) -> Self {
        let test = PairedTest::new(&Vec::from_iter(pairs.iter().map(|[old, new]| [new, old])));
        let mut moved: Vec<Moved> = pairs.iter().filter_map(|pair| Moved::of(pair)).collect();
        let mean_of = |value: fn(&Moved) -> f64| mean(moved.iter().map(value));
        let gaps = mean_of(|it| it.gap_percent.before).zip(mean_of(|it| it.gap_percent.after));
        let change_points = mean_of(|it| it.change_points);
        let notes = notes(sides, pairs, pairs.len() - moved.len());
        moved.retain(|case| case.change_points != 0.0);
        moved.sort_by(|a, b| b.change_points.abs().total_cmp(&a.change_points.abs()));
        moved.truncate(MOST_MOVED);
        let time = |side: usize| median(pairs.iter().map(|it| it[side].time())).unwrap_or_default();
        Self {
            solver: pairs[0][1].solver.label.clone(),
            kind,
            cases: pairs.len(),
            instances: test.instances,
            better: test.wins,
            worse: test.losses,
            mean_gap_percent: gaps.map(|(before, after)| Both { before, after }),
            change_points,
            median_elapsed_s: Both { before: time(0), after: time(1) },
            p: test.p,
            p_holm: test.p,
            verdict: if pairs.iter().all(|pair| is_copy(pair)) {
                Verdict::Copied
            } else {
                Verdict::Same
            },
            moved_most: moved,
            newly_failing: newly_failing(pairs),
            notes,
            leans_better: test.first_leads,
        }
    }

    /// Corrects for testing several solvers, and gives each its verdict. A test with so few changed
    /// instances that it cannot reject is no part of the family, since it would only blunt the others.
    pub fn judge(changes: &mut [Self]) {
        let mut family: Vec<&mut Self> =
            changes.iter_mut().filter(|it| least_p(it.better + it.worse) < LEVEL).collect();
        let adjusted = holm(&Vec::from_iter(family.iter().map(|change| change.p)));
        let tests = family.len().max(1) as f64;
        family.iter_mut().zip(adjusted).for_each(|(change, p)| change.p_holm = p);
        for change in changes.iter_mut().filter(|change| change.verdict != Verdict::Copied) {
            change.verdict = match (change.p_holm < LEVEL, change.leans_better) {
                (true, true) => Verdict::Better,
                (true, false) => Verdict::Worse,
                _ if change.better + change.worse == 0 && change.moved_most.is_empty() => {
                    Verdict::Same
                }
                _ if tests * least_p(change.instances) >= LEVEL => Verdict::TooFew,
                _ => Verdict::Unclear,
            };
        }
    }

    /// What of it fails `--fail-if-worse`.
    pub fn failures(&self) -> impl Iterator<Item = String> {
        let Self { solver, better, worse, .. } = self;
        let lost = (self.verdict == Verdict::Worse).then(|| {
            let (all, p) = (counted(self.instances, "instance"), p_text(self.p_holm));
            let by = self.change_points.filter(|&points| points > 0.0);
            let by = by.map(|points| format!(", by {} points on average", significant(points, 2)));
            format!(
                "{solver} got worse on {worse} and better on {better} of {all}{} (p = {p})",
                by.unwrap_or_default()
            )
        });
        let failing = self.newly_failing.first().map(|first| {
            let (cases, run) = (counted(self.newly_failing.len(), "case"), String::from(first.run));
            let why = if first.message.is_empty() { "no solution" } else { &first.message };
            format!("{solver} newly fails on {cases}, as in run {run} on {}: {why}", first.instance)
        });
        lost.into_iter().chain(failing)
    }
}

impl Moved {
    fn of([old, new]: &Pair) -> Option<Self> {
        let round = |points: f64| (points / TIE).round() / TIE.recip().round() + 0.0;
        let (before, after) = (round(old.gap()?), round(new.gap()?));
        let change_points = round(after - before);
        change_points.is_finite().then(|| Self {
            instance: new.case.instance.name.clone(),
            baud: new.case.baud.map(Into::into),
            gap_percent: Both { before, after },
            change_points,
        })
    }
}

/// A solver that already ran out of time with no solution will do so on other cases by chance, so
/// that fault is then left to the test, in which it outweighs any gap.
fn newly_failing(pairs: &[&Pair]) -> Vec<Failure> {
    let ran_out = |row: &Record| {
        row.objective.is_none()
            && !row.is_broken()
            && matches!(row.stop, Stop::TimeLimit | Stop::IterationLimit | Stop::Killed)
    };
    let is_usual = pairs.iter().flat_map(|[old, _]| &old.records).any(|row| ran_out(row));
    let fails = |row: &Record| {
        let failed = row.objective.is_none() || row.is_broken() || row.stop == Stop::Memory;
        failed && !(is_usual && ran_out(row))
    };
    let failure = |[old, new]: &&Pair| {
        let row = new.records.iter().find(|row| fails(row))?;
        (!old.records.iter().any(|row| fails(row))).then(|| Failure {
            instance: new.case.instance.name.clone(),
            baud: new.case.baud.map(Into::into),
            run: row.run,
            stop: row.stop,
            message: row.message.clone(),
        })
    };
    pairs.iter().filter_map(failure).collect()
}

/// What a reader must know before trusting the change.
fn notes<'a>(sides: [&Series<'a>; 2], pairs: &[&Pair<'a>], unsolved: usize) -> Vec<String> {
    let [old, new] = pairs[0].each_ref().map(|cell| cell.solver);
    let [from, to] = [old, new].map(|solver| solver.budget_text().unwrap_or("no limit".into()));
    let moved_house = pairs.iter().any(|pair| {
        // A row of format 1 may not know its machine.
        let [old, new] = pair.each_ref().map(|cell| &cell.records[0].machine);
        old != new && !old.is_empty() && !new.is_empty()
    });
    let caveats = |side: usize, when: &str| {
        let mut caveats =
            Caveat::gather(sides[side], pairs.iter().map(|it| &it[side]), Beside::Times);
        // A change of the repeats has a note of its own.
        caveats.retain(|caveat| !matches!(caveat, Caveat::MeanOf(_)));
        let notes = Vec::from_iter(caveats.iter().map(Caveat::note));
        (!notes.is_empty()).then(|| format!("{when}: {}", notes.join(", ")))
    };
    let notes = [
        (from != to).then(|| format!("its budget went from {from} to {to}")),
        (old.repeats != new.repeats)
            .then(|| format!("its repeats went from {} to {}", old.repeats, new.repeats)),
        moved_house
            .then(|| "it ran on another machine, which moves times and timed results".into()),
        on_copies(pairs.iter().map(|[_, new]| new)),
        caveats(0, "before"),
        caveats(1, "after"),
        (unsolved > 0).then(|| {
            format!(
                "the means leave out {} with no solution in a folder",
                counted(unsolved, "case")
            )
        }),
    ];
    notes.into_iter().flatten().collect()
}
