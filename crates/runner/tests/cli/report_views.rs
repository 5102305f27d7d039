//! The table by size, and reports that are cut or restyled.

use std::collections::{BTreeMap, BTreeSet};

use crate::reports::figures;
use crate::sandbox::{Row, Sandbox, read_csv};

/// Both problems, and a set with costs in place of rates.
const EXPERIMENT: &str = "bauds = [9600, 115200]
instances = [
    { name = 'plain', sizes = [20, 40], count = 3 },
    { name = 'polled', sizes = [20, 40], count = 2, periods = 'mixed' },
    { name = 'costs', sizes = [20], count = 2, costs = { mu = 7, alpha = 3, beta = 2 } },
]
solver = [{ use = 'gr1' }, { use = 'gr2' }, { use = 'hr' }, { use = 'aligned' }, { use = 'longest-first' }]";

fn finished() -> Sandbox {
    let sandbox = Sandbox::with_experiment(EXPERIMENT);
    sandbox.succeed("run e.toml --out out");
    sandbox
}

fn table(sandbox: &Sandbox, path: &str) -> Vec<Row> {
    read_csv(&sandbox.path(path))
}

#[test]
fn the_table_by_size_is_the_mean_of_the_rows_in_all_three_formats() {
    let sandbox = finished();
    let (runs, bests) = (sandbox.rows("out"), table(&sandbox, "out/best-known.csv"));
    let mut gaps: BTreeMap<[&str; 4], Vec<f64>> = BTreeMap::new();
    for run in &runs {
        let best =
            bests.iter().find(|it| it["instance"] == run["instance"] && it["baud"] == run["baud"]);
        let floor: f64 = best.map_or(&run["optimum"], |best| &best["peak"]).parse().unwrap();
        let gap = 100.0 * (run["objective"].parse::<f64>().unwrap() / floor - 1.0);
        for baud in BTreeSet::from(["", &run["baud"]]) {
            gaps.entry([&run["set"], &run["solver"], &run["registers"], baud])
                .or_default()
                .push(gap);
        }
    }
    let mean = |key: [&str; 4]| gaps[&key].iter().sum::<f64>() / gaps[&key].len() as f64;
    assert!(
        sandbox
            .read("out/by-size.csv")
            .starts_with("set,solver,registers,baud,cases,mean_gap_percent\n")
    );
    let rows = table(&sandbox, "out/by-size.csv");
    assert_eq!(rows.len(), gaps.len());
    for row in &rows {
        let key = ["set", "solver", "registers", "baud"].map(|column| row[column].as_str());
        assert_eq!(row["cases"], gaps[&key].len().to_string());
        assert!(
            (row["mean_gap_percent"].parse::<f64>().unwrap() - mean(key)).abs() < 1e-6,
            "{row:?}"
        );
    }
    for (set, solver) in [("plain", "gr2"), ("polled", "aligned")] {
        let by_size = ["20", "40"].map(|size| mean([set, solver, size, ""]));
        let at = |baud| ["20", "40"].map(|size| mean([set, solver, size, baud]) / 2.0).iter().sum();
        for [a, b] in [by_size, ["9600", "115200"].map(at)] {
            assert!(
                sandbox
                    .read("out/by-size.md")
                    .contains(&format!("| {solver} | – | {a:.2} | {b:.2} |"))
            );
            assert!(
                sandbox
                    .read("out/by-size.tex")
                    .contains(&format!("{solver} & {a:.2} & {b:.2} \\\\"))
            );
        }
    }
}

/// Runs have the same seeds in both experiments, so all but the times must agree.
#[test]
fn a_cut_report_is_that_of_the_smaller_experiment() {
    let sandbox = finished();
    let without_costs = EXPERIMENT.lines().filter(|line| !line.contains("costs"));
    let smaller =
        Vec::from_iter(without_costs).join("\n").replace("20, 40", "40").replace("9600, ", "");
    sandbox.write("smaller.toml", smaller);
    sandbox.succeed("run smaller.toml --out smaller");
    sandbox.succeed("report out --sets plain,polled --sizes 40 --bauds 115200 --out cut");
    let timeless = [
        "fig06-methods-115200",
        "fig13-best-counts",
        "fig14-best-rule",
        "extra-profile",
        "extra-ranks",
        "rates-mean-gaps",
        "rates-schedule",
    ];
    let timeless = timeless.map(|name| format!("figures/{name}.csv"));
    for file in
        timeless.iter().map(String::as_str).chain(["by-size.csv", "by-size.md", "comparisons.csv"])
    {
        let cut = sandbox.read(&format!("cut/{file}"));
        assert!(cut.lines().count() > 1, "{file}");
        assert_eq!(cut, sandbox.read(&format!("smaller/{file}")), "{file}");
    }
    assert!(!figures(&sandbox, "cut").iter().any(|file| file.contains("9600")));
    assert!(
        sandbox.read("cut/summary.md").starts_with(
            "plain: 3 instances of 40 registers (uniform, density 0.1) at 115200 baud;"
        )
    );
    assert!(
        sandbox
            .read("cut/report.html")
            .contains("only the cases in plain or polled with 40 registers at 115200 baud.")
    );
    assert_eq!(sandbox.read("cut/best-known.csv"), sandbox.read("out/best-known.csv"));

    sandbox.refuse("report out --sets plane", "`plane`; choose from `plain`, `polled`, `costs`");
    sandbox.refuse("report out --sets costs --sizes 40", "has 40 registers; choose from 20");
    sandbox.refuse("report out --bauds 300", "has 300 baud; choose from 9600, 115200");
    sandbox.refuse("report out --sets costs --bauds 9600", "no baud rate");
    sandbox.refuse("report out --sizes 20-40", "whole numbers");
}

