//! Reading a line of JSON from a solver or an adapter, as their languages write it.
//!
//! Python writes `NaN` and `-Infinity`, which JSON lacks, and `1000.0` for a count that was once
//! divided. None of that is a mistake, and no mistake in a side field costs the line its solution.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;

/// How many bytes of a bad line are quoted.
const EXCERPT: usize = 60;
/// Engines write "no bound" as ±1e20 or beyond.
const NO_BOUND: f64 = 1e19;
/// Below this, a float holds every whole number.
const EXACT: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;

/// A field that a line can do without, so that a value of the wrong type is no error.
#[derive(Default, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Aside<T> {
    /// `None` stands for `null`, and for a number that is not finite.
    Fit(Option<T>),
    Unfit(Value),
    #[default]
    Absent,
}

impl<T> Aside<T> {
    /// The value of the field `key`. If it is not what is `wanted`, that becomes the `remark`,
    /// unless there is one already.
    pub fn read(self, key: &str, wanted: &str, remark: &mut Option<String>) -> Option<T> {
        match self {
            Self::Fit(value) => value,
            Self::Unfit(value) => {
                remark.get_or_insert_with(|| {
                    let value = shortened(&value.to_string());
                    format!("`{key}` was ignored, since {value} is not {wanted}")
                });
                None
            }
            Self::Absent => None,
        }
    }
}

/// Whether a number that is given as a bound is one.
pub fn is_bound(number: &f64) -> bool {
    number.abs() < NO_BOUND
}

/// The line without a byte-order mark, and without the space around it.
pub fn trimmed(line: &[u8]) -> &[u8] {
    line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(line).trim_ascii()
}

/// An error quotes the line where it goes wrong, and gives `example`.
pub fn parse<T: DeserializeOwned>(line: &[u8], example: &str) -> Result<T, String> {
    serde_json::from_str(&as_json(&String::from_utf8_lossy(line))).map_err(|error| {
        let cause = error.to_string();
        unlike(line, error.column(), example, cause.split(" at line ").next().unwrap_or_default())
    })
}

/// Says that the line is not like `example`, and quotes it around `column`.
pub fn unlike(line: &[u8], column: usize, example: &str, cause: &str) -> String {
    let end = (column + 10).max(EXCERPT).min(line.len());
    let start = end.saturating_sub(EXCERPT);
    let (mark, excerpt) =
        (if start > 0 { "…" } else { "" }, String::from_utf8_lossy(&line[start..end]));
    let cause: String = cause.chars().take(EXCERPT * 2).collect();
    format!("`{mark}{excerpt}` is not like {example}: {cause}")
}

/// The start of a solver's text, for a message.
pub fn shortened(text: &str) -> String {
    match text.char_indices().nth(EXCERPT) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// Writes each number that is not finite as `null`, and each whole one without a fraction. Text in
/// quotes stays as it is, and padding keeps the rest in its column for an error to point at.
fn as_json(line: &str) -> String {
    let in_word = |c: char| c.is_ascii_alphanumeric() || "+-.".contains(c);
    let (mut json, mut rest) = (String::with_capacity(line.len()), line);
    while let Some(first) = rest.chars().next() {
        let length = match first {
            '"' => quoted_length(rest),
            '[' => plain_length(rest.as_bytes()),
            _ if in_word(first) => rest.find(|c| !in_word(c)).unwrap_or(rest.len()),
            _ => first.len_utf8(),
        };
        let word;
        (word, rest) = rest.split_at(length);
        let is_plain = !in_word(first) || length < 20 && word.bytes().all(|c| c.is_ascii_digit());
        let end = json.len() + length;
        match (!is_plain).then(|| word.parse::<f64>()) {
            Some(Ok(number)) if !number.is_finite() => json += "null",
            Some(Ok(number)) if number.fract() == 0.0 && number.abs() < EXACT => {
                json += &(number as i64).to_string();
            }
            _ => json += word,
        }
        json.extend(std::iter::repeat_n(' ', end.saturating_sub(json.len())));
    }
    json
}

/// The bytes of the brackets, commas and short whole numbers that open `text`, and need no mending.
/// Frames are nothing else, and a search reports hundreds of lines of them.
fn plain_length(text: &[u8]) -> usize {
    let (mut plain, mut at) = (0, 0);
    while at < text.len() {
        match text[at] {
            b'[' | b']' | b',' | b' ' => plain = at + 1,
            b'0'..=b'9' if at - plain < 19 => {}
            _ => break,
        }
        at += 1;
    }
    plain
}

/// The bytes of the string that opens `text`, with both of its quotes.
fn quoted_length(text: &str) -> usize {
    let mut escaped = true;
    let closes = |byte| {
        let closes = !escaped && byte == b'"';
        escaped = !escaped && byte == b'\\';
        closes
    };
    text.bytes().position(closes).map_or(text.len(), |end| end + 1)
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn numbers_are_mended_and_text_is_not() {
        let line = r#"{"NaN \" 1.0\\": [NaN, -Infinity, inf, 1e999, 7.0, -0.0, 1e3, 2.5, 1e20],
                       "é": [true, null, -3, 18446744073709551615]}"#;
        let expected = json!({
            "NaN \" 1.0\\": [null, null, null, null, 7, 0, 1000, 2.5, 1e20],
            "é": [true, null, -3, u64::MAX],
        });
        assert_eq!(parse::<Value>(line.as_bytes(), ""), Ok(expected));
        for broken in [r#"{"a": Nothing}"#, r#"{"a": "open"#, r#"{"a": 1.0.0}"#, "\"\\"] {
            assert!(parse::<Value>(broken.as_bytes(), "").is_err(), "{broken}");
        }
    }

    #[test]
    fn a_number_of_any_length_is_read() {
        let line = format!("[1.{0}, 1{0}]", "0".repeat(100_000));
        assert_eq!(parse::<Value>(line.as_bytes(), ""), Ok(json!([1, null])));
    }
}
