//! What is known of one case: the best solution, and each solver's beside it.

use anyhow::{Context, Result, bail};
use regframe_results::text::significant;
use regframe_results::{
    Case, Experiment, Key, ProblemKind, Record, Run, Set, Standing, Status, Stop, Store,
    StoredSolution,
};
use regframe_solver::{Problem, optimum, rates};
use serde::Serialize;

use super::differences::{self, Difference, Frame};
use crate::general::caveats::{Beside, Caveat};
use crate::general::rows::Cell;
use crate::general::rows::choice;
use crate::general::rows::{Reference, Results};
use crate::general::standings::records;
use crate::general::standings::records::Best;
use crate::paper::roles::ROLES;

/// The significant digits with which a time is shown.
pub(super) const TIME_DIGITS: usize = 5;

/// As JSON it is the output of `show --json`.
#[derive(Serialize)]
pub struct CaseView<'a> {
    pub instance: &'a str,
    pub set: &'a str,
    pub baud: Option<u32>,
    pub registers: &'a [u32],
    pub periods: Option<&'a [u32]>,
    /// With several poll rates, it is known only where the best schedule meets the bound.
    pub optimum: Option<f64>,
    pub bound: Option<f64>,
    /// The optimum, or the best known schedule, if there is any.
    pub best: Option<Solution>,
    pub solvers: Vec<Entry>,
    #[serde(skip)]
    pub kind: ProblemKind,
}

/// It has `frames`, or with several poll rates `phases` and `tick_times`.
#[derive(Default, PartialEq, Serialize)]
pub struct Solution {
    pub objective: f64,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub frames: Vec<Frame>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub phases: Vec<u32>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub tick_times: Vec<f64>,
    #[serde(skip)]
    pub frames_in_tick: Vec<u32>,
}

/// One solver's result.
#[derive(Serialize)]
pub struct Entry {
    pub solver: String,
    /// Its repeats' mean or best, as in the report. A mean needs a solution from every repeat.
    pub objective: Option<f64>,
    /// To the `best` solution.
    pub gap_percent: Option<f64>,
    pub elapsed_s: f64,
    /// The run that stands for it: the median of its repeats, or the best if it takes the best.
    pub run: Key,
    pub status: Status,
    pub stop: Stop,
    /// That of this run, as are the differences.
    pub solution: Option<Solution>,
    pub differences: Vec<Difference>,
    pub runs: Vec<Repeat>,
    #[serde(skip)]
    pub takes_best: bool,
    /// What else qualifies its result.
    #[serde(skip)]
    pub notes: Vec<String>,
    /// Why it has no objective.
    #[serde(skip)]
    pub failure: Option<String>,
}

#[derive(Serialize)]
pub struct Repeat {
    pub run: Key,
    pub objective: Option<f64>,
}

impl<'a> CaseView<'a> {
    /// `solvers` are lists of labels with commas between them. With none, all are taken.
    pub fn new(
        experiment: &Experiment,
        store: &Store,
        case: Case<'a>,
        solvers: &[String],
    ) -> Result<Self> {
        let chosen = choice::labels(experiment, solvers)?;
        Self::of(experiment, store, case, |cell| {
            (chosen.is_empty() || chosen.contains(&cell.solver.label.as_str()))
                .then(|| cell.clone())
        })
    }

    /// With `run` as its solver's only one, and no other solver.
    pub fn of_run(experiment: &Experiment, store: &Store, run: &Run<'a>) -> Result<Self> {
        Self::of(experiment, store, run.case, |cell| {
            let record = cell.records.iter().find(|record| record.run == run.key)?;
            Some(Cell { records: vec![record], ..cell.clone() })
        })
    }

