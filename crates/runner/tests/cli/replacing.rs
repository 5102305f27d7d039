//! `run` and `merge` replace or delete only what they wrote, and keep what they replace.

use crate::check::{edit_row, set};
use crate::sandbox::{Row, Sandbox, shell_solver};

const CASES: &str = "bauds = [9600]\n[instances]\nfiles = ['two.txt']\n";
/// Shell that does whatever `how.log` says. A file of that ending is not watched.
const OBEY: &str = ". ./how.log";
const GOOD: &str = r#"echo '{"frames": [[1, 2]]}'"#;
const POOR: &str = r#"echo '{"frames": [[1, 1], [2, 2]]}'"#;

/// Two runs of the solver `s`, which does as `how.log` says, and one of `gr1`.
fn study(how: &str) -> Sandbox {
    let solvers = shell_solver("s", OBEY, "repeats = 2") + "[[solver]]\nuse = 'gr1'\n";
    let sandbox = Sandbox::with_experiment(&[CASES, &solvers].concat());
    sandbox.write("two.txt", "1\n2\n");
    sandbox.write("how.log", how);
    sandbox
}

/// Follows the last hint on going back, and returns what that command says.
fn go_back(sandbox: &Sandbox, said: &str) -> String {
    let (_, hint) = said.rsplit_once("To go back:\n").unwrap_or_else(|| panic!("{said}"));
    let (_, arguments) = hint.lines().next().unwrap().split_once(" merge ").unwrap();
    sandbox.stderr(&format!("merge {arguments}"))
}

fn frames(rows: &[Row]) -> Vec<&str> {
    rows.iter().map(|row| row["frames"].as_str()).collect()
}

#[test]
fn rows_that_are_done_again_can_be_had_back() {
    let crashes_late = format!("{GOOD}; exit 1");
    for (first, flags, then) in [
        (GOOD, "--redo s", "exit 1"),
        (GOOD, "--redo s", POOR),
        (GOOD, "--redo-starved", "exit 1"),
        (&crashes_late, "--retry-crashed", "exit 1"),
        (&crashes_late, "--retry-crashed --shard 1/1", "echo garbage"),
    ] {
        let sandbox = study(first);
        sandbox.succeed("run e.toml --out f --shard 1/1");
        if flags == "--redo-starved" {
            edit_row(&sandbox.path("f/runs.csv"), 0, |row| set(row, &[("starved", "true")]));
        }
        let before = (sandbox.rows("f"), sandbox.read("f/traces.csv"));
        sandbox.write("how.log", then);
        let said = sandbox.stderr(&format!("run e.toml --out f {flags}"));
        let redone = sandbox.rows("f");
        assert_ne!(redone[0]["frames"], "1-2");
        assert_eq!(said.contains("lost a solution"), then != POOR, "{flags}: {said}");
        sandbox.succeed("check f/replaced/1");

        let said = go_back(&sandbox, &said);
        assert_eq!((sandbox.rows("f"), sandbox.read("f/traces.csv")), before, "{flags}");
        if then == POOR {
            go_back(&sandbox, &said);
            assert_eq!(sandbox.rows("f"), redone);
        }
    }
}

#[test]
fn rows_that_come_back_remember_the_files_that_made_them() {
    let sandbox = study("");
    sandbox.write("e.toml", [CASES, &shell_solver("s", ". ./how.txt", "")].concat());
    sandbox.write("how.txt", GOOD);
    sandbox.succeed("run e.toml --out f --shard 1/1");
    sandbox.write("how.txt", POOR);
    let said = sandbox.stderr("run e.toml --out f --redo s");
    assert!(!said.contains("stale"), "{said}");
    go_back(&sandbox, &said);
    assert_eq!(frames(&sandbox.rows("f")), ["1-2"]);
    assert!(sandbox.read("f/summary.md").contains("how.txt changed since"));
    assert!(sandbox.stderr("run e.toml --out f --dry-run").contains("how.txt changed"));

    sandbox.write("e.toml", [CASES, "[[solver]]\nuse = 'gr1'"].concat());
    sandbox.succeed("run e.toml --out f --shard 1/1");
    sandbox.refuse("merge f/replaced/2 --out f", "no longer asks for");
}

