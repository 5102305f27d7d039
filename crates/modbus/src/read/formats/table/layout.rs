//! The role of each column of a table, from titles and cells together.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use super::evidence::{all_name_tables, are_bit_widths, suits};
use super::titles::{self, Hint};
use crate::message::quoted;
use crate::read::notation::length::{self, Measure};
use crate::read::notation::words::words;
use crate::read::notation::{address, scale, table_names, type_names};
use crate::read::options::{Column, ReadOptions};
use crate::read::syntax::row::Row;

/// How many rows may stand above the header, and how many below it are examined.
pub(crate) const SAMPLE: usize = 200;

/// A column serves one role, so the roles that matter most to a plan choose first.
pub(crate) const ROLES: [Column; 13] = {
    use Column::*;
    [Address, End, Slave, Table, Type, Length, Order, Scale, Interval, Poll, Access, Unit, Name]
};

pub(crate) struct Layout<'a> {
    pub(crate) above: &'a [Row],
    /// A header of two rows is joined into one.
    header: Option<Cow<'a, Row>>,
    pub(crate) body: &'a [Row],
    /// Rows below the body that stand under a header of their own, with no column of addresses.
    pub(crate) stray: &'a [Row],
    pub(crate) columns: BTreeMap<Column, usize>,
    /// The roles whose column, or lack of one, is the user's choice.
    pub(crate) chosen: BTreeSet<Column>,
    /// Whether the user says that all addresses are hexadecimal.
    hex: bool,
}

impl<'a> Layout<'a> {
    /// A column titled "Type" may hold `Coil` for some values and `uint16` for others. It then
    /// serves both roles, and each cell the one that it suits.
    pub(super) fn with_mixed_types(mut self) -> Self {
        let roles = [Column::Table, Column::Type];
        let column = match roles.map(|role| self.columns.get(&role)) {
            [Some(&column), None] | [None, Some(&column)] => column,
            _ => return self,
        };
        let title = self.title(column);
        let is_open = titles::hint(Column::Table, title) == Some(Hint::Weak)
            && titles::hint(Column::Type, title) >= Some(Hint::Likely)
            && !self.chosen.contains(&Column::Table)
            && (self.has(Column::Type) || !self.chosen.contains(&Column::Type));
        if is_open {
            let values = self.body.iter().filter(|row| self.holds_a_value(row));
            let cells: BTreeSet<_> = values.map(|row| row.cell(column)).collect();
            let is_table = |cell| table_names::beyond_doubt(cell).and(table_names::by_name(cell));
            if cells.iter().any(|cell| is_table(cell).is_some())
                && cells.iter().any(|cell| type_names::parse(cell).is_some())
            {
                self.columns.extend(roles.map(|role| (role, column)));
            }
        }
        self
    }

    pub(crate) fn mixes_types_and_tables(&self) -> bool {
        self.has(Column::Type)
            && self.columns.get(&Column::Type) == self.columns.get(&Column::Table)
    }

    /// A choice that does not fit this table may be meant for another, so detection steps in.
    pub(super) fn assign(
        above: &'a [Row],
        header: Option<Cow<'a, Row>>,
        body: &'a [Row],
        options: &ReadOptions,
    ) -> Option<Self> {
        let (columns, chosen) = (BTreeMap::new(), BTreeSet::new());
        let mut layout =
            Self { above, header, body, stray: &[], columns, chosen, hex: options.hex };
        for (role, choice) in &options.columns {
            let holds_addresses = |column| {
                options.columns.iter().all(|(role, _)| *role != Column::Address)
                    && titles::hint(Column::Address, layout.title(column)) == Some(Hint::Plain)
            };
            let column = layout.choice(*role, choice).filter(|&column| !holds_addresses(column));
            layout.columns.extend(column.map(|column| (*role, column)));
            layout.chosen.extend((column.is_some() || choice == "none").then_some(*role));
        }
        for role in ROLES {
            if !layout.chosen.contains(&role) {
                let best = layout.candidates(role).max_by_key(|&(column, merit)| {
                    (merit, titles::says_hex(layout.title(column)) == options.hex, Reverse(column))
                });
                layout.columns.extend(best.map(|(column, _)| (role, column)));
            }
            layout.columns.get(&Column::Address)?;
        }
        Some(layout)
    }

    /// The free columns that could play a role, each with how well.
    pub(crate) fn candidates(&self, role: Column) -> impl Iterator<Item = (usize, (bool, Hint))> {
        let width = self.header().or(self.body.first()).map_or(0, |row| row.cells.len());
        (0..width).filter(|&column| self.is_free(column)).filter_map(move |column| {
            let title = self.title(column);
            let hint = titles::hint(role, title)?;
            // `16s` is a type too, but not under a title that says it is an interval.
            if hint == Hint::Silent && titles::hint(Column::Interval, title) >= Some(Hint::Likely) {
                return None;
            }
            // A lone cell is an address or a heading.
            let rows = self.sample().filter(|row| role == Column::Address || !row.is_lone());
            let cells = rows.map(|row| row.cell(column));
            // Most roles may be left blank, but a name column that is mostly blank is a poor one.
            let cells: Vec<_> = cells.filter(|c| role == Column::Name || !c.is_empty()).collect();
            let fitting = cells.iter().filter(|cell| suits(role, hint, cell)).count();
            let convincing = (fitting > 0 && 2 * fitting >= cells.len())
                || (role == Column::Table && all_name_tables(title, &cells))
                || (role == Column::Type && are_bit_widths(title, &cells));
            // A type column is kept even if no type is known, so that each one gets reported.
            let plain = hint == Hint::Plain && (fitting > 0 || role == Column::Type);
            // An `offset` of zero throughout is added to the values, if anything else is the address.
            let idle = role == Column::Address && hint == Hint::Weak && self.is_all_zero(column);
            (convincing || plain).then_some((column, (convincing && !idle, hint)))
        })
    }

