//! The figures of an invented experiment with both benchmarks and both readings.

use std::collections::BTreeSet;

use regframe_results::{Contender, Instance, Set};

use crate::general::analysis::Analysis;
use crate::general::figures::Sketch;
use crate::general::rows::choice::Choice;
use crate::general::rows::{Reference, Results};
use crate::general::{self, rows::invented};
use crate::paper::benchmark::{RATES, SIZES};
use crate::paper::roles::ROLES;
use crate::paper::study::Study;

/// Each solver's label, method and gap on the first benchmark. On the second, gaps are twice as wide.
const SOLVERS: [(&str, &str, f64); 13] = [
    ("exact", "exact", 0.0),
    ("SA", "sa", 0.1),
    ("new", "one-pass", 5.0),
    ("timed", "tabu:restarts=99", 0.2),
    ("many", "tabu:restarts=99", 1.0),
    ("long", "tabu", 2.0),
    ("CP", "cp", 3.0),
    ("MILP", "milp", 30.0),
    ("HR", "hr", 4.0),
    ("GR1", "gr1", 8.0),
    ("GR2", "gr2", 9.0),
    ("HR:o", "hr:overflow=true", 3.5),
    ("GR2:o", "gr2:overflow=true", 7.0),
];

fn figures() -> Vec<Sketch> {
    let solver = |(label, spec, _): (&str, &str, f64)| {
        let by_moves = ["many", "long"].contains(&label);
        let moves = SIZES.into_iter().filter(|_| by_moves).map(|size| (size, 100 * size as u64));
        Contender {
            label: label.into(),
            iterations: by_moves.then_some(50_000),
            iterations_by_size: moves.collect(),
            until_optimal: by_moves,
            time_limit_s: ["SA", "timed", "CP"].contains(&label).then_some(1.5),
            ..invented::solver(spec, 1)
        }
    };
    let mut experiment = invented::experiment(Vec::new(), SOLVERS.map(solver).into());
    let set = |range: Option<u32>| {
        let name = format!("{range:?}");
        let instance =
            |size| Instance::new(format!("{name}-{size}"), 1, (0..size as u32).collect());
        Set {
            instances: SIZES.map(instance).into(),
            name,
            bauds: RATES.map(|baud| baud.try_into().unwrap()).into(),
            layout: Some("uniform".into()),
            density: range.is_none().then_some(0.1),
            range,
            ..experiment.sets[0].clone()
        }
    };
    experiment.sets = vec![set(None), set(Some(3000))];
    let mut rows = invented::rows(&experiment.runs(), |run| {
        let gap = SOLVERS.iter().find(|solver| solver.0 == run.solver.label)?.2;
        Some(if run.case.set.range.is_some() { 2.0 * gap } else { gap })
    });
    for row in rows.values_mut() {
        // Each ends with its only improvement, long before its budget does.
        (row.iterations, row.trace[0].iterations) = (Some(700), Some(700));
        if row.solver == "exact" {
            row.status = regframe_results::Status::Optimal;
        }
    }
    let mut results = Results::new(&experiment, |key| rows.get(&key), Reference::Optimum, ROLES);
    results.deal_styles();
    let analysis = Analysis::new(&results, &Choice::default());
    let mut figures = super::all(&Study { results, probes: None, controller: None });
    figures.extend(general::figures::all(&analysis, super::overview(&analysis)));
    figures
}

fn named<'f>(figures: &'f [Sketch], name: &str) -> &'f Sketch {
    figures.iter().find(|figure| figure.name == name).expect(name)
}

/// One column of the marks of one kind, without repeats in a row.
fn column(figure: &Sketch, kind: &str, column: usize) -> Vec<String> {
    let rows = figure.chart.as_ref().unwrap().numbers().into_iter().filter(|row| row[2] == kind);
    let mut cells = Vec::from_iter(rows.map(|row| row[column].clone()));
    cells.dedup();
    cells
}

