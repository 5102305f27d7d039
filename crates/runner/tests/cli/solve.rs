//! `solve`, `solvers` and `completions`.

use std::process::Stdio;

use serde_json::{Value, json};

use crate::sandbox::{Sandbox, project, read_csv, text};

const EXAMPLE: &str =
    "solve --registers 1,2,7,8,10,11,13,15,16,19-23,26,28,30,33,37,40 --mu 7 --alpha 3 --beta 2";

fn answer(sandbox: &Sandbox, arguments: &str) -> Value {
    serde_json::from_str(&sandbox.stdout(&format!("{arguments} --json"))).unwrap()
}

const CAT: &str = if cfg!(windows) { "cmd /c type" } else { "cat" };

#[test]
fn the_papers_example() {
    let sandbox = Sandbox::new();
    assert!(sandbox.stdout(&format!("{EXAMPLE} --max-frame 4")).contains("total    96 in"));
    assert_eq!(answer(&sandbox, &format!("{EXAMPLE} --max-frame 5"))["objective"], 93.0);
    let greedy = answer(&sandbox, &format!("{EXAMPLE} --max-frame 4 --solver gr1"));
    assert_eq!(
        [&greedy["status"], &greedy["objective"], &greedy["optimum"]],
        [&json!("feasible"), &json!(101.0), &json!(96.0)]
    );
    assert!((greedy["gap_percent"].as_f64().unwrap() - 500.0 / 96.0).abs() < 1e-8);
    assert_eq!(answer(&sandbox, &format!("{EXAMPLE} --solver gr1"))["frames"], json!([[1, 40]]));
}

#[test]
fn a_users_files_give_the_papers_timing() {
    let sandbox = Sandbox::new();
    sandbox.write("list.txt", "500\n3\n1\n3\n");
    sandbox.write("table.csv", "\u{feff}name;Address\r\nb;3\r\na;1\r\nc;500\r\n");
    for file in ["list.txt", "table.csv"] {
        let found = answer(&sandbox, &format!("solve {file} --baud 9600"));
        assert_eq!(found["frames"], json!([[1, 3], [500, 500]]));
        assert_eq!(found["objective"], (3.0 * 18_000.0 + 216_000.0 + 207_000.0) / 9600.0 + 40.0);
    }
}

#[test]
fn iterations_and_a_seed_repeat_a_search() {
    let sandbox = Sandbox::new();
    let run =
        |seed| answer(&sandbox, &format!("{EXAMPLE} --solver tabu --iterations 3 --seed {seed}"));
    assert_eq!(run(5)["frames"], run(5)["frames"]);
    assert_ne!(run(5)["frames"], run(6)["frames"]);
    assert_eq!([&run(5)["iterations"], &run(5)["stop"]], [&json!(3), &json!("iteration_limit")]);
}

