//! The names and contents of the files that hold a report's tables and figures.

use std::collections::BTreeSet;

use anyhow::Result;
use rayon::prelude::*;
use regframe_results::ProblemKind;

use crate::chart::{Chart, Drawing};
use crate::files::{Files, Formats, csv};
use crate::general::analysis::Analysis;
use crate::general::comparisons;
use crate::general::figures::Figure;
use crate::general::standings::records::{self, Best};
use crate::general::tables::{by_size, latex};

pub fn tables(analysis: &Analysis) -> Result<Files> {
    let mut files = Files::new();
    let sweeps: Vec<_> = analysis.sweeps.iter().map(|sweep| sweep.table()).collect();
    let summaries = analysis.sets.iter().flat_map(|set| set.summary.tables());
    let by_size: Vec<_> = analysis.sets.iter().flat_map(|set| set.by_size.tables()).collect();
    let documents: [(_, Vec<_>); 2] =
        [("summary", summaries.chain(&sweeps).collect()), ("by-size", by_size.iter().collect())];
    for (name, tables) in documents {
        let markdown: Vec<String> = tables.iter().map(|table| table.markdown()).collect();
        files.insert(format!("{name}.md"), markdown.join("\n").into());
        files.insert(format!("{name}.tex"), latex::document(&tables).into());
    }
    let means = analysis.sets.iter().flat_map(|set| set.by_size.rows());
    files.insert("by-size.csv".into(), csv(&by_size::HEADER, means)?);
    let tests = analysis.sets.iter().flat_map(|set| set.tests.iter()).map(|test| test.cells());
    files.insert("comparisons.csv".into(), csv(&comparisons::HEADER, tests)?);
    if analysis.first_of(ProblemKind::Scheduling).is_some() {
        let bests = analysis.bests.iter().map(Best::cells);
        files.insert(records::FILE.into(), csv(&records::HEADER, bests)?);
    }
    Ok(files)
}

/// Also returns a warning if the font of PNG and PDF lacks some of their text.
pub fn figures(figures: &[Figure], formats: Formats) -> Result<(Files, Option<String>)> {
    let files = figures.par_iter().map(|one| figure(one, formats)).collect::<Result<Vec<_>>>()?;
    let mut missing = BTreeSet::new();
    if formats.png || formats.pdf {
        missing.extend(figures.iter().flat_map(|it| &it.chart).flat_map(Drawing::missing_glyphs));
    }
    let warning = (!missing.is_empty()).then(|| {
        format!(
            "the font of PNG and PDF has no glyph for {}, and shows boxes; use the SVG files, or other labels",
            String::from_iter(missing)
        )
    });
    Ok((files.into_iter().flatten().collect(), warning))
}

fn figure(figure: &Figure, formats: Formats) -> Result<Files> {
    let mut files = Files::new();
    let Some(chart) = &figure.chart else { return Ok(files) };
    let name = |ending| format!("figures/{}.{ending}", figure.name);
    if formats.png {
        files.insert(name("png"), chart.png()?);
    }
    if formats.pdf {
        files.insert(name("pdf"), chart.pdf()?);
    }
    files.insert(name("csv"), csv(&Chart::COLUMNS, chart.numbers().into_iter())?);
    files.insert(name("svg"), chart.svg().into());
    Ok(files)
}
