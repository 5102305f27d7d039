//! The report of users' own experiments.

use std::collections::BTreeSet;
use std::path::MAIN_SEPARATOR_STR;

use crate::sandbox::{ANSWER, ONE_CASE, Sandbox, read_csv, shell_solver};

pub fn figures(sandbox: &Sandbox, folder: &str) -> BTreeSet<String> {
    let entries = sandbox.path(folder).join("figures").read_dir().unwrap();
    entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect()
}

#[test]
fn smoke_runs_in_an_empty_folder() {
    let sandbox = Sandbox::new();
    let printed = sandbox.stdout("run smoke");
    let page = ["out", "smoke", "report.html\n"].join(MAIN_SEPARATOR_STR);
    assert!(printed.contains("finding  Mean gap") && printed.ends_with(&page), "{printed}");
    assert!(
        sandbox
            .rows("out/smoke")
            .iter()
            .all(|row| !["crashed", "skipped"].contains(&&*row["stop"]))
    );
    assert!(read_csv(&sandbox.path("out/smoke/claims.csv")).is_empty());
    assert!(
        !printed.contains("claims") && !sandbox.read("out/smoke/report.html").contains("#claim")
    );
}

#[test]
fn an_external_solver_is_in_every_chart_that_compares_solvers() {
    let sandbox = Sandbox::new();
    sandbox.copy_from_project("examples");
    // Python may be slow to start on a busy machine.
    let patient = sandbox.read("examples/experiment.toml").replace("\"2s\"", "\"60s\"");
    sandbox.write("examples/experiment.toml", patient);
    sandbox.succeed("run examples/experiment.toml --out out");
    let rows = sandbox.rows("out");
    let mine: Vec<_> = rows.iter().filter(|row| row["solver"] == "mine").collect();
    assert!(mine.len() == 12 && mine.iter().all(|row| row["status"] == "feasible"), "{mine:?}");
    let charts = figures(&sandbox, "out");
    for name in [
        "fig04",
        "fig05",
        "fig07",
        "fig09",
        "fig10",
        "fig11",
        "fig13",
        "extra-mean-gaps",
        "extra-ranks",
        "extra-profile",
        "extra-anytime",
        "extra-gap-time",
    ] {
        let file =
            charts.iter().find(|file| file.starts_with(name) && file.ends_with(".svg")).unwrap();
        assert!(sandbox.read(&format!("out/figures/{file}")).contains("\nmine"), "{file}");
    }
    assert!(
        ["summary.md", "summary.tex", "comparisons.csv"]
            .iter()
            .all(|table| sandbox.read(&format!("out/{table}")).contains("mine"))
    );
    assert!(!charts.iter().any(|file| file.starts_with("fig06")));
    assert!(
        sandbox
            .read("out/report.html")
            .contains("115200 baud.</b> Not drawn: it needs runs at this rate.")
    );
}

#[test]
fn labels_stay_text() {
    let label = r"=<script>&_|\x";
    let script = format!("echo '@SUM(1)' >&2; {ANSWER}");
    let sandbox = Sandbox::with_experiment(
        &[ONE_CASE, &shell_solver(label, &script, ""), "[[solver]]\nuse = 'gr1'"].concat(),
    );
    sandbox.succeed("run e.toml --out out");
    sandbox.succeed("run e.toml --out out");
    let row = &sandbox.rows("out")[0];
    assert_eq!([&row["solver"], &row["stderr"]], [&format!("'{label}"), "'@SUM(1)"]);
    assert!(sandbox.read("out/comparisons.csv").contains("'=<script>"));
    for file in ["report.html", "figures/fig04-methods-9600.svg"] {
        let text = sandbox.read(&format!("out/{file}"));
        assert!(text.contains("=&lt;script&gt;&amp;") && !text.contains("<script>"), "{file}");
    }
    assert!(sandbox.read("out/summary.md").contains(r"| =\<script\>\&\_\|\\x |"));
    let latex = sandbox.read("out/summary.tex").replace(r"\allowbreak{}", "");
    assert!(latex.contains(r"=$<$script$>$\&\_$|$\textbackslash{}x &"));
}

