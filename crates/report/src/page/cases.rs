//! The table of all cases, and what the script needs to draw each.

use std::collections::{BTreeMap, BTreeSet};

use minijinja::HtmlEscape;
use regframe_results::text::{significant, thousands};
use regframe_results::{Case, ProblemKind, Standing};
use serde::Serialize;
use serde_json::{Value, json};

use super::prose::prose;
use crate::case::{CaseView, pack_instance};
use crate::chart::xml_safe;
use crate::general::analysis::Analysis;
use crate::general::rows::{Cell, Series, TIE};
use crate::general::standings::records::Best;
use crate::general::tables::{NONE, points};

const MOST_SOLVERS: usize = 30;
/// With more, a browser takes seconds to open the page.
const MOST_CELLS: usize = 250_000;
/// A longer case has frames that are thinner than a pixel.
const MOST_REGISTERS: usize = 5000;
/// The headings before the solvers'. The last two are there only with several poll rates.
const FACTS: [&str; 7] = ["instance", "set", "registers", "baud", "reference", "bound", "status"];

#[derive(Default, Serialize)]
pub struct Cases {
    facts: &'static [&'static str],
    solvers: Vec<String>,
    more_solvers: usize,
    /// The numbers of all cases, of those that have a row, and of those that can be drawn.
    counts: [String; 3],
    /// As HTML.
    rows: String,
    /// As JSON that is safe inside a `script` element.
    data: String,
}

struct Row<'a> {
    place: usize,
    case: Case<'a>,
    html: String,
    /// As JSON. The script filters and sorts on these, since the text is rounded.
    values: String,
    drawing: Option<String>,
}

/// A cell's text and its value.
type Entry = (String, Value);

/// In about `room` bytes, with the columns of `own` first.
pub fn table(analysis: &Analysis, own: &[&Series], room: usize) -> Cases {
    let results = &analysis.results;
    let mut solvers: Vec<&Series> = results.series.iter().filter(|it| !it.all.is_empty()).collect();
    solvers.sort_by_key(|series| own.iter().all(|own| own.label() != series.label()));
    let more_solvers = solvers.len().saturating_sub(MOST_SOLVERS);
    solvers.truncate(MOST_SOLVERS);
    let labels: Vec<&str> = solvers.iter().map(|series| series.label()).collect();
    let cells = |case| solvers.iter().map(move |series| cell_of(series, case));
    let facts = &FACTS[..if analysis.first_of(ProblemKind::Scheduling).is_some() { 7 } else { 5 }];
    let bests = BTreeMap::from_iter(analysis.bests.iter().map(|best| (best.case.id(), best)));
    let best = |case: Case| bests.get(&case.id()).copied();
    let column = |series: &&Series| {
        let averaged = series.solver.repeats.get() > 1 && !series.solver.takes_best();
        json!({ "label": series.label(), "averaged": averaged })
    };
    let columns = in_script(&solvers.iter().map(column).collect());

    let ran = results.experiment.cases().filter(|&case| cells(case).any(|cell| cell.is_some()));
    let mut cases: Vec<(usize, Case)> = ran.enumerate().collect();
    let all = cases.len();
    // Steps of the golden ratio: however few are taken, they are spread evenly over the experiment.
    cases.sort_by_key(|&(place, _)| (place as u32).wrapping_mul(0x9E37_79B9));
    cases.truncate(MOST_CELLS / (solvers.len() + facts.len()));

    let mut room = room.saturating_sub(columns.len());
    let mut for_drawings = room / 5;
    room -= for_drawings;
    let row = |(place, case)| {
        let reference = cells(case).flatten().map(|cell| cell.reference).find(|it| it.is_finite());
        let about = about(case, results.title_of(case.set), reference, best(case));
        let entries = about.into_iter().take(facts.len()).chain(cells(case).map(gap));
        let (texts, values): (Vec<_>, Vec<_>) = entries.unzip();
        let (html, values) = (html(place, &texts), in_script(&values.into()));
        room = room.checked_sub(html.len() + values.len() + 1)?;
        Some(Row { place, case, html, values, drawing: None })
    };
    let mut rows: Vec<Row> = cases.into_iter().map_while(row).collect();
    for_drawings += room;

    let (mut names, mut instances) = (BTreeSet::new(), Vec::new());
    for row in rows.iter_mut().filter(|row| row.case.instance.size() <= MOST_REGISTERS) {
        let (case, instance) = (row.case, row.case.instance);
        let cells: Vec<Cell> = cells(case).flatten().cloned().collect();
        // A damaged solution costs the case its drawing; `show` says what is wrong with it.
        let Ok(view) = CaseView::of_cells(case, &cells, best(case)) else { continue };
        let drawing = format!("\"{}\":{}", row.place, in_script(&view.packed(&labels)));
        let packed = names.insert(&instance.name).then(|| {
            format!("{}:{}", in_script(&instance.name.as_str().into()), pack_instance(instance))
        });
        let bytes = drawing.len() + packed.as_ref().map_or(0, String::len) + 2;
        let Some(left) = for_drawings.checked_sub(bytes) else { break };
        (for_drawings, row.drawing) = (left, Some(drawing));
        instances.extend(packed);
    }

    rows.sort_by_key(|row| row.place);
    let values: Vec<&str> = rows.iter().map(|row| row.values.as_str()).collect();
    let drawings: Vec<&str> = rows.iter().filter_map(|row| row.drawing.as_deref()).collect();
    Cases {
        facts,
        solvers: solvers.iter().map(|series| series.name()).collect(),
        more_solvers,
        counts: [all, rows.len(), drawings.len()].map(|count| thousands(count as u64)),
        rows: rows.iter().map(|row| row.html.as_str()).collect(),
        data: format!(
            r#"{{"solvers":{columns},"values":[{}],"instances":{{{}}},"drawings":{{{}}}}}"#,
            values.join(","),
            instances.join(","),
            drawings.join(",")
        ),
    }
}

