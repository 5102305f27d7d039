//! Linear models, written once with good_lp and solved on any backend.

mod backend;
#[cfg(feature = "cbc")]
mod cbc;
#[cfg(feature = "highs")]
mod highs;
mod microlp;

use std::collections::HashMap;
use std::time::Instant;

use good_lp::{Constraint, Expression, IntoAffineExpression, ProblemVariables, Variable, variable};

pub use self::backend::backends;
pub(crate) use self::backend::{BACKEND, Backend};
use self::backend::{Program, Watch};
use crate::{Answer, Context, Error, Problem, Solution};

/// Past this ratio of the dearest frame to the least cost, an engine's tolerances can hide a gap.
const TRUSTED_RANGE: f64 = 1e7;

/// A minimisation whose objective is τ, counted in `unit`.
pub(crate) struct Model<'a> {
    problem: &'a Problem,
    unit: f64,
    whole: bool,
    variables: ProblemVariables,
    objective: Expression,
    rows: Vec<Constraint>,
}

/// The variables' values in an engine's solution.
pub(crate) struct Values(HashMap<Variable, f64>);

impl Values {
    pub fn is_set(&self, binary: Variable) -> bool {
        self.0[&binary] > 0.5
    }
}

impl<'a> Model<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let whole = problem.costs().common_unit();
        Self {
            problem,
            unit: whole.unwrap_or(problem.costs().largest() / 1e4),
            whole: whole.is_some(),
            variables: ProblemVariables::new(),
            objective: Expression::default(),
            rows: Vec::new(),
        }
    }

    /// μ, α and β in the model's unit: whole numbers if possible, so that a zero gap is exact.
    pub fn costs(&self) -> [f64; 3] {
        let costs = self.problem.costs();
        if self.whole {
            costs.rounded_to(self.unit)
        } else {
            costs.each().map(|cost| cost / self.unit)
        }
    }

    pub fn binary(&mut self) -> Variable {
        self.variables.add(variable().binary())
    }

    pub fn integer(&mut self, least: f64, most: f64) -> Variable {
        self.variables.add(variable().integer().clamp(least, most))
    }

    pub fn continuous(&mut self, least: f64, most: f64) -> Variable {
        self.variables.add(variable().clamp(least, most))
    }

    pub fn charge(&mut self, cost: impl IntoAffineExpression) {
        self.objective += cost;
    }

    pub fn require(&mut self, row: Constraint) {
        self.rows.push(row);
    }

    /// Runs the engine for the time that building the model has left, and checks what it says.
    pub fn solve(
        self,
        backend: Backend,
        context: &mut Context,
        decode: impl Fn(&Values) -> Solution,
    ) -> Result<Answer, Error> {
        if context.out_of_time() {
            return Ok(Answer::none());
        }
        let trusted = self.within_trusted_range();
        let Self { problem, unit, whole, variables, objective, rows } = self;
        let order: Vec<Variable> = variables.iter_variables_with_def().map(|(x, _)| x).collect();
        let unsolved = variables.minimise(&objective);
        let named =
            |values: &[f64]| Values(order.iter().copied().zip(values.iter().copied()).collect());
        let deadline = context.time_left().and_then(|left| Instant::now().checked_add(left));
        // An incumbent may carry slack, so its true τ can be less than a later one's.
        let (mut least, mut best) = (f64::INFINITY, None);
        let mut incumbent = |values: &[f64]| {
            let solution = decode(&named(values));
            if let Some(tau) = problem.objective(&solution).ok().filter(|&tau| tau < least) {
                least = tau;
                context.report(best.insert(solution));
            }
        };
        let program = Program { unsolved, rows, order: &order };
        let outcome = backend.solve(program, Watch { deadline, incumbent: &mut incumbent })?;
        outcome.values.as_deref().into_iter().for_each(incumbent);
        if !outcome.finished {
            context.time_ran_out();
        }
        // Engines do not see the objective's constant, and give ±∞ or 1e50 for no bound.
        let bound = outcome.bound.filter(|bound| trusted && bound.abs() < 1e40);
        let bound = bound.map(|bound| ((bound + objective.constant()) * unit).max(0.0));
        let Some(solution) = best else {
            let fault = format!(
                "{} lost precision and gave no valid solution; use `exact`",
                backend.name()
            );
            return if outcome.finished {
                Err(Error::Engine(fault))
            } else {
                Ok(Answer::none().with_bound(bound))
            };
        };
        // A proof covers the value that the engine saw, which its tolerances may have shaved.
        let seen = outcome.values.map(|values| objective.eval_with(&named(&values).0) * unit);
        let slack = if whole { unit / 2.0 } else { 1e-9 * least };
        Ok(
            if outcome.finished && trusted && seen.is_some_and(|seen| (least - seen).abs() <= slack)
            {
                Answer::optimal(solution).with_bound(Some(least))
            } else {
                Answer::feasible(solution).with_bound(bound.map(|bound| bound.min(least)))
            },
        )
    }

    fn within_trusted_range(&self) -> bool {
        let (problem, costs) = (self.problem, self.problem.costs());
        let longest = problem.span(0, problem.registers().len() - 1).min(problem.span_limit());
        let dearest = costs.frame(longest).max(costs.largest());
        costs.each().into_iter().all(|cost| cost == 0.0 || dearest <= TRUSTED_RANGE * cost)
    }
}

/// For each register, the last one that can share a frame that it starts.
pub(crate) fn farthest_ends(problem: &Problem) -> Vec<usize> {
    let registers = problem.registers();
    let end = |&start: &u32| u64::from(start).saturating_add(problem.span_limit());
    registers
        .iter()
        .map(end)
        .map(|end| registers.partition_point(|&r| u64::from(r) < end) - 1)
        .collect()
}

/// Refuses a model before any of it is built.
pub(crate) fn refuse_past(
    model: &str,
    most: usize,
    things: &str,
    size: usize,
) -> Result<(), Error> {
    if size > most {
        return Err(Error::Refused(format!(
            "{model} takes at most {most} {things}, and this problem has {size}; use `exact`"
        )));
    }
    Ok(())
}
