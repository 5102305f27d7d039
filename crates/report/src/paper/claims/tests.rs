//! Each criterion against invented results: a world in which the paper is right throughout, and
//! changes that must turn each verdict.

use regframe_results::{Contender, Experiment};
use serde_json::json;

use super::finding::Basis;
use super::finding::Verdict::{self, Depends, DoesNotHold, Holds, NotTested, Superseded};
use super::judged::Judged;
use super::world::{Invented, World, experiment, on_engine, probes, solver};
use crate::paper::benchmark::SIZES;
use crate::paper::draws::Draws;
use crate::paper::probes::Probes;

type Change = fn(&mut Invented);

/// Well under half the τ of a random grouping of 300 registers.
const OPTIMUM: f64 = 1024.0;
const RANGE: &str = "the address range";

fn judge(experiment: &Experiment, change: impl Fn(&mut Invented)) -> Vec<Judged> {
    World::new(experiment, OPTIMUM).judge(change)
}

fn numbers(claims: &[Judged], test: impl Fn(&Judged) -> bool) -> Vec<usize> {
    claims.iter().filter(|claim| test(claim)).map(|claim| claim.number).collect()
}

/// The values in the row of a claim's evidence whose label begins so.
fn row<'c>(claim: &'c Judged, label: &str) -> &'c [String] {
    &claim.evidence.rows.iter().find(|row| row[0].starts_with(label)).unwrap()[1..]
}

#[track_caller]
fn expect(claims: &[Judged], number: usize, verdict: Verdict, on: &str) {
    expect_of(&claims[number - 1], verdict, on);
}

#[track_caller]
fn expect_of(claim: &Judged, verdict: Verdict, on: &str) {
    assert_eq!((claim.verdict, claim.depends_on.as_str()), (verdict, on), "{:#?}", claim.cells());
}

#[test]
fn in_the_papers_world_only_independent_claims_are_confirmed() {
    let claims = judge(&experiment(1000.0), |_| {});
    assert_eq!(numbers(&claims, |_| true), Vec::from_iter(1..=24));
    assert_eq!(numbers(&claims, |it| it.verdict != Holds), [17, 24]);
    assert_eq!(numbers(&claims, |it| it.basis == Basis::Fitted), [10, 11, 14]);
    let substitutes = numbers(&claims, |it| it.basis == Basis::Substitute);
    assert_eq!(substitutes, [4, 9, 16, 17, 20, 21, 22, 23]);
    assert_eq!(numbers(&claims, |it| it.confirmed), [1, 2, 3, 5, 6, 7, 8, 12, 13, 15, 18, 19]);
    assert_eq!(
        crate::paper::findings::headline(&claims),
        "Of the paper's 24 claims, 12 are confirmed on independent evidence, 10 hold on weaker \
         evidence, and 2 are not decided by these runs."
    );
    assert_eq!(claims[1].measured, "cases in which the rule is optimal: 300 of 300 (both ranges)");
    assert_eq!(claims[1].cells()[8], "[0, 10n): holds; [0, 3000): holds");
}

/// Each with its verdict when both benchmarks see the change.
const CONTRARY: [(usize, Verdict, Change); 23] = [
    (4, DoesNotHold, |run| {
        run.set("MILP", |_| true, 150.0);
        run.set("MILP", |run| run.size == 200, 101.0);
    }),
    (5, DoesNotHold, |run| run.set("short", |run| (run.size, run.baud) == (35, 9600), 100.1)),
    (6, DoesNotHold, |run| run.set("short", |run| (run.size, run.baud) == (500, 115_200), 116.0)),
    (6, DoesNotHold, |run| run.set("short", |run| run.size == 500 && run.baud >= 38_400, 111.0)),
    (7, DoesNotHold, |run| (run.near, run.last) = (0.02, 0.03)),
    (8, DoesNotHold, |run| run.set("long", |_| true, 100.0)),
    (9, DoesNotHold, |run| {
        run.set("CP", |run| run.baud < 38_400, 100.0);
        run.set("CP", |run| run.baud > 38_400, 103.0);
    }),
    (10, DoesNotHold, |run| both(run, "GR2", |run| run.size == 35, 100.0)),
    (11, DoesNotHold, |run| run.set("GR1", |_| true, 106.0)),
    (12, DoesNotHold, |run| {
        both(run, "HR", |_| true, 107.5);
        both(run, "GR2", |_| true, 107.5);
    }),
    (13, DoesNotHold, |run| run.set("random", |_| true, 110.0)),
    (15, Superseded, |run| run.seconds = if run.label == "exact" { 1e-5 } else { run.seconds }),
    (15, DoesNotHold, |run| run.set("GR1", |_| true, 100.0)),
    (16, Superseded, |run| prove(run, "milp-path")),
    (16, DoesNotHold, |run| prove(run, "MILP")),
    (18, DoesNotHold, |run| run.set("long", |run| run.size <= 200 && run.baud <= 19_200, 109.0)),
    (19, DoesNotHold, |run| run.last += 0.1),
    (19, DoesNotHold, |run| run.last = 0.125 - run.last),
    (20, DoesNotHold, |run| run.set("CP", |_| true, 101.0)),
    (21, DoesNotHold, |run| run.set("long", |_| true, 100.0)),
    (22, DoesNotHold, |run| both(run, "HR", |_| true, 100.0)),
    (22, DoesNotHold, |run| {
        both(run, "HR", |_| true, 107.5);
        both(run, "GR2", |_| true, 107.5);
    }),
    (23, DoesNotHold, |run| run.set("loose", |_| true, 100.0)),
];