#[test]
fn each_assumption_has_a_file_of_its_own_on_one_scale() {
    let figures = figures();
    let main = "fig04-methods-9600";
    let family = figures.iter().skip_while(|figure| figure.name != main).take(4);
    let expected = [
        ("", "104"),
        ("-overflow", "103.5"),
        ("-range-3000", "108"),
        ("-range-3000-overflow", "107"),
    ];
    for (figure, (suffix, hr)) in family.zip(expected) {
        assert_eq!(figure.name, format!("{main}{suffix}"));
        assert_eq!(figure.variant_of.as_deref(), (!suffix.is_empty()).then_some(main));
        assert_eq!((figure.number, column(figure, "point", 5)[3].as_str()), (Some(4), hr));
    }
    let of_nine = figures.iter().filter(|figure| figure.number == Some(9));
    assert_eq!(
        Vec::from_iter(of_nine.filter_map(|figure| figure.assumption.as_deref())),
        ["Growing range", "Fixed range"]
    );
    // Each set has one scale, which ends at the first tick above its own data.
    let compared = figures.iter().filter(|figure| matches!(figure.number, Some(3..=6)));
    let top = |it: &Sketch| {
        let mut axes = it.chart.as_ref().unwrap().panels.iter().map(|panel| &panel.y);
        let top = axes.find(|axis| axis.has_numbers()).unwrap().ticks.last().unwrap().0;
        (it.name.contains("range-3000"), top as u32)
    };
    assert_eq!(BTreeSet::from_iter(compared.map(top)), [(false, 130), (true, 150)].into());
}

#[test]
fn the_papers_figures_have_its_methods_and_the_overview_has_ours_too() {
    let figures = figures();
    let methods = column(named(&figures, "fig06-methods-115200"), "point", 1);
    assert_eq!(methods, ["CP", "long", "many", "HR", "GR1", "GR2"]);
    let counts = named(&figures, "fig13-best-counts");
    let panels = &counts.chart.as_ref().unwrap().panels;
    assert_eq!(column(counts, "label", 0), ["CP", "long", "many", "HR", "GR1", "GR2 beats GR1"]);
    assert!(panels[2].note == "30 of 30" && panels[5].title.detail.contains("best on 0 of 30"));
    assert_eq!(
        [&panels[0].title.detail, &panels[3].title.detail],
        ["1.5 s", "no budget: it ends by itself"]
    );

    let overview = column(named(&figures, "extra-gap-time"), "point", 9);
    let labels = overview.iter().rev().map(|name| name.split(':').next().unwrap());
    assert_eq!(
        Vec::from_iter(labels),
        ["exact", "timed", "many", "long", "CP", "HR", "GR1", "GR2", "MILP", "SA", "new"]
    );
    // The report knows of `one-pass` only from the registry.
    assert_eq!(overview[0], "new: greedy rule");
    for name in [
        "timed: tabu search, 100 starts, budget 1.5 s",
        "long: tabu search, 3,500 to 50,000 iterations or until optimal",
    ] {
        assert!(overview.iter().any(|it| it == name), "{overview:?}");
    }
    let proofs = named(&figures, "extra-exact-time").chart.as_ref().unwrap();
    assert_eq!(proofs.numbers().len(), 60);
}

#[test]
fn a_run_that_ended_early_counts_against_its_whole_budget() {
    let figures = figures();
    for (name, threshold) in [("fig09-last-improvement", "18"), ("fig10-within-1-percent", "1")] {
        let figure = named(&figures, name);
        assert_eq!(column(figure, "median", 5), ["20", "7", "3.5", "2.33333333", "1.75", "1.4"]);
        assert_eq!(column(figure, "threshold", 5), [threshold]);
    }
    let runs = named(&figures, "fig11-convergence");
    assert_eq!(column(runs, "point", 0), ["long, 100 registers", "long, 500 registers"]);
    assert_eq!(column(runs, "point", 4), ["7", "1.4"]);
    assert_eq!(column(runs, "point", 1), ["instance 1"]);
    assert_eq!(column(runs, "point", 11), ["None-100", "None-500"]);
}

#[test]
fn a_duel_shows_the_lead_of_the_solvers_that_a_claim_compares() {
    let figures = figures();
    for (name, winner, lead) in [
        ("extra-restarts", "many is better, above the line: 30", "1"),
        ("extra-cp-against-tabu", "timed is better, below the line: 30", "-2.8"),
        ("extra-cp-against-tabu-range-3000", "timed is better, below the line: 30", "-5.6"),
    ] {
        let figure = named(&figures, name);
        assert_eq!([column(figure, "point", 1), column(figure, "point", 5)], [[winner], [lead]]);
    }
}
