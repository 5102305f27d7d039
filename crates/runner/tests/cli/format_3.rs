//! A result folder that the third release made: `tests/format-3/`. Never regenerate it.
//!
//! It has both problems, a sweep, budgets by size and an external solver.

use crate::resume::expect_to_do;
use crate::sandbox::{Row, Sandbox};

/// Later formats may add columns, but must keep what these rows say. That release missed that `mine`
/// overran its 10 iterations at 20 registers, since it may take 1000 at 60.
fn assert_holds(rows: &[Row], stored: &[Row]) {
    assert_eq!(stored.len(), 30);
    for old in stored {
        let row = rows.iter().find(|row| row["run"] == old["run"]).expect("no row is lost");
        let mut old = old.clone();
        if old["solver"] == "mine" && old["registers"] == "20" {
            assert_eq!(old.insert("late".into(), "true".into()).unwrap(), "false");
        }
        assert!(old.iter().all(|(column, value)| row[column] == *value), "{old:?} is {row:?}");
    }
}

#[test]
fn it_is_reported_whole_and_unchanged() {
    let sandbox = Sandbox::with_format(3);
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
        let sandbox = Sandbox::with_format(3);
        let (rows, traces) = (sandbox.rows("old"), sandbox.read("old/traces.csv"));
        expect_to_do(&sandbox, run, "0 runs");
        assert_holds(&sandbox.rows("old"), &rows);
        assert_eq!(sandbox.read("old/traces.csv"), traces);
    }
}

#[test]
fn it_serves_as_a_base_and_merges() {
    let sandbox = Sandbox::with_format(3);
    let rows = sandbox.rows("old");
    sandbox.write("mine.toml", "[[solver]]\nuse = 'gr2'");
    expect_to_do(&sandbox, "run mine.toml --base old --out mine", "4 runs");
    assert_holds(&sandbox.rows("mine"), &rows);
    sandbox.succeed("merge old --out merged");
    assert_holds(&sandbox.rows("merged"), &rows);
}

#[test]
fn it_gains_its_solvers_origins_and_the_builds_that_it_can_tell() {
    let sandbox = Sandbox::with_format(3);
    sandbox.write("mine.toml", "[[solver]]\nuse = 'gr2'");
    sandbox.succeed("run mine.toml --base old --out mine");
    let manifest: serde_json::Value =
        serde_json::from_str(&sandbox.read("mine/manifest.json")).unwrap();
    let solvers = manifest["experiment"]["solvers"].as_array().unwrap().iter();
    let origins = solvers.filter_map(|solver| solver["program"]["built_in"]["origin"].as_str());
    assert!(origins.eq(["project", "paper", "paper", "project", "project", "paper"]));
    let [then, now] = [0, 1].map(|place| &manifest["environments"][place]["build"]);
    assert_ne!(then, now);
    for row in sandbox.rows("mine") {
        assert_eq!(row["build"], *if row["solver"] == "gr2" { now } else { then });
        assert!(row["solver"] != "mine" || row["improvements"] == "1", "{row:?}");
    }

    // Either of two builds on one machine may have made a row.
    sandbox.edit_manifest("old", |manifest| {
        let environments = manifest["environments"].as_array_mut().unwrap();
        environments.push(environments[0].clone());
        environments[1]["commit"] = "another".into();
    });
    sandbox.succeed("run old --shard 1/1");
    assert!(sandbox.rows("old").iter().all(|row| row["build"].is_empty()));
}