    pub(super) fn holds_bit_widths(&self, column: usize) -> bool {
        are_bit_widths(self.title(column), &Vec::from_iter(self.filled(column)))
    }

    pub(crate) fn is_all_zero(&self, column: usize) -> bool {
        let mut cells = self.sample().map(|row| row.cell(column));
        cells.all(|cell| cell.is_empty() || scale::parse(cell) == Some(0.0))
    }

    /// How many columns have a title that speaks for their role.
    pub(crate) fn titled_columns(&self) -> usize {
        let hints = self.columns.iter().map(|(&role, &column)| match role {
            Column::Address => Some(Hint::Plain),
            _ if self.chosen.contains(&role) => Some(Hint::Plain),
            _ => titles::hint(role, self.title(column)),
        });
        hints.filter(|&hint| hint > Some(Hint::Silent)).count()
    }

    /// A number says less than a title, so it counts only where its cells do not speak against it.
    fn choice(&self, role: Column, choice: &str) -> Option<usize> {
        let wanted = words(choice).concat();
        let titled = self.header().and_then(|header| {
            header.cells.iter().position(|title| words(title).concat() == wanted)
        });
        let numbered = choice.parse::<usize>().ok().and_then(|number| number.checked_sub(1));
        let fits = |&column: &usize| {
            let mut cells = self.sample().filter_map(|row| row.cells.get(column)).peekable();
            let unrivalled = || self.candidates(role).all(|(_, (convincing, _))| !convincing);
            let exists = cells.peek().is_some();
            let is_number = |cell: &String| {
                cell.contains(|c: char| c.is_ascii_digit())
                    && [true, false].iter().any(|&hex| address::cell(cell, hex).is_some())
            };
            match role {
                Column::Address => cells.any(is_number),
                _ => cells.any(|cell| suits(role, Hint::Plain, cell)) || (exists && unrivalled()),
            }
        };
        numbered.filter(fits).or(titled).filter(|_| choice != "none")
    }

    /// What the length column counts, where its cells do not say.
    pub(crate) fn measure(&self) -> Measure {
        Measure::named(self.title_of(Column::Length)).unwrap_or_else(|| {
            let pairs = self.sample().filter_map(|row| {
                let (length, _) = length::parse(self.cell(row, Column::Length))?;
                Some((length, type_names::parse(self.cell(row, Column::Type))?.width?))
            });
            Measure::agreeing(&pairs.collect::<Vec<_>>())
        })
    }

    pub(crate) fn is_hex(&self, column: usize) -> bool {
        self.hex || titles::says_hex(self.title(column))
    }

    pub(crate) fn has(&self, role: Column) -> bool {
        self.columns.contains_key(&role)
    }

    /// The row's cell for a role; empty if no column has that role.
    pub(crate) fn cell<'r>(&self, row: &'r Row, role: Column) -> &'r str {
        let cell = self.columns.get(&role).map_or("", |&column| row.cell(column));
        let shared = matches!(role, Column::Table | Column::Type) && self.mixes_types_and_tables();
        let other = shared && table_names::by_name(cell).is_some() != (role == Column::Table);
        if other { "" } else { cell }
    }

    pub(crate) fn header(&self) -> Option<&Row> {
        self.header.as_deref()
    }

    pub(crate) fn holds_a_value(&self, row: &Row) -> bool {
        self.is_address(self.cell(row, Column::Address).trim_start_matches('#'))
    }

    /// A word such as "add" is a hexadecimal number too, but is not meant as one.
    pub(super) fn is_address(&self, text: &str) -> bool {
        let hex = self.is_hex(self.columns[&Column::Address]);
        address::cell(text, hex && text.contains(|c: char| c.is_ascii_digit())).is_some()
    }

    /// The column as `--column` takes it.
    pub(crate) fn label(&self, column: usize) -> String {
        match self.title(column) {
            "" => (column + 1).to_string(),
            title => quoted(title),
        }
    }

    pub(crate) fn title(&self, column: usize) -> &str {
        self.header().map_or("", |header| header.cell(column))
    }

    pub(crate) fn title_of(&self, role: Column) -> &str {
        self.columns.get(&role).map_or("", |&column| self.title(column))
    }

    pub(crate) fn is_free(&self, column: usize) -> bool {
        !self.columns.values().any(|&taken| taken == column)
    }

    pub(crate) fn sample(&self) -> impl Iterator<Item = &Row> {
        self.body.iter().filter(|row| !row.is_comment()).take(SAMPLE)
    }
}
