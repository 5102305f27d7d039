//! The best of many random groupings (§5.3, Figure 7). An iteration draws one, in O(n).

use rand::RngExt;

use super::gr1::cut_where;
use crate::{Answer, Context, Error, Kind, Method, Problem, Solution, Solver};

pub const METHOD: Method =
    Method::new("random", "the best of many random groupings", Kind::Endless, &[], |_| {
        Ok(Box::new(Random))
    });

struct Random;

impl Solver for Random {
    fn solve(&self, problem: &Problem, context: &mut Context) -> Result<Answer, Error> {
        context.require_budget()?;
        let (mut least, mut answer) = (f64::INFINITY, Answer::none());
        while context.next_iteration() {
            let solution = random_solution(problem, context);
            let tau = problem.objective(&solution)?;
            if tau < least {
                context.report(&solution);
                (least, answer) = (tau, Answer::feasible(solution));
            }
        }
        Ok(answer)
    }
}

/// A random feasible solution: fair bits from left to right, with a cut wherever s demands one.
pub fn random_solution(problem: &Problem, context: &mut Context) -> Solution {
    cut_where(problem, || context.rng().random())
}
