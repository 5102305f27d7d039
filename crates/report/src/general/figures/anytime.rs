//! The gap that each solver had reached by each moment, at each size.

use std::collections::BTreeSet;

use regframe_results::Record;

use super::figure::{Drawn, require};
use super::labels::{legend, unsolved};
use crate::chart::{Axis, Chart, Mark, Panel, Point, Scale};
use crate::general::rows::{Cell, Results, Series, Whose, improvements};
use crate::general::standings::field::Field;
use crate::stats::{largest, median, quantile, sorted};

const STEPS_PER_DECADE: i32 = 8;
const EARLIEST: f64 = 1e-7;
/// With more sizes than this, the smallest and the largest are drawn, and some evenly between.
const MOST_PANELS: usize = 6;
/// The scale ends here, or at twice the worst final gap if that is less, but has every final gap
/// up to `HIGHEST`.
const TOP: f64 = 50.0;
const HIGHEST: f64 = 1000.0;

/// What one result on a case came of: a run, or the repeats of a best-of one after another.
struct Attempt<'r, 'a> {
    cell: &'r Cell<'a>,
    runs: &'r [&'a Record],
}

/// The quartiles of some attempts' gaps at a moment. A gap is infinite before the first solution.
#[derive(Clone, Copy)]
struct Level {
    time: f64,
    quartiles: [f64; 3],
}

pub fn draw<'a>(results: &Results<'a>) -> Drawn {
    let need = "a run with a solution";
    let field = results.field().ok_or(need)?;
    let is_rival = |series: &&Series| field.solvers.iter().any(|it| it.label() == series.label());
    let exact = results.minimisers().find(|it| it.whose == Whose::Exact && field.is_covered_by(it));
    let solvers = exact.filter(|it| !is_rival(it)).into_iter().chain(field.solvers.iter().copied());
    let solvers = Vec::from_iter(solvers);
    let all = Vec::from_iter(BTreeSet::from_iter(field.cells(solvers[0]).map(Cell::size)));
    let count = all.len().min(MOST_PANELS);
    let sizes = (0..count).map(|place| all[place * (all.len() - 1) / (count - 1).max(1)]);
    let mut panels =
        require(sizes.filter_map(|size| panel(results, &field, &solvers, size)).collect(), need)?;
    Panel::share_scales(&mut panels);
    let caption = format!(
        "How far above {} each solver's best answer was as time went on, over {}; lower is better. A line is \
         the median run, from when most have a solution, and the shade holds the middle half of the runs. The \
         marker is where half of the runs had ended, and the line is dashed from there until the last has. A \
         method that answers once has only the marker, with a bar for the middle half.{}",
        results.reference.name(),
        field.scope(),
        on_thinning(&field, &solvers),
    );
    let heading =
        "The median run, with the middle half shaded; a marker where half of the runs had ended"
            .into();
    Ok((
        Chart { heading, columns: panels.len().min(2), ..Chart::stack(panels, legend(&solvers)) },
        caption,
    ))
}

fn on_thinning<'r, 'a>(field: &Field<'r, 'a>, solvers: &[&'r Series<'a>]) -> &'static str {
    let cells = solvers.iter().flat_map(|series| field.cells(series));
    if cells.flat_map(|cell| &cell.records).all(|record| record.trace_is_whole()) {
        return "";
    }
    " Long traces are thinned, so a line may fall a little later than its runs did."
}

