//! The figures as the page holds them. Each chart is there once, and other places refer to it.

use std::collections::BTreeMap;

use anyhow::Result;
use serde::Serialize;

use crate::chart::{Drawing, Length, Size};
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
}

#[derive(Serialize)]
struct Ink {
    view_box: String,
    width: i32,
    shapes: String,
}

impl Ink {
    fn of(Drawing { width, height, shapes, .. }: &Drawing) -> Self {
        Self { view_box: format!("0 0 {width} {height}"), width: *width, shapes: shapes.clone() }
    }
}

impl<'a> Shown<'a> {
    fn new(figure: &'a Figure, ink: Option<Ink>) -> Self {
        Self {
            name: &figure.name,
            title: &figure.title,
            caption: &figure.caption,
            assumption: figure.assumption.as_deref(),
            number: figure.number,
            drawn: figure.chart.is_some(),
            ink,
        }
    }

    pub fn narrow(figure: &'a Figure) -> Result<Self> {
        let width = Length::try_from(toml::Value::from(NARROW)).ok();
        let size = Size::new(width, None).unwrap_or_default();
        let narrow = figure.chart.as_ref().map(|chart| chart.redrawn(|_| (), size)).transpose()?;
        Ok(Self::new(figure, narrow.as_ref().map(Ink::of)))
    }
}

/// Each main figure with its variants. Where the charts exceed `room` bytes, the one named `first`
/// stays, main figures go before variants, and small ones before large ones.
pub fn groups<'a>(figures: &[&'a Figure], first: &str, mut room: usize) -> Vec<Vec<Shown<'a>>> {
    let ink = |figure: &&'a Figure| Some((*figure, Ink::of(figure.chart.as_ref()?)));
    let mut inks: Vec<_> = figures.iter().filter_map(ink).collect();
    inks.sort_by_key(|(it, ink)| (it.name != first, it.variant_of.is_some(), ink.shapes.len()));
    inks.retain(|(_, ink)| room.checked_sub(ink.shapes.len()).map(|left| room = left).is_some());
    let mut inks = BTreeMap::from_iter(inks.into_iter().map(|(it, ink)| (&it.name, ink)));
    let groups = figures.chunk_by(|_, next| next.variant_of.is_some());
    groups
        .map(|group| group.iter().map(|it| Shown::new(it, inks.remove(&it.name))).collect())
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::chart::{Chart, Font};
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
        for (room, expected) in [(100, "a a2, b, first"), (95, "a, b, first"), (65, "a, , first")] {
            let kept = groups(&figures.each_ref(), "first", room).into_iter().map(|group| {
                Vec::from_iter(group.iter().filter(|it| it.ink.is_some()).map(|it| it.name))
                    .join(" ")
            });
            assert_eq!(Vec::from_iter(kept).join(", "), expected);
        }
    }
}
