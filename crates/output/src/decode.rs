//! The one place where a file's bytes become text.

pub use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};
use encoding_rs::{UTF_16BE, UTF_16LE};

pub struct Decoded {
    /// It has U+FFFD in place of bytes that the encoding does not allow.
    pub text: String,
    pub encoding: &'static Encoding,
    /// The first line with such bytes, counted from 1.
    pub damaged_line: Option<usize>,
}

/// Decodes `bytes` as their byte-order mark says, or as `unmarked` if they have none.
pub fn decode(bytes: &[u8], unmarked: &'static Encoding) -> Decoded {
    let (text, encoding, damaged) = unmarked.decode(bytes);
    let damage = damaged.then(|| text.find('\u{fffd}')).flatten();
    let damaged_line = damage.map(|at| text[..at].matches('\n').count() + 1);
    Decoded { text: text.into_owned(), encoding, damaged_line }
}

/// The likely encoding of a register file or a device file with no byte-order mark. Addresses are
/// ASCII in every 8-bit encoding, so a wrong guess among those spoils only names.
pub fn guess(bytes: &[u8]) -> &'static Encoding {
    let start = &bytes[..bytes.len().min(1024)];
    let mostly_zero = |offset| {
        let zeros = start.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count();
        4 * zeros > start.len()
    };
    match start {
        _ if mostly_zero(1) => UTF_16LE,
        _ if mostly_zero(0) => UTF_16BE,
        [0, ..] => UTF_16BE,
        [_, 0, ..] => UTF_16LE,
        _ if str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_mark_overrules_the_encoding_and_damage_has_a_line() {
        let seen = |bytes| {
            let decoded = decode(bytes, UTF_8);
            (decoded.text, decoded.damaged_line)
        };
        assert_eq!(seen(b"\xef\xbb\xbfa\r\n"), ("a\r\n".into(), None));
        assert_eq!(seen(b"\xff\xfe\x05\x01"), ("ą".into(), None));
        assert_eq!(seen(b"a\nb\xb0"), ("a\nb\u{fffd}".into(), Some(2)));
        assert_eq!(seen("\u{fffd}".as_bytes()), ("\u{fffd}".into(), None));
    }
}
