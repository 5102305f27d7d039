//! The table that journals expect: a row for each case, and a few columns for each solver.

use regframe_results::text::duration;
use regframe_results::{Case, ProblemKind, ROUNDING, Record};

use super::{NONE, markdown};
use crate::general::caveats::{Beside, Caveat};
use crate::general::rows::{Cell, Results, Series, Snapshot};
use crate::stats::{deviation, largest, mean};

pub struct ByCase {
    pub id: String,
    pub title: String,
    /// The columns that name the case and give its reference.
    pub cases: Block,
    pub solvers: Vec<Block>,
    pub remark: String,
}

/// Some columns under one heading.
pub struct Block {
    pub heading: String,
    pub columns: Vec<&'static str>,
    /// For each case, a number for each column.
    pub rows: Vec<Vec<Entry>>,
    /// A sentence on the solver's budget and caveats, if it has any.
    pub note: Option<String>,
}

pub struct Entry {
    pub text: String,
    pub is_best: bool,
}

/// A solver's repeats on one case. A mean needs a solution from every one.
struct Sample {
    best: Option<f64>,
    mean: Option<f64>,
    deviation: Option<f64>,
    seconds: f64,
    /// What stands for a value that it lacks.
    lack: &'static str,
}

impl Sample {
    fn of(cell: &Cell, snapshot: Option<&Snapshot>) -> Self {
        let may_answer = |row: &&Record| {
            row.objective.is_some() || snapshot.is_some_and(|it| it.going(row).is_some())
        };
        let each = || cell.records.iter().map(|record| record.objective);
        let all = each().collect::<Option<Vec<f64>>>().unwrap_or_default();
        Self {
            best: each().flatten().reduce(f64::min),
            mean: mean(all.iter().copied()),
            deviation: deviation(&all),
            seconds: cell.seconds_each(),
            lack: if cell.records.iter().all(may_answer) { "none yet" } else { "failed" },
        }
    }
}

