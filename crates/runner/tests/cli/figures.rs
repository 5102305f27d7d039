//! What a figure tells of its solvers and cases, and what a style file makes of it.

use std::collections::BTreeSet;

use crate::sandbox::{ANSWER, ONE_CASE, Row, Sandbox, read_csv, shell_solver};

const RULES: &str = "bauds = [9600, 115200]\n[instances]\nsizes = [20, 40]\ncount = 3
[[solver]]\nuse = 'exact'\n[[solver]]\nuse = 'gr1'\n[[solver]]\nuse = 'gr2'\n[[solver]]\nuse = 'hr'\n";
const FIGURE_4: &str = "figures/fig04-methods-9600";

fn finished(more: &str) -> Sandbox {
    let sandbox = Sandbox::with_experiment(&format!("{RULES}{more}"));
    sandbox.succeed("run e.toml --out out");
    sandbox
}

/// Each text of an SVG stands on a line of its own.
fn texts(sandbox: &Sandbox, figure: &str) -> Vec<String> {
    let svg = sandbox.read(&format!("{figure}.svg"));
    svg.lines().filter(|line| !line.starts_with('<')).map(String::from).collect()
}

fn numbers(sandbox: &Sandbox, figure: &str, mark: &str) -> Vec<Row> {
    let mut rows = read_csv(&sandbox.path(&format!("{figure}.csv")));
    rows.retain(|row| row["mark"] == mark);
    rows
}

fn number(row: &Row, column: &str) -> f64 {
    row[column].parse().unwrap()
}

#[test]
fn each_point_names_the_case_whose_row_it_shows() {
    let sandbox = finished("");
    let rows = sandbox.rows("out");
    let rows_of = |point: &Row| {
        let same = |row: &&Row| ["instance", "baud"].iter().all(|&it| row[it] == point[it]);
        Vec::from_iter(rows.iter().filter(same))
    };
    let points = numbers(&sandbox, &format!("out/{FIGURE_4}"), "point");
    assert_eq!(points.len(), 3 * 6);
    for point in &points {
        let row = rows_of(point).into_iter().find(|row| row["solver"] == point["series"]).unwrap();
        assert!((number(point, "y") - 100.0 - number(row, "gap_percent")).abs() < 1e-3);
    }
    for bar in numbers(&sandbox, &format!("out/{FIGURE_4}"), "area") {
        let own = |it: &&Row| it["series"] == bar["series"] && it["x_name"] == bar["x_name"];
        let hits = points.iter().filter(own).filter(|it| it["y"] == "100").count() as f64;
        let ends = [number(&bar, "y"), number(&bar, "y2")];
        assert!(ends == [0.0, hits] || ends == [hits, 3.0], "{bar:?}");
    }
    let best_rules = numbers(&sandbox, "out/figures/fig14-best-rule", "point");
    assert_eq!(best_rules.len(), 12);
    for point in &best_rules {
        let rules = rows_of(point).into_iter().filter(|row| row["solver"] != "exact");
        let best = rules.map(|row| number(row, "gap_percent")).fold(f64::INFINITY, f64::min);
        assert!((number(point, "y") - 100.0 - best).abs() < 1e-3);
    }
    for figure in ["extra-exact-time", "fig07-one-case", "fig12-hr-threshold"] {
        let points = numbers(&sandbox, &format!("out/figures/{figure}"), "point");
        assert!(!points.is_empty() && points.iter().all(|it| rows_of(it).len() == 4), "{figure}");
    }
}

#[test]
fn a_chart_says_whose_failures_it_counts() {
    let mute = shell_solver("mute", "true", "time_limit = '5s'");
    let sandbox = Sandbox::with_experiment(&[RULES, &mute].concat());
    sandbox.command("run e.toml --out out").output().unwrap();
    for (figure, cases) in [(FIGURE_4, 6), ("figures/extra-profile", 12)] {
        let all = texts(&sandbox, &format!("out/{figure}")).join(" ");
        assert!(all.contains(&format!("mute: {cases} with no solution")), "{all}");
    }
}

#[test]
fn long_labels_stay_apart_and_keep_the_sign_of_their_footnote() {
    let twins = [1, 2].map(|value| {
        let label = format!("{0} cooling={value} {0}", "a rather long label".repeat(3));
        shell_solver(&label, &format!("{ANSWER} # {value}"), "threads = 2\ntime_limit = '60s'")
    });
    let sandbox =
        Sandbox::with_experiment(&[ONE_CASE, &twins.concat(), "[[solver]]\nuse = 'gr1'"].concat());
    sandbox.succeed("run e.toml --out out");
    let summary = texts(&sandbox, "out/figures/extra-gap-time");
    for value in ["=1", "=2"] {
        assert!(summary.iter().any(|it| it.contains(value) && it.ends_with(" ‡")), "{summary:?}");
    }
    assert!(summary.join(" ").contains(" ran on 2 threads"), "{summary:?}");
}

