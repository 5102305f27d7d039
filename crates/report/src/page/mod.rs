//! `report.html`: one file with nothing to fetch. Its script only adds to what is there without it.

mod cases;
mod gallery;
mod opening;
pub mod problem;
mod prose;
mod setup;

use anyhow::Result;
use minijinja::{Environment, UndefinedBehavior, Value, context};
use regframe_results::text::{counted, duration};
use regframe_results::{Manifest, ProblemKind};
use serde::Serialize;

use self::cases::Cases;
use self::gallery::{Room, Shown};
pub use self::opening::result;
use crate::chart::xml_safe;
use crate::general::analysis::{Analysis, OfSet};
use crate::general::figures::Figure;
use crate::general::rows::{Results, Series, Snapshot};
use crate::general::standings::interval;
use crate::paper::claims::Judged;
use crate::paper::findings;

/// The most bytes of the page, of all but its cases, and of its figures.
const WHOLE: usize = 3_950_000;
const BEFORE_CASES: usize = 3_100_000;
const FIGURES: Room = Room { charts: 2_100_000, files: 500_000 };
/// The most rows of a table and entries of a list: the first of these with which the page fits.
const LONGEST: [usize; 5] = [1000, 200, 40, 10, 2];
/// A sweep's table with more rows starts folded.
const LONGEST_OPEN: usize = 30;

/// The ending `.html` turns escaping on.
const TEMPLATES: [(&str, &str); 9] = [
    ("page.html", include_str!("page.html")),
    ("figure.html", include_str!("figure.html")),
    ("opening.html", include_str!("opening.html")),
    ("remarks.html", include_str!("remarks.html")),
    ("setup.html", include_str!("setup.html")),
    ("claims.html", include_str!("claims.html")),
    ("cases.html", include_str!("cases.html")),
    ("solvers.html", include_str!("solvers.html")),
    ("provenance.html", include_str!("provenance.html")),
];

/// They run as one module, and each uses only those before it.
const SCRIPTS: [&str; 4] = [
    include_str!("elements.js"),
    include_str!("drawing.js"),
    include_str!("cases.js"),
    include_str!("links.js"),
];

#[derive(Serialize)]
pub struct Parts<'a> {
    pub findings: &'a [String],
    pub troubles: &'a [String],
    pub claims: &'a [Judged],
    /// Of the benchmarks that the claims are judged on.
    pub distinct_cases: usize,
    #[serde(skip)]
    pub figures: &'a [Figure],
    /// Whether only some of the solvers are shown.
    pub chosen: bool,
    /// The cases that are shown, if not all.
    pub cut: Option<String>,
}

pub fn render(
    manifest: &Manifest,
    all: &Results,
    analysis: &Analysis,
    parts: &Parts,
) -> Result<String> {
    let mut engine = Environment::new();
    engine.set_undefined_behavior(UndefinedBehavior::Strict);
    engine.set_keep_trailing_newline(true);
    engine.add_filter("prose", prose::prose);
    engine.add_filter("gaps_first", gaps_first);
    TEMPLATES.into_iter().try_for_each(|(name, text)| engine.add_template(name, text))?;
    let template = engine.get_template("page.html")?;

    let own = opening::own(analysis);
    let content = context! {
        style => Value::from_safe_string(include_str!("page.css").into()),
        script => Value::from_safe_string(SCRIPTS.concat()),
        moment => analysis.results.snapshot.map(Snapshot::moment),
        headline => findings::headline(parts.claims),
        terms => findings::TERMS.as_slice(),
        hindsight => findings::HINDSIGHT,
        ..minijinja::value::merge_maps([
            front(analysis, parts, &own)?,
            tables(analysis),
            provenance(manifest, all),
            Value::from_serialize(parts),
        ])
    };
    let page = |longest: usize, cases: &Cases| -> Result<String> {
        let page = template.render(context! { longest, cases, ..content.clone() })?;
        Ok(xml_safe(&page).into_owned())
    };
    let (mut longest, mut bytes) = (0, 0);
    for most in LONGEST {
        (longest, bytes) = (most, page(most, &Cases::default())?.len());
        if bytes <= BEFORE_CASES {
            break;
        }
    }
    page(longest, &cases::table(analysis, &own, WHOLE.saturating_sub(bytes)))
}

