//! The rule on budgets: a smaller one than the paper's can show that a method is good enough, but
//! never that it is not. A finding is made from a [`Ruling`], so no claim can leave the rule out.

use super::finding::Verdict;
use crate::general::rows::{Cell, Series};
use crate::paper::benchmark::{RATES, SIZES};
use crate::paper::roles::{LONG_SECONDS, Role, SHORT_SECONDS, last_improvement};
use crate::stats::median;

pub const TOO_FEW: &str = "There are too few instances to decide. Runs on 30 of them would do.";

/// What a method must have had before a poor result counts against it.
#[derive(Clone, Copy)]
pub enum Due<'f> {
    /// The effort of one of the paper's short tabu searches.
    ShortRun,
    /// The paper's effort for one result.
    LongRun,
    /// That, or enough to settle on the cases that pass this test. It is only for a search that is
    /// ranked: a model can be quiet for long, and then find a solution or a proof.
    Settling(&'f dyn Fn(&Cell) -> bool),
}

/// A verdict that has been weighed against the budgets.
pub struct Ruling {
    verdict: Verdict,
    /// Why the runs are weaker than the paper's, and which would decide what they leave open.
    doubts: Vec<String>,
}

impl Ruling {
    /// For a verdict that no longer run could turn.
    pub fn at_any_budget(verdict: Verdict) -> Self {
        Self::ranking(verdict, &[], &[], Due::LongRun)
    }

    /// On a claim that `methods` do well.
    pub fn praising(verdict: Verdict, methods: &[&Series], due: Due) -> Self {
        Self::ranking(verdict, methods, &[], due)
    }

    /// On a claim that `methods` do poorly.
    pub fn faulting(verdict: Verdict, methods: &[&Series], due: Due) -> Self {
        Self::ranking(verdict, &[], methods, due)
    }

    /// On a claim that `better` do well and `worse` poorly. `verdict` is what the runs show as they
    /// are, or "not tested" if they are too few.
    pub fn ranking(mut verdict: Verdict, better: &[&Series], worse: &[&Series], due: Due) -> Self {
        let mut doubts = Vec::from_iter((verdict == Verdict::NotTested).then(|| TOO_FEW.into()));
        let (counts_better, counts_worse) = match verdict {
            Verdict::Holds => (false, true),
            Verdict::DoesNotHold => (true, false),
            Verdict::Depends | Verdict::NotTested => (true, true),
            Verdict::Superseded => (false, false),
        };
        let better = better.iter().filter(|_| counts_better).map(|it| due.doubt(it));
        let worse = worse.iter().filter(|_| counts_worse).map(|it| due.doubt(it));
        let mut weighed = Vec::from_iter(better.chain(worse).flatten());
        if weighed.iter().any(|&(counts, _)| !counts) {
            verdict = Verdict::NotTested;
        }
        // That a search had settled justifies a verdict, and explains nothing where there is none.
        weighed.retain(|&(counts, _)| !counts || verdict != Verdict::NotTested);
        doubts.extend(weighed.into_iter().map(|(_, doubt)| doubt));
        Self { verdict, doubts }
    }

    /// On a claim that was made of each of `parts`.
    pub fn of_parts(parts: impl IntoIterator<Item = Self>) -> Self {
        let (verdicts, doubts): (Vec<_>, Vec<_>) = parts.into_iter().map(Self::open).unzip();
        Self { verdict: Verdict::of_parts(verdicts), doubts: doubts.concat() }
    }

    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// The verdict, and the doubts that must stand beside it.
    pub fn open(self) -> (Verdict, Vec<String>) {
        (self.verdict, self.doubts)
    }
}

impl Due<'_> {
    /// If the method had less than the paper's effort: whether its results count even so, and why.
    fn doubt(self, method: &Series) -> Option<(bool, String)> {
        let (seconds, runs) = match self {
            Self::ShortRun => (SHORT_SECONDS, 1),
            _ => (LONG_SECONDS, method.solver.runs_combined()),
        };
        if method.solver.had(seconds / f64::from(runs)) {
            return None;
        }
        let (counts, sequel) = match self {
            Self::Settling(wanted) if has_settled(method, wanted) => (true, ", but had settled."),
            Self::Settling(_) => (
                false,
                " and had not settled, so its losses decide nothing. That effort would decide, and so \
                would enough iterations to settle, on a sample fixed beforehand.",
            ),
            _ => (false, ", so a poor result decides nothing. Runs with that effort would decide."),
        };
        let name = method.label();
        Some((counts, format!("“{name}” had less effort than the paper's {seconds} s{sequel}")))
    }
}

/// Whether, at each size and at each rate, the median run last improved in the first half of its time
/// or iterations. A search that never ran for a second may not even have begun to improve.
fn has_settled(search: &Series, wanted: &dyn Fn(&Cell) -> bool) -> bool {
    let is_early = |here: &dyn Fn(&Cell) -> bool| {
        let cells = search.sound().filter(|cell| wanted(cell) && here(cell));
        let runs = cells.flat_map(|cell| cell.records.iter().map(move |run| (cell, run)));
        let shares = runs.map(|(cell, run)| last_improvement(cell, run).unwrap_or(100.0));
        median(shares).is_none_or(|share| share <= 50.0)
    };
    let limit = search.solver.time_limit_s.filter(|_| search.solver.iterations.is_none());
    search.records().any(|run| limit.unwrap_or(run.elapsed_s) >= 1.0)
        && SIZES.into_iter().all(|size| is_early(&|cell| cell.size() == size))
        && RATES.into_iter().all(|rate| is_early(&|cell| cell.baud() == rate))
}
