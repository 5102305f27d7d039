//! The picture of each problem, on a case that is small enough to take in at a glance.

use anyhow::Result;
use regframe_results::ProblemKind;
use regframe_solver::{PAPER_MAX_FRAME, Problem, Solution, optimum, paper_costs, rates};

use crate::chart::{Axis, Chart, GREY, INK, Mark, Panel, Style};
use crate::general::analysis::Analysis;
use crate::general::figures::Sketch;

pub const GROUPING: &str = "extra-problem";
pub const SCHEDULING: &str = "rates-problem";
const BAUD: u32 = 9600;
const REGISTERS: [u32; 8] = [3, 8, 12, 19, 60, 66, 71, 115];
const PERIODS: [u32; 8] = [2, 2, 2, 2, 4, 4, 4, 4];
/// Each cluster of registers stays together, and the clusters take turns.
const STAGGERED: [u32; 8] = [0, 0, 0, 0, 1, 1, 1, 3];

/// One for each problem that the report is about.
pub fn pictures(analysis: &Analysis) -> Result<Vec<Sketch>> {
    let problem = Problem::new(REGISTERS, paper_costs(BAUD.try_into()?), Some(PAPER_MAX_FRAME))?;
    let mut figures = Vec::new();
    if analysis.first_of(ProblemKind::Grouping).is_some() {
        let title = "Three ways to send the same registers";
        figures.push(Sketch::new(GROUPING.into(), title.into(), Ok(groupings(&problem)?)));
    }
    if analysis.first_of(ProblemKind::Scheduling).is_some() {
        let title = "Two schedules for the same registers";
        figures.push(Sketch::new(SCHEDULING.into(), title.into(), Ok(schedules(problem)?)));
    }
    Ok(figures)
}

fn groupings(problem: &Problem) -> Result<(Chart, String)> {
    let all = |cut| Solution::from_cuts(vec![cut; REGISTERS.len() - 1]);
    let rows = [
        ("A frame for each register", all(true), GREY),
        ("One frame for all", all(false), GREY),
        ("The best grouping", optimum(problem), Style::number(0)),
    ];
    let end = f64::from(REGISTERS[REGISTERS.len() - 1] + REGISTERS[0]) + 1.0;
    let mut marks = Vec::new();
    for ((name, solution, style), y) in rows.into_iter().zip([2.0, 1.0, 0.0]) {
        marks.extend(problem.frames(&solution).into_iter().map(|frame| {
            let [first, last] = frame.map(f64::from);
            Mark::Area(style, 0.35, [(first - 1.6, y - 0.2), (last + 1.6, y + 0.2)])
        }));
        marks.push(Mark::Points(INK, REGISTERS.map(|address| (address.into(), y)).into()));
        let time = problem.objective(&solution)?;
        marks.push(Mark::Label((end / 2.0, y + 0.42), format!("{name}: {time:.0} ms")));
    }
    let x = Axis::between("Address", -1.0, end).plain();
    let panel = Panel::new("", x, Axis::blank(-0.4, 2.7).plain(), marks);
    let legend = vec![("wanted register".into(), INK), ("frame".into(), GREY)];
    let caption = format!("Each row gives the bus time at {BAUD} baud (bits a second).");
    Ok((Chart { panel_height: 250, ..Chart::stack(vec![panel], legend) }, caption))
}

fn schedules(base: Problem) -> Result<(Chart, String)> {
    let problem = rates::Problem::new(base, PERIODS.into())?;
    let together = [0; PERIODS.len()];
    let top = 1.15 * problem.peak(&together)?;
    let panel = |(name, phases, style): (&str, [u32; 8], Style)| {
        let ticks = problem.tick_frames(&phases)?;
        let bar = |((time, _), tick): (&(f64, _), u32)| {
            let x = f64::from(tick);
            Mark::Area(style, 0.6, [(x - 0.35, 0.0), (x + 0.35, *time)])
        };
        let bars = ticks.iter().cycle().zip(0..8).map(bar).collect();
        let title = format!("{name}: a peak of {:.0} ms", problem.peak(&phases)?);
        let x = Axis::categories("Tick", 0..8).plain();
        Ok(Panel::new(title, x, Axis::between("Time (ms)", 0.0, top), bars))
    };
    let rows =
        [("All start at once", together, GREY), ("They take turns", STAGGERED, Style::number(0))];
    let panels = rows.into_iter().map(panel).collect::<Result<_>>()?;
    let caption = format!(
        "Four registers are read in every second tick and four in every fourth, at {BAUD} baud (bits a second)."
    );
    Ok((Chart { panel_height: 170, ..Chart::stack(panels, Vec::new()) }, caption))
}
