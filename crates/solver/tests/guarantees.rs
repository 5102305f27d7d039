//! The bounds, witnesses and tables of docs/guarantees.md. With `--nocapture`, the tables are printed.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use regframe_generator::{Generator, Layout};
use regframe_solver::{
    Budget, Context, Costs, PAPER_MAX_FRAME, Problem, Spec, optimum, paper_costs,
};

const RULES: [&str; 4] = ["gr1", "gr2", "hr", "one-pass"];
const RATES: [u32; 5] = [9600, 19_200, 38_400, 57_600, 115_200];

/// The rule's τ, divided by the optimum.
fn ratio(rule: &str, problem: &Problem) -> f64 {
    let solver = rule.parse::<Spec>().unwrap().build().unwrap();
    let answer = solver.solve(problem, &mut Context::new(1, Budget::default())).unwrap();
    let tau = |solution| problem.objective(&solution).unwrap();
    tau(answer.into_solution().unwrap()) / tau(optimum(problem))
}

/// The least bound on that ratio whose conditions the problem meets, or infinity.
fn guarantee(rule: &str, problem: &Problem) -> f64 {
    let (costs, s) = (problem.costs(), f64::from(problem.max_frame().unwrap()));
    let (mu, alpha, beta) = (costs.mu(), costs.alpha(), costs.beta());
    let (full, discount) = (alpha * s + beta, alpha + beta - mu);
    match rule {
        "gr1" if (0.0..=beta.min(alpha * (s - 2.0))).contains(&(2.0 * discount)) => {
            full / (2.0 * alpha + beta)
        }
        "hr" | "hr:overflow" => (s * mu / full).max(1.0),
        "one-pass" if discount >= 0.0 => {
            ((1.0 + beta / (alpha * s)) * (alpha + beta) / mu).min(guarantee("gr1", problem))
        }
        _ => f64::INFINITY,
    }
}

fn addresses(gaps: &[u32], times: usize) -> Vec<u32> {
    let after = gaps.repeat(times).into_iter().scan(0, |address, gap| {
        *address += gap;
        Some(*address)
    });
    [0].into_iter().chain(after).collect()
}

fn at(baud: u32, addresses: Vec<u32>) -> Problem {
    Problem::new(addresses, paper_costs(baud.try_into().unwrap()), Some(PAPER_MAX_FRAME)).unwrap()
}

/// A few gaps, repeated, as in all the witnesses. Half of them are at the edge of what a frame holds.
fn adversaries() -> impl Strategy<Value = Problem> {
    let small = (1..6_u32, 0..40_u32, -6..30_i32, 1..14_u32).prop_map(|(alpha, beta, less, s)| {
        let mu = (f64::from(alpha + beta) - f64::from(less) / 2.0).max(0.5);
        (Costs::new(mu, alpha.into(), beta.into()).unwrap(), s)
    });
    let papers = prop::sample::select(RATES.to_vec()).prop_map(|baud| at(baud, vec![0]).costs());
    prop_oneof![3 => small, 1 => (papers, Just(PAPER_MAX_FRAME))].prop_flat_map(|(costs, s)| {
        let gap = prop_oneof![1..3_u32, 1..=s, 1..=2 * s, s.max(3) - 2..=s];
        (prop::collection::vec(gap, 1..7), 1..25_usize).prop_map(move |(gaps, times)| {
            Problem::new(addresses(&gaps, times), costs, Some(s)).unwrap()
        })
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 20_000,
        rng_seed: RngSeed::Fixed(2023),
        failure_persistence: None,
        ..Default::default()
    })]

    #[test]
    fn no_problem_breaks_a_bound(problem in adversaries()) {
        for rule in ["gr1", "hr", "hr:overflow", "one-pass"] {
            prop_assert!(ratio(rule, &problem) <= guarantee(rule, &problem) + 1e-12, "{}", rule);
        }
    }
}

#[test]
fn the_bounds_of_gr1_and_hr_cannot_be_lowered() {
    for baud in RATES {
        let (pairs, run) = (at(baud, addresses(&[122, 1], 5000)), at(baud, addresses(&[1], 122)));
        assert!((0.999..1.0).contains(&(ratio("gr1", &pairs) / guarantee("gr1", &pairs))));
        for rule in ["hr", "hr:overflow"] {
            assert_eq!(ratio(rule, &run), guarantee(rule, &run));
        }
    }
}

#[test]
fn gr1_exceeds_its_ratio_where_a_single_register_is_too_cheap() {
    let problem = Problem::new([0, 3], Costs::new(1.0, 1.0, 8.0).unwrap(), Some(4)).unwrap();
    assert_eq!((ratio("gr1", &problem), guarantee("gr1", &problem)), (6.0, f64::INFINITY));
}

