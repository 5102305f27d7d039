//! A `[figure.NAME]` table: a chart's words, scales, ranges and size.

use std::collections::BTreeMap;

use anyhow::{Context, Result, ensure};
use serde::Deserialize;

use crate::chart::{Axis, Chart, Length, Panel, Scale, Size};

const LONGEST_LINE: usize = 200;
const MOST_LINES: usize = 5;

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table like [figure.extra-anytime]")]
pub struct FigureTable {
    heading: Option<Lines<MOST_LINES>>,
    legend: Option<bool>,
    x: Option<Range>,
    y: Option<Range>,
    x_label: Option<Lines<1>>,
    y_label: Option<Lines<1>>,
    x_scale: Option<Scale>,
    y_scale: Option<Scale>,
    width: Option<Length>,
    height: Option<Length>,
    #[serde(default)]
    panel: BTreeMap<String, PanelTable>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table like [figure.extra-anytime.panel.1]")]
struct PanelTable {
    title: Option<Lines<1>>,
    x: Option<Range>,
    y: Option<Range>,
    x_label: Option<Lines<1>>,
    y_label: Option<Lines<1>>,
    x_scale: Option<Scale>,
    y_scale: Option<Scale>,
}

/// What a table says of one axis.
#[derive(Clone, Copy, Default)]
struct Wish<'a> {
    range: Option<Range>,
    label: Option<&'a Lines<1>>,
    scale: Option<Scale>,
}

/// A text of up to so many lines, which may be empty.
#[derive(Deserialize)]
#[serde(try_from = "String")]
struct Lines<const MOST: usize>(String);

impl<const MOST: usize> TryFrom<String> for Lines<MOST> {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let fits =
            |line: &str| line.chars().count() <= LONGEST_LINE && !line.contains(char::is_control);
        if text.trim().lines().count() > MOST || !text.trim().lines().all(fits) {
            let lines = if MOST == 1 { "one line".into() } else { format!("up to {MOST} lines") };
            return Err(format!(
                "give {lines} of at most {LONGEST_LINE} characters, with no control characters"
            ));
        }
        Ok(Self(text.trim().into()))
    }
}

#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "Vec<f64>")]
struct Range([f64; 2]);

impl TryFrom<Vec<f64>> for Range {
    type Error = &'static str;

    fn try_from(ends: Vec<f64>) -> Result<Self, Self::Error> {
        let [low, high] = ends[..] else { return Err("a range is two numbers, like [0, 10]") };
        let reach = low.abs().max(high.abs());
        if !(low < high && reach <= 1e15) {
            return Err("a range goes from a lower number to a higher one, within ±1e15");
        }
        if high - low < 1e-6 * reach.max(1e-6) {
            return Err("the ends of this range are too close to tell apart; widen it");
        }
        Ok(Self([low, high]))
    }
}

impl FigureTable {
    pub fn size(&self) -> Option<Size> {
        Size::new(self.width, self.height)
    }

    /// A report that `is_filtered` may have fewer panels than the table was written for.
    pub fn dress(&self, chart: &mut Chart, is_filtered: bool) -> Result<()> {
        if let Some(Lines(heading)) = &self.heading {
            chart.heading.clone_from(heading);
        }
        chart.shows_legend = self.legend.unwrap_or(true);
        let count = chart.panels.len();
        let mut own = vec![None; count];
        for (number, table) in &self.panel {
            let place = number.parse::<usize>().ok().and_then(|number| number.checked_sub(1));
            let Some(place) = place.filter(|&place| place < count) else {
                ensure!(
                    is_filtered && place.is_some(),
                    "there is no panel `{number}`; they go from 1 to {count}"
                );
                continue;
            };
            own[place] = Some(table);
            if let Some(Lines(text)) = &table.title {
                let title = &mut chart.panels[place].title;
                *title = title.clone().saying(text).above("");
            }
        }
        let x = Wish { range: self.x, label: self.x_label.as_ref(), scale: self.x_scale };
        let y = Wish { range: self.y, label: self.y_label.as_ref(), scale: self.y_scale };
        for (side, wish) in [(Side::X, x), (Side::Y, y)] {
            let own = own.iter().map(|table| table.map(|it| it.wish(side)).unwrap_or_default());
            dress_axes(&mut chart.panels, side, wish, own)?;
        }
        Ok(())
    }
}

impl PanelTable {
    fn wish(&self, side: Side) -> Wish<'_> {
        match side {
            Side::X => Wish { range: self.x, label: self.x_label.as_ref(), scale: self.x_scale },
            Side::Y => Wish { range: self.y, label: self.y_label.as_ref(), scale: self.y_scale },
        }
    }
}

#[derive(Clone, Copy)]
enum Side {
    X,
    Y,
}

impl Side {
    fn of(self, panel: &mut Panel) -> &mut Axis {
        match self {
            Self::X => &mut panel.x,
            Self::Y => &mut panel.y,
        }
    }
}

/// Panels may measure different things, so the figure's wish is for its first axis of numbers, or
/// else its first axis, and for those with the same title. A panel's `own` wish goes over it.
fn dress_axes<'w>(
    panels: &mut [Panel],
    side: Side,
    figure: Wish<'w>,
    own: impl Iterator<Item = Wish<'w>>,
) -> Result<()> {
    let axes = panels.iter_mut().map(|panel| &*side.of(panel));
    let Some(main) = axes.min_by_key(|axis| !axis.has_numbers()).map(|axis| axis.title.clone())
    else {
        return Ok(());
    };
    let mut least = BTreeMap::new();
    for panel in panels.iter_mut() {
        let own = panel.least()[side as usize];
        let alike = least.entry(side.of(panel).title.clone()).or_insert(own);
        *alike = own.min(*alike);
    }
    let letter = ["x", "y"][side as usize];
    for ((panel, own), number) in panels.iter_mut().zip(own).zip(1..) {
        let own_least = panel.least()[side as usize];
        let axis = side.of(panel);
        let shared = if axis.title == main { figure } else { Wish::default() };
        let (range, scale) = (own.range.or(shared.range), own.scale.or(shared.scale));
        let of_panel =
            |is_own: bool| if is_own { format!(" of panel {number}") } else { String::new() };
        if let Some(Lines(label)) = own.label.or(shared.label) {
            ensure!(
                axis.is_labelled() || own.label.is_none(),
                "`{letter}_label`{}: this axis is labelled by the panel next to it; give the label there",
                of_panel(true)
            );
            axis.own_words = Some(label.clone());
        }
        let (key, what) = match (range, scale) {
            (None, None) => continue,
            (Some(_), _) => (format!("`{letter}`{}", of_panel(own.range.is_some())), "range"),
            (None, _) => (format!("`{letter}_scale`{}", of_panel(own.scale.is_some())), "scale"),
        };
        ensure!(axis.has_numbers(), "{key}: this axis has no numbers, and takes no {what}");
        // Axes that get their scale together must also start together.
        let least = if own.scale.is_some() { own_least } else { least[&axis.title] };
        axis.change(scale, range.map(|range| range.0), least).context(key)?;
    }
    Ok(())
}
