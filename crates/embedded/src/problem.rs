//! A problem that has been checked, so that no method can overflow on it.

use core::fmt;

/// What a frame costs, in any one unit of time, such as the time of a bit.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Costs {
    /// μ, the time of a frame that holds one register.
    pub mu: u16,
    /// α, the time of each address that a frame of several registers spans.
    pub alpha: u16,
    /// β, the fixed time of a frame of several registers.
    pub beta: u16,
}

/// The first and the last address of a frame.
pub type Frame = [u16; 2];

/// Why there are no frames.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// An address is not above the one before it.
    Unsorted,
    /// `max_frame` is 0.
    ZeroFrame,
    /// A total time might not fit in 32 bits: see [`Problem::new`].
    Overflow,
    /// A buffer is shorter than the method's documentation asks for.
    BufferTooSmall,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Unsorted => "the addresses must ascend, with none repeated",
            Self::ZeroFrame => "max_frame must be at least 1",
            Self::Overflow => "a total time might not fit in 32 bits; use a larger unit of time",
            Self::BufferTooSmall => "a buffer is too small for these addresses",
        })
    }
}

impl core::error::Error for Error {}

/// Registers to transfer, what frames cost, and how long a frame may be.
#[derive(Debug, Clone, Copy)]
pub struct Problem<'a> {
    pub(crate) addresses: &'a [u16],
    pub(crate) costs: Costs,
    /// How far a frame's last address may be from its first.
    pub(crate) reach: u16,
    /// α + β. A frame of several registers takes that, and α for each address after its first.
    pub(crate) fixed: u32,
}

impl<'a> Problem<'a> {
    /// Takes ascending addresses, and the most addresses that a frame may span. With no addresses,
    /// every method gives no frames and a time of 0.
    ///
    /// No grouping of n registers takes longer than n·max(μ, β), plus α for each address from the
    /// first to the last. If that exceeds [`u32::MAX`], the error is [`Error::Overflow`].
    pub fn new(addresses: &'a [u16], costs: Costs, max_frame: u16) -> Result<Self, Error> {
        let reach = max_frame.checked_sub(1).ok_or(Error::ZeroFrame)?;
        if !addresses.is_sorted_by(|earlier, later| earlier < later) {
            return Err(Error::Unsorted);
        }
        if let (Some(first), Some(last)) = (addresses.first(), addresses.last()) {
            // Each product is at most 65535 times 65536, which fits.
            let spans = u32::from(costs.alpha) * (u32::from(last - first) + 1);
            let frames = u32::from(costs.mu.max(costs.beta)) * addresses.len() as u32;
            spans.checked_add(frames).ok_or(Error::Overflow)?;
        }
        Ok(Self { addresses, costs, reach, fixed: u32::from(costs.alpha) + u32::from(costs.beta) })
    }

    pub(crate) fn time(&self, [first, last]: Frame) -> u32 {
        match last - first {
            0 => self.costs.mu.into(),
            width => u32::from(self.costs.alpha) * u32::from(width) + self.fixed,
        }
    }
}
