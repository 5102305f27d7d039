//! What qualifies a result reaches every place that shows it.

use crate::sandbox::{Row, Sandbox, read_csv, shell_solver};

/// Answers with a frame for each register, or with every phase 0, and then does as `$1` says.
const SOLVER: &str = r#"
import json, sys
problem = json.loads(input())
size = len(problem["registers"])
if sys.argv[1] == "picky" and size == 20:
    raise MemoryError(f"no room for register {problem['registers'][0]}")
if sys.argv[1] == "picky" and size == 12:
    sys.exit(3)
answer = {"phases": [0] * size} if "periods" in problem else {"frames": [[r, r] for r in problem["registers"]]}
print(json.dumps(answer))
sys.exit(sys.argv[1] == "rude")
"#;

fn python(label: &str, more: &str) -> String {
    format!("[[solver]]\nlabel = '{label}'\ncommand = ['python3', 's.py', '{label}']\n{more}\n")
}

/// The terminal, and each file that has tables or notes.
fn everywhere(sandbox: &Sandbox, printed: String, folder: &str) -> [String; 4] {
    let file = |name| sandbox.read(&format!("{folder}/{name}")).replace(r"\allowbreak{}", "");
    [printed, file("summary.md"), file("summary.tex"), file("report.html")]
}

fn between(tests: &[Row], a: &str, b: &str) -> Row {
    let is_it = |test: &&Row| [[a, b], [b, a]].contains(&[&test["better"], &test["worse"]]);
    tests.iter().find(is_it).unwrap().clone()
}

#[test]
fn crashes_are_told_by_cause_and_case_in_both_problems() {
    for (periods, rival) in [("", "gr1"), ("periods = 'mixed'", "longest-first")] {
        let sandbox = Sandbox::with_experiment(&format!(
            "bauds = [9600]\n[instances]\nsizes = [8, 12, 20]\ncount = 2\n{periods}\n\
             [[solver]]\nuse = '{rival}'"
        ));
        sandbox.write("s.py", SOLVER);
        sandbox.succeed("run e.toml --out base");
        sandbox.write("mine.toml", python("picky", "") + &python("rude", "threads = 2"));
        let printed = sandbox.stdout("run mine.toml --base base --out mine");
        for text in everywhere(&sandbox, printed, "mine") {
            for expected in [
                "6 runs crashed after answering",
                "ran on 2 threads",
                "2 runs crashed on all 2 cases of 12 registers",
                "2 runs crashed on all 2 cases of 20 registers",
                "MemoryError",
                &format!("on the rest, on which the best rival, {rival}, has"),
            ] {
                assert!(text.contains(expected), "{expected}: {text}");
            }
        }
        assert!(sandbox.read("mine/by-size.md").contains("6 runs crashed after answering"));
        assert!(sandbox.stdout("show mine --instance n008-01").contains("ran on 2 threads"));
        let page = sandbox.read("mine/report.html");
        assert!(page.contains("so it has no mean gap. Note: 4 runs crashed"), "{page}");
        let tests = read_csv(&sandbox.path("mine/comparisons.csv"));
        assert!(between(&tests, "rude", rival)["note"].contains("rude: 6 runs crashed after"));
        assert!(between(&tests, "picky", rival)["note"].contains("the lead leaves out 4 cases"));
    }
}

#[test]
fn a_rival_that_is_run_again_is_not_the_users() {
    let sandbox = Sandbox::with_experiment(
        "bauds = [9600]\n[instances]\nsizes = [12]\ncount = 2\nperiods = 'mixed'\n\
         [[solver]]\nuse = 'anneal'\niterations = 100",
    );
    sandbox.write("s.py", SOLVER);
    sandbox.succeed("run e.toml --out base");
    let again = "[[solver]]\nuse = 'anneal'\nlabel = 'anneal here'\niterations = 2000\n";
    sandbox.write("mine.toml", again.to_owned() + &python("plain", ""));
    let printed = sandbox.stdout("run mine.toml --base base --out mine");
    assert!(
        printed.contains("The best of yours") && printed.contains("beat plain on 2"),
        "{printed}"
    );
    assert!(sandbox.read("mine/report.html").contains("<h1>plain: "));
}

