//! What vendors call their data types.

use super::words::words;
use crate::data_type::{ByteOrder, DataType};

/// What the name of a type tells.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct TypeName {
    /// `None` where the name gives a width but no decoding, as `4bit` does.
    pub(crate) data_type: Option<DataType>,
    /// In registers. Only text can lack it.
    pub(crate) width: Option<u32>,
    pub(crate) order: Option<ByteOrder>,
    /// Whether the width rests on reading `string20` as characters, where some mean registers.
    pub(crate) doubtful: bool,
}

impl TypeName {
    fn of(data_type: DataType) -> Self {
        Self { data_type: Some(data_type), width: data_type.width(), ..Self::default() }
    }

    fn raw(width: u32) -> Self {
        Self { width: Some(width), ..Self::default() }
    }

    fn text(width: u32) -> Self {
        Self { width: Some(width), ..Self::of(DataType::Text) }
    }
}

pub(crate) fn parse(text: &str) -> Option<TypeName> {
    if let Some(code) = text.strip_prefix(['>', '<', '!']) {
        // A format for printing may follow, as in `>f:%.1f`.
        let code = code.split(':').next()?;
        let little = text.starts_with('<');
        let order = ByteOrder { swap_bytes: little, swap_words: little };
        return Some(TypeName { order: Some(order), ..python_struct(code)? });
    }
    let name = text.to_lowercase().replace([' ', '_', '-'], "");
    if let Some((element, count)) = name.trim_end_matches([']', ')']).split_once(['[', '(', '*']) {
        return match (element, count.parse::<u32>()) {
            ("string" | "str", Ok(count)) if name.ends_with(']') => Some(TypeName::text(count)),
            ("char" | "ascii", Ok(count)) => Some(TypeName::text(count.div_ceil(2))),
            ("byte" | "uint8" | "u8", Ok(count)) => Some(TypeName::raw(count.div_ceil(2))),
            (_, Ok(count)) if name.ends_with(')') => simple(&format!("{element}{count}")),
            (_, Ok(count)) => Some(TypeName::raw(simple(element)?.width?.checked_mul(count)?)),
            (_, Err(_)) => ordered(&format!("{element}{count}")),
        };
    }
    simple(&name).or_else(|| ordered(&name))
}

/// Reads a width in bits that may end in a letter for its sign, as `32` and `32S` do.
pub(crate) fn bit_width(text: &str) -> Option<TypeName> {
    let digits = text.strip_suffix(['s', 'S', 'u', 'U', 'f', 'F']).unwrap_or(text).trim_end();
    let bits = super::address::number(digits, false)?.value;
    let is_usual = matches!(bits, 1 | 8 | 16 | 32 | 48 | 64 | 128);
    let name = if digits == text { Some(TypeName::raw(bits.div_ceil(16))) } else { parse(text) };
    name.filter(|_| is_usual)
}

/// The width of a known type that an unknown ending follows, as in `INT32R` or `float inverse`.
/// Such endings tell the order of words or the like, on which vendors do not agree.
pub(crate) fn width_despite_ending(text: &str) -> Option<u32> {
    let width = |stem: &str| parse(stem).filter(|name| !name.doubtful)?.width;
    let sized = text.trim_end_matches(|c: char| !c.is_ascii_digit());
    width(sized)
        .or_else(|| width(text.strip_suffix(['r', 'R'])?))
        .or_else(|| width(words(text).first()?).filter(|_| sized.is_empty()))
}

/// The one known name that an unknown one is a slip for, as `unit32` is for `uint32`.
pub(crate) fn meant(text: &str) -> Option<String> {
    let text = text.to_ascii_lowercase();
    let (word, rest) =
        text.split_at(text.find(|c: char| !c.is_ascii_lowercase()).unwrap_or(text.len()));
    let slips = "int uint float double string dword short ushort ulong signed unsigned"
        .split(' ')
        .filter(|name| {
            // A short name is too near to other words, such as `unit` and `cnt32`.
            let changes_a_letter =
                word.len() == name.len() && !name.chars().all(|c| word.contains(c));
            let distinct = name.len() > 4 || !(rest.is_empty() || changes_a_letter);
            distinct && word.len() < 10 && strsim::osa_distance(word, name) == 1
        });
    let known: Vec<_> =
        slips.map(|name| format!("{name}{rest}")).filter(|name| parse(name).is_some()).collect();
    <[String; 1]>::try_from(known).ok().map(|[name]| name).filter(|_| parse(&text).is_none())
}

/// A name that ends in its byte order, such as `uint32be` or `floatsw`.
fn ordered(name: &str) -> Option<TypeName> {
    let suffixes = [
        ("be", "abcd"),
        ("le", "dcba"),
        ("sw", "cdab"),
        ("swapped", "cdab"),
        ("abcd", "abcd"),
        ("badc", "badc"),
        ("cdab", "cdab"),
        ("dcba", "dcba"),
    ];
    suffixes.iter().find_map(|(suffix, order)| {
        Some(TypeName { order: ByteOrder::parse(order), ..simple(name.strip_suffix(suffix)?)? })
    })
}

