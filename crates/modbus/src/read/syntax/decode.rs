//! A register file's text, with lines that end in `\n`.

use regframe_output::decode::{Decoded, Encoding, WINDOWS_1252, decode, guess};

use crate::message::{Message, Setting, quoted};
use crate::read::collector::Collector;
use crate::read::error::ReadError;

pub(crate) fn text(bytes: &[u8], out: &mut Collector) -> Result<String, ReadError> {
    // A byte-order mark overrules the label, even one that we do not know, such as Python's utf-8-sig.
    let label = out.options.encoding.as_ref().filter(|_| Encoding::for_bom(bytes).is_none());
    let stated = label.map(|label| {
        Encoding::for_label(label.as_bytes()).ok_or_else(|| {
            let label = quoted(label);
            ReadError::new(format!("unknown encoding {label}; try utf-8, windows-1250 or gbk"))
        })
    });
    let stated = stated.transpose()?;
    let Decoded { text, encoding, damaged_line } =
        decode(bytes, stated.unwrap_or_else(|| guess(bytes)));
    if stated.is_none() && encoding == WINDOWS_1252 {
        let guess = "not UTF-8, so decoded as windows-1252; if names look wrong, pass ";
        out.note(Message::new(guess).then(Setting::Encoding));
    }
    if text.contains('\0') {
        return Err(ReadError::new(
            "this is not UTF-8, UTF-16 or 8-bit text, nor an xlsx workbook; save it as CSV or xlsx",
        ));
    }
    if let Some(line) = damaged_line {
        let name = encoding.name();
        return Err(ReadError::at(line, format!("not valid {name}; save the file again as UTF-8")));
    }
    // Joined files carry byte-order marks inside, pasted text zero-width spaces, DOS files a Ctrl-Z.
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    Ok(if text.is_ascii() { text } else { text.replace(['\u{feff}', '\u{200b}'], "") }
        .replace('\u{1a}', ""))
}