fn cell_of<'r, 'a>(series: &'r Series<'a>, case: Case<'a>) -> Option<&'r Cell<'a>> {
    let cell = series.all.get(&(case.instance.name.as_str(), case.baud_or_zero()));
    cell.filter(|cell| !cell.refused())
}

/// The entries under [`FACTS`].
fn about(case: Case, set: String, reference: Option<f64>, best: Option<&Best>) -> [Entry; 7] {
    let word = |word: &str| (word.into(), word.into());
    let whole = |number: u64| (number.to_string(), number.into());
    let time = |time: f64| (format!("{time:.2}"), number(time));
    [
        word(&case.instance.name),
        (set, case.set.name.as_str().into()),
        whole(case.instance.size() as u64),
        case.baud.map(|baud| whole(baud.get().into())).unwrap_or_default(),
        reference.map(time).unwrap_or_default(),
        best.and_then(|best| best.bound).map(time).unwrap_or_default(),
        best.map(|best| word(Standing::of(best.peak, best.bound).name())).unwrap_or_default(),
    ]
}

/// The value of a failure is its cause, as HTML. Against a reference of 0, a solution may have no gap.
fn gap(cell: Option<&Cell>) -> Entry {
    match cell.map(|cell| (cell.gap(), cell.failure())) {
        None => Entry::default(),
        Some((Some(gap), _)) if gap.abs() < TIE => ("0".into(), 0.into()),
        Some((Some(gap), _)) => (points(gap), number(gap)),
        Some((None, Some(cause))) => ("failed".into(), prose(&cause).to_string().into()),
        Some((None, None)) => (NONE.into(), Value::Null),
    }
}

/// With half the digits of an `f64`, which would otherwise be most of the table's bytes.
fn number(value: f64) -> Value {
    significant(value, 9).parse().unwrap_or_default()
}

/// Without the end tags that HTML does not need, which would be a third of it. The line breaks inside
/// a tag, where it cannot become part of a cell's text.
fn html(place: usize, texts: &[String]) -> String {
    let cells = Vec::from_iter(texts.iter().map(|text| HtmlEscape(&xml_safe(text)).to_string()));
    format!("<tr data-case={place}\n><th>{}", cells.join("<td>"))
}

fn in_script(json: &Value) -> String {
    xml_safe(&json.to_string()).replace('<', "\\u003c")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::general::rows::choice::Wanted;
    use crate::general::rows::invented::{experiment, results, rows, solver, tiny_instances};

    #[test]
    fn a_result_with_no_stored_solution_is_listed_and_said_to_be_undrawn() {
        let experiment = experiment(tiny_instances(1), vec![solver("a", 1)]);
        let rows = rows(&experiment.runs(), |_| Some(3.0));
        let choice = Wanted::default().find(&experiment).unwrap();
        let cases = table(&Analysis::new(&results(&experiment, &rows), &choice), &[], 10_000);
        let data: Value = serde_json::from_str(&cases.data).unwrap();
        assert_eq!(data["values"][0][5], 3);
        assert_eq!(data["drawings"]["0"]["unstored"], json!([0]));
    }

    #[test]
    fn with_little_room_the_cases_are_spread_over_the_experiment() {
        let experiment = experiment(tiny_instances(400), vec![solver("a", 1)]);
        let rows = rows(&experiment.runs(), |_| None);
        let choice = Wanted::default().find(&experiment).unwrap();
        let analysis = Analysis::new(&results(&experiment, &rows), &choice);
        assert_eq!(table(&analysis, &[], 1_000_000).counts, ["400"; 3]);

        let few = table(&analysis, &[], 7800);
        assert!(few.rows.len() + few.data.len() <= 7860);
        assert_eq!(
            few.counts[..2],
            ["400".to_owned(), few.rows.matches("<tr").count().to_string()]
        );
        for hundred in ["i0", "i1", "i2", "i3"] {
            assert!((8..=13).contains(&few.rows.matches(hundred).count()), "{}", few.rows);
        }
    }
}
