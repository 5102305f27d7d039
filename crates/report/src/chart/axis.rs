//! An axis: its range, its scale and its labels. It passes over values that are not finite.

use std::ops::Range;

use anyhow::{Result, ensure};
use regframe_results::text::{duration, significant};
use serde::Deserialize;

use super::label::Label;
use super::ticks;

/// An axis reaches no further, so that no sum of its values overflows.
const FURTHEST: f64 = 1e150;

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Scale {
    Linear,
    /// Distances from the axis's origin are drawn by their square roots.
    Sqrt,
    Log,
}

#[derive(Clone, Copy, PartialEq)]
enum Unit {
    Plain,
    /// It counts, and so has ticks only at whole numbers.
    Whole,
    Seconds,
    Percent,
}

#[derive(Clone, PartialEq)]
pub struct Axis {
    /// What it measures. Axes with the same title are scaled and styled together.
    pub title: String,
    /// The user's words, in place of the title and the name of the scale.
    pub own_words: Option<String>,
    pub ticks: Vec<(f64, Label)>,
    /// A second row of labels, each for a stretch of categories.
    pub(super) groups: Vec<(Range<f64>, String)>,
    pub(super) grid: bool,
    ends: [f64; 2],
    /// The values that it was made to show, from which another scale gets its ends.
    reach: [f64; 2],
    scale: Scale,
    origin: f64,
    unit: Unit,
    /// Lower values are drawn at this one.
    floor: f64,
    /// Whether the ticks name categories, so that none may be left out.
    pub(super) named: bool,
    /// Whether its labels are left to the panel beside it.
    pub(super) silent: bool,
}

impl Axis {
    /// A linear axis with room around all `values`.
    pub fn linear(title: impl Into<String>, values: impl IntoIterator<Item = f64>) -> Self {
        let reach @ [low, high] = extent(values).unwrap_or([0.0, 1.0]);
        let room = 0.04 * (high - low);
        Self { reach, ..Self::between(title, low - room, high + room) }
    }

    /// The same, with a tick at or beyond each end of the values.
    pub fn covering(title: impl Into<String>, values: impl IntoIterator<Item = f64>) -> Self {
        let axis = Self::linear(title, values);
        let ([low, high], [(first, _), (second, _), ..]) = (axis.reach, &axis.ticks[..]) else {
            return axis;
        };
        let step = second - first;
        let steps = (low / step + 1e-9).floor() as i64..=(high / step - 1e-9).ceil() as i64;
        let ticks = Vec::from_iter(steps.map(|count| count as f64 * step));
        Self { ends: Self::linear("", ticks.iter().copied()).ends, ..axis }.with_ticks(ticks)
    }

    pub fn between(title: impl Into<String>, low: f64, high: f64) -> Self {
        let ends = apart([low, high]);
        let axis = Self {
            title: title.into(),
            own_words: None,
            ticks: Vec::new(),
            groups: Vec::new(),
            grid: true,
            ends,
            reach: ends,
            scale: Scale::Linear,
            origin: 0.0,
            unit: Unit::Plain,
            floor: f64::NEG_INFINITY,
            named: false,
            silent: false,
        };
        axis.ticked()
    }

    /// Leaves out the grid lines.
    pub fn plain(self) -> Self {
        Self { grid: false, ..self }
    }

    /// Leaves out the labels and the title, which the panel beside it has.
    pub fn silent(self) -> Self {
        Self { silent: true, ..self }
    }

    /// Draws a grid line for each category.
    pub fn ruled(self) -> Self {
        Self { grid: true, ..self }
    }

    /// Keeps the ticks at whole numbers, for an axis that counts.
    pub fn whole(self) -> Self {
        let ticks = Vec::from_iter(self.ticks.iter().map(|tick| tick.0));
        Self { unit: Unit::Whole, ..self }.with_ticks(ticks)
    }

    /// Says that the best value is `origin`, from which a scale of square roots then measures.
    pub fn from(self, origin: f64) -> Self {
        Self { origin, ..self }
    }

    /// A logarithmic axis of seconds. It spans whole decades, so it always has two labels.
    pub fn seconds(title: &str, values: impl IntoIterator<Item = f64>) -> Self {
        let reach = extent(values.into_iter().filter(|&value| value > 0.0)).unwrap_or([1e-3, 1.0]);
        let [low, high] = reach.map(f64::log10);
        let powers = (low - 0.05).floor() as i32..=(high + 0.05).ceil() as i32;
        let ticks = Vec::from_iter(powers.map(|power| 10_f64.powi(power)));
        let (ends, unit) = ([ticks[0], ticks[ticks.len() - 1]], Unit::Seconds);
        Self { ends, reach, unit, scale: Scale::Log, ..Self::between(title, 0.0, 1.0) }
            .with_ticks(ticks)
    }