fn both(run: &mut Invented, rule: &str, applies: fn(&Invented) -> bool, percent: f64) {
    run.set(rule, applies, percent);
    run.set(&format!("{rule}:overflow"), applies, percent);
}

fn improve_late(run: &mut Invented, label: &str, baud: u32) {
    if run.label == label && run.baud == baud {
        run.last = 0.9;
    }
}

fn prove(run: &mut Invented, label: &str) {
    run.set(label, |_| true, 100.0);
    run.proved |= run.label == label;
}

#[test]
fn contrary_runs_turn_each_verdict_or_on_one_benchmark_make_it_depend_on_the_range() {
    let paper = experiment(1000.0);
    let world = World::new(&paper, OPTIMUM);
    for (number, verdict, change) in CONTRARY {
        expect_of(&world.claim(number, change), verdict, "");
        let on_one_range = world.claim(number, |run| {
            if run.fixed {
                change(run)
            }
        });
        expect_of(&on_one_range, Depends, RANGE);
    }
}

#[test]
fn no_total_hides_a_split() {
    let changes: [(usize, &str, Change); 16] = [
        (4, "size", |run| run.set("MILP", |run| run.size == 35, 106.0)),
        (4, "size", |run| run.set("MILP", |run| run.size == 100, 111.0)),
        (4, "size", |run| run.set("MILP", |run| run.size == 200, 101.0)),
        (4, "size", |run| run.set("MILP", |run| run.size == 400, 300.0)),
        (6, "size and rate", |run| {
            run.set("short", |run| (run.size, run.baud) == (100, 9600), 103.0)
        }),
        (7, "size and rate", |run| {
            if (run.size, run.baud) == (500, 38_400) {
                run.near = 0.02
            }
        }),
        (8, "size and rate", |run| run.set("long", |run| run.baud == 9600, 100.0)),
        (9, "the rate", |run| run.set("CP", |run| run.baud == 115_200, 103.0)),
        (10, "the reading of GR2", |run| run.set("GR2:overflow", |run| run.size == 35, 100.0)),
        (10, "the address range, and the reading of GR2", |run| {
            run.set("GR2", |run| run.fixed, 100.0)
        }),
        (11, "which rates count as slow", |run| run.set("GR1", |run| run.baud == 19_200, 105.0)),
        (12, "the reading of GR2", |run| {
            run.set("HR", |_| true, 107.5);
            run.set("GR2", |_| true, 107.5);
        }),
        (13, "size and rate", |run| {
            run.set("GR1", |run| (run.size, run.baud) == (35, 9600), 201.0)
        }),
        (13, "size and rate", |run| run.set("GR1", |run| run.size == 100, 160.0)),
        (19, "size and rate", |run| {
            if (run.size, run.baud) == (100, 9600) {
                run.last = 0.17
            }
        }),
        (22, "the search that they are compared with", |run| run.set("CP", |_| true, 105.0)),
    ];
    let paper = experiment(1000.0);
    let world = World::new(&paper, OPTIMUM);
    for (number, on, change) in changes {
        expect_of(&world.claim(number, change), Depends, on);
    }
}

