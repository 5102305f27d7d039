//! The trait that every method implements, and its entry in the registry.

use crate::{Context, Error, Problem, Solution, Spec};

/// A method with its options set.
pub trait Solver: Send + Sync {
    /// Returns the best solution found. Running out of budget is an answer, not an error.
    fn solve(&self, problem: &Problem, context: &mut Context) -> Result<Answer, Error>;

    /// Whether it looks for the greatest τ.
    fn maximises(&self) -> bool {
        false
    }

    /// The engine that it runs on, if any.
    fn backend(&self) -> Option<&'static str> {
        None
    }
}

/// What a solver found.
#[derive(Debug, Clone, PartialEq)]
pub struct Answer {
    solution: Option<Solution>,
    proved: bool,
    bound: Option<f64>,
}

impl Answer {
    /// A solution that is proved to be the best.
    pub fn optimal(solution: Solution) -> Self {
        Self { proved: true, ..Self::feasible(solution) }
    }

    /// A solution with no proof.
    pub fn feasible(solution: Solution) -> Self {
        Self { solution: Some(solution), ..Self::none() }
    }

    /// No solution.
    pub fn none() -> Self {
        Self { solution: None, proved: false, bound: None }
    }

    /// Adds a proven lower bound on τ.
    #[must_use]
    pub fn with_bound(self, bound: Option<f64>) -> Self {
        Self { bound, ..self }
    }

    /// Whether the solution is proved to be the best.
    pub fn is_optimal(&self) -> bool {
        self.proved
    }

    /// The proven lower bound on τ, where the solver has one.
    pub fn bound(&self) -> Option<f64> {
        self.bound
    }

    /// The solution.
    pub fn into_solution(self) -> Option<Solution> {
        self.solution
    }
}

/// How a method uses its budget.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// Builds its answer at once, and needs no budget.
    Direct,
    /// Improves until time or iterations run out, and needs one of the two limits.
    Endless,
    /// Searches until it has a proof, or time or iterations run out.
    Complete,
    /// Hands a model to an engine, which obeys a time limit and counts no iterations.
    Model,
}

/// An option of a method.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Parameter {
    /// The key in `name:key=value`.
    pub name: &'static str,
    /// The value when none is given.
    pub default: &'static str,
    /// What it does, and which values it takes.
    pub help: &'static str,
}

impl Parameter {
    /// Describes an option.
    pub const fn new(name: &'static str, default: &'static str, help: &'static str) -> Self {
        Self { name, default, help }
    }
}

type Build = fn(&Spec) -> Result<Box<dyn Solver>, Error>;

/// An entry of [`METHODS`](crate::METHODS).
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Method {
    /// The name that users give.
    pub name: &'static str,
    /// One line on what it does.
    pub summary: &'static str,
    /// How it uses its budget.
    pub kind: Kind,
    /// Its options.
    pub parameters: &'static [Parameter],
    pub(crate) build: Build,
}

impl Method {
    /// Describes a method. `build` reads the options with [`Spec::get`].
    pub const fn new(
        name: &'static str,
        summary: &'static str,
        kind: Kind,
        parameters: &'static [Parameter],
        build: Build,
    ) -> Self {
        Self { name, summary, kind, parameters, build }
    }
}
