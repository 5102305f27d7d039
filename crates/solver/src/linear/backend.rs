//! Which engines this build has, and what they are asked and answer.

use std::time::Instant;

use good_lp::variable::UnsolvedProblem;
use good_lp::{Constraint, SolverModel, Variable};

use crate::{Error, Parameter, Spec};

pub(crate) const BACKEND: Parameter = Parameter::new(
    "backend",
    "auto",
    "highs, cbc, microlp, or auto for the first of those built in",
);

/// A model on its way to an engine.
pub(super) struct Program<'a> {
    pub unsolved: UnsolvedProblem,
    pub rows: Vec<Constraint>,
    pub order: &'a [Variable],
}

/// An engine's deadline, and where it tells of each incumbent if it can.
pub(super) struct Watch<'a> {
    pub deadline: Option<Instant>,
    #[cfg_attr(not(feature = "highs"), expect(dead_code, reason = "only HiGHS has a callback"))]
    pub incumbent: &'a mut dyn FnMut(&[f64]),
}

impl Watch<'_> {
    pub fn seconds_left(&self) -> Option<f64> {
        self.deadline
            .map(|deadline| deadline.saturating_duration_since(Instant::now()).as_secs_f64())
    }
}

/// What an engine found.
#[derive(Default)]
pub(super) struct Outcome {
    /// The incumbent, in the program's order.
    pub values: Option<Vec<f64>>,
    /// Whether it ended with a proof, not on its time limit.
    pub finished: bool,
    pub bound: Option<f64>,
}

#[derive(Clone, Copy)]
pub(crate) struct Backend {
    name: &'static str,
    solve: fn(Program, Watch) -> Result<Outcome, String>,
}

/// Best first.
const BUILT_IN: &[Backend] = &[
    #[cfg(feature = "highs")]
    Backend { name: "highs", solve: super::highs::solve },
    #[cfg(feature = "cbc")]
    Backend { name: "cbc", solve: super::cbc::solve },
    Backend { name: "microlp", solve: super::microlp::solve },
];

/// The names of the MILP engines in this build. The first is the default.
pub fn backends() -> Vec<&'static str> {
    BUILT_IN.iter().map(|backend| backend.name).collect()
}

impl Backend {
    pub fn of(spec: &Spec) -> Result<Self, Error> {
        let known = |name: &String| ["auto", "highs", "cbc", "microlp"].contains(&name.as_str());
        let name = spec.get(BACKEND.name, known)?;
        let found = BUILT_IN.iter().find(|backend| name == "auto" || backend.name == name);
        found.copied().ok_or_else(|| {
            let needs = if name == "highs" { "cmake, g++ and libclang-dev" } else { "coinor-libcbc-dev" };
            Error::Spec(format!(
                "this build has no {name}; install {needs} and build with `--features {name}`, or use {}",
                backends().join(" or ")
            ))
        })
    }

    pub fn name(self) -> &'static str {
        self.name
    }

    pub(super) fn solve(self, program: Program, watch: Watch) -> Result<Outcome, Error> {
        (self.solve)(program, watch)
            .map_err(|fault| Error::Engine(format!("{} failed: {fault}", self.name)))
    }
}

impl Program<'_> {
    /// Copies the program into an engine's own form.
    pub fn load<M: SolverModel>(self, engine: fn(UnsolvedProblem) -> M) -> M {
        engine(self.unsolved).with_all(self.rows)
    }
}
