//! Figures 4 to 6, and their like at other rates.

use super::milp;
use super::scene::Scene;
use crate::chart::{Axis, Chart, Mark, Panel};
use crate::general::figures::{Drawn, dodge, glossary, grid, label_on, require, unsolved};
use crate::general::rows::{Cell, Series, TIE};
use crate::paper::reading::Reading;
use crate::paper::study::Study;

/// The scale ends here, so that one poor solver cannot flatten the others.
const TOP: f64 = 400.0;

/// One axis for Figures 3 to 6 of a set, at every rate and under both readings.
pub fn scale(study: &Study) -> Axis {
    let methods = Reading::BOTH.map(|reading| Scene { study, reading }.methods()).concat();
    let mut values = Vec::new();
    for (solvers, top) in [(methods, TOP), (milp::models(study), milp::TOP)] {
        let cells = solvers.into_iter().flat_map(Series::cells);
        values.extend(cells.filter_map(Cell::value).map(|value| value.min(top)));
    }
    Axis::near_100(&study.percent_title(), values)
}

pub fn draw(scene: &Scene, baud: u32, scale: &Axis) -> Drawn {
    let place = |cell: &Cell| (cell.baud() == baud).then(|| grid::size_place(scene, cell));
    let mut methods = scene.methods();
    methods.retain(|series| series.cells().any(|cell| place(cell).is_some()));
    let methods = require(methods, "runs at this rate")?;
    let x = Axis::categories("Registers", &scene.sizes);
    Ok(side_by_side(scene, &methods, format!("{baud} baud"), [x, scale.clone()], place))
}

/// Each method's result on every case that has a `place` among the categories of `x`. Points at
/// 100% hide each other, so a panel below counts them.
pub fn side_by_side(
    scene: &Scene,
    methods: &[&Series],
    title: String,
    [x, y]: [Axis; 2],
    place: impl Fn(&Cell) -> Option<usize>,
) -> (Chart, String) {
    let (mut points, mut bars, mut legend, mut failures) =
        (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    let mut most = 1;
    for (index, &series) in methods.iter().enumerate() {
        let cells = Vec::from_iter(series.cells().filter_map(|cell| Some((cell, place(cell)?))));
        let solved =
            Vec::from_iter(cells.iter().filter_map(|&(cell, at)| Some((cell, at, cell.value()?))));
        for category in 0..x.ticks.len() {
            let tried = cells.iter().filter(|it| it.1 == category).count();
            let hits = solved.iter().filter(|it| it.1 == category && it.2 <= 100.0 + TIE).count();
            let (middle, half) =
                (category as f64 + dodge(index, methods.len()), 0.34 / methods.len() as f64);
            let bar = |opacity, from: usize, to: usize| {
                Mark::Area(
                    series.style,
                    opacity,
                    [(middle - half, from as f64), (middle + half, to as f64)],
                )
            };
            bars.extend((tried > 0).then(|| bar(0.85, 0, hits)));
            bars.extend((tried > hits).then(|| bar(0.12, hits, tried)));
            most = most.max(tried);
        }
        failures.push((series, cells.len() - solved.len()));
        legend.push((label_on(series, cells.iter().map(|it| it.0)), series.style));
        points.push(grid::strewn(series.style, (index, methods.len()), solved));
    }
    let (x, reference) = (x.divided(), scene.reference.name());
    let results = Panel {
        unsolved: unsolved(failures),
        height: 350.0,
        ..Panel::new(title, x.clone().silent(), y, points)
    };
    let mut count = Axis::between("Instances", 0.0, most as f64).whole();
    count.ticks.retain(|tick| tick.0 == 0.0 || 2.0 * tick.0 == most as f64);
    count.ticks.push((most as f64, most.to_string().into()));
    let hits = Panel {
        height: 150.0,
        ..Panel::new(format!("Reached {reference} (dark), or not (pale)"), x, count, bars)
    };
    let caption = format!(
        "Each point is the bus time of one method's grouping of one instance, a set of register addresses. \
         {} The dark part of a bar counts the points at 100%, and the pale part the other instances. {}",
        scene.on_scale(),
        glossary(methods)
    );
    (Chart::stack_by_heights(vec![results, hits], legend), caption)
}
