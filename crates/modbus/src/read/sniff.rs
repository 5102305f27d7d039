//! Telling lists, tables and modpoll files apart, and finding their delimiter.

use regframe_output::spreadsheet::{DELIMITERS, best_delimiter};

use super::error::ReadError;
use super::formats::table::layout::Layout;
use super::formats::table::stack;
use super::formats::{list, modpoll};
use super::options::{Format, ReadOptions};
use super::syntax::delimited;

/// The right delimiter is the one that reveals most columns, or else splits most rows.
pub(super) fn delimited_format(text: &str, options: &ReadOptions) -> (Format, char) {
    // The user's header may stand any way down.
    let above = text.split_inclusive('\n').take(options.header_line.unwrap_or(0)).map(str::len);
    let sample = sample(text, above.sum::<usize>() + (1 << 16));
    let merit = |delimiter| {
        let rows = delimited::rows(sample, delimiter).unwrap_or_default();
        if modpoll::recognises(&rows) {
            return (true, None, 0);
        }
        let titled = stack::tables(&rows, options).iter().map(Layout::titled_columns).max();
        (false, titled, rows.iter().filter(|row| row.cells.len() > 1).count())
    };
    let (delimiter, (is_modpoll, titled, _)) =
        options.delimiter.map_or_else(|| best_delimiter(merit), |given| (given, merit(given)));
    if is_modpoll {
        return (Format::Modpoll, delimiter);
    }
    let asked = !options.columns.is_empty() || options.header_line.is_some();
    if titled.is_none() && options.delimiter.is_none() && is_spaced_table(sample, options) {
        (Format::Csv, ' ')
    } else if titled.is_some() || asked || list::is_mostly_words(sample) {
        (Format::Csv, delimiter)
    } else {
        (Format::List, delimiter)
    }
}

/// Refuses a text whose header, under any delimiter, stands too far down.
pub(super) fn check_late_header(text: &str, options: &ReadOptions) -> Result<(), ReadError> {
    let rows = |delimiter| delimited::rows(sample(text, 1 << 18), delimiter).unwrap_or_default();
    let mut used = DELIMITERS.into_iter().filter(|&delimiter| text.contains(delimiter));
    used.try_for_each(|delimiter| stack::check_late_header(&rows(delimiter), options))
}

/// The start of the text, cut after a whole line.
fn sample(text: &str, bytes: usize) -> &str {
    let end = text.floor_char_boundary(bytes);
    if end == text.len() { text } else { &text[..text[..end].rfind('\n').unwrap_or(end)] }
}

/// Spaces also stand inside names, so they separate cells only if every row fits the header.
fn is_spaced_table(sample: &str, options: &ReadOptions) -> bool {
    let rows = delimited::rows(sample, ' ').unwrap_or_default();
    Layout::find(&rows, options.header_line, options).is_some_and(|layout| {
        let width = layout.header().filter(|row| !row.is_comment()).map(|row| row.cells.len());
        let mut body = layout.body.iter().filter(|row| !row.is_comment());
        layout.titled_columns() > 1 && body.all(|row| Some(row.cells.len()) == width)
    })
}
