//! Figure 3.

use std::collections::{BTreeMap, BTreeSet};

use super::scene::{CASE, Scene};
use crate::chart::{Axis, Chart, Mark, Panel};
use crate::general::figures::{Drawn, grid, label_on, require};
use crate::general::rows::{Cell, Series};
use crate::paper::roles::Role;
use crate::paper::study::Study;

/// The paper's figure ends here, so the scale need reach no further for the MILP's sake.
pub const TOP: f64 = 140.0;

/// The MILP with a short time, with the paper's, and on any outside engine.
pub fn models<'s, 'a>(view: &'s Study<'a>) -> Vec<&'s Series<'a>> {
    let outside = view
        .minimisers()
        .filter(|series| series.solver.is_one_of(&["milp"]) && series.solver.engine().is_some());
    let all = view.method("milp").into_iter().chain(view.long_milp()).chain(outside);
    let mut labels = BTreeSet::new();
    all.filter(|series| labels.insert(series.label())).collect()
}

/// With any smaller cases too, since a weak engine may solve only those.
pub fn draw(scene: &Scene, scale: &Axis) -> Drawn {
    let models = require(models(scene), "`milp`")?.into_iter();
    let models = models.map(|it| (it, scene.smaller_cells(it).chain(it.cells()).collect()));
    Ok(of_models(scene, &Vec::from_iter(models), scale))
}

/// A model, and its cases that are drawn.
pub type Model<'s, 'a> = (&'s Series<'a>, Vec<&'s Cell<'a>>);

pub fn of_models(scene: &Scene, models: &[Model], scale: &Axis) -> (Chart, String) {
    let sizes = BTreeSet::from_iter(models.iter().flat_map(|it| &it.1).map(|cell| cell.size()));
    let x = grid::axis_of(scene, &sizes);
    let rates = scene.bauds.len();
    let place =
        |cell: &Cell| sizes.range(..cell.size()).count() * rates + grid::place(scene, cell) % rates;
    let points = |(index, (series, cells)): (usize, &Model)| {
        let solved = cells.iter().filter_map(|&cell| Some((cell, place(cell), cell.value()?)));
        grid::strewn(series.style, (index, models.len()), solved)
    };
    let marks = models.iter().enumerate().map(points).collect();
    let solutions = Panel {
        height: 440.0,
        ..Panel::new("The solutions found", x.clone(), scale.clone(), marks)
    };
    let counts = counts(models, x.silent(), place);
    let legend = Vec::from_iter(models.iter().map(|(it, cells)| {
        (label_on(it, cells.iter().copied()).saying(it.name_with_budget()), it.style)
    }));
    let caption = format!(
        "The paper's mixed-integer linear program (MILP), stopped at a time limit. {CASE} The table counts \
         the cases on which it found any grouping, and is blank where none was tried. Below it, each point is \
         the bus time of one such grouping. {}",
        scene.on_scale()
    );
    (Chart::stack_by_heights(vec![counts, solutions], legend), caption)
}

fn counts(models: &[Model], x: Axis, place: impl Fn(&Cell) -> usize) -> Panel {
    let (mut marks, mut names) = (Vec::new(), Vec::new());
    for (y, (series, cells)) in (0..).map(f64::from).zip(models.iter().rev()) {
        let mut row: BTreeMap<usize, (u32, u32)> = BTreeMap::new();
        for cell in cells {
            let (solved, all) = row.entry(place(cell)).or_default();
            (*solved, *all) = (*solved + u32::from(cell.value().is_some()), *all + 1);
        }
        // A fraction like 10/10 is wider than a column, so a number that is always the same is said once.
        let tried = BTreeSet::from_iter(row.values().map(|counts| counts.1));
        let always = tried.first().filter(|&&all| tried.len() == 1 && all > 9);
        let name = always.map_or(series.name(), |all| format!("{}, of {all}", series.name()));
        names.push(label_on(series, cells.iter().copied()).saying(name));
        for (&place, &(solved, all)) in &row {
            let (x, shade) = (place as f64, 0.45 * f64::from(solved) / f64::from(all));
            marks.push(Mark::Area(
                series.style,
                shade,
                [(x - 0.46, y - 0.44), (x + 0.46, y + 0.44)],
            ));
            let text = always.map_or(format!("{solved}/{all}"), |_| solved.to_string());
            marks.push(Mark::Label((x, y), text));
        }
    }
    let panel =
        Panel::new("Cases with a solution, of those tried", x, Axis::of_labels(names), marks);
    Panel { height: 34.0 + 28.0 * models.len() as f64, ..panel }
}
