//! Theorem 1's rule joined to the size limit: from left to right, cut where a hole costs at least as
//! much as a new frame, or where the next register would exceed s.
//!
//! It is not in the paper. It takes O(n) time, and remembers only where the present frame began.
//! docs/guarantees.md proves how far from the optimum it can be.

use super::easy::worth_joining;
use regframe_solver::kit::cut_where;
use regframe_solver::{Answer, Context, Error, Kind, Method, Problem, Solver};

pub const METHOD: Method = Method::new(
    "one-pass",
    "greedy: cut at each hole that costs a frame, and where a frame is full",
    Kind::Direct,
    &[],
    |_| Ok(Box::new(OnePass)),
);

struct OnePass;

impl Solver for OnePass {
    fn solve(&self, problem: &Problem, _: &mut Context) -> Result<Answer, Error> {
        Ok(Answer::feasible(cut_where(problem, |gap| !worth_joining(problem, gap))))
    }
}
