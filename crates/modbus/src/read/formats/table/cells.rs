//! What the cells of one row say about its value, besides where it lies.

use std::time::Duration;

use super::layout::Layout;
use super::titles;
use crate::data_type::{ByteOrder, DataType};
use crate::message::quoted;
use crate::read::collector::Collector;
use crate::read::notation::length::{self, Measure};
use crate::read::notation::polling::{self, Access};
use crate::read::notation::type_names::{self, TypeName};
use crate::read::notation::{scale, time};
use crate::read::options::Column;
use crate::read::syntax::row::Row;
use crate::{Table, Value};
use regframe_output::spreadsheet::unguarded;

pub(super) struct Cells<'a, 'o> {
    pub(super) layout: &'a Layout<'a>,
    pub(super) row: &'a Row,
    pub(super) measure: Measure,
    /// Whether a bare number among the types is a width in bits.
    pub(super) types_in_bits: bool,
    pub(super) out: &'a mut Collector<'o>,
}

impl<'a> Cells<'a, '_> {
    fn cell(&self, role: Column) -> &'a str {
        self.layout.cell(self.row, role)
    }

    pub(super) fn type_name(&mut self) -> Option<TypeName> {
        let text = self.cell(Column::Type);
        let in_bits = || type_names::bit_width(text).filter(|_| self.types_in_bits);
        let known = type_names::parse(text).or_else(in_bits);
        known.or_else(|| {
            let meant = type_names::meant(text)?;
            self.out.warn(
                self.row.line,
                format!("took the type {} for {}", quoted(text), quoted(&meant)),
            );
            type_names::parse(&meant)
        })
    }

    /// Why the value is not polled, if the row says so.
    pub(super) fn unpolled(&mut self) -> Option<String> {
        let (title, text) = (self.layout.title_of(Column::Poll), self.cell(Column::Poll));
        match polling::switch(text) {
            Some(on) if on == titles::says_skip(title) => {
                return Some(format!("column {} says not to poll", quoted(title)));
            }
            None if !text.is_empty() => {
                self.out.warn(
                    self.row.line,
                    format!("kept, as {} is neither yes nor no", quoted(text)),
                );
            }
            _ => {}
        }
        // Elsewhere an interval of 0 may as well mean "as often as possible".
        let is_home_assistants = self.layout.title_of(Column::Interval) == "scan_interval";
        if is_home_assistants && self.cell(Column::Interval) == "0" {
            return Some("a scan_interval of 0 is never polled".into());
        }
        let write_only = self.access() == Some(Access::WriteOnly);
        write_only.then(|| "what is write-only cannot be polled".to_owned())
    }

    pub(super) fn access(&self) -> Option<Access> {
        polling::access(self.cell(Column::Access))
    }

    /// Bare numbers are milliseconds to some programs and seconds to others, so none is guessed.
    pub(super) fn interval(&mut self) -> Option<Duration> {
        let text = Some(self.cell(Column::Interval)).filter(|text| !text.is_empty())?;
        let unit = time::unit_in(self.layout.title_of(Column::Interval));
        let read = |unit| time::parse(text, unit).filter(|interval| !interval.is_zero());
        let interval = read(unit.as_deref());
        if interval.is_none() {
            let doubt = match read(Some("s")) {
                Some(_) => "ignored the interval, as it has no unit; add one such as ms or s to \
                            the cell or the column's title"
                    .to_owned(),
                None => format!("ignored the interval {}; write one like 500ms", quoted(text)),
            };
            self.out.warn(self.row.line, doubt);
        }
        interval
    }

    /// A length in registers wins over the type unless it would cut the value. A length in bytes
    /// or bits serves only where the type has no width: vendors also use it for whole groups.
    pub(super) fn length(&mut self, table: Table, type_name: Option<TypeName>) -> u32 {
        let (line, text) = (self.row.line, self.cell(Column::Length));
        let stated = length::parse(text).map(|(n, measure)| (n, measure.unwrap_or(self.measure)));
        if stated.is_none() && !text.is_empty() {
            self.out.warn(line, format!("ignored the length {}, not a number", quoted(text)));
        }
        if table.holds_bits() {
            if type_name.and_then(|name| name.data_type?.width()).is_some_and(|width| width > 1) {
                let name = quoted(self.cell(Column::Type));
                self.out.warn(line, format!("the {table} table holds bits, not {name}; check it"));
            }
            return stated.filter(|&(_, measure)| measure != Measure::Bytes).map_or(1, |(n, _)| n);
        }
        let type_text = self.cell(Column::Type);
        let width = type_name.and_then(|name| name.width);
        let doubtful = type_name.is_some_and(|name| name.doubtful);
        let (length, doubt) = match (stated, width) {
            (Some((0, _)), _) => (0, None),
            (Some((n, measure)), _) if doubtful || width.is_none() => (measure.registers(n), None),
            (Some((n, Measure::Registers)), Some(width)) if n != width => {
                (n.max(width), Some("the length disagrees with type"))
            }
            (_, Some(width)) => (width, doubtful.then_some("counted characters in type")),
            (_, None) if type_name.is_some() => (1, Some("no length for type")),
            (_, None) => (type_names::width_despite_ending(type_text).unwrap_or(1), None),
        };
        let unknown = type_name.is_none() && !type_text.is_empty();
        if let Some(doubt) = if unknown { Some("unknown type") } else { doubt } {
            let registers = if length == 1 { "register" } else { "registers" };
            self.out
                .warn(line, format!("{doubt} {}; took {length} {registers}", quoted(type_text)));
        }
        length
    }

    /// Fills in what only exports use.
    pub(super) fn decoding(&mut self, value: &mut Value, name: Option<TypeName>, bit: Option<u8>) {
        let (layout, row) = (self.layout, self.row);
        let cell = |role| layout.cell(row, role);
        value.name = unguarded(cell(Column::Name)).into();
        value.unit = unguarded(cell(Column::Unit)).into();
        let type_text = cell(Column::Type).to_ascii_lowercase();
        let is_flag = matches!(type_text.as_str(), "" | "bit" | "bool" | "boolean");
        value.data_type = match bit {
            Some(bit) => is_flag.then_some(DataType::Bit(bit)),
            None => name.and_then(|name| name.data_type),
        };
        let order = ByteOrder::parse(cell(Column::Order));
        value.order = order.or(name.and_then(|name| name.order)).unwrap_or_default();
        value.scale = scale::parse(cell(Column::Scale));
        for (role, read) in
            [(Column::Order, order.is_some()), (Column::Scale, value.scale.is_some())]
        {
            if !read && !cell(role).is_empty() {
                self.out.warn(self.row.line, format!("ignored the {role} {}", quoted(cell(role))));
            }
        }
    }
}
