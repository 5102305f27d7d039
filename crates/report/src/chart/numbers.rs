//! All that a chart shows, as a table. Points that fall off its scale are there too.

use regframe_results::text::significant;

use super::axis::Axis;
use super::model::{CaseName, Chart, Mark, Panel, Point};
use super::style::{SeriesId, Style};

/// One thing that is drawn.
struct Item<'a> {
    kind: &'static str,
    from: Point,
    to: Option<Point>,
    text: &'a str,
    case: Option<&'a CaseName>,
}

impl Chart {
    pub const COLUMNS: [&str; 14] = [
        "panel",
        "series",
        "mark",
        "part",
        "x",
        "y",
        "x2",
        "y2",
        "x_name",
        "y_name",
        "text",
        "instance",
        "baud",
        "footnotes",
    ];

    pub fn numbers(&self) -> Vec<Vec<String>> {
        let number = |value: f64| {
            if value.is_finite() { significant(value, 9) } else { String::new() }
        };
        let (mut rows, shows_times) = (Vec::new(), self.shows_times());
        for panel in &self.panels {
            for (mark, part) in panel.marks.iter().zip(1..) {
                let (style, items) = items(panel, mark);
                let id = style.map(|style| style.series);
                let entry = self.legend.iter().find(|entry| Some(entry.1.series) == id);
                let solver = id.and_then(|id| self.solver(id));
                let series = entry.map(|it| &it.0.text).or(solver.map(|it| &it.1.name));
                let footnotes = solver.iter().flat_map(|it| it.0.footnotes(shows_times));
                let footnotes = Vec::from_iter(footnotes.map(|it| it.text.as_str())).join("; ");
                for Item { kind, from, to, text, case } in items {
                    let end = to.unwrap_or(from);
                    let name = |axis: &Axis, a: f64, b: f64| axis.category(a.midpoint(b));
                    rows.push(vec![
                        panel.title.text.clone(),
                        series.cloned().unwrap_or_default(),
                        kind.into(),
                        u32::to_string(&part),
                        number(from.0),
                        number(from.1),
                        to.map(|to| number(to.0)).unwrap_or_default(),
                        to.map(|to| number(to.1)).unwrap_or_default(),
                        name(&panel.x, from.0, end.0),
                        name(&panel.y, from.1, end.1),
                        text.into(),
                        case.map(|case| case.instance.clone()).unwrap_or_default(),
                        case.and_then(|case| case.baud)
                            .map(|it| it.to_string())
                            .unwrap_or_default(),
                        footnotes.clone(),
                    ]);
                }
            }
        }
        rows
    }
}

impl Panel {
    /// The least finite x and y of its data, or infinity where it has none.
    pub fn least(&self) -> [f64; 2] {
        let data = self
            .marks
            .iter()
            .flat_map(|mark| items(self, mark).1)
            .filter(|item| item.kind != "label");
        let points = data.flat_map(|item| [item.from].into_iter().chain(item.to));
        let lower =
            |least: f64, value: f64| if value.is_finite() { least.min(value) } else { least };
        points.fold([f64::INFINITY; 2], |least, (x, y)| [lower(least[0], x), lower(least[1], y)])
    }

    /// The series of each point that lies beyond its axes.
    pub(super) fn off_scale(&self) -> Vec<Option<SeriesId>> {
        let mut beyond = Vec::new();
        for (style, items) in self.marks.iter().map(|mark| items(self, mark)) {
            let points =
                items.iter().filter(|it| matches!(it.kind, "point" | "median" | "outlier"));
            let points = points.filter(|item| !self.is_on_scale(item.from));
            beyond.extend(points.map(|_| style.map(|style| style.series)));
        }
        beyond
    }
}

fn items<'m>(panel: &Panel, mark: &'m Mark) -> (Option<Style>, Vec<Item<'m>>) {
    let at = |kind, from| Item { kind, from, to: None, text: "", case: None };
    let between = |kind, [from, to]: [Point; 2]| Item { to: Some(to), ..at(kind, from) };
    let each = |kind, points: &[Point]| points.iter().map(|&point| at(kind, point)).collect();
    let label = |point: Point, text: &'m str| Item { text, ..at("label", point) };
    match mark {
        Mark::Points(style, points) => (Some(*style), each("point", points)),
        Mark::Cases(style, points) => {
            let point = |(point, case): &'m (Point, CaseName)| Item {
                case: Some(case),
                ..at("point", *point)
            };
            (Some(*style), points.iter().map(point).collect())
        }
        Mark::Line(style, points) => (Some(*style), each("line", points)),
        Mark::Dashed(style, points) => (Some(*style), each("dashed", points)),
        Mark::Band(style, slices) => {
            let slice = |&(x, low, high): &(f64, f64, f64)| between("band", [(x, low), (x, high)]);
            (Some(*style), slices.iter().map(slice).collect())
        }
        Mark::Box(style, x, plot) => {
            let ([low, high], [first, median, third]) = (plot.whiskers, plot.quartiles);
            let parts = [
                ("whisker", low),
                ("q1", first),
                ("median", median),
                ("q3", third),
                ("whisker", high),
            ];
            let parts = parts.into_iter().chain(plot.outliers.iter().map(|&y| ("outlier", y)));
            (Some(*style), parts.map(|(kind, y)| at(kind, panel.on_box(*x, y))).collect())
        }
        Mark::Median(style, x, y) => (Some(*style), vec![at("median", panel.on_box(*x, *y))]),
        Mark::Area(style, _, corners) => (Some(*style), vec![between("area", *corners)]),
        Mark::Interval(style, ends) => (Some(*style), vec![between("interval", *ends)]),
        Mark::Threshold(ends, text) => (None, vec![Item { text, ..between("threshold", *ends) }]),
        Mark::Label(point, text) | Mark::Beside(point, text) => (None, vec![label(*point, text)]),
        Mark::Callouts(names) => {
            (None, names.iter().map(|(point, name)| label(*point, name)).collect())
        }
        Mark::OfCase(case, mark) => {
            let (style, mut items) = items(panel, mark);
            items.iter_mut().for_each(|item| item.case = Some(case));
            (style, items)
        }
    }
}
