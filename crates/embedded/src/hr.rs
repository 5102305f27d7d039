//! The paper's HR: for each gap γ that occurs, cut at every gap ≥ γ, let GR2 finish, and keep the best.
//!
//! Done literally, that is one GR2 of all registers for each γ. But as γ passes a gap, only the pieces
//! beside that gap change: they merge. So one pass makes every piece that any γ has, prices each once,
//! and notes by how much the merges at each gap change the total. The answer is the same.

use crate::problem::{Error, Frame, Problem};

/// An entry of the buffer that [`Problem::hr`] works in.
#[derive(Debug, Clone, Copy)]
pub struct Level {
    step: Step,
    waiting: Waiting,
}

impl Level {
    /// What to fill a new buffer with.
    pub const EMPTY: Self =
        Self { step: Step { gap: 0, change: 0 }, waiting: Waiting { gap: 0, first: 0, time: 0 } };
}

/// What the total gains, modulo 2³², when the threshold passes `gap`. These ascend by gap.
#[derive(Debug, Clone, Copy)]
struct Step {
    gap: u16,
    change: u32,
}

/// Pieces from register number `first` on, each followed by `gap`, with the sum of their times. They
/// merge once a wider gap comes. These form a stack, with the narrowest gap on top.
#[derive(Debug, Clone, Copy)]
struct Waiting {
    gap: u16,
    first: usize,
    time: u32,
}

impl Problem<'_> {
    /// The paper's HR, with the least threshold on a tie.
    ///
    /// `levels` needs an entry for each distinct gap between neighbouring addresses. There are fewer
    /// than √(2·(last address − first)) of those, so 361 entries are always enough. What it holds
    /// beforehand does not matter.
    pub fn hr(&self, levels: &mut [Level], mut emit: impl FnMut(Frame)) -> Result<u32, Error> {
        let steps = self.price_merges(levels)?;
        // The least threshold leaves each register alone.
        let mut total = u32::from(self.costs.mu) * self.addresses.len() as u32;
        let (mut least, mut threshold) = (total, 0);
        for Level { step, .. } in &levels[..steps] {
            if total < least {
                (least, threshold) = (total, step.gap);
            }
            total = total.wrapping_add(step.change);
        }
        for piece in self.addresses.chunk_by(|earlier, later| later - earlier < threshold) {
            self.gr2_of(piece, &mut emit);
        }
        Ok(least)
    }

    /// Fills in the steps, and returns their number.
    fn price_merges(&self, levels: &mut [Level]) -> Result<usize, Error> {
        let (mut steps, mut depth) = (0, 0);
        for (index, &address) in self.addresses.iter().enumerate() {
            let following = self.addresses.get(index + 1).map(|next| next - address);
            // After the last register all gaps close but the widest, which every threshold cuts.
            let gap = following.unwrap_or_else(|| levels.first().map_or(0, |it| it.waiting.gap));
            let (mut first, mut time) = (index, u32::from(self.costs.mu));
            while depth > 0 && levels[depth - 1].waiting.gap < gap {
                depth -= 1;
                let left = levels[depth].waiting;
                let merged = self.gr2_of(&self.addresses[left.first..=index], |_| {});
                let step = step_at(left.gap, levels, &mut steps)?;
                step.change = step.change.wrapping_add(merged).wrapping_sub(left.time + time);
                (first, time) = (left.first, merged);
            }
            if depth > 0 && levels[depth - 1].waiting.gap == gap {
                levels[depth - 1].waiting.time += time;
            } else if following.is_some() {
                let top = levels.get_mut(depth).ok_or(Error::BufferTooSmall)?;
                (top.waiting, depth) = (Waiting { gap, first, time }, depth + 1);
            }
        }
        if depth > 0 {
            step_at(levels[0].waiting.gap, levels, &mut steps)?;
        }
        Ok(steps)
    }
}

/// Finds the step of `gap` among the first `steps` levels, or adds it in its place.
fn step_at<'l>(
    gap: u16,
    levels: &'l mut [Level],
    steps: &mut usize,
) -> Result<&'l mut Step, Error> {
    // Gaps are distinct and at least 1, so fewer than `gap` steps come before it.
    let mut place = usize::from(gap - 1).min(*steps);
    while place > 0 && levels[place - 1].step.gap >= gap {
        place -= 1;
    }
    if place == *steps || levels[place].step.gap != gap {
        let later = levels.get_mut(place..=*steps).ok_or(Error::BufferTooSmall)?;
        let mut moved = Step { gap, change: 0 };
        later.iter_mut().for_each(|level| core::mem::swap(&mut level.step, &mut moved));
        *steps += 1;
    }
    Ok(&mut levels[place].step)
}
