//! What a solver's lines may hold beside a solution.

use serde_json::{Value, json};

use crate::sandbox::{ANSWER, ONE_CASE, Sandbox, shell_solver, text};

/// Together the two registers take 8, and apart 14.
const PROBLEM: &str = "--registers 1,2 --mu 7 --alpha 3 --beta 2";
const BEST: &str = r#""frames": [[1, 2]]"#;
const APART: &str = r#""frames": [[1, 1], [2, 2]]"#;

/// The answer of a solver that prints these objects, and what `solve` says of it.
fn answer(flags: &str, objects: &[&str]) -> (Value, String) {
    let sandbox = Sandbox::new();
    sandbox.write("lines", objects.iter().map(|it| format!("{{{it}}}\n")).collect::<String>());
    let output = sandbox.succeed(&format!("solve {PROBLEM} {flags} --json --command -- cat lines"));
    (serde_json::from_slice(&output.stdout).unwrap(), text(&output.stderr))
}

#[test]
fn numbers_are_read_as_python_writes_them() {
    for bound in ["-Infinity", "Infinity", "NaN", "null", "-1e20", "1e+20", "-5"] {
        let side = format!(r#""bound": {bound}, "iterations": 1000.0, "heat": Infinity"#);
        let (found, said) = answer("", &[&format!(r#""frames": [[1.0, 2.0]], {side}"#)]);
        assert_eq!(
            json!([found["frames"], found["iterations"], found["bound"], said]),
            json!([[[1, 2]], 1000, null, ""]),
            "{bound}"
        );
        let (found, said) = answer("", &[r#""bound": 4"#, &format!(r#""bound": {bound}"#), BEST]);
        assert_eq!(json!([found["gap_to_bound_percent"], said]), json!([100.0, ""]), "{bound}");
    }
    assert_eq!(answer("--periods 2,2", &[r#""phases": [0.0, 1.0]"#]).0["objective"], 7.0);
}

#[test]
fn a_wrong_side_field_gets_a_message_and_costs_no_solution() {
    for (key, value) in
        [("iterations", "9.5"), ("iterations", "-1"), ("bound", "\"low\""), ("optimal", "1")]
    {
        let (found, said) = answer("", &[&format!(r#"{BEST}, "{key}": {value}"#)]);
        assert_eq!(json!([found["objective"], found["status"]]), json!([8.0, "feasible"]));
        assert!(said.contains(&format!("`{key}` was ignored, since {value} is not")), "{said}");
    }
}

#[test]
fn the_last_value_of_each_stat_becomes_a_column() {
    let lines = r#"echo '{"stats": {"restarts": 1, "heat": Infinity}}'
                   echo '{"frames": [[7, 7]], "stats": {"restarts": 37, "heat": 0.5}}'
                   echo '{"stats": {"moves": 1e3}}'"#;
    let solvers = shell_solver("counts", lines, "") + &shell_solver("plain", ANSWER, "");
    let sandbox = Sandbox::with_experiment(&format!("{ONE_CASE}{solvers}"));
    sandbox.succeed("run e.toml");
    let rows = sandbox.rows("out/e");
    let stats = |row: usize| {
        ["restarts", "heat", "moves"].map(|it| rows[row][&format!("stat_{it}")].parse().ok())
    };
    assert_eq!([stats(0), stats(1)], [[37.0, 0.5, 1000.0].map(Some), [None; 3]]);
    assert_eq!(rows[0]["message"], "");
}

#[test]
fn a_bad_stat_gets_a_message_and_costs_neither_the_solution_nor_the_other_stats() {
    let many: Vec<String> = (0..40).map(|number| format!(r#""n{number:02}": 1"#)).collect();
    for (stats, kept, expected) in [
        (r#"{"a": 1, "b,c": 2}"#.into(), 1, "the stat `b,c` was ignored, since a name is"),
        (format!(r#"{{"a": 1, "{}": 2}}"#, "b".repeat(41)), 1, "a name is 1 to 40"),
        (r#"{"a": 1, "": 2}"#.into(), 1, "a name is 1 to 40"),
        (r#"{"a": 1, "b": "two"}"#.into(), 1, "`b` was ignored, since its last value is no"),
        (r#"{"a": 1, "b": NaN}"#.into(), 1, "`b` was ignored, since its last value is no"),
        (format!("{{{}}}", many.join(", ")), 32, "`n32` was ignored, since a run has at most 32"),
        ("[1]".into(), 0, "`stats` was ignored, since [1] is not like"),
    ] {
        let (found, said) = answer("", &[&format!(r#"{BEST}, "stats": {stats}"#)]);
        assert_eq!(found["objective"], 8.0);
        assert_eq!(found["stats"].as_object().unwrap().len(), kept, "{stats}");
        assert!(said.contains(expected), "{said}");
    }
}

#[test]
fn a_proof_is_of_the_solution_that_it_comes_with() {
    let proof = r#""optimal": true"#;
    let [true_proof, false_proof] = [BEST, APART].map(|frames| format!("{frames}, {proof}"));
    for lines in [[APART, &true_proof], [BEST, &true_proof], [BEST, proof], [&true_proof, APART]] {
        let (found, said) = answer("", &lines);
        assert_eq!(json!([found["status"], said]), json!(["optimal", ""]), "{lines:?}");
    }
    for lines in [&[BEST, &false_proof][..], &[&false_proof, &true_proof], &[APART, proof, BEST]] {
        let (found, said) = answer("", lines);
        assert_eq!(json!([found["status"], found["objective"]]), json!(["feasible", 8.0]));
        assert!(said.contains("claimed a proof for a solution that is worse"), "{lines:?}: {said}");
    }
}