impl ByCase {
    /// Of the tested solvers on the set in view, if they ran any case.
    pub fn new<'a>(view: &Results<'a>) -> Option<Self> {
        let solvers = view.tested();
        let cells = |case: Case<'a>| {
            let id = (case.instance.name.as_str(), case.baud_or_zero());
            Vec::from_iter(solvers.iter().map(|it| it.all.get(&id).filter(|cell| !cell.refused())))
        };
        let cells =
            Vec::from_iter(view.set.cases().map(cells).filter(|it| it.iter().any(Option::is_some)));
        let firsts =
            Vec::from_iter(cells.iter().filter_map(|row| row.iter().find_map(|&cell| cell)));
        // Five digits for the largest reference, and the same decimals for all.
        let top = largest(firsts.iter().map(|cell| cell.reference))?.max(0.1);
        let decimals = (4.0 - top.log10().floor()).max(1.0) as usize;
        let number = |value: Option<f64>, otherwise: &str| {
            value
                .filter(|it| it.is_finite())
                .map_or(otherwise.into(), |it| format!("{it:.decimals$}"))
        };
        let samples = cells.iter().map(|row| {
            Vec::from_iter(row.iter().map(|cell| cell.map(|it| Sample::of(it, view.snapshot))))
        });
        let samples = Vec::from_iter(samples);
        let least = |of: fn(&Sample) -> Option<f64>| {
            let each =
                samples.iter().map(|row| row.iter().flatten().filter_map(of).reduce(f64::min));
            Vec::from_iter(each)
        };
        let (bests, means) = (least(|it| it.best), least(|it| it.mean));

        let block = |(place, series): (usize, &&Series<'a>)| {
            let repeats = series.solver.repeats.get() > 1;
            let columns =
                if repeats { vec!["best", "mean", "s.d.", "time"] } else { vec!["value", "time"] };
            let row = |(case, row): (usize, &Vec<Option<Sample>>)| {
                let Some(own) = &row[place] else {
                    return Vec::from_iter(columns.iter().map(|_| plain(NONE.into())));
                };
                let ranked = |value: Option<f64>, least: Option<f64>| Entry {
                    text: number(value, own.lack),
                    is_best: value
                        .zip(least)
                        .is_some_and(|(it, least)| it <= least * (1.0 + ROUNDING)),
                };
                let spread = [ranked(own.mean, means[case]), plain(number(own.deviation, NONE))];
                let spread = spread.into_iter().filter(|_| repeats);
                let (best, time) = (ranked(own.best, bests[case]), plain(duration(own.seconds)));
                [best].into_iter().chain(spread).chain([time]).collect()
            };
            let rows = samples.iter().enumerate().map(row).collect();
            Block { heading: series.short_name().into(), columns, rows, note: note(series) }
        };

        let (reference, shown) = (view.reference.name(), [true, view.bauds.len() > 1, true]);
        let case = |cell: &&Cell| {
            // The title has the set, with which an instance's name may begin.
            let name = &cell.case.instance.name;
            let name = name.strip_prefix(&format!("{}/", view.set.name)).unwrap_or(name);
            those(
                [name.into(), cell.baud().to_string(), number(Some(cell.reference), NONE)]
                    .map(plain),
                shown,
            )
        };
        let titles = ["instance", "baud", reference.trim_start_matches("the ")];
        let what = match view.kind() {
            ProblemKind::Grouping => "bus time",
            ProblemKind::Scheduling => "peak",
        };
        let unit = if view.bauds.is_empty() { "" } else { " in ms" };
        let at =
            if let [baud] = view.bauds[..] { format!(", at {baud} baud") } else { String::new() };
        Some(Self {
            id: format!("by-case-{}", view.set.name),
            title: format!("{}: {what}{unit} on each case{at}", view.set_title()),
            cases: Block {
                heading: String::new(),
                columns: those(titles, shown),
                rows: firsts.iter().map(case).collect(),
                note: None,
            },
            solvers: solvers.iter().enumerate().map(block).collect(),
            remark: "A solver with several runs has their best, mean and sample standard deviation \
                     (s.d.). The time is that of one run. Bold marks the least value or best of any \
                     solver, and the least mean."
                .into(),
        })
    }

    pub fn markdown(&self) -> String {
        let blocks = || [&self.cases].into_iter().chain(&self.solvers);
        let titles = blocks().flat_map(|block| {
            block
                .columns
                .iter()
                .map(|it| markdown::escape(format!("{} {it}", block.heading).trim()))
        });
        let titles = Vec::from_iter(titles);
        let mut text = format!("{}\n\n{}", markdown::escape(&self.title), markdown::line(&titles));
        text += &format!("|---|{}\n", "--:|".repeat(titles.len() - 1));
        for case in 0..self.cases.rows.len() {
            let entry = |Entry { text, is_best }: &Entry| match markdown::escape(text) {
                text if *is_best => format!("**{text}**"),
                text => text,
            };
            text +=
                &markdown::line(&Vec::from_iter(blocks().flat_map(|it| &it.rows[case]).map(entry)));
        }
        let remarks = [&self.remark].into_iter().chain(blocks().flat_map(|block| &block.note));
        text + &markdown::paragraphs(remarks)
    }
}

fn note(series: &Series) -> Option<String> {
    let mut caveats = Caveat::gather(series, series.cells(), Beside::Times);
    caveats.retain(|caveat| !matches!(caveat, Caveat::MeanOf(_)));
    let repeats = series.solver.repeats.get();
    let facts = series
        .solver
        .limits_text()
        .into_iter()
        .chain((repeats > 1).then(|| format!("{repeats} runs")));
    let facts = Vec::from_iter(facts.chain(caveats.iter().map(Caveat::note)));
    (!facts.is_empty()).then(|| format!("{}: {}.", series.short_name(), facts.join("; ")))
}

fn plain(text: String) -> Entry {
    Entry { text, is_best: false }
}

fn those<T>(items: [T; 3], shown: [bool; 3]) -> Vec<T> {
    items.into_iter().zip(shown).filter(|it| it.1).map(|it| it.0).collect()
}