#[test]
fn a_style_file_sets_headings_labels_scales_and_the_legend() {
    let sandbox = finished("");
    let style = "[figure.fig04-methods-9600]
        x_label = 'n <&>'\ny_label = 'Relative time (%)'\ny_scale = 'linear'\ny = [100, 180]
        legend = false\npanel.1.title = ''
        [figure.extra-gap-time]\nheading = ''\npanel.2.x_scale = 'linear'
        [figure.extra-profile]\nheading = \"One\\nTwo\"\nx_scale = 'log'\nx = [0.1, 100]";
    sandbox.write("style.toml", style);
    sandbox.succeed("report out --style style.toml --out styled");
    let has = |folder: &str, figure: &str, text: &str| {
        texts(&sandbox, &format!("{folder}/{figure}")).iter().any(|it| it.contains(text))
    };
    let (summary, profile) = ("figures/extra-gap-time", "figures/extra-profile");
    for (figure, gone) in [
        (FIGURE_4, "√"),
        (FIGURE_4, "gr2"),
        (FIGURE_4, "9600 baud"),
        (summary, "12 cases"),
        (summary, "log scale"),
    ] {
        assert!(has("out", figure, gone) && !has("styled", figure, gone), "{gone}");
    }
    for (figure, new) in [
        (FIGURE_4, "Relative time (%)"),
        (FIGURE_4, "n &lt;&amp;&gt;"),
        (profile, "Two"),
        (profile, "log scale"),
    ] {
        assert!(!has("out", figure, new) && has("styled", figure, new), "{new}");
    }
    // On a linear scale, equal steps are equally high.
    let svg = sandbox.read(&format!("styled/{FIGURE_4}.svg"));
    let height = |label: &str| {
        let before = svg.split_once(&format!(">\n{label}\n")).unwrap().0;
        before.rsplit_once(" y=\"").unwrap().1.split('"').next().unwrap().parse::<i32>().unwrap()
    };
    assert!((height("100") + height("180") - 2 * height("140")).abs() <= 1);
    let series = |folder: &str| {
        Vec::from_iter(
            numbers(&sandbox, &format!("{folder}/{FIGURE_4}"), "point")
                .iter()
                .map(|it| it["series"].clone()),
        )
    };
    assert_eq!(series("styled"), series("out"));
}

#[test]
fn a_font_beside_the_style_file_reaches_every_format() {
    let sandbox = finished("");
    let report = "report out --solvers gr1 --sizes 20 --bauds 9600 --png --pdf";
    sandbox.write("journal/serif.ttf", dejavu::serif::bold());
    sandbox.write("journal/style.toml", "font = 'serif.ttf'\n[solver.gr1]\nname = 'rule ☂'");
    let printed = sandbox.stdout(&format!("{report} --style journal/style.toml --out serif"));
    assert!(printed.contains("the font lacks ☂") && !printed.contains("boxes"), "{printed}");
    let file = |ending: &str| format!("serif/figures/extra-problem.{ending}");
    let svg = sandbox.read(&file("svg"));
    assert!(svg.contains("font-family=\"'DejaVu Serif', ") && svg.contains("font-weight=\"700\""));
    let pdf = sandbox.read(&file("pdf"));
    assert!(pdf.contains("DejaVuSerif-Bold") && !pdf.contains("DejaVuSans"));
    assert!(sandbox.read("serif/figures/extra-mean-gaps.pdf").contains("DejaVuSans"));

    sandbox.write("journal/serif.ttf", &dejavu::serif::bold()[..20_000]);
    sandbox
        .refuse(&format!("{report} --style journal/style.toml --out cut"), "cannot use the font");
}

#[test]
fn an_optimum_of_zero_neither_hangs_a_chart_nor_puts_infinity_in_it() {
    let costs = "instances = [
        { name = 'free', sizes = [20], count = 2, costs = { mu = 0, alpha = 1, beta = 1 } },
        { name = 'paid', sizes = [20], count = 2, costs = { mu = 2, alpha = 1, beta = 1 } },
    ]\nsolver = [{ use = 'exact' }, { use = 'gr1' }, { use = 'tabu', iterations = 5, repeats = 5 }]";
    let sandbox = Sandbox::with_experiment(costs);
    sandbox.succeed("run e.toml --out out");
    let files = crate::reports::figures(&sandbox, "out");
    assert!(files.len() >= 4, "{files:?}");
    for file in files {
        let text = sandbox.read(&format!("out/figures/{file}"));
        assert!(!text.contains("inf") && !text.contains("NaN"), "{file}");
    }
}

/// `budget` names the solvers with a limit on whose runs a verdict rests.
/// On the published report, which a test in `committed` holds to what the program writes today.
#[test]
fn a_claims_figures_draw_the_solvers_that_decide_it() {
    let sandbox = Sandbox::new();
    sandbox.copy_from_project("results");
    let labels =
        BTreeSet::from_iter(sandbox.rows("results").iter().map(|row| row["solver"].clone()));
    let (files, mut checked) = (crate::reports::figures(&sandbox, "results"), 0);
    for claim in read_csv(&sandbox.path("results/claims.csv")) {
        let numbered = claim["figures"].split_whitespace().map(|it| format!("fig{it:0>2}-"));
        let mut drawn = BTreeSet::new();
        for start in numbered.chain(claim["charts"].split_whitespace().map(String::from)) {
            let own = Vec::from_iter(
                files.iter().filter(|it| it.starts_with(&start) && it.ends_with(".csv")),
            );
            assert!(!own.is_empty(), "{start}");
            let rows = own
                .iter()
                .flat_map(|file| read_csv(&sandbox.path(&format!("results/figures/{file}"))));
            drawn.extend(rows.flat_map(|row| [row["series"].clone(), row["panel"].clone()]));
        }
        // Of the labels with which a text starts, the longest is meant.
        let meant =
            |text: &str| labels.iter().filter(|it| text.starts_with(*it)).max_by_key(|it| it.len());
        let shown = BTreeSet::from_iter(drawn.iter().filter_map(|text| meant(text)));
        for solver in claim["budget"].split(", ").filter_map(meant).filter(|_| !drawn.is_empty()) {
            assert!(shown.contains(solver), "claim {}: {solver}", claim["claim"]);
            checked += 1;
        }
    }
    assert!(checked >= 30, "{checked}");
}
