//! What came of a run, once it has been checked.

use std::collections::BTreeMap;
use std::fmt;

use serde::{Deserialize, Serialize};

/// The answer.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Status {
    Optimal,
    Feasible,
    None,
    Invalid,
}

/// Why the run ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Stop {
    Finished,
    TimeLimit,
    IterationLimit,
    Killed,
    Memory,
    Crashed,
    Skipped,
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

/// The moment of a better solution.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Improvement {
    pub elapsed_s: f64,
    pub iterations: Option<u64>,
    pub objective: f64,
}

#[derive(Serialize, Deserialize)]
pub struct Outcome {
    pub status: Status,
    pub stop: Stop,
    pub objective: Option<f64>,
    /// With several poll rates, it is known only where a proof has found it.
    pub optimum: Option<f64>,
    pub bound: Option<f64>,
    pub frames: Vec<[u32; 2]>,
    /// The solution, with several poll rates.
    pub phases: Vec<u32>,
    pub iterations: Option<u64>,
    pub elapsed_s: f64,
    pub cpu_s: f64,
    /// The processor time that it would have used on an idle machine, where that was measured.
    pub cpu_wanted_s: Option<f64>,
    pub peak_memory_bytes: u64,
    pub message: String,
    pub stderr: String,
    /// The name and version that an outside engine gave.
    pub engine: Option<String>,
    /// The solver's own numbers, such as its restarts, by name.
    pub stats: BTreeMap<String, f64>,
    /// How many points the trace had before it was thinned, or `None` if the solver held some back.
    pub improvements: Option<usize>,
    pub trace: Vec<Improvement>,
}

impl Outcome {
    pub fn gap_percent(&self) -> Option<f64> {
        percent_above(self.objective?, self.optimum?)
    }

    pub fn gap_to_bound_percent(&self) -> Option<f64> {
        percent_above(self.objective?, self.bound?)
    }
}

/// To a billionth of a percent. It is undefined above a floor of 0 or less.
pub(crate) fn percent_above(value: f64, floor: f64) -> Option<f64> {
    let excess = (value - floor).max(0.0);
    let gap = if excess == 0.0 { 0.0 } else { 100.0 * excess / floor };
    Some((gap * 1e9).round() / 1e9).filter(|gap| gap.is_finite() && floor >= 0.0)
}