#[test]
fn a_merge_chooses_the_same_rows_in_any_order_and_says_so() {
    let sandbox = study("");
    for (folder, how) in [("a", POOR), ("b", GOOD), ("c", "exit 1")] {
        sandbox.write("how.log", how);
        sandbox.succeed(&format!("run e.toml --out {folder} --shard 1/1"));
    }
    let [a, b, c] = ["a", "b", "c"].map(|folder| sandbox.rows(folder));
    for (sources, out) in [("a b", "x"), ("b a", "y")] {
        let said = sandbox.stderr(&format!("merge {sources} --out {out}"));
        let expected = "a and b have different rows of 3 runs, 2 of them with different objectives";
        assert!(said.contains(expected), "{said}");
        assert_eq!(sandbox.rows(out), a);
    }
    // A folder loses its own rows only to sounder ones, and then keeps them within reach.
    sandbox.succeed("merge a b --out b");
    assert!(sandbox.rows("b") == b && !sandbox.path("b/replaced").exists());
    let said = sandbox.stderr("merge a --out c");
    assert_eq!(sandbox.rows("c"), [&a[..2], &c[2..]].concat());
    go_back(&sandbox, &said);
    assert_eq!(sandbox.rows("c"), c);
}

#[test]
fn a_base_does_not_take_the_place_of_a_folders_own_rows_unsaid() {
    let sandbox = study(GOOD);
    sandbox.succeed("run e.toml --out f --shard 1/1");
    sandbox.write("how.log", POOR);
    sandbox.succeed("run e.toml --out base --shard 1/1");
    let own = sandbox.rows("f");
    sandbox.write("more.toml", "[[solver]]\nuse = 'gr2'");
    let add = "run more.toml --base base --out f";
    let said = sandbox.stderr(add);
    assert_eq!(sandbox.rows("f")[..3], sandbox.rows("base"));
    assert!(!sandbox.stderr(add).contains("To go back"));
    go_back(&sandbox, &said);
    assert_eq!(sandbox.rows("f")[..3], own);
}

#[test]
fn a_users_files_stay_whatever_their_names() {
    let sandbox = study(GOOD);
    sandbox.succeed("run e.toml --out f --shard 1/1");
    let names = [
        ".drafts-paper/intro.tex",
        ".drafts-0123456789abcdef.partial/intro.tex",
        "notes.20261225.partial",
        "runs.csv.0123456789abcdef.partial",
        "figures/mine.20261225.partial",
        "shards/mine/done",
        "retired/done",
        "replaced/1/runs.csv",
        "slurm/shard.sh",
    ];
    names.iter().for_each(|name| sandbox.write(&format!("f/{name}"), "mine"));
    for command in ["check f", "run f --redo s", "merge f/replaced/2 --out f", "run f --shard 1/1"]
    {
        sandbox.succeed(command);
    }
    sandbox.refuse("run f --redo s --slurm", "shard.sh is not regframe's");
    for name in names {
        assert_eq!(sandbox.read(&format!("f/{name}")), "mine", "{name}");
    }
}

#[test]
fn of_two_rows_that_were_pasted_into_one_table_neither_is_dropped() {
    let sandbox = study(GOOD);
    for folder in ["f", "g"] {
        sandbox.succeed(&format!("run e.toml --out {folder} --shard 1/1"));
    }
    let both = sandbox.read("f/runs.csv") + sandbox.read("g/runs.csv").split_once('\n').unwrap().1;
    sandbox.write("f/runs.csv", &both);
    for command in ["run f", "merge g --out f"] {
        sandbox.refuse(command, "runs.csv, line 5: an earlier line has another row");
        assert_eq!(sandbox.read("f/runs.csv"), both);
    }
}
