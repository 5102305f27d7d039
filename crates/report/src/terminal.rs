//! The report's short form, for the terminal.

use regframe_results::text::{counted, duration};
use regframe_results::{ProblemKind, table};

use crate::general::analysis::{Analysis, OfSet};
use crate::general::caveats::{Beside, notes};
use crate::general::findings;
use crate::general::rows::{Cell, Results, Series, Whose};
use crate::general::standings::records;
use crate::general::standings::sweeps::Sweep;
use crate::general::tables::{NONE, Table, percent, take_common};
use crate::paper::reading::Reading;
use crate::paper::roles::Role;
use crate::stats::median;

/// A sweep's settings that are listed.
const TOP_SETTINGS: usize = 5;
/// One screen, less the lines that start a run and that name its files.
const LINES: usize = 26;
const COLUMNS: usize = 120;

/// Tables, and then lines that each start with a tag.
#[derive(Default)]
pub struct Screen {
    pub tables: Vec<String>,
    pub notes: Vec<String>,
    pub findings: Vec<String>,
    pub claims: Option<String>,
}

impl Screen {
    /// The tables of the featured sets, and of each sweep.
    pub fn of_all(analysis: &Analysis, findings: Vec<String>) -> Self {
        let summaries = analysis.featured().into_iter().flat_map(|set| set.summary.printed());
        let sweeps = analysis.sweeps.iter().map(|sweep| sweep.table().text(TOP_SETTINGS));
        let tables = summaries.map(|table| table.text(usize::MAX)).chain(sweeps).collect();
        Self { tables, findings, ..Self::default() }
    }

    /// What was added to a base, beside its rivals. Its user has seen the base's own results.
    pub fn of_additions(analysis: &Analysis) -> Self {
        let has_any = |set: &&OfSet| {
            set.view.series.iter().any(|series| is_added(series) && series.cells().next().is_some())
        };
        let sets = Vec::from_iter(analysis.featured().into_iter().filter(has_any));
        let sweeps = || analysis.sweeps.iter().filter(|sweep| is_added(&sweep.settings[0].series));
        let summary = |set: &&OfSet| {
            let added = set.view.series.iter().filter(|series| is_added(series));
            let names = Vec::from_iter(added.chain(set.view.rivals()).map(Series::name));
            let text = |table: &Table| {
                let mut table = table.clone();
                table.rows.retain(|row| names.contains(&row.name));
                table.text(usize::MAX)
            };
            Vec::from_iter(set.summary.printed().map(text))
        };
        let tables =
            sets.iter().flat_map(summary).chain(sweeps().map(|it| it.table().text(TOP_SETTINGS)));
        let rankings = sets.iter().filter_map(|set| findings::ranking(&set.view, &set.tests));
        let findings =
            records::beaten(&analysis.bests).into_iter().chain(sweeps().map(Sweep::sentence));
        Self {
            tables: tables.collect(),
            findings: findings.chain(rankings).collect(),
            ..Self::default()
        }
    }

    /// For the paper's experiments: one ranking, with the exact methods at its head.
    pub fn of_reproduction(analysis: &Analysis, finding: Option<String>) -> Option<Self> {
        let view = &analysis.first_of(ProblemKind::Grouping)?.view;
        Some(Self {
            tables: vec![ranking(view)?],
            findings: finding.into_iter().collect(),
            ..Self::default()
        })
    }

    /// Each note or finding is one line, so that a command in it can be pasted.
    pub fn text(&self) -> String {
        let tagged = self.tagged().map(|(tag, text)| format!("{tag:9}{text}\n"));
        self.tables.iter().map(|table| format!("{table}\n")).chain(tagged).collect()
    }

    /// The same on one screen. The notes for which there is no room are only counted.
    pub fn fitted(mut self) -> String {
        let (tables, notes) = (self.tables.join("\n") + "\n", self.notes.clone());
        let mut text = String::new();
        for shown in (0..=notes.len()).rev() {
            let more = format!(
                "The page has {} on these runs.",
                counted(notes.len() - shown, "further note")
            );
            let more = (shown < notes.len()).then_some(more);
            self.notes = notes[..shown].iter().cloned().chain(more).collect();
            text = self.tagged().fold(tables.clone(), |text, (tag, line)| {
                let (first, rest) = (format!("{tag:9}"), " ".repeat(9));
                let options =
                    textwrap::Options::new(COLUMNS).initial_indent(&first).subsequent_indent(&rest);
                text + &textwrap::fill(line, options) + "\n"
            });
            if text.lines().count() <= LINES {
                break;
            }
        }
        text
    }

    fn tagged(&self) -> impl Iterator<Item = (&'static str, &String)> {
        let notes = self.notes.iter().map(|text| ("note", text));
        let findings = self.findings.iter().map(|text| ("finding", text));
        notes.chain(findings).chain(self.claims.iter().map(|text| ("claims", text)))
    }
}

pub fn is_added(series: &Series) -> bool {
    !series.solver.from_base
}

/// Such as `the paper's greedy rule`.
fn described(series: &Series) -> Option<String> {
    if Reading::of(series.solver) == Reading::Overflow {
        return Some(format!("another reading of {}", series.solver.method()?.to_uppercase()));
    }
    let whose = if series.whose == Whose::Paper { "the paper's" } else { "our" };
    let starts = series.solver.starts();
    let starts = if starts > 1 { format!(", {starts} starts") } else { String::new() };
    Some(format!("{whose} {}{starts}", series.family()?.words()))
}

fn ranking<'a>(view: &Results<'a>) -> Option<String> {
    let mut field = view.field()?;
    let exact = view.minimisers().find(|it| it.whose == Whose::Exact && field.is_covered_by(it));
    if let Some(exact) =
        exact.filter(|it| field.solvers.iter().all(|other| other.label() != it.label()))
    {
        field.solvers.insert(0, exact);
    }
    let ranked = field.by_mean_gap();
    let mut notes =
        Vec::from_iter(ranked.iter().map(|it| notes(it.0, field.cells(it.0), Beside::Times)));
    let common = take_common(notes.iter_mut().collect());
    let row = |(&(series, gap), notes): (&(&Series<'a>, Option<f64>), &Vec<String>)| {
        vec![
            series.name(),
            described(series).unwrap_or_default(),
            series.solver.budget_text().unwrap_or(NONE.into()),
            percent(gap),
            median(field.cells(series).map(Cell::time)).map_or(NONE.into(), duration),
            notes.join("; "),
        ]
    };
    let noted = if notes.iter().any(|notes| !notes.is_empty()) { "notes" } else { "" };
    let header = ["solver", "what it is", "budget", "mean gap", "median time", noted];
    Some(format!(
        "Grouping registers into frames: the gap is the bus time above {}, on {} of {}:\n\n{}{}",
        view.reference.name(),
        counted(field.counts()[0], "case"),
        view.set_title(),
        table::render(&header, &Vec::from_iter(ranked.iter().zip(&notes).map(row))),
        common.map(|remark| remark + "\n").unwrap_or_default(),
    ))
}
