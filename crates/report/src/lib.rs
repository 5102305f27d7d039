//! Everything that is made from a result folder: figures, claims, tables and the page.
//!
//! [`prepare`] calls the exact method and the paper's rules once for each experiment, and stores what
//! some figures need from them in the folder. [`write()`] only reads the folder.
//!
//! This crate exists to order regframe's code, and promises no API.

#![allow(missing_docs, reason = "the crate has no public API")]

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
mod terminal;

use std::path::Path;

use anyhow::{Result, ensure};
use regframe_results::text::counted;
use regframe_results::{Experiment, Manifest, Moment, ProblemKind, Store};

pub use self::case::CaseView;
pub use self::changes::Changes;
use self::files::Destination;
pub use self::files::Formats;
use self::general::analysis::Analysis;
use self::general::caveats::troubles::troubles;
pub use self::general::rows::Reference;
use self::general::rows::choice::Choice;
pub use self::general::rows::choice::Wanted;
use self::general::rows::machines;
use self::general::rows::{Results, Snapshot};
use self::paper::controller::Controller;
use self::paper::probes::Probes;
use self::paper::roles::ROLES;
use self::paper::study::Study;
use self::paper::{claims, figures, findings};
pub use self::style_file::StyleFile;
use self::terminal::Screen;

pub struct Options<'a> {
    pub out: &'a Path,
    pub formats: Formats,
    pub reference: Reference,
    pub wanted: &'a Wanted,
    /// Shows every run as it stood then.
    pub at: Option<Moment>,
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
    let controller = Controller::read(folder)?;
    let destination = Destination::open(folder, out)?;
    let choice = options.wanted.find(&manifest.experiment)?;
    let mut all =
        Results::new(&manifest.experiment, |key| store.get(key), options.reference, ROLES);
    all.deal_styles();
    machines::find_foreign(&mut all, &manifest.environments);
    machines::find_slowed(&mut all, manifest);
    // A verdict is on the whole experiment, whatever is shown of it and however.
    let study =
        |results| Study { results, probes: probes.as_ref(), controller: controller.as_ref() };
    let mut whole = all.clone();
    general::standings::sweeps::tune(&mut whole, &Choice::default());
    let whole = study(whole);
    let claims = claims::judge(&whole);

    options.style.dress_solvers(&mut all)?;
    let snapshot = options.at.map(|moment| Snapshot::new(&all, moment));
    let choice = Choice { snapshot: snapshot.as_ref(), ..choice };
    let untraced = choice.snapshot.map(|it| all.remove_untraced(it, &choice.solvers));
    let untraced = untraced.unwrap_or_default();
    ensure!(
        untraced.is_empty() || !all.only(&choice.solvers).series.is_empty(),
        "--at: no solver is left to show. {}",
        untraced.join(". ")
    );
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
    if let Some(snapshot) = choice.snapshot {
        figures.iter_mut().for_each(|figure| figure.state_moment(snapshot, !untraced.is_empty()));
    }
    figures.extend(page::problem::pictures(&analysis)?);
    let is_filtered = !choice.filter.is_whole() || !choice.solvers.is_empty();
    let (figures, unused) = options.style.draw(figures, is_filtered)?;

    let formats = destination.formats(options.formats);
    let (mut files, warning) = contents::figures(&figures, formats)?;
    files.extend(contents::tables(&analysis, formats.by_case, &untraced)?);
    let verdicts = files::csv(&claims::HEADER, claims.iter().map(claims::Judged::cells))?;
    files.insert("claims.csv".into(), verdicts);
    // The page may be moved or published, so it names no path.
    let mut shown = all.only(&choice.solvers).within(&choice.filter).at(choice.snapshot);
    let inside = |more: &[&str]| {
        format!("`{}` in the result folder", [&["regframe run ."], more].concat().join(" "))
    };
    let page_notes = [untraced.clone(), troubles(&shown, &inside)].concat();
    let parts = page::Parts {
        findings: &findings,
        troubles: &page_notes,
        claims: &claims,
        distinct_cases: findings::distinct_cases(&whole),
        figures: &figures,
        chosen: !choice.solvers.is_empty(),
        cut: choice.filter.text(),
    };
    files.insert("report.html".into(), page::render(manifest, &all, &analysis, &parts)?.into());
    let set_aside = destination.write(files)?;

    let on_files = Vec::from_iter(unused.into_iter().chain(warning).chain(set_aside));
    let tally = (!claims.is_empty() && !options.only_added).then(|| findings::headline(&claims));
    let is_plain = tally.is_some()
        && !is_filtered
        && snapshot.is_none()
        && !all.series.iter().any(|it| it.is_subject);
    let finding = || page::result(analysis.first_of(ProblemKind::Grouping)?, true);
    let text = match is_plain.then(|| Screen::of_reproduction(&analysis, finding())).flatten() {
        Some(screen) => {
            let text = Screen { notes: page_notes, claims: tally, ..screen }.fitted();
            Screen { notes: on_files, ..Screen::default() }.text() + &text
        }
        None => {
            let screen = if options.only_added {
                shown.series.retain(terminal::is_added);
                Screen::of_additions(&analysis)
            } else {
                Screen::of_all(&analysis, findings)
            };
            let notes = troubles(&shown, &|more| format!("`{}`", (options.again)(more)));
            Screen { notes: [untraced, notes, on_files].concat(), claims: tally, ..screen }.text()
        }
    };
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
