//! `regframe model`, and `engine` with made-up adapters. `tests/integration` has the real engines.

use serde_json::Value;

use crate::sandbox::{Row, Sandbox, read_csv};

/// The optimum is 15, with a cut after the second register only. All apart take 21.
const PROBLEM: &str = "--registers 1,2,9 --mu 7 --alpha 3 --beta 2 --max-frame 4";
const CASES: &str =
    "[instances]\nfiles = ['three.txt']\ncosts = { mu = 7, alpha = 3, beta = 2 }\nmax_frame = 4\n";
const NAME: &str = r#"echo '{"engine": "Toy", "version": "1.2"}'"#;
const APART: &str = r#"echo '{"values": {"x_1_1": 1, "x_2_2": 1, "x_3_3": 1}, "bound": 12}'"#;
const BEST: &str = r#"echo '{"values": {"x_1_2": 1, "x_3_3": 0.9999999}}'"#;
const PROOF: &str = r#"echo '{"optimal": true}'"#;

fn sandbox(solvers: &str) -> Sandbox {
    let sandbox = Sandbox::with_experiment(&format!("{CASES}{solvers}"));
    sandbox.write("three.txt", "1\n2\n9\n");
    sandbox
}

fn on_engine(label: &str, model: &str, lines: &[&str], more: &str) -> String {
    let script = toml::Value::from(lines.join("\n"));
    format!(
        "[[solver]]\nuse = '{model}'\nlabel = '{label}'\nengine = ['sh', '-c', {script}]\n{more}\n"
    )
}

fn cells<const N: usize>(rows: &[Row], label: &str, columns: [&str; N]) -> [String; N] {
    let row = rows.iter().find(|row| row["solver"] == label).unwrap();
    columns.map(|column| row[column].clone())
}

#[test]
fn an_export_names_the_papers_variables_and_equations() {
    let sandbox = Sandbox::new();
    let lp = sandbox.stdout(&format!("model {PROBLEM} --solver milp --format lp"));
    // M is 9, and addresses count from the first.
    assert!(lp.contains(" c9_3_1: 9 f_3_1 + lo_1 <= 17\n"), "{lp}");
    assert!(lp.contains(" c8_2: f_2_1 + f_2_2 + f_2_3 = 1\n"), "{lp}");
    assert!((8..=18).all(|equation| lp.contains(&format!("\n c{equation}_1"))), "{lp}");
    assert!(sandbox.stdout(&format!("model {PROBLEM} --solver cp")).contains("r = [0, 1, 8];"));

    for (flags, expected) in [
        ("--solver tabu", "tabu has no model"),
        ("--solver cp --format mps", "use --format minizinc"),
        ("--solver milp --format minizinc", "use --format mps or lp"),
        ("--solver milp-ticks", "give --periods"),
        ("--solver milp --periods 1,2,2", "use milp-ticks"),
        ("--solver cp:window=3", "leave it out"),
    ] {
        sandbox.refuse(&format!("model {PROBLEM} {flags}"), expected);
    }
    sandbox.refuse("model --registers 0-1000 --baud 9600 --solver milp", "at most 1000 registers");
}

#[test]
fn an_adapter_gets_the_exported_model_with_the_runs_limits() {
    let more = "time_limit = '50s'\nthreads = 3";
    let lines = [NAME, "cat > got", "echo a banner", APART, BEST, PROOF];
    let sandbox = sandbox(&on_engine("toy", "milp-path", &lines, more));
    sandbox.succeed("run e.toml");
    let rows = sandbox.rows("out/e");
    assert_eq!(
        cells(
            &rows,
            "toy",
            ["status", "stop", "objective", "bound", "backend", "frames", "stderr"]
        ),
        ["optimal", "finished", "15.0", "15.0", "Toy 1.2", "1-2 9", "a banner"]
    );
    let trace = read_csv(&sandbox.path("out/e/traces.csv"));
    assert_eq!(trace.iter().map(|point| &point["objective"]).collect::<Vec<_>>(), ["21.0", "15.0"]);

    let got = sandbox.read("got");
    let (task, model) = got.split_once('\n').unwrap();
    assert_eq!(model, sandbox.stdout(&format!("model {PROBLEM} --solver milp-path")));
    let task: Value = serde_json::from_str(task).unwrap();
    assert_eq!((&task["threads"], task["seed"].to_string()), (&3.into(), rows[0]["seed"].clone()));
    assert!((1.0..=50.0).contains(&task["time_limit_s"].as_f64().unwrap()), "{task}");
    assert!(sandbox.stderr("run out/e").contains("0 runs to do"));
}

