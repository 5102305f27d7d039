//! The shortest path as a MILP: one binary for each feasible frame, and one unit of flow.
//!
//! It is not in the paper. The matrix is a network's, so the relaxation is already whole.

use good_lp::{Expression, constraint};

use crate::linear::{BACKEND, Backend, Model, farthest_ends, refuse_past};
use crate::{Answer, Context, Error, Kind, Method, Problem, Solution, Solver};

pub const METHOD: Method = Method::new(
    "milp-path",
    "a MILP with one variable for each feasible frame",
    Kind::Model,
    &[BACKEND],
    |spec| Ok(Box::new(MilpPath(Backend::of(spec)?))),
);

const MOST_FRAMES: usize = 1_000_000;

struct MilpPath(Backend);

impl Solver for MilpPath {
    fn solve(&self, problem: &Problem, context: &mut Context) -> Result<Answer, Error> {
        let n = problem.registers().len();
        let farthest = farthest_ends(problem);
        let count = farthest.iter().enumerate().map(|(first, last)| last - first + 1).sum();
        refuse_past("milp-path", MOST_FRAMES, "feasible frames", count)?;

        let mut model = Model::new(problem);
        let [mu, alpha, beta] = model.costs();
        // Node k lies before register k, and a frame is an arc over its registers.
        let mut outflow = vec![Expression::default(); n + 1];
        let mut arcs = Vec::with_capacity(count);
        for first in 0..n {
            if context.out_of_time() {
                return Ok(Answer::none());
            }
            for last in first..=farthest[first] {
                let used = model.binary();
                let block = alpha * problem.span(first, last) as f64 + beta;
                model.charge(used * if first == last { mu } else { block });
                outflow[first] += used;
                outflow[last + 1] -= used;
                arcs.push((last, used));
            }
        }
        // The last node's row follows from the others.
        for (node, flow) in outflow.into_iter().take(n).enumerate() {
            model.require(constraint!(flow == f64::from(u8::from(node == 0))));
        }
        model.solve(self.0, context, |values| {
            let mut cuts = vec![false; n];
            arcs.iter().for_each(|&(last, used)| cuts[last] |= values.is_set(used));
            cuts.pop();
            Solution::from_cuts(cuts)
        })
    }

    fn backend(&self) -> Option<&'static str> {
        Some(self.0.name())
    }
}
