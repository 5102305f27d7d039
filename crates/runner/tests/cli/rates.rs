//! The problem with several poll rates, in the same harness.

use crate::sandbox::{Sandbox, shell_solver};

const COSTS: &str = "--mu 7 --alpha 3 --beta 2 --max-frame 4";

fn solve(sandbox: &Sandbox, arguments: &str) -> serde_json::Value {
    serde_json::from_str(&sandbox.stdout(&format!("solve {arguments} {COSTS} --json"))).unwrap()
}

#[test]
fn periods_and_phases_follow_the_registers_as_written() {
    let sandbox = Sandbox::new();
    // Register 20 is read in every tick, for 7; the pairs take 8 each, in ticks of their own.
    let problem = "--registers 20,1-2,8,7 --periods 1,2,2,2,2";
    let found = solve(&sandbox, &format!("{problem} --iterations 2000"));
    assert_eq!(
        (found["solver"].as_str(), found["objective"].as_f64()),
        (Some("anneal"), Some(15.0))
    );
    assert!(
        [[0, 0, 0, 1, 1], [0, 1, 1, 0, 0]]
            .iter()
            .any(|phases| found["phases"] == serde_json::json!(phases))
    );
    assert!(found["bound"].as_f64().unwrap() <= 15.0);

    let aligned = solve(&sandbox, &format!("{problem} --solver aligned"));
    assert_eq!(
        (aligned["objective"].as_f64(), &aligned["optimum"]),
        (Some(23.0), &serde_json::Value::Null)
    );
    assert!(
        sandbox
            .stdout(&format!("solve {problem} {COSTS} --solver aligned"))
            .contains("to the bound")
    );

    for (arguments, expected) in [
        ("--registers 1,2 --periods 1", "--periods"),
        ("--registers 1,2 --periods 1,x", "`x` is no period"),
        ("--registers 1,2 --periods 1,0", "--periods"),
        ("--registers 1,2,1 --periods 1,2,4", "twice"),
        ("--registers 1,2 --periods 4000000000,7", "ticks"),
        ("--registers 1,2 --periods 1,2 --solver exact", "for one poll rate"),
        ("--registers 1,2 --solver anneal", "give --periods"),
    ] {
        sandbox.refuse(&format!("solve {arguments} {COSTS}"), expected);
    }
}

#[test]
fn the_runner_checks_phases_and_takes_no_strangers_word_for_a_proof() {
    let zeros = |count: usize| format!("{:?}", vec![0; count]);
    let say = |label: &str, line: String| shell_solver(label, &format!("echo '{line}'"), "");
    let sandbox = Sandbox::with_experiment(
        &[
            "bauds = [9600]\n[instances]\nsizes = [12]\ncount = 1\nperiods = 'mixed'\n".into(),
            "[[solver]]\nuse = 'aligned'\n".into(),
            say("boast", format!(r#"{{"phases": {}, "optimal": true, "bound": 1e9}}"#, zeros(12))),
            say("short", format!(r#"{{"phases": {}}}"#, zeros(11))),
            say("beyond", format!(r#"{{"phases": {:?}}}"#, [16; 12])),
            say("negative", format!(r#"{{"phases": {:?}}}"#, [-1; 12])),
            say("frames", r#"{"frames": [[1, 2]]}"#.into()),
        ]
        .concat(),
    );
    sandbox.succeed("run e.toml");
    let rows = sandbox.rows("out/e");
    for column in ["objective", "bound", "phases", "gap_to_bound_percent"] {
        assert!(!rows[0][column].is_empty() && rows[0][column] == rows[1][column], "{rows:?}");
    }
    assert_eq!(
        [&rows[1]["status"], &rows[1]["optimum"], &rows[1]["gap_percent"]],
        ["feasible", "", ""]
    );
    assert!(rows[2..].iter().all(|row| row["status"] == "invalid"), "{rows:?}");
}

#[test]
fn the_example_in_python_beats_polling_all_at_once() {
    let sandbox = Sandbox::new();
    sandbox.copy_from_project("examples");
    sandbox.succeed("run examples/rates.toml");
    let rows = sandbox.rows("out/rates");
    let peaks = |label: &str| -> Vec<f64> {
        let own = rows.iter().filter(|row| row["solver"] == label);
        own.map(|row| row["objective"].parse().unwrap()).collect()
    };
    assert!(!peaks("mine").is_empty());
    assert!(peaks("mine").iter().zip(peaks("aligned")).all(|(&mine, aligned)| mine < aligned));
}

/// It prints the peak that it has reached by adding up the prices of its moves.
#[test]
fn the_example_in_python_prices_its_moves_as_the_runner_does() {
    let sandbox = Sandbox::new();
    sandbox.copy_from_project("examples");
    sandbox.succeed("generate --sizes 40 --count 2 --density 0.2 --periods mixed --out made");
    for (instance, timing) in [
        (1, "--baud 9600"),
        (2, "--baud 115200"),
        (1, "--mu 7 --alpha 3 --beta 2 --max-frame 4"),
        (2, "--mu 20 --alpha 1 --beta 2"),
        (1, "--mu 1 --alpha 0.3 --beta 5"),
        (2, "--mu 3 --alpha 0 --beta 2 --max-frame 9"),
    ] {
        let case = format!("made/n040-0{instance}.txt --periods made/n040-0{instance}.periods");
        let solver = "--iterations 400 --json --command -- python3 examples/my_scheduler.py";
        let found = sandbox.stdout(&format!("solve {case} {timing} {solver}"));
        let found: serde_json::Value = serde_json::from_str(&found).unwrap();
        let [ours, its] =
            [&found["objective"], &found["stats"]["peak"]].map(|it| it.as_f64().unwrap());
        assert!((ours - its).abs() < 1e-9 * ours, "{timing}: {found}");
        assert!(found["iterations"].as_u64() > Some(20), "it hardly moved: {found}");
    }
}

#[test]
fn a_file_may_have_its_own_periods() {
    let file = "[instances]\nfiles = ['four.txt']\nperiods = 'files'\nmax_frame = 4\n\
                costs = { mu = 7, alpha = 3, beta = 2 }\n[[solver]]\nuse = 'longest-first'";
    let sandbox = Sandbox::with_experiment(file);
    sandbox.write("four.txt", "1 2 7 8");
    sandbox.refuse("run e.toml", "four.periods");
    sandbox.write("four.periods", "2,2,2");
    sandbox.refuse("run e.toml", "one for each register");
    sandbox.write("four.periods", "\u{feff}2\r\n2\r\n2\r\n2\r\n");
    sandbox.succeed("run e.toml");
    assert_eq!(sandbox.rows("out/e")[0]["objective"], "8.0");
    sandbox.write("e.toml", file.replace("'files'", "'mixed'"));
    assert!(sandbox.stderr("run e.toml --dry-run").contains("drawn from the seed"));
}
