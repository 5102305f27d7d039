//! Tables, tests and charts against invented rows, whose right answers are plain.

use regframe_results::{Combine, Contender, Environment, Improvement, Run, Setting};

use super::analysis::Analysis;
use super::comparisons::Outcome;
use super::figures;
use super::rows::choice;
use super::rows::machines;
use crate::chart::Font;
use crate::general::rows::choice::Choice;
use crate::general::rows::invented::{experiment, results, rows, solver, tiny_instances};
use crate::general::tables::{Row, Table};

/// The cells of a solver's row in the first table, from `cases` on, and its notes.
fn row(analysis: &Analysis, name: &str) -> (Vec<String>, String) {
    let row = analysis.sets[0].summary.shared.rows.iter().find(|row| row.name == name).unwrap();
    (row.numbers.clone(), row.notes.join("; "))
}

/// The x and y of a chart's marks of one kind, with the series or the row that each belongs to.
fn marks(analysis: &Analysis, figure: &str, kind: &str) -> Vec<(String, f64, f64)> {
    let figures = figures::all(analysis, Vec::new());
    let chart = figures.iter().find(|one| one.name == figure).unwrap().chart.as_ref().unwrap();
    let rows = chart.numbers().into_iter().filter(|row| row[2] == kind);
    let name = |row: &[String]| match row[1].as_str() {
        "" => row[9].split(": ").next().unwrap().to_owned(),
        series => series.into(),
    };
    rows.map(|row| (name(&row), row[4].parse().unwrap(), row[5].parse().unwrap())).collect()
}

/// Each row's name, cases and mean gap.
fn means(table: &Table) -> Vec<String> {
    let text = |row: &Row| format!("{} {} {}", row.name, row.numbers[0], row.numbers[3]);
    table.rows.iter().map(text).collect()
}

fn number(run: &Run) -> f64 {
    run.case.instance.number.into()
}

#[test]
fn repeats_give_their_mean_unless_the_solver_takes_their_best() {
    let best = Contender { combine: Combine::Best, iterations: Some(9), ..solver("b", 3) };
    let experiment = experiment(tiny_instances(7), vec![solver("a", 3), best, solver("c", 1)]);
    let rows = rows(&experiment.runs(), |run| {
        Some(if run.solver.label == "c" { 1.5 } else { run.repeat.into() })
    });
    let analysis = Analysis::new(&results(&experiment, &rows), &Choice::default());
    let (a, b) = (row(&analysis, "a").0, row(&analysis, "b, best of 3").0);
    assert_eq!([&a[3], &a[5], &a[6], &b[3], &b[6]], ["2.00%", "2.00%", "4 s", "1.00%", "12 s"]);
    assert_eq!(
        analysis.sets[0].summary.shared.rows[1].budget.as_deref(),
        Some("best of 3 × 9 iterations")
    );
    let order: Vec<_> =
        analysis.sets[0].tests.iter().map(|test| (test.better, test.worse, test.wins)).collect();
    assert_eq!(order, [("b", "a", 7), ("c", "a", 7), ("b", "c", 7)]);
    // From the bottom row up: the gaps, and then the times.
    let labels = marks(&analysis, "extra-gap-time", "label");
    let best = "b, best of 3";
    assert_eq!(
        Vec::from_iter(labels.iter().map(|(name, x, _)| (name.as_str(), *x))),
        [("a", 2.0), ("c", 1.5), (best, 1.0), ("a", 4.0), ("c", 4.0), (best, 12.0)]
    );
    let ranks: Vec<_> =
        marks(&analysis, "extra-ranks", "point").into_iter().map(|mark| (mark.0, mark.1)).collect();
    assert_eq!(ranks, [("b, best of 3".into(), 1.0), ("c".into(), 2.0), ("a".into(), 3.0)]);
}

