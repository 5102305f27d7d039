//! The runs of one solver on one case, and the one result that they make.

use std::collections::BTreeSet;

use regframe_results::{Case, Contender, Record, Status, Stop};

use crate::stats::mean;

/// An instance's name and a rate, which is 0 in a set that has none.
pub type CaseId<'a> = (&'a str, u32);

/// Percentages that differ by less are equal but for rounding.
pub const TIE: f64 = 1e-9;
/// The score of a run with no solution, far above that of any solution.
const FAILED: f64 = 1e6;

#[derive(Clone)]
pub struct Cell<'a> {
    pub case: Case<'a>,
    /// The name of the first instance that equals the case's. Tests, ranks and intervals take all
    /// cells that share it as one observation.
    pub original: &'a str,
    pub solver: &'a Contender,
    /// In the order of the repeats, and never empty.
    pub records: Vec<&'a Record>,
    /// Whether every repeat is there, and none crashed or was skipped.
    pub sound: bool,
    /// The objective that is 100%.
    pub reference: f64,
    /// With several poll rates: the highest lower bound among the case's rows and its record.
    pub bound: Option<f64>,
}

impl<'a> Cell<'a> {
    pub fn size(&self) -> usize {
        self.case.instance.size()
    }

    pub fn baud(&self) -> u32 {
        self.case.baud_or_zero()
    }

    pub fn id(&self) -> CaseId<'a> {
        (&self.case.instance.name, self.baud())
    }

    pub fn percent(&self, objective: f64) -> f64 {
        if objective == self.reference { 100.0 } else { 100.0 * objective / self.reference }
    }

    /// `None` if the run has no solution, or one above a reference of zero.
    pub fn percent_of(&self, record: &Record) -> Option<f64> {
        Some(self.percent(record.objective?)).filter(|percent| percent.is_finite())
    }

    /// Each run that has a solution.
    pub fn percents(&self) -> impl Iterator<Item = f64> {
        self.records.iter().filter_map(|record| self.percent_of(record))
    }

    /// The best of the repeats, however the solver combines them.
    pub fn best(&self) -> Option<f64> {
        self.percents().reduce(if self.solver.maximises() { f64::max } else { f64::min })
    }

    /// The independent results, with `None` for a failure: each run, or the best of them as one.
    pub fn samples(&self) -> Vec<Option<f64>> {
        if self.solver.takes_best() {
            return vec![self.best()];
        }
        self.records.iter().map(|record| self.percent_of(record)).collect()
    }

    /// The solver's result: the mean of the repeats, or their best if it says so. A mean needs a
    /// solution from every repeat, since leaving out the failures would flatter it.
    pub fn value(&self) -> Option<f64> {
        mean(self.samples().into_iter().collect::<Option<Vec<f64>>>()?)
    }

    /// [`Cell::value`] in points above the reference.
    pub fn gap(&self) -> Option<f64> {
        Some(self.value()? - 100.0)
    }

    pub fn gap_to_bound(&self) -> Option<f64> {
        let (objective, bound) = (self.value()? * self.reference / 100.0, self.bound?);
        (bound > 0.0).then(|| 100.0 * (objective / bound - 1.0).max(0.0))
    }

    /// What ranks and tests go by: the mean of the first `samples`, where a failure outweighs any gap.
    pub fn score(&self, samples: usize) -> f64 {
        let scores =
            self.samples().into_iter().take(samples).map(|sample| sample.unwrap_or(FAILED));
        mean(scores).unwrap_or(FAILED)
    }

    pub fn refused(&self) -> bool {
        self.records.iter().all(|record| matches!(record.stop, Stop::Skipped))
    }

    /// Whether the solver took the case on, and its reference is one of which a percentage can be taken.
    pub fn is_measured(&self) -> bool {
        self.reference != 0.0 && !self.refused()
    }

    pub fn reached_optimum(&self) -> bool {
        self.records.iter().any(|record| record.gap_percent == Some(0.0))
    }

    pub fn proved(&self) -> bool {
        self.records.iter().any(|record| record.status == Status::Optimal)
    }

    /// The time of all repeats.
    pub fn seconds(&self) -> f64 {
        self.records.iter().map(|record| record.elapsed_s).sum()
    }

    /// The mean time of one repeat.
    pub fn seconds_each(&self) -> f64 {
        self.seconds() / self.records.len() as f64
    }

    /// The time that [`Cell::value`] took.
    pub fn time(&self) -> f64 {
        if self.solver.takes_best() { self.seconds() } else { self.seconds_each() }
    }
}

/// Such as `16 instances count as 1, since equal ones count once`, if any of the cells' are equal.
pub fn on_copies<'r, 'a: 'r>(cells: impl IntoIterator<Item = &'r Cell<'a>>) -> Option<String> {
    let (names, originals): (BTreeSet<&str>, BTreeSet<&str>) =
        cells.into_iter().map(|cell| (cell.id().0, cell.original)).unzip();
    let (all, distinct) = (names.len(), originals.len());
    (distinct < all)
        .then(|| format!("{all} instances count as {distinct}, since equal ones count once"))
}
