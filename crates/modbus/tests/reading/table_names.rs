use regframe_modbus::{ReadOptions, Table};

use crate::{assert_mentions, places, read, read_files, read_with};

#[test]
fn a_files_name_gives_the_table_only_beyond_doubt() {
    let mut flagged = ReadOptions::default();
    flagged.table = Some(Table::Discrete);
    for (name, expected) in [
        ("input-registers.tsv", Some(Table::Input)),
        ("Meter9_InputRegs.csv", Some(Table::Input)),
        ("meter_v1.2.input_registry_map.csv", Some(Table::Input)),
        ("meter_fc04.txt", Some(Table::Input)),
        ("plc coils.csv", Some(Table::Coil)),
        ("discrete_inputs.csv", Some(Table::Discrete)),
        ("input.csv", None),
        ("inputs.csv", None),
        ("input_file.csv", None),
        ("fan_coils.csv", None),
        ("ac_input_registers.csv", None),
        ("holding_and_input_registers.csv", None),
    ] {
        for content in ["name,address\na,5", "5"] {
            let map = read_files(&[(name, content)], &ReadOptions::default()).unwrap();
            assert_eq!(map.values()[0].table(), expected.unwrap_or(Table::Holding), "{name}");
            let source = if expected.is_some() { "the file's name" } else { "assumed holding" };
            assert_mentions(&map.notes().concat(), source);
            assert_eq!(
                places(&read_files(&[(name, content)], &flagged).unwrap()),
                "1:discrete:5+1"
            );
        }
    }
    let stated = read_files(&[("coils.csv", "table,address\n4,5")], &ReadOptions::default());
    assert_eq!(places(&stated.unwrap()), "1:input:5+1");
}

#[test]
fn a_column_of_tables_is_known_by_its_cells() {
    for (title, cell, expected) in [
        ("Rodzaj", "Input", Table::Input),
        ("Registertyp", "input", Table::Input),
        ("Fonction", "04", Table::Input),
        ("Zugriff", "FC4", Table::Input),
        ("Bereich", "3x", Table::Input),
        ("Kind", "analog_input_registers", Table::Input),
        ("x", "Discrete Input Contacts", Table::Discrete),
        ("Table", "discrete_output_coils", Table::Coil),
        ("Table", "Analog Input", Table::Input),
        ("Function", "Read Input Registers (0x04)", Table::Input),
        ("Direction", "Input", Table::Holding),
        ("Nom", "Input 1", Table::Holding),
        ("Signal type", "Digital Input", Table::Holding),
    ] {
        let map = read(format!("address;{title}\n1;{cell}\n2;{cell}"));
        assert_eq!(map.values()[1].table(), expected, "{title}: {cell}");
        assert_eq!(map.notes().concat().contains("assumed"), expected == Table::Holding);
    }
    assert_mentions(&read("address,Kod\n1,4\n2,4").warnings()[0], "--column table=\"Kod\"");
}

#[test]
fn a_heading_may_say_more_than_its_table() {
    for file in ["Table 7: Input registers (read only)\nname,address\na,1", "Input registers\n1"] {
        assert_eq!(places(&read(file)), "1:input:1+1", "{file}");
    }
    let remark = "Note: see the input registers too\nname,address\na,1";
    assert_eq!(places(&read(remark)), "1:holding:1+1");
}

#[test]
fn the_users_table_beats_only_a_heading_that_covers_the_whole_file() {
    let as_input = |file| places(&read_with(file, |o| o.table = Some(Table::Input)).unwrap());
    assert_eq!(as_input("Holding registers\nname,address\na,1"), "1:input:1+1");
    assert_eq!(as_input("name,address\na,1\nCoils\nb,2"), "1:input:1+1 1:coil:2+1");
}

#[test]
fn initials_give_the_table_only_under_a_title_that_asks_for_it() {
    let file = |title| format!("address,{title}\n1,H\n1,i\n1,c\n1,D");
    for title in ["table", "RegType", "Function"] {
        assert_eq!(
            places(&read(file(title))),
            "1:holding:1+1 1:input:1+1 1:coil:1+1 1:discrete:1+1"
        );
    }
    assert_mentions(&read(file("Area")).warnings().concat(), "--column table=\"Area\"");
    assert_eq!(places(&read("address,reg type\n1,I16\n2,I32")), "1:holding:1+1 1:holding:2+2");
}

#[test]
fn a_line_of_a_wrapped_sentence_is_no_heading() {
    for remark in [
        "# These mirror the main meter's\n# input registers.",
        "# The input registers of the older\n# model have moved, so that nothing of them is below",
        "Written at start and copied to\nInput Registers.",
    ] {
        let map = read(format!("{remark}\nname,address\na,1"));
        assert_eq!(places(&map), "1:holding:1+1", "{remark}");
        assert_mentions(&map.warnings()[0], "--table input");
    }
    for heading in [
        "# Map of the dosing pump\n# Input registers",
        "# map of the dosing pump\n# input registers",
        "# This is the map of our pump.\n# input registers",
        "# Input registers\n# all of them are read by the gateway once a second.",
        "# Input registers of the dosing pump\n# All of them are read once a second.",
    ] {
        let map = read(format!("{heading}\nname,address\na,1"));
        assert_eq!((&*places(&map), map.warnings().len()), ("1:input:1+1", 0), "{heading}");
    }
}
