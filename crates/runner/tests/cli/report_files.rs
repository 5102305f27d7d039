//! What the report's files and its last lines hold, beyond the paper.

use std::process::Command;

use crate::reports::figures;
use crate::sandbox::{ANSWER, ONE_CASE, Sandbox, read_csv, shell_solver, text};

const SIX: &str = "bauds = [9600]\n[instances]\nsizes = [20]\ncount = 6\n";

fn solvers(specs: &[&str]) -> String {
    specs.iter().map(|spec| format!("[[solver]]\nuse = '{spec}'\n")).collect()
}

#[test]
fn every_figure_has_its_numbers_and_its_pdf_for_the_chosen_solvers() {
    let sandbox =
        Sandbox::with_experiment(&(SIX.to_owned() + &solvers(&["exact", "gr1", "gr2", "hr"])));
    sandbox.succeed("run e.toml --out out");
    let printed = sandbox.stdout("report out --solvers exact,gr1 --pdf --out mine");
    assert!(printed.contains("exact beat gr1 on 5 and lost on 0 of 6"), "{printed}");
    let files = figures(&sandbox, "mine");
    let charts: Vec<&str> = files.iter().filter_map(|file| file.strip_suffix(".svg")).collect();
    assert!(charts.len() >= 6 && files.len() == 3 * charts.len(), "{files:?}");
    for chart in charts {
        assert!(sandbox.read(&format!("mine/figures/{chart}.pdf")).contains("/FontFile2"));
        assert!(!sandbox.read(&format!("mine/figures/{chart}.svg")).contains("gr2"), "{chart}");
        assert!(!read_csv(&sandbox.path(&format!("mine/figures/{chart}.csv"))).is_empty());
    }
    let rows = sandbox.rows("out");
    let gaps = rows.iter().filter(|row| row["solver"] == "gr1");
    let mean = gaps.map(|row| row["gap_percent"].parse::<f64>().unwrap()).sum::<f64>() / 6.0;
    let drawn = read_csv(&sandbox.path("mine/figures/extra-mean-gaps.csv"));
    let point = drawn.iter().find(|row| row["mark"] == "point" && row["y_name"] == "gr1").unwrap();
    assert!((point["x"].parse::<f64>().unwrap() - mean).abs() < 1e-6);
    assert_eq!(sandbox.read("mine/claims.csv"), sandbox.read("out/claims.csv"));
    sandbox.refuse("report out --solvers gr3", "`gr3`; choose from `exact`, `gr1`");
}

#[test]
fn a_negative_number_stays_a_number() {
    let sandbox = Sandbox::with_experiment(&(ONE_CASE.to_owned() + &solvers(&["gr1", "exact"])));
    sandbox.write("one.txt", "1\n100\n");
    sandbox.succeed("run e.toml --out out");
    sandbox.succeed("report out --reference best-found --solvers gr1,exact");
    assert!(sandbox.read("out/figures/extra-mean-gaps.csv").contains(",-63.85"));
}

#[test]
fn text_with_no_glyph_is_warned_of() {
    let solver = "[[solver]]\nuse = 'gr1'\nlabel = 'α ą 电'";
    let sandbox = Sandbox::with_experiment(&(ONE_CASE.to_owned() + solver));
    assert!(!sandbox.stdout("run e.toml").contains("glyph"));
    assert!(sandbox.stdout("report out/e --pdf").contains("no glyph for 电,"));
}

