//! `gaps.csv`: each solver's result on each case, from which all tables are made.

use regframe_results::text::decimal;

use crate::general::caveats::{Beside, notes};
use crate::general::rows::Results;

pub const HEADER: [&str; 9] = [
    "set",
    "instance",
    "registers",
    "baud",
    "solver",
    "gap_percent",
    "reference",
    "shared",
    "note",
];

/// For the set in view.
pub fn rows(view: &Results) -> Vec<Vec<String>> {
    let (field, mut rows) = (view.field(), Vec::new());
    for series in &view.series {
        for cell in series.cells() {
            let is_shared = field.as_ref().is_some_and(|field| field.has(cell));
            rows.push(vec![
                view.set.name.clone(),
                cell.case.instance.name.clone(),
                cell.size().to_string(),
                cell.case.baud.map(|baud| baud.to_string()).unwrap_or_default(),
                series.label().into(),
                cell.gap().map(|gap| decimal(gap, 9)).unwrap_or_default(),
                Some(cell.reference)
                    .filter(|it| it.is_finite())
                    .map(|it| it.to_string())
                    .unwrap_or_default(),
                is_shared.to_string(),
                notes(series, [cell], Beside::Gaps).join("; "),
            ]);
        }
    }
    rows
}
