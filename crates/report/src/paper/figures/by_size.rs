//! Figures 4 to 6, and their like at other rates.

use super::milp;
use super::scene::Scene;
use crate::chart::{Axis, Chart, Mark, Panel};
use crate::general::figures::{Drawn, dodge, glossary, grid, legend, require};
use crate::general::rows::{Cell, Series};
use crate::paper::reading::Reading;
use crate::paper::study::Study;

/// The scale ends here, so that one poor solver cannot flatten the others.
const TOP: f64 = 400.0;

/// One axis for Figures 3 to 6, at every rate and under every assumption.
pub fn scale(views: &[&Study]) -> Axis {
    let mut values = Vec::new();
    for &study in views {
        let methods = Reading::BOTH.map(|reading| Scene { study, reading }.methods()).concat();
        for (solvers, top) in [(methods, TOP), (milp::models(study), milp::TOP)] {
            let cells = solvers.into_iter().flat_map(Series::cells);
            values.extend(cells.filter_map(Cell::value).map(|value| value.min(top)));
        }
    }
    Axis::near_100(&format!("{}, √ scale", views[0].percent_title()), values)
}

pub fn draw(scene: &Scene, baud: u32, scale: &Axis) -> Drawn {
    let at_rate = |cell: &&Cell| cell.baud() == baud;
    let mut methods = scene.methods();
    methods.retain(|series| series.cells().any(|cell| at_rate(&cell)));
    let methods = require(methods, "runs at this rate")?;
    let (mut marks, mut unsolved) = (Vec::new(), 0);
    for (index, series) in methods.iter().enumerate() {
        let x = |cell: &Cell| grid::size_place(scene, cell) as f64 + dodge(index, methods.len());
        let cells = || series.cells().filter(at_rate);
        let points: Vec<_> = cells().filter_map(|cell| Some((x(cell), cell.value()?))).collect();
        unsolved += cells().count() - points.len();
        marks.push(Mark::Tally(series.style, points));
    }
    let x = Axis::categories("Registers", &scene.sizes).divided();
    let panel = Panel { unsolved, ..Panel::new(format!("{baud} baud"), x, scale.clone(), marks) };
    let caption = format!(
        "Each point is the bus time of one method's grouping of one instance, a set of register addresses. \
         {} {}",
        scene.on_scale(),
        glossary(&methods)
    );
    Ok((Chart { panel_height: 470, ..Chart::stack(vec![panel], legend(&methods)) }, caption))
}
