//! Figures 8 to 10: runs by size and rate, with a panel for each solver.

use std::collections::BTreeMap;

use regframe_results::{Contender, Record};

use super::scene::Scene;
use crate::chart::{Axis, Chart, Mark, Panel};
use crate::general::figures::{Drawn, case_name, glossary, grid, label_on, require, unsolved};
use crate::general::rows::{Cell, Series};
use crate::paper::claims::limits::{AT_ONCE, LAST_IMPROVEMENT, TABU_MEDIAN, TABU_WORST};
use crate::paper::roles::{self, Role};
use crate::stats::{BoxPlot, median};

pub const TRACED: &str = "`tabu`, or a solver of your own that reports improvements";
/// Up to so many runs at each size and rate are drawn one by one, and more as a box.
const MOST_POINTS: usize = 15;

pub fn of_results(scene: &Scene) -> Drawn {
    let sampled = scene.minimisers().filter(|it| it.solver.is_sampled() && !scene.is_aside(it));
    let (mut shown, mut panels) = (Vec::new(), Vec::new());
    for series in sampled {
        let limits = [(TABU_MEDIAN, "few medians"), (TABU_WORST, "no run")];
        let limits = &limits[..if is_judged(scene, series, scene.short_tabu()) { 2 } else { 0 }];
        let axis = |values: Vec<f64>| {
            let limits = limits.iter().map(|limit| limit.0 + 1.5);
            Axis::covering(
                scene.percent_title(),
                values.into_iter().chain(limits).chain([100.0, 101.0]),
            )
            .from(100.0)
        };
        let first = series.cells().filter(|cell| cell.case.instance.number == 1);
        let value = |cell: &Cell, run: &Record| cell.percent_of(run);
        let Some(mut panel) = spread(scene, series, first, value, axis) else { continue };
        let line =
            |(at, what): &(f64, &str)| Mark::level(*at, format!("the paper: {what} above {at}%"));
        panel.marks.extend(limits.iter().map(line));
        shown.push(series);
        panels.push(panel);
    }
    let caption = format!(
        "How much the result of a search depends on its random start. It is repeated on the first instance of \
         each size, at each baud rate. {} {}",
        scene.on_scale(),
        on_marks(&panels, &shown)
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
    // The scale starts two decades below the limit, so that it has room for what lies around that.
    let floor = 10_f64.powf(limit.log10().floor() - 2.0);
    let (mut shown, mut panels) = (Vec::new(), Vec::new());
    for series in scene.traced() {
        let value = |cell: &Cell, run: &Record| Some(above_zero(series, cell, share(cell, run)?));
        let axis = |values| budget_axis(series, values, floor);
        let Some(mut panel) = spread(scene, series, series.cells(), value, axis) else { continue };
        if is_judged(scene, series, scene.long_tabu()) {
            panel.marks.push(Mark::level(limit, ""));
            panel.note = format!("dashed: {limit}%, {meaning}");
        }
        shown.push(series);
        panels.push(panel);
    }
    let caption = format!(
        "How much of its budget a run had spent when it {event}; lower is sooner.{} Each column has the runs on \
         all instances of one size at one baud rate. {}",
        on_budgets(&shown),
        on_marks(&panels, &shown)
    );
    let heading = format!("When a run {event}");
    Ok((Chart { heading, ..stack(require(panels, TRACED)?) }, caption))
}

/// The axis of [`roles::share_of_budget`].
pub fn budget_axis(series: &Series, values: Vec<f64>, floor: f64) -> Axis {
    let counts = series.records().any(|run| run.trace.iter().any(|at| at.iterations.is_some()));
    let unit = match (series.solver.iterations.filter(|_| counts), series.solver.time_limit_s) {
        (Some(_), None) => "Share of the budget of moves",
        (Some(_), Some(_)) => "Share of the budget",
        (None, Some(_)) => "Share of the time limit",
        (None, None) => "Share of the run's time",
    };
    Axis::shares(unit, values, floor)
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

/// A caption's sentences on whichever of points and boxes the panels have.
fn on_marks(panels: &[Panel], shown: &[&Series]) -> String {
    let has_points = |panel: &Panel| panel.marks.iter().any(|mark| matches!(mark, Mark::Cases(..)));
    let points = if panels.iter().any(has_points) {
        "A point is a run, and a black line is their median. "
    } else {
        ""
    };
    points.to_owned()
        + &if panels.iter().all(has_points) { glossary(shown) } else { Scene::on_boxes(shown) }
}

fn spread<'c, 'a: 'c>(
    scene: &Scene,
    series: &Series<'a>,
    cells: impl Iterator<Item = &'c Cell<'a>>,
    value: impl Fn(&Cell, &Record) -> Option<f64>,
    axis: impl Fn(Vec<f64>) -> Axis,
) -> Option<Panel> {
    let cells = Vec::from_iter(cells);
    let runs = || cells.iter().flat_map(|&cell| cell.records.iter().map(move |&run| (cell, run)));
    let points =
        runs().filter_map(|(cell, run)| Some((cell, grid::place(scene, cell), value(cell, run)?)));
    let points = Vec::from_iter(points);
    points.first()?;
    let mut samples = BTreeMap::<usize, Vec<(&Cell, f64)>>::new();
    points
        .iter()
        .for_each(|&(cell, place, value)| samples.entry(place).or_default().push((cell, value)));
    let (y, style) = (axis(points.iter().map(|point| point.2).collect()), series.style);
    let are_few = samples.values().all(|sample| sample.len() <= MOST_POINTS);
    let mut marks = Vec::from_iter(are_few.then(|| grid::strewn(style, (0, 1), points)));
    for (place, sample) in samples {
        let (place, values) = (place as f64, sample.iter().map(|it| it.1));
        let mark = match are_few {
            true => Mark::Median(style, place, median(values)?),
            false => Mark::Box(style, place, BoxPlot::of(values)?),
        };
        let is_one_case = sample.iter().all(|it| it.0.id() == sample[0].0.id());
        marks.push(if is_one_case { mark.of_case(&case_name(sample[0].0)) } else { mark });
    }
    let unsolved = unsolved([(series, runs().filter(|(_, run)| run.objective.is_none()).count())]);
    let title = label_on(series, cells).saying(series.name_with_budget());
    Some(Panel { unsolved, ..Panel::new(title, grid::axis(scene), y, marks) })
}
