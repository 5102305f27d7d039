//! Turning the rows of a table into values, for CSV files and sheets alike.

use super::cells::Cells;
use super::inherited::Inherited;
use super::layout::Layout;
use super::overlaps::Overlaps;
use super::titles;
use crate::message::{Message, Setting, quoted};
use crate::read::collector::{Collector, Named};
use crate::read::error::ReadError;
use crate::read::notation::length::Measure;
use crate::read::notation::polling::Access;
use crate::read::notation::{address, slave, table_names};
use crate::read::options::Column;
use crate::read::syntax::row::Row;
use crate::{Table, Value};

fn no_header() -> ReadError {
    let problem = "found no column of addresses; add a header such as name,address,type, or name \
                   the column by its title or number, as in ";
    ReadError::new(Message::new(problem).then_set(Setting::Column, "address=2"))
}

/// Reads the tables of a text or a sheet. With `alone`, the file has no others.
pub(in crate::read) fn read(
    tables: &[Layout],
    sheet: Option<Named>,
    alone: bool,
    out: &mut Collector,
) -> Result<(), ReadError> {
    let layout = tables.first().ok_or_else(no_header)?;
    for (role, choice) in &out.options.columns {
        if tables.iter().all(|layout| !layout.chosen.contains(role)) {
            let titles = layout.header().into_iter().flat_map(Row::filled).map(quoted);
            let problem = format!(
                "no column {} can hold the {role}; give its number or one of the titles: {}",
                quoted(choice),
                titles.collect::<Vec<_>>().join(", ")
            );
            if alone {
                return Err(ReadError::new(problem));
            }
            out.warn_file(problem);
        }
    }
    let inherited = Inherited::new(tables, sheet, alone && out.options.table.is_some());
    if out.options.table.is_none() && !tables.iter().all(|layout| layout.has(Column::Table)) {
        for (&line, table) in &inherited.prose {
            let doubt =
                format!("took this for a remark, and not for a heading of the {table} table; ");
            let doubt = Message::new(doubt).then("if that is wrong, pass ");
            out.warn(line, doubt.then_set(Setting::Table, table));
        }
    }
    let (measure, overlaps) = (Measure::Registers, Overlaps::default());
    let mut reader =
        Reader { layout, out, measure, types_in_bits: false, inherited, overlaps, sum: 0 };
    let mut before = None;
    for layout in tables {
        (reader.layout, reader.measure) = (layout, layout.measure());
        let types = layout.columns.get(&Column::Type);
        reader.types_in_bits = types.is_some_and(|&column| layout.holds_bit_widths(column));
        let (titles, reading) =
            (layout.header().map(|row| &row.cells), (&layout.columns, reader.measure));
        reader.inherited.start_table(before.is_some_and(|(above, _)| above == titles));
        if before.replace((titles, reading)) != Some((titles, reading)) {
            reader.describe();
        }
        layout.above.iter().for_each(|row| reader.preamble(row));
        layout.body.iter().try_for_each(|row| reader.row(row))?;
        for row in layout.stray.iter().filter(|row| !reader.inherited.heading(row)) {
            reader.out.warn(row.line, "skipped, as this table has no column of addresses");
        }
        std::mem::take(&mut reader.overlaps).warn(layout, reader.out);
    }
    Ok(())
}

struct Reader<'a, 'o> {
    layout: &'a Layout<'a>,
    out: &'a mut Collector<'o>,
    measure: Measure,
    types_in_bits: bool,
    inherited: Inherited,
    overlaps: Overlaps,
    /// Of the addresses above, as they are written.
    sum: u64,
}

impl Reader<'_, '_> {
    fn describe(&mut self) {
        let layout = self.layout;
        let roles = layout.columns.iter().map(|(&role, &column)| {
            let detail = match role {
                Column::Address if layout.is_hex(column) => " (hex)".to_owned(),
                Column::Length if self.measure != Measure::Registers => {
                    format!(" ({})", self.measure.name())
                }
                _ => String::new(),
            };
            format!("{role}={}{detail}", layout.label(column))
        });
        let roles = roles.collect::<Vec<_>>().join(", ");
        let header = layout.header().map(|row| format!("header on line {}", row.line));
        self.out.note(format!("{}; columns {roles}", header.as_deref().unwrap_or("no header")));
        let unused: Vec<String> = layout.unused().map(|column| layout.label(column)).collect();
        if !unused.is_empty() {
            self.out.note(format!("not used: {}", unused.join(", ")));
        }
        for doubt in layout.doubts(self.out.options) {
            self.out.warn_file(doubt);
        }
    }

    fn preamble(&mut self, row: &Row) {
        if self.layout.holds_a_value(row) {
            let skipped = Message::new("skipped, as it stands above the header; see ");
            self.out.warn(row.line, skipped.then(Setting::HeaderLine));
        }
        self.inherited.heading(row);
    }

