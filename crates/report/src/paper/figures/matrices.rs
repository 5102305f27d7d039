//! Figure 13.

use std::collections::BTreeMap;

use super::scene::Scene;
use crate::chart::{Axis, Chart, Label, Mark, Panel, Style};
use crate::general::figures::{Drawn, glossary, grid, label};
use crate::general::rows::{Cell, Series, TIE};

/// The opacity of a cell in which every instance counts.
const DARKEST: f64 = 0.6;

pub fn draw(scene: &Scene) -> Drawn {
    let methods = scene.methods();
    if methods.len() < 2 {
        return Err("two solvers to compare");
    }
    let is_best = |cell: &Cell| {
        cell.value().is_some_and(|own| methods.iter().all(|rival| own <= value(rival, cell) + TIE))
    };
    let is_shown = |series: &&Series| methods.iter().any(|it| it.label() == series.label());
    let gr2 = scene.rule("gr2", scene.reading).filter(is_shown);
    let duel = scene.method("gr1").filter(is_shown).zip(gr2);
    // As in the paper, the comparison with GR1 takes the place of GR2's own panel.
    let omitted = duel.map(|(_, gr2)| gr2).filter(|_| scene.is_benchmark());
    let own = methods.iter().filter(|it| omitted.is_none_or(|gr2| gr2.label() != it.label()));
    let of = |series: &Series, counts: &dyn Fn(&Cell) -> bool| {
        Vec::from_iter(series.cells().map(|cell| (grid::place(scene, cell), counts(cell))))
    };
    let title = |series: &Series| {
        let budget = series.solver.budget_text().unwrap_or("no budget: it ends by itself".into());
        label(series).above(budget)
    };
    let mut panels: Vec<Panel> = own.map(|it| matrix(scene, title(it), of(it, &is_best))).collect();
    let mut caption = String::from(
        "A cell counts the instances of one size on which, at one baud rate, none of the other methods found a \
         grouping with less bus time. A tie counts for each, and a panel's total stands above it, with the method's budget. ",
    );
    if let Some((gr1, gr2)) = duel {
        let wins =
            |cell: &Cell| value(gr1, cell).is_finite() && value(gr2, cell) < value(gr1, cell) - TIE;
        let mut title = label(gr2).saying(format!("{} beats {}", gr2.name(), gr1.name()));
        if omitted.is_some() {
            let (best, all) =
                (gr2.cells().filter(|cell| is_best(cell)).count(), gr2.cells().count());
            title = title.above(format!("{} itself is best on {best} of {all}", gr2.name()));
        }
        panels.push(matrix(scene, title, of(gr2, &wins)));
        caption += &format!(
            "The last panel counts instead those on which {} beats {}. ",
            gr2.name(),
            gr1.name()
        );
    }
    if let Some(gr2) = omitted {
        caption += &format!("As in the paper, {} has no panel of its own. ", gr2.name());
    }
    Ok((of_matrices(scene, panels), caption + &glossary(&methods)))
}

/// In up to three columns, under a key to their shades.
pub fn of_matrices(scene: &Scene, mut panels: Vec<Panel>) -> Chart {
    let columns = panels.len().min(3);
    for (_, panel) in panels.iter_mut().enumerate().filter(|(index, _)| index % columns > 0) {
        panel.y = panel.y.clone().silent();
    }
    let shades = [("none", 0.0), ("half", 0.5), ("all of the instances", 1.0)];
    let shades =
        shades.map(|(name, share)| (name.into(), Style::number(0), DARKEST * share)).into();
    let panel_height = 90 + (24 * scene.sizes.len().clamp(3, 60)) as i32;
    Chart { columns, panel_height, shades, ..Chart::stack(panels, Vec::new()) }
}

fn value(series: &Series, cell: &Cell) -> f64 {
    series.all.get(&cell.id()).and_then(Cell::value).unwrap_or(f64::INFINITY)
}

/// Each of the `cases` has its place in the grid of sizes and rates, and whether it counts.
pub fn matrix(scene: &Scene, title: Label, cases: Vec<(usize, bool)>) -> Panel {
    let mut tallies: BTreeMap<usize, (u32, u32)> = BTreeMap::new();
    for &(place, counts) in &cases {
        let (hits, all) = tallies.entry(place).or_default();
        (*hits, *all) = (*hits + u32::from(counts), *all + 1);
    }
    let note = format!("{} of {}", cases.iter().filter(|case| case.1).count(), cases.len());
    let marks = tallies.into_iter().flat_map(|(place, (hits, all))| {
        let (x, y) = ((place % scene.bauds.len()) as f64, (place / scene.bauds.len()) as f64);
        let shade = DARKEST * f64::from(hits) / f64::from(all);
        let area = Mark::Area(Style::number(0), shade, [(x - 0.5, y - 0.5), (x + 0.5, y + 0.5)]);
        (hits > 0).then_some(area).into_iter().chain([Mark::Label((x, y), hits.to_string())])
    });
    let x = Axis::categories("Rate (kbaud)", scene.bauds.iter().map(|&baud| grid::kilobaud(baud)));
    let y = Axis::categories("Registers", &scene.sizes);
    Panel { note, ..Panel::new(title, x, y, marks.collect()) }
}
