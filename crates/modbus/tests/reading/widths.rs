use crate::{assert_mentions, read};

fn lengths(title: &str, cells: &[&str]) -> Vec<u32> {
    let rows = cells.iter().zip(1..).map(|(cell, row)| format!("{row}00;{cell}\n"));
    let map = read(format!("address;{title}\n{}", String::from_iter(rows)));
    map.values().iter().map(|value| value.length()).collect()
}

#[test]
fn numbers_are_widths_in_bits_where_the_title_or_a_sign_says_so() {
    for (title, cells, expected) in [
        ("Bits", ["16", "32", "64"], [1, 2, 4]),
        ("Bit width", ["16", "32", "64"], [1, 2, 4]),
        ("Size", ["16", "32", "64U"], [1, 2, 4]),
        ("Aufbau", ["32", "32", "16s"], [2, 2, 1]),
        ("Type", ["float", "32", "32S"], [2, 2, 2]),
        ("Bits", ["12", "32", "32S"], [1, 2, 2]),
        // These are lengths in registers, a vendor's codes, and masks or places of bits.
        ("Size", ["16", "32", "64"], [16, 32, 64]),
        ("Type", ["16", "32", "64"], [1, 1, 1]),
        ("Bit mask", ["16", "32", "64"], [1, 1, 1]),
        ("Bits", ["4", "16", "32"], [1, 1, 1]),
    ] {
        assert_eq!(lengths(title, &cells), expected, "{title}: {cells:?}");
    }
    let beside_types = read("address,type,bits\n0,int,16\n1,int,32");
    assert_mentions(&beside_types.warnings()[0], "--column type=\"bits\"");
}

#[test]
fn a_known_type_keeps_its_width_under_an_unknown_ending() {
    let names = ["UINT32R", "floatR", "s64_rev", "double inverse", "u16 x", "ENUM_A", "meter32"];
    for title in ["type", "Format"] {
        assert_eq!(lengths(title, &names), [2, 2, 4, 4, 1, 1, 1]);
    }
    let map = read("address,type\n0,UINT32R");
    assert_mentions(&map.warnings()[0], "unknown type \"UINT32R\"; took 2 registers");
}
