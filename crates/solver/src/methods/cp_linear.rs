//! The cut bits of the paper's CP model (§4.2), with τ and s written as linear terms. 2n binaries.
//!
//! Price each register as a block of its own, α + β. A join over a gap g then adds α(g − 1) − β,
//! and a register with a cut on both sides adds μ − α − β.

use good_lp::{Expression, Variable, constraint};

use crate::linear::{BACKEND, Backend, Model, farthest_ends, refuse_past};
use crate::{Answer, Context, Error, Kind, Method, Problem, Solution, Solver};

pub const METHOD: Method = Method::new(
    "cp-linear",
    "the CP model's cut bits as a MILP, with cover rows for s",
    Kind::Model,
    &[BACKEND],
    |spec| Ok(Box::new(CpLinear(Backend::of(spec)?))),
);

const MOST_TERMS: usize = 2_000_000;

struct CpLinear(Backend);

impl Solver for CpLinear {
    fn solve(&self, problem: &Problem, context: &mut Context) -> Result<Answer, Error> {
        let n = problem.registers().len();
        // The bits of each window that exceeds s and holds no shorter such window.
        let farthest = farthest_ends(problem);
        let windows: Vec<_> = (0..n - 1)
            .filter(|&first| farthest[first] < farthest[first + 1])
            .map(|first| first..farthest[first] + 1)
            .collect();
        let terms = 4 * n + windows.iter().map(ExactSizeIterator::len).sum::<usize>();
        refuse_past("cp-linear", MOST_TERMS, "terms in its rows", terms)?;

        let mut model = Model::new(problem);
        let [mu, alpha, beta] = model.costs();
        let cuts: Vec<Variable> = (1..n).map(|_| model.binary()).collect();
        model.charge(n as f64 * (alpha + beta));
        for (bit, &cut) in cuts.iter().enumerate().filter(|&(bit, _)| problem.fits(bit, bit + 1)) {
            model.charge((1.0 - cut) * (alpha * f64::from(problem.gap(bit) - 1) - beta));
        }
        for window in windows {
            let cuts_inside: Expression = cuts[window].iter().sum();
            model.require(constraint!(cuts_inside >= 1.0));
        }
        // Both ends of the address line count as cuts.
        let cut_at = |bit: usize| cuts.get(bit).map_or(Expression::from(1.0), |&cut| cut.into());
        for register in 0..n {
            if context.out_of_time() {
                return Ok(Answer::none());
            }
            let (left, right) = (cut_at(register.wrapping_sub(1)), cut_at(register));
            let lone = model.binary();
            model.charge(lone * (mu - alpha - beta));
            // The objective pushes the indicator one way, so only that side needs holding.
            if mu < alpha + beta {
                model.require(constraint!(lone <= left));
                model.require(constraint!(lone <= right));
            } else {
                model.require(constraint!(lone >= left + right - 1.0));
            }
        }
        model.solve(self.0, context, |values| {
            Solution::from_cuts(cuts.iter().map(|&cut| values.is_set(cut)).collect())
        })
    }

    fn backend(&self) -> Option<&'static str> {
        Some(self.0.name())
    }
}
