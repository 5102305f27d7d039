//! The ways in which people write an address.

use crate::message::{Message, Setting, quoted};

/// A number as written, before any numbering is applied.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Number {
    pub(crate) value: u32,
    /// How many decimal digits it had, leading zeros included; 0 for hexadecimal.
    pub(crate) digits: usize,
}

impl Number {
    pub(crate) fn is_hex(self) -> bool {
        self.digits == 0
    }
}

/// An address, a range, or a bit of a register.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Written {
    pub(crate) first: Number,
    pub(crate) last: Option<Number>,
    pub(crate) bit: Option<u8>,
}

/// Longer marks come first, so that `...` is not taken for `..`.
pub(crate) const RANGE_MARKS: [&str; 10] = ["-", "~", "–", "—", "−", "～", "…", "...", "..", "to"];

/// Reads `20`, `0020`, `20.0`, `0x14`, `x14` and `14h`. With `hex`, bare digits are hexadecimal.
pub(crate) fn number(text: &str, hex: bool) -> Option<Number> {
    let text = text.trim();
    let marked = ["0x", "0X", "x", "X"].iter().find_map(|mark| text.strip_prefix(mark));
    if let Some(digits) = marked.or(text.strip_suffix(['h', 'H'])).or(hex.then_some(text)) {
        let value = u32::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))?;
        return Some(Number { value, digits: 0 });
    }
    // Spreadsheets and data frames save whole numbers with decimals.
    let digits = text.strip_suffix(".0").or(text.strip_suffix(".00")).unwrap_or(text);
    let value = digits.parse().ok().filter(|_| !digits.starts_with('+'))?;
    Some(Number { value, digits: digits.len() })
}

/// Reads a number or an inclusive range.
pub(crate) fn range(text: &str, hex: bool) -> Option<Written> {
    if let Some(first) = number(text, hex) {
        return Some(Written { first, last: None, bit: None });
    }
    // As hexadecimal, `1-Feb` would be a range.
    if is_date(text) && text.contains(char::is_uppercase) && text.contains(char::is_lowercase) {
        return None;
    }
    let (first, last) = RANGE_MARKS.iter().find_map(|mark| text.split_once(mark))?;
    let (first, last) = ends(first, last, hex)?;
    Some(Written { first, last: Some(last), bit: None })
}

/// One mark serves both ends, as in `0x10-1A` and `10-1Ah`.
fn ends(first: &str, last: &str, hex: bool) -> Option<(Number, Number)> {
    let first = number(first, hex || last.ends_with(['h', 'H']))?;
    Some((first, number(last, first.is_hex())?))
}

/// Reads a table's cell, which may also name a bit (`31.b12`, `31.12`, `31:12`) or group its
/// thousands (`40,001`).
pub(crate) fn cell(text: &str, hex: bool) -> Option<Written> {
    let text = text.strip_prefix('\'').unwrap_or(text);
    if let Some(first) = grouped(text).filter(|_| !hex) {
        return Some(Written { first, last: None, bit: None });
    }
    range(text, hex).or_else(|| pair(text, hex)).or_else(|| {
        let (register, bit) = text.split_once(['.', ':'])?;
        let bit = bit.to_ascii_lowercase();
        let bit = bit.strip_prefix("bit").or(bit.strip_prefix('b')).unwrap_or(&bit);
        let bit = bit.parse().ok().filter(|&bit| bit < 16)?;
        Some(Written { first: number(register, hex)?, last: None, bit: Some(bit) })
    })
}

/// Both registers of a value, as in `3000/3001`.
fn pair(text: &str, hex: bool) -> Option<Written> {
    let (first, last) = text.split_once([',', '/']).or(text.split_once([' ', '\n']))?;
    let (first, last) = ends(first, last, hex)?;
    let adjacent = first.value.checked_add(1) == Some(last.value);
    adjacent.then_some(Written { first, last: Some(last), bit: None })
}

