//! With several poll rates: the best schedule that is known for each case.

use regframe_results::text::{counted, significant};
use regframe_results::{Case, ProblemKind, ROUNDING, Record, Standing, StoredSolution};

use super::percent;
use crate::general::rows::Results;
use crate::stats::{largest, mean};

pub const FILE: &str = "best-known.csv";
pub const HEADER: [&str; 8] =
    ["instance", "baud", "peak", "bound", "solver", "phases", "sha256", "status"];
const MOST_NAMED: usize = 3;

pub struct Best<'a> {
    pub case: Case<'a>,
    pub peak: f64,
    pub bound: Option<f64>,
    /// The label of the solver that found it, unless it is a record that names none.
    pub finder: Option<&'a str>,
    pub solution: StoredSolution,
}

/// The better of the record and the rows, for each case that has either. A tie goes to the record,
/// and then to the first solver.
pub fn best_known<'a>(results: &Results<'a>) -> Vec<Best<'a>> {
    let best = |case: Case<'a>| {
        let id = (case.instance.name.as_str(), case.baud_or_zero());
        let cells = || results.series.iter().filter_map(|series| series.all.get(&id));
        let record = case.best_known();
        let bound = cells().find_map(|cell| cell.bound).or(record.map(|record| record.bound));
        let stored = record.map(|record| (record.peak, record.finder.as_deref(), None));
        let found = cells().flat_map(|cell| {
            let label = cell.solver.label.as_str();
            let entry = move |&row: &&'a Record| Some((row.objective?, Some(label), Some(row)));
            cell.records.iter().filter_map(entry)
        });
        let (peak, finder, row) = stored
            .into_iter()
            .chain(found)
            .reduce(|best, next| if next.0 < best.0 * (1.0 - ROUNDING) { next } else { best })?;
        let solution = match row {
            Some(row) => row.solution().ok()??,
            None => record?.solution.clone(),
        };
        Some(Best { case, peak, bound: bound.map(|bound| bound.min(peak)), finder, solution })
    };
    let cases = results.experiment.cases().filter(|case| match case.kind() {
        // The exact method leaves no record to beat.
        ProblemKind::Grouping => false,
        ProblemKind::Scheduling => true,
    });
    cases.filter_map(best).collect()
}

impl Best<'_> {
    pub fn cells(&self) -> Vec<String> {
        vec![
            self.case.instance.name.clone(),
            self.case.baud_or_zero().to_string(),
            self.peak.to_string(),
            self.bound.map(|bound| bound.to_string()).unwrap_or_default(),
            self.finder.unwrap_or("record").into(),
            self.solution.to_string(),
            self.case.instance.content_hash(),
            self.standing().name().into(),
        ]
    }

    fn standing(&self) -> Standing {
        Standing::of(self.peak, self.bound)
    }
}

/// A sentence for each record that was beaten.
pub fn beaten(bests: &[Best]) -> Vec<String> {
    let sentence = |best: &Best| {
        let record = Some(best.case.best_known()?.peak).filter(|&record| best.peak < record)?;
        let finder = best.finder?;
        let apart = |&digits: &usize| significant(best.peak, digits) != significant(record, digits);
        let digits = (5..12).find(apart).unwrap_or(12);
        let [new, old] = [best.peak, record].map(|peak| significant(peak, digits));
        Some(format!("New record: {finder} has a peak of {new} on {}, against {old}.", best.case))
    };
    let mut lines: Vec<String> = bests.iter().filter_map(sentence).collect();
    let count = lines.len();
    lines.truncate(MOST_NAMED);
    lines.extend(
        (count > 0).then(|| {
            format!("{} beaten in all; {FILE} has the schedules.", counted(count, "record"))
        }),
    );
    lines
}

/// A sentence on how much a better solver could still gain on the cases in view.
pub fn room(view: &Results, bests: &[Best]) -> Option<String> {
    let bests = Vec::from_iter(in_view(view, bests));
    let gap = |best: &&Best| Some(100.0 * (best.peak / best.bound.filter(|&it| it > 0.0)? - 1.0));
    let gaps: Vec<f64> = bests.iter().map(gap).collect::<Option<_>>()?;
    let (mean, most) = (mean(gaps.iter().copied())?, largest(gaps)?);
    let solved = bests.iter().filter(|best| best.standing() == Standing::Solved).count();
    let (set, cases) = (view.set_title(), counted(bests.len(), "case"));
    let mut text =
        format!("On {set}, the best known peak meets its lower bound in {solved} of {cases}.");
    if solved < bests.len() {
        let [mean, most] = [mean, most].map(|gap| percent(Some(gap)));
        text += &format!(" It lies {mean} above it on average, and {most} at most.");
    }
    Some(text)
}

pub fn in_view<'b, 'a>(
    view: &Results,
    bests: &'b [Best<'a>],
) -> impl Iterator<Item = &'b Best<'a>> {
    bests.iter().filter(|best| best.case.set.name == view.set.name && view.filter.shows(best.case))
}
