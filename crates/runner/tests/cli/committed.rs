//! The instances and results in the repository.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use regframe_solver::{Kind, Spec};

use crate::reports::figures;
use crate::sandbox::{Sandbox, project, read_csv};

fn committed(path: &str) -> String {
    fs::read_to_string(project().join(path)).unwrap()
}

#[test]
fn the_instances_regenerate_byte_for_byte() {
    let sandbox = Sandbox::new();
    let files = |folder: std::path::PathBuf| -> BTreeMap<_, _> {
        let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
        let read =
            |path: std::path::PathBuf| Some((path.file_name()?.to_owned(), fs::read(path).ok()?));
        paths.filter_map(read).collect()
    };
    let rates = "--sizes 35,100,200,500 --count 3 --periods";
    let hard = "--sizes 150,300,600,2000,5000 --count 4 --layout clustered --density 0.2 --periods";
    for (folder, flags, count) in [
        ("rates/mixed", format!("{rates} mixed"), 25),
        ("rates/runs", format!("{rates} runs"), 25),
        ("rates/clock", format!("{hard} clock"), 41),
        ("rates/coprime", format!("{hard} coprime"), 41),
        ("range-3000", "--range 3000".into(), 61),
        ("", String::new(), 61),
    ] {
        sandbox.succeed(&format!("generate --out new {flags}"));
        fs::remove_file(sandbox.path("new/.regframe-files")).unwrap();
        let made = files(sandbox.path("new"));
        fs::remove_dir_all(sandbox.path("new")).unwrap();
        assert!(
            made.len() == count && made == files(project().join("instances").join(folder)),
            "{folder}"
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

/// This also holds the runs' keys to what they were when the rows were stored.
#[test]
fn the_reports_regenerate_from_the_stored_rows_alone() {
    for folder in ["results", "results/rates", "results/rates-hard"] {
        let sandbox = Sandbox::new();
        for file in ["manifest.json", "runs.csv", "traces.csv", "probes.json", "controller.json"] {
            if let Ok(bytes) = fs::read(project().join(folder).join(file)) {
                sandbox.write(&format!("{folder}/{file}"), bytes);
            }
        }
        let printed = sandbox.stdout(&format!("report {folder}"));
        assert!(!printed.contains("missing"));
        // The paper's experiments end on one screen, below the line that starts a run.
        let fits =
            printed.lines().count() < 30 && printed.lines().all(|line| line.chars().count() <= 120);
        let explains = printed.contains("another reading of GR2");
        assert!(fits && explains || folder != "results", "{printed}");
        let charts = figures(&sandbox, folder);
        let drawn =
            |number| charts.iter().any(|file| file.starts_with(&format!("fig{number:02}-")));
        assert!((1..=14).all(|number| drawn(number) == (folder == "results")));
        for part in [folder.to_owned(), format!("{folder}/figures")] {
            for entry in sandbox.path(&part).read_dir().unwrap().map(Result::unwrap) {
                let file = format!("{part}/{}", entry.file_name().display());
                let same = !entry.path().is_file()
                    || file.ends_with(".lock")
                    || sandbox.read(&file) == committed(&file);
                assert!(same, "{file} is out of date; run `regframe report {folder}`");
            }
        }
    }
}

/// What a reader may cite comes from one optimised build of one commit, and is small enough to clone.
#[test]
fn the_published_run_has_one_clean_build_and_under_30_megabytes() {
    let manifest: serde_json::Value =
        serde_json::from_str(&committed("results/manifest.json")).unwrap();
    let [build] = &manifest["environments"].as_array().unwrap()[..] else { panic!("several") };
    assert!(build["commit"].as_str().unwrap().chars().all(|c| c.is_ascii_hexdigit()), "{build}");
    assert_eq!(build["profile"], "release");
    let rows = read_csv(&project().join("results/runs.csv"));
    assert!(rows.iter().all(|row| build["build"] == row["build"] && row["starved"] != "true"));

    fn bytes(path: &Path) -> u64 {
        match path.read_dir() {
            Ok(entries) => entries.map(|entry| bytes(&entry.unwrap().path())).sum(),
            // Git ignores these.
            Err(_) if path.extension().is_some_and(|ending| ending == "png") => 0,
            Err(_) => path.metadata().unwrap().len(),
        }
    }
    assert!(bytes(&project().join("results")) < 30_000_000);
}

/// A build without HiGHS has other runs of the MILPs, so those are only counted.
#[test]
fn the_results_are_those_of_the_presets() {
    let sandbox = Sandbox::new();
    sandbox.copy_from_project("results");
    for (preset, folder) in
        [("standard", "results"), ("rates", "results/rates"), ("rates-hard", "results/rates-hard")]
    {
        let rows = sandbox.rows(folder);
        let table = sandbox.stdout(&format!("run {preset} --out {folder} --dry-run"));
        let lines = table.lines().skip(3).take_while(|line| !line.is_empty());
        let mut solvers = 0;
        for line in lines {
            let cells: Vec<&str> =
                line.split("  ").map(str::trim).filter(|cell| !cell.is_empty()).collect();
            let own: Vec<_> = rows.iter().filter(|row| row["solver"] == cells[0]).collect();
            assert_eq!(own.len().to_string(), cells[2], "{line}");
            let is_other = !cfg!(feature = "highs");
            assert!(cells[3] == "0" || own[0]["backend"] == "highs" && is_other, "{line}");
            solvers += 1;
        }
        assert!(solvers > 3, "{table}");
    }
}

/// The linear models count no iterations, so only the clock can stop them.
#[test]
fn the_clock_decides_no_result_of_quick_but_a_linear_models() {
    let preset: toml::Table = committed("crates/runner/presets/quick.toml").parse().unwrap();
    let solvers = preset["solver"].as_array().unwrap();
    for solver in solvers {
        let spec: Spec = solver["use"].as_str().unwrap().parse().unwrap();
        assert_eq!(
            solver.get("time_limit").is_some(),
            spec.method().kind == Kind::Model,
            "{solver}"
        );
    }
    assert!(solvers.len() > 10);
}
