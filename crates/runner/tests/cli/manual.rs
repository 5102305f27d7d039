//! The commands and code in the README and the docs.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::sandbox::{PROGRAM, Sandbox, project, text};

/// Runs the long presets as `smoke`, and submits nothing to Slurm.
const STAND_IN: &str = r#"
if [ "$1" = run ]; then
    source=$2
    shift 2
    case "$source $*" in
    *--dry-run*) ;;
    *--slurm*) set -- --dry-run "$@" ;;
    quick* | standard* | paper* | rates*) source=smoke ;;
    esac
    set -- run "$source" "$@"
fi
exec "$REGFRAME" "$@"
"#;

fn pages() -> Vec<PathBuf> {
    let mut pages = vec![project().join("README.md")];
    let mut folders = vec![project().join("docs")];
    while let Some(folder) = folders.pop() {
        for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
            if path.is_dir() {
                folders.push(path);
            } else if is_page(&path) {
                pages.push(path);
            }
        }
    }
    pages.sort();
    pages
}

fn is_page(path: &Path) -> bool {
    path.extension().is_some_and(|ending| ending == "md")
}

/// The anchors that GitHub gives a page's headings. A `#` in a listing starts no heading.
fn anchors(page: &str) -> Vec<String> {
    let prose = page.split("```").step_by(2).flat_map(str::lines);
    let headings = prose.filter(|line| line.starts_with('#'));
    headings
        .map(|line| {
            let title = line.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
            title.chars().filter(|&c| c.is_alphanumeric() || c == '-' || c == '_').collect()
        })
        .collect()
}

fn blocks<'a>(page: &'a str, language: &str) -> Vec<&'a str> {
    page.split("```")
        .skip(1)
        .step_by(2)
        .filter_map(|block| block.strip_prefix(language)?.strip_prefix('\n'))
        .collect()
}

/// Lines that build or test the project itself are run by `.ci/run` and `tests/integration`.
#[test]
#[ignore = "slow: it runs the whole manual"]
fn every_command_works() {
    let mut commands = 0;
    // The tutorial has a test of its own.
    for path in pages().into_iter().filter(|path| !path.ends_with("tutorial.md")) {
        let page = fs::read_to_string(&path).unwrap();
        let lines = blocks(&page, "sh").into_iter().flat_map(str::lines);
        let script: Vec<&str> = lines
            .filter(|line| {
                let program = line.split(' ').find(|word| !word.contains('=')).unwrap_or_default();
                !program.starts_with("scripts/") && program != "cargo"
            })
            .collect();
        let sandbox = Sandbox::new();
        ["examples", "instances", "results"]
            .into_iter()
            .for_each(|folder| sandbox.copy_from_project(folder));
        let records = "crates/runner/presets/rates-hard-records.csv";
        sandbox.write(records, fs::read_to_string(project().join(records)).unwrap());
        sandbox.write("bin/stand-in", STAND_IN);
        let prelude = "regframe() { sh bin/stand-in \"$@\"; }\n";
        let output = Command::new("bash")
            .args(["-euo", "pipefail", "-c", &(prelude.to_owned() + &script.join("\n"))])
            .env("REGFRAME", PROGRAM)
            .current_dir(sandbox.path(""))
            .output()
            .unwrap();
        assert!(output.status.success(), "{}: {}", path.display(), text(&output.stderr));
        commands += script.len();
    }
    assert!(commands > 20);
}

#[test]
fn listings_are_the_files_that_are_tested() {
    for (page, language, file) in [
        ("guides/add-a-solver.md", "toml", "examples/mine.toml"),
        ("guides/redraw-a-figure.md", "toml", "examples/style.toml"),
        ("reports.md", "python", "examples/load_results.py"),
        ("experiments.md", "toml", "examples/experiment.toml"),
        ("devices/planning.md", "toml", "examples/meter.toml"),
    ] {
        let page = fs::read_to_string(project().join("docs").join(page)).unwrap();
        assert_eq!(blocks(&page, language)[0], fs::read_to_string(project().join(file)).unwrap());
    }
}

#[test]
fn links_lead_somewhere() {
    for path in pages() {
        let page = fs::read_to_string(&path).unwrap();
        let links = page.split("](").skip(1).filter_map(|rest| rest.split(')').next());
        for link in links.filter(|link| !link.starts_with("https://")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            assert!(target.exists(), "{}: {link} leads to no file", path.display());
            if !anchor.is_empty() && is_page(&target) {
                let known = anchors(&fs::read_to_string(&target).unwrap());
                let found = known.iter().any(|heading| heading == anchor);
                assert!(found, "{}: {link} leads to none of {known:?}", path.display());
            }
        }
    }
}

#[test]
fn anchors_are_those_of_headings_outside_listings() {
    let page = "# The device's limits\n\n```toml\n# A comment\n```\n\n### `milp-ticks`, again\n";
    assert_eq!(anchors(page), ["the-devices-limits", "milp-ticks-again"]);
}

/// The steps of "On the authors' data", with our instances for theirs.
#[test]
fn the_standard_preset_takes_other_peoples_files() {
    let sandbox = Sandbox::new();
    sandbox.copy_from_project("instances");
    let preset = fs::read_to_string(project().join("crates/runner/presets/standard.toml")).unwrap();
    let (top, _) = preset.split_once("[[instances]]").unwrap();
    let solvers = preset.split("[[solver]]").skip(1).filter(|it| !it.contains("\"exhaustive\""));
    let lines = solvers.flat_map(|table| ["[[solver]]"].into_iter().chain(table.lines()));
    let solvers = Vec::from_iter(lines.filter(|line| !line.starts_with("sets"))).join("\n");
    let files = "[[instances]]\nfiles = [\"instances/*.txt\"]";
    sandbox.write("copy.toml", format!("{top}{files}\n{solvers}"));
    let plan = sandbox.stdout("run copy.toml --dry-run");
    let runs = |label: &str| {
        let line = plan.lines().find(|line| line.starts_with(label)).unwrap();
        line.split_whitespace().rev().nth(2).unwrap().to_owned()
    };
    assert_eq!([runs("TS long"), runs("MILP  ")], ["300", "40"], "{plan}");
}