#[test]
fn a_cut_changes_no_pick_of_a_sweep() {
    let sweep = "solver = [{ use = 'tabu', iterations = 30, sweep = { p = [0.1, 0.5], tenure = [2, 50] } }]";
    let sandbox = Sandbox::with_experiment(&format!(
        "bauds = [9600]\n{sweep}\n[instances]\nsizes = [8, 60]\ncount = 4"
    ));
    let pick = |printed: String| {
        printed
            .lines()
            .find_map(|line| Some(line.split_once(" settings on 4 instances")?.0.to_owned()))
            .unwrap()
    };
    let whole = pick(sandbox.stdout("run e.toml --out out"));
    assert_eq!(pick(sandbox.stdout("report out --sizes 8")), whole);
    assert!(
        sandbox.read("out/summary.md").contains("ranked on 4 instances, with 2 instances held out")
    );
}

#[test]
#[ignore = "slow: it reports on results/ three times"]
fn the_published_results_keep_their_verdicts_and_rank_on_shared_cases() {
    let sandbox = Sandbox::new();
    ["results", "examples"].into_iter().for_each(|folder| sandbox.copy_from_project(folder));
    let printed = sandbox.stdout("report results --sets benchmark --sizes 35,300 --bauds 9600 --style examples/style.toml --out cut");
    sandbox.succeed("report results");
    assert_eq!(sandbox.read("cut/claims.csv"), sandbox.read("results/claims.csv"));
    assert!(
        printed.contains(
            "(without TS short, CP Optimizer 30 s, CP long, which did not run all of these)"
        ),
        "{printed}"
    );
    assert!(sandbox.read("results/comparisons.csv").contains("TS short,"));

    // On the first instance of each size, the short runs are a rival like any other.
    sandbox.write("mine.toml", "[[solver]]\nuse = 'gr1'\nlabel = 'mine'\nsizes = [35, 100]\ncount = 1\nsets = ['benchmark']");
    sandbox.succeed("run mine.toml --base results --out mine");
    let summary = sandbox.read("mine/summary.md");
    let rows = summary.lines().skip(4).take_while(|line| !line.is_empty());
    let cases: BTreeMap<&str, &str> = rows
        .map(|row| Vec::from_iter(row.split(" | ")))
        .map(|cells| (&cells[0][2..], cells[2]))
        .collect();
    assert!(["mine", "CP", "TS short"].iter().all(|label| cases.contains_key(label)), "{cases:?}");
    assert!(cases.values().all(|&count| count == "10"), "{cases:?}");
    assert!(sandbox.read("mine/figures/extra-mean-gaps.csv").contains("TS short"));
}

/// The line of an SVG that draws the marker before this entry of its legend, without its place.
fn marker(svg: &str, name: &str) -> String {
    let lines: Vec<&str> = svg.lines().collect();
    let shape = lines[lines.iter().position(|&line| line == name).unwrap() - 2];
    let colour = &shape[shape.find("fill=\"").unwrap()..][6..13];
    format!("{colour} with {} corners", shape.matches(',').count())
}

#[test]
fn a_solver_keeps_its_colour_and_marker_whatever_is_shown() {
    let sandbox = finished();
    sandbox.succeed("report out --solvers hr,longest-first --sets costs,polled --out few");
    for (figure, solver) in [("extra-profile", "hr"), ("rates-profile", "longest-first")] {
        let [all, few] = ["out", "few"]
            .map(|folder| marker(&sandbox.read(&format!("{folder}/figures/{figure}.svg")), solver));
        assert_eq!(all, few);
    }
}

