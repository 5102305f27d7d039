//! CSV as spreadsheets know it: what separates cells, and how to keep text from running as a formula.

use std::borrow::Cow;

/// What may separate the cells of a table, with the likeliest first.
pub const DELIMITERS: [char; 4] = [',', ';', '\t', '|'];

/// The first delimiter of the highest `merit`. Only a table's reader knows what a good split looks like.
pub fn best_delimiter<M: Ord>(merit: impl Fn(char) -> M) -> (char, M) {
    let [first, others @ ..] = DELIMITERS.map(|delimiter| (delimiter, merit(delimiter)));
    others.into_iter().fold(first, |best, other| if other.1 > best.1 { other } else { best })
}

/// Puts an apostrophe before text that a spreadsheet would run as a formula.
///
/// ```
/// use regframe_output::spreadsheet::spreadsheet_safe;
///
/// assert_eq!(spreadsheet_safe("=1+1"), "'=1+1");
/// assert_eq!(spreadsheet_safe("voltage"), "voltage");
/// ```
pub fn spreadsheet_safe(text: &str) -> Cow<'_, str> {
    if needs_guard(text) { format!("'{text}").into() } else { text.into() }
}

/// Undoes [`spreadsheet_safe`].
pub fn unguarded(text: &str) -> &str {
    text.strip_prefix('\'').filter(|rest| needs_guard(rest)).unwrap_or(text)
}

/// Text that already looks guarded is guarded again, so that undoing it is exact.
fn needs_guard(text: &str) -> bool {
    let text = text.trim_start_matches('\'');
    text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@'])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_guard_comes_off_exactly() {
        for text in ["=A1", "+5V", "-", "@x", " =A1", "\tx", "'=A1", "'quoted'", "a=b", ""] {
            let safe = spreadsheet_safe(text);
            assert!(!safe.trim_start().starts_with(['=', '+', '-', '@']), "{safe}");
            assert_eq!(unguarded(&safe), text);
        }
    }
}
