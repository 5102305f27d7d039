//! A performance profile, after Dolan and Moré, on the quality of solutions.

use super::figure::Drawn;
use super::labels::{label_on, unsolved};
use crate::chart::{Axis, Chart, Mark, Panel};
use crate::general::rows::{Results, TIE};
use crate::general::tables::percent;
use crate::stats::{quantile, sorted};

const MARKERS: u32 = 10;

pub fn draw(results: &Results) -> Drawn {
    let field = results.field().ok_or("a finished run")?;
    let rivals = &field.solvers;
    let gaps = |series| sorted(field.cells(series).filter_map(|cell| Some(cell.gap()?.max(0.0))));
    let all = sorted(rivals.iter().flat_map(|&series| gaps(series)));
    // The curves go on beyond the scale, which a style file may widen.
    let [end, last] = [0.95, 1.0].map(|share| quantile(&all, share).unwrap_or(0.0).max(1.0));
    let (mut marks, mut beyond) = (Vec::new(), 0);
    for (index, &series) in rivals.iter().enumerate() {
        let (gaps, cases) = (gaps(series), field.cells(series).count());
        let share = |count: usize| 100.0 * count as f64 / cases as f64;
        let within = |limit: f64| (limit, share(gaps.partition_point(|&gap| gap <= limit + TIE)));
        let steps = gaps.iter().enumerate().filter(|&(_, &gap)| gap > TIE);
        let steps =
            steps.flat_map(|(before, &gap)| [(gap, share(before)), (gap, share(before + 1))]);
        let style = series.style;
        marks.push(Mark::Line(
            style,
            [within(0.0)].into_iter().chain(steps).chain([within(last)]).collect(),
        ));
        // Staggered, so that curves which coincide both show.
        let offset = (index + 1) as f64 / rivals.len() as f64;
        let along = (0..MARKERS).map(|k| end * (f64::from(k) + offset) / f64::from(MARKERS));
        marks.push(Mark::Points(style, [0.0].into_iter().chain(along).map(within).collect()));
        beyond += gaps.iter().filter(|&&gap| gap > end).count();
    }
    let x = Axis::gaps(results.gap_title("Gap"), [end]);
    let panel = Panel::new("", x, Axis::linear("Cases within that gap (%)", [0.0, 100.0]), marks);
    let caption = format!(
        "For each gap, the share of the cases on which a solver came at least that close to {}. \
         Higher is better. Over {}. A failure is within no gap. Results with a gap above {}: {beyond}.",
        results.reference.name(),
        field.scope(),
        percent(Some(end))
    );
    let unsolved = unsolved(rivals.iter().map(|&series| (series, field.unsolved(series))));
    let legend = rivals.iter().map(|series| (label_on(series, field.cells(series)), series.style));
    Ok((Chart::stack(vec![Panel { unsolved, ..panel }], legend.collect()), caption))
}
