//! What people call the four tables.

use super::words::words;
use crate::Table;

/// Reads a cell under a title that asks for the table: a name, its initial, a function code or a
/// prefix (`4x`).
pub(crate) fn parse(text: &str) -> Option<Table> {
    by_name(text)
        .or(by_initial(text))
        .or_else(|| by_code(text))
        .or_else(|| mentioned(text))
        .or_else(|| {
            Some(match letters(text).trim_end_matches('s') {
                "do" | "digitaloutput" | "binaryoutput" => Table::Coil,
                "digitalinput" | "binaryinput" => Table::Discrete,
                "ao" | "analogoutput" | "analogoutputregister" => Table::Holding,
                "writesingleregister" | "writemultipleregister" => Table::Holding,
                "ai" | "analoginput" => Table::Input,
                _ => return None,
            })
        })
}

pub(crate) fn by_initial(text: &str) -> Option<Table> {
    match text {
        "c" | "C" => Some(Table::Coil),
        "d" | "D" => Some(Table::Discrete),
        "h" | "H" => Some(Table::Holding),
        "i" | "I" => Some(Table::Input),
        _ => None,
    }
}

/// Reads `Holding`, `input_register`, `03 - Read Holding Registers`, `analog_input_registers`.
pub(crate) fn by_name(text: &str) -> Option<Table> {
    const FILLERS: &str = "modbus read write only single multiple registers register regs reg \
                           status table contacts contact fc";
    let whole = letters(text);
    let name = FILLERS.split(' ').fold(whole.clone(), |name, filler| name.replace(filler, ""));
    match name.trim_matches('x').trim_end_matches('s') {
        "coil" | "outputcoil" | "discreteoutput" | "discreteoutputcoil" => Some(Table::Coil),
        "discrete" | "discreteinput" | "di" => Some(Table::Discrete),
        "holding" | "hold" | "hr" | "halte" | "analogoutputholding" => Some(Table::Holding),
        // "Input status" is the old name of discrete inputs.
        "input" if whole.contains("status") => Some(Table::Discrete),
        "input" | "ir" => Some(Table::Input),
        "analoginput" | "eingang" if whole.contains("reg") => Some(Table::Input),
        _ => None,
    }
}

/// Reads a cell that may be about anything, where "Inputs" or 4 need not be a table.
pub(crate) fn beyond_doubt(text: &str) -> Option<Table> {
    let whole = letters(text);
    let plain = ["reg", "holding", "coil", "discrete"].iter().any(|word| whole.contains(word));
    let coded = whole == "fc" || (text.len() == 2 && text.ends_with('x'));
    by_name(text).filter(|_| plain).or_else(|| by_code(text).filter(|_| coded))
}

/// Reads a heading or a file's name, which may say more: `Table 3: Input registers`, `meter_fc4`.
pub(crate) fn mentioned(text: &str) -> Option<Table> {
    let words = words(text);
    let has = |list: &str| list.split(' ').any(|entry| words.iter().any(|word| word == entry));
    if words.len() > 12 || has("note see not no use") || (has("holding") && has("input")) {
        return None;
    }
    // An inverter's "AC input registers" and a "fan coils" unit name no table.
    let whole = ["ac", "dc", "pv", "grid", "mains", "digital", "fan", "heating", "cooling"]
        .iter()
        .filter(|word| has(word) || word.len() > 2)
        .fold(letters(text), |whole, word| {
            whole.replace(&format!("{word}input"), "").replace(&format!("{word}coil"), "")
        });
    let phrases = [
        (Table::Coil, "coils coilstatus coilreg coilmap"),
        (Table::Discrete, "discreteinput"),
        (Table::Holding, "holdingreg haltereg"),
        (Table::Input, "inputreg eingangsreg"),
    ];
    let whole = whole.replace("discreteinputreg", "discreteinput");
    let spelt = phrases.into_iter().filter(|(_, list)| list.split(' ').any(|p| whole.contains(p)));
    let coded = words.iter().filter(|word| word.starts_with("fc")).filter_map(|word| by_code(word));
    let mut found = spelt.map(|(table, _)| table).chain(coded).chain(beyond_doubt(text));
    found.next().filter(|&first| found.all(|other| other == first))
}

fn letters(text: &str) -> String {
    text.to_lowercase().replace(|c: char| !c.is_alphabetic(), "")
}

/// Of several codes, as in `03/06/16`, the first decides.
fn by_code(text: &str) -> Option<Table> {
    let lower = text.to_ascii_lowercase();
    let code = lower.trim_start_matches("fc").trim_start().split([',', '/', ';', ' ']).next()?;
    match code {
        "0x" => return Some(Table::Coil),
        "1x" => return Some(Table::Discrete),
        "3x" => return Some(Table::Input),
        "4x" => return Some(Table::Holding),
        _ => {}
    }
    match super::address::number(code, false)?.value {
        1 | 5 | 15 => Some(Table::Coil),
        2 => Some(Table::Discrete),
        3 | 6 | 16 | 23 => Some(Table::Holding),
        4 => Some(Table::Input),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn codes_and_names_agree() {
        let spellings: [(Table, &[&str]); 4] = [
            (Table::Coil, &["1", "coils", "0x", "FC01", "01 - READ COILS"]),
            (Table::Discrete, &["02", "discrete_input", "1x", "Input Status"]),
            (Table::Holding, &["3", "0x03", "Holding", "4x", "03/06/16", "holdings", "0x10"]),
            (Table::Input, &["04", "MODBUS_INPUT_REGISTER", "read_input_register", "3x"]),
        ];
        for (table, names) in spellings {
            for name in names {
                assert_eq!(parse(name), Some(table), "{name}");
            }
        }
        assert_eq!(parse("7"), None);
        assert_eq!(beyond_doubt("Inputs"), None);
    }
}
