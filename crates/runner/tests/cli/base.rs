//! Adding solvers to somebody else's results.

use std::collections::BTreeMap;
use std::path::Path;

use crate::resume::{expect_to_do, finished};
use crate::sandbox::{Sandbox, project};

const ADD: &str = "run mine.toml --base whole --out mine";

fn files(folder: &Path) -> BTreeMap<String, Vec<u8>> {
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    paths
        .map(|path| (path.display().to_string(), std::fs::read(path).unwrap_or_default()))
        .collect()
}

#[test]
fn only_the_new_solver_runs_and_the_base_is_untouched() {
    let sandbox = finished();
    // One run of the base is missing, and one new solver is a base's under an earlier label.
    let runs = sandbox.read("whole/runs.csv");
    sandbox.write("whole/runs.csv", runs.trim_end().rsplit_once('\n').unwrap().0);
    sandbox.write("mine.toml", "[[solver]]\nuse = 'hr'\n[[solver]]\nuse = 'gr2'\nlabel = 'a'");
    let before = files(&sandbox.path("whole"));
    assert!(sandbox.stdout(&format!("{ADD} --dry-run")).contains("16 to do"));
    expect_to_do(&sandbox, ADD, "16 runs");
    assert_eq!(files(&sandbox.path("whole")), before);
    let mut theirs = sandbox.rows("mine");
    theirs.retain(|row| !["hr", "a"].contains(&row["solver"].as_str()));
    assert_eq!((theirs, sandbox.rows("mine").len()), (sandbox.rows("whole"), 103));
    assert!(
        ["tabu", "gr2", "hr"].iter().all(|label| sandbox.read("mine/summary.md").contains(label))
    );

    assert!(sandbox.stdout("report mine").contains("best of yours and the best of"));
    expect_to_do(&sandbox, ADD, "0 runs");
    expect_to_do(&sandbox, "run mine", "0 runs");
    expect_to_do(&sandbox, "run mine --out again", "104 runs");
    sandbox.refuse(&format!("{ADD} --redo tabu"), "choose from `hr`, `a`");
    sandbox.refuse("run mine.toml --base whole --out whole/inner", "never changed");
    sandbox.refuse("run e.toml --base whole", "remove `[instances]`");
    sandbox.write("mine.toml", "[[solver]]\nuse = 'gr2'");
    sandbox.refuse(ADD, "its own `label`");
}

#[test]
fn a_measurement_on_a_controller_comes_along_and_replaces_none() {
    let sandbox = finished();
    let measured = std::fs::read_to_string(project().join("results/controller.json")).unwrap();
    sandbox.write("whole/controller.json", &measured);
    sandbox.write("mine.toml", "[[solver]]\nuse = 'one-pass'");
    sandbox.succeed(ADD);
    assert_eq!(sandbox.read("mine/controller.json"), measured);
    assert!(sandbox.read("mine/figures/extra-controller.svg").contains("Simulated"));

    sandbox.write("mine/controller.json", measured.replace("16000000", "0"));
    sandbox.refuse(ADD, "controller.json is damaged");
}

#[test]
fn the_terminal_shows_what_was_added_and_not_the_paper() {
    let sandbox = Sandbox::new();
    sandbox.succeed("run smoke --out base");
    sandbox.write("mine.toml", "[[solver]]\nuse = 'gr1'\nlabel = 'mine'");
    let printed = sandbox.stdout("run mine.toml --base base --out mine");
    let has_row = |text: &str, label| text.lines().any(|line| line.starts_with(label));
    assert!(has_row(&printed, "mine ") && printed.contains("best of yours"), "{printed}");
    assert!(!printed.contains("shortest path") && !has_row(&printed, "exact "), "{printed}");
    let whole = sandbox.stdout("report mine");
    assert!(whole.contains("shortest path") && has_row(&whole, "exact "), "{whole}");
}

#[test]
fn rows_count_in_a_build_that_lacks_their_backend() {
    let sandbox = Sandbox::new();
    sandbox.copy_from_project("results");
    sandbox.write("mine.toml", "[[solver]]\nuse = 'gr1'\nlabel = 'mine'\nsizes = [35]\ncount = 1");
    sandbox.succeed("run mine.toml --base results --out mine --shard 1/1");
    let on_highs =
        |folder| sandbox.rows(folder).iter().filter(|row| row["backend"] == "highs").count();
    let in_base = on_highs("results");
    assert!(in_base > 0 && on_highs("mine") == in_base);
    assert!(!sandbox.path("mine/retired").exists());
}
