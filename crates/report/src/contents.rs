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
use crate::general::rows::Snapshot;
use crate::general::standings::records::{self, Best};
use crate::general::standings::targets;
use crate::general::tables::by_case::ByCase;
use crate::general::tables::{by_size, detail, gaps, latex};

type Rows<'r> = Box<dyn Iterator<Item = Vec<String>> + 'r>;

/// `left_out` has a note on each solver that the tables lack.
pub fn tables(analysis: &Analysis, by_case: bool, left_out: &[String]) -> Result<Files> {
    let mut files = Files::new();
    let sweeps: Vec<_> = analysis.sweeps.iter().map(|sweep| sweep.table()).collect();
    let summaries = analysis.sets.iter().flat_map(|set| set.summary.tables().chain(&set.targets));
    let by_size: Vec<_> = analysis.sets.iter().flat_map(|set| set.by_size.tables()).collect();
    let documents: [(_, Vec<_>); 2] =
        [("summary", summaries.chain(&sweeps).collect()), ("by-size", by_size.iter().collect())];
    for (name, mut tables) in documents {
        let mut first = tables.first().map(|&table| table.clone());
        if let Some(first) = &mut first {
            first.details.extend(left_out.iter().map(|note| detail(note)));
            tables[0] = first;
        }
        let markdown: Vec<String> = tables.iter().map(|table| table.markdown()).collect();
        files.insert(format!("{name}.md"), markdown.join("\n").into());
        files.insert(format!("{name}.tex"), latex::document(&tables).into());
    }
    let views = || analysis.sets.iter().map(|set| &set.view);
    if by_case {
        let tables = Vec::from_iter(views().filter_map(ByCase::new));
        let markdown = Vec::from_iter(tables.iter().map(ByCase::markdown));
        files.insert("by-case.md".into(), markdown.join("\n").into());
        files.insert("by-case.tex".into(), latex::by_case(&tables).into());
    }
    let sets = || analysis.sets.iter();
    let lists: [(_, &[&str], Rows); 4] = [
        ("gaps.csv", &gaps::HEADER, Box::new(views().flat_map(gaps::rows))),
        ("targets.csv", &targets::HEADER, Box::new(views().flat_map(targets::rows))),
        ("by-size.csv", &by_size::HEADER, Box::new(sets().flat_map(|set| set.by_size.rows()))),
        (
            "comparisons.csv",
            &comparisons::HEADER,
            Box::new(sets().flat_map(|set| set.tests.iter()).map(|test| test.cells())),
        ),
    ];
    // A file may travel alone, so it says at which moment its runs stand.
    let moment = analysis.results.snapshot.map(Snapshot::moment);
    for (name, header, rows) in lists {
        let header = [header, &Vec::from_iter(moment.as_ref().map(|_| "at"))].concat();
        let rows = rows.map(|mut row| {
            row.extend(moment.clone());
            row
        });
        files.insert(name.into(), csv(&header, rows)?);
    }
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
    files.extend(picture_and_numbers(chart)?.map(|(ending, file)| (name(ending), file)));
    Ok(files)
}

/// The two files that every chart has, each with its ending.
pub fn picture_and_numbers(chart: &Drawing) -> Result<[(&'static str, Vec<u8>); 2]> {
    Ok([("svg", chart.svg().into()), ("csv", csv(&Chart::COLUMNS, chart.numbers().into_iter())?)])
}