    /// A logarithmic axis of percentages, over whole decades up to 100%. It starts no lower than
    /// the power of ten `floor`, where it then also draws all lower values.
    pub fn shares(title: &str, values: impl IntoIterator<Item = f64>, floor: f64) -> Self {
        let reach @ [low, high] =
            extent(values.into_iter().chain([1.0, 100.0])).unwrap_or_default();
        let lowest = (low.max(floor).log10() + 1e-9).floor() as i32;
        let ticks = Vec::from_iter((lowest.max(-12)..=2).map(|power| 10_f64.powi(power)));
        let axis = Self {
            ends: [0.7 * ticks[0], 1.4 * high],
            reach,
            unit: Unit::Percent,
            scale: Scale::Log,
            floor: if low < floor { floor } else { f64::NEG_INFINITY },
            ..Self::between(title, 0.0, 1.0)
        };
        axis.with_ticks(ticks)
    }

    /// An axis of percentages that spreads out those near 100, and still has room for the far ones.
    pub fn near_100(title: &str, values: impl IntoIterator<Item = f64>) -> Self {
        let [low, high] = extent(values.into_iter().chain([100.0, 101.0])).unwrap_or_default();
        let high = ticks::widening(100.0, high).find(|&tick| tick > high - 1e-9).unwrap_or(high);
        Self::between(title, low, high).from(100.0).rescaled(Scale::Sqrt)
    }

    /// An axis of gaps in percent. It is linear, unless far gaps would flatten the near ones.
    pub fn gaps(title: String, values: impl IntoIterator<Item = f64>) -> Self {
        let [low, high] = extent(values.into_iter().chain([0.0])).unwrap_or_default();
        let axis = Self::linear(title, [low, high]);
        if high <= 50.0 || low < 0.0 { axis } else { axis.rescaled(Scale::Sqrt) }
    }

    /// Category k lies at k.
    pub fn categories(title: impl Into<String>, names: impl IntoIterator<Item: ToString>) -> Self {
        Self {
            title: title.into(),
            ..Self::of_labels(names.into_iter().map(|name| name.to_string().into()))
        }
    }

    /// The same with no title, for categories that are solvers.
    pub fn of_labels(labels: impl IntoIterator<Item = Label>) -> Self {
        let ticks = Vec::from_iter((0..).map(f64::from).zip(labels));
        let end = ticks.len().max(1) as f64 - 0.5;
        Self { ticks, grid: false, named: true, ..Self::between("", -0.5, end) }
    }

    /// Categories in named groups, numbered through.
    pub fn grouped(title: impl Into<String>, groups: Vec<(String, Vec<String>)>) -> Self {
        let mut axis = Self::categories(title, groups.iter().flat_map(|(_, names)| names));
        let mut start = -0.5;
        for (name, names) in groups {
            axis.groups.push((start..start + names.len() as f64, name));
            start += names.len() as f64;
        }
        axis
    }

    /// Draws a line between each category and the next.
    pub fn divided(self) -> Self {
        Self {
            groups: self.ticks.iter().map(|(at, _)| (at - 0.5..at + 0.5, String::new())).collect(),
            ..self
        }
    }

    /// The same ticks between other ends.
    pub fn spanning(self, low: f64, high: f64) -> Self {
        Self { ends: apart([low, high]), ..self }
    }

    /// An axis with nothing to read off it.
    pub fn blank(low: f64, high: f64) -> Self {
        Self { ticks: Vec::new(), ..Self::between("", low, high) }
    }

    /// Whether it measures something, and neither names categories nor is blank.
    pub fn has_numbers(&self) -> bool {
        !self.named && !self.title.is_empty()
    }

    /// Whether its own panel shows its labels and title.
    pub fn is_labelled(&self) -> bool {
        !self.silent
    }

    /// Gives an axis of numbers another scale, other ends, or both. `least` is the lowest value
    /// that is drawn on it.
    pub fn change(
        &mut self,
        scale: Option<Scale>,
        ends: Option<[f64; 2]>,
        least: f64,
    ) -> Result<()> {
        let scale = scale.unwrap_or(self.scale);
        let mut axis = Self { floor: f64::NEG_INFINITY, ..self.clone() };
        if let Some(ends) = ends {
            ensure!(
                scale != Scale::Log || ends[0] > 0.0,
                "this axis is logarithmic, so its range must start above 0"
            );
            *self = Self { ends, scale, ..axis }.ticked();
        } else if scale != self.scale {
            if scale == Scale::Log && axis.reach[0] <= 0.0 {
                ensure!(
                    least > 0.0,
                    "a logarithmic axis has no place for the value {}, which this chart shows; choose \"sqrt\", or \
                     also give a range that starts above 0",
                    significant(least, 3)
                );
                axis.reach[0] = least.min(axis.reach[1] / 2.0);
            }
            *self = axis.rescaled(scale);
        }
        Ok(())
    }

    /// On this scale, with about 4% of room at each end as it is drawn.
    pub fn rescaled(self, scale: Scale) -> Self {
        let axis = Self { scale, ..self };
        let [low, high] = apart(axis.reach.map(|value| axis.scaled(value)));
        let room = 0.04 * (high - low);
        let ends = [low - room, high + room].map(|place| match scale {
            Scale::Linear => place,
            Scale::Sqrt => axis.origin + place * place.abs(),
            Scale::Log => place.exp(),
        });
        Self { ends, ..axis }.ticked()
    }

