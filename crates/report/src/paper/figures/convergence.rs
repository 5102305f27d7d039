//! Figure 11: the runs of Figures 9 and 10, one by one.

use std::collections::BTreeSet;

use super::scene::Scene;
use super::spread::{TRACED, above_zero, budget_axis, on_budgets};
use crate::chart::{Axis, Chart, Mark, Panel, Point, Style};
use crate::general::figures::{Drawn, case_name, glossary, label, require};
use crate::general::rows::{Cell, Series};
use crate::paper::claims::limits::AT_ONCE;
use crate::paper::roles::share_of_budget;

const RUNS: usize = 5;
/// The paper's prose gives this limit, and these sizes.
const TOP: f64 = 102.0;
const SIZES: [usize; 2] = [100, 500];

struct Run<'r, 'a> {
    cell: &'r Cell<'a>,
    /// Its repeat, from 1, and the number of its instance. These give it its colour.
    place: (usize, u32),
    improvements: Vec<Point>,
}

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
    let traced = scene.traced();
    let samples = traced
        .iter()
        .map(|series| Vec::from_iter(sizes.iter().map(|&size| runs(series, size, baud))));
    let samples = Vec::from_iter(samples);
    let places = BTreeSet::from_iter(samples.iter().flatten().flatten().map(|run| run.place));
    let style = |place| Style::number(places.range(..place).count());
    let (mut shown, mut panels) = (Vec::new(), Vec::new());
    for (&series, samples) in traced.iter().zip(&samples) {
        let points = samples.iter().flatten().flat_map(|run| &run.improvements);
        let shares: Vec<f64> = points.filter(|at| at.1 <= TOP).map(|at| at.0).collect();
        if shares.is_empty() {
            continue;
        }
        let x = budget_axis(series, shares, 0.0);
        let y =
            Axis::between("Bus time (% of the run's final value)", 99.9, TOP + 0.02).from(100.0);
        for (size, runs) in sizes.iter().zip(samples) {
            let title = label(series).saying(format!("{}, {size} registers", series.short_name()));
            let mut all = vec![Mark::level(101.0, "")];
            all.extend(scene.is_benchmark().then(|| Mark::upright(AT_ONCE, "")));
            all.extend(runs.iter().flat_map(|run| marks(run, style(run.place))));
            panels.push(Panel::new(title, x.clone(), y.clone(), all));
        }
        shown.push(series);
    }
    let has_repeats = places.iter().any(|place| place.0 > 1);
    let legend = places.iter().map(|&place @ (repeat, instance)| {
        let repeat = if has_repeats { format!(", run {repeat}") } else { String::new() };
        (format!("instance {instance}{repeat}").into(), style(place))
    });
    let at_once =
        format!(", and we test “almost at once” by the upright one, at {AT_ONCE}% of the budget");
    let caption = format!(
        "Runs from random starts at {baud} baud, on the first instances of each size. A point is an \
         improvement, of which a long run keeps only some, and values above {TOP}% are left out. Below the \
         level dashed line a run is within 1% of where it ends{}.{} {}",
        if scene.is_benchmark() { &at_once } else { "" },
        on_budgets(&shown),
        glossary(&shown)
    );
    let chart = Chart::stack(require(panels, TRACED)?, legend.collect());
    Ok((Chart { columns: sizes.len(), panel_height: 370, ..chart }, caption))
}

/// The first run on each of the first instances, and further repeats if those are too few.
fn runs<'r, 'a>(series: &'r Series<'a>, size: usize, baud: u32) -> Vec<Run<'r, 'a>> {
    let cells = series.cells().filter(|cell| cell.size() == size && cell.baud() == baud);
    let mut runs = Vec::new();
    for cell in cells {
        let records = cell.records.iter().take(RUNS).zip(1..);
        runs.extend(
            records.map(|(&record, repeat)| ((repeat, cell.case.instance.number), cell, record)),
        );
    }
    runs.sort_by_key(|run| run.0);
    let first = runs.into_iter().take(RUNS).map(|(place, cell, record)| {
        let point = |at| {
            let share = above_zero(series, cell, share_of_budget(cell, record, at)?);
            Some((share, 100.0 * at.objective / record.objective?))
        };
        Run { cell, place, improvements: record.trace.iter().filter_map(point).collect() }
    });
    first.collect()
}

fn marks(Run { cell, improvements, .. }: &Run, style: Style) -> [Mark; 2] {
    // A value holds until the next improvement, and the last to the end of the budget.
    let ends = improvements.iter().skip(1).map(|point| point.0).chain([100.0]);
    let steps =
        improvements.iter().zip(ends).flat_map(|(&from, end)| [from, (end.max(from.0), from.1)]);
    let shown = improvements.iter().copied().filter(|point| point.1 <= TOP);
    [Mark::Line(style, steps.collect()), Mark::Points(style, shown.collect())]
        .map(|mark| mark.of_case(&case_name(cell)))
}
