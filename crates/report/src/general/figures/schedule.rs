//! One schedule: the frames of each tick against their addresses, and each tick's time.

use std::collections::BTreeSet;

use regframe_results::text::significant;

use super::figure::Drawn;
use crate::chart::{Axis, CaseName, Chart, GREY, INK, Mark, Panel, Style};
use crate::general::rows::Results;
use crate::general::standings::records::{Best, in_view};

/// The case nearest to this many registers is drawn, since each can still be seen.
const REGISTERS: usize = 60;
const MOST_TICKS: usize = 32;

pub fn draw(results: &Results, bests: &[Best]) -> Drawn {
    let need = "a schedule that fits its instance";
    let in_view = in_view(results, bests);
    let best =
        in_view.min_by_key(|best| best.case.instance.size().abs_diff(REGISTERS)).ok_or(need)?;
    let problem = best.case.rates_problem().ok().flatten().ok_or(need)?;
    let phases = best.solution.phases();
    let ticks = problem.tick_frames(phases).map_err(|_| need)?;
    // The longest tick is always among those shown.
    let longest = ticks.iter().position(|tick| ticks.iter().all(|other| other.0 <= tick.0));
    let first = longest.unwrap_or(0) / MOST_TICKS * MOST_TICKS;
    let shown = first..ticks.len().min(first + MOST_TICKS);
    let row = |tick: usize| (shown.end - 1 - tick) as f64;

    let (registers, periods) = (problem.base().registers(), problem.periods());
    let [low, high] = [registers[0], registers[registers.len() - 1]].map(f64::from);
    let pad = ((high - low) / 140.0).max(0.4);
    let (mut frames, mut bars) = (Vec::new(), Vec::new());
    for tick in shown.clone() {
        let ((time, spans), y) = (&ticks[tick], row(tick));
        frames.extend(spans.iter().map(|span| {
            let [from, to] = span.map(f64::from);
            Mark::Area(GREY, 0.3, [(from - pad, y - 0.36), (to + pad, y + 0.36)])
        }));
        bars.push(Mark::Area(GREY, 0.3, [(0.0, y - 0.36), (*time, y + 0.36)]));
        bars.push(Mark::Label((0.15 * best.peak, y), significant(*time, 4)));
    }
    let mut legend = Vec::new();
    for (index, &period) in BTreeSet::from_iter(periods).into_iter().enumerate() {
        let own = || (0..registers.len()).filter(|&i| periods[i] == period);
        let reads = shown.clone().flat_map(|tick| {
            let due = own().filter(|&i| tick as u32 % period == phases[i]).collect::<Vec<_>>();
            due.into_iter().map(move |i| (f64::from(registers[i]), row(tick)))
        });
        frames.push(Mark::Points(Style::number(index), reads.collect()));
        legend.push((format!("period {period}").into(), Style::number(index)));
    }
    legend.push(("frame".into(), GREY));
    let rows = shown.len() as f64 - 0.5;
    bars.extend(best.bound.map(|bound| Mark::Line(INK, vec![(bound, -0.5), (bound, rows)])));

    let is_part = shown.len() < ticks.len();
    let part = if is_part { format!(" ({} of {})", shown.len(), ticks.len()) } else { "".into() };
    let y = || Axis::categories(format!("Tick{part}"), shown.clone().rev());
    let unit = if best.case.baud.is_some() { " (ms)" } else { "" };
    let bound = best.bound.map(|bound| format!(", and the bound {} (line)", significant(bound, 4)));
    let times = format!(
        "(b) Each tick's time: the peak is {}{}",
        significant(best.peak, 4),
        bound.unwrap_or_default()
    );
    let panels = vec![
        Panel::new(
            "(a) What each tick reads",
            Axis::linear("Address", [low, high]).whole(),
            y(),
            frames,
        ),
        Panel::new(
            times,
            Axis::between(format!("Bus time{unit}"), 0.0, 1.05 * best.peak.max(1e-9)),
            y(),
            bars,
        ),
    ];
    let source = best.finder.map_or("the record".into(), |label| format!("found by {label}"));
    let mut caption = format!(
        "The best known schedule of {}, {source}. A marker is a register that is read.",
        best.case
    );
    if is_part {
        caption += &format!(" It repeats after {} ticks; these include the longest.", ticks.len());
    }
    let panel_height = 80 + 20 * shown.len().max(4) as i32;
    let case = CaseName {
        instance: best.case.instance.name.clone(),
        baud: best.case.baud.map(Into::into),
    };
    Ok((Chart { panel_height, ..Chart::stack(panels, legend) }.of_case(&case), caption))
}
