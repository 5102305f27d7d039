//! What a follow-up paper asks of stored runs: equal time, equal quality, and a table by case.

use std::collections::BTreeMap;

use crate::sandbox::{Row, Sandbox, read_csv, shell_solver};

const CASES: &str = "bauds = [38400]\n[instances]\nsizes = [60, 1500]\ncount = 3\n";

fn number(row: &Row, column: &str) -> f64 {
    row[column].parse().unwrap()
}

fn gaps(sandbox: &Sandbox, folder: &str) -> Vec<f64> {
    let rows = read_csv(&sandbox.path(folder).join("gaps.csv"));
    rows.iter().map(|row| number(row, "gap_percent")).collect()
}

/// Tabu search never looks at its budget, so a shorter run is the start of a longer one.
#[test]
fn a_run_at_a_moment_is_the_run_that_ends_there() {
    let sandbox = Sandbox::new();
    let run = |folder: &str, head: &str, iterations: u32| {
        let solver = format!("[[solver]]\nuse = 'tabu'\niterations = {iterations}\nrepeats = 2");
        sandbox.write("e.toml", format!("{head}\n{CASES}{solver}"));
        sandbox.succeed(&format!("run e.toml --out {folder}"));
    };
    run("full", "traces = 'full'", 3000);
    run("thinned", "", 3000);
    for (moment, is_round) in [(37, false), (100, true)] {
        run(&format!("short-{moment}"), "", moment);
        let truth = gaps(&sandbox, &format!("short-{moment}"));
        let printed = sandbox.stdout(&format!("report full --at {moment} --out a"));
        assert!(gaps(&sandbox, "a") == truth && !printed.contains("not exact"), "{printed}");

        let printed = sandbox.stdout(&format!("report thinned --at {moment} --out b"));
        let shown = gaps(&sandbox, "b");
        let excess =
            shown.iter().zip(&truth).map(|(shown, truth)| shown - truth).sum::<f64>() / 6.0;
        let stated =
            printed.split("not exact: up to ").nth(1).map(|rest| rest.split(' ').next().unwrap());
        let stated: f64 = stated.map_or(0.0, |points| points.parse().unwrap());
        assert!(
            (excess == 0.0) == is_round && (0.0..=stated).contains(&excess),
            "{excess} {printed}"
        );
    }
}

#[test]
fn at_a_time_late_answers_and_later_crashes_have_not_happened() {
    // The first answer takes 230 ms of bus time, and the optimum 83.125.
    let script = r#"echo '{"frames": [[1, 100]]}'; sleep 4; echo '{"frames": [[1, 1], [100, 100]]}'; exit 1"#;
    let head = "grace = '60s'\nbauds = [9600]\n[instances]\nfiles = ['one.txt']\n";
    let sandbox = Sandbox::with_experiment(
        &(head.to_owned()
            + &shell_solver("slow", script, "time_limit = '3s'")
            + "[[solver]]\nuse = 'exact'"),
    );
    sandbox.write("one.txt", "1\n100\n");
    let whole = sandbox.stdout("run e.toml --out f");
    assert!(
        whole.contains("1 late answer")
            && whole.contains("crashed")
            && gaps(&sandbox, "f") == [0.0, 0.0]
    );

    let early = sandbox.stdout("report f --at 3s --by-case --out g");
    assert!(
        early.contains("176.69%") && !early.contains("late") && !early.contains("crashed"),
        "{early}"
    );
    for file in [
        "summary.md",
        "summary.tex",
        "by-size.tex",
        "by-case.md",
        "report.html",
        "figures/extra-mean-gaps.svg",
    ] {
        assert!(
            sandbox.read(&format!("g/{file}")).contains("s every run stood after 3 s"),
            "{file}"
        );
    }
    assert_eq!(read_csv(&sandbox.path("g/gaps.csv"))[0]["at"], "3 s");
    assert!(sandbox.stdout("report f --at 0.001ms --out g").contains("no answer yet on 1 case"));
    for wrong in ["0", "1.5", "soon", "0s"] {
        sandbox.refuse(&format!("report f --at {wrong}"), "like 1s or 250ms");
    }
}

