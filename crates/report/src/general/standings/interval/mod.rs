//! A 95% interval for a mean gap.
//!
//! Gaps are skewed: most are small or zero, and a few are large. A small sample often lacks the large
//! ones, and then no method can know of them. The limits below are where `tests.rs` finds that the
//! interval holds the true mean at least 90% of the time, on all but a few of the hundreds of pools
//! of real gaps in `results/`.

#[cfg(test)]
mod tests;

use statrs::distribution::{ContinuousCDF, StudentsT};

/// An interval needs this many instances, of which so many have a gap other than zero.
const FEWEST: usize = 20;
const FEWEST_WITH_A_GAP: usize = 10;
/// Each end allows for this many instances that are as extreme as any in the sample.
const UNSEEN: f64 = 3.0;

/// For captions and notes.
pub fn condition() -> String {
    format!("{FEWEST} distinct instances, of which {FEWEST_WITH_A_GAP} have a gap other than zero")
}

/// From one value for each instance, of which `with_a_gap` had a gap other than zero.
pub fn of(values: &[f64], with_a_gap: usize) -> Option<[f64; 2]> {
    is_enough(values.len(), with_a_gap).then(|| ends(values, student(values.len())))
}

fn is_enough(instances: usize, with_a_gap: usize) -> bool {
    instances >= FEWEST && with_a_gap >= FEWEST_WITH_A_GAP
}

/// How many standard errors Student's interval reaches to each side, for a sample of two or more.
fn student(count: usize) -> f64 {
    StudentsT::new(0.0, 1.0, count as f64 - 1.0).map_or(f64::NAN, |t| t.inverse_cdf(0.975))
}

/// Student's interval, with each end moved as far as the mean would move if [`UNSEEN`] average
/// instances were replaced by the most extreme on that side.
fn ends(values: &[f64], student: f64) -> [f64; 2] {
    let count = values.len() as f64;
    let mean = values.iter().sum::<f64>() / count;
    let (mut squares, mut least, mut most) = (0.0, mean, mean);
    for &value in values {
        squares += (value - mean) * (value - mean);
        (least, most) = (least.min(value), most.max(value));
    }
    let reach = student * (squares / (count - 1.0) / count).sqrt();
    [mean - reach - UNSEEN * (mean - least) / count, mean + reach + UNSEEN * (most - mean) / count]
}