#[test]
fn failing_on_hard_cases_is_no_way_to_win() {
    let experiment = experiment(tiny_instances(12), vec![solver("quits", 2), solver("tries", 1)]);
    let rows = rows(&experiment.runs(), |run| match run.solver.label.as_str() {
        "quits" => (number(run) == 1.0 || run.repeat == 2).then_some(0.0),
        _ => Some(number(run)),
    });
    let analysis = Analysis::new(&results(&experiment, &rows), &Choice::default());
    let (numbers, notes) = row(&analysis, "quits");
    assert!(
        numbers[3] == "–" && notes.contains("failed on 11 cases, 0.00% on the rest"),
        "{notes}"
    );
    let test = &analysis.sets[0].tests[0];
    assert!(test.better == "tries" && test.wins == 11 && test.is_significant());
    assert!(analysis.findings(&[])[0].contains("tries 6.50%; quits failed on 11 cases."));
    assert_eq!(marks(&analysis, "extra-gap-time", "point").len(), 1);
}

#[test]
fn means_are_compared_only_on_shared_cases() {
    let few = Contender { count: Some(vec![2.try_into().unwrap()]), ..solver("few", 1) };
    let experiment = experiment(tiny_instances(9), vec![few, solver("all", 1)]);
    let rows =
        rows(&experiment.runs(), |run| Some(number(run) + f64::from(run.solver.label == "few")));
    let analysis = Analysis::new(&results(&experiment, &rows), &Choice::default());
    let summary = &analysis.sets[0].summary;
    assert_eq!(means(&summary.shared), ["few 2 2.50%", "all 2 1.50%"]);
    assert!(summary.shared.title.contains("on the 2 of 9 cases that these solvers share"));
    assert_eq!(means(summary.complete.as_ref().unwrap()), ["all 9 5.00%"]);
    assert!(summary.partial.is_none());
    let by_size = &analysis.sets[0].by_size.tables()[0];
    assert_eq!([&by_size.rows[0].numbers[0], &by_size.rows[1].numbers[0]], ["2.50", "1.50"]);
    assert!(
        analysis.findings(&[])[0]
            .contains("the 2 of 9 cases that all of them ran: all 1.50%; few 2.50%.")
    );
    assert_eq!(
        marks(&analysis, "extra-mean-gaps", "point"),
        [("few".into(), 2.5, 0.0), ("all".into(), 1.5, 1.0)]
    );
}

/// The slow runs have the small gaps, so a median at each moment would fall.
#[test]
fn a_rule_that_answers_once_does_not_improve() {
    let experiment = experiment(tiny_instances(9), vec![solver("rule", 1)]);
    let rows = rows(&experiment.runs(), |run| Some(10.0 - number(run)));
    let analysis = Analysis::new(&results(&experiment, &rows), &Choice::default());
    assert_eq!(marks(&analysis, "extra-anytime", "line"), []);
    assert_eq!(marks(&analysis, "extra-anytime", "point"), [("rule".into(), 5.0, 5.0)]);
}

/// Run number k improves from 20% to k% after k seconds, and then ends.
#[test]
fn an_anytime_curve_has_its_spread_and_ends_with_its_runs() {
    let experiment = experiment(tiny_instances(9), vec![solver("search", 1)]);
    let mut rows = rows(&experiment.runs(), |run| Some(number(run)));
    let first = Improvement { elapsed_s: 0.01, iterations: None, objective: 120.0 };
    rows.values_mut().for_each(|row| row.trace.insert(0, first));
    let analysis = Analysis::new(&results(&experiment, &rows), &Choice::default());
    let last = |kind| marks(&analysis, "extra-anytime", kind).pop().map(|mark| (mark.1, mark.2));
    assert_eq!(last("point"), Some((5.0, 5.0)));
    assert_eq!(last("dashed"), Some((9.0, 5.0)));
    assert_eq!(last("band"), Some((9.0, 3.0)));
}

fn sweep(parameters: &[(&str, u32)]) -> Vec<Contender> {
    let count: u32 = parameters.iter().map(|parameter| parameter.1).product();
    let setting = |index: u32| {
        let mut rest = index;
        let value = |&(name, values): &(&str, u32)| {
            let value = rest % values;
            rest /= values;
            (name.to_owned(), value.to_string())
        };
        let values = parameters.iter().map(value).collect();
        let sweep = Some(Setting { family: "s".into(), values, template: "s".into() });
        Contender { sweep, ..solver(&format!("s {index}"), 1) }
    };
    (0..count).map(setting).collect()
}