#[test]
fn contrary_probes_and_times_turn_their_verdicts() {
    let paper = experiment(1000.0);
    let world = World::new(&paper, OPTIMUM);
    let with = |change: fn(&mut Probes)| {
        let mut probes = probes();
        change(&mut probes);
        world.judge_with(&probes, |_| {})
    };
    let claims = with(|probes| {
        probes.example.optimum_with_five = 94.0;
        for case in [7, 307] {
            probes.cases[case].theorem[0] += 1.0;
            probes.cases[case].inside[2].1 = 5.0;
            probes.cases[case].overflow[0].1 = 4.0;
        }
    });
    [1, 2].into_iter().for_each(|number| expect(&claims, number, DoesNotHold, ""));
    expect(&claims, 14, Depends, "size");
    let claims = with(|probes| {
        for case in &mut probes.cases {
            (case.inside[2].1, case.overflow[0].1) = (5.0, 4.0);
        }
    });
    expect(&claims, 14, DoesNotHold, "");
    let claims = with(|probes| {
        probes.cases[7].theorem[0] += 1.0;
        probes.cases.iter_mut().for_each(|case| case.overflow[2].1 = 5.0);
    });
    expect(&claims, 2, Depends, RANGE);
    expect(&claims, 14, Depends, "the reading of GR2");
    expect(&World::new(&paper, 4.0 * OPTIMUM).judge(|_| {}), 13, DoesNotHold, "");
    expect(&with(|probes| probes.literal[1].1 *= 2.0), 3, DoesNotHold, "");
    expect(&with(|probes| probes.literal.clear()), 3, NotTested, "");
    let claims = with(|probes| probes.literal.iter_mut().for_each(|time| time.1 /= 32.0));
    expect(&claims, 3, Depends, "the speed of code and machine");
    let claims = with(|probes| {
        let holds = [(12, vec![true, false, true]), (14, vec![true; 3])].into();
        probes.draws = vec![Draws { set: "fixed".into(), holds }];
    });
    expect(&claims, 12, Depends, "the address range, the reading of GR2, and the instances drawn");
    expect(&claims, 14, Holds, "");
    assert_eq!(row(&claims[11], "random draws"), ["–", "–", "2 of 3", "–"]);
}

#[test]
fn a_short_budget_decides_only_what_a_longer_one_could_not_change() {
    let changes: [(usize, Verdict, Change); 25] = [
        (4, NotTested, |_| {}),
        (8, Holds, |_| {}),
        (8, NotTested, |run| improve_late(run, "long", 115_200)),
        (18, NotTested, |run| improve_late(run, "long", 115_200)),
        (9, NotTested, |run| improve_late(run, "CP", 9600)),
        (9, NotTested, |run| improve_late(run, "short", 115_200)),
        (9, Holds, |run| improve_late(run, "CP", 115_200)),
        (21, NotTested, |run| improve_late(run, "CP", 9600)),
        (22, Holds, |run| improve_late(run, "CP", 9600)),
        (23, NotTested, |_| {}),
        (5, Holds, |_| {}),
        (5, NotTested, |run| run.set("short", |_| true, 100.1)),
        (6, NotTested, |run| run.set("short", |_| true, 116.0)),
        (7, NotTested, |run| {
            if run.size == 500 {
                run.near = 0.02
            }
        }),
        (9, NotTested, |run| {
            run.set("CP", |_| true, 103.0);
            run.last = if run.size == 500 { 0.9 } else { run.last };
        }),
        (9, Depends, |run| run.set("CP", |_| true, 103.0)),
        (10, NotTested, |run| both(run, "GR2", |run| (run.size, run.baud) == (500, 9600), 100.01)),
        (12, NotTested, |run| {
            if run.label != "exact" {
                run.percent = Some(107.0)
            }
        }),
        (13, NotTested, |run| run.set("CP", |run| run.size == 500, 300.0)),
        (16, NotTested, |_| {}),
        (16, Superseded, |run| prove(run, "milp-path")),
        (17, NotTested, |_| {}),
        (19, NotTested, |run| run.last += 0.1),
        (20, NotTested, |run| run.set("CP", |_| true, 101.0)),
        (22, NotTested, |run| {
            run.set("CP", |_| true, 105.0);
            run.last = 0.9;
        }),
    ];
    let short = experiment(5.0);
    let world = World::new(&short, OPTIMUM);
    for (number, verdict, change) in changes {
        let claim = world.claim(number, change);
        assert_eq!(claim.verdict, verdict, "{:#?}", claim.cells());
    }
}

