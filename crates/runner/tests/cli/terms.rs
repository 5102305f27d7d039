//! `solve` and `run` accept, warn of and refuse the same solvers.

use crate::sandbox::{ONE_CASE, Sandbox, text};

#[test]
fn flags_and_keys_get_one_verdict() {
    let sandbox = Sandbox::new();
    let (signal, timed) = ("stop_signal = 'TERM'", "time_limit = '9s'");
    let mut cases = vec![
        ("--solver gr1 --threads 1", "use = 'gr1'\nthreads = 1".into(), Ok(None)),
        ("--solver gr1 --threads 2", "use = 'gr1'\nthreads = 2".into(), Err("is for a command or")),
        (
            "--solver gr1 --warm-up",
            "use = 'gr1'\nwarm_up = true".into(),
            Err("up is for a command"),
        ),
        (
            "--warm-up-limit 1s --command -- true",
            "command = ['true']\nwarm_up_limit = '1s'".into(),
            Err("give both"),
        ),
        ("--solver tabu --time-limit none", "use = 'tabu'".into(), Err("never ends by itself")),
        (
            "--solver milp --iterations 5",
            "use = 'milp'\niterations = 5".into(),
            Ok(Some("warning: milp counts no iterations")),
        ),
        (
            "--solver cp --iterations 5 --engine -- true",
            "use = 'cp'\niterations = 5\nengine = ['true']".into(),
            Err("an engine counts no iterations"),
        ),
        ("--solver gr1 --stop-signal TERM", format!("use = 'gr1'\n{signal}"), Err("for a command")),
    ];
    if cfg!(unix) {
        cases.push((
            "--grace 0ms --stop-signal TERM --command -- true",
            format!("command = ['true']\n{signal}\n{timed}"),
            Ok(Some("warning: with a grace of 0, no answer")),
        ));
    }
    for (flags, table, verdict) in cases {
        sandbox.write("e.toml", format!("grace = '0ms'\n{ONE_CASE}[[solver]]\n{table}"));
        for command in [&format!("solve one.txt --baud 9600 {flags}"), "run e.toml --dry-run"] {
            let output = sandbox.command(command).output().unwrap();
            let said = text(&output.stderr).replace("--", "").replace('`', "");
            assert_eq!(output.status.success(), verdict.is_ok(), "{flags}, {command}: {said}");
            match verdict {
                Ok(None) => assert!(!said.contains("warning"), "{said}"),
                Ok(Some(words)) | Err(words) => assert!(said.contains(words), "{command}: {said}"),
            }
            assert!(!text(&output.stdout).contains("5 iterations"), "milp has no such budget");
        }
    }
}