/// With three digits on both sides, `100,200` may be two addresses, so it is not read.
fn grouped(text: &str) -> Option<Number> {
    let (high, low) = text.split_once([',', '.', ' ', '\'', '’', '\u{a0}', '\u{202f}'])?;
    let shaped = matches!(high.len(), 1 | 2) && low.len() == 3;
    let digits = shaped.then(|| format!("{high}{low}"))?;
    number(&digits, false).filter(|number| number.digits == digits.len())
}

/// Whether text was surely meant as an address, so that failing to read it is an error and not a
/// heading to skip.
pub(crate) fn is_attempt(text: &str) -> bool {
    let starts_with_digit = text.trim_start_matches('-').starts_with(|c: char| c.is_ascii_digit());
    let is_word = |c: char| c.is_alphabetic() && !c.is_ascii_hexdigit() && !"xX".contains(c);
    let is_hex_word = text.len() == 4 && text.contains(|c: char| c.is_ascii_digit());
    (starts_with_digit && !text.contains(is_word)) || (is_hex_word && number(text, true).is_some())
}

/// Whether text is a date such as `9-Aug` or `8/9/2025`, which a spreadsheet makes of the range `8-9`.
pub(crate) fn is_date(text: &str) -> bool {
    const MONTHS: &str = "jan feb mar apr may jun jul aug sep sept oct nov dec mär mrz mai okt dez";
    let parts = text.split(['-', '/', '.', ' ']).filter(|part| !part.is_empty());
    let (numbers, words): (Vec<&str>, Vec<&str>) =
        parts.partition(|part| part.bytes().all(|byte| byte.is_ascii_digit()));
    let is_short = |number: &str| number.len() <= 2;
    let is_year = |number: &str| matches!(number.parse(), Ok(1900..2100));
    match (&numbers[..], &words[..]) {
        ([_] | [_, _], [word]) => MONTHS.split(' ').any(|month| month == word.to_lowercase()),
        (&[a, b, c], []) => is_short(b) && (is_short(a) && is_year(c) || is_year(a) && is_short(c)),
        _ => false,
    }
}

/// What to tell the user about text that is not an address.
pub(crate) fn complaint(text: &str) -> Message {
    let shown = quoted(text);
    if text.bytes().all(|byte| byte.is_ascii_digit()) {
        format!("{shown} is above the largest address, {}", u32::MAX).into()
    } else if is_date(text) {
        Message::new(format!(
            "{shown} is a date, which a spreadsheet makes of a range such as 8-9; "
        ))
        .then("format the column as text, and enter its ranges again")
    } else if range(text, true).is_some() {
        Message::new(format!("{shown} is not a decimal address; "))
            .then("if the addresses are hexadecimal, pass ")
            .then(Setting::Hex)
    } else {
        format!("{shown} is not an address; write one like 19, 0x13 or 19-23").into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cells_read_as_people_mean_them() {
        let read =
            |text| cell(text, false).map(|w| (w.first.value, w.last.map(|n| n.value), w.bit));
        for text in ["20", "0020", "20.0", "0x14", "0X0014", "x14", "14H", "'20"] {
            assert_eq!(read(text), Some((20, None, None)), "{text}");
        }
        for text in
            ["0150-0159", "150 ~ 159", "150–159", "0x96..0x9F", "0x96~9F", "96-9Fh", "150 to 159"]
        {
            assert_eq!(read(text), Some((150, Some(159), None)), "{text}");
        }
        for text in ["100,101", "100 / 101"] {
            assert_eq!(read(text), Some((100, Some(101), None)), "{text}");
        }
        for text in ["31.b12", "31.12", "31:12", "31.Bit12"] {
            assert_eq!(read(text), Some((31, None, Some(12))), "{text}");
        }
        for text in ["40,001", "40.001", "40 001"] {
            assert_eq!(read(text), Some((40001, None, None)), "{text}");
        }
        for text in ["", "-5", "+5", "31.16", "100,200", "1e3", "4294967296", "1-2-3", "x"] {
            assert_eq!(read(text), None, "{text}");
        }
    }
}
