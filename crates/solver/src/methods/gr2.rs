//! GR2 (§4.4, Algorithm 3): when a frame would exceed s, cut it at its largest gap.
//!
//! Our reading: the gap to the register that does not fit counts too, the latest gap wins a tie,
//! and the scan goes on from the cut. O(n) times the registers in a frame, at worst.

use crate::{Answer, Context, Error, Kind, Method, Problem, Solution, Solver};

pub const METHOD: Method =
    Method::new("gr2", "greedy: cut a full frame at its largest gap", Kind::Direct, &[], |_| {
        Ok(Box::new(Gr2))
    });

struct Gr2;

impl Solver for Gr2 {
    fn solve(&self, problem: &Problem, _: &mut Context) -> Result<Answer, Error> {
        Ok(Answer::feasible(make_fit(problem, vec![false; problem.registers().len() - 1])))
    }
}

/// Applies the rule to each piece between the given cuts.
pub(super) fn make_fit(problem: &Problem, mut cuts: Vec<bool>) -> Solution {
    let mut first = 0;
    for bit in 0..cuts.len() {
        if cuts[bit] {
            first = bit + 1;
        }
        while !problem.fits(first, bit + 1) {
            // `max_by_key` returns the last of equal gaps.
            let largest = (first..=bit).max_by_key(|&gap| problem.gap(gap)).unwrap_or(bit);
            cuts[largest] = true;
            first = largest + 1;
        }
    }
    Solution::from_cuts(cuts)
}
