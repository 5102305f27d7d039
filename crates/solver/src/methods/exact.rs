//! The optimum as a shortest path over frame ends, in O(n) for any μ, α, β and s.
//!
//! It is not in the paper. The longest path, found by negating the costs, is the worst solution.

use crate::path::last_frame_starts;
use crate::{Answer, Context, Error, Framing, Kind, Method, Parameter, Problem, Solution, Solver};

pub const METHOD: Method = Method::new(
    "exact",
    "the optimum, as a shortest path in O(n)",
    Kind::Direct,
    &[MAXIMISE],
    |spec| Ok(Box::new(Exact { maximise: spec.get(MAXIMISE.name, |_| true)? })),
);

pub(super) const MAXIMISE: Parameter =
    Parameter::new("maximise", "false", "true to look for the worst solution, or false");

struct Exact {
    maximise: bool,
}

impl Solver for Exact {
    fn solve(&self, problem: &Problem, _: &mut Context) -> Result<Answer, Error> {
        Ok(Answer::optimal(if self.maximise { worst(problem) } else { optimum(problem) }))
    }

    fn maximises(&self) -> bool {
        self.maximise
    }
}

/// A feasible solution of least τ, in O(n) time and memory.
pub fn optimum(problem: &Problem) -> Solution {
    extreme(problem, 1.0)
}

/// A feasible solution of greatest τ, in O(n) time and memory.
pub fn worst(problem: &Problem) -> Solution {
    extreme(problem, -1.0)
}

fn extreme(problem: &Problem, sign: f64) -> Solution {
    let registers = problem.registers();
    let [mu, alpha, beta] = problem.costs().each().map(|cost| sign * cost);
    let reach = problem.max_frame().map_or(u32::MAX, |s| s - 1);
    let starts = last_frame_starts(&Signed { registers, reach, mu, alpha, base: alpha + beta });
    let mut cuts = vec![false; registers.len() - 1];
    let mut start = starts[registers.len() - 1];
    while start > 0 {
        cuts[start - 1] = true;
        start = starts[start - 1];
    }
    Solution::from_cuts(cuts)
}

struct Signed<'a> {
    registers: &'a [u32],
    reach: u32,
    mu: f64,
    alpha: f64,
    base: f64,
}

impl Framing for Signed<'_> {
    fn items(&self) -> usize {
        self.registers.len()
    }

    fn fits(&self, first: usize, last: usize) -> bool {
        self.registers[last] - self.registers[first] <= self.reach
    }

    fn single_cost(&self, _: usize) -> f64 {
        self.mu
    }

    fn block_cost(&self, first: usize, last: usize) -> f64 {
        self.alpha * f64::from(self.registers[last] - self.registers[first]) + self.base
    }
}
