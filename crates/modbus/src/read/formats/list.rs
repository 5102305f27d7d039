//! Plain lists of addresses and ranges. Every address is a value of its own.

use std::collections::BTreeSet;

use super::table::titles;
use crate::Value;
use crate::message::{Message, quoted};
use crate::read::collector::{Collector, MAX_ADDRESSES, Named, too_many_addresses};
use crate::read::error::ReadError;
use crate::read::notation::address::{self, RANGE_MARKS, Written};
use crate::read::notation::addressing::Addressing;
use crate::read::notation::table_names;
use crate::read::options::Column;

/// The addresses of a list such as `1,2,19-23`, sorted and distinct.
///
/// ```
/// assert_eq!(regframe_modbus::parse_addresses("7, 0x2, 5-7")?, [2, 5, 6, 7]);
/// # Ok::<(), regframe_modbus::ReadError>(())
/// ```
///
/// # Errors
/// If the list is empty, holds anything else, or expands to more than [`MAX_ADDRESSES`].
pub fn parse_addresses(text: &str) -> Result<Vec<u32>, ReadError> {
    let mut addresses = Vec::new();
    for written in inline(text)? {
        let range = Addressing::Protocol.resolve(written).map_err(ReadError::new)?;
        if (range.last - range.first) as usize >= MAX_ADDRESSES - addresses.len() {
            return Err(ReadError::new(too_many_addresses()));
        }
        addresses.extend(range.first..=range.last);
    }
    addresses.sort_unstable();
    addresses.dedup();
    Ok(addresses)
}

/// The entries of a list that was given as an argument. There is at least one.
pub(crate) fn inline(text: &str) -> Result<Vec<Written>, ReadError> {
    let mut all = Vec::new();
    for line in text.lines() {
        all.extend(entries(line, false).map_err(ReadError::new)?);
    }
    if all.is_empty() {
        return Err(ReadError::new("the list is empty; write addresses like 1,2,19-23"));
    }
    Ok(all)
}

pub(in crate::read) fn read<'a>(
    numbered_lines: impl Iterator<Item = (usize, &'a str)>,
    mut heading: Option<Named>,
    out: &mut Collector,
) -> Result<(), ReadError> {
    out.note("read as a plain list");
    let mut hex = out.options.hex;
    let (mut lines, mut widths) = (0, BTreeSet::new());
    for (line, content) in numbered_lines {
        let entries = match entries(content, hex) {
            Ok(entries) => entries,
            Err(_) if lines == 0 && is_title(content) => {
                hex |= titles::says_hex(content);
                let title = quoted(content.trim());
                if let Some(table) = table_names::mentioned(content) {
                    let named = Named { table, by: format!("the title on line {line}") };
                    heading = Some(named).filter(|_| out.options.table.is_none());
                } else if titles::hint(Column::Address, content).is_some() {
                    out.note(format!("took line {line}, {title}, for a header"));
                } else {
                    out.warn(line, format!("skipped the title {title}"));
                }
                continue;
            }
            Err(problem) => return Err(ReadError::at(line, problem)),
        };
        lines += usize::from(!entries.is_empty());
        widths.extend(Some(entries.len()).filter(|&width| width > 0));
        for written in entries {
            let range = out.resolve(line, written)?;
            let table = range.table.unwrap_or_else(|| out.default_table(heading.as_ref()));
            out.check_room(line, u64::from(range.last - range.first) + 1)?;
            for address in range.first..=range.last {
                out.push(Value::at(line, out.default_slave(), table, address))?;
            }
        }
    }
    if let (2.., [width @ (2..)]) = (lines, &Vec::from_iter(widths)[..]) {
        out.warn_file(format!(
            "every line has {width} numbers, and all were read as addresses; if they are columns, \
             add a header such as address,length"
        ));
    }
    Ok(())
}

fn is_title(line: &str) -> bool {
    let first = tokens(line).next().unwrap_or_default();
    !address::is_attempt(first) && !address::is_date(first) && line.contains(char::is_alphabetic)
}

fn tokens(line: &str) -> impl Iterator<Item = &str> {
    let content = line.split('#').next().unwrap_or_default();
    let separates = |c: char| c.is_whitespace() || matches!(c, ',' | ';' | '"' | '[' | ']');
    content.split(separates).filter(|token| !token.is_empty())
}

fn entries(line: &str, hex: bool) -> Result<Vec<Written>, Message> {
    let mut entries: Vec<Written> = Vec::new();
    let mut tokens = tokens(line);
    while let Some(token) = tokens.next() {
        let open = entries.last_mut().filter(|entry| entry.last.is_none());
        match open {
            Some(entry) if RANGE_MARKS.contains(&token) => {
                let (end, hex) = (tokens.next().unwrap_or(token), entry.first.is_hex());
                entry.last =
                    Some(address::number(end, hex).ok_or_else(|| address::complaint(end))?);
            }
            Some(entry) if continues_thousands(*entry, token) => {
                return Err(format!(
                    "{} and {token} look like one number; write it without a separator",
                    entry.first.value
                )
                .into());
            }
            _ => entries.push(address::range(token, hex).ok_or_else(|| address::complaint(token))?),
        }
    }
    Ok(entries)
}

/// Nobody pads the second of two addresses and not the first, as in `40,001`.
fn continues_thousands(before: Written, token: &str) -> bool {
    let padded = token.len() == 3 && token.starts_with('0') && token.parse::<u32>().is_ok();
    padded && matches!(before.first.digits, 1 | 2)
}

/// Whether words stand beside numbers on most lines, as in a table that lacks a header.
pub(crate) fn is_mostly_words(text: &str) -> bool {
    let lines = text.lines().filter(|line| tokens(line).next().is_some());
    let (mixed, rest): (Vec<_>, Vec<_>) = lines.partition(|line| {
        let has = |number| tokens(line).any(|token| address::is_attempt(token) == number);
        has(true) && has(false) && entries(line, true).is_err()
    });
    mixed.len() > rest.len().max(1)
}
