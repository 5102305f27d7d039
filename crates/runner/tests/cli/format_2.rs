//! A result folder that the second release made: `tests/format-2/`. Never regenerate it.
//!
//! It has both problems, a sweep and an external solver.

use crate::resume::expect_to_do;
use crate::sandbox::{Row, Sandbox, read_csv};

/// Later formats may add columns, but must keep what these rows say.
fn assert_holds(rows: &[Row], stored: &[Row]) {
    assert_eq!(stored.len(), 64);
    for old in stored {
        let row = rows.iter().find(|row| row["run"] == old["run"]).expect("no row is lost");
        assert!(old.iter().all(|(column, value)| row[column] == *value), "{old:?} is {row:?}");
    }
}

#[test]
fn it_is_reported_whole_and_unchanged() {
    let sandbox = Sandbox::with_format(2);
    let data = || {
        ["manifest.json", "runs.csv", "traces.csv"].map(|name| sandbox.read(&format!("old/{name}")))
    };
    let before = data();
    let summary = sandbox.stdout("report old");
    // The mean gaps of `mine` in both sets, as that release printed them.
    assert!(summary.contains("32.46%") && summary.contains("5.24%"), "{summary}");
    assert!(summary.contains("TS p=0.1") && !summary.contains("missing"), "{summary}");
    assert_eq!(data(), before);
}

#[test]
fn it_resumes_whole_from_its_manifest() {
    let sandbox = Sandbox::with_format(2);
    let (rows, traces) = (sandbox.rows("old"), sandbox.read("old/traces.csv"));
    let said = sandbox.stderr("run old");
    assert!(said.contains(": 0 runs to do") && said.contains("--redo anneal"), "{said}");
    assert_holds(&sandbox.rows("old"), &rows);
    assert_eq!(sandbox.read("old/traces.csv"), traces);
}

/// Its rows of `anneal` are of revision 2.
#[test]
fn its_experiment_file_gets_todays_annealing_and_loses_no_row() {
    let sandbox = Sandbox::with_format(2);
    let rows = sandbox.rows("old");
    expect_to_do(&sandbox, "run format-2/study.toml --out old", "4 runs");
    let retired = read_csv(&sandbox.path("old/retired/runs.csv"));
    assert!(retired.len() == 4 && retired.iter().all(|row| row["solver"] == "anneal"));
    assert_holds(&[sandbox.rows("old"), retired].concat(), &rows);
}

#[test]
fn its_missing_runs_get_the_answers_that_they_had_unless_their_method_was_revised() {
    let sandbox = Sandbox::with_format(2);
    let answers = |rows: Vec<Row>| -> Vec<_> {
        let columns = ["run", "seed", "frames", "phases"];
        let rows = rows.iter().filter(|row| row["solver"] != "anneal");
        rows.map(|row| columns.map(|column| row[column].clone())).collect()
    };
    let expected = answers(sandbox.rows("old"));
    let runs = sandbox.read("old/runs.csv");
    let kept: Vec<&str> = runs.lines().take(2).collect();
    sandbox.write("old/runs.csv", kept.join("\n") + "\n");
    expect_to_do(&sandbox, "run old", "63 runs");
    assert_eq!(answers(sandbox.rows("old")), expected);
}

#[test]
fn it_serves_as_a_base_and_merges() {
    let sandbox = Sandbox::with_format(2);
    let rows = sandbox.rows("old");
    sandbox.write("mine.toml", "[[solver]]\nuse = 'gr2'");
    expect_to_do(&sandbox, "run mine.toml --base old --out mine", "8 runs");
    assert_holds(&sandbox.rows("mine"), &rows);
    sandbox.succeed("merge old --out merged");
    assert_holds(&sandbox.rows("merged"), &rows);
}