/// Setting 1 is lucky on the instances that pick, and the worst on the others.
#[test]
fn tuning_flatters_no_table_test_or_chart() {
    for (parameters, panels) in
        [(&[("x", 4)][..], 1), (&[("x", 2), ("y", 3)], 2), (&[("x", 2), ("y", 2), ("z", 2)], 3)]
    {
        let experiment =
            experiment(tiny_instances(12), [sweep(parameters), vec![solver("plain", 1)]].concat());
        let rows = rows(&experiment.runs(), |run| {
            let picks = run.case.instance.number % 2 == 1;
            Some(if run.solver.label != "s 1" {
                5.0
            } else if picks {
                0.0
            } else {
                6.0
            })
        });
        let analysis = Analysis::new(&results(&experiment, &rows), &Choice::default());
        let best = &analysis.sweeps[0].table().rows[0];
        assert_eq!(best.name, "s 1");
        assert_eq!(best.numbers, ["1", "0.00%", "6.00%", "–"]);
        assert_eq!(analysis.sets[0].summary.shared.rows.len(), 2);
        assert_eq!(row(&analysis, "s 1").0[3], "6.00%");
        let test = &analysis.sets[0].tests[0];
        assert_eq!((test.better, test.instances, test.wins), ("plain", 6, 6));
        assert_eq!(marks(&analysis, "extra-mean-gaps", "point")[0], ("s 1".into(), 6.0, 0.0));
        assert_eq!(
            figures::all(&analysis, Vec::new())[0].chart.as_ref().unwrap().panels.len(),
            panels
        );
    }
}

/// The findings on a sweep of three settings, with only the rows that are `done`, and its ranks.
fn partly_swept(
    done: fn(&Run) -> bool,
    gap: fn(&Run) -> Option<f64>,
) -> (String, Vec<String>, usize) {
    let twice = |solver| Contender { repeats: 2.try_into().unwrap(), ..solver };
    let experiment =
        experiment(tiny_instances(6), sweep(&[("x", 3)]).into_iter().map(twice).collect());
    let rows = rows(&Vec::from_iter(experiment.runs().into_iter().filter(done)), gap);
    let analysis = Analysis::new(&results(&experiment, &rows), &Choice::default());
    for sketch in figures::all(&analysis, Vec::new()) {
        sketch.draw(&Font::default(), None).unwrap();
    }
    let ranks = analysis.sweeps[0].table().rows.into_iter().map(|row| row.numbers[0].clone());
    (analysis.findings(&[]).join(" "), ranks.collect(), analysis.sets[0].summary.shared.rows.len())
}

#[test]
fn a_sweep_picks_no_setting_without_evidence() {
    fn setting(run: &Run) -> f64 {
        run.solver.label[2..].parse().unwrap()
    }
    let last_is_best = |run: &Run| Some(3.0 - setting(run));
    let apart: [fn(&Run) -> bool; 3] = [
        |run| number(run) == setting(run) + 1.0,
        |run| number(run) == 2.0,
        |run| run.repeat == 1 || setting(run) == 0.0,
    ];
    let all_fail = partly_swept(|_| true, |_| None);
    for (findings, ranks, rows) in
        apart.map(|done| partly_swept(done, last_is_best)).into_iter().chain([all_fail])
    {
        assert!(
            findings.starts_with("No setting of s is picked") && !findings.contains("best"),
            "{findings}"
        );
        assert_eq!((ranks, rows), (vec!["–".to_owned(); 3], 0));
    }
    let (findings, ..) = partly_swept(|run| number(run) <= 2.0 && setting(run) < 2.0, last_is_best);
    assert!(
        findings.starts_with("s 1 is the best of 2 settings on 1 instance so far."),
        "{findings}"
    );
    assert!(findings.contains("unfinished, with 28 runs to do"), "{findings}");
    let (findings, ranks, _) = partly_swept(|_| true, |run| Some(f64::from(setting(run) == 0.0)));
    assert!(
        findings.starts_with(
            "s 1 is the best of 3 settings on 3 instances, but only as the first listed of 2"
        ),
        "{findings}"
    );
    assert_eq!(ranks, ["1", "1", "3"]);
}