/// Against whole traces of the same runs, read here with nothing of the report's.
#[test]
fn thinned_traces_give_the_true_arrivals_in_both_problems() {
    for (periods, method, iterations) in
        [("", "tabu", 600), ("periods = 'mixed'", "anneal", 20_000)]
    {
        let sandbox = Sandbox::new();
        for (folder, head) in [("full", "traces = 'full'"), ("thinned", "")] {
            let solver =
                format!("[[solver]]\nuse = '{method}'\niterations = {iterations}\nrepeats = 3");
            sandbox.write("e.toml", format!("{head}\n{CASES}{periods}\n{solver}"));
            sandbox.succeed(&format!("run e.toml --out {folder}"));
        }
        let (rows, traces) = (sandbox.rows("full"), read_csv(&sandbox.path("full/traces.csv")));
        assert!(read_csv(&sandbox.path("thinned/traces.csv")).len() < traces.len());
        let mut references = BTreeMap::new();
        for row in &rows {
            let own = row["optimum"].parse().unwrap_or(number(row, "objective"));
            let least = references.entry(&row["instance"]).or_insert(own);
            *least = own.min(*least);
        }
        let targets = read_csv(&sandbox.path("thinned/targets.csv"));
        assert_eq!(targets.len(), 4 * rows.len());
        let (mut spent, mut arrived) = (0.0, 0);
        for target in &targets {
            let row = rows.iter().find(|row| row["run"] == target["run"]).unwrap();
            let most = references[&row["instance"]]
                * (1.0 + number(target, "target_percent") / 100.0 + 1e-12);
            let first =
                traces.iter().find(|it| it["run"] == row["run"] && number(it, "objective") <= most);
            assert_eq!(target["iterations"], first.map_or("", |point| &point["iterations"]));
            assert_eq!(
                (&*target["exact"], target["elapsed_s"].is_empty()),
                ("true", first.is_none())
            );
            if target["target_percent"] == "1" {
                let own =
                    sandbox.rows("thinned").into_iter().find(|it| it["run"] == row["run"]).unwrap();
                spent += target["elapsed_s"].parse().unwrap_or(number(&own, "elapsed_s"));
                arrived += u32::from(first.is_some());
            }
        }
        let expected = regframe_results::text::duration(spent / f64::from(arrived));
        let summary = sandbox.read("thinned/summary.md");
        assert!(
            arrived < 18 && summary.contains(&format!("| {expected} ({arrived}/18) |")),
            "{summary}"
        );
        let prefix = if periods.is_empty() { "extra" } else { "rates" };
        assert!(
            sandbox
                .read(&format!("thinned/figures/{prefix}-time-to-target.svg"))
                .contains("Within 0.1%")
        );

        let mean = |of: &[f64]| of.iter().sum::<f64>() / of.len() as f64;
        let gap =
            |row: &Row| 100.0 * (number(row, "objective") / references[&row["instance"]] - 1.0);
        let truth = rows.chunks(3).map(|repeats| mean(&Vec::from_iter(repeats.iter().map(gap))));
        let shown = gaps(&sandbox, "full");
        assert!(shown.len() == 6 && shown.iter().zip(truth).all(|(a, b)| (a - b).abs() < 1e-8));
    }
}

