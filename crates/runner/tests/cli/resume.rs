//! Nothing is lost, doubled or wrongly reused.

use std::io;
use std::process::{Command, Stdio};

use crate::sandbox::{ANSWER, ONE_CASE, PROGRAM, Sandbox, shell_solver, text, wait_until};

const HEAD: &str = "bauds = [9600, 115200]\n[instances]\nsizes = [20, 60]\ncount = 2\n";
const TABU: &str = "[[solver]]\nuse = 'tabu'\niterations = 3000\nrepeats = 10\n";
const GR2: &str = "[[solver]]\nuse = 'gr2'\n";

/// 88 runs, done once without a break in `whole`.
pub fn finished() -> Sandbox {
    let sandbox = Sandbox::with_experiment(&[HEAD, TABU, GR2].concat());
    sandbox.succeed("run e.toml --out whole --jobs 1");
    assert_eq!(sandbox.rows("whole").len(), 88);
    sandbox
}

pub fn expect_to_do(sandbox: &Sandbox, arguments: &str, count: &str) {
    let progress = sandbox.stderr(arguments);
    assert!(progress.contains(&format!(": {count} to do")), "{progress}");
}

#[test]
fn kills_at_any_moment_change_nothing() {
    let sandbox = finished();
    let stored = || sandbox.read("out/e/runs.csv").lines().count();
    // First while it opens the folder, then among the runs, then while it puts the folder in order.
    for (rows, micros) in [
        (0, 0),
        (0, 3000),
        (0, 10_000),
        (5, 0),
        (20, 500),
        (0, 8000),
        (45, 0),
        (70, 900),
        (89, 0),
        (89, 4000),
    ] {
        let mut runner = sandbox.command("run e.toml --jobs 3");
        let mut runner = runner.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
        // Supervisors inherit this pipe, and on Windows their solvers do too.
        let mut pipe = runner.stderr.take().unwrap();
        let reader = std::thread::spawn(move || io::copy(&mut pipe, &mut io::sink()));
        wait_until("enough rows are stored", || stored() >= rows);
        std::thread::sleep(std::time::Duration::from_micros(micros));
        runner.kill().unwrap();
        runner.wait().unwrap();
        wait_until("no process holds its stderr", || reader.is_finished());
    }
    sandbox.succeed("run e.toml");
    assert_eq!(sandbox.results("out/e"), sandbox.results("whole"));
}

#[test]
fn a_torn_last_line_is_run_again() {
    let sandbox = finished();
    let expected = sandbox.results("whole");
    for (lost, to_do) in [(1, "0 runs"), (2, "1 run"), (18, "1 run"), (60, "1 run")] {
        let runs = sandbox.read("whole/runs.csv");
        sandbox.write("whole/runs.csv", &runs[..runs.len() - lost]);
        sandbox.write("whole/traces.csv", sandbox.read("whole/traces.csv") + "0.01,3,12");
        expect_to_do(&sandbox, "run e.toml --out whole", to_do);
        assert_eq!(sandbox.results("whole"), expected);
    }
    let mut lines: Vec<String> =
        sandbox.read("whole/runs.csv").lines().map(|line| format!("{line}\n")).collect();
    lines[4] = "damage\n".into();
    sandbox.write("whole/runs.csv", lines.concat());
    sandbox.refuse("run e.toml --out whole", "runs.csv, line 5 is damaged");
}

#[test]
fn a_full_disk_stops_the_run_and_loses_nothing() {
    let sandbox = finished();
    sandbox.succeed("run e.toml --shard 1/88");
    // A limit on file size fails a write part-way, as a full disk does.
    let limited = ["-c", "ulimit -f 24; exec \"$0\" run e.toml", PROGRAM];
    let output = Command::new("sh").args(limited).current_dir(sandbox.path("")).output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(text(&output.stderr).contains("make room"), "{output:?}");
    let partial = sandbox.stdout("report out/e");
    assert!(partial.contains("runs missing (tabu "), "{partial}");
    sandbox.succeed("run e.toml");
    assert_eq!(sandbox.results("out/e"), sandbox.results("whole"));
}

#[test]
fn only_what_is_new_runs() {
    let sandbox = finished();
    let original = sandbox.read("whole/runs.csv");
    let reordered = HEAD.replace("9600, 115200", "115200, 9600").replace("20, 60", "60, 20");
    for (parts, to_do, rows) in [
        ([&reordered, GR2, TABU, ""], "0 runs", 88),
        ([HEAD, "[[solver]]\nuse = 'hr'\n", TABU, GR2], "8 runs", 96),
        ([HEAD, &TABU.replace("'tabu'", "'tabu:p=0.50'\nlabel = 'TS'"), GR2, ""], "0 runs", 88),
        ([HEAD, &TABU.replace("'tabu'", "'tabu:p=0.4'\nlabel = 'tabu'"), GR2, ""], "80 runs", 88),
        ([HEAD, &TABU.replace("3000", "3001"), GR2, ""], "80 runs", 88),
        ([HEAD, GR2, GR2, "label = 'twin'"], "8 runs", 16),
        ([HEAD, TABU, GR2, ""], "0 runs", 88),
    ] {
        sandbox.write("e.toml", parts.concat());
        expect_to_do(&sandbox, "run e.toml --out whole", to_do);
        assert_eq!(sandbox.rows("whole").len(), rows);
    }
    assert_eq!(sandbox.read("whole/runs.csv"), original, "retired rows come back as they were");
}

