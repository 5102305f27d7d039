//! How the time of an enumeration grows with the number of registers, for claim 3 and Figure 2.

use crate::stats::fit;

pub const HOUR: f64 = 3600.0;

/// A line that is fitted to the logarithm of the time.
pub struct Growth {
    slope: f64,
    intercept: f64,
}

impl Growth {
    /// From registers and seconds.
    pub fn of(times: &[(f64, f64)]) -> Option<Self> {
        let logarithms = Vec::from_iter(times.iter().map(|&(size, time)| (size, time.log2())));
        fit(&logarithms).map(|(slope, intercept)| Self { slope, intercept })
    }

    /// By how much each further register multiplies the time.
    pub fn factor(&self) -> f64 {
        self.slope.exp2()
    }

    pub fn seconds_at(&self, size: f64) -> f64 {
        (self.intercept + self.slope * size).exp2()
    }

    pub fn size_at(&self, seconds: f64) -> f64 {
        (seconds.log2() - self.intercept) / self.slope
    }
}