#[test]
fn the_table_by_case_has_each_solvers_spread_and_the_best_in_bold() {
    // By turns it gives 230 ms and the optimum, 83.125 ms.
    let script = r#"if [ -e turn ]; then rm turn; echo '{"frames": [[1, 1], [100, 100]]}';
        else touch turn; echo '{"frames": [[1, 100]]}'; fi"#;
    let solvers = shell_solver("a|b", script, "repeats = 2") + &shell_solver("dies", "exit 1", "");
    let sandbox = Sandbox::with_experiment(&format!(
        "bauds = [9600]\n[instances]\nfiles = ['one.txt']\n{solvers}[[solver]]\nuse = 'gr1'"
    ));
    sandbox.write("one.txt", "1\n100\n");
    sandbox.succeed("run e.toml --out f --jobs 1");
    assert!(!sandbox.path("f/by-case.md").exists());
    sandbox.succeed("report f --by-case");
    let table = sandbox.read("f/by-case.md");
    assert!(
        table.contains(
            r"| instance | optimum | a\|b best | a\|b mean | a\|b s.d. | a\|b time | dies value |"
        ),
        "{table}"
    );
    let cells = Vec::from_iter(table.lines().nth(4).unwrap().split(" | "));
    // The standard deviation of two values is their distance over the root of 2.
    assert_eq!(
        [1, 2, 3, 4, 6, 8].map(|place| cells[place]),
        ["83.125", "**83.125**", "**156.562**", "103.856", "failed", "230.000"]
    );
    assert!(table.contains("dies: failed on 1 case; 1 run crashed."), "{table}");
    assert!(sandbox.read("f/by-case.tex").contains(r"\textbf{83.125}"));
}

/// A benchmark, on which the paper's MILP has too little time, and two sets that it can solve.
fn reproduction() -> (Sandbox, String) {
    let sandbox = Sandbox::with_experiment(
        "[[instances]]\nname = 'benchmark'\nsizes = [35, 100, 200, 300, 400, 500]\ncount = 1\n\
         [[instances]]\nname = 'tiny'\nsizes = [4]\ncount = 2\n\
         [[instances]]\nname = 'dense'\ndensity = 0.5\nsizes = [4]\ncount = 1\n\
         [[solver]]\nuse = 'exact'\n[[solver]]\nuse = 'gr1'\n[[solver]]\nuse = 'hr'\n\
         [[solver]]\nuse = 'milp'\nsizes = [4, 35]\ntime_limit = ['60s', '50ms']\nbauds = [9600]\n",
    );
    sandbox.succeed("run e.toml --out f");
    let page = sandbox.read("f/report.html");
    (sandbox, page)
}

#[test]
fn the_milp_is_also_shown_on_smaller_instances_of_the_benchmarks_kind() {
    let (sandbox, page) = reproduction();
    assert!(page.contains("Up to 4 registers, it proved 2 of 2 cases optimal."));
    let drawn = read_csv(&sandbox.path("f/figures/fig03-milp.csv"));
    let small = drawn.iter().map(|row| &row["instance"]).filter(|name| name.contains("n004"));
    assert_eq!(Vec::from_iter(small), ["tiny/n004-01", "tiny/n004-02"]);
}

#[test]
fn a_report_at_a_moment_passes_nothing_whole_off_as_of_that_moment() {
    let (sandbox, whole) = reproduction();
    sandbox.succeed("report f --at 0.000001ms --out early");
    let early = sandbox.read("early/report.html");
    for only_of_whole_runs in ["exact method takes a median", "It had 50 ms to 60 s on the engine"]
    {
        assert!(whole.contains(only_of_whole_runs) && !early.contains(only_of_whole_runs));
    }
    assert!(early.contains("It had 0.001 µs on the engine"));
    assert!(early.contains("it needs the times of whole runs"));
    for (chart, is_of_runs) in [
        ("fig01-example", false),
        ("fig03-milp", true),
        ("fig12-hr-threshold", false),
        ("extra-inner-threshold", false),
    ] {
        let picture = sandbox.read(&format!("early/figures/{chart}.svg"));
        assert_eq!(picture.contains("as every run stood"), is_of_runs, "{chart}");
    }

    sandbox.succeed("report f --at 1000 --out counted");
    let gaps = read_csv(&sandbox.path("counted/gaps.csv"));
    assert!(gaps.iter().any(|row| row["solver"] == "milp" && row["set"] == "tiny"));
    let summary = sandbox.read("counted/summary.md");
    let noted = Vec::from_iter(summary.lines().filter(|line| line.contains("taken whole")));
    assert!(noted.len() == 3 && noted.iter().all(|line| line.starts_with("| milp ")), "{summary}");
}
