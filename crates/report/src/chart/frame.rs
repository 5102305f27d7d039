//! Draws the frame of one panel, with its axes.

use super::axis::Axis;
use super::canvas::{Align, Canvas, Pixel};
use super::lettering::{LINE, Lettering, SMALL};
use super::model::{Panel, Point};
use super::style::INK;

/// From one line of labels under an axis to the next.
pub const ROW: i32 = 22;
const LONGEST_TURNED: i32 = 130;

/// A panel's plotting area on the canvas.
pub struct Frame<'a> {
    pub panel: &'a Panel,
    pub lettering: Lettering<'a>,
    pub left: i32,
    pub right: i32,
    pub top: i32,
    pub bottom: i32,
    /// How far the title of the upright axis may reach beyond the frame, and how many lines it may take.
    pub headroom: i32,
    pub title_lines: usize,
}

impl Frame<'_> {
    /// The frame with its axes, around whatever `inside` draws.
    pub fn draw_around(&self, canvas: &mut Canvas, inside: impl FnOnce(&mut Canvas)) {
        self.x_axis(canvas, &self.panel.x);
        self.y_axis(canvas, &self.panel.y);
        inside(canvas);
        canvas.outline([(self.left, self.top), (self.right, self.bottom)], INK.colour);
    }

    /// The pixel for shares of the two axes, held inside the frame.
    pub fn place(&self, (x, y): Point) -> Pixel {
        let along =
            |share: f64, length: i32| (share.clamp(0.0, 1.0) * f64::from(length)).round() as i32;
        (
            self.left + along(x, self.right - self.left),
            self.bottom - along(y, self.bottom - self.top),
        )
    }

    fn x_axis(&self, canvas: &mut Canvas, axis: &Axis) {
        let (lettering, width) = (self.lettering, self.right - self.left);
        let at = |value: f64| self.place((axis.share(value), 0.0)).0;
        let end = self.bottom + if axis.silent { 0 } else { 8 };
        let dividers = axis.groups.iter().skip(1).map(|(span, _)| at(span.start));
        canvas.segments(
            &Vec::from_iter(dividers.map(|x| [(x, self.top), (x, end)])),
            (INK.colour, 0.35),
        );
        if axis.silent {
            return;
        }
        let turned = turned_height(axis, width, lettering);
        let texts =
            texts(axis, turned.map_or(lettering.longest_label, |_| LONGEST_TURNED), lettering);
        let ticks = axis.ticks.iter().map(|tick| at(tick.0)).zip(texts);
        let breadth = |text: &str| turned.map_or(lettering.width(text, SMALL) + 2, |_| SMALL - 4);
        let ticks = thinned(ticks.collect(), axis, breadth);
        let ends =
            |&(x, _): &(i32, String)| [(x, self.top), (x, self.bottom), (x, self.bottom + 4)];
        rules(canvas, axis, ticks.iter().map(ends).collect());
        for (x, text) in ticks {
            match turned {
                Some(_) => canvas.turned_text((x, self.bottom + 7), &text, SMALL, Align::End),
                None => canvas.text((x, self.bottom + 14), &text, SMALL, Align::Middle),
            }
        }
        let foot = self.bottom + turned.unwrap_or(0);
        let room = width / axis.groups.len().clamp(1, 12) as i32;
        let groups = axis.groups.iter().map(|(span, name)| {
            (at(span.start.midpoint(span.end)), lettering.shorten(name, SMALL + 1, room))
        });
        for (x, name) in uncrowded(groups, |name| lettering.width(name, SMALL + 1)) {
            canvas.text((x, foot + 12 + ROW), &name, SMALL + 1, Align::Middle);
        }
        let y = foot + 14 + ROW * (1 + i32::from(axis.has_group_labels()));
        let (title, size) = lettering.fitted(&axis.words(), width + 56);
        canvas.text((self.left.midpoint(self.right), y), &title, size, Align::Middle);
    }

    fn y_axis(&self, canvas: &mut Canvas, axis: &Axis) {
        let lettering = self.lettering;
        let at = |value: f64| self.place((0.0, axis.share(value))).1;
        let has_room_for_details =
            at(0.0) - at(1.0) >= 2 * SMALL + 3 && details_fit(axis, lettering);
        let (mut last, mut ends) = (i32::MAX, Vec::new());
        for ((value, label), text) in
            axis.ticks.iter().zip(texts(axis, lettering.longest_label, lettering))
        {
            let (x, y) = (self.left - 7, at(*value));
            if last - y < SMALL {
                continue;
            }
            last = y;
            ends.push([(self.right, y), (self.left, y), (self.left - 4, y)]);
            if axis.silent {
                continue;
            }
            let lift = if has_room_for_details && !label.detail.is_empty() { 7 } else { 0 };
            canvas.text((x, y - lift), &text, SMALL, Align::End);
            if lift > 0 {
                let detail = lettering.shorten(&label.detail, SMALL, lettering.longest_label);
                canvas.faint_text((x, y + lift), &detail, Align::End);
            }
        }
        rules(canvas, axis, ends);
        if axis.silent {
            return;
        }
        let room = self.bottom - self.top + 2 * self.headroom - 4;
        let (lines, size) = lettering.fitted_on_lines(&axis.words(), self.title_lines, room);
        let (mut x, y) =
            (self.left - 22 - label_width(axis, lettering), self.top.midpoint(self.bottom));
        for line in lines.iter().rev() {
            canvas.turned_text((x, y), line, size, Align::Middle);
            x -= LINE;
        }
    }
}