/// An order for a table's columns in which a phone has the mean gap in view.
fn gaps_first(header: Vec<String>) -> Vec<usize> {
    let mut order = Vec::from_iter(0..header.len());
    let place = |title| header.iter().position(|other| other == title);
    if let (Some(cases), Some(gap)) = (place("cases"), place("mean gap")) {
        let with_interval = place("95% interval").unwrap_or(gap);
        order[cases + 1..=with_interval].rotate_left(gap - cases - 1);
    }
    order
}

/// The first screen, and the figures.
fn front(analysis: &Analysis, parts: &Parts, own: &[&Series]) -> Result<Value> {
    let featured = analysis.featured().first().copied();
    let is_picture = |it: &&Figure| [problem::GROUPING, problem::SCHEDULING].contains(&&*it.name);
    let (pictures, figures): (Vec<_>, Vec<_>) = parts.figures.iter().partition(is_picture);
    let pictures: Vec<Shown> = pictures.into_iter().map(Shown::narrow).collect::<Result<_>>()?;
    let ran = analysis.results.series.iter().filter(|series| !series.all.is_empty());
    let main = match featured.map(|set| set.view.kind()) {
        Some(ProblemKind::Scheduling) => "rates-gap-time",
        _ => "extra-gap-time",
    };
    Ok(context! {
        main,
        setup => [
            Vec::from_iter(analysis.sets.iter().map(|set| setup::set(&set.view))),
            Vec::from_iter(ran.map(setup::solver)),
        ],
        reference => analysis.first_of(ProblemKind::Grouping).map(|set| set.view.reference.name()),
        rates => analysis.first_of(ProblemKind::Scheduling).is_some(),
        standings => opening::standings(analysis, own),
        result => featured.and_then(|set| opening::result(set, !parts.claims.is_empty())),
        groups => gallery::groups(&figures, main, FIGURES.without(&pictures))?,
        pictures,
    })
}

fn tables(analysis: &Analysis) -> Value {
    let featured = analysis.featured();
    let is_featured =
        |set: &OfSet| featured.iter().any(|other| other.view.set.name == set.view.set.name);
    let set = |set: &OfSet| {
        let tests = set
            .tests
            .iter()
            .map(|test| (test.names.clone(), test.numbers(), test.is_significant()));
        let tested = set.view.tested();
        let is_tested = |series: &&Series| tested.iter().any(|one| one.label() == series.label());
        let untested = set.view.minimisers().filter(|series| !is_tested(series));
        context! {
            untested => untested.map(Series::name).collect::<Vec<_>>(),
            name => set.view.set_title(),
            limit => set.tests.limit(),
            tests => tests.collect::<Vec<_>>(),
        }
    };
    let sweeps: Vec<_> = analysis.sweeps.iter().map(|sweep| sweep.table()).collect();
    let sweeps = sweeps.iter().map(|table| (table.grid(), table.rows.len() <= LONGEST_OPEN));
    let by_size: Vec<_> = analysis.sets.iter().map(|set| set.by_size.tables()).collect();
    // Of a featured set, the first table of each kind starts open.
    let summaries = analysis.sets.iter().zip(&by_size).flat_map(|(set, by_size)| {
        let by_size = by_size.iter().filter(|table| table.columns.len() > 1);
        let tables =
            set.summary.tables().chain(&set.targets).enumerate().chain(by_size.enumerate());
        tables.map(|(place, table)| (table.grid(), place == 0 && is_featured(set)))
    });
    context! {
        sets => analysis.sets.iter().filter(|set| !set.tests.is_empty()).map(set).collect::<Vec<_>>(),
        tables => summaries.chain(sweeps).collect::<Vec<_>>(),
        intervals => interval::condition(),
    }
}

fn provenance(manifest: &Manifest, all: &Results) -> Value {
    let records = || all.series.iter().flat_map(Series::records);
    let solvers = all.series.iter().map(|Series { solver, alias, .. }| {
        let alias = alias.as_ref().map(|alias| format!(", shown as {alias}"));
        [
            solver.label.clone() + &alias.unwrap_or_default(),
            solver.program.text(),
            solver.budget_text().unwrap_or("–".into()),
        ]
    });
    let environments = manifest
        .environments
        .iter()
        .map(|one| format!("{}; {}", one.build_text(), one.machine_text()));
    context! {
        name => manifest.experiment.name,
        seed => manifest.experiment.seed,
        runs => counted(records().count(), "run"),
        cpu => duration(records().map(|record| record.cpu_s).sum::<f64>().abs()),
        solvers => solvers.collect::<Vec<_>>(),
        environments => environments.collect::<Vec<_>>(),
    }
}