#[test]
fn unequal_times_rank_nothing() {
    let mut unequal = experiment(1000.0);
    for solver in unequal.solvers.iter_mut().filter(|it| ["short", "CP"].contains(&&*it.label)) {
        solver.time_limit_s = Some(100.0);
    }
    let claims = judge(&unequal, |_| {});
    [8, 9, 18].into_iter().for_each(|number| expect(&claims, number, NotTested, ""));
}

fn added(mut base: Experiment, solvers: impl IntoIterator<Item = Contender>) -> Experiment {
    base.solvers.iter_mut().for_each(|solver| solver.from_base = true);
    base.solvers.splice(0..0, solvers);
    base
}

#[test]
fn a_small_sample_at_the_papers_time_neither_confirms_nor_refutes_claim_4() {
    let sample = |count: u32| Contender {
        sets: Some(vec!["growing".into()]),
        sizes: Some(vec![100, 200, 300]),
        bauds: Some([9600, 115_200].map(|baud| baud.try_into().unwrap()).into()),
        count: Some(vec![count.try_into().unwrap()]),
        ..solver("sample", "milp", Some(1000.0))
    };
    let wide = added(experiment(5.0), [sample(5)]);
    let claims = judge(&wide, |run| run.set("MILP", |run| run.size == 100, 150.0));
    expect(&claims, 4, Holds, "");
    assert!(claims[3].caveat.ends_with("Only the growing range was judged."));
    let sampled = added(experiment(5.0), [sample(1)]);
    for (percent, caveat) in [(110.07, "consistent with the paper"), (110.6, "too few to refute")] {
        let claims = judge(&sampled, |run| run.set("sample", |run| run.size == 100, percent));
        expect(&claims, 4, NotTested, "");
        assert!(claims[3].caveat.contains(caveat), "{}", claims[3].caveat);
        assert!(claims[3].measured.contains(&format!("0% / {}", &percent.to_string()[1..])));
    }
}

#[test]
fn the_authors_engines_decide_before_ours() {
    let on = |engine, seconds| Contender {
        sizes: Some(vec![35]),
        ..on_engine("CPO", "cp", engine, seconds)
    };
    let free = added(experiment(1000.0), [on("CP Optimizer 22", 1000.0)]);
    let world = World::new(&free, OPTIMUM);
    let outcome =
        |claims: &[Judged]| [9, 17, 20].map(|n| (claims[n - 1].verdict, claims[n - 1].basis));
    let claims = world.judge(|run| run.proved |= run.label == "CP");
    let expected =
        [(Holds, Basis::Substitute), (Holds, Basis::SmallSample), (Holds, Basis::Independent)];
    assert_eq!(outcome(&claims), expected);
    let claims = world.judge(|run| run.set("CPO", |run| run.fixed, 117.0));
    expect(&claims, 20, Depends, RANGE);
    assert_eq!(claims[19].basis, Basis::Independent);
    let claims = world.judge(|run| prove(run, "CPO"));
    expect(&claims, 17, Depends, "the engine's version, the instances and our reading");
    assert!(claims[16].caveat.starts_with("The proofs are for our reading"));

    let off = |run: &mut Invented| run.set("CPO", |_| true, 117.0);
    let brief = added(experiment(1000.0), [on("CP Optimizer 22", 30.0)]);
    let claims = judge(&brief, |run| run.set("CPO", |run| run.fixed, 117.0));
    for number in [17, 20] {
        expect(&claims, number, NotTested, "");
        assert!(
            claims[number - 1].caveat.contains("“CPO” had less effort than the paper's 1000 s")
        );
    }
    assert_eq!(row(&claims[19], "verdict"), ["holds", "not tested"]);
    let claims = judge(&added(experiment(1000.0), [on("Gecode 6", 1000.0)]), off);
    assert_eq!(outcome(&claims), [Holds, NotTested, Holds].map(|it| (it, Basis::Substitute)));

    let full = [
        on_engine("CP", "cp", "CP Optimizer 22", 1200.0),
        on_engine("MILP", "milp", "CPLEX 22", 1000.0),
    ];
    let mut base = experiment(1000.0);
    base.solvers.retain(|solver| !["CP", "MILP"].contains(&solver.label.as_str()));
    let claims = judge(&added(base, full), |_| {});
    assert_eq!(numbers(&claims, |it| !it.confirmed), [10, 11, 14, 23, 24]);
}

