//! What a row takes from those above it: a heading's table, a merged cell, a row of defaults.

use std::collections::BTreeMap;

use super::layout::Layout;
use crate::Table;
use crate::message::{Message, Setting};
use crate::read::collector::{Collector, Named};
use crate::read::notation::table_names;
use crate::read::notation::words::words;
use crate::read::options::Column;
use crate::read::syntax::row::Row;

#[derive(Default)]
pub(super) struct Inherited {
    /// The slave and table of the row above, which a blank or merged cell continues.
    pub(super) slave: Option<u8>,
    pub(super) table: Option<Table>,
    defaults: Vec<String>,
    sheet: Option<Named>,
    heading: Option<Named>,
    /// Whether a heading stands since the last value, and if so, whether it names a table.
    latest: Option<bool>,
    /// The table of a heading that ended with the rows under it.
    dropped: Option<Table>,
    overruled: bool,
    /// The lines that name a table, but only as part of a longer sentence.
    pub(super) prose: BTreeMap<usize, Table>,
}

impl Inherited {
    /// The user's table beats a heading that covers the whole file, as it could mean nothing else.
    /// Beside other headings, it is for the rows that have none.
    pub(super) fn new(tables: &[Layout], sheet: Option<Named>, overrules: bool) -> Self {
        let rows = tables.iter().flat_map(|layout| {
            layout.above.iter().chain(layout.body).chain(layout.stray).map(move |row| (layout, row))
        });
        let remarks = rows.clone().filter(|(layout, row)| !layout.holds_a_value(row));
        let prose = prose(&remarks.map(|(_, row)| row).collect::<Vec<_>>());
        let mut below_a_value = rows.skip_while(|(layout, row)| !layout.holds_a_value(row));
        let is_heading = |row: &Row| named_table(row).is_some() && !prose.contains_key(&row.line);
        let overruled = overrules && !below_a_value.any(|(_, row)| is_heading(row));
        Self { sheet, overruled, prose, ..Self::default() }
    }

    /// A table copied from a manual repeats its header on every page, and goes on. Any other
    /// starts afresh, under the heading that stands right above it.
    pub(super) fn start_table(&mut self, same_titles: bool) {
        if same_titles && self.latest.is_none() {
            return;
        }
        (self.slave, self.table, self.defaults) = (None, None, Vec::new());
        if self.latest != Some(true) {
            self.dropped = self.heading.take().map(|heading| heading.table);
        }
    }

    /// Whether the row is a heading, such as "Input registers", that names a table.
    pub(super) fn heading(&mut self, row: &Row) -> bool {
        let Some(table) = named_table(row).filter(|_| !self.prose.contains_key(&row.line)) else {
            if row.is_lone() {
                self.latest.get_or_insert(false);
            }
            return false;
        };
        self.heading = Some(Named { table, by: format!("the heading on line {}", row.line) });
        (self.table, self.latest, self.dropped) = (None, Some(true), None);
        true
    }

    /// Whether the row is labelled `DEFAULT`. Its cells then fill the blanks of the rows below.
    pub(super) fn take_defaults(&mut self, row: &Row, layout: &Layout) -> bool {
        let is_label = |cell: &str| matches!(cell.to_lowercase().as_str(), "default" | "defaults");
        let labelled =
            row.filled().next().is_some_and(is_label) || is_label(layout.cell(row, Column::Name));
        if !labelled || layout.holds_a_value(row) {
            return false;
        }
        self.defaults = self.completed(row).cells;
        self.defaults.iter_mut().filter(|cell| is_label(cell)).for_each(String::clear);
        true
    }

    /// The row of a value, with the defaults in its blanks.
    pub(super) fn value_row(&mut self, row: &Row) -> Row {
        self.latest = None;
        self.completed(row)
    }

    fn completed(&self, row: &Row) -> Row {
        let cells = (0..row.cells.len().max(self.defaults.len())).map(|column| {
            let default = self.defaults.get(column).filter(|_| row.cell(column).is_empty());
            default.map_or(row.cell(column), String::as_str).to_owned()
        });
        Row { line: row.line, cells: cells.collect() }
    }

    /// The table of a row that names none.
    pub(super) fn default_table(&mut self, line: usize, out: &mut Collector) -> Table {
        let named = self.heading.as_ref().or(self.sheet.as_ref()).filter(|_| !self.overruled);
        let table = self.table.unwrap_or_else(|| out.default_table(named));
        let dropped = self.dropped.take().filter(|_| out.options.table.is_none());
        if let Some(above) = dropped.filter(|&above| above != table) {
            let doubt = format!(
                "a new table starts, so took {table} and not {above} as above; if that is wrong, \
                 repeat the heading or pass "
            );
            out.warn(line, Message::new(doubt).then_set(Setting::Table, above));
        }
        table
    }
}

fn named_table(row: &Row) -> Option<Table> {
    row.filled().next().filter(|_| row.is_lone()).and_then(table_names::mentioned)
}

/// A sentence that is wrapped may leave "input registers." on a line of its own. So the lines of a
/// sentence are judged together, and one with a full stop is no heading.
fn prose(rows: &[&Row]) -> BTreeMap<usize, Table> {
    let text = |row: &Row| row.cells.join(" ");
    let runs_on = |upper: &&Row, lower: &&Row| {
        let both = |test: fn(&Row) -> bool| test(upper) && test(lower);
        let adjacent =
            upper.line + 1 == lower.line && (both(Row::is_comment) || both(Row::is_lone));
        let (upper, lower) = (text(upper), text(lower));
        let unfinished = words(&upper).len() > 3 && !upper.ends_with(['.', ':', '!', '?']);
        let lower_case = lower.trim_start_matches(['#', ' ']).starts_with(char::is_lowercase);
        adjacent && unfinished && (lower_case || (lower.ends_with('.') && words(&lower).len() < 4))
    };
    let sentences = rows.chunk_by(runs_on).filter(|lines| {
        let whole = lines.iter().map(|row| text(row)).collect::<Vec<_>>().join(" ");
        lines.len() > 1 && (whole.ends_with('.') || table_names::mentioned(&whole).is_none())
    });
    sentences.flatten().filter_map(|row| Some((row.line, named_table(row)?))).collect()
}