#[test]
fn an_engines_word_is_taken_for_nothing() {
    let path = |label, lines: &[&str]| on_engine(label, "milp-path", lines, "time_limit = '50s'");
    let cp = |label, lines: &[&str]| on_engine(label, "cp", lines, "time_limit = '50s'");
    let solvers = [
        path("boasts", &[APART, PROOF]),
        path("slips", &[BEST, APART, PROOF]),
        path("sloppy", &[r#"echo '{"values": {"x_1_2": 1, "x_3_3": 1}, "bound": "?", "x": NaN}'"#]),
        path("too wide", &[r#"echo '{"values": {"x_3_3": 1}}'"#]),
        path("stranger", &[r#"echo '{"values": {"y": 1}}'"#]),
        path("garbled", &[r#"echo '{"values": [1, 0]}'"#]),
        path("dies", &[APART, "exit 3"]),
        path("silent", &["true"]),
        cp("bits", &[r#"echo '{"values": {"b_2": 1, "lo_1": 0}, "bound": -Infinity}'"#]),
        cp("no such bit", &[r#"echo '{"values": {"b_3": 1}}'"#]),
    ];
    let sandbox = sandbox(&solvers.concat());
    sandbox.succeed("run e.toml");
    let rows = sandbox.rows("out/e");
    for (label, expected, message) in [
        ("boasts", ["feasible", "finished", "21.0"], "not the best"),
        ("slips", ["feasible", "finished", "15.0"], "could not be confirmed"),
        ("sloppy", ["feasible", "finished", "15.0"], ""),
        ("too wide", ["none", "crashed", ""], "spans more addresses"),
        ("stranger", ["none", "crashed", ""], "no variable `y`"),
        ("garbled", ["none", "crashed", ""], "is not like"),
        ("dies", ["feasible", "crashed", "21.0"], "exit status: 3"),
        ("silent", ["none", "crashed", ""], "printed no `values`"),
        ("bits", ["feasible", "finished", "15.0"], ""),
        ("no such bit", ["none", "crashed", ""], "no variable `b_3`"),
    ] {
        assert_eq!(cells(&rows, label, ["status", "stop", "objective"]), expected, "{label}");
        let [found] = cells(&rows, label, ["message"]);
        assert!(found.contains(message), "{label}: {found}");
    }
}

#[test]
fn an_engine_that_overruns_leaves_its_incumbent_and_bound_and_no_files() {
    let lines = [NAME, APART, "touch \"$TMPDIR/model\"; echo \"$TMPDIR\" > scratch", "sleep 60"];
    let sandbox = sandbox(&on_engine("toy", "milp-path", &lines, "time_limit = '1s'"));
    sandbox.succeed("run e.toml");
    assert_eq!(
        cells(&sandbox.rows("out/e"), "toy", ["stop", "objective", "bound", "backend"]),
        ["killed", "21.0", "12.0", "Toy 1.2"]
    );
    assert!(!std::path::Path::new(sandbox.read("scratch").trim()).exists());
}

#[test]
fn a_change_to_a_built_in_adapter_keeps_the_rows_and_is_warned_of() {
    // This interpreter prints its arguments, none of which is JSON.
    let sandbox = sandbox("[[solver]]\nuse = 'cp'\nengine = ['echo', 'engines/scip_engine.py']");
    let run = || crate::sandbox::text(&sandbox.command("run e.toml").output().unwrap().stderr);
    run();
    sandbox.edit_manifest("out/e", |manifest| {
        let engine = &mut manifest["experiment"]["solvers"][0]["program"]["built_in"]["engine"];
        assert_eq!(engine["directory"], ".");
        engine["data"][0]["hash"] = "earlier".into();
    });
    let said = run();
    assert!(said.contains("scip_engine.py changed") && said.contains("0 runs to do"), "{said}");
}

#[test]
fn a_missing_engine_is_skipped_until_it_is_there() {
    let check = r#"[ -d installed ] || exec echo '{"skipped": "install Toy"}'"#;
    let solvers = on_engine("toy", "milp-path", &[check, BEST], "")
        + "[[solver]]\nuse = 'cp'\nlabel = 'absent'\nengine = ['no-such-engine']\n"
        + "[[solver]]\nuse = 'milp'\nlabel = 'bare'\nengine = ['./bare', 'engines/cplex_engine.py']\n";
    let sandbox = sandbox(&solvers);
    // `-S` hides whatever packages this machine has.
    sandbox.write("bare", "#!/bin/sh\nexec python3 -S \"$@\"\n");
    let mut chmod = std::process::Command::new("chmod");
    assert!(chmod.arg("+x").arg(sandbox.path("bare")).status().unwrap().success());
    let printed = sandbox.succeed("run e.toml");
    let printed = crate::sandbox::text(&[printed.stdout, printed.stderr].concat());
    let rows = sandbox.rows("out/e");
    for (label, advice) in
        [("toy", "install Toy"), ("absent", "`no-such-engine`"), ("bare", "pip install cplex")]
    {
        let [stop, message] = cells(&rows, label, ["stop", "message"]);
        assert!(stop == "skipped" && message.contains(advice), "{label}: {stop} {message}");
        assert!(printed.contains(advice), "{printed}");
    }
    sandbox.write("installed/toy", "");
    sandbox.succeed("run e.toml");
    assert_eq!(cells(&sandbox.rows("out/e"), "toy", ["stop", "objective"]), ["finished", "15.0"]);
}

#[test]
fn a_built_in_adapter_imports_nothing_from_the_working_folder() {
    let sandbox = Sandbox::new();
    for module in ["random", "json", "cplex", "docplex", "pyscipopt"] {
        sandbox.write(&format!("{module}.py"), "open('ran', 'w')");
    }
    for adapter in ["cplex", "cp_optimizer", "scip", "minizinc"] {
        // Each gets the model that it does not take, so it declines whether or not it is installed.
        let model = if ["cplex", "scip"].contains(&adapter) { "cp" } else { "milp" };
        let engine = format!("--engine -- python3 engines/{adapter}_engine.py");
        let output =
            sandbox.command(&format!("solve {PROBLEM} --solver {model} {engine}")).output();
        let said = crate::sandbox::text(&output.unwrap().stderr);
        assert!(said.contains("is not installed") || said.contains(" takes "), "{adapter}: {said}");
        assert!(!sandbox.path("ran").exists(), "{adapter}");
    }
}

#[test]
fn an_adapters_script_is_part_of_the_solver_and_the_folder_keeps_it() {
    let sandbox = sandbox(
        "[[solver]]\nuse = 'milp-path'\nengine = ['sh', 'toy.sh', '{depth}']\nsweep = { depth = [1, 2] }",
    );
    let objectives = |folder| -> Vec<String> {
        sandbox.rows(folder).iter().map(|row| row["objective"].clone()).collect()
    };
    sandbox.write("toy.sh", APART);
    sandbox.succeed("run e.toml");
    assert_eq!(objectives("out/e"), ["21.0", "21.0"]);
    sandbox.write("toy.sh", format!("{APART}\n[ $1 = 1 ] || {BEST}"));
    sandbox.succeed("run e.toml");
    assert_eq!(objectives("out/e"), ["21.0", "15.0"]);
    std::fs::remove_file(sandbox.path("toy.sh")).unwrap();
    sandbox.succeed("run out/e --out again");
    assert_eq!(objectives("again"), ["21.0", "15.0"]);
}

#[test]
fn only_a_built_in_adapter_is_believed_on_several_rates() {
    let sandbox = Sandbox::new();
    // Both registers in one tick take 8, where one in each takes 7.
    let boast = r#"echo '{"values": {"p_1_0": 1, "p_2_0": 1, "peak": 8}, "optimal": true}'"#;
    sandbox.write("toy.sh", boast);
    let problem = "--registers 1,2 --periods 2,2 --mu 7 --alpha 3 --beta 2";
    let line = sandbox
        .stdout(&format!("solve {problem} --solver milp-ticks --json --engine -- sh toy.sh"));
    let answer: Value = serde_json::from_str(&line).unwrap();
    assert_eq!((&answer["objective"], &answer["status"]), (&8.0.into(), &"feasible".into()));
    assert_ne!(answer["optimum"], 8.0);
}

#[test]
fn mistakes_are_refused_before_any_run() {
    for (table, expected) in [
        ("use = 'hr'\nengine = ['sh']", "hr has no model"),
        ("use = 'milp'\nengine = []", "`engine` is empty"),
        ("use = 'milp'\nengine = 'cplex'", "write it like engine = ["),
        ("use = 'milp:backend=microlp'\nengine = ['sh']", "leave it out"),
        ("use = 'cp'\nengine = ['sh']\niterations = 5", "counts no `iterations`"),
        ("engine = ['sh']", "name one with `use"),
        ("use = 'milp'\nengine = ['python3', 'engines/cplex.py']", "engines/cplex_engine.py"),
    ] {
        sandbox(&format!("[[solver]]\n{table}")).refuse("run e.toml", expected);
    }
    Sandbox::new().refuse(&format!("solve {PROBLEM} --solver milp --engine"), "after `--`");
}

#[test]
fn the_preset_adds_both_models_to_the_published_results_or_stands_alone() {
    let sandbox = Sandbox::new();
    sandbox.copy_from_project("results");
    for base in ["--base results", ""] {
        let table = sandbox.stdout(&format!("run paper-engines {base} --dry-run"));
        for label in ["MILP on CPLEX 1000 s", "CP Optimizer 1000 s"] {
            let line = table.lines().find(|line| line.contains(label)).unwrap();
            assert_eq!(line.split(' ').filter(|&word| word == "600").count(), 2, "{line}");
        }
    }
}
