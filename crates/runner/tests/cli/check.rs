//! Nothing that is stored is taken on trust.

use std::path::Path;

use crate::sandbox::{Row, Sandbox, project, read_csv, text};

const EXPERIMENT: &str = "bauds = [9600]\n[[instances]]\nsizes = [20]\ncount = 1\n\
    [[instances]]\nname = 'rates'\nsizes = [20]\ncount = 1\nperiods = 'mixed'\nlatency = '5ms'\n\
    [[solver]]\nuse = 'random'\niterations = 1\n[[solver]]\nuse = 'exact'\n\
    [[solver]]\nuse = 'aligned'\n[[solver]]\nuse = 'longest-first'\n";

fn finished() -> Sandbox {
    let sandbox = Sandbox::with_experiment(EXPERIMENT);
    sandbox.succeed("run e.toml --out f");
    sandbox
}

/// Changes the row at `place`, from 0, of a CSV file.
pub fn edit_row(path: &Path, place: usize, edit: impl FnOnce(&mut Row)) {
    let header = csv::Reader::from_path(path).unwrap().headers().unwrap().clone();
    let mut rows = read_csv(path);
    edit(&mut rows[place]);
    let mut writer = csv::Writer::from_path(path).unwrap();
    writer.write_record(&header).unwrap();
    for row in rows {
        writer.write_record(header.iter().map(|column| &row[column])).unwrap();
    }
}

pub fn set(row: &mut Row, cells: &[(&str, &str)]) {
    for &(column, value) in cells {
        *row.get_mut(column).unwrap() = value.into();
    }
}

/// The one fault that `check` must find.
fn fault(sandbox: &Sandbox, arguments: &str) -> String {
    let output = sandbox.command(&format!("check {arguments}")).output().unwrap();
    assert_eq!(output.status.code(), Some(1), "{output:?}");
    assert!(text(&output.stderr).contains("1 fault in"), "{output:?}");
    text(&output.stdout)
}

#[test]
fn what_the_project_publishes_is_sound() {
    let sandbox = Sandbox::new();
    for path in [
        "results",
        "results/ablation",
        "results/unrepaired",
        "results/rates",
        "results/rates/best-known.csv",
        "crates/runner/presets/rates-records.csv",
        "results/rates-hard",
        "crates/runner/presets/rates-hard-records.csv",
        "crates/runner/tests/format-1/folder",
        "crates/runner/tests/format-2/folder",
        "crates/runner/tests/format-3/folder",
    ] {
        let output = sandbox.command("check").arg(project().join(path)).output().unwrap();
        let said = text(&output.stdout);
        // The published run leaves out the traces of the short tabu searches.
        let start =
            if path == "results" { "note     6,000 rows with a solution" } else { "checked" };
        assert!(output.status.success() && said.starts_with(start), "{path}: {output:?}");
        assert_eq!(said.lines().count(), 1 + usize::from(path == "results"), "{path}: {said}");
        assert!(said.contains("each is valid"), "{path}: {said}");
    }
}

#[test]
fn an_edited_value_is_never_ranked_nor_made_a_record() {
    let sandbox = finished();
    sandbox.write("mine.toml", "[[solver]]\nuse = 'gr1'");
    let (rows, runs) = (sandbox.rows("f"), sandbox.read("f/runs.csv"));
    // Each is given the least value that its row allows, and the gap that goes with it.
    for (place, floor, gap, solution) in
        [(0, "optimum", "gap_percent", "frames"), (2, "bound", "gap_to_bound_percent", "phases")]
    {
        let row = &rows[place];
        edit_row(&sandbox.path("f/runs.csv"), place, |edited| {
            set(edited, &[("objective", &row[floor]), (gap, "0")]);
        });
        let truth = format!("its {solution} give {}", row["objective"].parse::<f64>().unwrap());
        let said = fault(&sandbox, "f");
        assert!(said.contains(&format!("line {}:", place + 2)) && said.contains(&truth), "{said}");
        for command in ["report f", "run f", "merge f --out g", "run mine.toml --base f"] {
            sandbox.refuse(command, &truth);
        }
        sandbox.write("f/runs.csv", &runs);
    }

    let phases = &rows[2]["phases"];
    sandbox.edit_manifest("f", |manifest| {
        manifest["experiment"]["sets"][1]["instances"][0]["best_known"] =
            serde_json::json!([{ "baud": 9600, "peak": 171.0, "bound": 1.0, "phases": phases }]);
    });
    assert!(fault(&sandbox, "f").contains("manifest.json: the record of rates/n020-01"));
    sandbox.refuse("report f", "it states 171, but its phases give");
}

