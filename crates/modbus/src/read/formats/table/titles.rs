//! How strongly a column's title suggests each role.

use crate::read::notation::time;
use crate::read::notation::words::words;
use crate::read::options::Column;

/// In rising order of trust.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Hint {
    /// The title says nothing, and only unmistakable cells can give the role.
    Silent,
    /// The title is used for this role and for others.
    Weak,
    Likely,
    /// The title names the role.
    Plain,
}

pub(crate) fn says_hex(title: &str) -> bool {
    words(title).iter().any(|word| matches!(word.as_str(), "hex" | "hexadecimal" | "hexaddress"))
}

pub(crate) fn says_decimal(title: &str) -> bool {
    words(title).iter().any(|word| among(word, "dec decimal dez dezimal"))
}

/// Whether `true` under this title means that a value is not polled.
pub(crate) fn says_skip(title: &str) -> bool {
    among(&words(title).concat(), "disabled disable skip ignore omit")
}

/// Whether a title such as "Bits/Sign" speaks of a number of bits, and not of which bits.
pub(crate) fn says_bits(title: &str) -> bool {
    let words = words(title);
    let has = |list| words.iter().any(|word| among(word, list));
    has("bits bit") && !has("mask position pos offset index start") && words != ["bit"]
}

/// Whether a column bears on how registers become a number, in a way that differs among vendors.
pub(crate) fn affects_decoding(title: &str) -> bool {
    let whole = words(title).concat();
    hint(Column::Order, title).is_some()
        || among(&whole, "bit bitno bitnumber bitindex bitposition bitoffset mask bitmask")
        || among(&whole, "gain factor scalefactor scalingfactor scaling divisor offset")
}

/// `None` if the title rules the role out.
pub(crate) fn hint(role: Column, title: &str) -> Option<Hint> {
    let mut words = words(title);
    let measures = words.iter().any(|word| among(word, "regs registers words bytes bits"));
    // These say how the cells are written, not what they are.
    words.retain(|word| {
        !among(word, "modbus dec decimal hex hexadecimal in of byte bytes bit bits")
            && !(role == Column::Interval
                && (time::is_unit(word) || word.starts_with(|c: char| c.is_ascii_digit())))
    });
    let whole = words.concat();
    let is = |titles: &str| among(&whole, titles);
    let has = |parts: &str| parts.split(' ').any(|part| whole.contains(part));
    let has_word = |list: &str| words.iter().any(|word| among(word, list));
    let addresses = has("addr adres direcci indirizzo endere 地址 адрес") || has_word("adr");
    // "To address" is where a value ends, but "Address to use" and "Register to write" are not.
    let places = "to addr address adr adresse reg register no nr number";
    let up_to = has_word("to") && words.iter().all(|word| among(word, places));
    let ends = has_word("end last stop") || up_to || is("endaddress addressend addrend endaddr");
    let slaves = has("slave station server") || is("unitid unitidentifier deviceid deviceaddress");
    // "Reg", "Register no." and "First register" do, but "No. of registers" is a length.
    let numbers_a_register = ["register", "reg"].iter().any(|word| {
        let after = |rest| among(rest, "number num no nr id index idx start offset");
        whole.strip_prefix(word).is_some_and(|rest| rest.is_empty() || after(rest))
            || whole.strip_suffix(word).is_some_and(|rest| among(rest, "start starting first"))
    });
    let (plain, likely, weak) = match role {
        Column::Address if ends || slaves || has_word("ip mac type name count length") => {
            return None;
        }
        // It numbers the rows more often than it holds addresses, so it is the last resort.
        Column::Address if is("id") => return Some(Hint::Silent),
        Column::Address => (
            is("address addr registeraddress startaddress protocoladdress pduaddress"),
            addresses,
            is("registers start first from offset 寄存器") || numbers_a_register,
        ),
        Column::End => (ends && (addresses || has("reg")), is("end last to"), false),
        Column::Slave => (is("slave slaveid slaveaddress unitid"), slaves, is("device node")),
        Column::Table => (
            is("table functioncode fc registertype inputtype"),
            has("function funktion funkc fonction funci funz funç функци 功能码")
                || is("func funccode readfc fcode regtype"),
            has("typ") || is("register area kind"),
        ),
        Column::Type => (
            is("type datatype dtype valuetype"),
            has("typ format 类型"),
            is("size length encoding"),
        ),
        Column::Length => (
            is("length len quantity qty words wordcount registercount numberregisters"),
            is("size count registers regs width datalength datasize registerlength lengthwords \
                sizewords lengthregisters sizeregisters numregisters noregisters regcount länge \
                nbreg nregs numregs anzahl 长度")
                || has_word("cnt")
                || (has_word("number no nb nr num") && measures),
            whole.is_empty() && title.to_lowercase().contains("bytes"),
        ),
        Column::Order => (is("order byteorder wordorder"), has("endian") || is("swap"), false),
        Column::Scale => (is("scale multiplier"), false, false),
        Column::Interval => {
            let brief = is("poll polling scan rate refresh");
            let polls = has("scan poll read update refresh sampl abfrage");
            (
                is("interval period") || (polls && has("interval period rate")),
                is("intervall cycle cycletime zyklus")
                    || (polls && has("time cycle freq every"))
                    || (brief && time::unit_in(title).is_some()),
                brief,
            )
        }
        Column::Poll => (
            is("poll polled polling enabled enable"),
            is("active isactive aktiv scan read readable use used")
                || has("enable poll")
                || says_skip(title),
            false,
        ),
        // Under "writable", a W does not rule out reads.
        Column::Access => (
            is("rw readwrite"),
            has("access zugriff permission readwrite writeread 读写") || is("rorw wr"),
            is("mode attribute attr type operation"),
        ),
        Column::Unit => (is("unit units"), is("engunits unitmeasurement uom einheit 单位"), false),
        Column::Name => (
            is("name"),
            has("name designation bezeichnung 名称") || is("tag label variable parameter signal"),
            is("description beschreibung register point id key topic"),
        ),
    };
    let hints = [(plain, Hint::Plain), (likely, Hint::Likely), (weak, Hint::Weak)];
    let found = hints.into_iter().find_map(|(holds, hint)| holds.then_some(hint));
    let shows_in_cells =
        matches!(role, Column::Table | Column::Type) && !has("name description direction richtung");
    found.or(shows_in_cells.then_some(Hint::Silent))
}

fn among(word: &str, list: &str) -> bool {
    list.split_whitespace().any(|entry| entry == word)
}
