//! Fits text into the room that it has.

use std::collections::{BTreeMap, BTreeSet};

use super::font::Font;
use super::label::Label;

/// Sizes of text, in pixels.
pub const TITLE: i32 = 14;
pub const SMALL: i32 = 12;
/// From one line of small text to the next.
pub const LINE: i32 = 15;

/// How one chart sets its text.
#[derive(Clone, Copy)]
pub struct Lettering<'a> {
    pub font: &'a Font,
    /// Whether the chart has an axis of time, which decides what footnotes bear on it.
    pub shows_times: bool,
    /// The room for the name of a row.
    pub longest_label: i32,
}

impl Lettering<'_> {
    pub fn width(&self, text: &str, size: i32) -> i32 {
        let ems: f64 = text.chars().map(|c| self.font.glyph(c).width).sum();
        (ems * f64::from(size)).ceil() as i32
    }

    /// A label's text, with the signs of its footnotes.
    pub fn signed(&self, label: &Label) -> String {
        let signs = BTreeSet::from_iter(label.footnotes(self.shows_times).map(|it| it.sign));
        if signs.is_empty() {
            return label.text.clone();
        }
        format!("{} {}", label.text, String::from_iter(signs))
    }

    /// Cuts the middle out of a text that is wider than `room`.
    pub fn shorten(&self, text: &str, size: i32, room: i32) -> String {
        self.shorten_keeping(text, &[], size, room)
    }

    /// Shortens each of the texts. Those that would then be alike keep the parts in which they differ.
    pub fn shorten_apart(&self, texts: &[String], size: i32, room: i32) -> Vec<String> {
        let mut short = Vec::from_iter(texts.iter().map(|text| self.shorten(text, size, room)));
        let mut alike: BTreeMap<String, Vec<usize>> = BTreeMap::new();
        for (place, text) in short.iter().enumerate().filter(|&(place, it)| *it != texts[place]) {
            alike.entry(text.clone()).or_default().push(place);
        }
        for places in alike.values() {
            for &own in places {
                let others =
                    places.iter().map(|&other| &texts[other]).filter(|it| **it != texts[own]);
                let agreed = |other: &String| {
                    other.chars().zip(texts[own].chars()).take_while(|(a, b)| a == b).count()
                };
                let differences = Vec::from_iter(BTreeSet::from_iter(others.map(agreed)));
                short[own] = self.shorten_keeping(&texts[own], &differences, size, room);
            }
        }
        short
    }

    /// Keeps as much as fits around the two ends, and around the characters at these `places`.
    fn shorten_keeping(&self, text: &str, places: &[usize], size: i32, room: i32) -> String {
        if self.width(text, size) <= room {
            return text.into();
        }
        let length = text.chars().count();
        let cut = |reach: usize| {
            let is_kept = |at: usize| {
                at < reach
                    || at + reach >= length
                    || places.iter().any(|it| it.abs_diff(at) < reach)
            };
            let shown = |(at, c): (usize, char)| match is_kept(at) {
                true => Some(c),
                false => is_kept(at + 1).then_some('…'),
            };
            String::from_iter(text.chars().enumerate().filter_map(shown))
        };
        let mut shorter = (0..(length / 2).min(80)).rev().map(cut);
        shorter.find(|text| self.width(text, size) <= room).unwrap_or_default()
    }

    /// A title with its size: smaller if it lacks room, and then shorter.
    pub fn fitted(&self, title: &str, room: i32) -> (String, i32) {
        let size = if self.width(title, TITLE) <= room { TITLE } else { SMALL };
        (self.shorten(title, size, room), size)
    }

    pub fn wrapped(&self, text: &str, size: i32, room: i32) -> Vec<String> {
        let mut lines: Vec<String> = Vec::new();
        for word in text.split_whitespace() {
            match lines
                .last_mut()
                .filter(|line| self.width(&format!("{line} {word}"), size) <= room)
            {
                Some(line) => *line += &format!(" {word}"),
                None => lines.push(self.shorten(word, size, room)),
            }
        }
        lines
    }

    /// A title on one line if it fits, and else on up to `most`, with its size.
    pub fn fitted_on_lines(&self, title: &str, most: usize, room: i32) -> (Vec<String>, i32) {
        if most < 2 || self.width(title, SMALL) <= room {
            let (title, size) = self.fitted(title, room);
            return (vec![title], size);
        }
        let mut lines = self.wrapped(title, SMALL, room);
        if lines.len() > most {
            let rest = lines.split_off(most - 1).join(" ");
            lines.push(self.shorten(&rest, SMALL, room));
        }
        (lines, SMALL)
    }
}