#[test]
fn a_trial_on_the_authors_engine_displaces_no_wider_run() {
    let trial = |size: usize| Contender {
        sizes: Some(vec![size]),
        count: Some(vec![1.try_into().unwrap()]),
        ..on_engine("trial", "cp", "CP Optimizer 22", 1000.0)
    };
    let claims = judge(&added(experiment(1000.0), [trial(300)]), |_| {});
    [9, 21, 22].into_iter().for_each(|number| expect(&claims, number, Holds, ""));

    let wider =
        Contender { sizes: Some(vec![35]), ..on_engine("CPO", "cp", "CP Optimizer 22", 30.0) };
    let both = added(experiment(1000.0), [trial(35), wider]);
    let claims = judge(&both, |run| run.set("CPO", |run| run.fixed, 117.0));
    assert_eq!(row(&claims[19], "cases in which it found"), ["50 of 50", "0 of 50"]);
    assert_eq!(row(&claims[16], "cases that CP proved on the authors'"), ["0 of 50"; 2]);
}

#[test]
fn claim_22_shows_a_rate_at_which_the_rules_are_ahead() {
    let claims = judge(&experiment(1000.0), |run| run.set("CP", |run| run.baud == 9600, 105.0));
    expect(&claims, 22, Holds, "");
    assert!(row(&claims[21], "at 9600")[0].starts_with("4% / 5% / "));
}

/// Tabu search with the moves of the table in docs/reproducing.md, beside CP and itself at 6 s.
fn at_the_authors_effort() -> Experiment {
    let with_moves = |label, spec| {
        let moves = [580_000, 69_000, 17_000, 7700, 4300, 2750].map(|thousands| 1000 * thousands);
        Contender {
            iterations: Some(moves[0]),
            iterations_by_size: SIZES.into_iter().zip(moves).collect(),
            until_optimal: true,
            ..solver(label, spec, None)
        }
    };
    let mut experiment = experiment(5.0);
    experiment.solvers.retain(|solver| solver.label != "long");
    experiment
        .solvers
        .extend([with_moves("long", "tabu"), with_moves("best of 100", "tabu:restarts=99")]);
    experiment
}

#[test]
fn the_authors_effort_in_moves_decides_what_a_few_seconds_cannot() {
    let claims = judge(&experiment(5.0), |_| {});
    assert!([7, 8, 18, 19].iter().all(|number| claims[number - 1].basis == Basis::SmallSample));
    let effort = at_the_authors_effort();
    let world = World::new(&effort, OPTIMUM);
    let claims = world.judge(|_| {});
    assert!([7, 8, 18, 19].iter().all(|number| claims[number - 1].confirmed));
    assert!(claims[7].cells()[5].contains("best of 100") && claims[8].cells()[5].contains("short"));
    let claims = world.judge(|run| (run.near, run.last) = (0.02, 0.41));
    [7, 19].into_iter().for_each(|number| expect(&claims, number, DoesNotHold, ""));
    assert_eq!(row(&claims[18], "latest median"), ["41%", "41%"]);
}

/// The authors' effort, and CP with a budget in iterations on `count` instances of each size.
fn with_a_sample_of_cp(count: u32) -> Experiment {
    let sample = Contender {
        iterations: Some(250_000),
        count: Some(vec![count.try_into().unwrap()]),
        ..solver("sample", "cp", None)
    };
    added(at_the_authors_effort(), [sample])
}

#[test]
fn a_sample_of_cp_that_settles_within_its_iterations_decides_claims_9_and_21() {
    let sampled = with_a_sample_of_cp(2);
    let world = World::new(&sampled, OPTIMUM);
    for (last, seconds, verdict) in
        [(0.4, 9.0, Holds), (0.6, 9.0, NotTested), (0.4, 0.1, NotTested)]
    {
        let claims = world.judge(|run| {
            improve_late(run, "CP", 9600);
            if run.label == "sample" {
                let percent = if run.baud == 115_200 { 100.0 } else { 102.0 };
                (run.percent, run.last, run.seconds) = (Some(percent), last, seconds);
            }
        });
        [9, 21].into_iter().for_each(|number| expect(&claims, number, verdict, ""));
        assert_eq!(row(&claims[20], "CP best"), ["12 of 60"; 2]);
    }
}