#[track_caller]
fn assert_documented(text: &str) {
    println!("{text}");
    let page = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../docs/guarantees.md");
    assert!(fs::read_to_string(page).unwrap().contains(text), "the page should have\n{text}");
}

/// The mean and the median gap, as the page writes them.
fn gaps(rule: &str, problems: &[Problem]) -> String {
    let mut gaps = Vec::from_iter(problems.iter().map(|it| 100.0 * (ratio(rule, it) - 1.0)));
    gaps.sort_by(f64::total_cmp);
    let (n, sum) = (gaps.len(), gaps.iter().sum::<f64>());
    format!("{:.1} / {:.1}", sum / n as f64, gaps[(n - 1) / 2].midpoint(gaps[n / 2]))
}

/// Checks the table of gaps as far as the generated sets, and then a column for each of `more`.
/// Bounds are rounded up and witnesses down, so that what the page says is true.
fn assert_gaps_documented(more: &[Vec<Problem>]) {
    let set = |generator: Result<Generator, _>, sizes: &[u32], bauds: &[u32]| {
        let generator = generator.unwrap();
        let draw = |&size| (1..=10).map(move |number| generator.registers(size, number).unwrap());
        let cases = |addresses: Vec<u32>| bauds.iter().map(move |&it| at(it, addresses.clone()));
        Vec::from_iter(sizes.iter().flat_map(draw).flat_map(cases))
    };
    let (sizes, ends) = ([35, 100, 200, 300, 400, 500], [9600, 115_200]);
    let sets = [
        set(Generator::new(1, Layout::Uniform, 0.1), &sizes, &RATES),
        set(Generator::in_range(1, Layout::Uniform, 3000), &sizes, &RATES),
        set(Generator::new(1, Layout::Uniform, 0.5), &[300], &ends),
    ];
    for rule in RULES {
        let bounds = ends.map(|baud| match guarantee(rule, &at(baud, vec![0])) {
            f64::INFINITY => "open".into(),
            bound => format!("{:.2}", (100.0 * bound).ceil() / 100.0),
        });
        let cells = bounds.into_iter().chain(sets.iter().chain(more).map(|set| gaps(rule, set)));
        assert_documented(&format!("| `{rule}` | {} |", Vec::from_iter(cells).join(" | ")));
    }
}

#[test]
fn the_page_has_each_guarantee_beside_the_usual_gaps() {
    assert_gaps_documented(&[]);
}

#[test]
fn the_page_has_the_worst_witnesses_that_we_found() {
    let falling = Vec::from_iter((1..=15).rev().chain([123]));
    let ragged = [17, 16, 15, 14, 13, 12, 11, 10, 10, 9, 2, 8, 9, 10, 10, 9, 6, 9, 5, 10, 7, 9];
    let witnesses: [(&str, u32, &[u32], usize); 6] = [
        ("gr2", 9600, &[5, 4, 3, 2, 1, 122], 1),
        ("gr2", 115_200, &falling, 1000),
        ("gr2:overflow", 9600, &[122], 1),
        ("gr2:overflow", 115_200, &ragged, 1),
        ("one-pass", 9600, &[7, 23, 23, 23, 23, 23, 1], 1000),
        ("one-pass", 115_200, &[122, 1], 1000),
    ];
    let rows = witnesses.map(|(rule, baud, gaps, times)| {
        let ratio = (100.0 * ratio(rule, &at(baud, addresses(gaps, times)))).floor() / 100.0;
        let gaps = Vec::from_iter(gaps.iter().map(u32::to_string)).join(" ");
        format!("| `{rule}` | {baud} | {gaps} | {times} | {ratio:.2} |\n")
    });
    assert_documented(&rows.concat());
}

#[test]
#[ignore = "needs the folder that REGFRAME_DEVICES names"]
fn the_page_has_the_gaps_on_real_register_maps() {
    let folder = std::env::var_os("REGFRAME_DEVICES").expect("REGFRAME_DEVICES names a folder");
    let mut tables: BTreeMap<_, BTreeSet<u32>> = BTreeMap::new();
    for path in Path::new(&folder).join("maps").read_dir().unwrap().map(|it| it.unwrap().path()) {
        for line in fs::read_to_string(&path).unwrap().lines().skip(1) {
            let cells = Vec::from_iter(line.split(',').map(String::from));
            let [first, length] = [2, 3].map(|column| cells[column].parse::<u32>().unwrap());
            let table = tables.entry((path.clone(), cells[..2].to_vec())).or_default();
            table.extend(first..first + length);
        }
    }
    let large = tables.into_values().filter(|table| table.len() >= 10);
    let problems = Vec::from_iter(large.map(|table| at(38_400, Vec::from_iter(table))));
    assert_documented(&format!("{} tables", problems.len()));
    assert_gaps_documented(&[problems]);
}
