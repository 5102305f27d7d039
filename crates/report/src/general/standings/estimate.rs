//! A mean over cases, with its interval.

use std::collections::{BTreeMap, BTreeSet};

use crate::general::rows::{Cell, TIE};
use crate::general::standings::interval;
use crate::stats::mean;

#[derive(Clone, Copy)]
pub struct Estimate {
    pub mean: f64,
    pub interval: Option<[f64; 2]>,
}

/// The mean gap, unless there is no case or one has no result: a mean of the rest would flatter.
pub fn mean_gap<'r, 'a: 'r>(cells: impl IntoIterator<Item = &'r Cell<'a>>) -> Option<f64> {
    mean(cells.into_iter().map(Cell::gap).collect::<Option<Vec<f64>>>()?)
}

impl Estimate {
    /// Of [`mean_gap`]. The interval's sample is the distinct instances, since neither the rates of
    /// one nor its copies are independent.
    pub fn of<'r, 'a: 'r>(cells: impl IntoIterator<Item = &'r Cell<'a>>) -> Option<Self> {
        let mut gaps = Vec::new();
        let mut instances: BTreeMap<&str, (f64, f64, BTreeSet<&str>)> = BTreeMap::new();
        for cell in cells {
            let (gap, (sum, cases, names)) =
                (cell.gap()?, instances.entry(cell.original).or_default());
            (*sum, *cases) = (*sum + gap, *cases + 1.0);
            names.insert(cell.id().0);
            gaps.push(gap);
        }
        let once = instances.into_values().map(|(sum, cases, names)| {
            let copies = names.len() as f64;
            (sum / copies, cases / copies)
        });
        let once: Vec<(f64, f64)> = once.collect();
        let floor = if gaps.iter().all(|&gap| gap >= 0.0) { 0.0 } else { f64::NEG_INFINITY };
        // Copies weigh in the mean, and can draw it away from that of the distinct instances.
        let mean = mean(gaps)?;
        let ends = interval_of(&once).map(|[low, high]| [low.max(floor).min(mean), high.max(mean)]);
        Some(Self { mean, interval: ends })
    }
}

/// Takes each instance's sum of gaps and number of cases. An instance's value is its mean, if all have
/// equally many cases. Otherwise its distance from the whole mean grows with its share of the cases.
fn interval_of(instances: &[(f64, f64)]) -> Option<[f64; 2]> {
    let usual = mean(instances.iter().map(|instance| instance.1))?;
    let whole = mean(instances.iter().map(|instance| instance.0))? / usual;
    let values = instances.iter().map(|(sum, cases)| whole + (sum - whole * cases) / usual);
    let with_a_gap = instances.iter().filter(|instance| instance.0.abs() > TIE).count();
    interval::of(&values.collect::<Vec<_>>(), with_a_gap)
}

#[cfg(test)]
mod tests {
    use super::interval_of;

    #[test]
    fn more_rates_do_not_narrow_the_interval() {
        let [one, five] = [1.0, 5.0].map(|rates| {
            interval_of(&Vec::from_iter((0..100).map(|k| (rates * f64::from(k), rates)))).unwrap()
        });
        assert!((one[0] - five[0]).abs() + (one[1] - five[1]).abs() < 1e-9, "{one:?} {five:?}");
    }
}