    fn row(&mut self, row: &Row) -> Result<(), ReadError> {
        if !self.layout.holds_a_value(row) && self.inherited.heading(row) {
            return Ok(());
        }
        if row.is_comment() {
            if self.layout.holds_a_value(row) {
                self.out.warn(row.line, "skipped, as it starts with #");
            }
            return Ok(());
        }
        if self.inherited.take_defaults(row, self.layout) {
            self.out.note(format!("line {} gives defaults for the rows below", row.line));
            return Ok(());
        }
        let Some(mut written) = self.address(row, Column::Address, false)? else {
            let reason = match self.layout.cell(row, Column::Address) {
                "" => "it has no address".to_owned(),
                text => format!("{} is not an address", quoted(text)),
            };
            self.out.warn(row.line, format!("skipped, as {reason}"));
            return Ok(());
        };
        if self.is_total(row, written.first.value.into()) {
            return Ok(());
        }
        let row = &self.inherited.value_row(row);
        let hex_end =
            written.first.is_hex() && !titles::says_decimal(self.layout.title_of(Column::End));
        let end = self.address(row, Column::End, hex_end)?;
        written.last = written.last.or(end.map(|end| end.first));
        let range = self.out.resolve(row.line, written)?;
        let (slave, table) = (self.slave(row)?, self.table(row, range.table)?);

        let mut value = Value::at(row.line, slave, table, range.first);
        let Self { layout, measure, types_in_bits, .. } = *self;
        let mut cells = Cells { layout, row, measure, types_in_bits, out: self.out };
        let span = written.last.map(|_| (range.last - range.first).saturating_add(1));
        let type_name = cells.type_name();
        value.length = span.unwrap_or_else(|| cells.length(table, type_name));
        cells.decoding(&mut value, type_name, written.bit);
        value.read_only = cells.access() == Some(Access::ReadOnly);
        match cells.unpolled() {
            Some(cause) => self.out.push_unpolled(value, &cause),
            None => {
                value.interval = cells.interval();
                let by = match (span, type_name.and_then(|name| name.width)) {
                    (Some(_), _) if end.is_some() => Column::End,
                    (Some(_), _) => Column::Address,
                    (None, Some(width)) if width == value.length => Column::Type,
                    (None, _) => Column::Length,
                };
                self.overlaps.add(&value, by);
                self.out.push(value)
            }
        }
    }

    /// A register may be called "Total" too, so only one that lacks its type and table is dropped.
    fn is_total(&mut self, row: &Row, address: u64) -> bool {
        let suspect = address == self.sum && address > 0 && row.says_total();
        self.sum = self.sum.saturating_add(address);
        if !suspect {
            return false;
        }
        let (layout, roles) = (self.layout, [Column::Type, Column::Table]);
        let bare = roles.iter().any(|&role| layout.has(role))
            && roles.iter().all(|&role| layout.cell(row, role).is_empty());
        let outcome = if bare { "skipped, as" } else { "read as a value, though" };
        self.out.warn(row.line, format!("{outcome} its address is the total of those above"));
        bare
    }

    fn address(
        &self,
        row: &Row,
        role: Column,
        hex: bool,
    ) -> Result<Option<address::Written>, ReadError> {
        let Some(&column) = self.layout.columns.get(&role) else { return Ok(None) };
        let text = row.cell(column);
        match address::cell(text, hex || self.layout.is_hex(column)) {
            // A date that stands alone is a footnote.
            None if address::is_attempt(text) || (address::is_date(text) && !row.is_lone()) => {
                Err(ReadError::at(row.line, address::complaint(text)))
            }
            written => Ok(written),
        }
    }

    fn slave(&mut self, row: &Row) -> Result<u8, ReadError> {
        let text = self.layout.cell(row, Column::Slave);
        if !text.is_empty() {
            return Ok(*self.inherited.slave.insert(slave::parse(row.line, text)?));
        }
        let slave = self.inherited.slave.unwrap_or(self.out.default_slave());
        if self.layout.has(Column::Slave) || self.inherited.slave.is_some() {
            self.out.warn(row.line, format!("no slave, so took slave {slave}"));
        }
        Ok(slave)
    }

    fn table(&mut self, row: &Row, by_number: Option<Table>) -> Result<Table, ReadError> {
        let text = self.layout.cell(row, Column::Table);
        // Among types, a table's name speaks for its own row alone.
        if self.layout.mixes_types_and_tables() {
            let stated = by_number.or_else(|| table_names::by_name(text));
            return Ok(stated.unwrap_or_else(|| self.inherited.default_table(row.line, self.out)));
        }
        let refuse = |problem: Message| Err(ReadError::at(row.line, problem));
        match (table_names::parse(text), by_number) {
            (Some(stated), Some(numbered)) if stated != numbered => refuse(
                Message::new(format!("the row says {stated}, but its Modicon number says "))
                    .then(format!("{numbered}; check "))
                    .then(Setting::Addressing)
                    .then(", or pass ")
                    .then_set(Setting::Column, "table=none"),
            ),
            (Some(table), _) | (None, Some(table)) => Ok(*self.inherited.table.insert(table)),
            (None, None) if !text.is_empty() => refuse(
                Message::new(format!("unknown table {}; ", quoted(text)))
                    .then("write coil, discrete, holding, input or a function code"),
            ),
            (None, None) => {
                let table = self.inherited.default_table(row.line, self.out);
                if self.layout.has(Column::Table) || self.inherited.table.is_some() {
                    self.out.warn(row.line, format!("no table, so took {table}"));
                }
                Ok(table)
            }
        }
    }
}
