//! Solvers that start up off the clock.

use crate::sandbox::{ANSWER, ONE_CASE, Row, Sandbox, shell_solver};

const READY: &str = r#"echo '{"ready": true}'"#;

fn number(row: &Row, column: &str) -> f64 {
    row[column].parse().unwrap()
}

#[test]
fn the_problem_comes_and_the_clock_starts_once_the_solver_is_ready() {
    // It works for longer than its time limit, and fails if its problem has come by then.
    let script = r#"
import json, select, sys, time
while time.process_time() < 1.5:
    pass
assert not select.select([sys.stdin], [], [], 0)[0]
print('{"frames": [[1, 1]]}')
print('{"ready": true}')
print(json.dumps({"frames": [2 * json.loads(sys.stdin.readline())["registers"]]}))
"#;
    let table = "command = ['python3', 'slow.py']\ntime_limit = '900ms'\nwarm_up = true";
    let sandbox =
        Sandbox::with_experiment(&format!("grace = '0ms'\n{ONE_CASE}[[solver]]\n{table}"));
    sandbox.write("slow.py", script);
    sandbox.succeed("run e.toml");
    let row = &sandbox.rows("out/e")[0];
    assert_eq!(
        ["status", "stop", "late", "message"].map(|column| &row[column]),
        ["feasible", "finished", "false", ""]
    );
    assert!(number(row, "elapsed_s") < 0.9, "{row:?}");
    assert!(number(row, "cpu_s") < 0.9 || cfg!(target_os = "macos"), "{row:?}");
    assert!(sandbox.stdout(&format!("show out/e --run {}", row["run"])).contains(" --warm-up "));
}

#[test]
fn a_solver_that_never_gets_ready_or_never_ends_is_a_row() {
    let (brief, long) = ("warm_up = true\nwarm_up_limit = '300ms'", "warm_up = true");
    let cases = [
        ("reads first", format!("cat; {READY}"), brief, ["none", "killed", "before it reads"]),
        ("forgets", ANSWER.into(), long, ["none", "crashed", "without printing {\"ready\""]),
        ("dies", "exit 3".into(), long, ["none", "crashed", "exit status: 3"]),
        ("hangs", format!("{READY}; {ANSWER}; sleep 600"), long, ["feasible", "killed", "still"]),
        ("unasked", format!("{READY}; {ANSWER}"), "", ["feasible", "finished", ""]),
    ];
    let table = |(label, script, more, _): &(&str, String, &str, _)| {
        shell_solver(label, script, &format!("time_limit = '1s'\n{more}"))
    };
    let tables: String = cases.iter().map(table).collect();
    let sandbox = Sandbox::with_experiment(&format!("{ONE_CASE}{tables}"));
    // Three warm-ups of 60 s and one of 0.3 s, and five runs of 1.51 s.
    assert!(sandbox.stdout("run e.toml --dry-run").contains("at most 0.0522 core-hours"));
    sandbox.succeed("run e.toml --jobs 2");
    for (row, (label, _, _, [status, stop, message])) in sandbox.rows("out/e").iter().zip(cases) {
        assert_eq!([&row["solver"], &row["status"], &row["stop"]], [label, status, stop]);
        assert!(row["message"].contains(message), "{row:?}");
        assert_eq!(row["message"].is_empty(), message.is_empty(), "{row:?}");
    }
}
