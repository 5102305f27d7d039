//! The feasible one-bit moves of the current solution, kept in order of cost.
//!
//! A cut at a gap g changes τ by β − α(g − 1), plus μ − α − β for each of the two registers beside
//! it that it leaves alone. So a bit's move has one of six costs, whatever the rest of the solution
//! is. All are ranked once, and a flip only changes which ranks are live.

use super::bit_set::BitSet;
use crate::problem::Tally;
use crate::{Error, Problem, Solution};

/// A cut or a join, beside 0, 1 or 2 other frame ends.
const CASES: usize = 6;

/// Every move that can ever arise, cheapest first, then by bit.
pub struct Ranking {
    bit_at: Vec<u32>,
    rank_of: Vec<usize>,
}

impl Ranking {
    pub fn new(problem: &Problem, sign: f64) -> Self {
        let [mu, alpha, beta] = problem.costs().each();
        let change = |case: usize| {
            let (bit, joins, lone) = (case / CASES, case % CASES >= 3, (case % 3) as f64);
            let cut = beta - alpha * f64::from(problem.gap(bit) - 1) + lone * (mu - alpha - beta);
            // Adding zero turns −0 into 0, which `total_cmp` would put apart.
            sign * if joins { -cut } else { cut } + 0.0
        };
        let cases = CASES * (problem.registers().len() - 1);
        let mut order: Vec<(f64, usize)> = (0..cases).map(|case| (change(case), case)).collect();
        order.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut rank_of = vec![0; cases];
        for (rank, &(_, case)) in order.iter().enumerate() {
            rank_of[case] = rank;
        }
        Self { bit_at: order.iter().map(|&(_, case)| (case / CASES) as u32).collect(), rank_of }
    }
}

pub struct Moves<'a> {
    problem: &'a Problem,
    ranking: &'a Ranking,
    solution: Solution,
    tally: Tally,
    cuts: BitSet,
    live: BitSet,
    /// Each bit's present rank, live or not.
    ranks: Vec<usize>,
}

impl<'a> Moves<'a> {
    pub fn new(
        problem: &'a Problem,
        ranking: &'a Ranking,
        solution: Solution,
    ) -> Result<Self, Error> {
        let bits = solution.cuts().len();
        let mut cuts = BitSet::new(bits);
        solution.cuts().iter().enumerate().for_each(|(bit, &cut)| cuts.set(bit, cut));
        let tally = problem.tally(&solution)?;
        let ranks = (0..bits).map(|bit| ranking.rank_of[CASES * bit]).collect();
        let live = BitSet::new(CASES * bits);
        let mut moves = Self { problem, ranking, solution, tally, cuts, live, ranks };
        (0..bits).for_each(|bit| moves.refresh(bit));
        Ok(moves)
    }

    pub fn solution(&self) -> &Solution {
        &self.solution
    }

    pub fn tau(&self) -> f64 {
        self.tally.tau(self.problem.costs())
    }

    pub fn best_first(&self) -> impl Iterator<Item = usize> {
        self.live.at_least(0).map(|rank| self.ranking.bit_at[rank] as usize)
    }

    pub fn flip(&mut self, bit: usize) {
        let (first, last) = self.joined_frame(bit);
        let cut = !self.solution.cuts()[bit];
        let times = if cut { 1 } else { -1 };
        self.tally.count(self.problem.span(first, last), -times);
        self.tally.count(self.problem.span(first, bit), times);
        self.tally.count(self.problem.span(bit + 1, last), times);
        self.solution.flip(bit);
        self.cuts.set(bit, cut);
        // Costs change for the bit and its neighbours, and feasibility for the cuts on either side.
        for changed in [first.wrapping_sub(1), bit.wrapping_sub(1), bit, bit + 1, last] {
            if changed < self.ranks.len() {
                self.refresh(changed);
            }
        }
    }

    /// The frame across this bit, were the bit clear.
    fn joined_frame(&self, bit: usize) -> (usize, usize) {
        let first = self.cuts.before(bit).map_or(0, |cut| cut + 1);
        (first, self.cuts.at_least(bit + 1).next().unwrap_or(self.ranks.len()))
    }

    fn refresh(&mut self, bit: usize) {
        let (first, last) = self.joined_frame(bit);
        let lone = usize::from(first == bit) + usize::from(last == bit + 1);
        let case = CASES * bit + 3 * usize::from(self.solution.cuts()[bit]) + lone;
        self.live.set(self.ranks[bit], false);
        self.ranks[bit] = self.ranking.rank_of[case];
        self.live.set(self.ranks[bit], self.problem.fits(first, last));
    }
}
