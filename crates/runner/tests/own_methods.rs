//! A user's program, with a linear model and with methods that have the names of built-in ones.
//!
//! This executable is both that program and its test, so it has no harness.

use std::path::Path;
use std::process::{Command, ExitCode};

use regframe::solver::kit::linear::{BACKEND, Backend, Model};
use regframe::solver::{Answer, Context, Error, Kind, Method, Problem, Solution, Solver};

const AS_PROGRAM: &str = "REGFRAME_TEST_AS_PROGRAM";

/// Puts every register in a frame of its own, which no built-in method does to adjacent ones.
struct Alone;

impl Solver for Alone {
    fn solve(&self, problem: &Problem, context: &mut Context) -> Result<Answer, Error> {
        for (name, value) in [("restarts", 1.0), ("no name", 2.0), ("restarts", 37.0)] {
            context.report_stat(name, value);
        }
        Ok(Answer::feasible(Solution::from_cuts(vec![true; problem.registers().len() - 1])))
    }
}

/// Whether to cut between two registers, with names and ranges that files make hard.
struct Pair(Backend);

/// Neither its kind nor `Solver::backend` tells that it has a model, and a user's need not.
const PAIR: Method = Method::new("pair", "one cut", Kind::Direct, &[BACKEND], |spec| {
    Ok(Box::new(Pair(Backend::of(spec)?)))
});

impl Solver for Pair {
    fn solve(&self, problem: &Problem, context: &mut Context) -> Result<Answer, Error> {
        let mut model = Model::new(problem, &self.0);
        let (apart, together) = (2.0 * model.frame_cost(0, 0), model.frame_cost(0, 1));
        let cut = model.binary("cut[1]");
        let gain = model.continuous("free", f64::NEG_INFINITY, f64::INFINITY);
        model.integer("cut[1]", f64::NEG_INFINITY, -2.0);
        model.require("time", gain.at_most(cut * (together - apart)));
        model.require("", (cut * 0.0).at_most(1.0));
        model.charge(together - gain);
        model.solve(context, |values| Solution::from_cuts(vec![values.is_set(cut)]))
    }
}

fn main() -> ExitCode {
    if std::env::var_os(AS_PROGRAM).is_some() {
        let named =
            |name| Method::new(name, "all alone", Kind::Direct, &[], |_| Ok(Box::new(Alone)));
        return regframe::main(&[named("sa"), named("tabu"), PAIR]);
    }
    if !std::env::args().any(|argument| argument == "--list" || argument == "--ignored") {
        // The second release gave this key to the run of a user's `sa`.
        the_users_method_wins_and_rows_never_mix("sa", Some("rd5d25ebf69c710c1"));
        the_users_method_wins_and_rows_never_mix("tabu", None);
        the_users_model_is_exported_and_goes_to_an_engine();
        the_users_stats_reach_the_runner();
    }
    ExitCode::SUCCESS
}

fn the_users_method_wins_and_rows_never_mix(name: &str, released_key: Option<&str>) {
    let folder = tempfile::tempdir().unwrap();
    let here = folder.path();
    let study = "bauds = [9600]\n[instances]\nfiles = ['pair.txt']\n[[solver]]\niterations = 100\n";
    std::fs::write(here.join("e.toml"), format!("{study}use = '{name}'\n")).unwrap();
    std::fs::write(here.join("pair.txt"), "1\n2\n").unwrap();
    let theirs = std::env::current_exe().unwrap();
    let ours = Path::new(env!("CARGO_BIN_EXE_regframe"));
    let run = |program: &Path, arguments: &str| {
        let mut command = Command::new(program);
        let output = command.args(arguments.split(' ')).env(AS_PROGRAM, "1").current_dir(here);
        let output = output.output().unwrap();
        (
            output.status.success(),
            String::from_utf8([output.stdout, output.stderr].concat()).unwrap(),
        )
    };
    let row = || {
        let mut table = csv::Reader::from_path(here.join("out/runs.csv")).unwrap();
        let rows = table.deserialize::<std::collections::BTreeMap<String, String>>();
        let [row] = Vec::from_iter(rows.map(Result::unwrap)).try_into().unwrap();
        (row["frames"].clone(), row["run"].clone())
    };

    let listed = run(&theirs, "solvers").1;
    assert_eq!(
        listed.lines().filter(|line| line.trim().starts_with(&format!("{name} "))).count(),
        1
    );

    assert!(run(&theirs, "run e.toml --out out").0);
    let own = row();
    assert!(own.0 == "1 2" && released_key.is_none_or(|key| key == own.1), "{own:?}");
    // The folder's solver is not the other program's method of that name, in either direction.
    for arguments in ["run out --out again", &format!("run out --redo {name}")] {
        let (succeeded, said) = run(ours, arguments);
        assert!(!succeeded && said.contains("the program that made"), "{arguments}: {said}");
    }
    assert_eq!(row(), own);

    let said = run(ours, "run e.toml --out out").1;
    assert!(said.contains("retiring 1 row") && row().0 == "1-2" && row().1 != own.1, "{said}");
    let (succeeded, said) = run(&theirs, "run out --out again");
    assert!(!succeeded && said.contains("the program that made"), "{said}");

    let said = run(&theirs, "run e.toml --out out").1;
    assert!(said.contains("0 runs to do") && row() == own, "{said}");
}

fn the_users_stats_reach_the_runner() {
    let mut program = Command::new(std::env::current_exe().unwrap());
    program.args("solve --registers 1,9 --baud 9600 --solver sa --json".split(' '));
    let output = program.env(AS_PROGRAM, "1").output().unwrap();
    let answer: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(answer["stats"], serde_json::json!({"restarts": 37.0}));
    assert!(String::from_utf8(output.stderr).unwrap().contains("`no name` was ignored"));
}

fn the_users_model_is_exported_and_goes_to_an_engine() {
    let run = |command: &str, more: &[&str]| {
        let problem = "--registers 1,9 --mu 3.5 --alpha 1.5 --beta 1 --solver pair".split(' ');
        let mut program = Command::new(std::env::current_exe().unwrap());
        let output = program.arg(command).args(problem).args(more).env(AS_PROGRAM, "1").output();
        String::from_utf8(output.unwrap().stdout).unwrap()
    };
    let expected = "\\ In the rows, times are counted in units of 0.5.\n\
        Minimize\n time: - 0.5 _free + 0 cut_1__3 + 14.5 constant\n\
        Subject To\n time_1: - 15 cut_1_ + _free <= 0\n _: 0 cut_1_ <= 1\n\
        Bounds\n -inf <= _free <= +inf\n -inf <= cut_1__3 <= -2\n 1 <= constant <= 1\n\
        Binaries\n cut_1_\nGenerals\n cut_1__3\nEnd\n";
    assert_eq!(run("model", &["--format", "lp"]), expected);
    if cfg!(unix) {
        let answer = r#"{"values": {"cut_1_": 1, "_free": 15}, "optimal": true}"#;
        let printed = run("solve", &["--engine", "--", "echo", answer]);
        assert!(
            printed.contains("total    7 in 2 frames") && printed.contains("optimal"),
            "{printed}"
        );
    }
}
