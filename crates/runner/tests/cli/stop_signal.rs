//! Solvers that print only when they are told to stop.

use crate::sandbox::{ANSWER, ONE_CASE, Sandbox, shell_solver};

/// Answers a little after `signal`, and at no other time.
fn waiting_for(signal: &str) -> String {
    format!("stop() {{ sleep 0.05; {ANSWER}; exit; }}; trap stop {signal}; sleep 600 & wait")
}

#[test]
fn the_signal_comes_at_the_limit_and_its_answer_counts() {
    let wrapped = format!("sh -c {}; true", shlex::try_quote(&waiting_for("TERM")).unwrap());
    let cases = [
        ("direct", waiting_for("TERM"), "TERM", ["feasible", "time_limit"]),
        ("under a wrapper", wrapped, "SIGTERM", ["feasible", "time_limit"]),
        ("another signal", waiting_for("USR1"), "usr1", ["feasible", "time_limit"]),
        ("dies of it", format!("{ANSWER}; sleep 600"), "INT", ["feasible", "time_limit"]),
        ("fails", "trap 'exit 3' TERM; sleep 600 & wait".into(), "TERM", ["none", "crashed"]),
        ("early", ANSWER.into(), "TERM", ["feasible", "finished"]),
    ];
    let tables = cases.iter().map(|(label, script, signal, _)| {
        shell_solver(label, script, &format!("time_limit = '1s'\nstop_signal = '{signal}'"))
    });
    let head = format!("grace = '60s'\n{ONE_CASE}");
    let sandbox = Sandbox::with_experiment(&(head + &tables.collect::<String>()));
    sandbox.succeed("run e.toml --jobs 6");
    let rows = sandbox.rows("out/e");
    assert_eq!(rows.len(), cases.len());
    for (row, (.., expected)) in rows.iter().zip(&cases) {
        assert_eq!([&row["status"], &row["stop"]], *expected, "{row:?}");
    }
    assert!(rows[0]["elapsed_s"].parse::<f64>().unwrap() >= 1.0);
}

#[test]
fn no_signal_is_sent_unasked_and_asking_makes_another_run() {
    let solver = |more: &str| {
        let script = "trap 'echo told >&2' TERM; while :; do sleep 1; done";
        ONE_CASE.to_owned() + &shell_solver("s", script, &format!("time_limit = '500ms'\n{more}"))
    };
    let [plain, told] = ["", "stop_signal = 'TERM'"].map(|more| {
        let sandbox = Sandbox::with_experiment(&solver(more));
        sandbox.succeed("run e.toml");
        sandbox.rows("out/e").remove(0)
    });
    assert_eq!([&plain["stop"], &told["stop"], &plain["stderr"]], ["killed", "killed", ""]);
    assert!(told["stderr"].contains("told"), "{told:?}");
    assert!(plain["seed"] == told["seed"] && plain["run"] != told["run"]);
}

#[test]
fn a_signal_that_could_not_work_is_refused() {
    let (command, limit) = ("command = ['true']", "time_limit = '1s'");
    for (solver, signal, expected) in [
        (format!("{command}\n{limit}"), "'KILL'", "give TERM, INT"),
        (format!("{command}\n{limit}"), "15", "like stop_signal = \"TERM\""),
        (command.into(), "'TERM'", "`time_limit`; give one"),
        (format!("use = 'tabu'\n{limit}"), "'TERM'", "for a `command`"),
    ] {
        let file = format!("{ONE_CASE}[[solver]]\n{solver}\nstop_signal = {signal}");
        Sandbox::with_experiment(&file).refuse("run e.toml", expected);
    }
}
