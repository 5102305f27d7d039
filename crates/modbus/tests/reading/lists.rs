use regframe_modbus::{Addressing, parse_addresses};

use crate::{assert_mentions, places, read, read_with, refusal};

#[test]
fn every_layout_gives_the_same_set() {
    for text in [
        "1\n2\n19\n20\n21\n",
        "1,2,19-21",
        "21 20\t19; 2 1 1",
        "# registers\r\n1 # first\r\n\r\n0x2\r\n19 - 21\r\n",
        "[1, 2, 19, 20, 21]",
        "\u{feff}address\n1\n2\n19..21",
        "Meter 5, all phases\n\n1,2,19-21",
        "Address (hex)\n01\n02\n13-15",
    ] {
        let expected = [("slave1-holding".to_owned(), vec![1, 2, 19, 20, 21])];
        assert_eq!(read(text).address_sets(), expected, "{text:?}");
    }
}

#[test]
fn a_list_may_hold_any_u32() {
    assert_eq!(read("4294967294-4294967295").address_sets()[0].1, [u32::MAX - 1, u32::MAX]);
}

#[test]
fn a_bad_entry_is_refused_with_its_line() {
    for (entry, cause) in [
        ("-5", "not an address"),
        ("1.5", "not an address"),
        ("seven", "not an address"),
        ("3 -", "not an address"),
        ("9-5", "backwards"),
        ("4294967296", "above the largest"),
        ("00A0", "--hex"),
        ("40,001", "one number"),
    ] {
        let message = refusal(format!("1\n{entry}\n3"));
        assert!(message.starts_with("line 2: "), "{message}");
        assert_mentions(&message, cause);
    }
    assert_mentions(&refusal("# nothing\n"), "no values");
}

#[test]
fn two_columns_without_a_header_raise_a_warning() {
    assert_mentions(&read("100,2\n200,4").warnings()[0], "add a header");
}

#[test]
fn numbering_is_applied_only_when_asked_for() {
    let literal = read("40001 40002 30005");
    assert_eq!(places(&literal), "1:holding:40001+1 1:holding:40002+1 1:holding:30005+1");
    assert_mentions(&literal.warnings()[0], "--addressing modicon");
    assert!(read("40001 20000").warnings().is_empty());

    let with =
        |text, addressing| read_with(text, |o| o.addressing = addressing).map(|m| places(&m));
    assert_eq!(with("1 501", Addressing::OneBased).unwrap(), "1:holding:0+1 1:holding:500+1");
    assert_eq!(
        with("00001 10002 30003 40004 465536 010001", Addressing::Modicon).unwrap(),
        "1:coil:0+1 1:discrete:1+1 1:input:2+1 1:holding:3+1 1:holding:65535+1 1:coil:10000+1"
    );
    assert!(with("0", Addressing::OneBased).is_err());
    for text in ["40000", "20001", "465537", "39999-40001", "40001-400002"] {
        assert!(with(text, Addressing::Modicon).is_err(), "{text}");
    }
}

#[test]
fn an_unknown_numbering_lists_the_choices() {
    let message = "base1".parse::<Addressing>().unwrap_err().to_string();
    assert_mentions(&message, "protocol, one-based, modicon");
}

#[test]
fn an_argument_is_sorted_and_bounded() {
    assert_eq!(parse_addresses("19-21,2,1,20").unwrap(), [1, 2, 19, 20, 21]);
    assert_eq!(parse_addresses("1-1000000").unwrap().len(), 1_000_000);
    for text in ["", "a", "0-1000000", "1-1000000,7", "0-4294967295"] {
        assert!(parse_addresses(text).is_err(), "{text}");
    }
}
