//! Each fast method against its baseline, as ratios within one run: `cargo bench -p regframe-solver`.

#[path = "../tests/literal/exhaustive.rs"]
mod literal_exhaustive;
#[path = "../tests/literal/tabu.rs"]
mod literal_tabu;

use std::collections::BTreeMap;
use std::hint::black_box;
use std::time::{Duration, Instant};

use criterion::{Criterion, SamplingMode};
use rand::seq::index::sample;
use regframe_solver::{Budget, Context, Costs, Problem, Spec, optimum};

/// n addresses out of 10n, at the paper's costs for 38400 baud.
fn problem(n: usize, s: Option<u32>) -> Problem {
    let addresses = sample(Context::new(1, Budget::default()).rng(), 10 * n, n);
    let costs = Costs::new(25.390625, 0.46875, 25.625).unwrap();
    Problem::new(addresses.into_iter().map(|address| address as u32), costs, s).unwrap()
}

/// Criterion, with the median time of each benchmark kept for the ratios.
struct Bench {
    criterion: Criterion,
    seconds: BTreeMap<String, f64>,
}

impl Bench {
    fn time<T>(&mut self, name: &str, units: f64, mut work: impl FnMut() -> T) {
        let mut samples = Vec::new();
        let mut group = self.criterion.benchmark_group("solver");
        group.sampling_mode(SamplingMode::Flat).bench_function(name, |bencher| {
            bencher.iter_custom(|calls| {
                let started = Instant::now();
                (0..calls).for_each(|_| drop(black_box(work())));
                let elapsed = started.elapsed();
                samples.push(elapsed.as_secs_f64() / calls as f64 / units);
                elapsed
            });
        });
        group.finish();
        samples.sort_by(f64::total_cmp);
        self.seconds
            .extend(samples.get(samples.len() / 2).map(|&median| (name.to_owned(), median)));
    }

    fn solver(&mut self, name: &str, spec: &str, problem: &Problem, iterations: Option<u64>) {
        let solver = spec.parse::<Spec>().unwrap().build().unwrap();
        self.time(name, iterations.unwrap_or(1) as f64, || {
            solver.solve(problem, &mut Context::new(1, Budget::new(None, iterations)))
        });
    }

    fn ratio(&self, slow: &str, fast: &str) {
        if let (Some(a), Some(b)) = (self.seconds.get(slow), self.seconds.get(fast)) {
            println!("{:>9.2}  {slow} / {fast}  ({a:.3e} s / {b:.3e} s)", a / b);
        }
    }
}

fn main() {
    let criterion = Criterion::default()
        .sample_size(15)
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_secs(1))
        .configure_from_args();
    let mut bench = Bench { criterion, seconds: BTreeMap::new() };

    let paper = problem(500, Some(123));
    bench.solver("tabu", "tabu", &paper, Some(100_000));
    bench.time("literal tabu", 2000.0, || {
        let mut context = Context::new(1, Budget::new(None, Some(2000)));
        literal_tabu::search(&paper, &mut context, (0.5, 10_000, 1.0), |_| {})
    });

    // Times are for one register, so linear growth gives a ratio of 1.
    for n in [500, 65_536, 1_000_000, 10_000_000] {
        let problem = problem(n, Some(123));
        let best = optimum(&problem);
        bench.time(&format!("exact n={n}"), n as f64, || optimum(black_box(&problem)));
        bench.time(&format!("tau n={n}"), n as f64, || problem.objective(black_box(&best)));
    }
    let limits = [("12", Some(12)), ("12300", Some(12_300)), ("none", None)];
    for (name, s) in limits {
        let problem = problem(65_536, s);
        bench.time(&format!("exact s={name}"), 65_536.0, || optimum(black_box(&problem)));
    }

    let (small, large) = (problem(20, Some(123)), problem(32, Some(123)));
    bench.time("literal exhaustive n=20", 1.0, || literal_exhaustive::search(&small));
    bench.solver("exhaustive n=20", "exhaustive", &small, None);
    bench.solver("exhaustive n=32", "exhaustive", &large, None);
    bench.solver("exhaustive n=32 threads=2", "exhaustive:threads=2", &large, None);

    bench.ratio("literal tabu", "tabu");
    bench.ratio("exact n=500", "tau n=500");
    bench.ratio("exact n=65536", "tau n=65536");
    bench.ratio("exact n=1000000", "exact n=65536");
    bench.ratio("exact n=10000000", "exact n=65536");
    limits.iter().for_each(|(name, _)| bench.ratio(&format!("exact s={name}"), "exact n=65536"));
    bench.ratio("literal exhaustive n=20", "exhaustive n=20");
    bench.ratio("exhaustive n=32", "exhaustive n=32 threads=2");
}