fn simple(name: &str) -> Option<TypeName> {
    let byte = |signed, high| DataType::Byte { signed, high };
    let data_type = match name {
        "bool" | "boolean" | "bit" => DataType::unsigned(1),
        "byte" | "usint" | "uint8l" => byte(false, false),
        "sint" | "int8l" => byte(true, false),
        "uint8h" => byte(false, true),
        "int8h" => byte(true, true),
        "short" | "int" | "integer" | "signed" | "signedint" | "signedshort" => DataType::signed(1),
        "word" | "ushort" | "uint" | "unsigned" | "unsignedint" | "unsignedshort" => {
            DataType::unsigned(1)
        }
        "long" | "dint" | "signedlong" => DataType::signed(2),
        "dword" | "ulong" | "udint" | "unsignedlong" => DataType::unsigned(2),
        "llong" | "lint" | "longlong" => DataType::signed(4),
        "qword" | "lword" | "ulint" => DataType::unsigned(4),
        "float" | "real" | "single" | "ieee754" => DataType::Float { registers: 2 },
        "double" | "lreal" => DataType::Float { registers: 4 },
        "string" | "str" | "ascii" | "text" | "char" | "utf8" => DataType::Text,
        "enum" | "bitfield" | "bitmap" | "bitmask" | "flags" | "bcd" => {
            return Some(TypeName::raw(1));
        }
        "sunssf" => DataType::signed(1),
        "lbcd" => return Some(TypeName::raw(2)),
        _ => return sized(name),
    };
    Some(TypeName::of(data_type))
}

/// A name around a size, such as `u16`, `INT32U`, `16-bit signed` or `string20`.
fn sized(name: &str) -> Option<TypeName> {
    let (before, rest) = name.split_at(name.find(|c: char| c.is_ascii_digit())?);
    let (size, after) =
        rest.split_at(rest.find(|c: char| !c.is_ascii_digit()).unwrap_or(rest.len()));
    let size: u32 = size.parse().ok()?;
    let counts_bits = after.starts_with("bit");
    let after = if after == "bits" { "" } else { after.trim_start_matches("bit") };
    let family = format!("{before}{}", after.trim_end_matches("ieee"));
    let integer = |signed| match size {
        8 => Some(TypeName::of(DataType::Byte { signed, high: false })),
        16 | 32 | 64 => Some(TypeName::of(DataType::Integer { signed, registers: size / 16 })),
        48 | 128 => Some(TypeName::raw(size / 16)),
        _ => None,
    };
    match family.replace("integer", "int").as_str() {
        "u" | "uint" | "intu" | "uintt" | "unsigned" | "unsignedint" | "word" | "acc" | "enum"
        | "bitfield" | "bitmap" => integer(false),
        "s" | "i" | "int" | "sint" | "ints" | "intt" | "signed" | "signedint" => integer(true),
        "f" | "fp" | "float" | "real" | "floatingpoint" if matches!(size, 16 | 32 | 64) => {
            Some(TypeName::of(DataType::Float { registers: size / 16 }))
        }
        "" | "flags" if counts_bits && size > 0 => Some(TypeName::raw(size.div_ceil(16))),
        "string" | "str" | "ascii" | "char" => {
            Some(TypeName { doubtful: true, ..TypeName::text(size.div_ceil(2)) })
        }
        _ => None,
    }
}

/// One item in the notation of Python's `struct`, after its byte-order mark.
fn python_struct(code: &str) -> Option<TypeName> {
    if let Some(bytes) = code.strip_suffix('s') {
        return Some(TypeName::text(bytes.parse::<u32>().ok()?.div_ceil(2)));
    }
    Some(TypeName::of(match code.strip_prefix('1').unwrap_or(code) {
        "h" => DataType::signed(1),
        "H" => DataType::unsigned(1),
        "i" | "l" => DataType::signed(2),
        "I" | "L" => DataType::unsigned(2),
        "q" => DataType::signed(4),
        "Q" => DataType::unsigned(4),
        "e" => DataType::Float { registers: 1 },
        "f" => DataType::Float { registers: 2 },
        "d" => DataType::Float { registers: 4 },
        _ => return None,
    }))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_give_their_widths() {
        let widths: [(u32, &[&str]); 4] = [
            (1, &["int16", "U16", "Word", "short", "8BIT", "16BIT_FLAGS", "4bit", "UINT8", ">H"]),
            (2, &["uint32be", "s32", "float", "floatsw", ">f", "INT32U", "32-bit float", "DWord"]),
            (4, &["double", "FLOAT64-IEEE", "uint64_t", "int16[4]", "char[8]", "Float64 (CDAB)"]),
            (6, &["string[6]", "string12", "String(12)", ">12s"]),
        ];
        for (width, names) in widths {
            for name in names {
                assert_eq!(parse(name).and_then(|t| t.width), Some(width), "{name}");
            }
        }
        for name in ["", "6", "unit16", "flaot", "int17", "f", "0bit", ">2f", "table"] {
            assert_eq!(parse(name), None, "{name}");
        }
    }

    #[test]
    fn names_give_their_sign_and_order() {
        assert_eq!(parse("INT32U").unwrap().data_type, Some(DataType::unsigned(2)));
        assert_eq!(parse("16-bit signed integer").unwrap().data_type, Some(DataType::signed(1)));
        assert_eq!(parse("floatsw").unwrap().order, ByteOrder::parse("CDAB"));
        assert_eq!(parse("<f").unwrap().order, ByteOrder::parse("DCBA"));
    }
}
