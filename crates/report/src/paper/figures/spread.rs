//! Figures 8 to 10: box plots by size and rate, with a panel for each solver.

use std::collections::BTreeMap;

use regframe_results::{Contender, Record};

use super::scene::Scene;
use crate::chart::{Axis, Chart, Mark, Panel};
use crate::general::figures::{Drawn, grid, require};
use crate::general::rows::{Cell, Series};
use crate::paper::claims::limits::{AT_ONCE, LAST_IMPROVEMENT, TABU_MEDIAN, TABU_WORST};
use crate::paper::roles::{self, Role};
use crate::stats::BoxPlot;

pub const TRACED: &str = "`tabu`, or a solver of your own that reports improvements";

pub fn of_results(scene: &Scene) -> Drawn {
    let sampled = scene.minimisers().filter(|it| it.solver.is_sampled() && !scene.is_aside(it));
    let (mut shown, mut panels) = (Vec::new(), Vec::new());
    for series in sampled {
        let limits = [(TABU_MEDIAN, "few medians"), (TABU_WORST, "no run")];
        let limits = &limits[..if is_judged(scene, series, scene.short_tabu()) { 2 } else { 0 }];
        let axis = |values: Vec<f64>| {
            let limits = limits.iter().map(|limit| limit.0 + 0.5);
            Axis::covering(
                scene.percent_title(),
                values.into_iter().chain(limits).chain([100.0, 101.0]),
            )
        };
        let first = series.cells().filter(|cell| cell.case.instance.number == 1);
        let value = |cell: &Cell, run: &Record| Some(cell.percent(run.objective?));
        let Some(mut panel) = boxes(scene, series, first, value, axis) else { continue };
        let line =
            |(at, what): &(f64, &str)| Mark::level(*at, format!("the paper: {what} above {at}%"));
        panel.marks.extend(limits.iter().map(line));
        shown.push(series);
        panels.push(panel);
    }
    let caption = format!(
        "How much the result of a search depends on its random start. It is repeated on the first instance of \
         each size, at each baud rate. Lower is better, and 100% is {}. {}",
        scene.reference.name(),
        Scene::on_boxes(&shown)
    );
    Ok((stack(require(panels, "a solver with `repeats` of 5 or more")?), caption))
}

pub fn of_last_improvements(scene: &Scene) -> Drawn {
    let limit = (LAST_IMPROVEMENT, "the paper's latest median");
    moments(scene, "found its best grouping", roles::last_improvement, limit)
}

pub fn of_near_final_moments(scene: &Scene) -> Drawn {
    let limit = (AT_ONCE, "our test of “almost at once”");
    moments(scene, "first came within 1% of its final bus time", roles::within_one_percent, limit)
}

fn moments(
    scene: &Scene,
    event: &str,
    share: fn(&Cell, &Record) -> Option<f64>,
    (limit, meaning): (f64, &str),
) -> Drawn {
    let (mut shown, mut panels) = (Vec::new(), Vec::new());
    for series in scene.traced() {
        let value = |cell: &Cell, run: &Record| Some(above_zero(series, cell, share(cell, run)?));
        let axis = |values| budget_axis(series, values);
        let Some(mut panel) = boxes(scene, series, series.cells(), value, axis) else { continue };
        if is_judged(scene, series, scene.long_tabu()) {
            panel.marks.push(Mark::level(limit, ""));
            panel.note = format!("dashed: {limit}%, {meaning}");
        }
        shown.push(series);
        panels.push(panel);
    }
    let caption = format!(
        "How much of its budget a run had spent when it {event}; lower is sooner.{} Each box has the runs on \
         all instances of one size at one baud rate. {}",
        on_budgets(&shown),
        Scene::on_boxes(&shown)
    );
    let heading = format!("When a run {event}");
    Ok((Chart { heading, ..stack(require(panels, TRACED)?) }, caption))
}

/// The axis of [`roles::share_of_budget`].
pub fn budget_axis(series: &Series, values: Vec<f64>) -> Axis {
    let counts = series.records().any(|run| run.trace.iter().any(|at| at.iterations.is_some()));
    let unit = match (series.solver.iterations.filter(|_| counts), series.solver.time_limit_s) {
        (Some(_), None) => "Share of the budget of moves",
        (Some(_), Some(_)) => "Share of the budget",
        (None, Some(_)) => "Share of the time limit",
        (None, None) => "Share of the run's time",
    };
    Axis::shares(unit, values)
}

/// A logarithmic axis has no place for a share of 0, so the start counts as the first move.
pub fn above_zero(series: &Series, cell: &Cell, share: f64) -> f64 {
    let moves = series.solver.iterations_on(cell.size()).unwrap_or(1_000_000);
    if share > 0.0 { share } else { 100.0 / moves.max(1) as f64 }
}

/// A caption's sentences on their budgets, each after a space.
pub fn on_budgets(shown: &[&Series]) -> String {
    let any = |test: fn(&Contender) -> bool| shown.iter().any(|series| test(series.solver));
    let moves = any(|it| it.is_one_of(&["tabu"]) && it.iterations.is_some())
        .then_some(" A move, or iteration, of tabu search splits a frame or joins two.");
    let early = any(|it| it.until_optimal)
        .then_some(" A run that was stopped at the optimum still counts against its whole budget.");
    moves.into_iter().chain(early).collect()
}

/// Whether the paper's thresholds bear on this solver: it has this `part`, on a benchmark.
fn is_judged(scene: &Scene, series: &Series, part: Option<&Series>) -> bool {
    scene.is_benchmark() && part.is_some_and(|part| part.label() == series.label())
}

fn stack(mut panels: Vec<Panel>) -> Chart {
    Panel::share_scales(&mut panels);
    let panel_height = if panels.len() > 1 { 380 } else { 420 };
    Chart { panel_height, ..Chart::stack(panels, Vec::new()) }
}

fn boxes<'c, 'a: 'c>(
    scene: &Scene,
    series: &Series,
    cells: impl Iterator<Item = &'c Cell<'a>>,
    value: impl Fn(&Cell, &Record) -> Option<f64>,
    axis: impl Fn(Vec<f64>) -> Axis,
) -> Option<Panel> {
    let (mut samples, mut unsolved) = (BTreeMap::<usize, Vec<f64>>::new(), 0);
    for cell in cells {
        let values = cell.records.iter().filter_map(|record| value(cell, record));
        samples.entry(grid::place(scene, cell)).or_default().extend(values);
        unsolved += cell.records.iter().filter(|record| record.objective.is_none()).count();
    }
    samples.values().flatten().next()?;
    let (y, style) = (axis(samples.values().flatten().copied().collect()), series.style);
    let marks = samples
        .into_iter()
        .filter_map(|(place, values)| Some(Mark::Box(style, place as f64, BoxPlot::of(values)?)));
    let panel = Panel::new(series.name_with_budget(), grid::axis(scene), y, marks.collect());
    Some(Panel { unsolved, ..panel })
}
