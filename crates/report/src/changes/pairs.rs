//! The cases that two folders share, whatever each calls them.

use std::collections::BTreeMap;

use regframe_results::Case;

use crate::general::rows::{CaseId, Cell};
use crate::general::rows::{Results, Series};

/// One solver's cells for one case, before and after, with the same reference.
pub type Pair<'a> = [Cell<'a>; 2];

/// The cases of both folders, numbered so that equal problems have one number.
pub struct Cases<'a> {
    numbers: [BTreeMap<CaseId<'a>, usize>; 2],
    /// The least reference of each in either folder. With several poll rates they can differ.
    references: Vec<f64>,
}

impl<'a> Cases<'a> {
    pub fn new(before: &Results<'a>, after: &Results<'a>) -> Self {
        let mut known: BTreeMap<(String, String), usize> = BTreeMap::new();
        let numbers = [before, after].map(|results| {
            let mut numbers = BTreeMap::new();
            for set in &results.experiment.sets {
                let mut contents = String::new();
                for (case, place) in set.cases().zip((0..set.bauds.len().max(1)).cycle()) {
                    if place == 0 {
                        contents = case.instance.content_hash();
                    }
                    let next = known.len();
                    let number = *known.entry((contents.clone(), timing(case))).or_insert(next);
                    numbers.insert((case.instance.name.as_str(), case.baud_or_zero()), number);
                }
            }
            numbers
        });
        let mut references = vec![f64::NAN; known.len()];
        for (results, numbers) in [before, after].into_iter().zip(&numbers) {
            for (id, cell) in results.series.iter().flat_map(|series| series.all.iter()) {
                let least = &mut references[numbers[id]];
                *least = least.min(cell.reference);
            }
        }
        Self { numbers, references }
    }

    /// Among cases that are equal, one is paired with its namesake if it has one.
    pub fn pairs(&self, before: &Series<'a>, after: &Series<'a>) -> Vec<Pair<'a>> {
        let earlier: BTreeMap<usize, &Cell> =
            before.all.iter().map(|(id, cell)| (self.numbers[0][id], cell)).collect();
        let pair = |(id, new): (&CaseId<'a>, &Cell<'a>)| {
            let number = self.numbers[1][id];
            let namesake = before.all.get(id).filter(|_| self.numbers[0][id] == number);
            let old = namesake.or(earlier.get(&number).copied())?;
            let reference = self.references[number];
            let pair = [old, new].map(|cell| Cell { case: new.case, reference, ..cell.clone() });
            (!(old.refused() && new.refused())).then_some(pair)
        };
        after.all.iter().filter_map(pair).collect()
    }
}

fn timing(case: Case) -> String {
    let timing = case.set.timing;
    format!("{:?}", (case.baud, timing.max_frame, timing.latency_ms, timing.costs))
}

/// Whether the later cell is a base's, with the very runs of the earlier, down to their times.
pub fn is_copy([old, new]: &Pair) -> bool {
    let runs = |cell: &Cell| {
        Vec::from_iter(
            cell.records.iter().map(|row| (row.run, row.objective, row.stop, row.elapsed_s)),
        )
    };
    new.solver.from_base && runs(old) == runs(new)
}
