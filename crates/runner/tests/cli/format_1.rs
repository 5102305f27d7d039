//! A result folder that the first release made: `tests/format-1/`. Never regenerate it.

use crate::resume::expect_to_do;
use crate::sandbox::{Row, Sandbox, read_csv};

/// What rows of format 1 say, but for the label.
fn facts(rows: Vec<Row>) -> Vec<Row> {
    let added = ["solver", "set", "late", "machine", "gap_to_bound_percent", "phases", "starved"];
    let added = [&added[..], &["build", "improvements"]].concat();
    let mut rows = rows;
    rows.iter_mut().for_each(|row| row.retain(|column, _| !added.contains(&column.as_str())));
    rows.sort_by_key(|row| row["run"].clone());
    rows
}

#[test]
fn it_is_reported_whole_and_unchanged_under_the_reading_that_made_it() {
    let sandbox = Sandbox::with_format(1);
    let data = || {
        ["manifest.json", "runs.csv", "traces.csv"].map(|name| sandbox.read(&format!("old/{name}")))
    };
    let before = data();
    let summary = sandbox.stdout("report old");
    assert!(summary.contains("gr2:overflow") && summary.contains("HR:overflow"), "{summary}");
    assert!(!summary.contains("missing"), "{summary}");
    assert_eq!(data(), before);
}

#[test]
fn it_resumes_whole() {
    let sandbox = Sandbox::with_format(1);
    let (rows, traces) = (sandbox.rows("old"), sandbox.read("old/traces.csv"));
    expect_to_do(&sandbox, "run old", "0 runs");
    let upgraded = sandbox.rows("old");
    assert!(upgraded.iter().all(|row| row["machine"].len() == 9 && row["late"] == "false"));
    assert_eq!(upgraded.iter().filter(|row| row["set"] == "clustered").count(), 10);
    assert_eq!((facts(upgraded), sandbox.read("old/traces.csv")), (facts(rows), traces));
}

#[test]
fn its_missing_runs_get_the_answers_that_they_had() {
    let sandbox = Sandbox::with_format(1);
    let answers = |rows: Vec<Row>| -> Vec<_> {
        rows.iter().map(|row| ["run", "seed", "frames"].map(|column| row[column].clone())).collect()
    };
    let expected = answers(sandbox.rows("old"));
    let runs = sandbox.read("old/runs.csv");
    let kept: Vec<&str> = runs
        .lines()
        .filter(|line| line.contains(",mine,") || line.starts_with("instance"))
        .collect();
    sandbox.write("old/runs.csv", kept.join("\n"));
    expect_to_do(&sandbox, "run old", "40 runs");
    assert_eq!(answers(sandbox.rows("old")), expected);
}

#[test]
fn its_experiment_file_gets_the_new_reading_and_mixes_nothing() {
    let sandbox = Sandbox::with_format(1);
    let (rows, run) = (sandbox.rows("old"), "run format-1/study.toml --out old");
    let said = sandbox.stderr(run);
    assert!(said.contains("20 runs to do, 30 stored") && said.contains("gr2:overflow"), "{said}");
    let retired = read_csv(&sandbox.path("old/retired/runs.csv"));
    assert!(retired.len() == 20 && retired.iter().all(|row| row["solver"].ends_with(":overflow")));

    let study = sandbox.read("format-1/study.toml");
    let former = study.replace("\"gr2\"", "\"gr2:overflow\"").replace("\"hr\"", "\"hr:overflow\"");
    sandbox.write("format-1/study.toml", former);
    expect_to_do(&sandbox, run, "0 runs");
    assert_eq!(facts(sandbox.rows("old")), facts(rows));

    sandbox.write("format-1/settings.py", "reach = 1\n");
    expect_to_do(&sandbox, run, "10 runs");
}

#[test]
fn it_serves_as_a_base_and_merges() {
    let sandbox = Sandbox::with_format(1);
    sandbox.write("mine.toml", "[[solver]]\nuse = 'gr2'");
    expect_to_do(&sandbox, "run mine.toml --base old --out mine", "10 runs");
    assert_eq!(sandbox.rows("mine").len(), 60);
    sandbox.succeed("merge old --out merged");
    assert_eq!(facts(sandbox.rows("merged")), facts(sandbox.rows("old")));
}

#[test]
fn its_rows_are_not_dropped_for_a_script_whose_imports_it_never_kept() {
    let sandbox = Sandbox::with_format(1);
    let rows = sandbox.rows("old");
    sandbox.refuse("run old --redo mine", "its rows could be lost");
    assert_eq!(sandbox.rows("old"), rows);
}
