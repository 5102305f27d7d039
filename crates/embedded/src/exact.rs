//! The optimum as a shortest path, in linear time.
//!
//! It goes through the registers from the right, so that the frames can then be read from the left.
//! A frame's time is a term for its end less a term for its start. So the best end for any start is
//! the one of least key among those within reach, which a queue of ascending keys has at its head.

use crate::problem::{Error, Frame, Problem};

/// An entry of the queue that [`Problem::exact`] works in.
#[derive(Debug, Clone, Copy)]
pub struct End {
    address: u16,
    /// The least time for the registers after it, plus α times its distance from the first register.
    key: u32,
}

impl End {
    /// What to fill a new buffer with.
    pub const EMPTY: Self = Self { address: 0, key: 0 };
}

impl Problem<'_> {
    /// A grouping of least total time.
    ///
    /// `lasts` needs an entry for each register. `queue` needs `max_frame` entries, or one for each
    /// register if that is fewer. What they hold beforehand does not matter.
    pub fn exact(
        &self,
        lasts: &mut [u16],
        queue: &mut [End],
        mut emit: impl FnMut(Frame),
    ) -> Result<u32, Error> {
        let Some(&origin) = self.addresses.first() else { return Ok(0) };
        let count = self.addresses.len();
        let lasts = lasts.get_mut(..count).ok_or(Error::BufferTooSmall)?;
        let size = count.min(usize::from(self.reach) + 1);
        let queue = queue.get_mut(..size).ok_or(Error::BufferTooSmall)?;
        let next = |index: usize| if index + 1 == size { 0 } else { index + 1 };
        let before = |index: usize| if index == 0 { size - 1 } else { index - 1 };
        let (mu, alpha) = (u32::from(self.costs.mu), u32::from(self.costs.alpha));

        // The queue is a ring of `len` entries, from `head` up to the one before `tail`.
        let (mut head, mut tail, mut len, mut total) = (0, 0, 0_usize, 0);
        for (&address, last) in self.addresses.iter().zip(lasts.iter_mut()).rev() {
            while len > 0 && queue[head].address - address > self.reach {
                (head, len) = (next(head), len - 1);
            }
            let position = alpha * u32::from(address - origin);
            let key = total + position;
            (total, *last) = (total + mu, address);
            if len > 0 {
                let joined = queue[head].key - position + self.fixed;
                if joined < total {
                    (total, *last) = (joined, queue[head].address);
                }
            }
            while len > 0 && queue[before(tail)].key >= key {
                (tail, len) = (before(tail), len - 1);
            }
            queue[tail] = End { address, key };
            (tail, len) = (next(tail), len + 1);
        }

        let mut frames = self.addresses.iter().zip(&*lasts);
        let mut frame = frames.next();
        while let Some((&first, &last)) = frame {
            emit([first, last]);
            frame = frames.find(|&(&address, _)| address > last);
        }
        Ok(total)
    }
}