/// The first instance has 15 copies, some of them at other addresses, and only there `a` wins.
#[test]
fn equal_instances_count_once() {
    let report = |copies: u32, others: u32| {
        let mut instances = tiny_instances(1 + others);
        instances.extend((0..copies).map(|copy| vec![100 * (copy % 3), 100 * (copy % 3) + 1]));
        let experiment = experiment(instances, vec![solver("a", 1), solver("b", 1)]);
        let rows = rows(&experiment.runs(), |run| {
            let registers = &run.case.instance.registers;
            let width = f64::from(registers[1] - registers[0]);
            Some(if run.solver.label == "a" {
                10.0 + width
            } else if width == 1.0 {
                20.0
            } else {
                9.0 + width
            })
        });
        let analysis = Analysis::new(&results(&experiment, &rows), &Choice::default());
        let set = &analysis.sets[0];
        let notes = (set.tests[0].cells()[8].clone(), set.summary.shared.remarks.concat());
        let counted = (set.tests[0].cells()[..8].to_vec(), row(&analysis, "b").0[4].clone());
        (counted, marks(&analysis, "extra-ranks", "point"), notes)
    };
    let ((test, interval), _, (note, remark)) = report(15, 0);
    assert_eq!([&test[2], &test[6], &interval], ["1", "1", "–"]);
    assert!(
        [&note, &remark].iter().all(|it| it.contains("16 instances count as 1, since equal")),
        "{note} {remark}"
    );
    let (with, without) = (report(15, 23), report(0, 23));
    assert!(with.0.1.contains(" to ") && without.2 == Default::default());
    assert_eq!((with.0, with.1), (without.0, without.1));
}

#[test]
fn the_same_addresses_with_other_periods_are_another_instance() {
    let mut experiment = experiment(vec![vec![1, 5]; 3], Vec::new());
    for (instance, period) in experiment.sets[0].instances.iter_mut().zip([2, 4, 2]) {
        instance.periods = Some(vec![1, period]);
    }
    let originals = super::rows::copies::originals(&experiment);
    assert_eq!(Vec::from_iter(originals.into_values()), ["i001", "i002", "i001"]);
}

#[test]
fn a_label_may_hold_commas() {
    let solvers =
        [["a", "a,b", "b"].map(|label| solver(label, 1)).into(), sweep(&[("x", 2)])].concat();
    let experiment = experiment(tiny_instances(1), solvers);
    let labels =
        |list: &str| choice::labels(&experiment, &[list.into()]).map_err(|error| error.to_string());
    assert_eq!(labels("a,b, s"), Ok(vec!["a,b", "s 0", "s 1"]));
    assert_eq!(labels("b,a"), Ok(vec!["b", "a"]));
    assert!(labels("a,c").unwrap_err().ends_with("`c`; choose from `a`, `a,b`, `b`, `s`"));
}

