use std::collections::BTreeSet;

use super::*;

fn svg(chart: Chart) -> String {
    chart.draw(&Font::default(), None).unwrap().svg()
}

/// Each text stands on a line of its own.
fn texts(chart: Chart) -> Vec<String> {
    svg(chart).lines().filter(|line| !line.starts_with('<')).map(String::from).collect()
}

fn spans(axis: &Axis, [low, high]: [f64; 2]) -> bool {
    let ticks = || axis.ticks.iter().map(|tick| tick.0);
    ticks().any(|tick| tick <= low + 1e-9)
        && ticks().any(|tick| tick >= high - 1e-9)
        && ticks().all(|tick| (0.0..=1.0).contains(&axis.share(tick)))
}

#[test]
fn ticks_reach_over_all_the_data_and_over_that_of_a_joined_axis() {
    let ranges: [[f64; 2]; 5] =
        [[100.0, 101.0], [100.0, 112.8], [103.0, 199.96], [100.3, 143.05], [100.0, 400.0]];
    for (a, b) in ranges.into_iter().flat_map(|a| ranges.map(|b| (a, b))) {
        let both = [a[0].min(b[0]), a[1].max(b[1])];
        let joined = Axis::covering("", a).joined(&Axis::covering("", b));
        assert!(spans(&joined, both) && spans(&Axis::near_100("", both), both), "{a:?} {b:?}");
    }
    let shares = Axis::shares("", [3e-6, 40.0], 0.0);
    assert!(spans(&shares, [3e-6, 100.0]) && shares.ticks[0].1.text == "0.000001%");
}

#[test]
fn values_below_a_floor_lie_on_it_and_its_label_says_so() {
    let axis = Axis::shares("", [3e-6, 40.0], 0.01);
    assert_eq!([axis.share(3e-6), axis.share(0.0)], [axis.share(0.01); 2]);
    assert_eq!(axis.ticks[0].1.text, "≤ 0.01%");
    assert_eq!(Axis::shares("", [0.02], 0.01).ticks[0].1.text, "0.01%");
}

#[test]
fn a_far_gap_leaves_room_for_the_near_ones_and_the_title_says_how() {
    let height = |axis: &Axis, gap| axis.share(gap) - axis.share(0.0);
    let [near, far] = [16.0, 100.0].map(|worst| Axis::gaps("Gap".into(), [4.0, worst]));
    assert_eq!([near.words(), far.words()], ["Gap", "Gap, √ scale"]);
    assert!((height(&near, 4.0) / height(&near, 16.0) - 0.25).abs() < 1e-9);
    assert!((height(&far, 4.0) / height(&far, 100.0) - 0.2).abs() < 1e-9);
    assert!(spans(&far, [0.0, 100.0]));
}

#[test]
fn each_scale_puts_its_own_mean_of_two_values_midway() {
    for (scale, middle) in [(Scale::Linear, 50.5), (Scale::Sqrt, 30.25), (Scale::Log, 10.0)] {
        for mut axis in [Axis::linear("x", [0.0, 100.0]), Axis::seconds("x", [1.0, 100.0])] {
            axis.change(Some(scale), None, 1.0).unwrap();
            let [low, half, high] = [1.0, middle, 100.0].map(|value| axis.share(value));
            assert!(0.0 < low && high < 1.0 && (half - low.midpoint(high)).abs() < 1e-9);
            assert!(axis.ticks.len() >= 3);
        }
    }
}

#[test]
#[ignore = "slow: it draws every kind of axis with every odd value"]
fn no_value_hangs_an_axis_or_reaches_the_drawing_as_a_word() {
    let odd =
        [f64::INFINITY, f64::NEG_INFINITY, f64::NAN, f64::MAX, -1e140, 5e-324, 0.0, 1e17, 3.0];
    for values @ [a, b] in odd.into_iter().flat_map(|a| odd.map(|b| [a, b])) {
        let axes = [
            Axis::linear("y", values),
            Axis::covering("y", values).whole(),
            Axis::between("y", a, b),
            Axis::seconds("y", values),
            Axis::shares("y", values, 0.0),
            Axis::near_100("y", values),
            Axis::gaps("y".into(), values),
        ];
        let (style, ends) = (Style::number(0), [(0.0, a), (1.0, b)]);
        let marks = vec![
            Mark::Points(style, ends.into()),
            Mark::Line(style, ends.into()),
            Mark::Area(style, 0.5, ends),
            Mark::Interval(style, ends),
            Mark::Band(style, vec![(0.0, a, b), (1.0, a, b)]),
            Mark::level(a, "level"),
        ];
        let panel = |y: Axis| Panel::new("", Axis::linear("x", [0.0, 1.0]), y, marks.clone());
        let mut panels = Vec::from(axes.map(panel));
        assert!(panels.iter().all(|panel| !panel.y.ticks.is_empty()), "{values:?}");
        Panel::share_scales(&mut panels);
        let chart = Chart::stack(panels, Vec::new());
        let all = chart.numbers().concat().join(" ") + &svg(chart);
        assert!(!all.contains("inf") && !all.contains("NaN"), "{values:?}");
    }
}

