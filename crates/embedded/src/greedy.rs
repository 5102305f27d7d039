//! The rules that need no buffer: GR1, GR2 and one-pass.

use crate::problem::{Frame, Problem};

impl Problem<'_> {
    /// The paper's GR1, which fills each frame as far as it may.
    pub fn gr1(&self, emit: impl FnMut(Frame)) -> u32 {
        self.fill(|_| false, emit)
    }

    /// Like GR1, but it also cuts at each hole that takes at least as long as a new frame.
    pub fn one_pass(&self, emit: impl FnMut(Frame)) -> u32 {
        // α·hole ≥ β, with one division here in place of a product at each register.
        let widest = match (self.costs.alpha, self.costs.beta) {
            (_, 0) => 0,
            (0, _) => u16::MAX,
            (alpha, beta) => beta.div_ceil(alpha),
        };
        self.fill(|gap| gap > widest, emit)
    }

    fn fill(&self, cuts_at: impl Fn(u16) -> bool, mut emit: impl FnMut(Frame)) -> u32 {
        let Some((&start, rest)) = self.addresses.split_first() else { return 0 };
        let (mut first, mut last, mut total) = (start, start, 0);
        for &address in rest {
            if address - first > self.reach || cuts_at(address - last) {
                total += self.send([first, last], &mut emit);
                first = address;
            }
            last = address;
        }
        total + self.send([first, last], &mut emit)
    }

    /// The paper's GR2, which cuts a full frame at the largest gap inside it, the latest on a tie.
    pub fn gr2(&self, emit: impl FnMut(Frame)) -> u32 {
        self.gr2_of(self.addresses, emit)
    }

    pub(crate) fn gr2_of(&self, mut piece: &[u16], mut emit: impl FnMut(Frame)) -> u32 {
        let Some(&end) = piece.last() else { return 0 };
        let mut total = 0;
        while let Some((&first, rest)) = piece.split_first() {
            if end - first <= self.reach {
                return total + self.send([first, end], &mut emit);
            }
            let (limit, mut previous) = (first + self.reach, first);
            let (mut largest, mut last, mut ahead) = (0, first, rest);
            piece = rest;
            while let Some((&address, beyond)) = ahead.split_first()
                && address <= limit
            {
                if address - previous >= largest {
                    (largest, last, piece) = (address - previous, previous, ahead);
                }
                (previous, ahead) = (address, beyond);
            }
            total += self.send([first, last], &mut emit);
        }
        total
    }

    fn send(&self, frame: Frame, emit: &mut impl FnMut(Frame)) -> u32 {
        emit(frame);
        self.time(frame)
    }
}
