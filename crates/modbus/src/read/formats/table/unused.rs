//! The columns that a table's layout passes over, and the doubts that they raise.

use std::collections::BTreeSet;

use super::layout::Layout;
use super::titles::{self, Hint};
use crate::Table;
use crate::function::Function;
use crate::message::{Message, Setting};
use crate::read::notation::{address, table_names, type_names};
use crate::read::options::{Column, ReadOptions};
use crate::read::syntax::row::Row;

impl Layout<'_> {
    /// The columns under the header that hold something and have no role.
    pub(super) fn unused(&self) -> impl Iterator<Item = usize> {
        (0..self.header().map_or(0, |row| row.cells.len()))
            .filter(|&column| self.is_free(column) && self.filled(column).next().is_some())
    }

    /// A warning for each of them that could change the plan or an export.
    pub(super) fn doubts(&self, options: &ReadOptions) -> Vec<Message> {
        let detected = |role| !self.chosen.contains(&role);
        let lacks = |role| detected(role) && !self.has(role);
        let no_widths = [Column::End, Column::Type, Column::Length].into_iter().all(lacks);
        let rivals = if detected(Column::Address) { self.rival_addresses() } else { Vec::new() };
        let doubt = |column: usize| {
            let (title, label) = (self.title(column), self.label(column));
            let misfit = [
                Column::End,
                Column::Slave,
                Column::Table,
                Column::Length,
                Column::Interval,
                Column::Poll,
            ]
            .into_iter()
            .find(|&role| lacks(role) && titles::hint(role, title) == Some(Hint::Plain));

            let no_table = lacks(Column::Table) && options.table.is_none();
            let all_four = |numbers: Vec<u32>| numbers.len() > 1 && numbers.iter().all(|&n| n == 4);

            Some(if self.is_all_zero(column) && titles::hint(Column::Address, title).is_some() {
                return None;
            } else if rivals.contains(&column) {
                Message::new(format!("column {label} may hold addresses too, and they differ; "))
                    .then("to use it, pass ")
                    .then_set(Setting::Column, format!("address={label}"))
            } else if let Some(role) = misfit {
                format!("ignored column {label}: its cells do not fit the role {role}").into()
            } else if titles::affects_decoding(title) {
                format!("ignored column {label}, so an export may decode these values wrongly")
                    .into()
            } else if no_table && self.numbers(column).is_some_and(all_four) {
                Message::new(format!("column {label} is always 4; if that is the function code, "))
                    .then("pass ")
                    .then_set(Setting::Column, format!("table={label}"))
            } else if no_table && self.could_be_tables(column) {
                Message::new(format!("if the letters in column {label} are tables, pass "))
                    .then_set(Setting::Column, format!("table={label}"))
            } else if detected(Column::Type) && self.gives_other_widths(column) {
                Message::new(format!("column {label} gives other widths than the types; "))
                    .then("to use it, pass ")
                    .then_set(Setting::Column, format!("type={label}"))
            } else if no_widths && self.could_be_lengths(column) {
                Message::new("took each value for one register; ")
                    .then(format!("if column {label} holds lengths, pass "))
                    .then_set(Setting::Column, format!("length={label}"))
            } else {
                return None;
            })
        };
        self.unused().filter_map(doubt).collect()
    }

    /// The unused columns that could be the addresses, and differ from the one taken.
    fn rival_addresses(&self) -> Vec<usize> {
        let chosen = self.columns[&Column::Address];
        let first = |row: &Row, column| {
            address::cell(row.cell(column), self.is_hex(column)).map(|w| w.first.value)
        };
        let titled = self.candidates(Column::Address).filter(|(_, (_, hint))| *hint > Hint::Silent);
        // Beside a column that was only the last resort, any numbers are a rival.
        let last_resort = match titles::hint(Column::Address, self.title(chosen)) {
            Some(Hint::Weak) => self.is_all_zero(chosen),
            hint => hint == Some(Hint::Silent),
        };
        let numeric = self.unused().filter(|&column| last_resort && self.numbers(column).is_some());
        let differs = |&column: &usize| {
            let mut pairs =
                self.sample().filter_map(|row| first(row, column).zip(first(row, chosen)));
            pairs.any(|(here, there)| here != there)
        };
        // Addresses tell rows apart, and an offset that is added to the values seldom does.
        let distinct =
            |column| BTreeSet::from_iter(self.sample().filter_map(|row| first(row, column))).len();
        let varies = |&column: &usize| 2 * distinct(column) > distinct(chosen);
        titled.map(|(column, _)| column).chain(numeric).filter(differs).filter(varies).collect()
    }

    /// Nothing but initials of tables, with `i` among them, under a title that does not explain them.
    fn could_be_tables(&self, column: usize) -> bool {
        let tables: Option<Vec<_>> = self.filled(column).map(table_names::by_initial).collect();
        tables.is_some_and(|tables| tables.contains(&Table::Input))
    }

    fn gives_other_widths(&self, column: usize) -> bool {
        let mut pairs = self.sample().filter_map(|row| {
            let named = type_names::parse(self.cell(row, Column::Type))?.width;
            named.zip(type_names::bit_width(row.cell(column))?.width)
        });
        self.holds_bit_widths(column) && pairs.any(|(named, stated)| named != stated)
    }

    /// Small whole numbers that are not all 1, and number neither rows nor registers.
    fn could_be_lengths(&self, column: usize) -> bool {
        let longest = Function::limit(Table::Holding, false);
        self.numbers(column).is_some_and(|numbers| {
            let counts_rows = numbers.len() > 2
                && numbers.windows(2).all(|pair| pair[1].checked_sub(pair[0]) == Some(1));
            numbers.iter().all(|number| (1..=longest).contains(number))
                && numbers.iter().any(|&number| number > 1)
                && !counts_rows
                && titles::hint(Column::Address, self.title(column)).is_none()
        })
    }

    fn numbers(&self, column: usize) -> Option<Vec<u32>> {
        self.filled(column).map(|cell| Some(address::number(cell, false)?.value)).collect()
    }

    pub(super) fn filled(&self, column: usize) -> impl Iterator<Item = &str> {
        self.sample().map(move |row| row.cell(column)).filter(|cell| !cell.is_empty())
    }
}
