//! Costs as whole numbers of one unit, which engines handle without rounding.

use crate::Costs;

/// With finer units than this nearly any number would pass for a fraction.
const MOST_UNITS: f64 = 1e7;

impl Costs {
    pub(crate) fn each(&self) -> [f64; 3] {
        [self.mu(), self.alpha(), self.beta()]
    }

    pub(crate) fn largest(&self) -> f64 {
        self.each().into_iter().fold(0.0, f64::max)
    }

    /// The largest time of which μ, α and β are all whole multiples.
    pub(crate) fn common_unit(&self) -> Option<f64> {
        let largest = self.largest();
        if largest == 0.0 {
            return Some(1.0);
        }
        let mut units = 1.0;
        for cost in self.each() {
            units *= denominator(cost / largest * units, MOST_UNITS / units)?;
        }
        Some(largest / units)
    }

    /// The costs counted in `unit`, to the nearest whole number.
    pub(crate) fn rounded_to(&self, unit: f64) -> [f64; 3] {
        self.each().map(|cost| (cost / unit).round())
    }
}

/// The least d ≤ `most` for which x·d is whole, from the continued fraction of x.
fn denominator(x: f64, most: f64) -> Option<f64> {
    let (mut previous, mut current, mut rest) = (0.0, 1.0, x.fract());
    while current <= most {
        let product: f64 = x * current;
        if (product - product.round()).abs() <= 4.0 * f64::EPSILON * product {
            return Some(current);
        }
        (previous, current) = (current, rest.recip().floor() * current + previous);
        rest = rest.recip().fract();
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    fn whole(mu: f64, alpha: f64, beta: f64) -> Option<[f64; 3]> {
        let costs = Costs::new(mu, alpha, beta).unwrap();
        costs.common_unit().map(|unit| costs.rounded_to(unit))
    }

    #[test]
    fn fractions_become_whole_and_irrationals_do_not() {
        assert_eq!(whole(41.5625, 1.875, 42.5), Some([133.0, 6.0, 136.0]));
        assert_eq!(whole(0.7, 0.3, 0.2), Some([7.0, 3.0, 2.0]));
        assert_eq!(whole(1.0 / 3.0, 0.0, 2.0), Some([1.0, 0.0, 6.0]));
        assert_eq!(whole(0.0, 0.0, 0.0), Some([0.0; 3]));
        assert_eq!(whole(std::f64::consts::PI, 1.0, 2f64.sqrt()), None);
        assert_eq!(whole(1e-30, 1.0, 1.0), None);
    }
}
