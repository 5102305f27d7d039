//! The file of `--style`: a solver's name, colour and marker, and a figure's ranges and size.

use std::collections::BTreeMap;

use anyhow::{Context, Result, bail, ensure};
use serde::Deserialize;
use toml::Spanned;

use crate::chart::{Axis, Chart, Colour, Length, Marker, Panel, Size};
use crate::general::figures::Figure;
use crate::general::rows::Results;
use crate::general::rows::choice::{family, no_solver, quoted};

const LONGEST_NAME: usize = 200;

#[derive(Default)]
pub struct StyleFile {
    path: String,
    text: String,
    tables: Tables,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "tables like [solver.LABEL] and [figure.NAME]")]
struct Tables {
    solver: Named<SolverTable>,
    figure: Named<FigureTable>,
}

type Named<T> = BTreeMap<Spanned<String>, T>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table like [solver.\"TS long\"]")]
struct SolverTable {
    name: Option<Name>,
    #[serde(alias = "color")]
    colour: Option<Colour>,
    marker: Option<Marker>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table like [figure.extra-anytime]")]
struct FigureTable {
    x: Option<Range>,
    y: Option<Range>,
    width: Option<Length>,
    height: Option<Length>,
    #[serde(default)]
    panel: BTreeMap<String, PanelTable>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table like [figure.extra-anytime.panel.1]")]
struct PanelTable {
    x: Option<Range>,
    y: Option<Range>,
}

#[derive(Deserialize)]
#[serde(try_from = "String")]
struct Name(String);

impl TryFrom<String> for Name {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        let fits = (1..=LONGEST_NAME).contains(&name.trim().chars().count());
        if !fits || name.contains(char::is_control) {
            return Err(format!("a name is one line of 1 to {LONGEST_NAME} characters"));
        }
        Ok(Self(name.trim().into()))
    }
}

#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "Vec<f64>")]
struct Range(f64, f64);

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
        Ok(Self(low, high))
    }
}

impl StyleFile {
    /// `path` is for messages.
    pub fn parse(path: String, text: String) -> Result<Self> {
        let tables = toml::from_str(&text).with_context(|| {
            format!(
                "{path} is no style file, with tables like [solver.GR1] and [figure.extra-ranks]"
            )
        })?;
        Ok(Self { path, text, tables })
    }

    fn place(&self, key: &Spanned<String>) -> String {
        format!("{}, line {}", self.path, self.text[..key.span().start].matches('\n').count() + 1)
    }

    pub(crate) fn dress_solvers(&self, results: &mut Results) -> Result<()> {
        // What is said of one setting goes over what is said of its sweep.
        let mut tables = Vec::from_iter(&self.tables.solver);
        tables.sort_by_key(|(key, _)| results.series.iter().any(|it| it.label() == key.get_ref()));
        for &(key, table) in &tables {
            let (label, mut known) = (key.get_ref(), false);
            for series in results.series.iter_mut().filter(|it| it.solver.answers_to(label)) {
                series.style = series.style.with(table.colour, table.marker);
                series.alias =
                    table.name.as_ref().map(|name| name.0.clone()).or(series.alias.take());
                known = true;
            }
            ensure!(known, "{}: {}", self.place(key), no_solver(results.experiment, label));
        }
        for (key, Name(name)) in
            tables.iter().filter_map(|(key, it)| Some((key, it.name.as_ref()?)))
        {
            let mut bearers = results.series.iter().filter(|series| series.name() == *name);
            let Some(first) = bearers.next().map(|series| family(series.solver)) else { continue };
            if let Some(other) = bearers.map(|series| family(series.solver)).find(|&it| it != first)
            {
                let place = self.place(key);
                bail!(
                    "{place}: `{first}` and `{other}` would both be named `{name}`; give each its own name"
                );
            }
        }
        Ok(())
    }

    /// Returns a note for each table that found nothing to change. A report that `is_cut` has fewer
    /// figures than the file may be written for, so there an unknown name is no error.
    pub(crate) fn dress_figures(
        &self,
        figures: &mut [Figure],
        is_cut: bool,
    ) -> Result<Vec<String>> {
        let mut notes = Vec::new();
        for (key, table) in &self.tables.figure {
            let (place, name) = (self.place(key), key.get_ref());
            let names = || figures.iter().map(|figure| figure.name.as_str());
            ensure!(
                is_cut || names().any(|own| own == name),
                "{place}: no figure is named `{name}`; choose from {}",
                quoted(names())
            );
            let found = figures.iter_mut().find(|figure| figure.name == *name);
            let Some(Figure { chart: Some(chart), size, svg, .. }) = found else {
                notes.push(format!("{place}: this report does not draw `{name}`"));
                continue;
            };
            *size = Size::new(table.width, table.height);
            let drawn = table.set_ranges(chart, is_cut).and_then(|()| match *size {
                Some(size) => chart.to_print_svg(size),
                None => chart.to_svg(),
            });
            *svg = Some(drawn.with_context(|| format!("{place}: {name}"))?);
        }
        Ok(notes)
    }
}

impl FigureTable {
    fn set_ranges(&self, chart: &mut Chart, is_cut: bool) -> Result<()> {
        let sides: [(&str, Side); 2] = [("x", |panel| &mut panel.x), ("y", |panel| &mut panel.y)];
        for ((name, side), range) in sides.into_iter().zip([self.x, self.y]) {
            set_range(&mut chart.panels, side, range).with_context(|| format!("`{name}`"))?;
        }
        let count = chart.panels.len();
        for (number, table) in &self.panel {
            let place = number.parse::<usize>().ok().and_then(|number| number.checked_sub(1));
            let Some(place) = place.filter(|&place| place < count) else {
                ensure!(
                    is_cut && place.is_some(),
                    "there is no panel `{number}`; they go from 1 to {count}"
                );
                continue;
            };
            for ((name, side), range) in sides.into_iter().zip([table.x, table.y]) {
                set_range(&mut chart.panels[place..=place], side, range)
                    .with_context(|| format!("`{name}` of panel {number}"))?;
            }
        }
        Ok(())
    }
}

type Side = fn(&mut Panel) -> &mut Axis;

/// Panels may measure different things, so only the first axis of numbers and its like are changed.
fn set_range(panels: &mut [Panel], side: Side, range: Option<Range>) -> Result<()> {
    let Some(Range(low, high)) = range else { return Ok(()) };
    let mut axes = panels.iter_mut().map(side).filter(|axis| axis.has_numbers()).peekable();
    let title = axes.peek().context("this axis has no numbers, and takes no range")?.title.clone();
    axes.filter(|axis| axis.title == title).try_for_each(|axis| axis.set_range(low, high))
}
