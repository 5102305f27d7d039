use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};
use regframe_results::{Experiment, Run, Stop};

use super::*;
use crate::general::rows::invented::{experiment, rows, solver, tiny_instances};

fn study(instances: u32, labels: &[&str]) -> Experiment {
    experiment(tiny_instances(instances), labels.iter().map(|label| solver(label, 1)).collect())
}

/// A run with no gap has run out of time with no solution.
fn changes(
    (before, old): (&Experiment, impl FnMut(&Run) -> Option<f64>),
    (after, new): (&Experiment, impl FnMut(&Run) -> Option<f64>),
) -> Changes {
    let mut sides = [rows(&before.runs(), old), rows(&after.runs(), new)];
    sides.iter_mut().flat_map(|rows| rows.values_mut()).for_each(|row| row.stop = Stop::TimeLimit);
    Changes::between((before, &|key| sides[0].get(&key)), (after, &|key| sides[1].get(&key)))
}

fn number(run: &Run) -> f64 {
    f64::from(run.case.instance.number)
}

#[test]
fn a_loss_fails_and_the_same_change_backwards_passes() {
    let study = study(6, &["a", "b", "c"]);
    let worse = |run: &Run| Some(if run.solver.label == "b" { number(run) } else { 0.0 });
    let lost = changes((&study, |_: &Run| Some(0.0)), (&study, worse));
    let verdicts = |changes: &Changes| Vec::from_iter(changes.solvers.iter().map(|it| it.verdict));
    assert_eq!(verdicts(&lost), [Verdict::Same, Verdict::Worse, Verdict::Same]);
    let b = &lost.solvers[1];
    // Six losses of six have a two-sided p of 2 / 2⁶, which the unchanged solvers must not blunt.
    assert_eq!((b.better, b.worse, b.change_points, b.p_holm), (0, 6, Some(3.5), 0.03125));
    assert_eq!((b.moved_most[0].instance.as_str(), lost.failures.len()), ("i006", 1));

    let won = changes((&study, worse), (&study, |_: &Run| Some(0.0)));
    assert_eq!((verdicts(&won)[1], won.failures.len()), (Verdict::Better, 0));
}

#[test]
fn noise_seldom_fails() {
    let study = study(15, &["a", "b", "c", "d"]);
    let noise = |seed| {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        // Skewed, and often at the optimum, as real gaps are.
        move |_: &Run| Some(f64::from((rng.next_u32() % 10).saturating_sub(3).pow(2)))
    };
    let fails = |&trial: &u64| {
        !changes((&study, noise(2 * trial)), (&study, noise(2 * trial + 1))).failures.is_empty()
    };
    // Chance fails 2.5% at most, and 11 of 200 is the 99th percentile of that.
    assert!((0..200).filter(fails).count() <= 11);
}

#[test]
fn too_few_instances_cannot_pass_a_loss() {
    let study = study(5, &["a"]);
    let with = |gap: f64| changes((&study, |_: &Run| Some(1.0)), (&study, |_: &Run| Some(gap)));
    assert!(with(50.0).failures[0].contains("only 5 instances"));
    assert!(with(1.0).failures.is_empty() && with(0.0).failures.is_empty());
}

#[test]
fn running_out_of_time_fails_at_once_only_if_it_is_new_to_the_solver() {
    let study = study(10, &["a"]);
    let failing_on = |bad: f64| move |run: &Run| (number(run) != bad).then_some(1.0);
    let new = changes((&study, failing_on(0.0)), (&study, failing_on(4.0)));
    assert!(new.failures[0].contains("newly fails on 1 case"), "{:?}", new.failures);
    assert!(changes((&study, failing_on(3.0)), (&study, failing_on(4.0))).failures.is_empty());
    let never = changes((&study, |_: &Run| None), (&study, |_: &Run| None));
    assert!(never.failures[0].starts_with("nothing could be compared"));
}

#[test]
fn cases_are_paired_by_what_they_are() {
    let before = study(8, &["a"]);
    let gap = |run: &Run| Some(f64::from(run.case.instance.registers[0]));
    let shifted = experiment(tiny_instances(12).split_off(5), before.solvers.clone());
    let change = changes((&before, gap), (&shifted, gap)).solvers.remove(0);
    assert_eq!((change.cases, change.verdict), (3, Verdict::Same));

    let mut slower = before.clone();
    slower.sets[0].timing.latency_ms = 5.0;
    assert!(changes((&before, gap), (&slower, gap)).solvers.is_empty());
}

#[test]
fn equal_instances_count_once() {
    let study = experiment(vec![vec![7]; 16], vec![solver("a", 1)]);
    let change =
        changes((&study, |_: &Run| Some(1.0)), (&study, |_: &Run| Some(2.0))).solvers.remove(0);
    assert_eq!((change.cases, change.instances, change.verdict), (16, 1, Verdict::TooFew));
}

#[test]
fn starved_runs_are_noted_once() {
    let study = study(3, &["a"]);
    let mut sides = [0, 1].map(|_| rows(&study.runs(), |_: &Run| Some(1.0)));
    sides[1].values_mut().for_each(|row| row.starved = Some(true));
    let changes =
        Changes::between((&study, &|key| sides[0].get(&key)), (&study, &|key| sides[1].get(&key)));
    assert_eq!(changes.solvers[0].notes, ["after: 3 starved runs"]);
}
