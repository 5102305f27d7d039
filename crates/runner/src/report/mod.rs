//! Everything that is made from a result folder: figures, claims, tables and the page. Nothing here
//! runs a solver.

mod chart;
mod claims;
mod comparisons;
mod figures;
mod findings;
mod page;
mod results;
mod roles;
mod stats;
mod summary;

use std::path::Path;

use anyhow::{Result, bail};
use rayon::prelude::*;
use regframe_modbus::spreadsheet_safe;

use self::figures::Figure;
pub use self::results::Reference;
use self::results::Results;
use self::summary::Summary;
use crate::folder::probes::Probes;
use crate::folder::{Manifest, Store, write_atomically};
use crate::text::counted;

pub struct Options<'a> {
    pub out: &'a Path,
    pub png: bool,
    pub reference: Reference,
}

/// Refuses a folder where somebody else's file has the name of one of the report's.
pub fn check_room(out: &Path) -> Result<()> {
    let page = std::fs::read_to_string(out.join("report.html")).unwrap_or_default();
    let names = ["report.html", "claims.csv", "comparisons.csv", "summary.md", "summary.tex"];
    match names.into_iter().map(|name| out.join(name)).find(|path| path.exists()) {
        Some(path) if !page.contains("<title>regframe: ") => {
            bail!("{} is in the way; move it, or choose another --out", path.display())
        }
        _ => Ok(()),
    }
}

/// Writes the report, and returns its short form for the terminal.
pub fn write(
    folder: &Path,
    manifest: &Manifest,
    store: &Store,
    options: Options,
) -> Result<String> {
    let (out, probes) = (options.out, Probes::read(folder)?);
    let results = Results::new(
        &manifest.experiment,
        |key| store.get(key),
        probes.as_ref(),
        options.reference,
    );
    let (figures, claims) = (figures::all(&results)?, claims::judge(&results));
    let (summaries, comparisons) =
        (Summary::of_each_set(&results), comparisons::all_pairs(&results));
    let (findings, troubles) =
        (findings::headlines(&results, &claims), findings::troubles(&results));

    write_figures(&out.join("figures"), &figures, options.png)?;
    write_csv(&out.join("claims.csv"), &claims::HEADER, claims.iter().map(claims::Judged::cells))?;
    write_csv(
        &out.join("comparisons.csv"),
        &comparisons::HEADER,
        comparisons.iter().map(|pair| pair.cells()),
    )?;
    let joined = |format: fn(&Summary) -> String| {
        summaries.iter().map(format).collect::<Vec<_>>().join("\n")
    };
    write_atomically(&out.join("summary.md"), joined(Summary::markdown))?;
    write_atomically(&out.join("summary.tex"), joined(Summary::latex))?;
    let parts = page::Parts {
        findings: &findings,
        troubles: &troubles,
        claims: &claims,
        summaries: &summaries,
        comparisons: &comparisons,
        figures: &figures,
    };
    write_atomically(&out.join("report.html"), page::render(manifest, &results, &parts)?)?;

    let mut text = summaries[0].text() + "\n";
    text.extend(troubles.iter().map(|trouble| format!("note     {trouble}\n")));
    let drawn = figures.iter().filter(|figure| figure.svg.is_some()).count();
    Ok(text
        + &format!(
            "claims   {}\nresults  {}\nfigures  {} in {}\nreport   {}\n",
            findings::tally(&claims),
            folder.join("runs.csv").display(),
            counted(drawn, "chart"),
            out.join("figures").display(),
            out.join("report.html").display(),
        ))
}

/// Leaves no picture of older data behind: a PNG that is there already is drawn again.
fn write_figures(folder: &Path, figures: &[Figure], png: bool) -> Result<()> {
    for path in std::fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path())
    {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let figure = figures.iter().find(|figure| figure.name == stem);
        let stale =
            figure.map_or(figures::is_named_for_a_rate(&stem), |figure| figure.svg.is_none());
        if stale
            && path.extension().is_some_and(|extension| extension == "svg" || extension == "png")
        {
            std::fs::remove_file(&path)?;
        }
    }
    figures.par_iter().try_for_each(|figure| {
        let Some(svg) = &figure.svg else { return Ok(()) };
        let path = |extension| folder.join(&figure.name).with_extension(extension);
        if png || path("png").exists() {
            write_atomically(&path("png"), chart::to_png(svg)?)?;
        }
        write_atomically(&path("svg"), svg)
    })
}

fn write_csv(path: &Path, header: &[&str], rows: impl Iterator<Item = Vec<String>>) -> Result<()> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(header)?;
    for row in rows {
        writer.write_record(row.iter().map(|cell| spreadsheet_safe(cell).into_owned()))?;
    }
    write_atomically(path, writer.into_inner()?)
}
