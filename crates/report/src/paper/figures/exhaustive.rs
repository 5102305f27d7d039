//! Figure 2.

use regframe_results::text::decimal;

use crate::chart::{Axis, Chart, INK, Mark, Panel, Style};
use crate::general::figures::{Drawn, case_name, label_on};
use crate::paper::growth::{Growth, HOUR};
use crate::paper::study::Study;

/// The two times that the paper's §3.5 quotes.
const PAPERS: [(f64, f64); 2] = [(16.0, 0.003), (36.0, HOUR)];
const STEPS: u32 = 40;
const NEED: &str = "`exhaustive` runs that finish on one thread";

pub fn draw(results: &Study) -> Drawn {
    if results.snapshot.is_some() {
        return Err("the times of whole runs, which a report without --at has");
    }
    let (ours, literal) = (results.exhaustive_runs(), results.literal_times());
    let (series, cells) = ours.filter(|ours| !ours.1.is_empty()).ok_or(NEED)?;
    let times =
        cells.iter().map(|cell| ((cell.size() as f64, cell.seconds_each()), case_name(cell)));
    let times = Vec::from_iter(times);
    let mut reach =
        Vec::from_iter(times.iter().map(|it| it.0).chain(PAPERS).chain(literal.clone()));
    let quoted = Style::number(1);
    let mut marks = vec![Mark::level(HOUR, "an hour")];
    let mut legend = vec![("the two times that the paper quotes".into(), quoted)];
    let mut caption = String::from(
        "Exhaustive search tries every way to cut the registers into frames, and each further register doubles \
         their number. Each point is one case, on one thread. Our search skips groupings with too long a frame, \
         and gets each cost from the last by one addition. The paper's times are from Java on a Ryzen 9 3900X.",
    );
    let mut note = String::new();
    if let Some(growth) = Growth::of(&literal).filter(|growth| growth.factor() > 1.0) {
        let (first, limit) = (literal[0].0, growth.size_at(HOUR));
        // It is straight only on a logarithmic scale, and a style file may choose another.
        let sizes =
            (0..=STEPS).map(|step| first + (limit - first) * f64::from(step) / f64::from(STEPS));
        let line = Vec::from_iter(sizes.map(|size| (size, growth.seconds_at(size))));
        marks.push(Mark::Dashed(INK, line.clone()));
        reach.extend(line);
        note = format!(
            "fitted line: × {} per register, an hour at {limit:.0}",
            decimal(growth.factor(), 2)
        );
        caption += " The sloping line is fitted to the times of adding up in full, and carries them on to an hour.";
    }
    if !literal.is_empty() {
        marks.push(Mark::Points(INK, literal));
        legend.push(("adding up every grouping in full, as the paper does".into(), INK));
    }
    marks.extend([Mark::Cases(series.style, times), Mark::Points(quoted, PAPERS.into())]);
    let ours = format!("{}: ours, which updates each sum from the last", series.name());
    legend.push((label_on(series, cells).saying(ours), series.style));
    let x = Axis::covering("Registers", reach.iter().map(|point| point.0)).whole();
    let y = Axis::seconds("Time", reach.iter().map(|point| point.1));
    Ok((Chart::stack(vec![Panel { note, ..Panel::new("", x, y, marks) }], legend), caption))
}