    /// With the ticks that suit its scale and its ends.
    fn ticked(self) -> Self {
        let [low, high] = self.ends;
        let own = match self.scale {
            Scale::Linear => Vec::new(),
            Scale::Sqrt => {
                ticks::widening(self.origin, high).filter(|it| (low..=high).contains(it)).collect()
            }
            Scale::Log => ticks::decades(low.max(f64::MIN_POSITIVE), high),
        };
        self.with_ticks(if own.len() < 2 { ticks::even(low, high) } else { own })
    }

    fn with_ticks(self, mut values: Vec<f64>) -> Self {
        values.retain(|value| self.unit != Unit::Whole || (value - value.round()).abs() < 1e-9);
        let text = |value: f64| {
            let is_plain = value == 0.0 || (1e-9..1e12).contains(&value.abs());
            let number = if is_plain { significant(value, 7) } else { format!("{value:.2e}") };
            let pooled = if value <= self.floor * (1.0 + 1e-9) { "≤ " } else { "" };
            match self.unit {
                Unit::Seconds if (0.9e-9..1000.5).contains(&value) => {
                    duration(value * (1.0 + 1e-9))
                }
                Unit::Seconds => format!("{number} s"),
                Unit::Percent => format!("{pooled}{number}%"),
                Unit::Plain | Unit::Whole => number,
            }
        };
        Self {
            ticks: values.into_iter().map(|value| (value, text(value).into())).collect(),
            ..self
        }
    }

    /// An axis like both, that reaches as far as either.
    pub(super) fn joined(self, other: &Self) -> Self {
        let span = |a: [f64; 2], b: [f64; 2]| [a[0].min(b[0]), a[1].max(b[1])];
        let (mut ends, reach) = (span(self.ends, other.ends), span(self.reach, other.reach));
        let values = |axis: &Self| Vec::from_iter(axis.ticks.iter().map(|tick| tick.0));
        let mut ticks = [values(&self), values(other)].concat();
        if ends == self.ends || ends == other.ends {
            ticks = values(if ends == self.ends { &self } else { other });
        } else if self.scale == Scale::Linear {
            let even = Self::covering("", ticks);
            (ends, ticks) = (span(ends, even.ends), values(&even));
        } else {
            ticks.sort_by(f64::total_cmp);
            ticks.dedup();
        }
        Self { ends, reach, floor: self.floor.max(other.floor), ..self }.with_ticks(ticks)
    }

    /// The words that are drawn beside it.
    pub(super) fn words(&self) -> String {
        let scale = match self.scale {
            Scale::Linear => "",
            Scale::Sqrt => ", √ scale",
            Scale::Log => " (log scale)",
        };
        self.own_words.clone().unwrap_or(format!("{}{scale}", self.title))
    }

    /// The value near which a scale of square roots is stretched.
    pub(super) fn stretched_near(&self) -> Option<f64> {
        (self.scale == Scale::Sqrt).then_some(self.origin)
    }

    pub(super) fn is_time(&self) -> bool {
        self.unit == Unit::Seconds
    }

    /// The name of the category at `value`, after that of its group. Empty on an axis of numbers.
    pub(super) fn category(&self, value: f64) -> String {
        let tick = self.ticks.iter().find(|tick| self.named && (tick.0 - value).abs() < 0.5);
        let Some((_, Label { text, detail, .. })) = tick else { return String::new() };
        let name = if detail.is_empty() { text.clone() } else { format!("{text}: {detail}") };
        let group =
            self.groups.iter().find(|(span, name)| span.contains(&value) && !name.is_empty());
        group.map_or(name.clone(), |(_, group)| format!("{group} / {name}"))
    }

    pub(super) fn has_group_labels(&self) -> bool {
        self.groups.iter().any(|(_, name)| !name.is_empty())
    }

    /// From 0 at the low end to 1 at the high.
    pub(super) fn share(&self, value: f64) -> f64 {
        let [low, high] = self.ends.map(|end| self.scaled(end));
        (self.scaled(if value < self.floor { self.floor } else { value }) - low) / (high - low)
    }

    fn scaled(&self, value: f64) -> f64 {
        match self.scale {
            Scale::Linear => value,
            Scale::Sqrt => (value - self.origin).abs().sqrt().copysign(value - self.origin),
            Scale::Log => value.clamp(f64::MIN_POSITIVE, f64::INFINITY).ln(),
        }
    }
}

fn extent(values: impl IntoIterator<Item = f64>) -> Option<[f64; 2]> {
    let finite = values.into_iter().filter(|value| value.abs() <= FURTHEST);
    finite.map(|value| [value; 2]).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
}

/// Finite ends in order, with room for ticks between them.
fn apart(ends: [f64; 2]) -> [f64; 2] {
    let [low, high] =
        extent(ends.map(|end| if end.is_finite() { end.clamp(-FURTHEST, FURTHEST) } else { end }))
            .unwrap_or([0.0, 1.0]);
    if high - low > (1e-7 * high.abs()).max(1.0 / FURTHEST) {
        return [low, high];
    }
    let room = (1e-3 * high.abs()).max(1.0);
    [low - room, high + room]
}
