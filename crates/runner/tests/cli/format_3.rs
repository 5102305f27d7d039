//! A result folder that the third release made: `tests/format-3/`. Never regenerate it.
//!
//! It has both problems, a sweep, budgets by size and an external solver.

use crate::resume::expect_to_do;
use crate::sandbox::{Row, Sandbox};

/// The folder `old`, with its experiment file and script in `format-3`.
fn frozen() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.copy_from_project("crates/runner/tests/format-3");
    std::fs::rename(sandbox.path("format-3/folder"), sandbox.path("old")).unwrap();
    sandbox
}

/// Later formats may add columns, but must keep what these rows say.
fn assert_holds(rows: &[Row], stored: &[Row]) {
    assert_eq!(stored.len(), 30);
    for old in stored {
        let row = rows.iter().find(|row| row["run"] == old["run"]).expect("no row is lost");
        assert!(old.iter().all(|(column, value)| row[column] == *value), "{old:?} is {row:?}");
    }
}

#[test]
fn it_is_reported_whole_and_unchanged() {
    let sandbox = frozen();
    let data = || {
        ["manifest.json", "runs.csv", "traces.csv"].map(|name| sandbox.read(&format!("old/{name}")))
    };
    let before = data();
    assert!(sandbox.stdout("check old").contains("30 solutions in 30 rows: each is valid"));
    let summary = sandbox.stdout("report old");
    // The mean gaps of `mine` in both sets, as that release printed them.
    assert!(summary.contains("154.71%") && summary.contains("116.15%"), "{summary}");
    assert!(summary.contains("TS p=0.1") && !summary.contains("missing"), "{summary}");
    assert_eq!(data(), before);
}

#[test]
fn it_resumes_whole_from_its_manifest_and_from_its_experiment_file() {
    for run in ["run old", "run format-3/study.toml --out old"] {
        let sandbox = frozen();
        let (rows, traces) = (sandbox.rows("old"), sandbox.read("old/traces.csv"));
        expect_to_do(&sandbox, run, "0 runs");
        assert_holds(&sandbox.rows("old"), &rows);
        assert_eq!(sandbox.read("old/traces.csv"), traces);
    }
}

#[test]
fn it_serves_as_a_base_and_merges() {
    let sandbox = frozen();
    let rows = sandbox.rows("old");
    sandbox.write("mine.toml", "[[solver]]\nuse = 'gr2'");
    expect_to_do(&sandbox, "run mine.toml --base old --out mine", "4 runs");
    assert_holds(&sandbox.rows("mine"), &rows);
    sandbox.succeed("merge old --out merged");
    assert_holds(&sandbox.rows("merged"), &rows);
}
