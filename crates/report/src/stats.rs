//! The statistics that the report uses.

use statrs::function::erf::erfc;

/// Up to this many differences other than zero, the signed-rank test is exact, with or without ties.
/// SciPy's is exact this far only without ties or zeros; with them it approximates above 13.
const MOST_EXACT: usize = 50;

pub fn sorted(values: impl IntoIterator<Item = f64>) -> Vec<f64> {
    let mut values: Vec<f64> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    values
}

pub fn mean(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let (sum, count) =
        values.into_iter().fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    (count > 0.0).then_some(sum / count)
}

/// The sample standard deviation, which takes two values.
pub fn deviation(values: &[f64]) -> Option<f64> {
    let mean = mean(values.iter().copied()).filter(|_| values.len() > 1)?;
    let squares: f64 = values.iter().map(|value| (value - mean).powi(2)).sum();
    Some((squares / (values.len() - 1) as f64).sqrt())
}

pub fn median(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    quantile(&sorted(values), 0.5)
}

pub fn largest(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    values.into_iter().reduce(f64::max)
}

/// By linear interpolation, NumPy's default.
pub fn quantile(sorted: &[f64], share: f64) -> Option<f64> {
    let place = share * sorted.len().checked_sub(1)? as f64;
    let (low, high) = (sorted[place.floor() as usize], sorted[place.ceil() as usize]);
    Some(if low == high { low } else { low + place.fract() * (high - low) })
}

/// The least-squares line through points, as slope and intercept.
pub fn fit(points: &[(f64, f64)]) -> Option<(f64, f64)> {
    let (x, y) = (mean(points.iter().map(|p| p.0))?, mean(points.iter().map(|p| p.1))?);
    let spread: f64 = points.iter().map(|p| (p.0 - x).powi(2)).sum();
    let slope = points.iter().map(|p| (p.0 - x) * (p.1 - y)).sum::<f64>() / spread;
    slope.is_finite().then_some((slope, y - slope * x))
}

/// Tukey's box plot: each whisker ends at the last value within 1.5 box heights of the box.
#[derive(Debug, Clone, PartialEq)]
pub struct BoxPlot {
    pub quartiles: [f64; 3],
    pub whiskers: [f64; 2],
    pub outliers: Vec<f64>,
}

impl BoxPlot {
    pub fn of(values: impl IntoIterator<Item = f64>) -> Option<Self> {
        let values = sorted(values);
        let [low, middle, high] =
            [quantile(&values, 0.25)?, quantile(&values, 0.5)?, quantile(&values, 0.75)?];
        let fences = low - 1.5 * (high - low)..=high + 1.5 * (high - low);
        let (inside, outliers): (Vec<f64>, Vec<f64>) =
            values.iter().partition(|value| fences.contains(*value));
        let whiskers = [inside.first()?.min(low), inside.last()?.max(high)];
        Some(Self { quartiles: [low, middle, high], whiskers, outliers })
    }
}

/// Wilcoxon's signed-rank test.
pub struct SignedRank {
    /// Two-sided.
    pub p: f64,
    /// Whether the negative differences outrank the positive.
    pub negative: bool,
}

/// Zeros are dropped, and ties share their ranks. Large samples use the normal approximation, with
/// the correction for ties and none for continuity.
pub fn signed_rank(differences: &[f64]) -> SignedRank {
    let mut differences: Vec<f64> = differences.iter().copied().filter(|&d| d != 0.0).collect();
    differences.sort_by(|a, b| a.abs().total_cmp(&b.abs()));
    // Doubled, so that shared ranks stay whole.
    let mut ranks: Vec<usize> = Vec::new();
    for tied in differences.chunk_by(|a, b| a.abs() == b.abs()) {
        ranks.resize(ranks.len() + tied.len(), 2 * ranks.len() + tied.len() + 1);
    }
    let total: usize = ranks.iter().sum();
    let positive: usize =
        ranks.iter().zip(&differences).filter(|(_, d)| **d > 0.0).map(|(rank, _)| rank).sum();
    let smaller = positive.min(total - positive);
    let tail = if ranks.len() <= MOST_EXACT {
        let mut chance = vec![0.0; smaller + 1];
        chance[0] = 1.0;
        for &rank in &ranks {
            for sum in (0..=smaller).rev() {
                chance[sum] =
                    (chance[sum] + sum.checked_sub(rank).map_or(0.0, |rest| chance[rest])) / 2.0;
            }
        }
        chance.iter().sum()
    } else {
        let variance = ranks.iter().map(|&rank| (rank as f64).powi(2)).sum::<f64>() / 4.0;
        erfc((total as f64 / 2.0 - smaller as f64) / (2.0 * variance).sqrt()) / 2.0
    };
    SignedRank { p: f64::min(2.0 * tail, 1.0), negative: 2 * positive < total }
}

/// The least p that the signed-rank test can give for so many differences.
pub fn least_p(differences: usize) -> f64 {
    2.0 * 0.5_f64.powi(differences.min(1000) as i32)
}

/// Holm's correction of a family of p-values, in their order.
pub fn holm(p: &[f64]) -> Vec<f64> {
    let mut order: Vec<usize> = (0..p.len()).collect();
    order.sort_by(|&a, &b| p[a].total_cmp(&p[b]));
    let (mut adjusted, mut floor) = (vec![0.0; p.len()], 0.0_f64);
    for (rank, index) in order.into_iter().enumerate() {
        floor = floor.max(((p.len() - rank) as f64 * p[index]).min(1.0));
        adjusted[index] = floor;
    }
    adjusted
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The expected values are those of `scipy.stats.wilcoxon(d).pvalue` in SciPy 1.17.1.
    #[test]
    fn signed_rank_agrees_with_scipy() {
        let large: Vec<i32> = (0..80).map(|i| i * 37 % 23 - 8).collect();
        for (differences, expected) in [
            (vec![6, 8, 14, 16, 23, 24, 28, 29, 41, -48, 49, 56, 60, -67, 75], 0.041259765625),
            (vec![1, 1, -1, 2, 0, 3, 3, -3, 4, 5, 0, 6], 0.0546875),
            (large, 0.0009911462721674622),
            (vec![1, 2, 3, 4, 5, 6], 0.03125),
        ] {
            for sign in [1, -1] {
                let test = signed_rank(
                    &differences.iter().map(|d| f64::from(sign * d)).collect::<Vec<_>>(),
                );
                assert!((test.p / expected - 1.0).abs() < 1e-8, "{} is not {expected}", test.p);
                assert_eq!(test.negative, sign < 0);
            }
        }
        assert_eq!(signed_rank(&[0.0, 0.0]).p, 1.0);
    }

    #[test]
    fn holm_steps_down_and_never_falls() {
        assert_eq!(holm(&[0.25, 0.0625, 0.75, 0.1875]), [0.5625, 0.25, 0.75, 0.5625]);
        assert_eq!(holm(&[0.75, 0.875]), [1.0, 1.0]);
    }

    #[test]
    fn whiskers_end_at_data() {
        let plot = BoxPlot::of([1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0, 100.0]).unwrap();
        assert_eq!(
            plot,
            BoxPlot { quartiles: [3.0, 5.0, 7.0], whiskers: [1.0, 8.0], outliers: vec![100.0] }
        );
        assert_eq!(BoxPlot::of([]), None);
    }
}
