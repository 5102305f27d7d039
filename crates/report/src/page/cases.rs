//! The table of all cases, and what the script needs to draw each.

use std::collections::{BTreeMap, BTreeSet};

use minijinja::HtmlEscape;
use regframe_results::Case;
use regframe_results::text::thousands;
use serde::Serialize;

use crate::case::{CaseView, pack_registers};
use crate::chart::xml_safe;
use crate::general::analysis::Analysis;
use crate::general::rows::{Cell, Series, TIE};
use crate::general::tables::points;

const MOST_SOLVERS: usize = 30;
/// With more, a browser takes seconds to open the page.
const MOST_CELLS: usize = 250_000;
/// A longer case has frames that are thinner than a pixel.
const MOST_REGISTERS: usize = 5000;

#[derive(Default, Serialize)]
pub struct Cases {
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
    drawing: Option<String>,
}

/// In about `room` bytes, with the columns of `own` first.
pub fn table(analysis: &Analysis, own: &[&Series], mut room: usize) -> Cases {
    let results = &analysis.results;
    let mut solvers: Vec<&Series> = results.series.iter().filter(|it| !it.all.is_empty()).collect();
    solvers.sort_by_key(|series| own.iter().all(|own| own.label() != series.label()));
    let more_solvers = solvers.len().saturating_sub(MOST_SOLVERS);
    solvers.truncate(MOST_SOLVERS);
    let labels: Vec<&str> = solvers.iter().map(|series| series.label()).collect();
    let cells = |case| solvers.iter().map(move |series| cell_of(series, case));

    let ran = results.experiment.cases().filter(|&case| cells(case).any(|cell| cell.is_some()));
    let mut cases: Vec<(usize, Case)> = ran.enumerate().collect();
    let all = cases.len();
    // Steps of the golden ratio: however few are taken, they are spread evenly over the experiment.
    cases.sort_by_key(|&(place, _)| (place as u32).wrapping_mul(0x9E37_79B9));
    cases.truncate(MOST_CELLS / (solvers.len() + 5));

    let mut for_drawings = room / 5;
    room -= for_drawings;
    let row = |(place, case)| {
        let html = html(place, case, &Vec::from_iter(cells(case)));
        room = room.checked_sub(html.len())?;
        Some(Row { place, case, html, drawing: None })
    };
    let mut rows: Vec<Row> = cases.into_iter().map_while(row).collect();
    for_drawings += room;

    let bests = BTreeMap::from_iter(analysis.bests.iter().map(|best| (best.case.id(), best)));
    let (mut instances, mut registers) = (BTreeSet::new(), Vec::new());
    for row in rows.iter_mut().filter(|row| row.case.instance.size() <= MOST_REGISTERS) {
        let (case, instance) = (row.case, row.case.instance);
        let cells: Vec<Cell> = cells(case).flatten().cloned().collect();
        // A damaged solution costs the case its drawing; `show` says what is wrong with it.
        let view = CaseView::of_cells(case, &cells, bests.get(&case.id()).copied());
        let Some(drawing) = view.ok().and_then(|view| view.packed(&labels)) else { continue };
        let drawing = format!("\"{}\":{drawing}", row.place);
        let addresses = instances.insert(&instance.name).then(|| {
            let name = serde_json::Value::from(&*xml_safe(&instance.name)).to_string();
            format!("{}:\"{}\"", name.replace('<', "\\u003c"), pack_registers(&instance.registers))
        });
        let bytes = drawing.len() + addresses.as_ref().map_or(0, String::len) + 2;
        let Some(left) = for_drawings.checked_sub(bytes) else { break };
        (for_drawings, row.drawing) = (left, Some(drawing));
        registers.extend(addresses);
    }

    rows.sort_by_key(|row| row.place);
    let drawings: Vec<&str> = rows.iter().filter_map(|row| row.drawing.as_deref()).collect();
    Cases {
        solvers: solvers.iter().map(|series| series.name()).collect(),
        more_solvers,
        counts: [all, rows.len(), drawings.len()].map(|count| thousands(count as u64)),
        rows: rows.iter().map(|row| row.html.as_str()).collect(),
        data: format!(
            "{{\"registers\":{{{}}},\"drawings\":{{{}}}}}",
            registers.join(","),
            drawings.join(",")
        ),
    }
}

fn cell_of<'r, 'a>(series: &'r Series<'a>, case: Case<'a>) -> Option<&'r Cell<'a>> {
    let cell = series.all.get(&(case.instance.name.as_str(), case.baud_or_zero()));
    cell.filter(|cell| !cell.refused())
}

/// Without the end tags that HTML does not need, which would be a third of it.
fn html(place: usize, case: Case, cells: &[Option<&Cell>]) -> String {
    let reference = cells.iter().flatten().map(|cell| cell.reference).find(|it| it.is_finite());
    let gap = |cell: &Option<&Cell>| match cell.map(Cell::gap) {
        None => "<td>".into(),
        Some(None) => "<td>failed".into(),
        Some(Some(gap)) if gap.abs() < TIE => "<td>0".into(),
        Some(Some(gap)) => format!("<td>{}", points(gap)),
    };
    format!(
        "<tr data-case={place}><th>{}<td>{}<td>{}<td>{}<td>{}{}\n",
        HtmlEscape(&xml_safe(&case.instance.name)),
        HtmlEscape(&xml_safe(&case.set.name)),
        case.instance.size(),
        case.baud.map(|baud| baud.to_string()).unwrap_or_default(),
        reference.map(|time| format!("{time:.2}")).unwrap_or_default(),
        String::from_iter(cells.iter().map(gap)),
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::general::rows::choice::Wanted;
    use crate::general::rows::invented::{experiment, results, rows, solver, tiny_instances};

    #[test]
    fn with_little_room_the_cases_are_spread_over_the_experiment() {
        let experiment = experiment(tiny_instances(400), vec![solver("a", 1)]);
        let rows = rows(&experiment.runs(), |_| None);
        let choice = Wanted::default().find(&experiment).unwrap();
        let analysis = Analysis::new(&results(&experiment, &rows), &choice);
        assert_eq!(table(&analysis, &[], 1_000_000).counts, ["400"; 3]);

        let few = table(&analysis, &[], 4000);
        assert!(few.rows.len() + few.data.len() <= 4030);
        assert_eq!(few.counts[..2], ["400".to_owned(), few.rows.lines().count().to_string()]);
        for hundred in ["i0", "i1", "i2", "i3"] {
            assert!((8..=13).contains(&few.rows.matches(hundred).count()), "{}", few.rows);
        }
    }
}
