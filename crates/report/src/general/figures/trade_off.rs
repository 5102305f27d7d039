//! How good each solver's answers are, and what they cost: a row for each, so that any number fit.

use regframe_results::ProblemKind;
use regframe_results::text::{counted, duration};

use super::figure::{Drawn, require};
use super::glossary::{glossary, plain_words};
use super::labels::{label_on, unsolved};
use crate::chart::{Axis, Chart, Footnote, GREY, Label, Mark, Panel};
use crate::general::rows::{Cell, Results, Series};
use crate::general::standings::estimate::mean_gap;
use crate::general::tables::percent;
use crate::stats::median;

pub const TITLE: &str = "How good each method is, and how fast";
/// So that a poor solver cannot flatten the others, the scale has only the gaps up to this one, or up to
/// twice the median gap.
const TOP: f64 = 25.0;

enum Row<'r, 'a> {
    Heading(&'r str),
    Solver { series: &'r Series<'a>, label: Label, gap: f64, time: f64 },
}

pub fn draw(results: &Results) -> Drawn {
    let (mut chart, caption) = in_groups(results, &[("", results.minimisers().collect())], budget)?;
    chart.heading += &format!(", in {}", results.title_of(results.set));
    Ok((chart, caption))
}

pub fn budget(series: &Series) -> Option<String> {
    // A time alone could be taken for the time that it took.
    let is_time_alone = series.solver.iterations.is_none() && !series.solver.until_optimal;
    let word = if is_time_alone { "budget " } else { "" };
    series.solver.budget_text().map(|budget| format!("{word}{budget}"))
}

/// Each group under its heading, with the best solver first. `budget` says what a solver may spend.
pub fn in_groups<'r, 'a>(
    results: &'r Results<'a>,
    groups: &[(&'r str, Vec<&'r Series<'a>>)],
    budget: impl Fn(&Series) -> Option<String>,
) -> Drawn {
    let need = "a solver that solves all of its cases";
    let field = results.field().ok_or(need)?;
    let (mut rows, mut shown, mut left_out) = (Vec::new(), Vec::new(), Vec::new());
    for (heading, members) in groups {
        let mut group = Vec::new();
        for &series in members {
            let gap = mean_gap(field.cells(series)).filter(|_| field.is_covered_by(series));
            match gap.zip(median(field.cells(series).map(Cell::time))) {
                Some((gap, time)) => group.push((series, gap, time)),
                None => left_out.push(series.name()),
            }
        }
        group.sort_by(|a, b| a.1.total_cmp(&b.1).then(a.2.total_cmp(&b.2)));
        rows.extend((!heading.is_empty() && !group.is_empty()).then_some(Row::Heading(heading)));
        for (series, gap, time) in group {
            shown.push(series);
            let stopped = series.solver.until_optimal.then(|| Footnote {
                sign: '*',
                text:
                    "stopped from outside on reaching the optimum; by itself it would take longer"
                        .into(),
                only_on_times: true,
            });
            let facts = [plain_words(series), Vec::from_iter(budget(series))].concat();
            let label = label_on(series, field.cells(series)).above(facts.join(", ")).with(stopped);
            rows.push(Row::Solver { series, label, gap, time });
        }
    }
    let shown = require(shown, need)?;
    let mut chart = chart(results, &rows);
    let ran_all = groups.iter().flat_map(|group| &group.1).filter(|it| field.is_covered_by(it));
    chart.panels[0].unsolved = unsolved(ran_all.map(|&series| (series, field.unsolved(series))));
    let cells = || field.cells(shown[0]);
    let spans = [
        span(cells().map(Cell::size), "registers"),
        span(cells().map(|cell| cell.baud() as usize).filter(|&baud| baud > 0), "baud"),
    ];
    chart.heading = format!(
        "{}: {}",
        counted(cells().count(), "case"),
        Vec::from_iter(spans.into_iter().flatten()).join(" at ")
    );
    let mut caption = format!(
        "The bars show by how much each method's answer is worse than {}, on average. The points show how long it \
         computes on a typical case. Further left is better in both. {}",
        results.reference.name(),
        glossary(&shown)
    );
    if shown.iter().any(|series| series.solver.repeats.get() > 1) {
        caption += " A mean of repeats has the time of one run, and their best that of all.";
    }
    if !left_out.is_empty() {
        caption += &format!(
            " Left out, since they did not run on all of these cases or failed on some: {}.",
            left_out.join("; ")
        );
    }
    Ok((chart, caption))
}

/// A bar that would leave the scale ends at the edge, with its true figure.
fn chart(results: &Results, rows: &[Row]) -> Chart {
    let numbers = || {
        rows.iter().filter_map(|row| match *row {
            Row::Solver { gap, time, .. } => Some((gap, time)),
            Row::Heading(_) => None,
        })
    };
    let top = TOP.max(2.0 * median(numbers().map(|it| it.0)).unwrap_or_default());
    let gaps = || numbers().map(|it| it.0).filter(|&gap| gap <= top);
    // Beyond the longest bar there is room for its figure.
    let (start, end) = (gaps().fold(0.0, f64::min), 1.25 * gaps().fold(1.0, f64::max));
    let (mut left, mut right, mut names) = (Vec::new(), Vec::new(), Vec::new());
    for (y, row) in (0..).map(f64::from).zip(rows.iter().rev()) {
        match *row {
            Row::Heading(heading) => {
                let band = || {
                    Mark::Area(GREY, 0.16, [(f64::NEG_INFINITY, y - 0.5), (f64::INFINITY, y + 0.5)])
                };
                left.extend([band(), Mark::Beside((start, y), heading.into())]);
                right.push(band());
                names.push(Label::default());
            }
            Row::Solver { series, ref label, gap, time } => {
                let cut = if gap > end { ", off the scale" } else { "" };
                let star = if series.solver.until_optimal { " *" } else { "" };
                left.push(Mark::Area(series.style, 0.55, [(0.0, y - 0.3), (gap, y + 0.3)]));
                left.push(Mark::Beside((gap.clamp(0.0, end), y), percent(Some(gap)) + cut));
                right.push(Mark::Points(series.style, vec![(time, y)]));
                right.push(Mark::Beside((time, y), duration(time) + star));
                names.push(label.clone());
            }
        }
    }
    let mut y = Axis::of_labels(names);
    y.ticks.retain(|tick| !tick.1.text.is_empty());
    let gap = Axis::between(results.gap_title("Mean gap"), start, end);
    let mut time = Axis::seconds("Median time", numbers().map(|it| it.1));
    if time.ticks.len() > 6 {
        time.ticks.retain(|tick| tick.1.text.starts_with("1 "));
    }
    let title = match results.kind() {
        ProblemKind::Grouping => "Bus time wasted",
        ProblemKind::Scheduling => "Excess of the longest tick",
    };
    let wasted = Panel::new(title, gap, y.clone(), left);
    let mut chart = Chart::of_rows(wasted, rows.len());
    chart.panels.push(Panel::new("Time to compute", time, y.silent(), right));
    Chart { columns: 2, ..chart }
}

/// Such as `35 to 500 registers`.
fn span(values: impl Iterator<Item = usize>, unit: &str) -> Option<String> {
    let (low, high) = values.map(|it| (it, it)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))?;
    Some(if low == high { format!("{low} {unit}") } else { format!("{low} to {high} {unit}") })
}
