//! A kill, or a full disk, at every step of each command that rewrites a result folder.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::sandbox::{Row, Sandbox, read_csv, shell_solver, text};

/// Strikes just before rename or removal number `STEP`. Steps on files that are made from the rows
/// count only with `REPORT`, and of the figures only the first.
const STRIKE: &str = r#"
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
static int steps, figures;
static int strikes(const char *from, const char *to) {
    int is_report = !strstr(from, ".drafts-") && from != to && !strstr(to, "probes.json");
    if (access(from, F_OK) || (is_report && !getenv("REPORT"))) return 0;
    if (strstr(to, "figures/") && __sync_fetch_and_add(&figures, 1)) return 0;
    if (__sync_add_and_fetch(&steps, 1) != atoi(getenv("STEP"))) return 0;
    close(creat("struck", 0600));
    if (!getenv("FULL")) raise(SIGKILL);
    errno = ENOSPC;
    return 1;
}
int rename(const char *from, const char *to) {
    return strikes(from, to) ? -1 : renameat(AT_FDCWD, from, AT_FDCWD, to);
}
int unlink(const char *path) { return strikes(path, path) ? -1 : unlinkat(AT_FDCWD, path, 0); }
"#;

/// One case of each problem.
const CASES: &str = "bauds = [9600]\n[[instances]]\nsizes = [6]\ncount = 1\n\
    [[instances]]\nname = 'rates'\nsizes = [6]\ncount = 1\nperiods = 'mixed'\n";
const TABU: &str = "[[solver]]\nuse = 'tabu'\niterations = 50\n";
const ANNEAL: &str = "[[solver]]\nuse = 'anneal'\niterations = 50\n";
const GR1: &str = "[[solver]]\nuse = 'gr1'\n";

fn sandbox(solvers: &[&str]) -> Sandbox {
    let sandbox = Sandbox::with_experiment(&(CASES.to_owned() + &solvers.concat()));
    sandbox.write("strike.c", STRIKE);
    shell(&sandbox, "cc -shared -fPIC -o strike.so strike.c");
    sandbox
}

fn shell(sandbox: &Sandbox, script: &str) {
    let output = Command::new("sh").args(["-ec", script]).current_dir(sandbox.path("")).output();
    assert!(output.as_ref().unwrap().status.success(), "{script}: {output:?}");
}

fn files(folder: &Path) -> Vec<PathBuf> {
    let paths = folder.read_dir().into_iter().flatten().map(|entry| entry.unwrap().path());
    let mut all: Vec<_> = paths.flat_map(|path| [files(&path), vec![path]].concat()).collect();
    all.sort();
    all
}

fn assert_rows_have_their_traces(folder: &Path, when: &str) {
    for runs in files(folder).iter().filter(|path| path.ends_with("runs.csv")) {
        let traces = read_csv(&runs.with_file_name("traces.csv"));
        for row in read_csv(runs) {
            let last = traces.iter().rfind(|point| point["run"] == row["run"]);
            let end = last.map_or("", |point| &point["objective"]);
            assert_eq!(end, row["objective"], "{when}: {}: {row:?}", runs.display());
        }
    }
}

/// Each row from `before` is still in some table of `folder`. Its times tell it from another try.
fn assert_no_row_is_lost(before: &Path, folder: &Path, when: &str) {
    let tries = |folder: &Path| -> BTreeSet<_> {
        let tables = files(folder).into_iter().filter(|path| path.ends_with("runs.csv"));
        let rows = tables.flat_map(|table| read_csv(&table));
        rows.map(|row| ["run", "elapsed_s", "cpu_s"].map(|column| row[column].clone())).collect()
    };
    assert!(tries(before).is_subset(&tries(folder)), "{when}");
}

/// Its rows and traces, the retired ones, and the names of its files.
fn contents(sandbox: &Sandbox) -> (Vec<Row>, Option<Vec<Row>>, Vec<PathBuf>) {
    let retired = sandbox.path("f/retired/runs.csv").exists();
    let mut names = files(&sandbox.path("f"));
    names.retain(|path| !path.starts_with(sandbox.path("f/retired")) || retired);
    // What is set aside depends on how far a command got. `assert_no_row_is_lost` looks there.
    names.retain(|path| !path.starts_with(sandbox.path("f/replaced")));
    (sandbox.results("f"), retired.then(|| sandbox.results("f/retired")), names)
}

