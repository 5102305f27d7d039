//! Puts a report's files into a folder, at no cost to the user's own files there.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
pub use regframe_output::owned::Files;
use regframe_output::owned::{Owned, set_aside};
use regframe_output::spreadsheet::spreadsheet_safe;
use regframe_results::Manifest;

const LIST: &str = "report-files.txt";
/// PNGs are large, and often kept out of version control. With a list of their own, drawing them
/// changes no other file.
const PNG_LIST: &str = "report-files-png.txt";

/// What is written only on request.
#[derive(Clone, Copy)]
pub struct Formats {
    pub png: bool,
    pub pdf: bool,
    pub by_case: bool,
}

/// The folder that a report goes to, and what earlier reports wrote there.
pub struct Destination<'a> {
    out: &'a Path,
    is_result_folder: bool,
    pngs: Owned,
    others: Owned,
    /// The files of an earlier release's report. The user may have edited any of them.
    unproven: Vec<String>,
}

impl<'a> Destination<'a> {
    /// Refuses to put the report of `folder` where it would replace the report of other results.
    pub fn open(folder: &Path, out: &'a Path) -> Result<Self> {
        let is_result_folder = out == folder
            || out
                .canonicalize()
                .is_ok_and(|out| folder.canonicalize().is_ok_and(|own| own == out));
        ensure!(
            is_result_folder || !out.join("runs.csv").exists() && Manifest::read(out).is_err(),
            "{} holds other results, whose report this would replace; choose another --out",
            out.display()
        );
        let (mut pngs, mut others) = (Owned::read(out, PNG_LIST)?, Owned::read(out, LIST)?);
        let mut unproven =
            if others.has_list() { Vec::new() } else { files_of_an_earlier_release(out) };
        unproven.retain(|name| !name.contains("..") && out.join(name).is_file());
        for name in &unproven {
            if is_png(name) { pngs.adopt(name) } else { others.adopt(name) }
        }
        Ok(Self { out, is_result_folder, pngs, others, unproven })
    }

    /// The formats `asked` for and those of the report that is there, which a paper may include.
    pub fn formats(&self, asked: Formats) -> Formats {
        Formats {
            png: asked.png || self.pngs.has_any(".png"),
            pdf: asked.pdf || self.others.has_any(".pdf"),
            by_case: asked.by_case || self.others.has_any("by-case.tex"),
        }
    }

    /// Makes `files` the whole report, and returns a note on each of the user's files that it renamed.
    ///
    /// A run ends with a report in its result folder, and should not fail there over an edited table.
    /// So there the user's file steps aside. In any other folder, it stops the report.
    pub fn write(self, files: Files) -> Result<Vec<String>> {
        let (pngs, others): (Files, Files) = files.into_iter().partition(|(name, _)| is_png(name));
        // The main list comes last, since its absence marks a report of an earlier release.
        let parts = [(&self.pngs, pngs), (&self.others, others)];
        let mut notes = Vec::new();
        for (owned, files) in &parts {
            if self.is_result_folder {
                for name in owned.in_the_way(files) {
                    notes.push(set_aside(&self.out.join(name))?);
                }
            } else {
                owned.check_room(files)?;
            }
        }
        notes.extend(self.copy_unproven()?);
        parts.iter().try_for_each(|(owned, files)| owned.write(files, |_| false))?;
        Ok(notes)
    }

    fn copy_unproven(&self) -> Result<Option<String>> {
        let mut places = (1..).map(|number| self.out.join(format!("earlier-report-{number}")));
        let Some(place) = places.find(|it| !it.exists()).filter(|_| !self.unproven.is_empty())
        else {
            return Ok(None);
        };
        for name in &self.unproven {
            let path = self.out.join(name);
            let bytes =
                fs::read(&path).with_context(|| format!("cannot read {}", path.display()))?;
            regframe_results::write_atomically(&place.join(name), bytes)?;
        }
        Ok(Some(format!(
            "the report that was here is of an earlier release, so edits to it cannot be noticed; {} has a copy",
            place.display()
        )))
    }
}

fn is_png(name: &str) -> bool {
    name.ends_with(".png")
}

/// Earlier releases kept no list, so their page is the only record of what they wrote.
fn files_of_an_earlier_release(out: &Path) -> Vec<String> {
    let page = fs::read_to_string(out.join("report.html")).unwrap_or_default();
    if !page.contains("<title>regframe: ") {
        return Vec::new();
    }
    let always = ["report.html", "claims.csv", "comparisons.csv", "summary.md", "summary.tex"];
    let sometimes = ["by-size.csv", "by-size.md", "by-size.tex", "best-known.csv"];
    let tables = always.into_iter().chain(sometimes.into_iter().filter(|name| page.contains(name)));
    let mut names: Vec<String> = tables.map(String::from).collect();
    for figure in page.split("<figure id=\"").skip(1).filter_map(|rest| rest.split('"').next()) {
        names.extend(["svg", "csv", "png"].map(|ending| format!("figures/{figure}.{ending}")));
        // The page does not say whether there were PDFs, but ours name the library that made them.
        let pdf = format!("figures/{figure}.pdf");
        let bytes = fs::read(out.join(&pdf)).unwrap_or_default();
        names.extend(bytes.windows(9).any(|word| word == b"(svg2pdf)").then_some(pdf));
    }
    names
}

/// The contents of a CSV file. Text is guarded against spreadsheets' formulas. A number is none, and
/// must stay a number.
pub fn csv(header: &[&str], rows: impl Iterator<Item = Vec<String>>) -> Result<Vec<u8>> {
    let guarded = |cell: String| {
        let is_number = cell.parse().is_ok_and(f64::is_finite);
        if is_number { cell } else { spreadsheet_safe(&cell).into_owned() }
    };
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(header)?;
    for row in rows {
        writer.write_record(row.into_iter().map(guarded))?;
    }
    Ok(writer.into_inner()?)
}
