//! An outcome as `solve` prints it.

use anyhow::{Context, Result};
use regframe_results::text::{counted, duration, joined, range, significant, thousands};
use regframe_results::{Outcome, table};
use regframe_solver::{Problem, rates};

use super::problem::Stated;

/// Of a schedule with more ticks than the first number, only the second number are listed.
const MOST_TICKS: usize = 16;
const LONGEST_TICKS: usize = 5;

/// A number of the JSON that a tuner can minimise.
#[derive(Clone, Copy, clap::ValueEnum)]
#[value(rename_all = "snake_case")]
pub enum Field {
    Objective,
    GapPercent,
    GapToBoundPercent,
    GapToBestKnownPercent,
    ElapsedS,
}

impl Field {
    pub fn of(self, outcome: &Outcome, record: Option<f64>) -> Result<f64> {
        let objective = outcome.objective.context("--print: the solver found no solution")?;
        let value = match self {
            Self::Objective => Some(objective),
            Self::GapPercent => outcome.gap_percent(),
            Self::GapToBoundPercent => outcome.gap_to_bound_percent(),
            Self::GapToBestKnownPercent => gap_to_record(outcome, record),
            Self::ElapsedS => Some(outcome.elapsed_s),
        };
        value.context(if outcome.optimum == Some(0.0) {
            "--print: there is no gap in percent to an optimum of 0; print objective"
        } else {
            "--print: this run has no such gap; print gap_percent for one poll rate, \
             gap_to_bound_percent for several, gap_to_best_known_percent for a case that has a \
             record, or objective"
        })
    }
}

/// To a billionth of a percent, and below 0 if the run has beaten the record.
fn gap_to_record(outcome: &Outcome, record: Option<f64>) -> Option<f64> {
    let gap = 100.0 * (outcome.objective? / record? - 1.0);
    // Adding 0 turns −0 into 0.
    gap.is_finite().then(|| (gap * 1e9).round() / 1e9 + 0.0)
}

pub fn json(
    solver: &str,
    backend: Option<&str>,
    problem: &Stated,
    outcome: &Outcome,
    phases: Option<&[u32]>,
) -> serde_json::Value {
    serde_json::json!({
        "instance": problem.name,
        "solver": solver,
        "backend": backend,
        "status": outcome.status,
        "stop": outcome.stop,
        "objective": outcome.objective,
        "optimum": outcome.optimum,
        "gap_percent": outcome.gap_percent(),
        "bound": outcome.bound,
        "gap_to_bound_percent": outcome.gap_to_bound_percent(),
        "best_known": problem.record(),
        "gap_to_best_known_percent": gap_to_record(outcome, problem.record()),
        "frames": outcome.frames,
        "phases": phases,
        "iterations": outcome.iterations,
        "elapsed_s": outcome.elapsed_s,
        "stats": outcome.stats,
    })
}

fn time(value: f64) -> String {
    significant(value, 9)
}

/// What comes first on a case that has a record.
pub fn lead(record: f64, unit: &str, outcome: &Outcome) -> String {
    let Some(gap) = gap_to_record(outcome, Some(record)) else { return String::new() };
    let news = if gap < 0.0 { ", which this run beats" } else { "" };
    format!("gap      {}% to the record of {}{unit}{news}\n\n", significant(gap, 3), time(record))
}

pub fn frames(problem: &Problem, unit: &str, outcome: &Outcome) -> String {
    let below = |address: u32| problem.registers().partition_point(|&register| register < address);
    let row = |(index, &[first, last]): (usize, &[u32; 2])| {
        let span = u64::from(last - first) + 1;
        let wanted = below(last) - below(first) + 1;
        let cost = time(problem.costs().frame(span));
        vec![
            (index + 1).to_string(),
            range([first, last]),
            wanted.to_string(),
            span.to_string(),
            cost,
        ]
    };
    let mut text = String::new();
    if let Some(objective) = outcome.objective {
        let rows: Vec<Vec<String>> = outcome.frames.iter().enumerate().map(row).collect();
        text += &table::render(&["frame", "addresses", "wanted", "span", "time"], &rows);
        text +=
            &format!("\ntotal    {}{unit} in {}\n", time(objective), counted(rows.len(), "frame"));
    }
    text
}

/// `phases` are the outcome's, in the order in which the registers were given.
pub fn ticks(
    problem: &rates::Problem,
    unit: &str,
    outcome: &Outcome,
    phases: &[u32],
    all: bool,
) -> Result<String> {
    let Some(peak) = outcome.objective else { return Ok(String::new()) };
    let row = |(tick, (load, frames)): (usize, (f64, Vec<[u32; 2]>))| {
        vec![
            tick.to_string(),
            time(load),
            frames.into_iter().map(range).collect::<Vec<_>>().join(" "),
        ]
    };
    let mut ticks: Vec<_> = problem.tick_frames(&outcome.phases)?.into_iter().enumerate().collect();
    let mut omission = String::new();
    if !all && ticks.len() > MOST_TICKS {
        omission = format!(
            "These are the {LONGEST_TICKS} longest of {}; --all-ticks lists them all.\n",
            counted(ticks.len(), "tick")
        );
        ticks.sort_by(|(_, (a, _)), (_, (b, _))| b.total_cmp(a));
        ticks.truncate(LONGEST_TICKS);
    }
    let rows: Vec<_> = ticks.into_iter().map(row).collect();
    Ok(format!(
        "{}{omission}\nphases   {}\npeak     {}{unit}\n",
        table::render(&["tick", "time", "frames"], &rows),
        joined(phases, ","),
        time(peak)
    ))
}

/// How good the answer is, and what it took.
pub fn verdict(solver: &str, unit: &str, outcome: &Outcome) -> String {
    let mut text = String::new();
    let (floor, gap, to) = match (outcome.optimum, outcome.bound) {
        (None, Some(bound)) => {
            (Some(("bound  ", bound)), outcome.gap_to_bound_percent(), " to the bound")
        }
        (optimum, _) => (optimum.map(|least| ("optimum", least)), outcome.gap_percent(), ""),
    };
    text.extend(floor.map(|(name, value)| format!("{name}  {}{unit}\n", time(value))));
    text.extend(gap.map(|gap| format!("gap      {}%{to}\n", significant(gap, 3))));
    if !outcome.stats.is_empty() {
        let stats =
            outcome.stats.iter().map(|(name, &value)| format!("{name} {}", significant(value, 9)));
        text += &format!("stats    {}\n", stats.collect::<Vec<_>>().join(", "));
    }
    let iterations = outcome.iterations.filter(|&count| count > 0);
    let iterations =
        iterations.map(|count| format!(" and {} iterations", thousands(count))).unwrap_or_default();
    let Outcome { status, stop, .. } = outcome;
    let engine = outcome.engine.as_ref().map(|name| format!(" on {name}")).unwrap_or_default();
    text + &format!(
        "solver   {solver}{engine}: {status}, {stop} after {}{iterations}\n",
        duration(outcome.elapsed_s)
    )
}