#[test]
fn a_style_file_sets_names_colours_markers_ranges_and_sizes() {
    let sandbox = finished();
    let style =
        "\u{feff}[solver.gr1]\r\nname = 'Greedy <1>'\r\ncolour = '#123456'\r\nmarker = 'triangle'
        [solver.gr2]\ncolor = '#123456'\nmarker = 'triangle'
        [solver.aligned]\nname = 'In step'\ncolour = 'teal'\nmarker = 'circle'
        [figure.extra-profile]\nx = [0, 700]\nwidth = '12 cm'\nheight = '3in'
        [figure.extra-mean-gaps]\nx = [900, 1000]
        [figure.rates-anytime.panel.1]\nx = [0.001, 0.02]
        [figure.fig03-milp]\ny = [100, 120]";
    sandbox.write("style.toml", style);
    let printed = sandbox.stdout("report out --style style.toml --pdf --out styled");
    assert!(
        printed.contains("Greedy <1>") && printed.contains("does not draw `fig03-milp`"),
        "{printed}"
    );
    let read = |file: &str| sandbox.read(&format!("styled/{file}"));
    let profile = read("figures/extra-profile.svg");
    assert_eq!(marker(&profile, "Greedy &lt;1&gt;"), "#123456 with 3 corners");
    assert_eq!(marker(&read("figures/rates-profile.svg"), "In step"), "#008080 with 0 corners");
    assert!(
        profile.starts_with("<svg width=\"120.0mm\" height=\"76.1mm\"")
            && profile.contains("\n700\n"),
        "{}",
        &profile[..60]
    );
    // In points.
    assert!(read("figures/extra-profile.pdf").contains("/MediaBox [0 0 340.08"));
    assert!(read("figures/extra-mean-gaps.svg").contains("3 off the scale"));
    assert!(read("figures/rates-anytime.svg").contains("\n5 ms\n"));
    let drawn = table(&sandbox, "styled/figures/extra-profile.csv");
    assert_eq!(
        BTreeSet::from_iter(drawn.iter().map(|row| row["series"].as_str())),
        ["Greedy <1>", "gr2", "hr"].into()
    );
    for file in figures(&sandbox, "styled")
        .iter()
        .map(|file| format!("figures/{file}"))
        .chain(["summary.md", "by-size.tex"].map(String::from))
    {
        assert!(!read(&file).contains("gr1") && !read(&file).contains("aligned"), "{file}");
    }
    for file in ["by-size.csv", "comparisons.csv"] {
        assert_eq!(read(file), sandbox.read(&format!("out/{file}")));
    }
}

#[test]
fn a_bad_style_file_is_refused_before_anything_is_written() {
    let sandbox = finished();
    sandbox.refuse("report out --style none.toml", "cannot read the style file none.toml");
    for (text, expected) in [
        ("\n[solver.gr3]", "style.toml, line 2: no solver is labelled `gr3`; choose from `gr1`"),
        ("[solver.gr1]\ncolor = 'reddish'", "like \"#0072B2\""),
        ("[solver.gr1]\nmarker = 'star'", "`circle`, `square`"),
        ("[solver.gr1]\nlabel = 'a'", "unknown field `label`"),
        ("[solver.gr1]\nname = 'hr'", "`gr1` and `hr` would both be named `hr`"),
        ("[solver.gr1]\nname = ''", "a name is one line"),
        ("[[solver]]\nlabel = 'gr1'", "tables like [solver.GR1]"),
        ("[figure.profile]", "no figure is named `profile`; choose from `fig01"),
        ("[figure.extra-profile]\nx = [5, 5]", "from a lower number to a higher"),
        ("[figure.extra-profile]\nx = [0, inf]", "from a lower number to a higher"),
        ("[figure.extra-profile]\nx = [0, 1e-300]", "too close"),
        ("[figure.extra-profile]\nx = [1]", "two numbers"),
        ("[figure.extra-profile]\nwidth = 89", "like \"89mm\""),
        ("[figure.extra-profile]\nwidth = '89in'", "10 to 600 mm"),
        ("[figure.extra-profile]\nheight = '1cm'", "needs a `height` of at least"),
        ("[figure.extra-profile.panel.2]\nx = [0, 1]", "no panel `2`"),
        ("[figure.extra-anytime]\nx = [0, 1]", "must start above 0"),
        ("[figure.extra-ranks]\ny = [0, 1]", "takes no range"),
        (
            "[figure.extra-ranks]\ny_scale = 'log'",
            "line 1: extra-ranks: `y_scale`: this axis has no numbers",
        ),
        ("[figure.extra-profile]\nx_scale = 'log'", "no place for the value 0"),
        ("[figure.extra-profile]\nx_scale = 'log'\nx = [0, 1]", "must start above 0"),
        ("[figure.extra-profile]\nx_scale = 'logit'", "`linear`, `sqrt`, `log`"),
        ("[figure.extra-profile]\nx_label = \"a\\nb\"", "give one line"),
        ("[figure.extra-gap-time.panel.2]\ny_label = 'a'", "labelled by the panel next to it"),
        ("font = 'none.otf'", "style.toml, line 1: cannot use the font none.otf"),
        ("font = 'e.toml'", "no TrueType or OpenType font"),
        ("font = 'out'", "it is no file"),
    ] {
        sandbox.write("style.toml", text);
        sandbox.refuse("report out --style style.toml --out styled", expected);
        assert!(!sandbox.path("styled").exists());
    }
}