#[test]
fn only_another_kind_of_machine_is_marked() {
    let machine = |host: &str, cpu: &str| -> Environment {
        let fields = serde_json::json!({
            "version": "", "commit": "", "profile": "", "backends": [], "cpu": cpu, "cores": 2, "os": "", "machine": host,
        });
        serde_json::from_value(fields).unwrap()
    };
    let machines =
        [machine("n1", "x"), machine("n2", "x"), machine("n3", "x"), machine("old", "y")];
    let base = Contender { from_base: true, ..solver("base", 5) };
    let experiment = experiment(tiny_instances(2), vec![base, solver("mine", 1)]);
    // The hosts of the base and of our two runs, and whether the base is marked.
    for (hosts, marked) in
        [([3, 0, 1], true), ([2, 0, 1], false), ([2, 0, 0], true), ([0, 0, 0], false)]
    {
        let mut rows = rows(&experiment.runs(), |_| Some(1.0));
        for row in rows.values_mut() {
            let place = if row.solver == "base" { 0 } else { row.elapsed_s as usize };
            row.machine = machines[hosts[place]].machine_id();
        }
        let mut results = results(&experiment, &rows);
        machines::find_foreign(&mut results, &machines);
        let analysis = Analysis::new(&results, &Choice::default());
        assert_eq!(row(&analysis, "base").1.contains("another machine"), marked, "{hosts:?}");
        assert_eq!(row(&analysis, "mine").1, "");
        for figure in figures::all(&analysis, Vec::new()) {
            let figure = figure.draw(&Font::default(), None).unwrap();
            let timed = ["extra-anytime", "extra-gap-time"].contains(&figure.name.as_str());
            let svg = figure.chart.map(|chart| chart.svg()).unwrap_or_default();
            assert!(
                svg.contains("base †") == (marked && timed) && !svg.contains("mine †"),
                "{}",
                figure.name
            );
        }
    }
}

/// A base of ten solvers that differ from each other, and one more that loses every instance to all.
fn beside_a_base(instances: u32) -> Vec<(Outcome, String)> {
    let base = (0..10).map(|it| Contender { from_base: true, ..solver(&it.to_string(), 1) });
    let experiment = experiment(tiny_instances(instances), base.chain([solver("99", 1)]).collect());
    let rows = rows(&experiment.runs(), |run| {
        let own: f64 = run.solver.label.parse().unwrap();
        Some(if own == 99.0 { own + number(run) } else { (own * number(run)) % 7.0 })
    });
    let analysis = Analysis::new(&results(&experiment, &rows), &Choice::default());
    assert_eq!(analysis.sets[0].tests.len(), 55);
    let own = analysis.sets[0].tests.iter().filter(|test| test.worse == "99");
    own.map(|test| (test.outcome(), test.corrected_p())).collect()
}

#[test]
fn a_users_tests_are_corrected_for_each_other_and_not_for_the_bases() {
    // Nine losses of nine have p = 2 / 2⁹, and eight of eight twice that.
    assert_eq!(beside_a_base(9), vec![(Outcome::Differ, "0.039".to_owned()); 10]);
    assert_eq!(beside_a_base(8), vec![(Outcome::TooFew, "0.078".to_owned()); 10]);
}

#[test]
fn past_a_hundred_solvers_each_is_tested_against_the_best() {
    for (count, tests) in [(100, 4950), (101, 45 + 10 * 91)] {
        let base = (0..count).map(|it| Contender { from_base: true, ..solver(&it.to_string(), 1) });
        let experiment = experiment(tiny_instances(2), base.collect());
        let rows = rows(&experiment.runs(), |run| run.solver.label.parse().ok());
        let analysis = Analysis::new(&results(&experiment, &rows), &Choice::default());
        let set = &analysis.sets[0];
        assert_eq!((set.tests.len(), set.tests.limit().is_some()), (tests, count > 100));
        // The untested pairs count in the correction too.
        assert_eq!(set.tests[0].cells()[10], (count * (count - 1) / 2).to_string());
    }
}

#[test]
fn a_starved_run_is_noted_beside_gaps_only_if_the_clock_limited_it() {
    let timed = Contender { time_limit_s: Some(9.0), ..solver("timed", 1) };
    let counted = Contender { iterations: Some(9), ..solver("counted", 1) };
    let experiment = experiment(tiny_instances(1), vec![timed, counted, solver("fed", 1)]);
    let mut rows = rows(&experiment.runs(), |_| Some(1.0));
    rows.values_mut().for_each(|row| row.starved = Some(row.solver != "fed"));
    let analysis = Analysis::new(&results(&experiment, &rows), &Choice::default());
    let noted = |table: &Table| Vec::from_iter(table.rows.iter().map(|row| row.notes.concat()));
    let set = &analysis.sets[0];
    assert_eq!(noted(&set.summary.shared), ["1 starved run", "1 starved run", ""]);
    assert_eq!(noted(&set.by_size.tables()[0]), ["1 starved run", "", ""]);
}
