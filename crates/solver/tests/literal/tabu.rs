//! Tabu search as §4.3 words it: one full evaluation for each neighbour that is considered.
//!
//! It is the twin that the fast search is tested and timed against. To be a fair baseline it flips
//! bits in place, and looks up the tabu list, by hash, only for a neighbour that would win.

use std::collections::{HashMap, VecDeque};

use rand::Rng;
use regframe_solver::{Context, Problem, Solution, random_solution};

/// Calls `visit` after each iteration, and returns the best solution. `sign` is −1 to maximise.
pub fn search(
    problem: &Problem,
    context: &mut Context,
    (p, tenure, sign): (f64, usize, f64),
    mut visit: impl FnMut(&Solution),
) -> Solution {
    let value = |solution: &Solution| problem.objective(solution).ok().map(|tau| sign * tau);
    let mut current = random_solution(problem, context);
    let mut best = (value(&current).unwrap(), current.clone());
    let (mut recent, mut tabu) = (VecDeque::new(), HashMap::<Vec<u8>, u32>::new());
    let word =
        |solution: &Solution| solution.cuts().iter().map(|&cut| u8::from(cut)).collect::<Vec<_>>();
    while context.next_iteration() {
        recent.push_back(word(&current));
        *tabu.entry(word(&current)).or_default() += 1;
        if recent.len() > tenure {
            let oldest = recent.pop_front().unwrap();
            let count = tabu.remove(&oldest).unwrap();
            tabu.extend((count > 1).then_some((oldest, count - 1)));
        }
        let mut coins = context.rng().next_u64();
        let mut chosen: Option<(f64, usize)> = None;
        for bit in 0..current.cuts().len() {
            if uniform(&mut coins) >= p {
                continue;
            }
            current.flip(bit);
            if let Some(tau) = value(&current)
                && chosen.is_none_or(|(least, _)| tau < least)
                && (tau < best.0 || !tabu.contains_key(&word(&current)))
            {
                chosen = Some((tau, bit));
            }
            current.flip(bit);
        }
        if let Some((tau, bit)) = chosen {
            current.flip(bit);
            if tau < best.0 {
                best = (tau, current.clone());
            }
        }
        visit(&current);
    }
    best.1
}

/// The next number of a SplitMix64 stream, in [0, 1).
fn uniform(state: &mut u64) -> f64 {
    *state = state.wrapping_add(0x9E37_79B9_7F4A_7C15);
    let mut z = *state;
    for (shift, factor) in [(30, 0xBF58_476D_1CE4_E5B9), (27, 0x94D0_49BB_1331_11EB), (31, 1)] {
        z = (z ^ (z >> shift)).wrapping_mul(factor);
    }
    (z >> 11) as f64 / 2_f64.powi(53)
}