/// Thirty cases are six instances here, and CP is ahead on four of them or on all.
#[test]
fn a_narrow_lead_on_six_instances_decides_claim_21_neither_way() {
    let sampled = with_a_sample_of_cp(1);
    let world = World::new(&sampled, OPTIMUM);
    for (from, verdict, instances) in
        [(200, NotTested, "2 and 4, of 6"), (35, DoesNotHold, "0 and 6, of 6")]
    {
        let claims = world.judge(|run| {
            let winner = if run.size >= from { "sample" } else { "best of 100" };
            run.percent = Some(if run.label == winner { 100.0 } else { 102.0 });
            // It has settled on the growing range alone.
            (run.last, run.seconds) = (if run.fixed { 0.6 } else { 0.4 }, 9.0);
        });
        expect(&claims, 21, verdict, "");
        assert_eq!(row(&claims[20], "instances on which"), [instances; 2]);
        let caveat = &claims[8].caveat;
        assert!(caveat.contains("On the fixed range: “sample” had less"), "{caveat}");
        assert!(!caveat.contains("but had settled"), "{caveat}");
    }
}

#[test]
fn late_runs_that_gather_at_a_size_and_rate_are_not_put_down_to_chance() {
    let effort = at_the_authors_effort();
    let world = World::new(&effort, OPTIMUM);
    for (elsewhere, on) in [(1, "size and rate"), (4, "chance")] {
        let claims = world.judge(|run| {
            if run.number <= if (run.size, run.baud) == (500, 115_200) { 7 } else { elsewhere } {
                (run.near, run.last) = (0.02, 0.03);
            }
        });
        expect(&claims, 7, Depends, on);
        let runs = format!("7 of 10, and {} of 290", 29 * elsewhere);
        assert_eq!(row(&claims[6], "late runs")[0], runs);
    }
}

#[test]
fn claim_23_is_tested_over_instances() {
    let mut six = experiment(1000.0);
    for solver in six.solvers.iter_mut().filter(|it| it.label == "loose") {
        (solver.sizes, solver.count) = (Some(vec![35]), Some(vec![6.try_into().unwrap()]));
    }
    let world = World::new(&six, OPTIMUM);
    expect(&world.judge(|_| {}), 23, Holds, "");
    let claims = world.judge(|run| run.set("MILP", |run| run.number == 1, 102.0));
    expect(&claims, 23, NotTested, "");
    assert_eq!(
        [row(&claims[22], "instances")[0].as_str(), &row(&claims[22], "cases won")[0]],
        ["5 to 1", "25 to 5"]
    );
}

#[test]
fn a_median_of_ten_tells_only_with_nine_on_one_side() {
    let effort = at_the_authors_effort();
    let world = World::new(&effort, OPTIMUM);
    for (late, verdict, on, basis, noisy) in [
        (1, Holds, "", Basis::Independent, "none"),
        (2, Holds, "", Basis::SmallSample, "500 at 115200"),
        (8, Depends, "chance", Basis::SmallSample, "500 at 115200"),
        (9, DoesNotHold, "", Basis::Independent, "none"),
    ] {
        let claims = world.judge(|run| {
            if (run.size, run.baud) == (500, 115_200) && run.number <= late {
                run.last = 0.41
            }
        });
        expect(&claims, 19, verdict, on);
        assert_eq!((claims[18].basis, &*row(&claims[18], "too noisy")[0]), (basis, noisy));
    }
}

#[test]
fn no_rate_between_low_and_high_decides_claim_9_and_gr1_is_its_control() {
    let claims = judge(&experiment(1000.0), |run| {
        run.set("CP", |run| run.baud == 57_600, 103.0);
        run.set("GR1", |run| run.baud == 115_200, 100.0);
    });
    expect(&claims, 9, Holds, "");

    assert_eq!(row(&claims[8], "GR1 in its place, at 115200 baud from 300"), ["30 to 0"; 2]);
}

#[test]
fn solvers_added_to_a_base_change_no_verdict() {
    let rows = |claims: Vec<Judged>| claims.iter().map(Judged::cells).collect::<Vec<_>>();
    let mut base = experiment(5.0);
    base.solvers.retain(|solver| solver.label != "CP");
    let specs = ["tabu", "tabu:p=0.1", "cp", "gr2", "cp-linear", "exhaustive"];
    let more =
        added(base.clone(), specs.map(|spec| solver(&format!("my {spec}"), spec, Some(1000.0))));
    let excel = |run: &mut Invented| {
        if run.label.starts_with("my ") {
            (run.percent, run.proved) = (Some(100.0), true);
        }
    };
    let before = rows(judge(&base, |_| {}));
    assert_eq!(rows(judge(&more, excel)), before);
    let long = at_the_authors_effort().solvers.pop().unwrap();
    let few = Contender { count: Some(vec![1.try_into().unwrap()]), ..long };
    assert_eq!(rows(judge(&added(base, [few]), |_| {})), before);
}

