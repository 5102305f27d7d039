//! How much a stored trace can tell. A long one is thinned, and so lacks some improvements.

use crate::record::Record;

/// The gaps for which reports give the time that a run took to reach them.
pub const TARGETS_PERCENT: [f64; 4] = [5.0, 1.0, 0.1, 0.0];

impl Record {
    /// Whether its trace is known to hold every improvement that the run reported.
    pub fn trace_is_whole(&self) -> bool {
        self.improvements == Some(self.trace.len())
    }

    /// Whether its trace is whole, or was thinned by the rule that keeps the first point to reach
    /// each of [`TARGETS_PERCENT`]. Only that rule counts the improvements that it drops.
    pub fn trace_keeps_targets(&self) -> bool {
        self.trace_is_whole() || self.improvements.is_some() && !self.trace.is_empty()
    }

    /// When the run first came within 1% of its final value.
    pub fn seconds_to_one_percent(&self) -> Option<f64> {
        let last = self.trace.last()?.objective;
        Some(self.trace.iter().find(|point| point.objective <= 1.01 * last)?.elapsed_s)
    }
}
