//! The figures as the page holds them. Each chart is there once, and other places refer to it.

use std::io::Write;

use anyhow::Result;
use base64::prelude::{BASE64_STANDARD, Engine};
use flate2::Compression;
use flate2::write::GzEncoder;
use rayon::prelude::*;
use serde::Serialize;

use crate::chart::{Chart, Drawing, Length, Size};
use crate::contents::picture_and_numbers;
use crate::general::figures::Figure;

/// In the page's narrow column, and on a phone, text then keeps its size.
const NARROW: &str = "78mm";

#[derive(Serialize)]
pub struct Shown<'a> {
    name: &'a str,
    title: &'a str,
    caption: &'a str,
    assumption: Option<&'a str>,
    number: Option<u32>,
    /// Whether there is a chart, at least in a file.
    drawn: bool,
    ink: Option<Ink>,
    /// The opening's chart is laid out a second time, for a phone.
    stacked: Option<Ink>,
    /// The ending of each of its files, and the file as gzip in base64. That is empty if the page has
    /// no room for it, or if the script can make the file from `ink`.
    files: Vec<(&'static str, String)>,
    #[serde(skip)]
    is_variant: bool,
}

#[derive(Serialize)]
struct Ink {
    view_box: String,
    width: i32,
    /// The width and the height that its file has.
    sides: [String; 2],
    shapes: String,
}

impl Ink {
    fn of(drawing: &Drawing) -> Self {
        let &Drawing { width, height, ref shapes, .. } = drawing;
        let sides = [width, height].map(|pixels| drawing.length(pixels));
        Self { view_box: format!("0 0 {width} {height}"), width, sides, shapes: shapes.clone() }
    }

    fn narrow(drawing: &Drawing, change: impl FnOnce(&mut Chart)) -> Result<Self> {
        let width = Length::try_from(toml::Value::from(NARROW)).ok();
        Ok(Self::of(&drawing.redrawn(change, Size::new(width, None).unwrap_or_default())?))
    }
}

impl<'a> Shown<'a> {
    fn new(figure: &'a Figure) -> Result<Self> {
        let files = figure.chart.as_ref().map(picture_and_numbers).transpose()?;
        let files = files.into_iter().flatten().map(|(ending, file)| Ok((ending, packed(&file)?)));
        Ok(Self {
            name: &figure.name,
            title: &figure.title,
            caption: &figure.caption,
            assumption: figure.assumption.as_deref(),
            number: figure.number,
            drawn: figure.chart.is_some(),
            ink: figure.chart.as_ref().map(Ink::of),
            stacked: None,
            files: files.collect::<Result<_>>()?,
            is_variant: figure.variant_of.is_some(),
        })
    }

    pub fn narrow(figure: &'a Figure) -> Result<Self> {
        let ink = figure.chart.as_ref().map(|chart| Ink::narrow(chart, |_| ())).transpose()?;
        Ok(Self { ink, ..Self::new(figure)? })
    }

    fn ink_bytes(&self) -> usize {
        self.ink.iter().chain(&self.stacked).map(|ink| ink.shapes.len()).sum()
    }
}

fn packed(file: &[u8]) -> Result<String> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(file)?;
    Ok(BASE64_STANDARD.encode(encoder.finish()?))
}

/// Panels that share their rows go one above the other, each with the rows' bare names.
fn stack(chart: &mut Chart) {
    let Some(mut rows) = chart.panels.first().map(|panel| panel.y.clone()) else { return };
    rows.ticks.iter_mut().for_each(|tick| tick.1.detail.clear());
    chart.panels.iter_mut().for_each(|panel| panel.y = rows.clone());
    chart.columns = 1;
}

/// The most bytes of the charts, and of the files that the page can save.
pub struct Room {
    pub charts: usize,
    pub files: usize,
}

impl Room {
    /// What is left beside figures that are always there.
    pub fn without(self, shown: &[Shown]) -> Self {
        let charts = shown.iter().map(Shown::ink_bytes).sum();
        let files = shown.iter().flat_map(|it| &it.files).map(|file| file.1.len()).sum();
        Self { charts: self.charts.saturating_sub(charts), files: self.files.saturating_sub(files) }
    }
}

/// Each main figure with its variants. Where `room` runs out, the one named `first` stays, main
/// figures go before variants, and small ones before large ones.
pub fn groups<'a>(
    figures: &[&'a Figure],
    first: &str,
    mut room: Room,
) -> Result<Vec<Vec<Shown<'a>>>> {
    let shown = |figure: &&'a Figure| {
        let opening = figure.chart.as_ref().filter(|_| figure.name == first);
        // Names that are too long for a phone leave it the wide chart.
        let stacked = opening.and_then(|chart| Ink::narrow(chart, stack).ok());
        Ok(Shown { stacked, ..Shown::new(figure)? })
    };
    let groups = figures.par_chunk_by(|_, next| next.variant_of.is_some());
    let mut groups: Vec<Vec<Shown>> =
        groups.map(|group| group.iter().map(shown).collect()).collect::<Result<_>>()?;
    let mut each = Vec::from_iter(groups.iter_mut().flatten());
    each.sort_by_key(|it| (it.name != first, it.is_variant, it.ink_bytes()));
    let take = |room: &mut usize, bytes| room.checked_sub(bytes).map(|left| *room = left).is_some();
    for shown in each {
        if take(&mut room.charts, shown.ink_bytes()) {
            shown.files.iter_mut().filter(|file| file.0 == "svg").for_each(|file| file.1.clear());
        } else {
            (shown.ink, shown.stacked) = (None, None);
        }
        if !take(&mut room.files, shown.files.iter().map(|file| file.1.len()).sum()) {
            shown.files.iter_mut().for_each(|file| file.1.clear());
        }
    }
    Ok(groups)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::chart::Font;
    use crate::general::figures::Sketch;

    #[test]
    fn variants_and_large_charts_are_the_first_to_go() {
        let figure = |(name, bytes, of): (&str, usize, Option<&str>)| {
            let empty = (Chart::stack(Vec::new(), Vec::new()), String::new());
            let sketch = Sketch::new(name.into(), String::new(), Ok(empty));
            let mut figure = sketch.draw(&Font::default(), None).unwrap();
            figure.chart.as_mut().unwrap().shapes = " ".repeat(bytes);
            Figure { variant_of: of.map(Into::into), ..figure }
        };
        let figures =
            [("a", 20, None), ("a2", 10, Some("a")), ("b", 30, None), ("first", 40, None)]
                .map(figure);
        let kept = |room, has: fn(&Shown) -> bool| {
            let groups = groups(&figures.each_ref(), "first", room).unwrap();
            let names = |group: &Vec<Shown>| {
                Vec::from_iter(group.iter().filter(|it| has(it)).map(|it| it.name)).join(" ")
            };
            Vec::from_iter(groups.iter().map(names)).join(", ")
        };
        let stacked = Ink::narrow(figures[3].chart.as_ref().unwrap(), stack).unwrap().shapes.len();
        for (room, expected) in [(100, "a a2, b, first"), (95, "a, b, first"), (65, "a, , first")] {
            let room = Room { charts: stacked + room, files: 0 };
            assert_eq!(kept(room, |it| it.ink.is_some()), expected);
        }
        let files = Shown::new(&figures[3]).unwrap().files.iter().map(|file| file.1.len()).sum();
        assert_eq!(kept(Room { charts: 0, files }, |it| !it.files[0].1.is_empty()), ", , first");
    }
}
