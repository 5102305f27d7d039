//! What came of the solvers that were added to a base, for the terminal.
//!
//! The base's own results and the paper's claims are on the page, and their user has seen them.

use crate::general::analysis::{Analysis, OfSet};
use crate::general::findings;
use crate::general::rows::{Results, Series};
use crate::general::standings::records;
use crate::general::standings::sweeps::Sweep;
use crate::general::tables::Table;

fn is_added(series: &Series) -> bool {
    !series.solver.from_base
}

fn has_additions(set: &&OfSet) -> bool {
    set.view.series.iter().any(|series| is_added(series) && series.cells().next().is_some())
}

fn sweeps<'s, 'a>(analysis: &'s Analysis<'a>) -> impl Iterator<Item = &'s Sweep<'a>> {
    analysis.sweeps.iter().filter(|sweep| is_added(&sweep.settings[0].series))
}

/// Only the added solvers.
pub fn alone<'a>(results: &Results<'a>) -> Results<'a> {
    let mut results = results.clone();
    results.series.retain(is_added);
    results
}

/// The added solvers beside their rivals, and the first `settings` of each added sweep.
pub fn tables(analysis: &Analysis, settings: usize) -> Vec<String> {
    let summary = |set: &OfSet| {
        let added = set.view.series.iter().filter(|series| is_added(series));
        let names: Vec<String> = added.chain(set.view.rivals()).map(Series::name).collect();
        let text = |table: &Table| {
            let mut table = table.clone();
            table.rows.retain(|row| names.contains(&row.name));
            table.text(usize::MAX)
        };
        set.summary.printed().map(text).collect::<Vec<_>>()
    };
    let summaries = analysis.featured().into_iter().filter(has_additions).flat_map(summary);
    summaries.chain(sweeps(analysis).map(|sweep| sweep.table().text(settings))).collect()
}

/// New records, the added sweeps' best settings, and the ranking on each set of `tables`.
pub fn findings(analysis: &Analysis) -> Vec<String> {
    let sets = analysis.featured().into_iter().filter(has_additions);
    let rankings = sets.filter_map(|set| findings::ranking(&set.view, &set.tests));
    let sweeps = sweeps(analysis).map(Sweep::sentence);
    records::beaten(&analysis.bests).into_iter().chain(sweeps).chain(rankings).collect()
}