#[test]
fn naming_a_setting_keeps_it_on_the_held_out_half() {
    let sandbox = Sandbox::with_experiment(
        "bauds = [9600]\n[instances]\nsizes = [30]\ncount = 6\n[[solver]]\nuse = 'gr1'\n\
         [[solver]]\nuse = 'tabu'\niterations = 20\nsweep = { p = [0.1, 0.5, 1] }",
    );
    sandbox.succeed("run e.toml --out f");
    let tests = read_csv(&sandbox.path("f/comparisons.csv"));
    let picked =
        [&tests[0]["better"], &tests[0]["worse"]].into_iter().find(|it| *it != "gr1").unwrap();
    sandbox.succeed(&format!("report f --solvers 'gr1,{picked}'"));
    assert_eq!(
        (read_csv(&sandbox.path("f/comparisons.csv")), &*tests[0]["instances"]),
        (tests.clone(), "3")
    );
    let printed = sandbox.stdout("report f --solvers 'tabu p=0.1,tabu p=0.5,tabu p=1'");
    assert_eq!(read_csv(&sandbox.path("f/comparisons.csv")).len(), 3);
    assert!(printed.contains("one of 3 settings, on the held-out half"), "{printed}");
    assert_eq!(read_csv(&sandbox.path("f/comparisons.csv"))[0]["instances"], "3");
}

#[test]
fn an_optimum_of_zero_is_left_out_with_a_word() {
    for (periods, solvers) in
        [("", ["exact", "gr1"]), ("periods = 'mixed'", ["aligned", "longest-first"])]
    {
        let solvers = solvers.map(|name| format!("[[solver]]\nuse = '{name}'\n")).concat();
        let sandbox = Sandbox::with_experiment(&format!(
            "[instances]\nsizes = [9]\ncount = 2\ncosts = {{ mu = 0, alpha = 1, beta = 1 }}\n{periods}\n{solvers}"
        ));
        let printed = sandbox.stdout("run e.toml --out f");
        sandbox.succeed("report f --by-case --at 1s --pdf --out g");
        let shown = sandbox.stdout("show f --instance n009-01");
        for text in everywhere(&sandbox, printed, "f") {
            assert!(text.contains("on 2 cases the best value is zero"), "{text}");
        }
        for text in [shown, sandbox.read("f/summary.md"), sandbox.read("g/by-case.md")] {
            assert!(!["inf", "NaN", "failed"].iter().any(|word| text.contains(word)), "{text}");
        }
    }
}

#[test]
fn a_build_for_development_says_so_beside_times_only() {
    let sandbox = Sandbox::with_experiment(
        &("bauds = [9600]\n[instances]\nfiles = ['one.txt']\n[[solver]]\nuse = 'gr1'\n".to_owned()
            + &shell_solver("outside", crate::sandbox::ANSWER, "")),
    );
    sandbox.succeed("run e.toml --out f");
    let count = sandbox.read("f/summary.md").matches("timed in a slow build").count();
    assert_eq!(count, usize::from(cfg!(debug_assertions)));
    assert!(!sandbox.read("f/by-size.md").contains("slow build"));
}

#[test]
fn a_build_for_development_says_so_beside_a_claims_times() {
    let sandbox = Sandbox::with_experiment(
        "[instances]\nsizes = [35, 100, 200, 300, 400, 500]\ncount = 1\n[[solver]]\nuse = 'gr1'\n",
    );
    sandbox.succeed("run e.toml --out f");
    let claims = read_csv(&sandbox.path("f/claims.csv"));
    let says_so = |claim: usize| claims[claim - 1].values().any(|it| it.contains("slow build"));
    assert_eq!([says_so(1), says_so(3)], [false, cfg!(debug_assertions)]);
}
