//! Figure 14.

use std::collections::BTreeMap;

use super::scene::{CASE, Scene};
use crate::chart::{Axis, Chart, Mark, Panel, Style};
use crate::general::figures::{Drawn, grid, require};
use crate::general::rows::TIE;
use crate::paper::claims::limits::BEST_RULE;
use crate::stats::largest;

pub fn draw(scene: &Scene) -> Drawn {
    let best = require(scene.best_rule(scene.reading), "`hr`, `gr1` and `gr2` on the same cases")?;
    let (style, percents) = (Style::number(0), || best.iter().map(|case| case.1));
    // In points: a half, or wider to keep to 40 bins.
    let width = 0.5 * ((largest(percents()).unwrap_or(100.0) - 100.0) / 20.0).ceil().max(1.0);
    let mut bins: BTreeMap<u32, f64> = BTreeMap::new();
    for percent in percents() {
        *bins.entry(((percent - 100.0) / width + TIE) as u32).or_default() += 1.0;
    }
    let edge = |bin: u32, side: f64| 100.0 + width * (f64::from(bin) + side);
    let bar =
        |(&bin, &count)| Mark::Area(style, 0.8, [(0.0, edge(bin, 0.06)), (count, edge(bin, 0.94))]);
    let mut bars: Vec<Mark> = bins.iter().map(bar).collect();
    let points = best.iter().map(|(cell, percent)| (*cell, grid::place(scene, cell), *percent));
    let mut points = vec![grid::strewn(style, (0, 1), points)];

    let mut reach: Vec<f64> =
        bins.keys().map(|&bin| edge(bin, 1.0)).chain([100.0, 101.0]).collect();
    let mut caption = format!(
        "HR, GR1 and GR2 are the paper's three simple rules. All are run on each case, and the grouping with \
         the least bus time is kept. {CASE} On the left each point is a case, and on the right the same cases \
         are counted in bins of {width}%. Lower is better, and 100% is {}.",
        scene.reference.name()
    );
    let mut note = String::new();
    if scene.is_benchmark() {
        let within = percents().filter(|&percent| percent <= BEST_RULE + TIE).count();
        points.push(Mark::level(BEST_RULE, ""));
        bars.push(Mark::level(BEST_RULE, ""));
        reach.push(BEST_RULE);
        note = format!("dashed: the paper's {BEST_RULE}%, met in {within} of {}", best.len());
        caption += &format!(
            " The paper finds most cases at or below the dashed line, {BEST_RULE}%; here {within} of {} are.",
            best.len()
        );
    }
    let y = Axis::covering(scene.percent_title(), reach).from(100.0);
    let x = Axis::covering("Cases", bins.values().copied().chain([0.0])).whole();
    let panels = vec![
        Panel {
            width: 3.0,
            note,
            ..Panel::new("By size and rate", grid::axis(scene), y.clone(), points)
        },
        Panel::new("All cases", x, y.silent(), bars),
    ];
    Ok((Chart { columns: 2, panel_height: 420, ..Chart::stack(panels, Vec::new()) }, caption))
}
