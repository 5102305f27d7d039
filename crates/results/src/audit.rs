//! Recomputing what a stored solution is worth. A folder may come from anyone, and be edited.

use anyhow::{Context, Result, bail, ensure};
use regframe_solver::{Problem, optimum, rates, worst};

use crate::experiment::{Case, Contender};
use crate::outcome::Status;
use crate::record::Record;
use crate::solution::StoredSolution;

/// Values that differ by a smaller share are equal. A new record must be better by more.
pub const ROUNDING: f64 = 1e-9;
/// How far an engine's bound, or another release's optimum, may be off, as a share.
const SLACK: f64 = 1e-6;

/// Holds one case's problem, to judge all solutions that are stored for it.
pub enum Auditor {
    Grouping { problem: Problem, least: f64 },
    Scheduling(rates::Problem),
}

impl Auditor {
    pub fn new(case: Case) -> Result<Self> {
        if let Some(problem) = case.rates_problem()? {
            return Ok(Self::Scheduling(problem));
        }
        let problem = case.problem()?;
        Ok(Self::Grouping { least: problem.objective(&optimum(&problem))?, problem })
    }

    /// Fails unless the row's solution is valid and gives its objective, and its optimum is true.
    pub fn row(&self, row: &Record) -> Result<()> {
        match (row.solution()?, row.objective) {
            (Some(solution), Some(stored)) => self.solution(&solution, stored)?,
            (None, Some(stored)) => bail!("it states {stored}, but has no solution"),
            (Some(_), None) => bail!("it has a solution, but no `objective`"),
            (None, None) => {}
        }
        if let (Self::Grouping { least, .. }, Some(stored)) = (self, row.optimum) {
            let is_true = equal(stored, *least, SLACK);
            ensure!(is_true, "it states an optimum of {stored}, but that is {least}");
        }
        Ok(())
    }

    /// Fails unless `solution` is valid and has the value `stored`.
    pub fn solution(&self, solution: &StoredSolution, stored: f64) -> Result<()> {
        let (parts, value) = match (self, solution) {
            (Self::Grouping { problem, .. }, StoredSolution::Frames(frames)) => (
                "frames",
                problem.solution_from_frames(frames).and_then(|it| problem.objective(&it)),
            ),
            (Self::Scheduling(problem), StoredSolution::Phases(phases)) => {
                ("phases", problem.peak(phases))
            }
            (Self::Grouping { .. }, _) => bail!("it has phases, but its case has no periods"),
            (Self::Scheduling(_), _) => bail!("it has frames, but its case has periods"),
        };
        let value = value.with_context(|| format!("its {parts} are not valid"))?;
        ensure!(equal(stored, value, ROUNDING), "it states {stored}, but its {parts} give {value}");
        Ok(())
    }

    /// Fails if the row claims a proof or a bound that a solution refutes. `best` is the least value
    /// of a valid solution that is stored for the case.
    pub fn claims(&self, row: &Record, solver: &Contender, best: Option<f64>) -> Result<()> {
        let (least, goal) = match self {
            Self::Grouping { problem, least } if solver.maximises() => {
                (Some(*least), Some(problem.objective(&worst(problem))?))
            }
            Self::Grouping { least, .. } => (Some(*least), Some(*least)),
            Self::Scheduling(_) => (best, best),
        };
        if row.status == Status::Optimal {
            let (value, goal) =
                row.objective.zip(goal).context("it is `optimal` with no solution")?;
            ensure!(
                equal(value, goal, SLACK),
                "it is `optimal` at {value}, but a solution has {goal}"
            );
        }
        [row.bound, row.optimum]
            .into_iter()
            .flatten()
            .try_for_each(|bound| check_bound(bound, least))
    }
}

/// Fails if a solution with the value `least` refutes `bound`.
pub fn check_bound(bound: f64, least: Option<f64>) -> Result<()> {
    let Some(least) = least else { return Ok(()) };
    ensure!(
        bound <= least * (1.0 + SLACK),
        "it rules out less than {bound}, but a solution has {least}"
    );
    Ok(())
}

/// Whether a case with several poll rates has room for a better schedule.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Standing {
    Solved,
    Open,
}

impl Standing {
    pub fn of(peak: f64, bound: Option<f64>) -> Self {
        let is_met = bound.is_some_and(|bound| peak <= bound * (1.0 + ROUNDING));
        if is_met { Self::Solved } else { Self::Open }
    }

    pub const fn name(self) -> &'static str {
        match self {
            Self::Solved => "solved",
            Self::Open => "open",
        }
    }
}

pub(crate) fn equal(stored: f64, value: f64, share: f64) -> bool {
    (stored - value).abs() <= share * value
}
