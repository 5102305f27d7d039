//! What the paper's claims and figures are made from.

use super::benchmark;
use super::controller::Controller;
use super::probes::Probes;
use crate::general::rows::{Cell, Results, Series};

/// The results with one set in view, and what the folder holds beside its runs.
#[derive(Clone)]
pub struct Study<'a> {
    pub results: Results<'a>,
    pub probes: Option<&'a Probes>,
    pub controller: Option<&'a Controller>,
}

impl<'a> Study<'a> {
    /// The set's rate nearest to the one that the paper shows most.
    pub fn featured_baud(&self) -> u32 {
        let distance = |baud: &u32| baud.abs_diff(benchmark::FEATURED_RATE);
        self.bauds.iter().copied().min_by_key(distance).unwrap_or_default()
    }

    /// The views whose featured case no earlier one has. At 300 registers, both benchmarks have the
    /// same instances.
    pub fn with_distinct_cases<'v>(views: &'v [Self]) -> Vec<&'v Self> {
        let case = |view: &'v Self| {
            let featured = view.probes?.featured(view.set)?;
            let instance = view.set.instances.iter().find(|it| it.name == featured.instance)?;
            Some((&instance.sha256, featured.baud, view.set.timing))
        };
        let mut kept: Vec<&Self> = Vec::new();
        for view in views {
            if case(view).is_none() || kept.iter().all(|earlier| case(earlier) != case(view)) {
                kept.push(view);
            }
        }
        kept
    }

    /// A solver's cases in other sets that differ from those in view only by having fewer registers.
    pub fn smaller_cells<'s>(&self, series: &'s Series<'a>) -> impl Iterator<Item = &'s Cell<'a>> {
        let range = benchmark::uniform_range(self.set);
        series.all.values().filter(move |cell| {
            range.is_some()
                && benchmark::uniform_range(cell.case.set) == range
                && self.sizes.iter().all(|&size| cell.size() < size)
                && self.bauds.contains(&cell.baud())
        })
    }

    /// A view of each set that the paper's figures show.
    pub fn shown(&self) -> Vec<Self> {
        let sets = benchmark::shown(&Vec::from_iter(self.sets())).into_iter();
        sets.map(|set| Self { results: self.results.on(set), ..*self }).collect()
    }
}

impl<'a> std::ops::Deref for Study<'a> {
    type Target = Results<'a>;

    fn deref(&self) -> &Self::Target {
        &self.results
    }
}