    fn of(
        experiment: &Experiment,
        store: &Store,
        case: Case<'a>,
        shown: impl for<'c> Fn(&Cell<'c>) -> Option<Cell<'c>>,
    ) -> Result<Self> {
        let alone = alone(experiment, case);
        let results = Results::new(&alone, |key| store.get(key), Reference::Optimum, ROLES);
        let shown =
            results.series.iter().filter_map(|it| Some((it, shown(it.all.values().next()?)?)));
        let (solvers, cells): (Vec<_>, Vec<_>) = shown.unzip();
        let mut view = Self::of_cells(case, &cells, records::best_known(&results).first())?;
        for ((entry, series), cell) in view.solvers.iter_mut().zip(solvers).zip(&cells) {
            let mut caveats = Caveat::gather(series, [cell], Beside::Times);
            // An entry tells of its own runs.
            caveats.retain(|it| {
                !matches!(
                    it,
                    Caveat::Failed(_)
                        | Caveat::Fault(_)
                        | Caveat::MeanOf(_)
                        | Caveat::ZeroReference { .. }
                )
            });
            entry.notes = caveats.iter().map(Caveat::note).collect();
        }
        Ok(view)
    }

    /// With several poll rates, `known` is the case's best schedule.
    pub(crate) fn of_cells(case: Case<'a>, cells: &[Cell], known: Option<&Best>) -> Result<Self> {
        let (best, bound, reader) = match case.rates_problem()? {
            None => {
                let problem = case.problem()?;
                let least = optimum(&problem);
                let (objective, frames) = (problem.objective(&least)?, problem.frames(&least));
                let best = Solution { objective, frames: frames.clone(), ..Solution::default() };
                (Some(best), None, Reader::Frames(problem, frames))
            }
            Some(problem) => {
                let best = known
                    .map(|known| schedule(&problem, known.solution.phases().to_vec(), f64::MAX));
                let best = best.transpose().context(DAMAGED)?.map(|(best, _)| best);
                let peak = best.as_ref().map_or(f64::MAX, |best| best.objective);
                (best, known.and_then(|known| known.bound), Reader::Ticks(problem, peak))
            }
        };
        let least = best.as_ref().map(|best| best.objective);
        Ok(Self {
            instance: &case.instance.name,
            set: &case.set.name,
            baud: case.baud.map(Into::into),
            registers: &case.instance.registers,
            periods: case.instance.periods.as_deref(),
            optimum: least.filter(|&least| match case.kind() {
                ProblemKind::Grouping => true,
                ProblemKind::Scheduling => Standing::of(least, bound) == Standing::Solved,
            }),
            bound,
            best,
            solvers: cells.iter().map(|cell| entry(cell, &reader)).collect::<Result<_>>()?,
            kind: case.kind(),
        })
    }

    /// Such as `n035-01 at 9600 baud`.
    pub fn place(&self) -> String {
        self.baud.map_or(self.instance.into(), |baud| format!("{} at {baud} baud", self.instance))
    }

    /// What follows a time in print.
    pub fn unit(&self) -> &'static str {
        if self.baud.is_some() { " ms" } else { "" }
    }

    pub(super) fn time(&self, value: f64) -> String {
        significant(value, TIME_DIGITS) + self.unit()
    }

    /// The bound, unless the best schedule meets it.
    pub(super) fn open_bound(&self) -> Option<f64> {
        self.bound.filter(|_| self.optimum.is_none())
    }

    pub(super) fn best_name(&self) -> &'static str {
        if self.optimum.is_some() { "optimum" } else { "best known" }
    }

    /// The solvers that have a solution, with those that have the same one together.
    pub(super) fn alike(&self) -> Vec<(&Solution, Vec<&Entry>)> {
        let mut groups: Vec<(&Solution, Vec<&Entry>)> = Vec::new();
        for entry in &self.solvers {
            let Some(solution) = &entry.solution else { continue };
            match groups.iter_mut().find(|group| group.0 == solution) {
                Some(group) => group.1.push(entry),
                None => groups.push((solution, vec![entry])),
            }
        }
        groups
    }
}

const DAMAGED: &str =
    "a stored solution does not fit its case; `regframe check` lists all such rows";

/// The experiment with just one case. Its runs keep their keys.
fn alone(experiment: &Experiment, case: Case) -> Experiment {
    let (instances, bauds) = (vec![case.instance.clone()], Vec::from_iter(case.baud));
    Experiment { sets: vec![Set { instances, bauds, ..case.set.clone() }], ..experiment.clone() }
}

/// Reads a row's solution, and holds it against the optimum's frames or the best known peak.
enum Reader {
    Frames(Problem, Vec<Frame>),
    Ticks(rates::Problem, f64),
}

impl Reader {
    fn read(&self, row: &Record) -> Result<(Solution, Vec<Difference>)> {
        match (self, row.solution()?) {
            (Self::Frames(problem, best), Some(StoredSolution::Frames(frames))) => {
                let solution = problem.solution_from_frames(&frames)?;
                let (objective, frames) =
                    (problem.objective(&solution)?, problem.frames(&solution));
                let differences = differences::of_frames(&frames, best, problem.costs());
                Ok((Solution { objective, frames, ..Solution::default() }, differences))
            }
            (Self::Ticks(problem, peak), Some(StoredSolution::Phases(phases))) => {
                schedule(problem, phases, *peak)
            }
            _ => bail!("it has no solution of its problem"),
        }
    }
}

fn schedule(
    problem: &rates::Problem,
    phases: Vec<u32>,
    best_peak: f64,
) -> Result<(Solution, Vec<Difference>)> {
    let ticks = problem.tick_frames(&phases)?;
    let tick_times: Vec<f64> = ticks.iter().map(|tick| tick.0).collect();
    let objective = tick_times.iter().copied().fold(0.0, f64::max);
    let frames_in_tick = ticks.iter().map(|tick| tick.1.len() as u32).collect();
    let solution = Solution { objective, frames: Vec::new(), phases, tick_times, frames_in_tick };
    Ok((solution, differences::of_ticks(ticks, best_peak)))
}

fn entry(cell: &Cell, reader: &Reader) -> Result<Entry> {
    let sign = if cell.solver.maximises() { -1.0 } else { 1.0 };
    let rank = |row: &Record| row.objective.map_or(f64::INFINITY, |objective| sign * objective);
    let mut ranked = cell.records.clone();
    ranked.sort_by(|a, b| rank(a).total_cmp(&rank(b)));
    let takes_best = cell.solver.takes_best();
    let row = ranked[if takes_best { 0 } else { ranked.len() / 2 }];
    // A row as it stood at an earlier moment has an objective, but no solution.
    let is_stored = !matches!(row.solution(), Ok(None));
    let read = row.objective.filter(|_| is_stored).map(|_| reader.read(row)).transpose();
    let (solution, differences) =
        read.with_context(|| format!("run {}: {DAMAGED}", String::from(row.run)))?.unzip();
    let objectives: Option<Vec<f64>> = ranked.iter().map(|row| row.objective).collect();
    let repeat = |row: &&Record| Repeat { run: row.run, objective: row.objective };
    Ok(Entry {
        solver: cell.solver.label.clone(),
        objective: if takes_best { row.objective } else { objectives.and_then(crate::stats::mean) },
        gap_percent: cell.gap().map(|gap| (gap * 1e9).round() / 1e9),
        elapsed_s: cell.time(),
        run: row.run,
        status: row.status,
        stop: row.stop,
        solution,
        differences: differences.unwrap_or_default(),
        runs: cell.records.iter().map(repeat).collect(),
        takes_best,
        notes: Vec::new(),
        failure: cell.failure(),
    })
}
