//! Writes tables and figures.

use std::collections::BTreeSet;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use rayon::prelude::*;
use regframe_output::spreadsheet::spreadsheet_safe;
use regframe_results::{Manifest, ProblemKind, write_atomically};

use crate::chart::{self, Chart, Size};
use crate::general::analysis::Analysis;
use crate::general::comparisons;
use crate::general::figures::Figure;
use crate::general::standings::records::{self, Best};
use crate::general::tables::{by_size, latex};

/// What to write beside SVG.
#[derive(Clone, Copy)]
pub struct Formats {
    pub png: bool,
    pub pdf: bool,
}

/// Refuses to put the report of `folder` where it would replace the report of other results, or a file
/// that no report wrote.
pub fn check_room(folder: &Path, out: &Path) -> Result<()> {
    if out == folder
        || out.canonicalize().is_ok_and(|out| folder.canonicalize().is_ok_and(|own| own == out))
    {
        return Ok(());
    }
    ensure!(
        !out.join("runs.csv").exists() && Manifest::read(out).is_err(),
        "{} holds other results, whose report this would replace; choose another --out",
        out.display()
    );
    let names = ["report.html", "claims.csv", "comparisons.csv", "summary.md", "summary.tex"];
    let by_size = ["by-size.csv", "by-size.md", "by-size.tex"];
    // The page of an earlier report tells which files are that report's.
    let page = earlier_page(out);
    let is_ours = |name: &str| {
        page.contains("<title>regframe: ") && (names.contains(&name) || page.contains(name))
    };
    for name in names.into_iter().chain(by_size).chain([records::FILE]) {
        let path = out.join(name);
        ensure!(
            is_ours(name) || !path.exists(),
            "{} is in the way; move it, or choose another --out",
            path.display()
        );
    }
    Ok(())
}

/// Call it before the page is replaced, which tells whether a table of records was ours.
pub fn write_tables(out: &Path, analysis: &Analysis) -> Result<()> {
    let sweeps: Vec<_> = analysis.sweeps.iter().map(|sweep| sweep.table()).collect();
    let summaries = analysis.sets.iter().flat_map(|set| set.summary.tables());
    let by_size: Vec<_> = analysis.sets.iter().flat_map(|set| set.by_size.tables()).collect();
    let files: [(_, Vec<_>); 2] =
        [("summary", summaries.chain(&sweeps).collect()), ("by-size", by_size.iter().collect())];
    for (name, tables) in files {
        let markdown: Vec<String> = tables.iter().map(|table| table.markdown()).collect();
        write_atomically(&out.join(format!("{name}.md")), markdown.join("\n"))?;
        write_atomically(&out.join(format!("{name}.tex")), latex::document(&tables))?;
    }
    let means = analysis.sets.iter().flat_map(|set| set.by_size.rows());
    write_csv(&out.join("by-size.csv"), &by_size::HEADER, means)?;
    let tests = analysis.sets.iter().flat_map(|set| set.tests.iter());
    write_csv(&out.join("comparisons.csv"), &comparisons::HEADER, tests.map(|test| test.cells()))?;

    let path = out.join(records::FILE);
    if analysis.first_of(ProblemKind::Scheduling).is_some() {
        write_csv(&path, &records::HEADER, analysis.bests.iter().map(Best::cells))?;
    } else if path.exists() && earlier_page(out).contains(records::FILE) {
        remove(&path)?;
    }
    Ok(())
}

/// Leaves no picture of older data behind: a PNG or PDF that is there already is drawn again.
/// Returns a warning if the font lacks some of their text. Call it before the page is replaced.
pub fn write_figures(out: &Path, figures: &[Figure], formats: Formats) -> Result<Option<String>> {
    remove_stale(out, figures)?;
    let write = |figure: &Figure| -> Result<BTreeSet<char>> {
        let Some((chart, svg)) = figure.chart.as_ref().zip(figure.svg.as_ref()) else {
            return Ok(BTreeSet::new());
        };
        let path = |ending| out.join("figures").join(format!("{}.{ending}", figure.name));
        let png = formats.png || path("png").exists();
        let pdf = formats.pdf || path("pdf").exists();
        if png {
            write_atomically(&path("png"), chart::to_png(svg)?)?;
        }
        if pdf {
            let for_print = chart.to_print_svg(figure.size.unwrap_or_default())?;
            write_atomically(&path("pdf"), chart::to_pdf(&for_print)?)?;
        }
        write_csv(&path("csv"), &Chart::COLUMNS, chart.numbers().into_iter())?;
        let on_paper = figure.size.map(|_| Size::on_paper(svg));
        write_atomically(&path("svg"), on_paper.as_ref().unwrap_or(svg))?;
        if png || pdf { chart::missing_glyphs(svg) } else { Ok(BTreeSet::new()) }
    };
    let missing = figures.par_iter().map(write).collect::<Result<Vec<_>>>()?;
    let missing: BTreeSet<char> = missing.into_iter().flatten().collect();
    Ok((!missing.is_empty()).then(|| {
        format!(
            "the font of PNG and PDF has no glyph for {}, and shows boxes; use the SVG files, or other labels",
            String::from_iter(missing)
        )
    }))
}

/// The earlier page tells which files were ours.
fn remove_stale(out: &Path, figures: &[Figure]) -> Result<()> {
    let page = earlier_page(out);
    let earlier = page.split("<figure id=\"").skip(1).filter_map(|rest| rest.split('"').next());
    let mut stale: BTreeSet<&str> = earlier.collect();
    for figure in figures {
        if figure.svg.is_some() {
            stale.remove(&*figure.name)
        } else {
            stale.insert(&figure.name)
        };
    }
    for entry in std::fs::read_dir(out.join("figures")).into_iter().flatten().flatten() {
        let name = entry.file_name().to_string_lossy().into_owned();
        if let Some((stem, "svg" | "csv" | "png" | "pdf")) = name.rsplit_once('.')
            && stale.contains(stem)
        {
            remove(&entry.path())?;
        }
    }
    Ok(())
}

fn earlier_page(out: &Path) -> String {
    std::fs::read_to_string(out.join("report.html")).unwrap_or_default()
}

fn remove(path: &Path) -> Result<()> {
    std::fs::remove_file(path).with_context(|| format!("cannot remove {}", path.display()))
}

/// Text is guarded against spreadsheets' formulas. A number is none, and must stay a number.
pub fn write_csv(
    path: &Path,
    header: &[&str],
    rows: impl Iterator<Item = Vec<String>>,
) -> Result<()> {
    let guarded = |cell: String| {
        let is_number = cell.parse().is_ok_and(f64::is_finite);
        if is_number { cell } else { spreadsheet_safe(&cell).into_owned() }
    };
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(header)?;
    for row in rows {
        writer.write_record(row.into_iter().map(guarded))?;
    }
    write_atomically(path, writer.into_inner()?)
}
