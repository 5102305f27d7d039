//! A case as a chart, with the best solution on top.

use anyhow::{Context, Result};
use regframe_results::ProblemKind;
use regframe_results::text::significant;

use super::differences::{Frame, Place};
use super::view::{CaseView, Entry, Solution};
use crate::chart::{Axis, Chart, Font, GREY, INK, Mark, Panel, Style};

/// Addresses are wrapped into panels of about this many frames, so that each can be seen.
const FRAMES_IN_A_PANEL: usize = 20;
const MOST_PANELS: usize = 8;
const MOST_SOLUTIONS: usize = 20;

/// A solution, and one of the solvers that found it, whose label may stand for several.
struct Row<'a> {
    label: String,
    solution: &'a Solution,
    entry: Option<&'a Entry>,
}

impl CaseView<'_> {
    pub fn svg(&self) -> Result<String> {
        let best = self.best.as_ref().context("no run on this case has a solution to draw")?;
        let mut rows = vec![Row { label: self.best_name().into(), solution: best, entry: None }];
        let alike = self.alike();
        for (solution, entries) in alike.iter().take(MOST_SOLUTIONS) {
            let more = (entries.len() > 1).then(|| format!(" and {} more", entries.len() - 1));
            let extra = significant((solution.objective - best.objective).max(0.0), 3);
            let label = format!(
                "{}{} (+{extra}{})",
                entries[0].solver,
                more.unwrap_or_default(),
                self.unit()
            );
            rows.push(Row { label, solution, entry: Some(entries[0]) });
        }
        let mut chart = match self.kind {
            ProblemKind::Grouping => self.frames(&rows),
            ProblemKind::Scheduling => self.ticks(&rows),
        };
        if alike.len() > MOST_SOLUTIONS {
            let note = format!(" (the first {MOST_SOLUTIONS} of {} solutions)", alike.len());
            chart.panels[0].title.text += &note;
        }
        Ok(chart.draw(&Font::default(), None)?.svg())
    }

    fn frames(&self, rows: &[Row]) -> Chart {
        let (best, [loss, tie]) = (&rows[0].solution.frames, [1, 0].map(Style::number));
        let panels = best.len().div_ceil(FRAMES_IN_A_PANEL).min(MOST_PANELS);
        let panel = |part: &[Frame]| {
            let (low, high) = (part[0][0], part[part.len() - 1][1]);
            let pad = (f64::from(high - low) / 600.0).max(0.3);
            let area = |style, opacity, [first, last]: Frame, y: f64, half: f64| {
                let corners =
                    [(f64::from(first) - pad, y - half), (f64::from(last) + pad, y + half)];
                let cut =
                    corners.map(|(x, y)| (x.clamp(f64::from(low) - pad, f64::from(high) + pad), y));
                (first <= high && last >= low).then_some(Mark::Area(style, opacity, cut))
            };
            let mut marks = Vec::new();
            for (row, y) in rows.iter().rev().zip(0..).map(|(row, y)| (row, f64::from(y))) {
                let differences = row.entry.map_or(&[][..], |entry| &entry.differences);
                let mut others = differences.iter().peekable();
                for &frame in &row.solution.frames {
                    while others.next_if(|it| it.frames[it.frames.len() - 1] < frame).is_some() {}
                    let (style, opacity) = match others.peek().filter(|it| it.frames[0] <= frame) {
                        Some(difference) if difference.extra > 0.0 => (loss, 0.75),
                        Some(_) => (tie, 0.6),
                        None => (GREY, 0.45),
                    };
                    marks.extend(area(style, opacity, frame, y, 0.3));
                }
            }
            let wanted = self.registers.iter().map(|&address| [address; 2]);
            marks.extend(wanted.filter_map(|it| area(INK, 1.0, it, rows.len() as f64, 0.2)));
            let names = rows.iter().rev().map(|row| row.label.as_str()).chain(["wanted registers"]);
            let x = Axis::linear("Address", [low, high].map(f64::from)).whole().plain();
            Panel::new("", x, Axis::categories("", names), marks)
        };
        let mut panels: Vec<Panel> = best.chunks(best.len().div_ceil(panels)).map(panel).collect();
        panels[0].title = self.place().into();
        let mut legend = vec![("frame of the optimum".into(), GREY)];
        let differences = || rows.iter().filter_map(|row| row.entry).flat_map(|it| &it.differences);
        for (name, style, loses) in [("loses time", loss, true), ("other, but as good", tie, false)]
        {
            if differences().any(|difference| (difference.extra > 0.0) == loses) {
                legend.push((name.into(), style));
            }
        }
        Chart { panel_height: 102 + 24 * rows.len() as i32, ..Chart::stack(panels, legend) }
    }

    fn ticks(&self, rows: &[Row]) -> Chart {
        let (peak, loss) = (rows[0].solution.objective, Style::number(1));
        let top = 1.08 * rows.iter().map(|row| row.solution.objective).fold(1e-9, f64::max);
        let count = rows[0].solution.tick_times.len() as f64;
        let panel = |row: &Row| {
            let differences = row.entry.map_or(&[][..], |entry| &entry.differences);
            let mut paints = vec![(GREY, 0.45); row.solution.tick_times.len()];
            for difference in differences {
                if let Place::Tick { tick } = difference.place {
                    paints[tick] = (loss, 0.75);
                }
            }
            let bar = |(((style, opacity), &time), tick)| {
                let x = f64::from(tick);
                Mark::Area(style, opacity, [(x - 0.4, 0.0), (x + 0.4, time)])
            };
            let bars = paints.into_iter().zip(&row.solution.tick_times).zip(0_u32..);
            let mut marks: Vec<Mark> = bars.map(bar).collect();
            marks.push(Mark::Line(INK, vec![(-0.5, peak), (count - 0.5, peak)]));
            let unit = if self.baud.is_some() { " (ms)" } else { "" };
            let x = Axis::between("Tick", -0.5, count - 0.5).whole().plain();
            Panel::new(
                row.label.as_str(),
                x,
                Axis::between(format!("Bus time{unit}"), 0.0, top),
                marks,
            )
        };
        let mut panels: Vec<Panel> = rows.iter().map(panel).collect();
        panels[0].title = format!("{}: the {}", self.place(), self.best_name()).into();
        let best = format!("{} peak, {}{}", self.best_name(), significant(peak, 5), self.unit());
        let legend =
            vec![("tick".into(), GREY), (best.into(), INK), ("tick above it".into(), loss)];
        Chart { panel_height: 200, ..Chart::stack(panels, legend) }
    }
}
