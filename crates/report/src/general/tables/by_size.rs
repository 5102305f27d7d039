//! Each solver's mean gap at each size, and at each baud rate.

use std::collections::BTreeMap;

use crate::general::caveats::{Beside, notes};
use crate::general::rows::Cell;
use crate::general::rows::{Results, Series};
use crate::general::standings::estimate::mean_gap;
use crate::general::standings::field::shared_cases;
use crate::general::tables::{NONE, Row, Table, points};

pub const HEADER: [&str; 6] = ["set", "solver", "registers", "baud", "cases", "mean_gap_percent"];

/// The means of the set in view.
pub struct BySize<'a> {
    view: Results<'a>,
    sizes: BTreeMap<usize, Column>,
    /// These two are empty in a set that has costs in place of rates.
    bauds: BTreeMap<u32, Column>,
    both: BTreeMap<(usize, u32), Column>,
}

/// The solvers on one group of cases.
struct Column {
    /// The number of those cases that the compared solvers share.
    shared: usize,
    /// For each solver of the view, if it ran any.
    means: Vec<Option<Mean>>,
}

struct Mean {
    cases: usize,
    /// `None` if it failed on one of them.
    gap: Option<f64>,
    /// Whether it is over the shared cases. If the solver lacks one of those, it is over its own.
    compares: bool,
}

impl<'a> BySize<'a> {
    pub fn new(view: &Results<'a>) -> Self {
        let leading = view.leading();
        let leads = |series: &Series| leading.iter().any(|one| one.label() == series.label());
        let leads: Vec<bool> = view.series.iter().map(leads).collect();
        let baud = |cell: &Cell| Some(cell.case.baud?.get());
        Self {
            sizes: columns(view, &leads, |cell| Some(cell.size())),
            bauds: columns(view, &leads, baud),
            both: columns(view, &leads, |cell| Some((cell.size(), baud(cell)?))),
            view: view.clone(),
        }
    }

    /// The table by size, and that by rate if there are several.
    pub fn tables(&self) -> Vec<Table> {
        let by_size = (!self.sizes.is_empty()).then(|| {
            let bauds = Vec::from_iter(self.bauds.keys());
            self.table("size", "number of registers", over(&bauds, "baud"), &self.sizes)
        });
        let by_baud = (self.bauds.len() > 1).then(|| {
            let sizes = Vec::from_iter(self.sizes.keys());
            self.table("baud", "baud rate", over(&sizes, "registers"), &self.bauds)
        });
        by_size.into_iter().chain(by_baud).map(Table::tidied).collect()
    }

    fn table<K: ToString>(
        &self,
        id: &str,
        by: &str,
        over: String,
        columns: &BTreeMap<K, Column>,
    ) -> Table {
        let text = |mean: &Option<Mean>| {
            let Some(Mean { gap, compares, .. }) = mean else { return NONE.into() };
            let text = gap.map_or("failed".into(), points);
            if *compares { text } else { format!("({text})") }
        };
        let row = |(place, series): (usize, &Series)| {
            let means = || columns.values().map(|column| &column.means[place]);
            means().any(Option::is_some).then(|| Row {
                name: series.name(),
                budget: series.solver.budget_text(),
                numbers: means().map(text).collect(),
                notes: notes(series, series.cells(), Beside::Gaps),
            })
        };
        let means = || columns.values().flat_map(|column| column.means.iter().flatten());
        let remarks = [
            means().any(|mean| !mean.compares).then_some(
                "A mean in parentheses is over other cases than the rest of its column, and does not compare with them.",
            ),
            means().any(|mean| mean.gap.is_none()).then_some(
                "A solver that failed on a case has no mean, since that of the rest would flatter it.",
            ),
        ];
        let (set, reference) = (&self.view.set.name, self.view.reference.name());
        Table {
            id: format!("by-{id}-{set}"),
            title: format!("{}: mean gap to {reference} (%) by {by}{over}", self.view.set_title()),
            columns: columns.keys().map(K::to_string).collect(),
            rows: self.view.series.iter().enumerate().filter_map(row).collect(),
            foot: Some(Row {
                name: "cases".into(),
                budget: None,
                numbers: columns.values().map(|column| column.shared.to_string()).collect(),
                notes: Vec::new(),
            }),
            remarks: remarks.into_iter().flatten().map(String::from).collect(),
            ..Table::default()
        }
    }

    /// Under [`HEADER`]: for each solver and size, all rates together and then each one.
    pub fn rows(&self) -> Vec<Vec<String>> {
        let mut rows = Vec::new();
        for (place, series) in self.view.series.iter().enumerate() {
            for (&size, together) in &self.sizes {
                let each = self.both.range((size, 0)..=(size, u32::MAX));
                let each = each.map(|((_, baud), column)| (baud.to_string(), column));
                for (baud, column) in [(String::new(), together)].into_iter().chain(each) {
                    let Some(Mean { cases, gap, .. }) = &column.means[place] else { continue };
                    let gap = gap.map(|gap| regframe_results::text::decimal(gap, 9));
                    rows.push(vec![
                        self.view.set.name.clone(),
                        series.label().into(),
                        size.to_string(),
                        baud,
                        cases.to_string(),
                        gap.unwrap_or_default(),
                    ]);
                }
            }
        }
        rows
    }
}

/// Such as `, at 9600 baud` or `, over 35 to 500 registers`.
fn over(values: &[impl std::fmt::Display], unit: &str) -> String {
    match values {
        [] => String::new(),
        [one] => format!(", at {one} {unit}"),
        [first, last] => format!(", over {first} and {last} {unit}"),
        [first, .., last] => format!(", over {first} to {last} {unit}"),
    }
}

/// A column for each value of `key`. Its shared cases are those of the solvers that `lead`, or of all
/// if none of those ran there.
fn columns<K: Ord>(
    view: &Results,
    leads: &[bool],
    key: impl Fn(&Cell) -> Option<K>,
) -> BTreeMap<K, Column> {
    let mut groups: BTreeMap<K, Vec<Vec<&Cell>>> = BTreeMap::new();
    for (place, series) in view.series.iter().enumerate() {
        for (cell, key) in series.cells().filter_map(|cell| Some((cell, key(cell)?))) {
            groups.entry(key).or_insert_with(|| vec![Vec::new(); leads.len()])[place].push(cell);
        }
    }
    let column = |cells: Vec<Vec<&Cell>>| {
        let led = cells.iter().zip(leads).any(|(own, &leads)| leads && !own.is_empty());
        let deciding = cells.iter().zip(leads).filter(|&(_, &leads)| leads || !led);
        let shared = shared_cases(deciding.map(|(own, _)| own.clone()).collect());
        let mean = |own: &Vec<&Cell>| {
            let on_shared = own.iter().copied().filter(|cell| shared.contains(&cell.id()));
            let on_shared: Vec<&Cell> = on_shared.collect();
            let compares = on_shared.len() == shared.len();
            let cells = if compares { &on_shared } else { own };
            let (cases, gap) = (cells.len(), mean_gap(cells.iter().copied()));
            (cases > 0).then_some(Mean { cases, gap, compares })
        };
        Column { shared: shared.len(), means: cells.iter().map(mean).collect() }
    };
    groups.into_iter().map(|(key, cells)| (key, column(cells))).collect()
}
