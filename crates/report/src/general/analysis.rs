//! All that the report says of any experiment.

use regframe_results::ProblemKind;

use super::findings;
use crate::general::comparisons::Tests;
use crate::general::rows::Results;
use crate::general::rows::choice::Choice;
use crate::general::standings::records::{self, Best};
use crate::general::standings::sweeps::{self, Sweep};
use crate::general::tables::by_size::BySize;
use crate::general::tables::summary::Summary;
use crate::general::tables::{Table, targets};

pub struct Analysis<'a> {
    /// With only the best setting of each sweep.
    pub results: Results<'a>,
    pub sets: Vec<OfSet<'a>>,
    pub sweeps: Vec<Sweep<'a>>,
    pub bests: Vec<Best<'a>>,
}

pub struct OfSet<'a> {
    pub view: Results<'a>,
    pub summary: Summary,
    pub by_size: BySize<'a>,
    pub targets: Option<Table>,
    pub tests: Tests<'a>,
}

impl<'a> Analysis<'a> {
    /// Records are sought, and sweeps are tuned, among all solvers and cases.
    pub fn new(all: &Results<'a>, choice: &Choice<'a>) -> Self {
        let mut results = all.clone().at(choice.snapshot);
        let sweeps = sweeps::tune(&mut results, choice);
        let results = results.only(&choice.solvers).within(&choice.filter);
        let of_set = |view: Results<'a>| OfSet {
            summary: Summary::new(&view),
            by_size: BySize::new(&view),
            targets: targets::table(&view),
            tests: Tests::new(&view),
            view,
        };
        let sets = results.each_set().map(of_set).collect();
        Self { results, sets, sweeps, bests: records::best_known(all) }
    }

    /// The first set that poses this problem.
    pub fn first_of(&self, kind: ProblemKind) -> Option<&OfSet<'a>> {
        self.sets.iter().find(|set| set.view.kind() == kind)
    }

    /// The sets that charts and findings are about: each with several poll rates, and of the others
    /// the first on which one of the experiment's own solvers is compared.
    pub fn featured(&self) -> Vec<&OfSet<'a>> {
        let (rates, plain): (Vec<_>, Vec<_>) =
            self.sets.iter().partition(|set| match set.view.kind() {
                ProblemKind::Grouping => false,
                ProblemKind::Scheduling => true,
            });
        let first = plain.into_iter().min_by_key(|set| {
            let rivals = set.view.rivals();
            (rivals.iter().all(|series| series.solver.from_base), rivals.is_empty())
        });
        first.into_iter().chain(rates).collect()
    }

    /// With a ranking on each featured set, and on those that are named in `more`.
    pub fn findings(&self, more: &[&str]) -> Vec<String> {
        let featured = self.featured();
        let names: Vec<&str> = featured.iter().map(|set| set.view.set.name.as_str()).collect();
        let sets =
            self.sets.iter().filter(|set| [&names, more].concat().contains(&&*set.view.set.name));
        let rankings = sets.filter_map(|set| findings::ranking(&set.view, &set.tests));
        let sweeps = self.sweeps.iter().map(Sweep::sentence);
        let room = featured.iter().filter_map(|set| records::room(&set.view, &self.bests));
        records::beaten(&self.bests).into_iter().chain(sweeps).chain(rankings).chain(room).collect()
    }
}