fn panel<'r, 'a>(
    results: &Results,
    field: &Field<'r, 'a>,
    solvers: &[&'r Series<'a>],
    size: usize,
) -> Option<Panel> {
    let cells = |series| field.cells(series).filter(move |cell| cell.size() == size);
    let (mut shades, mut marks, mut seen, mut finals) =
        (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for &series in solvers {
        let (style, attempts) = (series.style, Vec::from_iter(cells(series).flat_map(Attempt::of)));
        let ends = sorted(attempts.iter().map(|attempt| attempt.end().max(EARLIEST)));
        let (Some(half), Some(&last)) = (median(ends.iter().copied()), ends.last()) else {
            continue;
        };
        let end = level(&attempts, f64::INFINITY);
        let [low, middle, high] = end.quartiles;
        if middle.is_infinite() {
            continue;
        }
        finals.push(middle);
        if attempts.iter().all(|attempt| matches!(attempt.runs, [run] if run.trace.len() <= 1)) {
            // The median at each moment would fall as more runs end, though no run improves.
            shades.push(Mark::Interval(style, [(half, low), (half, high)]));
            marks.push(Mark::Points(style, vec![(half, middle)]));
            seen.push((half, middle));
            continue;
        }
        let step = |time: f64| (time.log10() * f64::from(STEPS_PER_DECADE)).floor() as i32;
        let steps = (step(EARLIEST)..=step(last))
            .map(|it| 10_f64.powf(f64::from(it) / f64::from(STEPS_PER_DECADE)));
        let times = sorted(steps.filter(|&time| time < last).chain([half, last]));
        let mut levels = Vec::from_iter(times.into_iter().map(|time| level(&attempts, time)));
        levels.retain(|level| level.quartiles[1].is_finite());
        let point = |level: &Level| (level.time, level.quartiles[1]);
        let running = Vec::from_iter(levels.iter().filter(|it| it.time <= half).map(point));
        let ending = Vec::from_iter(levels.iter().filter(|it| it.time >= half).map(point));
        seen.extend(levels.iter().map(point));
        shades.push(Mark::Band(style, band(&levels)));
        marks.extend(ending.first().map(|&at| Mark::Points(style, vec![at])));
        marks.extend([Mark::Line(style, corners(&running)), Mark::Dashed(style, corners(&ending))]);
    }
    let worst = largest(finals.iter().copied().filter(|&gap| gap <= HIGHEST))?;
    let top = (2.0 * worst).clamp(1.0, TOP).max(1.05 * worst);
    let x = Axis::seconds("Time", seen.iter().filter(|point| point.1 <= top).map(|point| point.0));
    finals.retain(|&gap| gap < 0.0);
    let y = Axis::gaps(results.gap_title("Gap"), finals.iter().copied().chain([top]));
    // The searches end close to zero, far below the rules.
    let y = if finals.is_empty() { y.rescaled(Scale::Sqrt) } else { y };
    let failures = |series| (series, cells(series).filter(|cell| cell.value().is_none()).count());
    shades.extend(marks);
    let panel = Panel::new(format!("{size} registers"), x, y, shades);
    Some(Panel { unsolved: unsolved(solvers.iter().copied().map(failures)), ..panel })
}

impl<'r, 'a> Attempt<'r, 'a> {
    fn of(cell: &'r Cell<'a>) -> impl Iterator<Item = Self> {
        let together = if cell.solver.takes_best() { cell.records.len() } else { 1 };
        cell.records.chunks(together).map(move |runs| Self { cell, runs })
    }

    fn end(&self) -> f64 {
        self.runs.iter().map(|run| run.elapsed_s).sum()
    }

    fn gap_at(&self, time: f64) -> f64 {
        let (mut start, mut gap) = (0.0, f64::INFINITY);
        for run in self.runs {
            let trace = improvements(run);
            let known = &trace[..trace.partition_point(|at| start + at.elapsed_s <= time)];
            gap = known.last().map_or(gap, |at| gap.min(self.cell.percent(at.objective) - 100.0));
            start += run.elapsed_s;
        }
        gap
    }
}

fn level(attempts: &[Attempt], time: f64) -> Level {
    let gaps = sorted(attempts.iter().map(|attempt| attempt.gap_at(time)));
    let quartile =
        |share| quantile(&gaps, share).filter(|gap| gap.is_finite()).unwrap_or(f64::INFINITY);
    Level { time, quartiles: [0.25, 0.5, 0.75].map(quartile) }
}

/// The points at which a line changes its slope, with its ends.
fn corners(points: &[Point]) -> Vec<Point> {
    let levels = points.chunk_by(|a, b| a.1 == b.1);
    let mut corners = Vec::from_iter(levels.flat_map(|level| [level[0], level[level.len() - 1]]));
    corners.dedup();
    corners
}

fn band(levels: &[Level]) -> Vec<(f64, f64, f64)> {
    let spread = |level: &Level| (level.time, level.quartiles[0], level.quartiles[2]);
    let stretches = levels.chunk_by(|a, b| a.quartiles == b.quartiles);
    let mut band = Vec::from_iter(stretches.flat_map(|it| [&it[0], &it[it.len() - 1]]).map(spread));
    band.dedup();
    band
}
