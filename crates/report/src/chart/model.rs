//! What a chart shows.

use super::axis::Axis;
use super::label::{Label, Solver};
use super::style::{SeriesId, Style};
use crate::stats::BoxPlot;

pub type Point = (f64, f64);

#[derive(Clone, PartialEq)]
pub struct Chart {
    /// The lines above all else, which say what the data are.
    pub heading: String,
    pub panels: Vec<Panel>,
    pub columns: usize,
    pub panel_height: i32,
    pub legend: Vec<(Label, Style)>,
    /// The key to shaded areas, each with its opacity.
    pub shades: Vec<(String, Style, f64)>,
    /// Whether the legend and that key are drawn. The chart's numbers name their series either way.
    pub shows_legend: bool,
    /// Whether its values are those of runs, which depend on the moment at which a report stands.
    pub is_of_runs: bool,
}

#[derive(Clone, PartialEq)]
pub struct Panel {
    pub title: Label,
    pub x: Axis,
    pub y: Axis,
    pub marks: Vec<Mark>,
    /// Each solver that lacks a solution somewhere, and how often. They stand above the panel, with
    /// the number of points that fall off its scale.
    pub unsolved: Vec<(Label, usize)>,
    /// Stands before those counts.
    pub note: String,
    /// Against the other panels: the width of its column if it is the first in it, and so for its row.
    pub width: f64,
    pub height: f64,
}

/// The case that a mark is of, for the chart's numbers.
#[derive(Clone, PartialEq)]
pub struct CaseName {
    pub instance: String,
    pub baud: Option<u32>,
}

#[derive(Clone, PartialEq)]
pub enum Mark {
    Points(Style, Vec<Point>),
    /// Points that are each of one case.
    Cases(Style, Vec<(Point, CaseName)>),
    /// Cut where it leaves the panel.
    Line(Style, Vec<Point>),
    /// A line that was not measured, such as an extrapolation.
    Dashed(Style, Vec<Point>),
    /// A shaded spread: each x in order, with the low and the high y there.
    Band(Style, Vec<(f64, f64, f64)>),
    /// At this place on the axis of categories, whichever that is.
    Box(Style, f64, BoxPlot),
    /// The median's bar alone, where the values are few enough to be points: its place and its value.
    Median(Style, f64, f64),
    /// Between two corners, with this opacity.
    Area(Style, f64, [Point; 2]),
    /// An error bar, upright or level.
    Interval(Style, [Point; 2]),
    /// A dashed line right across the panel, with its name. See [`Mark::level`] and [`Mark::upright`].
    Threshold([Point; 2], String),
    Label(Point, String),
    /// To the right of its point, or to the left where there is no room.
    Beside(Point, String),
    /// Names beside their points, wherever there is room.
    Callouts(Vec<(Point, String)>),
    /// A mark that is all of one case. See [`Mark::of_case`].
    OfCase(CaseName, Box<Mark>),
}

impl Mark {
    pub fn level(y: f64, name: impl Into<String>) -> Self {
        Self::Threshold([(f64::NEG_INFINITY, y), (f64::INFINITY, y)], name.into())
    }

    pub fn upright(x: f64, name: impl Into<String>) -> Self {
        Self::Threshold([(x, f64::INFINITY), (x, f64::NEG_INFINITY)], name.into())
    }

    pub fn of_case(self, case: &CaseName) -> Self {
        Self::OfCase(case.clone(), Box::new(self))
    }

    pub(super) fn bare(&self) -> &Self {
        if let Self::OfCase(_, mark) = self { mark.bare() } else { self }
    }
}

impl Chart {
    /// Panels one above the other.
    pub fn stack(panels: Vec<Panel>, legend: Vec<(Label, Style)>) -> Self {
        let panel_height = if panels.len() > 1 { 310 } else { 420 };
        Self {
            heading: String::new(),
            panel_height,
            panels,
            columns: 1,
            legend,
            shades: Vec::new(),
            shows_legend: true,
            is_of_runs: true,
        }
    }

