//! The file of `--style`: the font, a solver's name, colour and marker, and a figure's looks.

mod figure;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use rayon::prelude::*;
use serde::Deserialize;
use toml::Spanned;

use self::figure::FigureTable;
use crate::chart::{Colour, Font, Marker};
use crate::general::figures::{Figure, Sketch};
use crate::general::rows::Results;
use crate::general::rows::choice::{family, no_solver, quoted};

const LONGEST_NAME: usize = 200;
const LARGEST_FONT_MIB: u64 = 64;

#[derive(Default)]
pub struct StyleFile {
    path: String,
    text: String,
    tables: Tables,
    font: Font,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "tables like [solver.LABEL] and [figure.NAME]")]
struct Tables {
    font: Option<Spanned<PathBuf>>,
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

impl StyleFile {
    /// From the `text` of `file`, beside which its font is sought.
    pub fn parse(file: &Path, text: String) -> Result<Self> {
        let path = file.display().to_string();
        let tables = toml::from_str(&text).with_context(|| {
            format!(
                "{path} is no style file, with tables like [solver.GR1] and [figure.extra-ranks]"
            )
        })?;
        let mut style = Self { path, text, tables, font: Font::default() };
        if let Some(name) = &style.tables.font {
            let font = file.parent().unwrap_or(file).join(name.get_ref());
            let place = || format!("{}: cannot use the font {}", style.place(name), font.display());
            style.font = read_font(&font).with_context(place)?;
        }
        Ok(style)
    }

    fn place<T>(&self, key: &Spanned<T>) -> String {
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

    /// Changes each sketch as the file says, and then draws it. Also returns notes on what of the
    /// file had no effect. A report that `is_filtered` has fewer figures than the file may be written
    /// for, so there an unknown name is no error.
    pub(crate) fn draw(
        &self,
        sketches: Vec<Sketch>,
        is_filtered: bool,
    ) -> Result<(Vec<Figure>, Vec<String>)> {
        let mut notes = Vec::new();
        for key in self.tables.figure.keys() {
            let (place, name) = (self.place(key), key.get_ref());
            let found = sketches.iter().find(|sketch| sketch.name == *name);
            ensure!(
                is_filtered || found.is_some(),
                "{place}: no figure is named `{name}`; choose from {}",
                quoted(sketches.iter().map(|sketch| sketch.name.as_str()))
            );
            if found.is_none_or(|sketch| sketch.chart.is_none()) {
                notes.push(format!("{place}: this report does not draw `{name}`"));
            }
        }
        let draw = |mut sketch: Sketch| {
            let Some((key, table)) = self.tables.figure.get_key_value(sketch.name.as_str()) else {
                return sketch.draw(&self.font, None);
            };
            let dressed = sketch.chart.iter_mut().try_for_each(|it| table.dress(it, is_filtered));
            let drawn = dressed.and_then(|()| sketch.draw(&self.font, table.size()));
            drawn.with_context(|| format!("{}: {}", self.place(key), key.get_ref()))
        };
        // Of several errors, the first is always the one that is told.
        let figures: Vec<Result<Figure>> = sketches.into_par_iter().map(draw).collect();
        let figures = figures.into_iter().collect::<Result<Vec<_>>>()?;
        if let Some(font) = &self.tables.font {
            let charts = figures.iter().flat_map(|figure| &figure.chart);
            let lacking = BTreeSet::from_iter(charts.flat_map(|chart| chart.borrowed_glyphs()));
            notes.extend((!lacking.is_empty()).then(|| {
                format!(
                    "{}: the font lacks {}, so PNG and PDF set a text with any of these in DejaVu Sans",
                    self.place(font),
                    String::from_iter(lacking)
                )
            }));
        }
        Ok((figures, notes))
    }
}

fn read_font(path: &Path) -> Result<Font> {
    let file = std::fs::metadata(path)
        .context("give the path of a .ttf or .otf file, from the style file's folder")?;
    ensure!(file.is_file(), "it is no file; give the path of a .ttf or .otf file");
    ensure!(file.len() <= LARGEST_FONT_MIB << 20, "a font may have at most {LARGEST_FONT_MIB} MiB");
    Font::from_file(std::fs::read(path)?)
}
