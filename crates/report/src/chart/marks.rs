//! Draws a panel's marks inside its frame. What lies beyond the scale, or is not a number, is left out.

use std::collections::BTreeSet;

use super::callout;
use super::canvas::{Align, Canvas, Pixel};
use super::frame::{Frame, ROW};
use super::lettering::SMALL;
use super::model::{Mark, Point};
use super::style::{INK, Style, WHITE};
use crate::stats::BoxPlot;

/// A panel with more cases than this gets smaller markers.
const CROWD: usize = 100;

impl Frame<'_> {
    pub fn draw(&self, canvas: &mut Canvas) {
        self.draw_around(canvas, |canvas| {
            self.panel.marks.iter().for_each(|mark| self.mark(canvas, mark));
        });
    }

    fn mark(&self, canvas: &mut Canvas, mark: &Mark) {
        match mark {
            Mark::OfCase(_, mark) => self.mark(canvas, mark),
            Mark::Points(style, points) => {
                canvas.markers(self.pixels(points.iter().copied()), *style, false)
            }
            Mark::Cases(style, points) => {
                canvas.markers(
                    self.pixels(points.iter().map(|it| it.0)),
                    *style,
                    self.is_crowded(),
                );
            }
            Mark::Box(style, place, plot) => self.box_plot(canvas, *style, *place, plot),
            Mark::Median(_, place, value) => self.median(canvas, *place, *value, 0.42),
            Mark::Line(style, points) => {
                self.pieces(points).iter().for_each(|it| canvas.line(it, (style.colour, 0.8), 2));
            }
            Mark::Dashed(style, points) => {
                self.pieces(points).iter().for_each(|it| canvas.dashes(it, (style.colour, 0.8), 2));
            }
            Mark::Band(style, slices) => self.band(canvas, *style, slices),
            Mark::Area(_, _, ends) | Mark::Interval(_, ends) | Mark::Threshold(ends, _)
                if self.is_outside(*ends) => {}
            Mark::Area(style, opacity, corners) => {
                canvas.area(corners.map(|corner| self.pixel(corner)), (style.colour, *opacity));
            }
            Mark::Interval(style, ends) => self.interval(canvas, *style, *ends),
            Mark::Threshold(ends, name) => self.threshold(canvas, *ends, name),
            Mark::Label(at, _) | Mark::Beside(at, _) if !self.panel.is_on_scale(*at) => {}
            Mark::Beside(at, text) => {
                let (start, text) = self.beside(self.pixel(*at), text);
                canvas.text(start, &text, SMALL, Align::Start);
            }
            Mark::Label(at, text) => canvas.text(self.pixel(*at), text, SMALL, Align::Middle),
            Mark::Callouts(names) => self.callouts(canvas, names),
        }
    }

    fn is_crowded(&self) -> bool {
        let cases = |mark: &Mark| if let Mark::Cases(_, points) = mark { points.len() } else { 0 };
        self.panel.marks.iter().map(cases).sum::<usize>() > CROWD
    }

    fn pixel(&self, point: Point) -> Pixel {
        self.place(self.panel.shares(point))
    }

    /// Of those on the scale, without repeats.
    fn pixels(&self, points: impl IntoIterator<Item = Point>) -> BTreeSet<Pixel> {
        let shown = points.into_iter().filter(|&point| self.panel.is_on_scale(point));
        shown.map(|point| self.pixel(point)).collect()
    }

    /// Whether no part of the rectangle between two corners is on the scale.
    fn is_outside(&self, corners: [Point; 2]) -> bool {
        let [a, b] = corners.map(|corner| self.panel.shares(corner));
        let misses =
            |(a, b): (f64, f64)| a.is_nan() || b.is_nan() || a.max(b) < 0.0 || a.min(b) > 1.0;
        misses((a.0, b.0)) || misses((a.1, b.1))
    }

    /// Where a text beside this pixel starts, and as much of it as fits.
    fn beside(&self, (x, y): Pixel, text: &str) -> (Pixel, String) {
        let (right, left) = (self.right - x - 9, x - self.left - 9);
        if self.lettering.width(text, SMALL) <= right || right >= left {
            return ((x + 9, y), self.lettering.shorten(text, SMALL, right + ROW));
        }
        let text = self.lettering.shorten(text, SMALL, left);
        ((x - 9 - self.lettering.width(&text, SMALL), y), text)
    }

    fn threshold(&self, canvas: &mut Canvas, ends: [Point; 2], name: &str) {
        let [from, to] = ends.map(|end| self.pixel(end));
        canvas.dashes(&[from, to], (INK.colour, 1.0), 1);
        if name.is_empty() {
            return;
        }
        let is_above = from.1 == to.1 && from.1 - self.top > 18;
        let ((x, y), name) =
            self.beside((from.0 - 3, from.1 + if is_above { -10 } else { 11 }), name);
        // A blank behind the name keeps grid lines from striking it through.
        let end = x + self.lettering.width(&name, SMALL);
        canvas.area([(x - 2, y - 7), (end + 2, y + 8)], (WHITE, 1.0));
        canvas.text((x, y), &name, SMALL, Align::Start);
    }

    fn callouts(&self, canvas: &mut Canvas, names: &[(Point, String)]) {
        let names = Vec::from_iter(names.iter().filter(|(at, _)| self.panel.is_on_scale(*at)));
        let wishes =
            names.iter().map(|(at, name)| (self.pixel(*at), self.lettering.width(name, SMALL)));
        let frame = [(self.left, self.top), (self.right, self.bottom)];
        for ((_, name), place) in names.iter().zip(callout::arrange(&Vec::from_iter(wishes), frame))
        {
            let Some(place) = place else { continue };
            if let Some(leader) = place.leader {
                canvas.line(&leader, (INK.colour, 0.5), 1);
            }
            canvas.text(place.middle, name, SMALL, Align::Middle);
        }
    }

    /// The stretches of a line that lie inside the frame.
    fn pieces(&self, points: &[Point]) -> Vec<Vec<Pixel>> {
        let mut pieces: Vec<Vec<Pixel>> = Vec::new();
        for pair in points.windows(2) {
            let Some([from, to]) = clip(self.panel.shares(pair[0]), self.panel.shares(pair[1]))
            else {
                continue;
            };
            let (from, to) = (self.place(from), self.place(to));
            match pieces.last_mut().filter(|piece| piece.last() == Some(&from)) {
                Some(piece) => piece.extend((to != from).then_some(to)),
                None => pieces.push(vec![from, to]),
            }
        }
        pieces
    }

    /// An edge that leaves the scale runs along the frame.
    fn band(&self, canvas: &mut Canvas, style: Style, slices: &[(f64, f64, f64)]) {
        let slices =
            || slices.iter().filter(|it| ![it.0, it.1, it.2].iter().any(|value| value.is_nan()));
        let edges = slices().map(|it| (it.0, it.1)).chain(slices().rev().map(|it| (it.0, it.2)));
        let mut corners = Vec::from_iter(edges.map(|corner| self.pixel(corner)));
        corners.dedup();
        if corners.len() > 2 {
            canvas.polygon(&corners, (style.colour, 0.15));
        }
    }

    fn interval(&self, canvas: &mut Canvas, style: Style, ends: [Point; 2]) {
        let ((dx, dy), paint) =
            (if ends[0].0 == ends[1].0 { (3, 0) } else { (0, 3) }, (style.colour, 1.0));
        // An end beyond the scale gets no cap, which would pass the edge off as the end.
        for (x, y) in self.pixels(ends) {
            canvas.line(&[(x - dx, y - dy), (x + dx, y + dy)], paint, 1);
        }
        canvas.line(&ends.map(|end| self.pixel(end)), paint, 1);
    }

    /// The ends of a bar at `value` across a category, which reaches this share of it to each side.
    fn across(&self, place: f64, value: f64, reach: f64) -> [Pixel; 2] {
        let [(x, y), side] =
            [place, place + reach].map(|at| self.pixel(self.panel.on_box(at, value)));
        let half = ((side.0 - x).abs() + (side.1 - y).abs()).clamp(1, (80.0 * reach) as i32);
        [-half, half].map(|step| if self.panel.y.named { (x, y + step) } else { (x + step, y) })
    }

    fn median(&self, canvas: &mut Canvas, place: f64, value: f64, reach: f64) {
        if self.panel.is_on_scale(self.panel.on_box(place, value)) {
            canvas.line(&self.across(place, value, reach), (INK.colour, 1.0), 2);
        }
    }

    fn box_plot(&self, canvas: &mut Canvas, style: Style, place: f64, plot: &BoxPlot) {
        let point = |value: f64| self.panel.on_box(place, value);
        let ([low, median, high], paint) = (plot.quartiles, (style.colour, 1.0));
        for (end, edge) in plot.whiskers.into_iter().zip([low, high]).filter(|(a, b)| a != b) {
            self.pieces(&[point(edge), point(end)]).iter().for_each(|it| canvas.line(it, paint, 1));
            if self.panel.is_on_scale(point(end)) {
                canvas.line(&self.across(place, end, 0.15), paint, 1);
            }
        }
        if low < high && !self.is_outside([point(low), point(high)]) {
            let corners = [self.across(place, low, 0.3)[0], self.across(place, high, 0.3)[1]];
            canvas.area(corners, (style.colour, 0.25));
            canvas.outline(corners, style.colour);
        }
        self.median(canvas, place, median, 0.3);
        for at in self.pixels(plot.outliers.iter().map(|&value| point(value))) {
            canvas.ring(at, style.colour);
        }
    }
}

/// The part of a segment inside the unit square.
fn clip(from: Point, to: Point) -> Option<[Point; 2]> {
    let (mut enter, mut leave) = (0.0_f64, 1.0_f64);
    for (start, step) in [(from.0, to.0 - from.0), (from.1, to.1 - from.1)] {
        if !step.is_finite() || (step == 0.0 && !(0.0..=1.0).contains(&start)) {
            return None;
        } else if step != 0.0 {
            let (a, b) = (-start / step, (1.0 - start) / step);
            (enter, leave) = (enter.max(a.min(b)), leave.min(a.max(b)));
        }
    }
    (enter <= leave).then(|| {
        [enter, leave].map(|t| (from.0 + t * (to.0 - from.0), from.1 + t * (to.1 - from.1)))
    })
}