#[test]
fn what_xml_forbids_reaches_no_picture() {
    let solver = r#"solver = [{ use = 'gr1', label = "a\uFFFEb\uFFFF" }]"#;
    let sandbox = Sandbox::with_experiment(&format!("{solver}\n{ONE_CASE}"));
    // Making a PDF parses the SVG.
    sandbox.succeed("run e.toml --out out");
    sandbox.edit_manifest("out", |manifest| {
        manifest["experiment"]["solvers"][0]["label"] = "a\u{fffe}b\u{ffff}\0\u{b}\u{1f}".into();
    });
    sandbox.succeed("report out --pdf");
    for file in ["report.html", "figures/extra-mean-gaps.svg"] {
        let text = sandbox.read(&format!("out/{file}"));
        let is_forbidden = |c| c < ' ' && c != '\n' || c == '\u{fffe}' || c == '\u{ffff}';
        assert!(text.contains("a\u{fffd}b\u{fffd}") && !text.contains(is_forbidden), "{file}");
    }
}

#[test]
fn the_reference_can_be_the_best_found() {
    let sandbox = Sandbox::with_experiment(&format!(
        "{ONE_CASE}[[solver]]\nuse = 'gr1'\n[[solver]]\nuse = 'exact'"
    ));
    // GR1 takes 230 ms, and the optimum 83.125.
    sandbox.write("one.txt", "1\n100\n");
    assert!(sandbox.stdout("run e.toml --out out").contains("176.69%"));
    let as_paper = sandbox.stdout("report out --reference best-found --out paper");
    assert!(as_paper.contains("-63.86%") && !as_paper.contains("176.69%"), "{as_paper}");
    assert!(sandbox.read("out/summary.md").contains("176.69%"));
}

#[test]
#[ignore = "slow: it draws every PNG twice"]
fn pictures_of_older_data_do_not_stay() {
    let solver = "[[solver]]\nuse = 'gr1'";
    let sandbox = Sandbox::with_experiment(&(ONE_CASE.replace("9600", "9600, 1200") + solver));
    sandbox.succeed("run e.toml --out out --png");
    let png = std::fs::read(sandbox.path("out/figures/fig04-methods-9600.png")).unwrap();
    assert!(
        png.starts_with(b"\x89PNG") && figures(&sandbox, "out").contains("extra-methods-1200.svg")
    );
    sandbox.write("out/figures/my-own.svg", "");
    sandbox.write("e.toml", ONE_CASE.replace("9600", "38400") + solver);
    sandbox.succeed("run e.toml --out out");
    let left = figures(&sandbox, "out");
    assert!(
        left.contains("my-own.svg")
            && !left.iter().any(|file| file.contains("9600") || file.contains("1200")),
        "{left:?}"
    );
}

#[test]
fn neither_an_edited_row_is_believed_nor_a_strangers_file_replaced() {
    let sandbox = Sandbox::with_experiment(&format!("{ONE_CASE}[[solver]]\nuse = 'gr1'"));
    sandbox.succeed("run e.toml");
    sandbox.write("notes/summary.md", "mine");
    sandbox.refuse("report out/e --out notes", "summary.md is in the way");
    assert_eq!(sandbox.read("notes/summary.md"), "mine");
    sandbox.succeed("run e.toml --out other");
    let theirs = sandbox.read("other/report.html");
    sandbox.refuse("report out/e --out other", "other holds other results");
    sandbox.refuse("report out/e --out out/../other/", "holds other results");
    assert_eq!(sandbox.read("other/report.html"), theirs);
    sandbox.succeed("report other --out out/../other");
    (0..2).for_each(|_| _ = sandbox.succeed("report out/e --out redrawn"));
    let rows = sandbox.read("out/e/runs.csv");
    for objective in ["1", "NaN", ""] {
        sandbox.write("out/e/runs.csv", rows.replacen("41.5625", objective, 1));
        sandbox.refuse("report out/e", "disagree; delete that line");
    }
}