#[test]
fn late_answers_and_changed_files_are_marked() {
    let slow = shell_solver("slow", &format!("sleep 0.1; {ANSWER}"), "time_limit = '10ms'");
    let sandbox = Sandbox::with_experiment(
        &["grace = '60s'\n", ONE_CASE, &slow, &solvers(&["gr1"])].concat(),
    );
    assert!(
        sandbox
            .stdout("run e.toml --out out")
            .contains("slow: 1 of 1 run answered late for a budget of 10 ms")
    );
    let mut manifest: serde_json::Value =
        serde_json::from_str(&sandbox.read("out/manifest.json")).unwrap();
    manifest["experiment"]["solvers"][0]["changed"] = serde_json::json!(["params.json"]);
    sandbox.write("out/manifest.json", manifest.to_string());
    sandbox.succeed("report out");
    for file in ["summary.md", "summary.tex", "report.html"] {
        let text = sandbox.read(&format!("out/{file}"));
        assert!(text.contains("1 late answer; params.json changed since"), "{file}");
    }
    let test = &read_csv(&sandbox.path("out/comparisons.csv"))[0];
    assert_eq!(test["note"], "slow: 1 late answer, params.json changed since");
}

#[test]
fn the_commands_in_hints_work_as_printed() {
    let sandbox = Sandbox::with_experiment(&(SIX.to_owned() + &solvers(&["gr1"])));
    sandbox.succeed("run e.toml --out \"it's here\" --shard 1/3");
    let printed = sandbox.stdout("report \"it's here\"");
    assert!(
        sandbox
            .read("it's here/report.html")
            .contains("<code>regframe run .</code> in the result folder")
    );
    let hint = printed.split('`').nth(1).unwrap();
    let output =
        Command::new("sh").args(["-c", hint]).current_dir(sandbox.path("")).output().unwrap();
    assert!(
        output.status.success() && sandbox.rows("it's here").len() == 6,
        "{}",
        text(&output.stderr)
    );
    assert!(
        sandbox.read("it's here/report.html").contains("<code>regframe run . --out rerun</code>")
    );
    let rerun =
        sandbox.command("run . --out rerun").current_dir(sandbox.path("it's here")).output();
    assert!(rerun.unwrap().status.success() && sandbox.rows("it's here/rerun").len() == 6);
}

#[test]
fn sets_with_their_own_timing_are_each_compared() {
    let sets = [
        "name = 'costs'\ncosts = { mu = 7, alpha = 3, beta = 2 }\nmax_frame = 'none'",
        "name = 'quick'\nbauds = [9600]\nlatency = '5ms'\nmax_frame = 60\nrange = 900",
    ];
    let sets = sets.map(|set| format!("[[instances]]\nsizes = [20]\ncount = 5\n{set}\n")).concat();
    let sandbox = Sandbox::with_experiment(&(sets + &solvers(&["gr1", "hr"])));
    sandbox.succeed("run e.toml --out out");
    let tests = read_csv(&sandbox.path("out/comparisons.csv"));
    assert_eq!(Vec::from_iter(tests.iter().map(|test| &test["set"])), ["costs", "quick"]);
    let summary = sandbox.read("out/summary.md");
    assert!(summary.contains("with μ = 7, α = 3, β = 2, frames of any length"), "{summary}");
    assert!(summary.contains("range 900) at 9600 baud, latency 5 ms, frames of at most 60"));
    let page = sandbox.read("out/report.html");
    assert!(
        page.contains("<figure id=\"extra-layouts\"")
            && page.contains("<figure id=\"extra-ranks\"")
    );
    // The figures' files are in base64, which may spell anything.
    let pieces = page.split(" data-packed=\"").map(|piece| piece.split_once('"').unwrap().1);
    let page = String::from_iter(pieces);
    assert!(
        ![" 0 baud", "\n0 baud", "NaN", "rates-", "best known"]
            .iter()
            .any(|text| page.contains(text))
    );
}

#[test]
fn a_sweep_is_ranked_and_only_its_best_setting_goes_further() {
    let sweep =
        "[[solver]]\nuse = 'tabu'\niterations = 20\nsweep = { p = [0.1, 0.5], tenure = [2, 50] }\n";
    let sandbox = Sandbox::with_experiment(&[SIX, sweep, &solvers(&["gr1"])].concat());
    assert!(
        sandbox.stdout("run e.toml --out out").contains("is the best of 4 settings on 3 instances")
    );
    let tests = read_csv(&sandbox.path("out/comparisons.csv"));
    assert!(tests.len() == 1 && tests[0]["instances"] == "3");
    let map = read_csv(&sandbox.path("out/figures/extra-sweep-1.csv"));
    assert_eq!(map.iter().filter(|row| row["mark"] == "label").count(), 8);
}

