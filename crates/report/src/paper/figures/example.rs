//! Figure 1.

use crate::chart::{Axis, Chart, GREY, INK, Mark, Panel};
use crate::general::figures::Drawn;
use crate::paper::probes::Grouping;
use crate::paper::study::Study;

pub fn draw(results: &Study) -> Drawn {
    if !results.set.timing.is_papers() || results.set.layout.is_none() {
        return Err("generated instances with the paper's timing");
    }
    let example = &results.probes.ok_or("probes.json, which `regframe run` writes")?.example;
    let addresses: Vec<f64> = example.registers.iter().copied().map(f64::from).collect();
    let panel = |(grouping, name): (&Grouping, &str)| {
        let mut marks = Vec::new();
        for &(frame, cost) in &grouping.frames {
            let [first, last] = frame.map(f64::from);
            marks.push(Mark::Area(GREY, 0.35, [(first - 0.4, -0.4), (last + 0.4, 0.4)]));
            marks.push(Mark::Label((first.midpoint(last), 0.85), cost.to_string()));
        }
        marks.push(Mark::Points(INK, addresses.iter().map(|&address| (address, 0.0)).collect()));
        let bits = addresses.windows(2).zip(grouping.bits.chars());
        marks.extend(
            bits.map(|(pair, bit)| Mark::Label((pair[0].midpoint(pair[1]), -0.85), bit.into())),
        );
        let mut rows = Axis::blank(-1.3, 1.3);
        rows.ticks = vec![(-0.85, "cut".into()), (0.85, "cost".into())];
        let title = format!("{name}: bus time {}", grouping.objective);
        Panel::new(title, Axis::linear("Address", addresses.clone()).plain(), rows.plain(), marks)
    };
    let panels = example
        .groupings
        .iter()
        .zip(["(a) The worst", "(b) A random one", "(c) The best"])
        .map(panel);
    let legend = vec![("wanted register".into(), INK), ("frame".into(), GREY)];
    let caption = "The same registers, grouped into frames in three ways. A frame is one message on the bus, and \
        also carries any unwanted registers that lie within it. Here a frame of one register costs 7, and one that \
        spans k addresses costs 3k + 2, with k at most 4. The bus time is the sum of the costs. Between two \
        registers, 1 means that a new frame starts.";
    Ok((
        Chart { panel_height: 165, is_of_runs: false, ..Chart::stack(panels.collect(), legend) },
        caption.into(),
    ))
}