    /// Panels one above the other, whose heights are in pixels.
    pub fn stack_by_heights(panels: Vec<Panel>, legend: Vec<(Label, Style)>) -> Self {
        let heights: f64 = panels.iter().map(|panel| panel.height).sum();
        Self { panel_height: (heights / panels.len() as f64) as i32, ..Self::stack(panels, legend) }
    }

    /// One panel, as high as its `rows` need.
    pub fn of_rows(panel: Panel, rows: usize) -> Self {
        let pitch = if panel.y.ticks.iter().all(|tick| tick.1.detail.is_empty()) { 28 } else { 33 };
        Self {
            panel_height: 80 + pitch * rows.max(2) as i32,
            ..Self::stack(vec![panel], Vec::new())
        }
    }

    /// All of it is of one case.
    pub fn of_case(mut self, case: &CaseName) -> Self {
        for panel in &mut self.panels {
            panel.marks = panel.marks.drain(..).map(|mark| mark.of_case(case)).collect();
        }
        self
    }

    fn axes(&self) -> impl Iterator<Item = &Axis> {
        self.panels.iter().flat_map(|panel| [&panel.x, &panel.y])
    }

    pub(super) fn shows_times(&self) -> bool {
        self.axes().any(Axis::is_time)
    }

    /// The value near which a scale of square roots is stretched, if the chart has one.
    pub fn stretched_near(&self) -> Option<f64> {
        self.axes().find_map(Axis::stretched_near)
    }

    pub(super) fn labels(&self) -> impl Iterator<Item = &Label> {
        let titles = self.panels.iter().map(|panel| &panel.title);
        let ticks = self.axes().filter(|axis| axis.named).flat_map(|axis| &axis.ticks);
        let unsolved = self.panels.iter().flat_map(|panel| &panel.unsolved).map(|it| &it.0);
        let legend = self.legend.iter().map(|entry| &entry.0);
        legend.chain(titles).chain(ticks.map(|tick| &tick.1)).chain(unsolved)
    }

    /// The first label of the solver with this id.
    pub(super) fn solver(&self, id: SeriesId) -> Option<(&Label, &Solver)> {
        if !matches!(id, SeriesId::Solver(_)) {
            return None;
        }
        self.labels()
            .find_map(|label| Some((label, label.solver.as_ref().filter(|it| it.id == id)?)))
    }
}

impl Panel {
    pub fn new(title: impl Into<Label>, x: Axis, y: Axis, marks: Vec<Mark>) -> Self {
        let (title, note) = (title.into(), String::new());
        Self { title, x, y, marks, unsolved: Vec::new(), note, width: 1.0, height: 1.0 }
    }

    /// Gives all of them the same scales, on those axes that measure the same on the same kind of scale.
    pub fn share_scales<'p>(panels: impl IntoIterator<Item = &'p mut Self>) {
        let (x, y): (Vec<_>, Vec<_>) =
            panels.into_iter().map(|panel| (&mut panel.x, &mut panel.y)).unzip();
        for mut axes in [x, y] {
            axes.retain(|axis| axis.has_numbers());
            axes.sort_by_key(|axis| axis.words());
            for alike in axes.chunk_by_mut(|a, b| a.words() == b.words()) {
                let widest = alike.iter().fold(alike[0].clone(), |all, axis| all.joined(axis));
                alike.iter_mut().for_each(|axis| **axis = widest.clone());
            }
        }
    }

    /// The point at `value` on a box that stands, or lies, at `place` among the categories.
    pub(super) fn on_box(&self, place: f64, value: f64) -> Point {
        if self.y.named { (value, place) } else { (place, value) }
    }

    /// How far along each axis a point lies, from 0 to 1.
    pub(super) fn shares(&self, (x, y): Point) -> Point {
        (self.x.share(x), self.y.share(y))
    }

    /// A point on the edge is, in spite of rounding. One that is not a number is not.
    pub(super) fn is_on_scale(&self, point: Point) -> bool {
        let (x, y) = self.shares(point);
        [x, y].iter().all(|share| (-1e-9..=1.0 + 1e-9).contains(share))
    }
}
