//! Figure 11: the runs of Figures 9 and 10, one by one.

use regframe_results::Record;

use super::scene::Scene;
use super::spread::{TRACED, above_zero, budget_axis, on_budgets};
use crate::chart::{Axis, Chart, Mark, Panel, Point, Style};
use crate::general::figures::{Drawn, glossary, require};
use crate::general::rows::{Cell, Series};
use crate::paper::roles::share_of_budget;

const RUNS: usize = 5;
/// The paper's prose gives this limit, and these sizes.
const TOP: f64 = 102.0;
const SIZES: [usize; 2] = [100, 500];

pub fn draw(scene: &Scene) -> Drawn {
    let baud = scene.featured_baud();
    let nearest =
        |wanted: usize| scene.sizes.iter().copied().min_by_key(|size| size.abs_diff(wanted));
    let mut sizes: Vec<usize> = SIZES.into_iter().filter_map(nearest).collect();
    if sizes.first() == sizes.last() {
        // Both are nearest to the same size, so the ends make the contrast.
        sizes = scene.sizes.first().into_iter().chain(scene.sizes.last()).copied().collect();
        sizes.dedup();
    }
    let (mut shown, mut panels, mut most_runs) = (Vec::new(), Vec::new(), 0);
    for series in scene.traced() {
        let samples: Vec<_> = sizes.iter().map(|&size| runs(series, size, baud)).collect();
        let points = samples.iter().flatten().flatten().filter(|at| at.1 <= TOP);
        let shares: Vec<f64> = points.map(|at| at.0).collect();
        if shares.is_empty() {
            continue;
        }
        most_runs = samples.iter().map(Vec::len).fold(most_runs, usize::max);
        let y = Axis::between("Bus time (% of the run's final value)", 99.9, TOP + 0.02);
        for (size, runs) in sizes.iter().zip(&samples) {
            let title = format!("{}, {size} registers", series.short_name());
            panels.push(Panel::new(
                title,
                budget_axis(series, shares.clone()),
                y.clone(),
                marks(runs),
            ));
        }
        shown.push(series);
    }
    let legend = (0..most_runs).map(|run| (format!("run {}", run + 1), Style::number(run)));
    let caption = format!(
        "Runs from random starts at {baud} baud, on the first instances of each size, so that a solver without repeats has one run on each. A point is an \
         improvement, of which a long run keeps only some, and values above {TOP}% are left out. Below the \
         dashed line a run is within 1% of where it ends.{} {}",
        on_budgets(&shown),
        glossary(&shown)
    );
    let chart = Chart::stack(require(panels, TRACED)?, legend.collect());
    Ok((Chart { columns: sizes.len(), panel_height: 370, ..chart }, caption))
}

/// The improvements of the first runs, by instance and then by repeat.
fn runs(series: &Series, size: usize, baud: u32) -> Vec<Vec<Point>> {
    let mut cells: Vec<&Cell> =
        series.cells().filter(|cell| cell.size() == size && cell.baud() == baud).collect();
    cells.sort_by_key(|cell| cell.case.instance.number);
    let improvements = |(cell, run): (&Cell, &Record)| {
        let point = |at| {
            let share = above_zero(series, cell, share_of_budget(cell, run, at)?);
            Some((share, 100.0 * at.objective / run.objective?))
        };
        run.trace.iter().filter_map(point).collect()
    };
    let runs = cells.into_iter().flat_map(|cell| cell.records.iter().map(move |&run| (cell, run)));
    runs.take(RUNS).map(improvements).collect()
}

fn marks(runs: &[Vec<Point>]) -> Vec<Mark> {
    let of_run = |(index, points): (usize, &Vec<Point>)| {
        // A value holds until the next improvement, and the last to the end of the budget.
        let ends = points.iter().skip(1).map(|point| point.0).chain([100.0]);
        let steps =
            points.iter().zip(ends).flat_map(|(&from, end)| [from, (end.max(from.0), from.1)]);
        let (style, shown) = (Style::number(index), points.iter().filter(|point| point.1 <= TOP));
        [Mark::Line(style, steps.collect()), Mark::Points(style, shown.copied().collect())]
    };
    [Mark::level(101.0, "")].into_iter().chain(runs.iter().enumerate().flat_map(of_run)).collect()
}
