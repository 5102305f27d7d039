//! Exhaustive search as §3.5 words it: count through the encodings, and evaluate each.

use regframe_solver::{Problem, Solution};

/// The least τ, the greatest, and the number of feasible encodings.
pub fn search(problem: &Problem) -> (f64, f64, u64) {
    let bits = problem.registers().len() - 1;
    let mut solution = Solution::from_cuts(vec![false; bits]);
    let (mut least, mut greatest, mut feasible) = (f64::INFINITY, 0.0, 0);
    for step in 1..=1_u64 << bits {
        if let Ok(tau) = problem.objective(&solution) {
            (least, greatest, feasible) = (tau.min(least), tau.max(greatest), feasible + 1);
        }
        // A Gray code reaches the next encoding with one flip.
        if (step.trailing_zeros() as usize) < bits {
            solution.flip(step.trailing_zeros() as usize);
        }
    }
    (least, greatest, feasible)
}
