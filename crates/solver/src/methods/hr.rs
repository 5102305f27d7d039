//! HR (§4.4, Algorithm 4): for each gap value γ, cut at every gap ≥ γ and let GR2 finish.
//!
//! It costs one GR2 for each distinct gap.

use std::collections::BTreeSet;

use super::gr2::make_fit;
use crate::{Answer, Context, Error, Kind, Method, Problem, Solution, Solver};

pub const METHOD: Method = Method::new(
    "hr",
    "heuristic rule: the best gap threshold, then gr2",
    Kind::Direct,
    &[],
    |_| Ok(Box::new(Hr)),
);

struct Hr;

impl Solver for Hr {
    fn solve(&self, problem: &Problem, context: &mut Context) -> Result<Answer, Error> {
        // One register has no gaps, and only this solution.
        let mut best = (f64::INFINITY, with_threshold(problem, 0));
        for threshold in thresholds(problem) {
            if context.out_of_time() {
                break;
            }
            let solution = with_threshold(problem, threshold);
            let tau = problem.objective(&solution)?;
            if tau < best.0 {
                best = (tau, solution);
            }
        }
        Ok(Answer::feasible(best.1))
    }
}

/// HR's τ at each threshold that it tries, in ascending order: the paper's Figure 12.
pub fn threshold_curve(problem: &Problem) -> Vec<(u32, f64)> {
    let tau = |threshold| problem.objective(&with_threshold(problem, threshold));
    let point = |threshold| (threshold, tau(threshold).expect("GR2 makes every frame fit"));
    thresholds(problem).into_iter().map(point).collect()
}

fn thresholds(problem: &Problem) -> BTreeSet<u32> {
    (0..problem.registers().len() - 1).map(|gap| problem.gap(gap)).collect()
}

fn with_threshold(problem: &Problem, threshold: u32) -> Solution {
    let gaps = 0..problem.registers().len() - 1;
    make_fit(problem, gaps.map(|gap| problem.gap(gap) >= threshold).collect())
}
