//! Budgets by size, and runs that end at the optimum.

use crate::sandbox::{Row, Sandbox, shell_solver};

const STUDY: &str = "bauds = [9600, 115200]\n[instances]\nsizes = [12, 200]\ncount = 2\n\
                     [[solver]]\nuse = 'tabu'\nsizes = [200, 12]\niterations = [300, 5000]\n";

#[test]
fn each_size_has_its_iterations_and_ending_at_the_optimum_changes_no_answer() {
    let sandbox = Sandbox::with_experiment(STUDY);
    sandbox.write("early.toml", format!("{STUDY}until_optimal = true"));
    assert!(sandbox.stdout("run e.toml --out whole").contains("300 to 5,000 iterations"));
    assert!(sandbox.stdout("run early.toml --out early").contains("or until optimal"));
    let (whole, early) = (sandbox.rows("whole"), sandbox.rows("early"));
    assert_eq!((whole.len(), early.len()), (8, 8));
    for (whole, early) in whole.iter().zip(&early) {
        let iterations = |row: &Row| row["iterations"].parse::<u64>().unwrap();
        let is_small = whole["registers"] == "12";
        assert_eq!(iterations(whole), if is_small { 5000 } else { 300 });
        assert!(whole["frames"] == early["frames"] && whole["run"] != early["run"]);
        let is_optimal = early["objective"] == early["optimum"];
        assert!(is_optimal || !is_small);
        assert_eq!(iterations(early) < iterations(whole), is_optimal, "{early:?}");
        // The method proved nothing.
        assert_eq!((&*early["status"], early["stop"] == "finished"), ("feasible", is_optimal));
    }
    assert!(early.iter().any(|row| row["stop"] == "iteration_limit"));
}

#[test]
fn each_size_has_its_time_limit_in_runs_and_in_estimates() {
    let limits = "sizes = [200, 12]\ntime_limit = ['3600s', '36000s']";
    let cases = "bauds = [9600]\n[instances]\nsizes = [12, 200]\ncount = 1\n";
    let sandbox =
        Sandbox::with_experiment(&(cases.to_owned() + &shell_solver("s", "cat >&2", limits)));
    // A run is killed 1% and half a second past its limit: 11 hours make 11.1.
    assert!(sandbox.stdout("run e.toml --dry-run").contains("at most 11.1 core-hours"));
    assert!(sandbox.stdout("run e.toml --dry-run --shard 1/2").contains("at most 10.1 core-hours"));
    sandbox.succeed("run e.toml");
    let rows = sandbox.rows("out/e");
    for (row, (size, seconds)) in rows.iter().zip([("12", 36_000), ("200", 3600)]) {
        assert_eq!(row["registers"], size);
        assert!(row["stderr"].contains(&format!(r#""time_limit_s":{seconds}.0"#)), "{row:?}");
        let shown = sandbox.stdout(&format!("show out/e --run {}", row["run"]));
        assert!(shown.contains(&format!("--time-limit {seconds}s")), "{shown}");
    }
}

#[test]
fn what_cannot_work_is_refused() {
    for (from, to, expected) in [
        ("[300, 5000]", "[300, 5000, 7]", "a list as long as `sizes`"),
        ("iterations = [300, 5000]", "time_limit = ['1s', '2s', '3s']", "as long as `sizes`"),
        ("iterations = [300, 5000]", "time_limit = ['1s', '0s']", "lies above 0s"),
        ("[300, 5000]", "[]", "a list as long as `sizes`"),
        ("use = 'tabu'", "command = ['sh']\nuntil_optimal = true", "`until_optimal` is for"),
    ] {
        Sandbox::with_experiment(&STUDY.replace(from, to)).refuse("run e.toml", expected);
    }
}
