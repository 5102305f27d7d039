//! A feasible solution under change.

use super::bit_set::BitSet;
use crate::problem::Tally;
use crate::{Error, Problem, Solution};

/// A small change to a solution. Bit i is the possible cut after register number i, counting from 0.
///
/// ```text
/// before                      [1 2 7] [8 10]
/// Flip(2)                     [1 2 7 8 10]
/// Flip(0)                     [1] [2 7] [8 10]
/// Shift { from: 2, to: 1 }    [1 2] [7 8 10]
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Move {
    /// Joins the two frames that this bit parts, or splits the frame that it lies in.
    Flip(usize),
    /// Moves a cut within the two frames that it parts, so that one takes registers from the other.
    Shift {
        /// The bit that is a cut.
        from: usize,
        /// The bit that becomes one.
        to: usize,
    },
}

/// A feasible solution that prices and applies a [`Move`] by looking only at the frames that change.
#[derive(Debug, Clone)]
pub struct Grouping<'a> {
    problem: &'a Problem,
    solution: Solution,
    tally: Tally,
    cuts: BitSet,
}

impl<'a> Grouping<'a> {
    /// Starts from `solution`, in O(n), or says why that is not feasible.
    pub fn new(problem: &'a Problem, solution: Solution) -> Result<Self, Error> {
        let tally = problem.tally(&solution)?;
        let mut cuts = BitSet::new(solution.cuts().len());
        solution.cuts().iter().enumerate().for_each(|(bit, &cut)| cuts.set(bit, cut));
        Ok(Self { problem, solution, tally, cuts })
    }

    /// The present solution.
    #[inline]
    pub fn solution(&self) -> &Solution {
        &self.solution
    }

    /// Its τ. This equals [`Problem::objective`] exactly, however many moves have been applied.
    #[inline]
    pub fn objective(&self) -> f64 {
        self.tally.tau(self.problem.costs())
    }

    /// The numbers of the first and last register of the frame that holds register number `register`.
    ///
    /// # Panics
    /// If there is no such register.
    #[inline]
    pub fn frame(&self, register: usize) -> (usize, usize) {
        assert!(register <= self.bits(), "there is no register number {register}");
        (self.first_of(register), self.last_of(register))
    }

    /// How much a move would add to τ, which is negative for a gain.
    ///
    /// It is `None` if the move cannot be made: a frame would exceed s, a bit does not exist, or a
    /// shift does not take a cut to another bit within its two frames.
    #[inline]
    pub fn price(&self, change: Move) -> Option<f64> {
        let (first, last) = self.reach(change)?;
        let cost = |first, last| self.problem.frame_cost(first, last);
        let parted_at = |bit| cost(first, bit) + cost(bit + 1, last);
        Some(match change {
            Move::Flip(bit) if self.solution.cuts()[bit] => cost(first, last) - parted_at(bit),
            Move::Flip(bit) => parted_at(bit) - cost(first, last),
            Move::Shift { from, to } => parted_at(to) - parted_at(from),
        })
    }

    /// Makes a move.
    ///
    /// # Panics
    /// If the move has no [price](Self::price).
    #[inline]
    pub fn apply(&mut self, change: Move) {
        self.make(change);
    }

    pub(super) fn problem(&self) -> &'a Problem {
        self.problem
    }

    /// Makes a move, and returns the first and last register of the frames that it changed.
    #[inline]
    pub(super) fn make(&mut self, change: Move) -> (usize, usize) {
        let Some(reach) = self.reach(change) else { impossible(change) };
        match change {
            Move::Flip(bit) => self.flip(bit, reach),
            Move::Shift { from, to } => {
                self.flip(from, reach);
                self.flip(to, reach);
            }
        }
        reach
    }

    /// The frame across a bit, were the bit clear.
    #[inline]
    pub(super) fn joined_frame(&self, bit: usize) -> (usize, usize) {
        (self.first_of(bit), self.last_of(bit + 1))
    }

    /// The first and last register of the frames that a move changes, if it can be made.
    #[inline]
    fn reach(&self, change: Move) -> Option<(usize, usize)> {
        let (Move::Flip(bit) | Move::Shift { from: bit, .. }) = change;
        let is_cut = *self.solution.cuts().get(bit)?;
        let (first, last) = self.joined_frame(bit);
        let fits = |first, last| self.problem.fits(first, last);
        let possible = match change {
            Move::Flip(_) => fits(first, last),
            Move::Shift { from, to } => {
                let inside = is_cut && to != from && (first..last).contains(&to);
                inside && fits(first, to) && fits(to + 1, last)
            }
        };
        possible.then_some((first, last))
    }

    #[inline]
    fn flip(&mut self, bit: usize, (first, last): (usize, usize)) {
        let cut = !self.solution.cuts()[bit];
        let times = if cut { 1 } else { -1 };
        self.tally.count(self.problem.span(first, last), -times);
        self.tally.count(self.problem.span(first, bit), times);
        self.tally.count(self.problem.span(bit + 1, last), times);
        self.solution.flip(bit);
        self.cuts.set(bit, cut);
    }

    #[inline]
    pub(super) fn first_of(&self, register: usize) -> usize {
        self.cuts.before(register).map_or(0, |cut| cut + 1)
    }

    #[inline]
    pub(super) fn last_of(&self, register: usize) -> usize {
        self.cuts.at_least(register).next().unwrap_or(self.bits())
    }

    #[inline]
    fn bits(&self) -> usize {
        self.solution.cuts().len()
    }
}

#[cold]
fn impossible(change: Move) -> ! {
    panic!("{change:?} cannot be made here; apply only a move that has a price")
}
