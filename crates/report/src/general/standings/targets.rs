//! How soon searches come within a given gap, after the fixed-target view of COCO (N. Hansen and
//! others, *COCO: a platform for comparing continuous optimizers in a black-box setting*, 2021).

use regframe_results::{Improvement, Record, TARGETS_PERCENT};

use crate::general::rows::{Cell, Results, Series, TIE, improvements};
use crate::stats::sorted;

pub const HEADER: [&str; 5] = ["run", "target_percent", "elapsed_s", "iterations", "exact"];

/// One solver's runs on their way to one target.
pub struct Race {
    /// The moment at which each run that got there did, the earliest first.
    pub arrivals: Vec<f64>,
    pub runs: usize,
    /// The arrivals that may have come earlier than their thinned traces show.
    pub inexact: usize,
    /// The time of all runs, each until it got there or ended.
    spent: f64,
}

impl Race {
    pub fn new<'r, 'a: 'r>(cells: impl IntoIterator<Item = &'r Cell<'a>>, target: f64) -> Self {
        let mut race = Self { arrivals: Vec::new(), runs: 0, inexact: 0, spent: 0.0 };
        for cell in cells {
            for record in &cell.records {
                let (point, is_exact) = arrival(cell, record, target);
                race.arrivals.extend(point.map(|point| point.elapsed_s));
                race.runs += 1;
                race.inexact += usize::from(!is_exact);
                race.spent += point.map_or(record.elapsed_s, |point| point.elapsed_s);
            }
        }
        Self { arrivals: sorted(race.arrivals), ..race }
    }

    /// What it would take on average to get there by starting runs anew until one does. The runs that
    /// never did count with all of their time.
    pub fn expected_time(&self) -> Option<f64> {
        (!self.arrivals.is_empty()).then(|| self.spent / self.arrivals.len() as f64)
    }
}

/// Whether it improves as its budget is spent, as against a rule that answers once. One whose traces
/// are all gone has nothing to show of that.
pub fn is_search(series: &Series) -> bool {
    let has_budget = series.solver.time_limit_s.is_some() || series.solver.iterations.is_some();
    let improves = || series.records().any(|record| record.trace.len() > 1);
    let mut solved = series.records().filter(|record| record.objective.is_some()).peekable();
    let is_traced = solved.peek().is_none() || !solved.all(Record::lacks_trace);
    !series.solver.maximises() && is_traced && (has_budget || improves())
}

/// Such as `within 1%`.
pub fn name(results: &Results, target: f64) -> String {
    if target > 0.0 {
        format!("within {target}%")
    } else {
        format!("at {}", results.reference.name())
    }
}

/// The run's first improvement within `target`, and whether its trace is sure to hold the true first.
fn arrival(cell: &Cell, record: &Record, target: f64) -> (Option<Improvement>, bool) {
    let gap = |point: &Improvement| cell.percent(point.objective) - 100.0;
    let trace = improvements(record);
    let Some(place) = trace.iter().position(|point| gap(point) <= target + TIE) else {
        return (None, true);
    };
    let point = trace[place];
    // No improvement comes before the first, and any before one that is just on target missed it.
    let is_plain = !record.lacks_trace() && (place == 0 || gap(&point) >= target - TIE);
    (Some(point), is_plain || record.knows_arrival(cell.case, cell.reference))
}

/// Under [`HEADER`], for each run of a search on the set in view.
pub fn rows<'r>(view: &'r Results) -> impl Iterator<Item = Vec<String>> + 'r {
    let cells = view.series.iter().filter(|series| is_search(series)).flat_map(Series::cells);
    let runs = cells.flat_map(|cell| cell.records.iter().map(move |&record| (cell, record)));
    runs.flat_map(|(cell, record)| {
        TARGETS_PERCENT.map(|target| {
            let (point, is_exact) = arrival(cell, record, target);
            let iterations = point.and_then(|point| point.iterations);
            vec![
                record.run.into(),
                target.to_string(),
                point.map(|point| point.elapsed_s.to_string()).unwrap_or_default(),
                iterations.map(|count| count.to_string()).unwrap_or_default(),
                is_exact.to_string(),
            ]
        })
    })
}
