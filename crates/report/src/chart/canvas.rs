//! Shapes and text at pixel positions, as elements of SVG.

use std::borrow::Cow;
use std::collections::BTreeSet;

use super::lettering::SMALL;
use super::style::{Colour, Style};

pub type Pixel = (i32, i32);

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

    pub fn marker(&mut self, at: Pixel, style: Style) {
        self.scaled_marker(at, style, 1.0, 0.85);
    }

    /// For one of a crowd: smaller, and paler, so that those behind it show.
    pub fn small_marker(&mut self, at: Pixel, style: Style) {
        self.scaled_marker(at, style, 0.84, 0.7);
    }

    fn scaled_marker(&mut self, (x, y): Pixel, style: Style, scale: f64, opacity: f64) {
        let paint = (style.colour, opacity);
        let scaled = |length: i32| (scale * f64::from(length)).round() as i32;
        if style.marker.is_empty() {
            return self.circle((x, y), scaled(4), &filled(paint));
        }
        let corners = style.marker.iter().map(|&(dx, dy)| (x + scaled(dx), y + scaled(dy)));
        self.polygon(&Vec::from_iter(corners), paint);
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
