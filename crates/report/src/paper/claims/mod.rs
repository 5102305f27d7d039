//! A verdict on each of the paper's claims, computed from the rows. `claims.toml` has their words.

mod controller;
mod exact;
mod finding;
mod judged;
pub mod limits;
mod models;
mod ranking;
mod rules;
mod ruling;
mod split;
mod tabu;
#[cfg(test)]
mod tests;
#[cfg(test)]
mod world;

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::rc::Rc;
use std::sync::LazyLock;

use self::finding::Test;
pub use self::finding::Verdict;
use self::judged::Claim;
pub use self::judged::{HEADER, Judged};
use crate::general::rows::{Cell, Results, Series};
use crate::paper::benchmark;
use crate::paper::roles::{LONG_SECONDS, Role, SHORT_SECONDS};
use crate::paper::study::Study;

static CLAIMS: LazyLock<BTreeMap<String, Vec<Claim>>> = LazyLock::new(|| {
    toml::from_str(include_str!("claims.toml")).expect("the tests read this file")
});

const ALL: RangeInclusive<usize> = 1..=TESTS.len();
const TESTS: [Test; 24] = [
    exact::EXAMPLE,
    exact::THEOREM,
    exact::EXHAUSTIVE,
    models::MILP_BY_SIZE,
    tabu::SMALL_CASES,
    tabu::DEVIATION,
    tabu::EARLY,
    ranking::MULTI_START,
    ranking::CP_AGAINST_TABU,
    rules::GR2_NEVER_BEST,
    rules::GR2_AT_LOW_RATES,
    rules::BEST_RULE,
    ranking::RANDOM,
    rules::THRESHOLD,
    exact::NO_FAST_METHOD,
    models::MILP_INEFFECTIVE,
    models::NO_PROOF,
    ranking::WHERE_RESTARTS_HELP,
    tabu::LAST_IMPROVEMENT,
    models::CP_AT_35,
    ranking::MOST_OFTEN_BEST,
    rules::SLIGHTLY_WORSE,
    models::TIGHTENING,
    controller::ON_A_CONTROLLER,
];

/// Empty unless the experiment bears on the claims: one of the paper's methods must have solved
/// enough cases of a benchmark.
pub fn judge(study: &Study) -> Vec<Judged> {
    judge_some(study, ALL)
}

fn judge_some(study: &Study, numbers: RangeInclusive<usize>) -> Vec<Judged> {
    let results = admitted(study);
    let benchmarks: Vec<Study> = benchmark::among(&Vec::from_iter(study.sets()))
        .into_iter()
        .map(|set| Study { results: results.on(set), ..*study })
        .filter(|view| view.minimisers().any(bears))
        .collect();
    if benchmarks.is_empty() {
        return Vec::new();
    }
    let judged =
        |number: usize| Judged::new(&CLAIMS["claim"][number - 1], TESTS[number - 1], &benchmarks);
    numbers.map(judged).collect()
}

fn bears(series: &Series) -> bool {
    let solved = series.sound().filter(|cell| cell.value().is_some()).count();
    series.solver.is_one_of(&["milp", "cp", "tabu", "hr", "gr1", "gr2"]) && solved >= limits::ENOUGH
}

/// The rows that may decide a claim, as percentages of the optimum. Of what was added to a base, that
/// is only what comes nearer to the paper's own runs, or a model on an outside engine.
fn admitted<'a>(study: &Study<'a>) -> Results<'a> {
    let has_base = study.experiment.solvers.iter().any(|solver| solver.from_base);
    let counts = |series: &Series| {
        let solver = series.solver;
        // A search on a few instances must not take the part of one on all.
        let is_whole = series.missing == 0 && (solver.count.is_none() || solver.is_sampled());
        let is_papers = solver.is_one_of(&["milp"]) && solver.had(LONG_SECONDS)
            || solver.is_untightened()
            || solver.is_one_of(&["cp"]) && solver.iterations.is_some()
            || solver.had_moves(SHORT_SECONDS) && is_whole
            || solver.engine().is_some();
        solver.is_plain() && (solver.from_base || !has_base || is_papers)
    };
    let of_optimum = |cell: &Cell<'a>| {
        let reference = cell.records[0].optimum.filter(|_| benchmark::covers(cell.case))?;
        Some((cell.id(), Cell { reference, ..cell.clone() }))
    };
    let mut results = study.results.clone();
    results.series.retain(counts);
    for series in &mut results.series {
        series.all = Rc::new(series.all.values().filter_map(of_optimum).collect());
    }
    results
}