/// Strikes `command`, which works on the folder `f`, at each of its steps in turn. Then `next` must
/// leave the folder as an unbroken `command` does. Returns the number of steps.
fn strike_each_step(sandbox: &Sandbox, command: &str, next: &str, variables: &[&str]) -> usize {
    shell(sandbox, "mkdir -p f; rm -rf before; cp -R f before");
    let restore = || shell(sandbox, "rm -rf f struck; cp -R before f");
    sandbox.succeed(command);
    let expected = contents(sandbox);
    for step in 1.. {
        restore();
        let mut struck = sandbox.command(command);
        struck.env("LD_PRELOAD", sandbox.path("strike.so")).env("STEP", step.to_string());
        let output = struck.envs(variables.iter().map(|name| (name, "1"))).output().unwrap();
        if !sandbox.path("struck").exists() {
            assert!(output.status.success(), "{command}: {}", text(&output.stderr));
            return step - 1;
        }
        let when = format!("`{command}` at step {step}");
        assert_rows_have_their_traces(&sandbox.path("f"), &when);
        sandbox.succeed(next);
        assert_no_row_is_lost(&sandbox.path("before"), &sandbox.path("f"), &when);
        assert_eq!(contents(sandbox), expected, "{when}");
    }
    unreachable!()
}

const RUN: &str = "run e.toml --out f";

#[test]
#[ignore = "slow: it simulates a fault at each of many steps"]
fn a_first_run_and_its_report() {
    assert!(strike_each_step(&sandbox(&[TABU, ANNEAL]), RUN, RUN, &["REPORT"]) > 10);
}

#[test]
#[ignore = "slow: it simulates a fault at each of many steps"]
fn a_redo_and_then_a_plain_run() {
    let sandbox = sandbox(&[TABU, ANNEAL, GR1]);
    sandbox.succeed(RUN);
    let redo = format!("{RUN} --redo tabu --redo anneal");
    for variables in [&[][..], &["FULL"]] {
        assert!(strike_each_step(&sandbox, &redo, RUN, variables) > 5);
    }
}

#[test]
fn rows_that_retire_while_others_return() {
    let sandbox = sandbox(&[TABU, GR1]);
    sandbox.succeed(RUN);
    sandbox.write("e.toml", [CASES, ANNEAL, GR1].concat());
    sandbox.succeed(RUN);
    sandbox.write("e.toml", [CASES, TABU, GR1].concat());
    assert!(strike_each_step(&sandbox, RUN, RUN, &[]) > 6);
}

#[test]
fn a_shard_whose_retry_replaces_a_crash() {
    let script = r#"echo '{"phases": [0, 0, 0, 0, 0, 0]}'; test -e mended.log"#;
    let sandbox = sandbox(&[GR1, &shell_solver("s", script, "sets = ['rates']")]);
    sandbox.succeed(RUN);
    sandbox.write("mended.log", "");
    let retry = format!("{RUN} --retry-crashed --shard 1/1");
    assert!(strike_each_step(&sandbox, &retry, &retry, &[]) > 5);
}

#[test]
fn a_shard_that_takes_in_a_base() {
    let sandbox = sandbox(&[TABU, ANNEAL]);
    sandbox.succeed("run e.toml --out base --shard 1/1");
    sandbox.write("mine.sh", "");
    sandbox.write("mine.toml", format!("{GR1}[[solver]]\ncommand = ['sh', 'mine.sh']"));
    let add = "run mine.toml --base base --out f --shard 1/1";
    assert!(strike_each_step(&sandbox, add, add, &[]) > 8);
}

#[test]
fn a_merge_and_a_report_that_gathers_a_shard() {
    let sandbox = sandbox(&[TABU, ANNEAL]);
    sandbox.succeed("run e.toml --out f --shard 1/2");
    sandbox.succeed("run e.toml --out other --shard 2/2");
    shell(&sandbox, "cp -R f half");
    let merge = "merge f other --out f";
    assert!(strike_each_step(&sandbox, merge, merge, &[]) > 2);
    shell(&sandbox, "rm -r f; mv half f; mkdir -p f/shards/2; cp other/*.csv f/shards/2");
    assert!(strike_each_step(&sandbox, "report f", "report f", &[]) > 3);
}

#[test]
#[ignore = "slow: it simulates a fault at each of many steps"]
fn the_upgrade_of_each_earlier_format() {
    for format in ["format-1", "format-2", "format-3"] {
        let sandbox = sandbox(&[]);
        sandbox.copy_from_project(&format!("crates/runner/tests/{format}"));
        shell(&sandbox, &format!("mv {format}/folder f"));
        let resume = "run f --shard 1/1";
        assert!(strike_each_step(&sandbox, resume, resume, &[]) > 2);
    }
}