#[test]
fn several_rates_have_records_and_nothing_of_the_paper() {
    let experiment = SIX.replace("count = 6", "count = 2\nperiods = 'mixed'");
    let sandbox = Sandbox::with_experiment(&(experiment + &solvers(&["aligned", "longest-first"])));
    assert!(!sandbox.stdout("run e.toml --out out").contains("New record"));
    let rows = sandbox.rows("out");
    let peak = |place: usize| rows[place]["objective"].parse::<f64>().unwrap();
    // The first case gets a record that `longest-first` beats, and the second one that it ties.
    let mut manifest: serde_json::Value =
        serde_json::from_str(&sandbox.read("out/manifest.json")).unwrap();
    for (instance, place) in [(0, 0), (1, 3)] {
        manifest["experiment"]["sets"][0]["instances"][instance]["best_known"] = serde_json::json!([
            { "baud": 9600, "peak": peak(place), "bound": 1.0, "phases": rows[place]["phases"] }
        ]);
    }
    sandbox.write("out/manifest.json", manifest.to_string());
    let printed = sandbox.stdout("report out --solvers aligned");
    let page = sandbox.read("out/report.html");
    for text in [&printed, page.split_once("<body>").unwrap().1] {
        assert_eq!(text.matches("New record: longest-first").count(), 1);
        assert!(!["claim", "paper", "Bożek", "optimum"].iter().any(|word| text.contains(word)));
    }
    let best = read_csv(&sandbox.path("out/best-known.csv"));
    assert_eq!([&best[0]["solver"], &best[1]["solver"]], ["longest-first", "record"]);
    assert_eq!([&best[0]["phases"], &best[0]["bound"]], [&rows[1]["phases"], &rows[1]["bound"]]);
    let bound = |place: usize| best[place]["bound"].parse::<f64>().unwrap();
    for [first, second] in [[peak(1), peak(3)], [bound(0), bound(1)]] {
        let gap = 50.0 * (peak(0) / first + peak(2) / second) - 100.0;
        assert!(printed.contains(&format!(" {gap:.2}% ")), "{gap} {printed}");
    }
    assert!(figures(&sandbox, "out").iter().all(|file| file.starts_with("rates-")));
    let schedule = read_csv(&sandbox.path("out/figures/rates-schedule.csv"));
    let bars =
        schedule.iter().filter(|row| row["panel"].starts_with("(b)") && row["mark"] == "area");
    let longest = bars.map(|row| row["x2"].parse::<f64>().unwrap()).fold(0.0, f64::max);
    assert!((longest - peak(1)).abs() < 1e-6);
    assert!(read_csv(&sandbox.path("out/claims.csv")).is_empty());

    // A record that stands keeps its finder, whose name is text.
    manifest["experiment"]["sets"][0]["instances"][1]["best_known"][0]["finder"] = "=Ada".into();
    sandbox.write("out/manifest.json", manifest.to_string());
    let printed = sandbox.stdout("report out");
    let best = read_csv(&sandbox.path("out/best-known.csv"));
    assert_eq!([&best[0]["solver"], &best[1]["solver"]], ["longest-first", "'=Ada"]);
    assert_eq!(printed.matches("New record").count(), 1);
    let solved = best.iter().filter(|row| row["peak"] == row["bound"]);
    assert!(solved.clone().all(|row| row["status"] == "solved"));
    let open = best.iter().filter(|row| row["status"] == "open").count();
    assert_eq!(solved.count(), 2 - open);
    assert!(printed.contains(&format!("its lower bound in {} of 2 cases", 2 - open)), "{printed}");
}
