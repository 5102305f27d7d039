//! The gap that each solver had reached by each moment.

use super::figure::{Drawn, require};
use super::labels::{legend, unsolved};
use crate::chart::{Axis, Chart, Mark, Panel, Point};
use crate::general::rows::{Cell, Results, Series};
use crate::stats::{largest, mean, median};

const STEPS_PER_DECADE: i32 = 12;
/// The scale ends here, or at twice the worst final gap if that is less, but has every final gap
/// up to `HIGHEST`.
const TOP: f64 = 50.0;
const HIGHEST: f64 = 1000.0;

pub fn draw(results: &Results) -> Drawn {
    let need = "a run with a solution";
    let field = results.field().ok_or(need)?;
    let shown = |series: &&Series| {
        field.solvers.iter().any(|rival| rival.label() == series.label())
            || (series.solver.method() == Some("exact") && field.is_covered_by(series))
    };
    let solvers: Vec<&Series> = results.minimisers().filter(shown).collect();
    let size = field.cells(field.solvers[0]).map(Cell::size).max().ok_or(need)?;
    let cells: Vec<Vec<&Cell>> = solvers
        .iter()
        .map(|series| field.cells(series).filter(|cell| cell.size() == size).collect())
        .collect();
    let longest = |cell: &&Cell| {
        let runs = cell.records.iter().map(|record| record.elapsed_s);
        largest(runs.chain([cell.time()]))
    };
    let end = largest(cells.iter().flatten().filter_map(longest)).ok_or(need)?.max(1e-7);
    let steps = -7 * STEPS_PER_DECADE..=(end.log10() * f64::from(STEPS_PER_DECADE)).ceil() as i32;
    let times: Vec<f64> =
        steps.map(|step| 10_f64.powf(f64::from(step) / f64::from(STEPS_PER_DECADE))).collect();
    let curves: Vec<Vec<Point>> = cells.iter().map(|cells| curve(cells, &times)).collect();

    let finals = || curves.iter().filter_map(|curve| Some(curve.last()?.1));
    let worst = largest(finals().filter(|&gap| gap <= HIGHEST)).ok_or(need)?;
    let top = (2.0 * worst).clamp(1.0, TOP).max(1.05 * worst);
    let seen = curves.iter().flatten().filter(|point| point.1 <= top).map(|point| point.0);
    let x = Axis::seconds("Time", require(seen.collect(), need)?);
    let y =
        Axis::gaps(results.gap_title("Median gap"), finals().filter(|&gap| gap < 0.0).chain([top]));
    let mut marks = Vec::new();
    for (series, curve) in solvers.iter().zip(&curves) {
        let changes = curve.chunk_by(|a, b| a.1 == b.1).map(|level| level[0]);
        let mut points: Vec<Point> = changes.filter(|point| point.1 <= top).collect();
        let last = points.pop().or(curve.last().copied());
        let points = points.into_iter().step_by(STEPS_PER_DECADE as usize / 3).chain(last);
        let corners = curve.windows(2).flat_map(|pair| [(pair[1].0, pair[0].1), pair[1]]);
        let mut line: Vec<Point> = curve.first().copied().into_iter().chain(corners).collect();
        line.dedup();
        let levels =
            line.chunk_by(|a, b| a.1 == b.1).flat_map(|level| [level[0], level[level.len() - 1]]);
        marks.push(Mark::Line(series.style, levels.collect()));
        marks.push(Mark::Points(series.style, points.collect()));
    }
    let mut panel = Panel::new(format!("{size} registers"), x, y, marks);
    let failures = |cells: &Vec<&Cell>| cells.iter().filter(|cell| cell.value().is_none()).count();
    panel.unsolved = unsolved(solvers.iter().copied().zip(cells.iter().map(failures)));
    let caption = format!(
        "How far above {} each solver's best answer was, as time went on; lower is better. \
         It is the median over {} of the largest size. A curve starts once most have a solution, and stays level \
         after the runs end. A method that answers once is a point at its median time, with a level line.",
        results.reference.name(),
        regframe_results::text::counted(cells[0].len(), "case")
    );
    Ok((Chart::stack(vec![panel], legend(&solvers)), caption))
}

fn curve(cells: &[&Cell], times: &[f64]) -> Vec<Point> {
    let at = |time: f64| {
        median(cells.iter().map(|cell| reached(cell, time))).filter(|gap| gap.is_finite())
    };
    let answers_once = |cell: &&Cell| {
        !cell.solver.takes_best() && cell.records.iter().all(|record| record.trace.len() <= 1)
    };
    if !cells.iter().all(answers_once) {
        return times.iter().filter_map(|&time| Some((time, at(time)?))).collect();
    }
    // The median at each moment would fall as more runs end, though no run improves.
    let answered = |cell: &&Cell| {
        let each = cell
            .records
            .iter()
            .map(|record| record.trace.first().map_or(f64::INFINITY, |at| at.elapsed_s));
        mean(each)
    };
    let start = median(cells.iter().filter_map(answered)).filter(|time| time.is_finite());
    let ends = start.zip(times.last()).zip(at(f64::INFINITY));
    ends.map_or(Vec::new(), |((start, &end), gap)| {
        vec![(start.max(times[0]), gap), (end.max(start), gap)]
    })
}

/// The cell's gap at `time`, infinite if it had none. The repeats of a best-of run one after another.
fn reached(cell: &Cell, time: f64) -> f64 {
    let (best_of, mut start) = (cell.solver.takes_best(), 0.0);
    let gaps = cell.records.iter().map(|record| {
        let known = record.trace.partition_point(|at| start + at.elapsed_s <= time);
        start += if best_of { record.elapsed_s } else { 0.0 };
        record.trace[..known].last().map_or(f64::INFINITY, |at| cell.percent(at.objective) - 100.0)
    });
    if best_of { gaps.reduce(f64::min) } else { mean(gaps) }.unwrap_or(f64::INFINITY)
}
