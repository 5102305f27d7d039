//! The share of each search's runs that had reached a target by each moment.

use regframe_results::TARGETS_PERCENT;
use regframe_results::text::counted;

use super::figure::{Drawn, require};
use super::labels::label;
use crate::chart::{Axis, Chart, Mark, Panel, Point};
use crate::general::rows::{Results, Series};
use crate::general::standings::targets::{self, Race, is_search};
use crate::stats::largest;

/// With more arrivals than this, a line has a corner only for every few, which is finer than its ink.
const MOST_STEPS: usize = 50;
const EARLIEST: f64 = 1e-7;

pub fn draw<'a>(results: &Results<'a>) -> Drawn {
    let need = "a solver with a time limit or a number of iterations";
    let field = results.field().ok_or(need)?;
    let searches =
        require(field.solvers.iter().copied().filter(|it| is_search(it)).collect(), need)?;
    let end = |series: &&Series<'a>| {
        let runs = field.cells(series).flat_map(|cell| &cell.records);
        largest(runs.map(|run| run.elapsed_s)).unwrap_or_default().max(EARLIEST)
    };
    let ends = Vec::from_iter(searches.iter().map(end));
    let races = TARGETS_PERCENT
        .map(|target| Vec::from_iter(searches.iter().map(|it| Race::new(field.cells(it), target))));
    let firsts = races.iter().flatten().filter_map(|race| race.arrivals.first().copied());
    let times = Vec::from_iter(firsts.map(|time| time.max(EARLIEST)).chain(ends.iter().copied()));
    let start = times.iter().copied().fold(f64::INFINITY, f64::min);
    let panel = |(&target, races): (&f64, &Vec<Race>)| {
        let mut marks = Vec::new();
        for ((series, race), &end) in searches.iter().zip(races).zip(&ends) {
            let line = steps(race, start, end);
            let last = Vec::from_iter(line.last().copied());
            marks.extend([Mark::Line(series.style, line), Mark::Points(series.style, last)]);
        }
        let mut title = targets::name(results, target);
        title[..1].make_ascii_uppercase();
        let y = Axis::linear("Runs that got there (%)", [0.0, 100.0]);
        Panel::new(title, Axis::seconds("Time", times.iter().copied()), y, marks)
    };
    let panels = TARGETS_PERCENT.iter().zip(&races).map(panel).collect();
    let inexact: usize = races.iter().flatten().map(|race| race.inexact).sum();
    let doubt = (inexact > 0).then(|| {
        format!(
            " It is not exact: thinned traces may show {} too late.",
            counted(inexact, "arrival")
        )
    });
    let caption = format!(
        "The share of each search's runs that had come so near {} by each moment, over {}. Higher and \
         further left is better. A run that never got there counts too, so a line may end below 100%. \
         The marker is where the longest run ended.{}",
        results.reference.name(),
        field.scope(),
        doubt.unwrap_or_default()
    );
    let entry = |series: &&Series| match label(series) {
        label if series.solver.takes_best() => {
            (label.saying(format!("{}, run by run", series.short_name())), series.style)
        }
        label => (label, series.style),
    };
    let heading = if inexact > 0 {
        "Some runs may have got there a little sooner, since long traces are shortened"
    } else {
        ""
    };
    Ok((
        Chart {
            heading: heading.into(),
            columns: 2,
            ..Chart::stack(panels, searches.iter().map(entry).collect())
        },
        caption,
    ))
}

fn steps(race: &Race, start: f64, end: f64) -> Vec<Point> {
    let share = |count: usize| 100.0 * count as f64 / race.runs as f64;
    let (mut line, mut before) = (vec![(start, 0.0)], 0);
    let stride = race.runs.div_ceil(MOST_STEPS).max(1);
    for some in race.arrivals.chunks(stride) {
        let [first, last] = [some[0], some[some.len() - 1]].map(|time| time.max(EARLIEST));
        line.push((first, share(before)));
        before += some.len();
        line.push((last, share(before)));
    }
    line.push((end, share(before)));
    line.dedup();
    line
}
