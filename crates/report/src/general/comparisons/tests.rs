//! Equal solvers must differ in about 5% of experiments, and unequal ones far more often.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};
use regframe_solver::{Budget, Context, Problem, Spec, optimum};

use crate::general::comparisons::{Comparison, LEVEL};
use crate::general::rows::Series;
use crate::general::rows::invented::{experiment, results, rows, solver, tiny_instances};
use crate::stats::signed_rank;

const INSTANCES: u32 = 25;
const EXPERIMENTS: u32 = 600;
/// 5% of the experiments, give or take three standard deviations.
const ABOUT_THE_LEVEL: std::ops::RangeInclusive<f64> = 2.3..=7.7;

/// The percentages of experiments in which two solvers differ: by our test, and by the same test on
/// the means of all repeats. `gap` takes an instance's place, a solver's, and a uniform number.
fn rejections(repeats: [u32; 2], gap: impl Fn(usize, usize, f64) -> f64) -> [f64; 2] {
    let solvers = vec![solver("a", repeats[0]), solver("b", repeats[1])];
    let experiment = experiment(tiny_instances(INSTANCES), solvers);
    let rows = rows(&experiment.runs(), |_| Some(0.0));
    let shape = results(&experiment, &rows);
    let (mut random, mut counts) = (ChaCha8Rng::seed_from_u64(7), [0.0; 2]);
    // Building the runs' keys anew would take most of the time, so only the objectives change.
    let mut own: Vec<Vec<Vec<_>>> = shape
        .series
        .iter()
        .map(|series| {
            series
                .cells()
                .map(|cell| cell.records.iter().map(|&row| row.clone()).collect())
                .collect()
        })
        .collect();
    for _ in 0..EXPERIMENTS {
        for (side, cells) in own.iter_mut().enumerate() {
            for (instance, rows) in cells.iter_mut().enumerate() {
                for row in rows {
                    let uniform = (f64::from(random.next_u32()) + 0.5) / 2_f64.powi(32);
                    row.objective = Some(100.0 + gap(instance, side, uniform));
                }
            }
        }
        let mut series: Vec<Series> = shape.series.clone();
        for (series, cells) in series.iter_mut().zip(&own) {
            for (cell, rows) in std::rc::Rc::make_mut(&mut series.all).values_mut().zip(cells) {
                cell.records = rows.iter().collect();
            }
        }
        let (a, b) = (&series[0], &series[1]);
        let means: Vec<f64> = a
            .cells()
            .zip(b.cells())
            .map(|(a, b)| a.value().unwrap() - b.value().unwrap())
            .collect();
        counts[0] += f64::from(Comparison::new(a, b, |_| true).is_significant());
        counts[1] += f64::from(signed_rank(&means).p < LEVEL);
    }
    counts.map(|count| 100.0 * count / f64::from(EXPERIMENTS))
}

#[test]
#[ignore = "slow: it simulates thousands of experiments"]
fn equal_solvers_differ_at_the_stated_level() {
    type Noise = fn(f64) -> f64;
    let noises: [(&str, Noise); 3] =
        [("uniform", |u| u), ("exponential", |u| -u.ln()), ("heavy-tailed", |u| u.powf(-0.7))];
    for (name, noise) in noises {
        for repeats in [[1, 1], [15, 1], [2, 5]] {
            let [ours, of_means] = rejections(repeats, |instance, _, u| instance as f64 + noise(u));
            println!("{name} {repeats:?}: {ours:.1}%, and {of_means:.1}% on the means");
            assert!(ABOUT_THE_LEVEL.contains(&ours), "{name} {repeats:?}: {ours}");
        }
    }
}

/// As a search does on easy instances. Most differences are then 0, so the test is cautious.
#[test]
fn rare_misses_do_not_make_one_run_beat_the_mean_of_many() {
    let [ours, of_means] = rejections([15, 1], |_, _, u| f64::from(u < 0.05));
    println!("rare misses: {ours:.1}%, and {of_means:.1}% on the means");
    assert!(ours <= 5.0 && of_means > 20.0, "{ours} {of_means}");
}

#[test]
fn a_real_difference_is_found() {
    let [ours, _] = rejections([15, 1], |_, side, u| 1.5 * side as f64 - u.ln());
    assert!(ours > 95.0, "{ours}");
}

/// Each experiment draws its runs from 60 real ones on each instance.
#[test]
fn tabu_search_differs_from_itself_at_the_stated_level() {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    let tabu = "tabu".parse::<Spec>().unwrap().build().unwrap();
    let costs = regframe_solver::paper_costs(38_400.try_into().unwrap());
    for (size, iterations, least) in [(200, 200, *ABOUT_THE_LEVEL.start()), (35, 200, 0.0)] {
        let mut gaps = || -> Vec<f64> {
            let addresses = (0..size).map(|_| random.next_u32() % (10 * size));
            let addresses: std::collections::BTreeSet<u32> = addresses.collect();
            let problem = Problem::new(addresses, costs, Some(123)).unwrap();
            let best = problem.objective(&optimum(&problem)).unwrap();
            let gap = |seed| {
                let mut context = Context::new(seed, Budget::new(None, Some(iterations)));
                let found = tabu.solve(&problem, &mut context).unwrap().into_solution().unwrap();
                100.0 * (problem.objective(&found).unwrap() / best - 1.0)
            };
            (0..60).map(gap).collect()
        };
        let runs: Vec<Vec<f64>> = (0..INSTANCES).map(|_| gaps()).collect();
        let [ours, of_means] =
            rejections([15, 1], |instance, _, u| runs[instance][(60.0 * u) as usize]);
        println!("tabu on {size} registers: {ours:.1}%, and {of_means:.1}% on the means");
        assert!((least..=*ABOUT_THE_LEVEL.end()).contains(&ours), "{size}: {ours}");
    }
}
