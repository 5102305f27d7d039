//! What one figure shows: one set of instances, under one reading of GR2.

use crate::general::figures::glossary;
use crate::general::rows::{Series, Whose};
use crate::paper::benchmark;
use crate::paper::reading::Reading;
use crate::paper::roles::Role;
use crate::paper::study::Study;

/// For captions.
pub const CASE: &str = "A case is one instance, a set of register addresses, at one baud rate.";

pub struct Scene<'s, 'a> {
    pub study: &'s Study<'a>,
    pub reading: Reading,
}

impl<'s, 'a> Scene<'s, 'a> {
    /// Whether the set stands in for the paper's, so that the paper's thresholds bear on it.
    pub fn is_benchmark(&self) -> bool {
        benchmark::range(self.set).is_some()
    }

    /// Whether it is one of the six methods that the paper compares.
    pub fn is_papers(&self, series: &Series) -> bool {
        self.papers_methods(self.reading).iter().any(|it| it.label() == series.label())
    }

    /// Whether the paper's figures leave it out: one of the methods that we add, or the tabu search that is there
    /// only to match CP's time.
    pub fn is_aside(&self, series: &Series) -> bool {
        let matches_cp = || {
            series.solver.is_one_of(&["tabu"])
                && series.solver.is_plain()
                && self.equal_time().is_some_and(|[_, it]| it.label() == series.label())
                && !self.is_papers(series)
        };
        !self.chosen && self.is_benchmark() && (series.whose == Whose::Added || matches_cp())
    }

    /// Those that are compared: the paper's in its order, and then the user's.
    pub fn methods(&self) -> Vec<&'s Series<'a>> {
        let mut methods = self.study.rivals_under(self.reading);
        methods.retain(|series| !self.is_aside(series));
        if self.is_benchmark() {
            let papers = self.papers_methods(self.reading);
            let place = |series: &Series| papers.iter().position(|it| it.label() == series.label());
            methods.sort_by_key(|series| place(series).unwrap_or(usize::MAX));
        }
        methods
    }

    /// Whether the overview has it: all do but the rules of the other reading, and random groupings,
    /// which are a baseline and no method.
    pub fn sums_up(&self, series: &Series) -> bool {
        let is_rule = series.solver.is_one_of(&["hr", "gr2"]);
        (!is_rule || Reading::of(series.solver) == self.reading)
            && (self.chosen || !series.solver.is_one_of(&["random"]))
    }

    /// Whether CP ran on the engine that is built in, and not on the authors'.
    pub fn has_our_cp(&self) -> bool {
        self.broad_model("cp").is_some_and(|cp| cp.solver.engine().is_none())
    }

    /// A caption's sentence on an axis of bus times in percent.
    pub fn on_scale(&self) -> String {
        format!("Lower is better, and 100% is {}.", self.reference.name())
    }

    /// A caption's sentences on a box plot of these solvers.
    pub fn on_boxes(shown: &[&Series]) -> String {
        format!(
            "A box holds the middle half of the runs, and its black line is their median. Whiskers reach \
             up to 1.5 box lengths further, and circles are the runs beyond. {}",
            glossary(shown)
        )
    }
}

impl<'a> std::ops::Deref for Scene<'_, 'a> {
    type Target = Study<'a>;

    fn deref(&self) -> &Self::Target {
        self.study
    }
}
