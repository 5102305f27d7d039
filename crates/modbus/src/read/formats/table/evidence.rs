//! Whether a column's cells bear out a role.

use super::titles::{self, Hint};
use crate::data_type::ByteOrder;
use crate::read::notation::{address, length, polling, scale, table_names, time, type_names};
use crate::read::options::Column;

/// Whether a cell reads as the role. The less the title says, the plainer the cell must be.
pub(super) fn suits(role: Column, hint: Hint, cell: &str) -> bool {
    match role {
        Column::Address | Column::End => {
            address::is_attempt(cell)
                || address::is_date(cell)
                || address::cell(cell, hint >= Hint::Likely).is_some()
        }
        Column::Slave => address::number(cell, false).is_some(),
        Column::Table => match hint {
            Hint::Silent => table_names::beyond_doubt(cell).is_some(),
            Hint::Weak => table_names::by_name(cell).is_some(),
            Hint::Likely | Hint::Plain => table_names::parse(cell).is_some(),
        },
        Column::Type => {
            type_names::parse(cell).is_some()
                || (hint > Hint::Silent
                    && (type_names::meant(cell).is_some()
                        || type_names::width_despite_ending(cell).is_some()))
        }
        Column::Length => length::parse(cell).is_some(),
        Column::Order => ByteOrder::parse(cell).is_some(),
        Column::Scale => scale::parse(cell).is_some(),
        Column::Interval => time::parse(cell, (hint > Hint::Weak).then_some("s")).is_some(),
        Column::Poll => polling::switch(cell).is_some(),
        Column::Access => polling::access(cell).is_some(),
        Column::Unit => true,
        Column::Name if hint == Hint::Plain => !cell.is_empty(),
        Column::Name => cell.contains(char::is_alphabetic),
    }
}

/// One "Input" may be anything, but a column of nothing else gives the table in any language.
/// "Input 1" is a name, and "hr" may be a unit.
pub(super) fn all_name_tables(title: &str, cells: &[&str]) -> bool {
    let names_a_table = |cell: &&str| {
        !cell.contains(|c: char| c.is_ascii_digit()) && table_names::by_name(cell).is_some()
    };
    let has_other_role =
        [Column::Name, Column::Unit].into_iter().any(|role| titles::hint(role, title).is_some());
    !cells.is_empty() && cells.iter().all(names_a_table) && !has_other_role
}

/// Whether a column gives types as widths in bits. Bare numbers may as well be lengths or a vendor's
/// codes, so a title that says "bits" or a cell such as `32S` must speak for them.
pub(super) fn are_bit_widths(title: &str, cells: &[&str]) -> bool {
    let is_name = |cell: &str| type_names::parse(cell).is_some();
    let (widths, others): (Vec<&str>, Vec<&str>) =
        cells.iter().partition(|cell| type_names::bit_width(cell).is_some());
    let (says_bits, has_sign) = (titles::says_bits(title), widths.iter().any(|cell| is_name(cell)));
    // Numbers up to 16 may be the places of bits, and a length in bits has a role of its own.
    let is_wide = |cell: &&str| type_names::bit_width(cell).is_some_and(|it| it.width > Some(1));
    let titled =
        says_bits && titles::hint(Column::Length, title).is_none() && widths.iter().any(is_wide);
    let has_other_numbers = others.iter().any(|cell| address::number(cell, false).is_some());
    let most = widths.len() > others.iter().filter(|cell| !is_name(cell)).count();
    most && if has_other_numbers { says_bits && has_sign } else { titled || has_sign }
}