#[test]
fn one_reading_on_one_benchmark_refutes_nothing_about_gr2() {
    let mut old = experiment(1000.0);
    old.sets.remove(1);
    old.solvers.retain(|solver| !["HR", "GR2"].contains(&solver.label.as_str()));
    let claims = judge(&old, |run| run.set("GR2:overflow", |run| run.size == 35, 100.0));
    expect(&claims, 10, NotTested, "");
    assert!(claims[9].caveat.ends_with("growing range with the overflow reading was judged."));
}

/// Five instances that differ, at five rates would be significant if the rates counted as samples.
#[test]
fn rates_are_not_independent_samples() {
    let mut few = experiment(1000.0);
    few.sets.iter_mut().for_each(|set| set.instances.retain(|instance| instance.number == 1));
    expect(&judge(&few, |_| {}), 8, NotTested, "");
}

#[test]
fn an_experiment_that_does_not_bear_on_the_claims_has_none() {
    let changes: [fn(&mut regframe_results::Set); 6] = [
        |set| set.instances.retain(|instance| instance.size() <= 100),
        |set| set.bauds.truncate(3),
        |set| set.timing.latency_ms = 5.0,
        |set| set.layout = Some("clustered".into()),
        |set| (set.density, set.range) = (Some(0.5), None),
        |set| set.instances[0].periods = Some(vec![1; set.instances[0].size()]),
    ];
    for change in changes {
        let mut other = experiment(1000.0);
        other.sets.iter_mut().for_each(change);
        assert!(judge(&other, |_| {}).is_empty());
    }
    assert!(judge(&experiment(1000.0), |run| run.crashed = true).is_empty());
    assert!(judge(&experiment(1000.0), |run| run.crashed = run.label != "exact").is_empty());
}

/// The counts are those of an independent program, on the same seeds.
#[test]
fn other_draws_of_the_fixed_range_give_the_known_counts() {
    let draws = Draws::new(&experiment(1.0).sets[1]).unwrap().holds;
    let counts = draws.iter().map(|(&claim, held)| (claim, held.iter().filter(|&&it| it).count()));
    assert_eq!(Vec::from_iter(counts), [(10, 29), (11, 30), (12, 30), (14, 17)]);
}

#[test]
fn claim_24_holds_while_each_rule_is_within_every_limit_and_is_never_confirmed() {
    let paper = experiment(1000.0);
    let world = World::new(&paper, OPTIMUM);
    // Every method is just at the limits, except for what `over` adds to one of them.
    let claim = |methods: &[&str], one: &str, over: [u32; 3]| {
        let firmware = |method: &&str| {
            let [cycles, memory, code] = over.map(|it| if *method == one { it } else { 0 });
            let sizes = SIZES.map(|size| {
                let here = u32::from(size == 200);
                json!({
                    "registers": size, "least_cycles": 1, "median_cycles": 2,
                    "most_cycles": 16_000_000 + here * cycles, "memory_bytes": 2000 + here * memory,
                })
            });
            json!({ "method": method, "code_bytes": 8000 + code, "sizes": sizes })
        };
        let file = json!({
            "processor": "chip", "hertz": 16_000_000, "compiler": "", "simulator": "",
            "methods": Vec::from_iter(methods.iter().map(firmware)),
        });
        world.claim_24(&serde_json::from_value(file).unwrap())
    };
    let all = ["exact", "gr1", "gr2", "hr"];
    for over in [[1, 0, 0], [0, 1, 0], [0, 0, 1]] {
        let verdicts = all.map(|one| claim(&all, one, over).verdict);
        assert_eq!(verdicts, [Holds, DoesNotHold, DoesNotHold, DoesNotHold]);
    }
    let met = claim(&all, "", [0; 3]);
    assert_eq!((met.verdict, met.basis, met.confirmed), (Holds, Basis::Simulated, false));
    for open in [claim(&all[..3], "", [0; 3]), world.claim(24, |_| {})] {
        assert_eq!((open.verdict, open.basis), (NotTested, Basis::None));
        assert!(open.measured.contains("scripts/measure-controller"));
    }
}
