//! Thinned traces, against the full ones of the same runs.

use crate::sandbox::{Row, Sandbox, read_csv};

const STUDY: &str = "bauds = [9600]\n\
    [[instances]]\nsizes = [400]\ncount = 2\n\
    [[instances]]\nname = 'rates'\nsizes = [400]\ncount = 1\nperiods = 'mixed'\n\
    [[solver]]\nuse = 'tabu'\niterations = 3000\n\
    [[solver]]\nuse = 'anneal'\niterations = 20000\n";

/// The iterations and the objective of each point.
fn trace(sandbox: &Sandbox, folder: &str, row: &Row) -> Vec<(u64, f64)> {
    let points = read_csv(&sandbox.path(folder).join("traces.csv"));
    let own = points.iter().filter(|point| point["run"] == row["run"]);
    own.map(|it| (it["iterations"].parse().unwrap(), it["objective"].parse().unwrap())).collect()
}

#[test]
fn a_thinned_trace_keeps_the_targets_and_the_round_moments_of_the_full_one() {
    let sandbox = Sandbox::with_experiment(STUDY);
    sandbox.write("full.toml", format!("traces = 'full'\n{STUDY}"));
    sandbox.succeed("run e.toml --out thinned");
    assert!(!sandbox.stderr("run full.toml --out full").contains("lack improvements"));
    let rows = sandbox.rows("thinned");
    assert_eq!(rows.len(), 3);
    for row in &rows {
        let [thinned, full] = ["thinned", "full"].map(|folder| trace(&sandbox, folder, row));
        assert_eq!(full.len().to_string(), row["improvements"]);
        assert!(thinned.len() < full.len() || row["solver"] == "anneal", "{row:?}");
        let reference = row["optimum"].parse().unwrap_or(0.99 * full[full.len() - 1].1);
        for level in [1.05, 1.01, 1.001, 1.0].map(|factor| factor * reference) {
            let arrival = |trace: &[(u64, f64)]| trace.iter().find(|it| it.1 <= level).copied();
            assert_eq!(arrival(&thinned), arrival(&full), "{level}");
        }
        for count in [10, 20, 50, 100, 200, 1000] {
            let value = |trace: &[(u64, f64)]| trace.iter().rfind(|it| it.0 <= count).copied();
            assert_eq!(value(&thinned), value(&full), "{count}");
        }
    }

    let said = sandbox.stderr("run full.toml --out thinned");
    assert!(said.contains("0 runs to do") && said.contains("may lack improvements"), "{said}");
    sandbox.write("e.toml", format!("traces = 'all'\n{STUDY}"));
    sandbox.refuse("run e.toml", "`thinned` or `full`");
}

#[test]
fn a_run_whose_trace_is_gone_arrives_at_its_end_and_is_marked() {
    let sandbox = Sandbox::with_experiment(
        "bauds = [9600]\n[[instances]]\nsizes = [20]\ncount = 2\n\
         [[solver]]\nuse = 'tabu'\niterations = 3000\n[[solver]]\nuse = 'sa'\niterations = 3000\n",
    );
    sandbox.succeed("run e.toml --out f");
    let rows = sandbox.rows("f");
    let (tabu, sa): (Vec<_>, Vec<_>) = rows.iter().partition(|row| row["solver"] == "tabu");
    let traces = sandbox.read("f/traces.csv");
    let kept = traces.lines().filter(|it| it.ends_with(",run") || it.ends_with(&tabu[0]["run"]));
    sandbox.write("f/traces.csv", String::from_iter(kept.flat_map(|line| [line, "\n"])));
    sandbox.succeed("report f");

    let targets = read_csv(&sandbox.path("f/targets.csv"));
    let within_five = |row: &Row| targets.iter().find(|it| it["run"] == row["run"]);
    assert_eq!(within_five(tabu[0]).unwrap()["exact"], "true");
    let lost = within_five(tabu[1]).unwrap();
    assert_eq!([&lost["iterations"], &lost["exact"]], ["3000", "false"]);
    assert!(sa.len() == 2 && sa.iter().all(|row| within_five(row).is_none()));
}

#[test]
fn a_solver_is_not_shown_at_a_moment_of_which_its_trace_is_gone() {
    for (periods, search, rule) in [("", "tabu", "gr1"), ("periods = 'mixed'", "anneal", "aligned")]
    {
        let sandbox = Sandbox::with_experiment(&format!(
            "bauds = [9600]\n[[instances]]\nsizes = [60]\ncount = 2\n{periods}\n\
             [[solver]]\nuse = '{search}'\niterations = 300\n[[solver]]\nuse = '{rule}'\n"
        ));
        sandbox.succeed("run e.toml --out f");
        let lost = sandbox.rows("f").into_iter().find(|row| row["solver"] == search).unwrap();
        let traces = sandbox.read("f/traces.csv");
        let kept = traces.lines().filter(|line| !line.ends_with(&lost["run"]));
        sandbox.write("f/traces.csv", String::from_iter(kept.flat_map(|line| [line, "\n"])));

        let note = format!("{search} is left out, since traces.csv has nothing on 1 run still");
        for (moment, is_known) in [("1", false), ("0.001ms", false), ("300", true)] {
            let printed = sandbox.stdout(&format!("report f --at {moment} --out g"));
            let gaps = read_csv(&sandbox.path("g/gaps.csv"));
            assert_eq!(gaps.len(), if is_known { 4 } else { 2 }, "{moment}");
            assert_eq!(gaps.iter().any(|row| row["solver"] == search), is_known, "{moment}");
            let files = ["report.html", "summary.md", "summary.tex", "by-size.md"];
            let files = files.map(|file| sandbox.read(&format!("g/{file}")));
            for text in files.into_iter().chain([printed]) {
                assert_eq!(text.contains(&note), !is_known, "{moment}: {text}");
            }
        }
        let others = sandbox.stdout(&format!("report f --at 1 --solvers {rule} --out g"));
        assert!(!others.contains("left out"), "{others}");
        sandbox.refuse(&format!("report f --at 1 --solvers {search} --out g"), &note);
    }
}