#[test]
fn periods_come_from_a_list_or_from_a_file() {
    let sandbox = Sandbox::new();
    sandbox.stdout("generate --sizes 35 --count 1 --periods mixed --out made");
    let solve = |periods: &str| {
        format!("solve made/n035-01.txt --baud 9600 --solver longest-first --periods {periods}")
    };
    let list = sandbox.read("made/n035-01.periods");
    let lines = format!("\u{feff}{}", list.replace(',', "\r\n"));
    sandbox.write("wide", lines.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    let phases = |periods| answer(&sandbox, &solve(periods))["phases"].clone();
    let listed = phases(list.trim());
    assert_eq!(listed.as_array().unwrap().len(), 35);
    assert_eq!([&phases("made/n035-01.periods"), &phases("wide")], [&listed; 2]);

    sandbox.write("bad.periods", "1,2,x");
    sandbox.refuse(&solve("bad.periods"), "bad.periods: `x` is no period");
    sandbox.refuse(&solve("absent.periods"), "--periods: absent.periods: ");
}

/// At addresses in the billions, `exact` cannot tell costs apart that differ by 1e-8.
#[test]
fn a_true_proof_stands_where_the_exact_method_has_rounded() {
    let sandbox = Sandbox::new();
    let mut beaten = 0;
    for beta in ["1.89999999", "1.90000001"] {
        let problem = "--registers 0,4294967290,4294967292 --max-frame 5 --mu 1.1 --alpha 0.1";
        let [exact, proof] = ["exact", "exhaustive"].map(|name| {
            answer(&sandbox, &format!("solve {problem} --beta {beta} --solver {name}"))
        });
        assert_eq!([&proof["status"], &proof["optimum"]], [&json!("optimal"), &proof["objective"]]);
        beaten += u32::from(proof["objective"].as_f64() < exact["objective"].as_f64());
    }
    assert!(beaten > 0, "these problems no longer make `exact` round");
}

#[test]
fn a_case_with_a_record_leads_with_the_gap_to_it_however_it_is_stated() {
    let sandbox = Sandbox::new();
    sandbox.copy_from_project("instances/rates/coprime");
    sandbox.copy_from_project("results/rates-hard");
    let records = read_csv(&project().join("crates/runner/presets/rates-hard-records.csv"));
    let row = records.iter().find(|row| row["instance"].starts_with("coprime/")).unwrap();
    let (name, baud, record) =
        (&row["instance"], &row["baud"], row["peak"].parse::<f64>().unwrap());
    let from_files = format!("solve {name}.txt --periods {name}.periods --baud {baud}");
    for case in [&from_files, &format!("solve rates-hard --instance {name} --baud {baud}")] {
        let solve = format!("{case} --solver aligned");
        let found = answer(&sandbox, &solve);
        let gap = 100.0 * (found["objective"].as_f64().unwrap() - record) / record;
        let printed = sandbox.stdout(&format!("{solve} --print gap_to_best_known_percent"));
        assert!(gap > 1.0 && (printed.trim().parse::<f64>().unwrap() - gap).abs() < 1e-8);
        assert_eq!(found["best_known"], record);
        assert_eq!(found["gap_to_best_known_percent"].to_string(), printed.trim());
    }

    let solve = format!("{from_files} --solver aligned");
    let shown = sandbox.stdout(&solve);
    assert!(shown.lines().next().unwrap().contains("% to the record of "), "{shown}");
    assert!(shown.lines().count() < 20 && shown.contains("5 longest of 210 ticks"), "{shown}");
    assert!(sandbox.stdout(&format!("{solve} --all-ticks")).lines().count() > 210);

    sandbox.write("record", format!(r#"{{"phases": [{}]}}"#, row["phases"].replace(' ', ",")));
    let print = "--print gap_to_best_known_percent";
    assert_eq!(sandbox.stdout(&format!("{from_files} {print} --command -- {CAT} record")), "0\n");
    // With another limit on frames it is another case.
    sandbox.refuse(&format!("{solve} --max-frame 100 {print}"), "no such gap");
}

#[test]
fn an_optimum_of_zero_gives_no_infinite_gap() {
    let sandbox = Sandbox::new();
    sandbox.write("frames", r#"{"frames": [[1, 2]], "bound": 0}"#);
    let problem = "solve --registers 1,2 --mu 0 --alpha 1 --beta 1";
    let worse = &format!("--command -- {CAT} frames")[..];
    for solver in [worse, "--solver milp", "--periods 1,1", "--periods 1,2 --solver aligned"] {
        let shown = sandbox.stdout(&format!("{problem} --time-limit 100ms --grace 9s {solver}"));
        assert!(!shown.contains("inf") && !shown.contains("NaN"), "{shown}");
    }
    sandbox.refuse(&format!("{problem} --print gap_percent {worse}"), "an optimum of 0");
    assert_eq!(sandbox.stdout(&format!("{problem} --print gap_percent")), "0\n");
}

#[test]
fn no_incumbent_is_an_answer() {
    let found = answer(
        &Sandbox::new(),
        "solve --registers 1-400 --baud 9600 --solver milp --time-limit 1ms",
    );
    assert_eq!([&found["status"], &found["objective"]], [&json!("none"), &Value::Null]);
}

#[test]
fn bad_input_names_its_cause() {
    let sandbox = Sandbox::new();
    sandbox.write("empty.txt", "");
    for (arguments, expected) in [
        ("--baud 9600", "--registers"),
        ("empty.txt --baud 9600", "empty.txt"),
        ("absent.txt --baud 9600", "absent.txt"),
        ("--registers 1", "--baud"),
        ("--registers 1 --baud 0", "--baud"),
        ("--registers 1 --mu -1 --alpha 1 --beta 1", "mu is -1"),
        ("--registers 1 --mu 1 --alpha inf --beta 1", "alpha is inf"),
        ("--registers 1 --baud 9600 --max-frame 0", "from 1"),
        ("--registers 1 --baud 9600 --solver best", "choose from exact"),
        ("--registers 1 --baud 9600 --solver tabu:x=1", "tenure"),
        ("--registers 1 --baud 9600 --solver easy", "μ = α + β"),
        ("--registers 1 --baud 9600 --time-limit 10", "like 500ms"),
        ("--registers 0-4000000000 --baud 9600", "000"),
        ("--registers 1-2000 --baud 9600 --solver milp", "at most 1000 registers"),
    ] {
        sandbox.refuse(&format!("solve {arguments}"), expected);
    }
}

#[test]
fn the_registry_feeds_the_list_and_the_help() {
    let sandbox = Sandbox::new();
    let (list, help) = (sandbox.stdout("solvers"), sandbox.stdout("solve --help"));
    assert!(
        regframe_solver::METHODS
            .iter()
            .all(|method| list.contains(method.summary) && help.contains(method.name))
    );
    let completions = sandbox.stdout("completions bash");
    assert!(completions.contains("--retry-crashed") && !completions.contains("supervise"));
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let sandbox = Sandbox::new();
    for arguments in [
        "solvers",
        "completions zsh",
        "solve --registers 1 --baud 9600",
        "run smoke --dry-run",
        "plan one.txt",
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output =
            sandbox.command(arguments).stdout(writer).stderr(Stdio::piped()).output().unwrap();
        assert!(
            output.status.success() && !text(&output.stderr).contains("pipe"),
            "{arguments}: {output:?}"
        );
    }
}
