//! The instances and results in the repository.

use std::collections::BTreeMap;
use std::fs;

use crate::reports::figures;
use crate::sandbox::{Sandbox, project, read_csv};

fn committed(path: &str) -> String {
    fs::read_to_string(project().join(path)).unwrap()
}

#[test]
fn the_instances_regenerate_byte_for_byte() {
    let sandbox = Sandbox::new();
    sandbox.succeed("generate --out new --sizes 7 --seed 2");
    sandbox.succeed("generate --out new");
    let names = |folder: std::path::PathBuf| {
        let names = folder
            .read_dir()
            .unwrap()
            .map(|entry| entry.unwrap().file_name().into_string().unwrap());
        names.collect::<std::collections::BTreeSet<_>>()
    };
    assert_eq!(names(sandbox.path("new")), names(project().join("instances")));
    assert_eq!(names(sandbox.path("new")).len(), 61);
    for name in names(sandbox.path("new")) {
        assert_eq!(
            sandbox.read(&format!("new/{name}")),
            committed(&format!("instances/{name}")),
            "{name}"
        );
    }
    sandbox.write("theirs/manifest.json", "{}");
    sandbox.refuse("generate --out theirs", "in the way");
}

/// In bit times, by the paper's §5.1 and a quadratic recurrence, with none of the program's code.
#[test]
fn stored_solutions_are_valid_and_give_the_stored_objectives() {
    let ranges = |text: &str| -> Vec<(u64, u64)> {
        let words = text.split([',', ' ']).filter(|word| !word.is_empty());
        words
            .map(|word| {
                let (first, last) = word.split_once('-').unwrap_or((word, word));
                (first.parse().unwrap(), last.parse().unwrap())
            })
            .collect()
    };
    let manifest: serde_json::Value =
        serde_json::from_str(&committed("results/manifest.json")).unwrap();
    let mut instances = BTreeMap::new();
    for set in manifest["experiment"]["sets"].as_array().unwrap() {
        for instance in set["instances"].as_array().unwrap() {
            let runs = ranges(instance["registers"].as_str().unwrap());
            let registers: Vec<u64> =
                runs.into_iter().flat_map(|(first, last)| first..=last).collect();
            instances.insert(instance["name"].as_str().unwrap(), registers);
        }
    }
    let mut optima = BTreeMap::new();
    let rows = read_csv(&project().join("results/runs.csv"));
    for row in &rows {
        let (registers, baud) =
            (&instances[row["instance"].as_str()], row["baud"].parse::<u64>().unwrap());
        let cost = |(first, last): (u64, u64)| {
            baud / 50 + if first == last { 207 } else { 18 * (last - first + 1) + 216 }
        };
        let bit_times = |column: &str| row[column].parse::<f64>().unwrap() * baud as f64 / 1000.0;
        let optimum = *optima.entry((&row["instance"], baud)).or_insert_with(|| {
            let mut best = vec![0];
            for (index, &last) in registers.iter().enumerate() {
                let starts = (0..=index).rev().take_while(|&start| last - registers[start] < 123);
                best.push(
                    starts.map(|start| best[start] + cost((registers[start], last))).min().unwrap(),
                );
            }
            best[registers.len()]
        });
        assert_eq!(bit_times("optimum"), optimum as f64);
        let frames = ranges(&row["frames"]);
        assert_eq!(frames.is_empty(), row["status"] == "none");
        if !frames.is_empty() {
            let mut rest = registers.as_slice();
            for &(first, last) in &frames {
                let (held, after) = rest.split_at(rest.partition_point(|&address| address <= last));
                assert!(
                    (held[0], held[held.len() - 1]) == (first, last) && last - first < 123,
                    "{row:?}"
                );
                rest = after;
            }
            let total: u64 = frames.into_iter().map(cost).sum();
            assert!(rest.is_empty() && bit_times("objective") == total as f64, "{row:?}");
            assert!(row["status"] != "optimal" || total == optimum, "{row:?}");
        }
    }
    assert!(optima.len() >= 300);
}

/// This also holds the stored format and the runs' keys to what they were when it was written.
#[test]
fn the_report_regenerates_from_the_stored_rows_alone() {
    let sandbox = Sandbox::new();
    for file in ["manifest.json", "runs.csv", "traces.csv", "probes.json"] {
        sandbox.write(&format!("data/{file}"), committed(&format!("results/{file}")));
    }
    assert!(!sandbox.stdout("report data").contains("missing"));
    let charts = figures(&sandbox, "data");
    assert!(
        (1..=14)
            .all(|number| charts.iter().any(|file| file.starts_with(&format!("fig{number:02}-"))))
    );
    let tables = ["report.html", "claims.csv", "comparisons.csv", "summary.md", "summary.tex"]
        .map(String::from);
    for file in charts.iter().map(|chart| format!("figures/{chart}")).chain(tables) {
        let same = sandbox.read(&format!("data/{file}")) == committed(&format!("results/{file}"));
        assert!(same, "results/{file} is out of date; run `regframe report results`");
    }
}

#[test]
fn the_results_are_those_of_the_standard_preset() {
    let sandbox = Sandbox::new();
    let stored = sandbox.stdout(&format!(
        "run {} --dry-run",
        shlex::try_quote(project().join("results").to_str().unwrap()).unwrap()
    ));
    assert_eq!(stored, sandbox.stdout("run standard --dry-run"));
}
