//! The lines of JSON that every solver reads and writes.

use std::collections::BTreeMap;
use std::time::Duration;

use regframe_solver::{Budget, Costs, Error, Problem};
use serde::{Deserialize, Serialize};

use regframe_results::Stop;

use super::line::{self, Aside};

/// The one line on a solver's stdin.
#[derive(Serialize, Deserialize)]
pub struct Request {
    registers: Vec<u32>,
    max_frame: Option<u32>,
    mu: f64,
    alpha: f64,
    beta: f64,
    pub seed: u64,
    time_limit_s: Option<f64>,
    iterations: Option<u64>,
    /// One for each register, in the problem with several poll rates.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub periods: Option<Vec<u32>>,
    /// Only ever set for a built-in solver, whose process then ends at the first optimal solution.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub until_optimal: bool,
}

impl Request {
    pub fn new(problem: &Problem, periods: Option<Vec<u32>>, seed: u64, budget: Budget) -> Self {
        Self {
            registers: problem.registers().to_vec(),
            max_frame: problem.max_frame(),
            mu: problem.costs().mu(),
            alpha: problem.costs().alpha(),
            beta: problem.costs().beta(),
            seed,
            time_limit_s: budget.time().map(|limit| limit.as_secs_f64()),
            iterations: budget.iterations(),
            periods,
            until_optimal: false,
        }
    }

    pub fn problem(&self) -> Result<Problem, Error> {
        let costs = Costs::new(self.mu, self.alpha, self.beta)?;
        Problem::new(self.registers.iter().copied(), costs, self.max_frame)
    }

    pub fn budget(&self) -> Budget {
        Budget::new(self.time_limit_s.map(Duration::from_secs_f64), self.iterations)
    }
}

/// A line on a solver's stdout. Unknown fields are passed over.
#[derive(Default, PartialEq, Serialize, Deserialize)]
pub struct Reply {
    pub frames: Option<Vec<[u32; 2]>>,
    /// Of any type, since it is an unknown field to a solver of the paper's problem.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub phases: Option<serde_json::Value>,
    #[serde(default)]
    pub optimal: Aside<bool>,
    #[serde(default)]
    pub bound: Aside<f64>,
    #[serde(default)]
    pub iterations: Aside<u64>,
    /// The solver's own numbers, by name.
    #[serde(default)]
    pub stats: Aside<BTreeMap<String, Aside<f64>>>,
    /// Ends a warm-up.
    #[serde(default)]
    pub ready: Aside<bool>,
    /// What only built-in solvers are trusted to say.
    #[serde(default)]
    pub internal: Aside<Internal>,
}

/// A built-in solver's account of its run.
#[derive(Default, PartialEq, Serialize, Deserialize)]
pub struct Internal {
    /// Its own clock, which leaves out the start of its process.
    pub elapsed_s: f64,
    pub stop: Option<Stop>,
    pub message: Option<String>,
    /// The name and version that an outside engine has given.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub engine: Option<String>,
    /// Whether it has had no time to send some of its solutions.
    pub has_left_out: bool,
}

/// A value as one line of JSON.
pub fn line(value: &impl Serialize) -> serde_json::Result<Vec<u8>> {
    let mut line = serde_json::to_vec(value)?;
    line.push(b'\n');
    Ok(line)
}

/// Seconds that print with no more than nine decimals.
pub fn seconds(duration: Duration) -> f64 {
    duration.as_nanos() as f64 / 1e9
}

impl Reply {
    /// An error quotes the line where it goes wrong, and gives `example`.
    pub fn parse(text: &[u8], example: &str) -> Result<Self, String> {
        let reply = line::parse(text, example)?;
        if reply == Self::default() {
            return Err(line::unlike(text, 0, example, "it has no known key"));
        }
        Ok(reply)
    }
}
