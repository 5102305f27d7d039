//! Shapes and text at pixel positions, as elements of SVG.

use std::borrow::Cow;
use std::collections::BTreeSet;

use super::lettering::SMALL;
use super::style::{Colour, Style};

pub type Pixel = (i32, i32);

const MARKER_RADIUS: i32 = 4;
const MARKER_OPACITY: f64 = 0.85;

/// Which part of a text lies at its position.
#[derive(Clone, Copy)]
pub enum Align {
    Start,
    Middle,
    End,
}

/// A colour with its opacity.
pub type Paint = (Colour, f64);

/// Text is small and dark unless it says otherwise, since it inherits that from the whole drawing.
#[derive(Default)]
pub struct Canvas {
    pub elements: String,
    /// Every character of its texts.
    pub characters: BTreeSet<char>,
}

impl Canvas {
    pub fn text(&mut self, at: Pixel, text: &str, size: i32, align: Align) {
        self.text_with(at, text, size, align, "");
    }

    /// For a label's second line.
    pub fn faint_text(&mut self, at: Pixel, text: &str, align: Align) {
        self.text_with(at, text, SMALL, align, " fill=\"#595959\"");
    }

    /// Reads from the bottom up.
    pub fn turned_text(&mut self, (x, y): Pixel, text: &str, size: i32, align: Align) {
        self.text_with((x, y), text, size, align, &format!(" transform=\"rotate(270 {x} {y})\""));
    }

    fn text_with(&mut self, (x, y): Pixel, text: &str, size: i32, align: Align, more: &str) {
        if text.is_empty() {
            return;
        }
        let text = xml_safe(text);
        self.characters.extend(text.chars().filter(|c| !c.is_whitespace()));
        let anchor = match align {
            Align::Start => "",
            Align::Middle => " text-anchor=\"middle\"",
            Align::End => " text-anchor=\"end\"",
        };
        // The position is that of the middle of the text's height, and SVG's is that of its baseline.
        let y = y + size / 3;
        let size = if size == SMALL { String::new() } else { format!(" font-size=\"{size}\"") };
        let text = text
            .replace('&', "&amp;")
            .replace('<', "&lt;")
            .replace('>', "&gt;")
            .replace('"', "&quot;");
        self.elements +=
            &format!("<text x=\"{x}\" y=\"{y}\"{anchor}{size}{more}>\n{text}\n</text>\n");
    }

    pub fn line(&mut self, points: &[Pixel], paint: Paint, width: u32) {
        self.stroke(points, paint, width, "");
    }

    pub fn dashes(&mut self, points: &[Pixel], paint: Paint, width: u32) {
        self.stroke(points, paint, width, " stroke-dasharray=\"7 5\"");
    }

    fn stroke(&mut self, points: &[Pixel], paint: Paint, width: u32, more: &str) {
        let width = if width == 1 { String::new() } else { format!(" stroke-width=\"{width}\"") };
        self.elements += &format!(
            "<polyline {}{width}{more} points=\"{}\"/>\n",
            outlined(paint),
            listed(points)
        );
    }

    pub fn polygon(&mut self, corners: &[Pixel], paint: Paint) {
        self.elements += &format!("<polygon {} points=\"{}\"/>\n", filled(paint), listed(corners));
    }

    pub fn area(&mut self, corners: [Pixel; 2], paint: Paint) {
        self.rectangle(corners, &filled(paint));
    }

    pub fn outline(&mut self, corners: [Pixel; 2], colour: Colour) {
        self.rectangle(corners, &outlined((colour, 1.0)));
    }

    fn rectangle(&mut self, corners: [Pixel; 2], look: &str) {
        let [(x, y), (right, bottom)] = spanned(corners);
        let (width, height) = (right - x, bottom - y);
        self.elements +=
            &format!("<rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" {look}/>\n");
    }

    pub fn ring(&mut self, at: Pixel, colour: Colour) {
        self.circle(at, 2, &outlined((colour, 1.0)));
    }

    fn circle(&mut self, (x, y): Pixel, radius: i32, look: &str) {
        self.elements += &format!("<circle cx=\"{x}\" cy=\"{y}\" r=\"{radius}\" {look}/>\n");
    }

    pub fn marker(&mut self, (x, y): Pixel, style: Style) {
        let paint = (style.colour, MARKER_OPACITY);
        if style.marker.is_empty() {
            return self.circle((x, y), MARKER_RADIUS, &filled(paint));
        }
        self.polygon(&Vec::from_iter(style.marker.iter().map(|(dx, dy)| (x + dx, y + dy))), paint);
    }

    /// Markers make up most of a chart's bytes, so these share what they can. Those of a crowd are
    /// smaller and paler, so that the ones behind them show.
    pub fn markers(&mut self, places: BTreeSet<Pixel>, style: Style, is_crowd: bool) {
        let (scale, opacity) = if is_crowd { (0.84, 0.7) } else { (1.0, MARKER_OPACITY) };
        let scaled = |length: i32| (scale * f64::from(length)).round() as i32;
        let corners = Vec::from_iter(style.marker.iter().map(|&(dx, dy)| (scaled(dx), scaled(dy))));
        let steps = listed(&Vec::from_iter(
            corners.windows(2).map(|it| (it[1].0 - it[0].0, it[1].1 - it[0].1)),
        ));
        self.elements += &format!("<g fill=\"{}\" fill-opacity=\"{opacity}\">", style.colour);
        for (x, y) in places {
            self.elements += &match corners.first() {
                Some((dx, dy)) => format!("<path d=\"m{},{} {steps}z\"/>", x + dx, y + dy),
                None => format!("<circle cx=\"{x}\" cy=\"{y}\" r=\"{}\"/>", scaled(MARKER_RADIUS)),
            };
        }
        self.elements += "</g>\n";
    }

    /// Thin lines, each between two ends.
    pub fn segments(&mut self, segments: &[[Pixel; 2]], paint: Paint) {
        if !segments.is_empty() {
            let path = String::from_iter(segments.iter().map(|ends| format!("M{}", listed(ends))));
            self.elements += &format!("<path {} d=\"{path}\"/>\n", outlined(paint));
        }
    }
}

fn filled((colour, opacity): Paint) -> String {
    format!("fill=\"{colour}\"{}", seen_through(opacity))
}

fn outlined((colour, opacity): Paint) -> String {
    format!("fill=\"none\" stroke=\"{colour}\"{}", seen_through(opacity))
}

fn seen_through(opacity: f64) -> String {
    if opacity < 1.0 {
        format!(" opacity=\"{}\"", (100.0 * opacity).round() / 100.0)
    } else {
        String::new()
    }
}

fn listed(points: &[Pixel]) -> String {
    Vec::from_iter(points.iter().map(|(x, y)| format!("{x},{y}"))).join(" ")
}

/// With U+FFFD for each character that XML 1.0 forbids, which no escape can stand for.
pub fn xml_safe(text: &str) -> Cow<'_, str> {
    let forbidden = |c| matches!(c, '\0'..='\x08' | '\x0b' | '\x0c' | '\x0e'..='\x1f' | '\u{fffe}' | '\u{ffff}');
    if text.contains(forbidden) { text.replace(forbidden, "\u{fffd}").into() } else { text.into() }
}

/// The top left and bottom right of the rectangle between two corners.
pub fn spanned([a, b]: [Pixel; 2]) -> [Pixel; 2] {
    [(a.0.min(b.0), a.1.min(b.1)), (a.0.max(b.0), a.1.max(b.1))]
}
