//! Descent: flip a random bit, and keep the flip unless it makes τ worse.

use rand::RngExt;
use regframe_solver::{Answer, Context, Error, Kind, Method, Problem, Solver, random_solution};

pub const METHOD: Method =
    Method::new("descent", "random one-bit descent", Kind::Endless, &[], |_| Ok(Box::new(Descent)));

struct Descent;

impl Solver for Descent {
    fn solve(&self, problem: &Problem, context: &mut Context) -> Result<Answer, Error> {
        context.require_budget()?;
        let mut solution = random_solution(problem, context);
        let mut least = problem.objective(&solution)?;
        let bits = solution.cuts().len();
        while bits > 0 && context.next_iteration() {
            let bit = context.rng().random_range(0..bits);
            solution.flip(bit);
            match problem.objective(&solution) {
                Ok(tau) if tau < least => {
                    least = tau;
                    context.report(&solution);
                }
                Ok(tau) if tau == least => {}
                _ => solution.flip(bit),
            }
        }
        Ok(Answer::feasible(solution))
    }
}
