//! The columns of `runs.csv` are known by their names, and a user may add their own.

use crate::check::{edit_row, set};
use crate::resume::expect_to_do;
use crate::sandbox::{ONE_CASE, Row, Sandbox, read_csv, shell_solver};

const HEAD: &str = "bauds = [9600]\n[instances]\nsizes = [9]\ncount = 2\n";
const GR1: &str = "[[solver]]\nuse = 'gr1'\n";
const TABU: &str = "[[solver]]\nuse = 'tabu'\niterations = 9\nsweep = { p = [0.1] }\n";
const NOTE: &str = "looks odd,\nask \"Zoë\"";

/// Saves the table of `folder` with its columns in alphabetical order, and a note on each row.
fn annotate(sandbox: &Sandbox, folder: &str) -> Vec<Row> {
    let mut rows = sandbox.rows(folder);
    for row in &mut rows {
        row.insert("my notes".into(), format!("{NOTE} about {}", row["run"]));
        row.insert("unused".into(), String::new());
    }
    let mut table = csv::Writer::from_path(sandbox.path(folder).join("runs.csv")).unwrap();
    table.write_record(rows[0].keys()).unwrap();
    rows.iter().for_each(|row| table.write_record(row.values()).unwrap());
    rows
}

#[test]
fn a_users_columns_outlive_new_rows_retirement_and_merging() {
    let sandbox = Sandbox::with_experiment(&[HEAD, TABU].concat());
    let run = "run e.toml --out f --shard 1/1";
    sandbox.succeed(run);
    sandbox.succeed("merge f --out plain");
    let annotated = annotate(&sandbox, "f");
    assert!(sandbox.stdout("check f").contains("2 rows: each is valid"));

    sandbox.write("e.toml", [HEAD, GR1].concat());
    expect_to_do(&sandbox, run, "2 runs");
    assert_eq!(read_csv(&sandbox.path("f/retired/runs.csv")).len(), 2);
    sandbox.write("e.toml", [HEAD, TABU].concat());
    expect_to_do(&sandbox, run, "0 runs");
    assert_eq!(sandbox.rows("f"), annotated);
    assert!(sandbox.read("f/runs.csv").lines().next().unwrap().ends_with(",my notes,unused,run"));
    sandbox.succeed("merge plain --out f");
    assert_eq!(sandbox.rows("f"), annotated);

    sandbox.write("e.toml", [HEAD, TABU, "repeats = 2"].concat());
    expect_to_do(&sandbox, "run e.toml --out f", "2 runs");
    let (old, new): (Vec<_>, Vec<_>) =
        sandbox.rows("f").into_iter().partition(|row| row["repeat"] == "1");
    assert!(old == annotated && new.iter().all(|row| row["my notes"].is_empty()), "{new:?}");
}

#[test]
fn a_column_that_is_missing_or_doubled_is_named() {
    let sandbox = Sandbox::with_experiment(&[HEAD, GR1].concat());
    sandbox.succeed("run e.toml --out f --shard 1/1");
    let runs = sandbox.read("f/runs.csv");
    for (name, expected) in
        [("limit", "line 1: there is no column `bound`"), ("seed", "two columns are named `seed`")]
    {
        sandbox.write("f/runs.csv", runs.replacen(",bound,", &format!(",{name},"), 1));
        sandbox.refuse("run f", expected);
    }
}

#[test]
fn a_cell_that_cannot_be_read_is_named_by_its_line_and_column() {
    let sandbox = Sandbox::with_experiment(&[HEAD, GR1].concat());
    sandbox.succeed("run e.toml --out f --shard 1/1");
    let (runs, traces) = (sandbox.read("f/runs.csv"), sandbox.read("f/traces.csv"));
    edit_row(&sandbox.path("f/traces.csv"), 1, |point| set(point, &[("elapsed_s", "NaN")]));
    sandbox.refuse("check f", "traces.csv, line 3 is damaged: a time is negative or no number");
    sandbox.write("f/traces.csv", traces);
    // The first row's note takes two lines, and all lines end as on Windows.
    annotate(&sandbox, "f");
    edit_row(&sandbox.path("f/runs.csv"), 1, |row| set(row, &[("cpu_s", "n/a")]));
    sandbox.write("f/runs.csv", sandbox.read("f/runs.csv").replace('\n', "\r\n"));
    sandbox.refuse("check f", "line 4 is damaged: in its `cpu_s`, invalid float");
    let latin_1 = runs.replacen("gr1", "~", 1).into_bytes().into_iter();
    sandbox
        .write("f/runs.csv", Vec::from_iter(latin_1.map(|it| if it == b'~' { 0xeb } else { it })));
    sandbox.refuse("check f", "line 2 is not UTF-8");
}

#[test]
fn numbers_that_each_run_names_differently_meet_in_one_table_from_all_shards() {
    let script = r#"seed=$(sed 's/.*"seed": *\([0-9]*\).*/\1/')
        echo "{\"frames\": [[7, 7]], \"stats\": {\"of_$seed\": $seed}}""#;
    let solver = shell_solver("s", script, "repeats = 9");
    let sandbox = Sandbox::with_experiment(&[ONE_CASE, &solver].concat());
    let shards =
        [1, 2].map(|index| sandbox.start(&format!("run e.toml --out f --shard {index}/3")));
    assert!(shards.into_iter().all(|mut shard| shard.wait().unwrap().success()));
    expect_to_do(&sandbox, "run e.toml --out f", "3 runs");
    let rows = sandbox.rows("f");
    assert!(rows.len() == 9 && !sandbox.path("f/shards").exists());
    for row in rows {
        let stats = row.iter().filter(|(name, cell)| name.starts_with("stat_") && !cell.is_empty());
        assert_eq!(Vec::from_iter(stats), [(&format!("stat_of_{}", row["seed"]), &row["seed"])]);
    }
}

/// pandas numbers the rows in a column with no name, and may write whole numbers as `1.0`.
#[test]
fn a_table_can_be_saved_twice_as_pandas_does() {
    let sandbox = Sandbox::with_experiment(&[HEAD, GR1].concat());
    sandbox.succeed("run e.toml --out f --shard 1/1");
    for mark in ["first", "second"] {
        let runs =
            sandbox.read("f/runs.csv").replace(",9600,", ",9600.0,").replace("false", "False");
        let numbered = runs.trim_end().replace('\n', &format!("\n{mark},"));
        sandbox.write("f/runs.csv", format!(",{numbered}\n"));
        expect_to_do(&sandbox, "run f --shard 1/1", "0 runs");
    }
    let row = sandbox.rows("f").remove(1);
    assert_eq!([&row["baud"], &row["column 1"], &row["column 1+"]], ["9600", "first", "second"]);
}
