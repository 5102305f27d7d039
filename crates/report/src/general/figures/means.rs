//! Each rival's mean gap, with its interval.

use regframe_results::text::counted;

use super::figure::Drawn;
use super::labels::label_on;
use crate::chart::{Axis, Chart, Mark, Panel};
use crate::general::rows::Results;
use crate::general::standings::estimate::Estimate;
use crate::general::standings::interval;

pub fn draw(results: &Results) -> Drawn {
    let field = results.field().ok_or("a finished run")?;
    let rows: Vec<_> = field.by_mean_gap().into_iter().rev().map(|(series, _)| series).collect();
    let (mut marks, mut values, mut failed) = (Vec::new(), vec![0.0, 1.0], Vec::new());
    for (row, &series) in rows.iter().enumerate() {
        let (y, style) = (row as f64, series.style);
        let Some(Estimate { mean, interval }) = Estimate::of(field.cells(series)) else {
            failed.push((y, format!("failed on {}", counted(field.unsolved(series), "case"))));
            continue;
        };
        marks.extend(interval.map(|ends| Mark::Interval(style, ends.map(|x| (x, y)))));
        marks.push(Mark::Points(style, vec![(mean, y)]));
        values.extend(interval.into_iter().flatten().chain([mean]));
    }
    let middle = values.iter().copied().fold(0.0, f64::max) / 2.0;
    marks.extend(failed.into_iter().map(|(y, text)| Mark::Label((middle, y), text)));
    let x = Axis::gaps(results.gap_title("Mean gap"), values);
    let y =
        Axis::of_labels(rows.iter().map(|series| label_on(series, field.cells(series)))).ruled();
    let caption = format!(
        "How far each solver's result lies above {}, on average over {}. Further left is better. \
         A bar is a 95% interval, which needs {}. It shows how the mean moves with the \
         instances; two solvers whose bars overlap may still differ in the paired test.",
        results.reference.name(),
        field.scope(),
        interval::condition()
    );
    Ok((Chart::of_rows(Panel::new("", x, y, marks), rows.len()), caption))
}