#[test]
fn a_changed_instance_or_script_is_run_again() {
    let sandbox = Sandbox::with_experiment(&format!(
        "{ONE_CASE}{GR2}[[solver]]\ncommand = ['sh', 's.sh', 'log']\n"
    ));
    sandbox.write("s.sh", "echo ran >> $1");
    expect_to_do(&sandbox, "run e.toml", "2 runs");
    expect_to_do(&sandbox, "run e.toml", "0 runs");
    sandbox.write("s.sh", ANSWER);
    expect_to_do(&sandbox, "run e.toml", "1 run");
    sandbox.write("one.txt", "8\n");
    expect_to_do(&sandbox, "run e.toml", "2 runs");
    assert_eq!(sandbox.rows("out/e")[0]["frames"], "8");
}

#[test]
fn crashes_are_retried_on_request() {
    let sandbox = Sandbox::with_experiment(
        &[ONE_CASE, GR2, &shell_solver("s", &format!("test -e mended && {ANSWER}"), "")].concat(),
    );
    sandbox.succeed("run e.toml");
    sandbox.write("mended", "");
    expect_to_do(&sandbox, "run e.toml", "0 runs");
    expect_to_do(&sandbox, "run e.toml --retry-crashed", "1 run");
    assert_eq!(
        sandbox.rows("out/e").iter().map(|row| &row["stop"]).collect::<Vec<_>>(),
        ["finished"; 2]
    );
}

#[test]
fn a_second_runner_is_turned_away() {
    let script = format!("touch started; until test -e go; do sleep 0.01; done; {ANSWER}");
    let sandbox = Sandbox::with_experiment(
        &(ONE_CASE.to_owned() + &shell_solver("s", &script, "time_limit = '60s'")),
    );
    let mut first = sandbox.start("run e.toml");
    wait_until("the first has started", || sandbox.path("started").exists());
    sandbox.refuse("run e.toml", "another regframe is running");
    sandbox.refuse("run e.toml --shard 1/1", "another regframe is running");
    assert!(sandbox.stdout("report out/e").contains("1 run missing"));
    sandbox.write("go", "");
    assert!(first.wait().unwrap().success());
    assert_eq!(sandbox.rows("out/e").len(), 1);
}

#[test]
fn somebody_elses_folder_is_left_alone() {
    for (name, contents, expected) in [
        ("runs.csv", "mine", "is no result folder"),
        ("manifest.json", "{}", "another program's"),
        ("manifest.json", r#"{"format": 5}"#, "update regframe"),
    ] {
        let sandbox = Sandbox::new();
        sandbox.write(&format!("theirs/{name}"), contents);
        sandbox.refuse("run smoke --out theirs", expected);
        sandbox.refuse("report theirs", "manifest.json");
        assert_eq!(sandbox.read(&format!("theirs/{name}")), contents);
        assert_eq!(sandbox.path("theirs").read_dir().unwrap().count(), 1);
    }
}

#[test]
fn another_build_or_machine_gets_a_warning() {
    let sandbox = finished();
    assert!(!sandbox.stderr("run e.toml --out whole --jobs 1").contains("warning"));
    sandbox.edit_manifest("whole", |manifest| manifest["environments"][0]["os"] = "older".into());
    assert!(!sandbox.stderr("run e.toml --out whole --jobs 1 --redo gr2").contains("warning"));
    sandbox.edit_manifest("whole", |manifest| {
        manifest["environments"].as_array_mut().unwrap().truncate(1);
        manifest["environments"][0]["commit"] = "0123456789ab".into();
        manifest["environments"][0]["cpu"] = "Z80".into();
    });
    sandbox.write("e.toml", [HEAD, TABU, GR2, "repeats = 2"].concat());
    let warnings = sandbox.stderr("run e.toml --out whole");
    assert!(
        warnings.contains("another build") && warnings.contains("another machine"),
        "{warnings}"
    );
    assert_eq!(sandbox.read("whole/manifest.json").matches("\"commit\"").count(), 2);
}

#[test]
fn a_run_in_which_everything_crashed_fails() {
    let solver = shell_solver("s", &format!("test -e mended && {ANSWER}"), "");
    let sandbox = Sandbox::with_experiment(&[ONE_CASE, &solver].concat());
    sandbox.refuse("run e.toml", "every run crashed");
    let again = sandbox.command("run e.toml").output().unwrap();
    assert!(!again.status.success() && !text(&again.stdout).contains("hold"), "{again:?}");
    sandbox.write("mended", "");
    sandbox.follow(&text(&again.stderr));
    assert_eq!(sandbox.rows("out/e")[0]["status"], "feasible");
}

#[test]
fn a_table_that_a_spreadsheet_rounded_gets_one_message() {
    let sandbox = finished();
    let mut writer = csv::Writer::from_writer(Vec::new());
    let original = sandbox.read("whole/runs.csv");
    let mut reader = csv::ReaderBuilder::new().has_headers(false).from_reader(original.as_bytes());
    for row in reader.records() {
        let round = |cell: &str| match cell.parse::<f64>() {
            Ok(number) if cell.contains('.') => format!("{number:.1}"),
            _ => cell.replace("false", "FALSE"),
        };
        writer.write_record(row.unwrap().iter().map(round)).unwrap();
    }
    sandbox.write("whole/runs.csv", writer.into_inner().unwrap());
    sandbox.refuse("report whole", "of 88 rows are damaged");
    std::fs::remove_file(sandbox.path("whole/runs.csv")).unwrap();
    expect_to_do(&sandbox, "run e.toml --out whole", "88 runs");
}
