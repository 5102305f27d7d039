//! Figure 12.

use regframe_results::text::significant;

use super::scene::Scene;
use crate::chart::{Axis, Chart, GREY, Mark, Panel, Point};
use crate::general::figures::{Drawn, case_name, label_on};

const THRESHOLD: &str = "Threshold γ (addresses)";

pub fn draw(scene: &Scene) -> Drawn {
    let need = "`hr` on an instance of 2 to 5000 registers, and probes.json";
    let (probes, hr) = scene.probes.zip(scene.rule("hr", scene.reading)).ok_or(need)?;
    let featured = probes.featured(scene.set).ok_or(need)?;
    let probe = probes.case(&featured.instance, featured.baud).ok_or(need)?;
    let cell = hr.all.get(&(probe.instance.as_str(), probe.baud)).ok_or(need)?;
    let optimum = cell.records[0].optimum.ok_or(need)?;
    let curve: Vec<Point> =
        probe.curve(scene.reading).iter().map(|&(gap, tau)| (gap.into(), tau)).collect();
    let least = curve.iter().copied().min_by(|a, b| a.1.total_cmp(&b.1)).ok_or(need)?;
    let (widest, end) = curve[curve.len() - 1];

    // The close view reaches somewhat above where the curve ends, and from where the curve first
    // comes below that to as far again beyond its least value.
    let top = end + 0.4 * (end - optimum).max(0.01 * optimum);
    let first = curve.iter().find(|point| point.1 <= top).map_or(0.0, |point| point.0);
    let near = [(first - 2.0).max(0.0), (least.0 + (least.0 - first).max(8.0)).min(widest)];
    let close =
        [Axis::linear(THRESHOLD, near).whole(), Axis::linear("Bus time (ms)", [optimum, top])];
    let highest = curve.iter().map(|point| point.1).fold(optimum, f64::max);
    let whole = [
        Axis::covering(THRESHOLD, [0.0, widest]).whole(),
        Axis::covering("Bus time (ms)", [optimum, highest]),
    ];
    let panel = |title: &str, [x, y]: [Axis; 2], level: String, own: Mark| {
        let marks = [
            Mark::level(optimum, level),
            Mark::Line(hr.style, curve.clone()),
            Mark::Points(hr.style, vec![least]),
        ];
        Panel::new(title, x, y, [own].into_iter().chain(marks).collect())
    };
    let window = Mark::Area(GREY, 0.25, [(near[0], optimum), (near[1], top)]);
    let lowest = format!("least: {} ms at γ = {}", significant(least.1, 4), least.0);
    let lowest = Mark::Beside((least.0, least.1 - 0.07 * (top - optimum)), lowest);
    let whole = panel("All thresholds", whole, String::new(), window);
    let close = panel(
        "The shaded part, enlarged",
        close,
        format!("optimum: {} ms", significant(optimum, 4)),
        lowest,
    );
    let caption = format!(
        "The rule HR starts a new frame wherever two wanted addresses are at least γ apart, tries every such \
         threshold γ, and keeps the best. This is its bus time for each, on {} registers at {} baud (instance \
         {}). The marker is the first γ at which it is least, and the dashed line is the optimum.",
        cell.size(),
        probe.baud,
        probe.instance
    );
    let chart = Chart::stack(vec![whole, close], vec![(label_on(hr, [cell]), hr.style)])
        .of_case(&case_name(cell));
    Ok((Chart { columns: 2, panel_height: 360, is_of_runs: false, ..chart }, caption))
}
