//! How often the interval holds the true mean, in samples from the real gaps in `results/`.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};
use rayon::prelude::*;
use regframe_results::Contents;

use super::{FEWEST, FEWEST_WITH_A_GAP, ends, is_enough, of, student};
use crate::general::rows::invented::ALL;
use crate::general::rows::{Cell, TIE};
use crate::general::rows::{Reference, Results};
use crate::stats::{mean, median};

/// `scipy.stats.t.interval(0.95, 99, 49.5, scipy.stats.sem(range(100)))` is 43.7435 to 55.2565, and
/// three extreme values in a hundred move the mean by 1.485.
#[test]
fn the_interval_is_students_with_room_for_three_extremes() {
    let values: Vec<f64> = (0..100).map(f64::from).collect();
    let [low, high] = of(&values, 99).unwrap();
    assert!((low - 42.2585).abs() < 1e-3 && (high - 56.7415).abs() < 1e-3, "{low} {high}");
    assert!(of(&values[..FEWEST], FEWEST_WITH_A_GAP).is_some());
    assert_eq!(of(&values[..FEWEST - 1], FEWEST - 1), None);
    assert_eq!(of(&values, FEWEST_WITH_A_GAP - 1), None);
}

/// One solver's gap on each instance of a set, where there are ten or more and they are not all zero.
/// With `cuts`, also those at each size, at each rate, and at each size and rate.
fn pools(cuts: bool) -> Vec<Vec<f64>> {
    let mut pools = Vec::new();
    for folder in ["../../results", "../../results/rates", "../../results/rates-hard"] {
        let contents = Contents::read(&Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap();
        let experiment = &contents.manifest.as_ref().unwrap().experiment;
        let all = Results::new(experiment, |key| contents.store.get(key), Reference::Optimum, ALL);
        for series in all.each_set().flat_map(|view| view.series) {
            let mut groups: BTreeMap<_, BTreeMap<&str, Vec<Option<f64>>>> = BTreeMap::new();
            for cell in series.cells() {
                let (size, baud) = (Some(cell.size()), Some(cell.baud()));
                let keys = [(None, None), (size, None), (None, baud), (size, baud)];
                for key in &keys[..if cuts { 4 } else { 1 }] {
                    let group = groups.entry(*key).or_default();
                    group.entry(cell.original).or_default().push(Cell::gap(cell));
                }
            }
            let gap = |gaps: Vec<Option<f64>>| mean(gaps.into_iter().collect::<Option<Vec<_>>>()?);
            let pool = |group: BTreeMap<_, _>| group.into_values().map(gap).collect();
            pools.extend(groups.into_values().filter_map::<Vec<f64>, _>(pool));
        }
    }
    let mut seen = BTreeSet::new();
    pools.retain(|pool| {
        let is_new = seen.insert(Vec::from_iter(pool.iter().map(|gap| gap.to_bits())));
        is_new && pool.len() >= 10 && pool.iter().any(|gap| gap.abs() > TIE)
    });
    pools
}

/// For each pool, the percentage of its samples' intervals that hold its mean. A sample gets an
/// interval if it passes `given`, and a pool where under a tenth do is left out.
fn coverage(
    pools: &[Vec<f64>],
    size: usize,
    samples: u32,
    given: fn(usize, usize) -> bool,
) -> Vec<f64> {
    let student = student(size);
    let of_pool = |(pool, seed): (&Vec<f64>, usize)| {
        let (truth, mut random) = (mean(pool.clone())?, ChaCha8Rng::seed_from_u64(seed as u64));
        let (mut sample, mut intervals, mut hits) = (vec![0.0; size], 0, 0);
        for _ in 0..samples {
            let mut with_a_gap = 0;
            for gap in &mut sample {
                *gap = pool[random.next_u32() as usize % pool.len()];
                with_a_gap += usize::from(gap.abs() > TIE);
            }
            if given(size, with_a_gap) {
                let [low, high] = ends(&sample, student);
                intervals += 1;
                hits += u32::from(low <= truth && truth <= high);
            }
        }
        (intervals >= samples / 10).then(|| 100.0 * f64::from(hits) / f64::from(intervals))
    };
    pools.par_iter().zip(0..pools.len()).filter_map(of_pool).collect()
}

fn least(coverage: &[f64]) -> f64 {
    coverage.iter().copied().fold(100.0, f64::min)
}

#[test]
fn intervals_hold_the_mean_of_each_solver_on_each_set() {
    let pools = pools(false);
    let given = coverage(&pools, FEWEST, 500, is_enough);
    assert!(given.len() >= 30 && least(&given) >= 90.0, "{given:?}");
    assert!(least(&coverage(&pools, 5, 500, |_, _| true)) < 90.0, "the limits would be needless");
}

/// Prints the figures in `docs/reports.md`.
#[test]
#[ignore = "takes a minute"]
fn interval_coverage() {
    let pools = pools(true);
    println!("{} pools\n| instances | interval | median | worst | pools under 90% |", pools.len());
    let with_gaps: fn(usize, usize) -> bool =
        |size, with_a_gap| with_a_gap >= FEWEST_WITH_A_GAP.min(size / 2);
    for (size, name, given) in [
        (5, "withheld", with_gaps),
        (10, "withheld", with_gaps),
        (15, "withheld", with_gaps),
        (20, "withheld: mostly zero", |_, with_a_gap| with_a_gap < FEWEST_WITH_A_GAP),
        (20, "given", is_enough),
        (30, "given", is_enough),
        (60, "given", is_enough),
    ] {
        let each = coverage(&pools, size, 2000, given);
        let (usual, worst) = (median(each.clone()).unwrap(), least(&each));
        let under = each.iter().filter(|&&share| share < 90.0).count();
        println!("| {size} | {name} | {usual:.1}% | {worst:.1}% | {under} of {} |", each.len());
        // A pool of ten may have one far gap, and so many samples lack it that none can allow for it.
        let floor = (100.0 - 100.0 * 0.9_f64.powi(size as i32)).min(90.0);
        assert!(name != "given" || worst >= floor && 200 * under <= each.len());
    }
}
