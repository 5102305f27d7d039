//! GR1 (§4.4, Algorithm 2): extend each frame until the next register would exceed s. O(n).

use crate::{Answer, Context, Error, Kind, Method, Problem, Solution, Solver};

pub const METHOD: Method =
    Method::new("gr1", "greedy: the longest frames that fit", Kind::Direct, &[], |_| {
        Ok(Box::new(Gr1))
    });

struct Gr1;

impl Solver for Gr1 {
    fn solve(&self, problem: &Problem, _: &mut Context) -> Result<Answer, Error> {
        Ok(Answer::feasible(cut_where(problem, || false)))
    }
}

/// Goes left to right, and cuts where `wish` says so or s demands it.
pub(super) fn cut_where(problem: &Problem, mut wish: impl FnMut() -> bool) -> Solution {
    let mut first = 0;
    let cuts = (1..problem.registers().len()).map(|next| {
        let cut = wish() || !problem.fits(first, next);
        if cut {
            first = next;
        }
        cut
    });
    Solution::from_cuts(cuts.collect())
}