/// Grid lines from the far side of the panel to the near one, and the ticks that carry them on outside.
fn rules(canvas: &mut Canvas, axis: &Axis, ends: Vec<[Pixel; 3]>) {
    if axis.grid {
        canvas.segments(&Vec::from_iter(ends.iter().map(|it| [it[0], it[1]])), (INK.colour, 0.1));
    }
    canvas.segments(&Vec::from_iter(ends.iter().map(|it| [it[1], it[2]])), (INK.colour, 1.0));
}

/// Its labels as they are drawn, each within `room`.
fn texts(axis: &Axis, room: i32, lettering: Lettering) -> Vec<String> {
    let whole = Vec::from_iter(axis.ticks.iter().map(|tick| lettering.signed(&tick.1)));
    lettering.shorten_apart(&whole, SMALL, room)
}

/// The names of categories stand upright where they would touch. This is the height that it adds.
pub fn turned_height(axis: &Axis, width: i32, lettering: Lettering) -> Option<i32> {
    let widths =
        || axis.ticks.iter().map(|tick| lettering.width(&lettering.signed(&tick.1), SMALL));
    let pitch = width / axis.ticks.len().max(1) as i32;
    let touch = widths().zip(widths().skip(1)).any(|(a, b)| a / 2 + b / 2 + 8 > pitch);
    (axis.named && !axis.silent && touch)
        .then(|| (label_width(axis, lettering).min(LONGEST_TURNED) - SMALL).max(0))
}

/// The second lines of its labels are left out if over a quarter would have to be shortened.
fn details_fit(axis: &Axis, lettering: Lettering) -> bool {
    let widths = axis.ticks.iter().map(|tick| lettering.width(&tick.1.detail, SMALL));
    4 * widths.filter(|&width| width > lettering.longest_label).count() <= axis.ticks.len()
}

pub fn label_width(axis: &Axis, lettering: Lettering) -> i32 {
    let labels = axis.ticks.iter().filter(|_| !axis.silent).map(|tick| &tick.1);
    let count = 1 + usize::from(details_fit(axis, lettering));
    let lines = labels
        .flat_map(|label| [lettering.signed(label), label.detail.clone()].into_iter().take(count));
    lines.map(|line| lettering.width(&line, SMALL)).max().unwrap_or(0).min(lettering.longest_label)
}

/// Labels that do not touch. Where ticks are evenly spaced, so are those that stay: every second
/// or every third, say, counted from the value 0 or 1, or else from the last.
fn thinned(
    ticks: Vec<(i32, String)>,
    axis: &Axis,
    width: impl Fn(&str) -> i32,
) -> Vec<(i32, String)> {
    if axis.named || axis.stretched_near().is_some() {
        return uncrowded(ticks.into_iter(), width).collect();
    }
    let anchor = [0.0, 1.0].iter().find_map(|&it| axis.ticks.iter().position(|tick| tick.0 == it));
    let anchor = anchor.unwrap_or(ticks.len().saturating_sub(1));
    let every =
        |step: usize| Vec::from_iter(ticks.iter().skip(anchor % step).step_by(step).cloned());
    let fits =
        |some: &Vec<(i32, String)>| uncrowded(some.iter().cloned(), &width).count() == some.len();
    (1..=ticks.len()).map(every).find(fits).unwrap_or_default()
}

/// The labels that fit, from the left, without touching.
fn uncrowded(
    labels: impl Iterator<Item = (i32, String)>,
    width: impl Fn(&str) -> i32,
) -> impl Iterator<Item = (i32, String)> {
    let mut free = i32::MIN;
    labels.filter(move |(x, label)| {
        let half = width(label) / 2;
        let fits = x - half >= free;
        if fits {
            free = x + half + 4;
        }
        fits
    })
}
