//! The time of each method on a simulated controller, for claim 24.

use crate::chart::{Axis, Chart, Mark, Panel, Style};
use crate::general::figures::Sketch;
use crate::paper::controller::{METHODS, OfSize};
use crate::paper::study::Study;

/// `None` if the folder has no measurement. Claim 24 then says how to make one.
pub fn sketch(study: &Study) -> Option<Sketch> {
    let controller = study.controller?;
    let (mut marks, mut legend, mut reach) = (Vec::new(), Vec::new(), Vec::new());
    for (index, (method, name)) in METHODS.into_iter().enumerate() {
        let sizes = &controller.firmware(method)?.sizes;
        // A method keeps its look from the other charts, but none of their rows' caveats.
        let spare = Style::number(study.experiment.solvers.len() + index);
        let style = study.method(method).map_or(spare, |series| series.style);
        let at = |size: &OfSize, cycles| (f64::from(size.registers), controller.seconds(cycles));
        let medians = Vec::from_iter(sizes.iter().map(|size| at(size, size.median_cycles)));
        for size in sizes {
            let ends = [size.least_cycles, size.most_cycles].map(|cycles| at(size, cycles));
            marks.push(Mark::Interval(style, ends));
            reach.extend(ends);
        }
        marks.extend([Mark::Line(style, medians.clone()), Mark::Points(style, medians)]);
        legend.push((name.into(), style));
    }
    let x = Axis::covering("Registers", reach.iter().map(|point| point.0)).whole();
    let y = Axis::seconds("Time", reach.iter().map(|point| point.1));
    let heading = format!("Simulated 8-bit controller: {}", controller.name());
    let chart = Chart {
        heading,
        is_of_runs: false,
        ..Chart::stack(vec![Panel::new("", x, y, marks)], legend)
    };
    let caption = "How long each method takes to group the registers on a small processor. A point is the \
        median over the cases of both benchmarks, and its bar reaches from the quickest to the slowest. GR1, \
        GR2 and HR are the paper's rules. The rule one-pass is ours, and so is the exact method, which gives \
        the best grouping. A simulator counted the cycles, and nothing ran on hardware.";
    let title = "The methods on a simulated controller";
    Some(Sketch::new("extra-controller".into(), title.into(), Ok((chart, caption.into()))))
}
