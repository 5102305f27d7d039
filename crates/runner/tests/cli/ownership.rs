//! A command replaces or deletes only what it can show that it wrote.

use std::fs;

use crate::reports::figures;
use crate::sandbox::{ONE_CASE, Sandbox};

/// A result folder `out/e` with two baud rates, and so with figures that a filter leaves out.
fn with_results() -> Sandbox {
    let experiment = ONE_CASE.replace("9600", "9600, 1200") + "[[solver]]\nuse = 'gr1'";
    let sandbox = Sandbox::with_experiment(&experiment);
    sandbox.succeed("run e.toml");
    sandbox
}

#[test]
fn a_report_leaves_the_users_files_that_have_a_figures_name() {
    let sandbox = with_results();
    // The first figure is not drawn at all, and the second not as a PDF.
    let mine = ["paper/figures/fig03-milp.pdf", "paper/figures/fig04-methods-9600.pdf"];
    mine.iter().for_each(|file| sandbox.write(file, "mine"));
    sandbox.refuse("report out/e --out paper --pdf", "fig04-methods-9600.pdf is in the way");
    assert!(figures(&sandbox, "paper").len() == 2 && !sandbox.path("paper/summary.md").exists());
    sandbox.succeed("report out/e --out paper");
    sandbox.succeed("report out/e --out paper --bauds 1200");
    assert_eq!(mine.map(|file| sandbox.read(file)), ["mine"; 2]);
    assert!(!sandbox.path("paper/figures/fig04-methods-9600.svg").exists());
}

#[test]
fn an_edited_file_stops_a_report_elsewhere_and_steps_aside_in_the_result_folder() {
    let sandbox = with_results();
    sandbox.succeed("report out/e --out paper");
    let figure = "paper/figures/extra-methods-1200.svg";
    sandbox.write(figure, "edited");
    sandbox.refuse("report out/e --out paper", "it has changed since regframe wrote it");
    sandbox.succeed("report out/e --out paper --bauds 9600");
    assert_eq!(sandbox.read(figure), "edited");

    let summary = sandbox.read("out/e/summary.md");
    for (command, kept) in
        [("run e.toml", "summary.yours-1.md"), ("report out/e", "summary.yours-2.md")]
    {
        sandbox.write("out/e/summary.md", command);
        assert!(sandbox.stdout(command).contains(kept));
        assert_eq!(sandbox.read(&format!("out/e/{kept}")), command);
        assert_eq!(sandbox.read("out/e/summary.md"), summary);
    }
}

#[test]
fn pdfs_outlast_a_filtered_report() {
    let sandbox = with_results();
    sandbox.succeed("report out/e --pdf");
    let all = figures(&sandbox, "out/e");
    sandbox.succeed("report out/e --bauds 9600");
    assert!(figures(&sandbox, "out/e").len() < all.len());
    sandbox.succeed("report out/e");
    assert_eq!(figures(&sandbox, "out/e"), all);
}

#[test]
fn pngs_change_no_other_file_and_end_when_they_are_deleted() {
    let sandbox = with_results();
    let (list, plain) = (sandbox.read("out/e/report-files.txt"), figures(&sandbox, "out/e"));
    sandbox.succeed("report out/e --png");
    assert_eq!(sandbox.read("out/e/report-files.txt"), list);
    for png in figures(&sandbox, "out/e").difference(&plain) {
        fs::remove_file(sandbox.path("out/e/figures").join(png)).unwrap();
    }
    assert!(sandbox.path("out/e/report-files-png.txt").exists());
    sandbox.succeed("report out/e");
    assert_eq!(figures(&sandbox, "out/e"), plain);
    assert!(!sandbox.path("out/e/report-files-png.txt").exists());
}

