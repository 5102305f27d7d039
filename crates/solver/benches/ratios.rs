//! Each fast method against its baseline, as ratios within one run: `cargo bench -p regframe-solver`.

// The example names this crate as a program that depends on `regframe` does.
extern crate self as regframe;
use regframe_solver as solver;

#[path = "../../../examples/rust-solver/src/bit_tabu.rs"]
mod bit_tabu;
#[path = "../tests/literal/exhaustive.rs"]
mod literal_exhaustive;
#[path = "../tests/literal/tabu.rs"]
mod literal_tabu;
#[path = "../src/methods/tabu.rs"]
mod tabu;

use std::hint::black_box;
use std::time::{Duration, Instant};

use rand::seq::index::sample;
use regframe_solver::{Budget, Context, Costs, Problem, Spec, optimum};

const TURNS: usize = 21;
const TURN: Duration = Duration::from_millis(40);

/// n addresses out of 10n, at the paper's costs for 38400 baud.
fn problem(n: usize, s: Option<u32>) -> Problem {
    seeded(1, n, s)
}

fn seeded(seed: u64, n: usize, s: Option<u32>) -> Problem {
    let addresses = sample(Context::new(seed, Budget::default()).rng(), 10 * n, n);
    let costs = Costs::new(25.390625, 0.46875, 25.625).unwrap();
    Problem::new(addresses.into_iter().map(|address| address as u32), costs, s).unwrap()
}

/// Something to time, and how many iterations or registers one call stands for.
struct Work<'a> {
    call: Box<dyn Fn() + 'a>,
    units: f64,
}

impl<'a> Work<'a> {
    fn new<T>(units: usize, call: impl Fn() -> T + 'a) -> Self {
        Self { call: Box::new(move || drop(black_box(call()))), units: units as f64 }
    }

    fn solver(spec: &str, problem: &'a Problem, iterations: Option<u64>) -> Self {
        Self::of(&spec.parse().unwrap(), problem, iterations)
    }

    fn of(spec: &Spec, problem: &'a Problem, iterations: Option<u64>) -> Self {
        let solver = spec.build().unwrap();
        Self::new(iterations.unwrap_or(1) as usize, move || {
            solver.solve(problem, &mut Context::new(1, Budget::new(None, iterations)))
        })
    }

    fn exact(problem: &'a Problem) -> Self {
        Self::new(problem.registers().len(), || optimum(black_box(problem)))
    }

    /// Calls it for a turn, and returns the seconds for each unit.
    fn time(&self) -> f64 {
        let (started, mut calls) = (Instant::now(), 0_u64);
        // Fast calls must not pay for reading the clock each time.
        while !calls.is_power_of_two() || started.elapsed() < TURN {
            (self.call)();
            calls += 1;
        }
        started.elapsed().as_secs_f64() / calls as f64 / self.units
    }
}

/// Prints the median ratio of `a` to `b`. They take turns, so that both meet the same noise.
fn ratio(name: &str, a: Work, b: Work) {
    let mut turns: [(f64, f64); TURNS] = std::array::from_fn(|_| (a.time(), b.time()));
    turns.sort_by(|x, y| (x.0 / x.1).total_cmp(&(y.0 / y.1)));
    let (a, b) = turns[TURNS / 2];
    println!("{:>9.2}  {name}  ({a:.2e} s / {b:.2e} s)", a / b);
}

fn main() {
    let (paper, full) = (problem(500, Some(123)), problem(65_536, Some(123)));
    let literal = Work::new(2000, || {
        let mut context = Context::new(1, Budget::new(None, Some(2000)));
        literal_tabu::search(&paper, &mut context, (0.5, 10_000, 1.0), |_| {})
    });
    ratio(
        "literal tabu to tabu, an iteration at n=500",
        literal,
        Work::solver("tabu", &paper, Some(100_000)),
    );
    for (name, method) in [("a copy of it", tabu::METHOD), ("the example", bit_tabu::METHOD)] {
        ratio(
            &format!("tabu to {name} outside the crate, an iteration at n=500"),
            Work::solver("tabu", &paper, Some(100_000)),
            Work::of(&Spec::new(method, "").unwrap(), &paper, Some(100_000)),
        );
    }

    for problem in [&paper, &full] {
        let (n, best) = (problem.registers().len(), optimum(problem));
        let tau = Work::new(n, || problem.objective(black_box(&best)));
        ratio(&format!("exact to tau, a register at n={n}"), Work::exact(problem), tau);
    }
    // A processor learns the branches of one repeated input, and those of τ far better. These go
    // through a million registers before any comes round again.
    for n in [500, 65_536] {
        let problems: Vec<Problem> =
            (0..1_000_000 / n).map(|seed| seeded(seed as u64, n, Some(123))).collect();
        let solved: Vec<_> = problems.iter().map(|problem| (problem, optimum(problem))).collect();
        let units = n * problems.len();
        let exact = Work::new(units, || {
            problems.iter().for_each(|problem| drop(black_box(optimum(problem))))
        });
        let tau = Work::new(units, || {
            solved.iter().map(|(problem, best)| problem.objective(best)).sum::<Result<f64, _>>()
        });
        ratio(&format!("exact to tau, varied instances of n={n}"), exact, tau);
    }
    let million = problem(1_000_000, Some(123));
    ratio("exact, a register at n=1e6 to n=65536", Work::exact(&million), Work::exact(&full));
    let ten_million = problem(10_000_000, Some(123));
    ratio("exact, a register at n=1e7 to n=1e6", Work::exact(&ten_million), Work::exact(&million));
    for s in [12, 1230, 123_000] {
        ratio(
            &format!("exact, s={s} to s=123"),
            Work::exact(&problem(65_536, Some(s))),
            Work::exact(&full),
        );
    }

    let (small, large) = (problem(20, Some(123)), problem(32, Some(123)));
    let literal = Work::new(1, || literal_exhaustive::search(&small));
    ratio(
        "literal exhaustive to exhaustive at n=20",
        literal,
        Work::solver("exhaustive", &small, None),
    );
    let [one, two] =
        ["exhaustive", "exhaustive:threads=2"].map(|spec| Work::solver(spec, &large, None));
    ratio("exhaustive, one thread to two at n=32", one, two);
    // The most that two threads can gain here, where cores may share more than they seem to.
    let search = || (Work::solver("exhaustive", &large, None).call)();
    let apart = Work::new(2, || rayon::join(search, search));
    ratio("exhaustive, one search to two unrelated ones at once", Work::new(1, search), apart);
}
