//! Solvers that misbehave become rows, and leave no process behind.

use crate::sandbox::{ANSWER, ONE_CASE, Row, Sandbox, shell_solver};

/// Starts a child, and a daemon in a session of its own, and notes all three process ids.
#[cfg(target_os = "linux")]
const SPAWN: &str =
    "sleep 600 & echo $! >> pids; (setsid sleep 600 & echo $! >> pids); echo $$ >> pids";

#[cfg(target_os = "linux")]
fn survivors(sandbox: &Sandbox) -> usize {
    let running = |pid: &&str| {
        std::fs::read_to_string(format!("/proc/{pid}/stat")).is_ok_and(|stat| !stat.contains(") Z"))
    };
    let pids = sandbox.read("pids");
    assert_eq!(pids.lines().count(), 3);
    pids.lines().filter(running).count()
}

fn run_one(script: &str, limits: &str) -> (Sandbox, Row) {
    let sandbox =
        Sandbox::with_experiment(&(ONE_CASE.to_owned() + &shell_solver("s", script, limits)));
    let output = sandbox.command("run e.toml").output().unwrap();
    let row = sandbox.rows("out/e").remove(0);
    assert_eq!(output.status.success(), row["stop"] != "crashed", "{output:?}");
    (sandbox, row)
}

#[test]
fn each_fault_is_a_row_and_the_campaign_goes_on() {
    let (long, short) = ("time_limit = '50s'", "time_limit = '500ms'");
    let cases = [
        ("crash", "echo oops >&2; exit 3".into(), long, ["none", "crashed", "exit status: 3"]),
        (
            "late crash",
            format!("{ANSWER}; kill -SEGV $$"),
            long,
            ["feasible", "crashed", "SIGSEGV"],
        ),
        ("hang", "sleep 600".into(), short, ["none", "killed", "still running"]),
        (
            "deaf",
            format!("trap '' TERM INT; {ANSWER}; exec >&- 2>&-; sleep 600"),
            short,
            ["feasible", "killed", ""],
        ),
        ("silent", "true".into(), long, ["none", "finished", ""]),
        ("garbage", r"printf 'hello\377\n'".into(), long, ["invalid", "finished", "`hello"]),
        (
            "wrong type",
            format!(r#"echo '{{"iterations": 9, {:70}"frames": [[7, 9.5]]}}'"#, ""),
            long,
            ["invalid", "finished", r#""frames": [[7, 9.5]]}` is not like"#],
        ),
        ("chatter", format!("echo hello; {ANSWER}"), long, ["feasible", "finished", "1 bad line"]),
        (
            "infeasible",
            r#"echo '{"frames": []}'"#.into(),
            long,
            ["invalid", "finished", "register 7 is in no frame"],
        ),
        ("endless lines", "yes".into(), long, ["invalid", "killed", "no end"]),
        ("endless line", "cat /dev/zero".into(), long, ["invalid", "killed", "no end"]),
        ("endless stderr", "yes >&2".into(), short, ["none", "killed", "still running"]),
        (
            "no newline",
            r#"printf '{"frames": [[7, 7]], "optimal": true}'"#.into(),
            long,
            ["optimal", "finished", ""],
        ),
        (
            "kills its supervisor",
            "kill -KILL $PPID".into(),
            long,
            ["none", "crashed", "supervised"],
        ),
    ];
    let mut file = ONE_CASE.to_owned() + "[[solver]]\ncommand = ['./absent']\n";
    file.extend(cases.iter().map(|(label, script, limit, _)| shell_solver(label, script, limit)));
    let sandbox = Sandbox::with_experiment(&file);
    let summary = sandbox.stdout("run e.toml --jobs 2");
    let rows = sandbox.rows("out/e");
    assert_eq!(rows.len(), cases.len() + 1);
    assert!(rows[0]["stop"] == "crashed" && rows[0]["message"].contains("cannot start `./absent`"));
    for (row, (label, _, _, [status, stop, message])) in rows[1..].iter().zip(cases) {
        assert_eq!([&row["solver"], &row["status"], &row["stop"]], [label, status, stop]);
        assert!(row["message"].contains(message) && row["stderr"].len() <= 2000, "{row:?}");
    }
    assert_eq!(rows[1]["stderr"], "oops");
    for line in ["crash: 1 run crashed", "hang: 1 run killed", "garbage: 1 run invalid"] {
        assert!(summary.contains(line), "{summary}");
    }
}

#[test]
fn the_best_report_counts_and_a_false_proof_does_not() {
    let lines = r#"echo '{"frames": [[1, 100]]}'; echo '{"frames": [[1, 2], [100, 100]]}'; echo '{"frames": [[1, 1], [2, 2], [100, 100]]}'"#;
    let boast = r#"echo '{"frames": [[1, 100]], "optimal": true, "bound": 200}'"#;
    let sandbox = Sandbox::with_experiment(
        &[ONE_CASE, &shell_solver("a", lines, ""), &shell_solver("b", boast, "")].concat(),
    );
    sandbox.write("one.txt", "1\n2\n100\n");
    sandbox.succeed("run e.toml");
    let rows = sandbox.rows("out/e");
    assert_eq!(
        [&rows[0]["frames"], &rows[0]["objective"], &rows[0]["gap_percent"]],
        ["1-2 100", "87.8125", "0.0"]
    );
    assert_eq!([&rows[1]["status"], &rows[1]["bound"]], ["feasible", ""]);
}

#[test]
fn a_solver_that_never_reads_a_large_problem_is_still_stopped() {
    let file = "bauds = [9600]\n[instances]\nsizes = [50000]\ncount = 1\n".to_owned();
    let sandbox =
        Sandbox::with_experiment(&(file + &shell_solver("s", "sleep 600", "time_limit = '10ms'")));
    sandbox.succeed("run e.toml");
    assert_eq!(sandbox.rows("out/e")[0]["stop"], "killed");
}

#[test]
#[cfg(target_os = "linux")]
fn memory_is_limited_across_descendants() {
    let hog = "python3 -c 'import time; held = b\"x\" * 70_000_000; time.sleep(600)'";
    let (_, row) =
        run_one(&format!("{ANSWER}; {hog} & {hog}"), "memory_limit = '120MB'\ntime_limit = '50s'");
    assert_eq!([&row["status"], &row["stop"]], ["feasible", "memory"]);
    assert!(row["peak_memory_bytes"].parse::<u64>().unwrap() > 120_000_000);
    assert!(row["cpu_s"].parse::<f64>().unwrap() > 0.0);
}

#[test]
#[cfg(target_os = "linux")]
fn descendants_end_with_their_run() {
    for (ending, limit, stop) in [("exit", "50s", "finished"), ("wait", "1s", "killed")] {
        let (sandbox, row) =
            run_one(&format!("{SPAWN}; {ending}"), &format!("time_limit = '{limit}'"));
        assert_eq!((row["stop"].as_str(), survivors(&sandbox)), (stop, 0));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn no_child_outlives_the_runner() {
    use crate::sandbox::wait_until;
    use rustix::process::{Pid, Signal, kill_process};

    for signal in [Signal::KILL, Signal::INT, Signal::TERM] {
        let sandbox = Sandbox::with_experiment(
            &(ONE_CASE.to_owned() + &shell_solver("s", &format!("{SPAWN}; wait"), "")),
        );
        let mut runner = sandbox.start("run e.toml");
        wait_until("the solver has started", || sandbox.read("pids").lines().count() == 3);
        assert_eq!(survivors(&sandbox), 3);
        kill_process(Pid::from_child(&runner), signal).unwrap();
        assert!(!runner.wait().unwrap().success());
        wait_until("its children are gone", || survivors(&sandbox) == 0);
        assert!(sandbox.rows("out/e").is_empty(), "an interrupted run is no result");
    }
}

#[test]
fn the_summary_explains_a_crash() {
    let (sandbox, _) = run_one("echo first >&2; echo no such module >&2; exit 1", "");
    let summary = sandbox.stdout("report out/e");
    assert!(
        summary.contains("after `no such module`); to try again, run `")
            && summary.contains(" run out/e --retry-crashed`"),
        "{summary}"
    );
}
