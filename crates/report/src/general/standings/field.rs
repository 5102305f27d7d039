//! Solvers on the cases that all of them ran, which is where their means and ranks compare.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use regframe_results::text::counted;

use crate::general::rows::Series;
use crate::general::rows::{CaseId, Cell, TIE};
use crate::general::standings::estimate::mean_gap;
use crate::stats::mean;

pub struct Field<'r, 'a> {
    pub solvers: Vec<&'r Series<'a>>,
    cases: BTreeSet<CaseId<'a>>,
    /// Those that lack some of the cases.
    pub apart: Vec<&'r Series<'a>>,
}

/// The cases that all of the solvers with these cells ran. One that shares no case with those that ran
/// more is passed over. Each list must be in the order of [`Series::cells`].
pub fn shared_cases<'a>(mut solvers: Vec<Vec<&Cell<'a>>>) -> BTreeSet<CaseId<'a>> {
    solvers.sort_by_key(|cells| Reverse(cells.len()));
    let mut cases = BTreeSet::new();
    for cells in solvers {
        let ids = || cells.iter().map(|cell| cell.id());
        if cases.is_empty() {
            cases = ids().collect();
        } else if !ran_all(cells.iter().copied(), &cases) && ids().any(|id| cases.contains(&id)) {
            cases = ids().filter(|id| cases.contains(id)).collect();
        }
    }
    cases
}

/// One pass decides it, since a solver's cells come in the order of their cases.
fn ran_all<'r, 'a: 'r>(
    mut cells: impl Iterator<Item = &'r Cell<'a>>,
    cases: &BTreeSet<CaseId<'a>>,
) -> bool {
    cases.iter().all(|&id| cells.any(|cell| cell.id() == id))
}

impl<'r, 'a> Field<'r, 'a> {
    /// `None` if there is no solver with a case.
    pub fn of(solvers: Vec<&'r Series<'a>>) -> Option<Self> {
        Self::led_by(&solvers.clone(), solvers)
    }

    /// Those of `solvers` that ran all the cases that the `leading` ones share.
    pub fn led_by(leading: &[&'r Series<'a>], solvers: Vec<&'r Series<'a>>) -> Option<Self> {
        let cases = shared_cases(leading.iter().map(|series| series.cells().collect()).collect());
        let mut field = Self { solvers: Vec::new(), cases, apart: Vec::new() };
        (field.solvers, field.apart) =
            solvers.into_iter().partition(|series| field.is_covered_by(series));
        (!field.cases.is_empty()).then_some(field)
    }

    /// The numbers of its cases, and of those that any of the solvers ran.
    pub fn counts(&self) -> [usize; 2] {
        let cells = self.solvers.iter().chain(&self.apart).flat_map(|series| series.cells());
        [self.cases.len(), cells.map(Cell::id).collect::<BTreeSet<_>>().len()]
    }

    pub fn cells(&self, series: &'r Series<'a>) -> impl Iterator<Item = &'r Cell<'a>> {
        series.cells().filter(|cell| self.has(cell))
    }

    pub fn has(&self, cell: &Cell<'a>) -> bool {
        self.cases.contains(&cell.id())
    }

    pub fn is_covered_by(&self, series: &'r Series<'a>) -> bool {
        ran_all(series.cells(), &self.cases)
    }

    pub fn unsolved(&self, series: &'r Series<'a>) -> usize {
        self.cells(series).filter(|cell| cell.value().is_none()).count()
    }

    /// The best first. Those with no mean come last, by their number of failures.
    pub fn by_mean_gap(&self) -> Vec<(&'r Series<'a>, Option<f64>)> {
        let gaps = self.solvers.iter().map(|&series| (series, mean_gap(self.cells(series))));
        let mut gaps: Vec<_> = gaps.collect();
        gaps.sort_by(|a, b| a.1.unwrap_or(0.0).total_cmp(&b.1.unwrap_or(0.0)));
        gaps.sort_by_cached_key(|&(series, _)| self.unsolved(series));
        gaps
    }

    /// The mean over distinct instances of each solver's rank, the best first. Ties share their ranks.
    pub fn by_mean_rank(&self) -> Vec<(&'r Series<'a>, f64)> {
        let scores = |series| {
            let mut scores: BTreeMap<&str, Vec<f64>> = BTreeMap::new();
            for cell in self.cells(series) {
                scores.entry(cell.original).or_default().push(cell.score(usize::MAX));
            }
            Vec::from_iter(scores.into_values().filter_map(mean))
        };
        let scores: Vec<Vec<f64>> = self.solvers.iter().map(|&series| scores(series)).collect();
        let rank = |(instance, own): (usize, &f64)| {
            let up_to = |limit: f64| scores.iter().filter(|other| other[instance] < limit).count();
            (up_to(own - TIE) + 1 + up_to(own + TIE)) as f64 / 2.0
        };
        let means = scores.iter().filter_map(|own| mean(own.iter().enumerate().map(rank)));
        let mut ranks: Vec<_> = self.solvers.iter().copied().zip(means).collect();
        ranks.sort_by(|a, b| a.1.total_cmp(&b.1));
        ranks
    }

    /// Such as `the 30 of 60 cases that all of them ran`.
    pub fn scope(&self) -> String {
        let [shared, any] = self.counts();
        let all = counted(any, "case");
        let mut text =
            if shared < any { format!("the {shared} of {all} that all of them ran") } else { all };
        if !self.apart.is_empty() {
            let names: Vec<String> = self.apart.iter().map(|series| series.name()).collect();
            text += &format!(" (without {}, which did not run all of these)", names.join(", "));
        }
        text
    }
}