#[test]
fn a_report_of_an_earlier_release_is_redrawn() {
    let sandbox = with_results();
    let page = r#"<title>regframe: e</title><figure id="extra-gone"><figure id="extra-old">"#;
    sandbox.write("paper/report.html", page);
    for file in ["summary.md", "figures/extra-gone.svg", "figures/extra-gone.pdf"] {
        sandbox.write(&format!("paper/{file}"), "old");
    }
    sandbox.write("paper/figures/extra-old.pdf", "/Producer (svg2pdf)");
    sandbox.succeed("report out/e --out paper");
    assert_eq!(sandbox.read("paper/summary.md"), sandbox.read("out/e/summary.md"));
    for file in ["summary.md", "figures/extra-gone.svg"] {
        assert_eq!(sandbox.read(&format!("paper/earlier-report-1/{file}")), "old");
    }
    let left = figures(&sandbox, "paper");
    let names = ["extra-gone.svg", "extra-old.pdf", "extra-gone.pdf", "fig04-methods-9600.pdf"];
    assert_eq!(names.map(|name| left.contains(name)), [false, false, true, true]);
}

fn manifest(sandbox: &Sandbox, folder: &str) -> serde_json::Value {
    serde_json::from_str(&sandbox.read(&format!("{folder}/manifest.json"))).unwrap()
}

#[test]
fn generate_adds_to_a_folder_and_replaces_only_instances_of_the_same_name() {
    let sandbox = Sandbox::new();
    let generate = |flags: &str| sandbox.stderr(&format!("generate --sizes 20 {flags}"));
    generate("--out whole --periods mixed --count 4");
    generate("--out parts --periods mixed --count 2");
    assert_eq!(generate("--out parts --periods mixed --count 2 --first 3"), "");
    for file in ["manifest.json", "n020-01.txt", "n020-01.periods", "n020-04.txt"] {
        assert_eq!(sandbox.read(&format!("parts/{file}")), sandbox.read(&format!("whole/{file}")));
    }

    assert!(generate("--out parts --count 1 --seed 2").contains("3 instances of other settings"));
    assert_ne!(sandbox.read("parts/n020-01.txt"), sandbox.read("whole/n020-01.txt"));
    assert!(!sandbox.path("parts/n020-01.periods").exists());
    assert_eq!(sandbox.read("parts/n020-02.periods"), sandbox.read("whole/n020-02.periods"));
    let mixed = manifest(&sandbox, "parts");
    let earlier = &mixed["earlier"][0];
    assert!(mixed["seed"] == 2 && earlier["seed"] == 1);
    assert_eq!(earlier["instances"][0]["file"], "n020-02.txt");
    generate("--out parts --periods mixed --count 4");
    assert_eq!(manifest(&sandbox, "parts"), manifest(&sandbox, "whole"));
}

#[test]
fn generate_refuses_to_replace_an_edited_file_even_of_an_earlier_release() {
    for (file, has_list) in [("txt", true), ("periods", true), ("txt", false), ("periods", false)] {
        let sandbox = Sandbox::new();
        let command = |seed| format!("generate --out g --sizes 20 --periods runs --seed {seed}");
        sandbox.succeed(&command(1));
        if !has_list {
            fs::remove_file(sandbox.path("g/.regframe-files")).unwrap();
        }
        let file = format!("g/n020-07.{file}");
        sandbox.write(&file, "1");
        sandbox.refuse(&command(2), "it has changed since regframe wrote it");
        assert!(sandbox.read(&file) == "1" && manifest(&sandbox, "g")["seed"] == 1);
        fs::remove_file(sandbox.path(&file)).unwrap();
        sandbox.succeed(&command(2));
    }
}

#[test]
fn show_keeps_a_picture_that_is_not_as_it_drew_it() {
    let sandbox = with_results();
    let draw =
        |baud| sandbox.stderr(&format!("show out/e --instance one.txt --baud {baud} --svg a.svg"));
    assert!(!draw(9600).contains("kept") && !draw(1200).contains("kept"));
    let drawn = sandbox.read("a.svg");
    let edited = drawn.replace("gr1", "mine");
    sandbox.write("a.svg", &edited);
    assert!(draw(1200).contains("kept as a.yours-1.svg"));
    assert_eq!([sandbox.read("a.svg"), sandbox.read("a.yours-1.svg")], [drawn, edited]);
}
