//! Runs that got too little of the processor.

use crate::check::{edit_row, set};
use crate::resume::expect_to_do;
use crate::sandbox::{Sandbox, read_csv};

fn starved(sandbox: &Sandbox) -> Vec<String> {
    let rows = sandbox.rows("f").into_iter().filter(|row| row["starved"] == "true");
    rows.map(|row| row["solver"].clone()).collect()
}

#[test]
fn they_are_named_like_late_ones_and_redone_alone() {
    let sandbox = Sandbox::with_experiment(
        "bauds = [9600]\n[[instances]]\nsizes = [9]\ncount = 2\n\
         [[instances]]\nname = 'rates'\nsizes = [9]\ncount = 1\nperiods = 'mixed'\n\
         [[solver]]\nuse = 'gr1'\n[[solver]]\nuse = 'hr'\n[[solver]]\nuse = 'aligned'\n",
    );
    sandbox.succeed("run e.toml --out f");
    // The last two are too short to judge: one that ran out of time, and one that did not.
    for (place, stop, elapsed, cpu) in [
        (0, "time_limit", "0.2", "0.03"),
        (4, "finished", "2.0", "1.1"),
        (1, "time_limit", "2.0", "1.3"),
        (2, "time_limit", "0.05", "0.001"),
        (3, "finished", "0.5", "0.001"),
    ] {
        edit_row(&sandbox.path("f/runs.csv"), place, |row| {
            set(row, &[("stop", stop), ("elapsed_s", elapsed), ("cpu_s", cpu)]);
        });
    }
    let printed = sandbox.stdout("report f");
    for text in [&printed, &sandbox.read("f/report.html")] {
        assert!(text.contains("2 runs starved") && text.contains("(gr1 1, aligned 1)"), "{text}");
        assert!(text.contains("1 starved run") && text.contains("--redo-starved"), "{text}");
    }
    let tests = read_csv(&sandbox.path("f/comparisons.csv"));
    assert!(tests[0]["note"].contains("gr1: 1 starved run"), "{tests:?}");

    let before = sandbox.rows("f");
    expect_to_do(&sandbox, "run f", "0 runs");
    assert_eq!(starved(&sandbox), ["gr1", "aligned"]);
    assert!(sandbox.stdout(&format!("show f --run {}", before[0]["run"])).contains("starved"));
    sandbox.write("mine.toml", "[[solver]]\nuse = 'gr2'");
    expect_to_do(&sandbox, "run mine.toml --base f --out g --redo-starved", "2 runs");
    assert!(sandbox.stdout("report g").contains("they come from a base"));
    sandbox.succeed("merge f --out old");

    expect_to_do(&sandbox, "run f --redo-starved", "2 runs");
    assert!(sandbox.stdout("compare old f").contains("starved run"));
    sandbox.succeed("merge f old --out both");
    assert_eq!(sandbox.rows("both"), sandbox.rows("f"));
    assert_eq!((starved(&sandbox), &sandbox.rows("f")[1..4]), (vec![], &before[1..4]));
}

#[test]
#[cfg(target_os = "linux")]
fn a_solver_is_judged_by_the_time_that_it_wanted() {
    use crate::sandbox::{ANSWER, ONE_CASE, shell_solver};

    // A stopped process wants the processor and gets none, however idle the machine is.
    let stopped = "sh -c 'kill -STOP $$' &";
    let solver = |label, script: &str, threads: u32| {
        let more = format!("time_limit = '100ms'\nthreads = {threads}");
        shell_solver(label, &format!("{ANSWER}; {script}"), &more)
    };
    let solvers = [
        solver("sleeps", "exec sleep 3", 1),
        solver("sleeps on eight", "exec sleep 3", 8),
        solver("held", &format!("{stopped} wait"), 1),
        // The one that runs may have a whole core, but that is a quarter of what all want.
        solver("held in part", &format!("{} while :; do :; done", stopped.repeat(3)), 4),
    ];
    let sandbox =
        Sandbox::with_experiment(&format!("grace = '1500ms'\n{ONE_CASE}{}", solvers.concat()));
    sandbox.succeed("run e.toml --out f --jobs 4");
    assert_eq!(starved(&sandbox), ["held", "held in part"]);
}

#[test]
fn in_an_earlier_format_a_program_that_only_waited_is_not_starved() {
    let sandbox = Sandbox::new();
    sandbox.copy_from_project("crates/runner/tests/format-2");
    std::fs::rename(sandbox.path("format-2/folder"), sandbox.path("f")).unwrap();
    let rows = sandbox.rows("f");
    let external = (0..rows.len()).filter(|&place| rows[place]["solver"] == "mine");
    for (place, cpu) in external.zip(["0.02", "0.3"]) {
        edit_row(&sandbox.path("f/runs.csv"), place, |row| {
            set(row, &[("elapsed_s", "2"), ("cpu_s", cpu)]);
        });
    }
    assert!(sandbox.stdout("run f --redo-starved --dry-run").contains("63 stored, 1 to do"));
}
