//! Everything that is made from a result folder: figures, claims, tables and the page.
//!
//! [`prepare`] calls the exact method and the paper's rules once for each experiment, and stores what
//! some figures need from them in the folder. [`write()`] only reads the folder.
//!
//! This crate exists to order regframe's code, and promises no API.

#![allow(missing_docs, reason = "the crate has no public API")]

mod additions;
mod case;
mod changes;
mod chart;
mod contents;
mod files;
mod general;
mod page;
mod paper;
mod stats;
mod style_file;

use std::path::Path;

use anyhow::Result;
use regframe_results::text::counted;
use regframe_results::{Experiment, Manifest, ProblemKind, Store};

pub use self::case::CaseView;
pub use self::changes::Changes;
use self::files::Destination;
pub use self::files::Formats;
use self::general::analysis::Analysis;
use self::general::caveats::troubles::troubles;
pub use self::general::rows::Reference;
use self::general::rows::Results;
use self::general::rows::choice::Choice;
pub use self::general::rows::choice::Wanted;
use self::general::rows::machines;
use self::paper::probes::Probes;
use self::paper::roles::ROLES;
use self::paper::study::Study;
use self::paper::{claims, figures, findings};
pub use self::style_file::StyleFile;

/// A sweep's settings that the terminal lists.
const TOP_SETTINGS: usize = 5;

pub struct Options<'a> {
    pub out: &'a Path,
    pub formats: Formats,
    pub reference: Reference,
    pub wanted: &'a Wanted,
    pub style: &'a StyleFile,
    /// Whether the terminal gets only what came of the solvers that were added to a base.
    pub only_added: bool,
    /// The command, as the user can paste it, that goes on with the experiment with more arguments.
    pub again: &'a dyn Fn(&[&str]) -> String,
}

/// Measures what some figures need that is no run, unless `folder` has it.
pub fn prepare(folder: &Path, experiment: &Experiment) -> Result<()> {
    if folder.join(Probes::FILE).exists() {
        return Ok(());
    }
    Probes::measure(experiment)?.write(folder)
}

/// Writes the report, and returns its short form for the terminal.
pub fn write(
    folder: &Path,
    manifest: &Manifest,
    store: &Store,
    options: Options,
) -> Result<String> {
    let (out, probes) = (options.out, Probes::read(folder)?);
    let destination = Destination::open(folder, out)?;
    let choice = options.wanted.find(&manifest.experiment)?;
    let mut all =
        Results::new(&manifest.experiment, |key| store.get(key), options.reference, ROLES);
    all.deal_styles();
    machines::find_foreign(&mut all, &manifest.environments);
    // A verdict is on the whole experiment, whatever is shown of it and however.
    let study = |results| Study { results, probes: probes.as_ref() };
    let mut whole = all.clone();
    general::standings::sweeps::tune(&mut whole, &Choice::default());
    let whole = study(whole);
    let claims = claims::judge(&whole);

    options.style.dress_solvers(&mut all)?;
    let analysis = Analysis::new(&all, &choice);
    let (mut figures, mut findings, mut benchmarks) = (Vec::new(), Vec::new(), Vec::new());
    if let Some(set) = analysis.first_of(ProblemKind::Grouping) {
        let shown = study(set.view.clone());
        figures = figures::all(&shown);
        findings = findings::headlines(&shown, &claims);
        benchmarks.extend(shown.shown().iter().map(|view| view.results.set.name.as_str()));
    }
    let findings = [analysis.findings(&benchmarks), findings].concat();
    figures.extend(general::figures::all(&analysis, figures::overview(&analysis)));
    figures.extend(page::problem::pictures(&analysis)?);
    let is_filtered = !choice.filter.is_whole() || !choice.solvers.is_empty();
    let (figures, unused) = options.style.draw(figures, is_filtered)?;

    let (mut files, warning) = contents::figures(&figures, destination.formats(options.formats))?;
    files.extend(contents::tables(&analysis)?);
    let verdicts = files::csv(&claims::HEADER, claims.iter().map(claims::Judged::cells))?;
    files.insert("claims.csv".into(), verdicts);
    // The page may be moved or published, so it names no path.
    let shown = all.only(&choice.solvers).within(&choice.filter);
    let inside = |more: &[&str]| {
        format!("`{}` in the result folder", [&["regframe run ."], more].concat().join(" "))
    };
    let parts = page::Parts {
        findings: &findings,
        troubles: &troubles(&shown, &inside),
        claims: &claims,
        distinct_cases: findings::distinct_cases(&whole),
        figures: &figures,
        chosen: !choice.solvers.is_empty(),
        cut: choice.filter.text(),
    };
    files.insert("report.html".into(), page::render(manifest, &all, &analysis, &parts)?.into());
    let set_aside = destination.write(files)?;

    let (tables, shown, findings, claims) = if options.only_added {
        let tables = additions::tables(&analysis, TOP_SETTINGS);
        (tables, additions::alone(&shown), additions::findings(&analysis), Vec::new())
    } else {
        let summaries = analysis.featured().into_iter().flat_map(|set| set.summary.printed());
        let summaries = summaries.map(|table| table.text(usize::MAX));
        let sweeps = analysis.sweeps.iter().map(|sweep| sweep.table().text(TOP_SETTINGS));
        (summaries.chain(sweeps).collect(), shown, findings, claims)
    };
    let mut text: String = tables.into_iter().map(|table| table + "\n").collect();
    let notes = troubles(&shown, &|more| format!("`{}`", (options.again)(more)));
    let notes = notes.iter().chain(&unused).chain(&warning).chain(&set_aside);
    text.extend(notes.map(|note| format!("note     {note}\n")));
    text.extend(findings.iter().map(|finding| format!("finding  {finding}\n")));
    text += &findings::tally(&claims);
    let drawn = figures.iter().filter(|figure| figure.chart.is_some()).count();
    Ok(text
        + &format!(
            "results  {}\nfigures  {} in {}\nreport   {}\n",
            folder.join("runs.csv").display(),
            counted(drawn, "chart"),
            out.join("figures").display(),
            out.join("report.html").display(),
        ))
}
