//! The time of every proof of optimality, by size.

use regframe_results::text::duration;

use super::figure::{Drawn, dodge, require};
use super::glossary::glossary;
use super::grid;
use super::labels::{case_name, label_on};
use crate::chart::{Axis, Chart, Mark, Panel};
use crate::general::rows::{Cell, Results, Series};
use crate::stats::largest;

pub const TITLE: &str = "The time to prove an answer optimal";

/// A panel for each of the `sets`, under its title.
pub fn draw<'r, 'a>(sets: &[(&str, &'r Results<'a>)]) -> Drawn {
    let cells =
        |series: &'r Series<'a>| sets.iter().flat_map(move |(_, view)| cells_on(view, series));
    let mut provers = Vec::from_iter(&sets[0].1.series);
    provers.retain(|&series| !series.solver.maximises() && cells(series).any(Cell::proved));
    let provers = require(provers, "a solver that proves optima")?;
    let times = |series: &'r Series<'a>| cells(series).filter(|cell| cell.proved()).map(Cell::time);
    let y = Axis::seconds("Time to a proof", provers.iter().flat_map(|&series| times(series)));
    let panel = |&(title, view): &(&str, &Results<'a>)| {
        let mark = |(index, series): (usize, &&Series<'a>)| {
            let x = |cell: &Cell| grid::size_place(view, cell) as f64 + dodge(index, provers.len());
            let proved = cells_on(view, series).into_iter().filter(|cell| cell.proved());
            Mark::Cases(
                series.style,
                proved.map(|it| ((x(it), it.time()), case_name(it))).collect(),
            )
        };
        let x = Axis::categories("Registers", &view.sizes).divided();
        Panel::new(title, x, y.clone(), provers.iter().enumerate().map(mark).collect())
    };
    let entry = |&series: &&'r Series<'a>| {
        let text = format!(
            "{}: proved {} of {}, slowest {}",
            series.name(),
            times(series).count(),
            cells(series).count(),
            duration(largest(times(series)).unwrap_or_default())
        );
        (label_on(series, cells(series)).saying(text), series.style)
    };
    let caption = format!(
        "Each point is one case on which a method proved that no better answer exists, at the time that this \
         took, with the building of its model. A case that it tried and did not prove has no point, and counts \
         in the legend.{} {}",
        if sets.len() > 1 { " A case that is in two panels counts twice there." } else { "" },
        glossary(&provers)
    );
    let chart = Chart::stack(sets.iter().map(panel).collect(), provers.iter().map(entry).collect());
    Ok((Chart { columns: sets.len(), panel_height: 420, ..chart }, caption))
}

fn cells_on<'r, 'a>(view: &Results<'a>, series: &'r Series<'a>) -> Vec<&'r Cell<'a>> {
    series.in_set(&view.set.name).filter(|cell| !cell.refused()).collect()
}
