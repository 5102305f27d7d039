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

#[cfg(test)]
mod tests {
    use super::Growth;

    #[test]
    fn a_time_that_doubles_is_carried_on() {
        let growth = Growth::of(&[(10.0, 1.0), (11.0, 2.0), (13.0, 8.0)]).unwrap();
        let found = [growth.factor(), growth.seconds_at(20.0), growth.size_at(64.0)];
        assert!(found.iter().zip([2.0, 1024.0, 16.0]).all(|(a, b)| (a - b).abs() < 1e-9));
    }
}