#[test]
fn long_labels_that_differ_in_the_middle_stay_apart_everywhere() {
    let pad = "annealing with a very long name, ".repeat(4);
    let names = ["cool=0.1 a", "cool=0.9 a", "cool=0.9 b"].map(|it| format!("<{pad}{it}, {pad}>"));
    let labels = names.map(Label::from);
    let plain = || Axis::blank(0.0, 1.0);
    let panel = |title: Label, x, y| Panel::new(title, x, y, Vec::new());
    let alone = |x, y| vec![panel(Label::default(), x, y)];
    for chart in [
        Chart::stack(alone(plain(), Axis::of_labels(labels.clone())), Vec::new()),
        Chart::stack(alone(Axis::of_labels(labels.clone()), plain()), Vec::new()),
        Chart::stack(alone(plain(), plain()), labels.clone().map(|it| (it, INK)).into()),
        Chart::stack(labels.clone().map(|it| panel(it, plain(), plain())).into(), Vec::new()),
    ] {
        let texts = BTreeSet::from_iter(texts(chart));
        assert_eq!(texts.len(), 3, "{texts:?}");
        assert!(
            texts.iter().all(|text| text.contains('…') && text.starts_with("&lt;")),
            "{texts:?}"
        );
    }
}

#[test]
fn footnotes_and_numbers_go_by_the_solver_and_not_by_its_name_or_look() {
    let footnote = Footnote { sign: '†', text: "far away".into(), only_on_times: true };
    // The second's name holds the first's, and both look alike.
    let styles = [0, 1].map(|id| Style::number(0).of_solver(id));
    let first = Label::of_solver(styles[0], "TS".into(), vec![footnote]);
    let second = Label::of_solver(styles[1], "TS 2".into(), Vec::new());
    let chart = |x: Axis| {
        let marks =
            [styles[0], styles[1], Style::number(0)].map(|it| Mark::Points(it, vec![(1.0, 0.0)]));
        let mut panel =
            Panel::new("TS and more", x, Axis::of_labels([second.clone()]), marks.into());
        panel.unsolved = vec![(second.clone(), 8)];
        Chart::stack(vec![panel], vec![(first.clone(), styles[0])])
    };
    let timed = chart(Axis::seconds("Time", [1.0]));
    let rows =
        Vec::from_iter(timed.numbers().into_iter().map(|row| format!("{}|{}", row[1], row[13])));
    assert_eq!(rows, ["TS|far away", "TS 2|", "|"]);
    let marked = |chart| Vec::from_iter(texts(chart).into_iter().filter(|text| text.contains('†')));
    assert_eq!(marked(timed.clone()), ["TS †", "† far away"]);
    assert_eq!(marked(Chart { shows_legend: false, ..timed.clone() }), ["† TS: far away"]);
    assert!(marked(chart(Axis::linear("Gap", [1.0]))).is_empty());
    assert!(texts(timed).contains(&"TS 2: 8 with no solution".into()));
    let mut narrowed = chart(Axis::between("Gap", 5.0, 6.0));
    narrowed.panels[0].marks.pop();
    assert!(
        texts(narrowed).contains(&"2 off the scale (TS, TS 2); TS 2: 8 with no solution".into())
    );
}

#[test]
fn a_small_size_takes_from_the_tall_panel_and_from_long_labels_before_it_is_refused() {
    let length = |text: &str| Length::try_from(toml::Value::from(text)).ok();
    let row = Label::from("w".repeat(60)).above("and as much again in plain words, which may go");
    let panel = |height| Panel {
        height,
        ..Panel::new("", Axis::linear("x", [1.0]), Axis::of_labels([row.clone()]), Vec::new())
    };
    let chart = Chart::stack_by_heights(vec![panel(900.0), panel(100.0)], Vec::new());
    let draw =
        |height| chart.clone().draw(&Font::default(), Size::new(length("60mm"), length(height)));
    assert!(!draw("42mm").unwrap().shapes.contains("plain words"));
    assert_eq!(draw("41mm").err().unwrap().to_string(), "it needs a `height` of at least 42 mm");
}