#[test]
fn every_kind_of_false_row_is_found() {
    let sandbox = finished();
    let (rows, runs) = (sandbox.rows("f"), sandbox.read("f/runs.csv"));
    assert!(sandbox.stdout("check f/runs.csv").contains("4 solutions in 4 rows: each is valid"));
    let (poor, aligned) = (rows[0]["objective"].as_str(), rows[2]["objective"].as_str());
    for (place, cells, expected) in [
        (0, &[("optimum", poor), ("gap_percent", "0")][..], "it states an optimum of"),
        (0, &[("status", "optimal")], "it is `optimal` at"),
        (0, &[("gap_percent", "0")], "its gaps do not follow"),
        (0, &[("frames", "1-x")], "`1-x` is no frame"),
        (0, &[("frames", "")], "but has no solution"),
        (0, &[("frames", "0")], "its frames are not valid"),
        (0, &[("frames", ""), ("phases", "0")], "its case has no periods"),
        (0, &[("solver", "exact")], "its `solver` is not that of its run"),
        (0, &[("baud", "300")], "its `baud`"),
        (0, &[("run", "r0000000000000000")], "no run of the experiment"),
        (1, &[("bound", poor)], "it rules out less than"),
        (2, &[("phases", "0 0")], "its phases are not valid"),
        (2, &[("status", "optimal")], "it is `optimal` at"),
        (2, &[("bound", aligned), ("gap_to_bound_percent", "0")], "it rules out less than"),
    ] {
        edit_row(&sandbox.path("f/runs.csv"), place, |row| set(row, cells));
        let said = fault(&sandbox, "f");
        assert!(said.contains(expected) && !said.contains("each is valid"), "{cells:?}: {said}");
        sandbox.write("f/runs.csv", &runs);
    }
    sandbox.write("f/runs.csv", format!("{runs}{}\n", runs.lines().nth(1).unwrap()));
    assert!(fault(&sandbox, "f").contains("line 6: `random` on n020-01: an earlier line"));
    sandbox.write("f/runs.csv", &runs);
    edit_row(&sandbox.path("f/traces.csv"), 0, |point| set(point, &[("objective", "1")]));
    assert!(fault(&sandbox, "f").contains("its trace ends at 1"));
    sandbox.write("f/traces.csv", "");
    assert!(sandbox.stdout("check f").contains("4 rows with a solution but no trace"));
}

#[test]
fn an_unreadable_last_row_is_damage_unless_a_kill_can_have_torn_it() {
    let sandbox = finished();
    let runs = sandbox.read("f/runs.csv");
    let torn = &runs[..runs.len() - 5];
    sandbox.write("f/runs.csv", torn);
    assert!(sandbox.stdout("check f").contains("1 run of the experiment with no row"));
    sandbox.write("f/runs.csv", format!("{torn}\n"));
    for command in ["check f", "run f"] {
        sandbox.refuse(command, "runs.csv, line 5 is damaged");
    }
}

#[test]
fn rows_above_an_optimum_of_zero_or_nearly_zero_are_stored_and_sound() {
    for mu in ["0", "1e-13"] {
        let costs =
            format!("sizes = [9]\ncount = 1\ncosts = {{ mu = {mu}, alpha = 1.1, beta = 1 }}");
        let sandbox = Sandbox::with_experiment(&format!(
            "[[instances]]\n{costs}\n[[instances]]\nname = 'rates'\nperiods = 'mixed'\n{costs}\n\
             [[solver]]\nuse = 'exact'\n[[solver]]\nuse = 'gr1'\n[[solver]]\nuse = 'aligned'\n"
        ));
        sandbox.succeed("run e.toml --out f --shard 1/1");
        let rows = sandbox.rows("f");
        assert_eq!([&rows[0]["gap_percent"], &rows[0]["status"]], ["0.0", "optimal"]);
        assert_eq!(rows[1]["gap_percent"].is_empty(), mu == "0", "{rows:?}");
        assert!(sandbox.stdout("check f").contains("3 solutions in 3 rows: each is valid"));
    }
}

#[test]
fn retired_rows_are_checked_while_their_cases_are_there() {
    let sandbox = finished();
    sandbox.write("e.toml", EXPERIMENT.replace("iterations = 1", "iterations = 2"));
    sandbox.succeed("run e.toml --out f --shard 1/1");
    assert!(sandbox.stdout("check f").contains("in 5 rows"));
    edit_row(&sandbox.path("f/retired/runs.csv"), 0, |row| set(row, &[("status", "optimal")]));
    assert!(fault(&sandbox, "f").contains("runs.csv, line 2"));
    sandbox.write("e.toml", format!("seed = 2\n{EXPERIMENT}"));
    sandbox.succeed("run e.toml --out f --shard 1/1");
    assert!(sandbox.stdout("check f").contains("5 retired rows not checked"));
}

#[test]
fn a_table_of_records_is_checked_against_instances_from_anywhere() {
    let sandbox = finished();
    let table = sandbox.read("f/best-known.csv");
    assert!(sandbox.stdout("check f/best-known.csv").contains("1 record: each is valid"));
    sandbox.write("sent.csv", &table);
    assert!(fault(&sandbox, "sent.csv").contains("--cases"));
    sandbox.succeed("check sent.csv --cases e.toml");
    let saved = table.replace(',', ";").replace('.', ",").replace('\n', "\r\n");
    sandbox.write("sent.csv", format!("\u{feff}Our records\r\n\r\n{saved};;;;;;\r\n"));
    sandbox.succeed("check sent.csv --cases f");

    let published = std::fs::read(project().join("crates/runner/presets/rates-records.csv"));
    let published = published.unwrap();
    let other = read_csv(&project().join("crates/runner/presets/rates-records.csv")).remove(2);
    for (cells, expected) in [
        (("peak", "171"), "line 3: mixed/n035-01: it states 171, but its phases give"),
        (("peak", "NaN"), "is no number"),
        (("bound", "1e9"), "it rules out less than"),
        (("bound", "1"), "its `status` is `solved`, but its `peak` and `bound` make it `open`"),
        (("baud", "9600"), "but its phases give"),
        (("phases", "0"), "its phases are not valid"),
        (("sha256", other["sha256"].as_str()), "its `sha256` is that of mixed/n035-02"),
    ] {
        sandbox.write("sent.csv", &published);
        edit_row(&sandbox.path("sent.csv"), 1, |row| set(row, &[cells]));
        let said = fault(&sandbox, "sent.csv");
        assert!(said.contains(expected), "{cells:?}: {said}");
    }
    sandbox.write("sent.csv", table.lines().next().unwrap());
    sandbox.refuse("check sent.csv", "lists no record");
    sandbox.refuse("check e.toml", "no table of records");
    sandbox.refuse("check nowhere", "there is no nowhere");
}
