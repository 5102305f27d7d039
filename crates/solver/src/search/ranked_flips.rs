//! The feasible flips of a grouping, kept in order of cost.
//!
//! A cut at a gap g changes τ by β − α(g − 1), plus μ − α − β for each of the two registers beside
//! it that it leaves alone. So a bit's flip has one of six costs, whatever the rest of the solution
//! is. All are ranked once, and a move only changes which ranks are live.

use super::bit_set::BitSet;
use super::grouping::{Grouping, Move};
use crate::{Error, Solution};

/// A cut or a join, beside 0, 1 or 2 other frame ends.
const CASES: usize = 6;

/// A [`Grouping`] that keeps its feasible flips in order of cost, so that the best of them is found
/// without pricing the others. Making one takes O(n log n).
#[derive(Debug, Clone)]
pub struct RankedFlips<'a> {
    grouping: Grouping<'a>,
    /// The bit of every flip that can ever arise, by rank.
    bit_at: Vec<u32>,
    /// The rank of each case of each bit.
    rank_of: Vec<usize>,
    /// Each bit's present rank, feasible or not.
    ranks: Vec<usize>,
    /// The ranks of the feasible flips.
    live: BitSet,
}

impl<'a> RankedFlips<'a> {
    /// Puts the flip that lowers τ most first. Of equal flips, the lowest bit comes first.
    pub fn cheapest_first(grouping: Grouping<'a>) -> Self {
        Self::new(grouping, 1.0)
    }

    /// Puts the flip that raises τ most first, for a search for the worst solution.
    pub fn dearest_first(grouping: Grouping<'a>) -> Self {
        Self::new(grouping, -1.0)
    }

    /// The grouping, which has the solution, its τ and the price of a move.
    #[inline]
    pub fn grouping(&self) -> &Grouping<'a> {
        &self.grouping
    }

    /// The bits that can be flipped, in order.
    #[inline]
    pub fn bits(&self) -> impl Iterator<Item = usize> {
        self.live.at_least(0).map(|rank| self.bit_at[rank] as usize)
    }

    /// Makes a move, and mends the order.
    ///
    /// # Panics
    /// If the move has no [price](Grouping::price).
    pub fn apply(&mut self, change: Move) {
        let (first, last) = self.grouping.make(change);
        // Costs change for a bit and its neighbours, and feasibility for the cuts on either side.
        match change {
            Move::Flip(bit) => self.refresh_after_flip(bit, (first, last)),
            Move::Shift { from, to } => {
                let around = |bit: usize| [bit.wrapping_sub(1), bit, bit + 1];
                let outer = [first.wrapping_sub(1), last];
                self.refresh(around(from).into_iter().chain(around(to)).chain(outer));
            }
        }
    }

    /// Goes on from another solution, in O(n), or says why that is not feasible.
    pub fn restart(&mut self, solution: Solution) -> Result<(), Error> {
        self.grouping = Grouping::new(self.grouping.problem(), solution)?;
        self.refresh(0..self.ranks.len());
        Ok(())
    }

    fn new(grouping: Grouping<'a>, sign: f64) -> Self {
        let (problem, bits) = (grouping.problem(), grouping.solution().cuts().len());
        let [mu, alpha, beta] = problem.costs().each();
        let change = |case: usize| {
            let (bit, joins, lone) = (case / CASES, case % CASES >= 3, (case % 3) as f64);
            let cut = beta - alpha * f64::from(problem.gap(bit) - 1) + lone * (mu - alpha - beta);
            // Adding zero turns −0 into 0, which `total_cmp` would put apart.
            sign * if joins { -cut } else { cut } + 0.0
        };
        let mut order: Vec<(f64, usize)> =
            (0..CASES * bits).map(|case| (change(case), case)).collect();
        order.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut rank_of = vec![0; order.len()];
        for (rank, &(_, case)) in order.iter().enumerate() {
            rank_of[case] = rank;
        }
        let mut flips = Self {
            grouping,
            bit_at: order.iter().map(|&(_, case)| (case / CASES) as u32).collect(),
            ranks: (0..bits).map(|bit| rank_of[CASES * bit]).collect(),
            rank_of,
            live: BitSet::new(CASES * bits),
        };
        flips.refresh(0..bits);
        flips
    }

    /// Ranks some bits again, and passes over those that do not exist.
    fn refresh(&mut self, bits: impl IntoIterator<Item = usize>) {
        for bit in bits {
            let Some(&cut) = self.grouping.solution().cuts().get(bit) else { continue };
            let (first, last) = self.grouping.joined_frame(bit);
            self.rank(bit, cut, (first, last), self.grouping.problem().fits(first, last));
        }
    }

    /// Does the same for the bits that a flip affects. Most of a search's time goes here, so it uses
    /// what the flip has shown: the ends of its frames, and that whatever lies between them fits.
    #[inline]
    fn refresh_after_flip(&mut self, bit: usize, (first, last): (usize, usize)) {
        let (problem, cut) = (self.grouping.problem(), self.grouping.solution().cuts()[bit]);
        // The frames are now `first..=end` and `start..=last`, which are one and the same after a join.
        let (end, start) = if cut { (bit, bit + 1) } else { (last, first) };
        self.rank(bit, cut, (first, last), true);
        if first < bit {
            self.rank(bit - 1, false, (first, end), true);
        }
        if bit + 1 < last {
            self.rank(bit + 1, false, (start, last), true);
        }
        if first > 0 {
            let before = self.grouping.first_of(first - 1);
            self.rank(first - 1, true, (before, end), problem.fits(before, end));
        }
        if last < self.ranks.len() {
            let after = self.grouping.last_of(last + 1);
            self.rank(last, true, (start, after), problem.fits(start, after));
        }
    }

    /// Ranks one bit, given the frame that would lie across it were it clear, and whether that fits.
    #[inline(always)]
    fn rank(&mut self, bit: usize, cut: bool, (first, last): (usize, usize), fits: bool) {
        let lone = usize::from(first == bit) + usize::from(last == bit + 1);
        let rank = self.rank_of[CASES * bit + 3 * usize::from(cut) + lone];
        self.live.set(std::mem::replace(&mut self.ranks[bit], rank), false);
        self.live.set(rank, fits);
    }
}
