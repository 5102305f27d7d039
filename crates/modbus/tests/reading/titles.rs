//! Titles and columns that could be taken for something else.

use regframe_modbus::Column;

use crate::{assert_mentions, places, read, read_with};

#[test]
fn to_marks_an_end_only_in_a_title_that_says_nothing_else() {
    for title in ["Address to read on model B", "Register to write", "Refers to address"] {
        let map = read(format!("Address,{title},Type\n4,204,u16\n5,205,float32"));
        assert_eq!(places(&map), "1:holding:4+1 1:holding:5+2", "{title}");
    }
    for title in ["To", "To address", "Register to", "To reg. no (dec)", "Last address used"] {
        let map = read(format!("Address,{title}\n4,6\n7,7"));
        assert_eq!(places(&map), "1:holding:4+3 1:holding:7+1", "{title}");
    }
}

#[test]
fn a_number_of_bytes_is_a_length_but_the_number_of_a_byte_is_not() {
    for title in ["No. of bytes", "Number of Bytes", "nr_bytes"] {
        let map = read(format!("Address,{title},Type\n0,2,u16\n1,9,text"));
        assert_eq!(places(&map), "1:holding:0+1 1:holding:1+5", "{title}");
    }
    assert_eq!(places(&read("Address,Byte no.,Name\n0,7,a")), "1:holding:0+1");
}

#[test]
fn a_header_may_run_over_two_rows() {
    for file in [
        "Kiln\nModbus,Point,Type\nregister,name,\n8,heat,float32\n10,door,u16",
        "Modbus,Tag,Type\nAddress\n8,heat,float32\n10,door,u16",
    ] {
        let map = read(file);
        assert_eq!(places(&map), "1:holding:8+2 1:holding:10+1", "{file}");
        assert_eq!(map.values()[1].name(), "door");
        assert_eq!(map.warnings(), [""; 0]);
    }
    let file = "Modbus,Tag,Type\nAddress\n8,heat,float32";
    assert_eq!(places(&read_with(file, |o| o.header_line = Some(1)).unwrap()), "1:holding:8+2");
    // A header that stands by itself takes nothing from the row above.
    let map = read("Site,Hall,Station\nAddress,Type,Min\n8,u16,5");
    assert_eq!(places(&map), "1:holding:8+1");
}

#[test]
fn a_table_among_types_holds_for_its_own_row() {
    let few = "Address,Type\n1,Coil\n1,float32\n3,u16";
    assert_eq!(places(&read(few)), "1:coil:1+1 1:holding:1+2 1:holding:3+1");
    assert_eq!(read(few).warnings(), [""; 0]);
    let most = "Address,Data type\n1,Coil\n2,Discrete input\n1,u32";
    assert_eq!(places(&read(most)), "1:coil:1+1 1:discrete:2+1 1:holding:1+2");
    let late = String::from_iter((0..300).map(|address| format!("{address},u16\n")));
    assert!(places(&read(format!("Address,Type\n{late}2,coil"))).ends_with(" 1:coil:2+1"));

    let off = read_with(few, |o| o.columns = vec![(Column::Table, "none".into())]).unwrap();
    assert_eq!(places(&off), "1:holding:1+1 1:holding:1+2 1:holding:3+1");
}

#[test]
fn values_that_run_into_the_next_are_reported_with_the_likely_cause() {
    for (file, advice) in [
        ("Address,Count,Type\n0,4,u16\n1,4,u16", "not its length, pass --column length=none"),
        ("Address,Last address\n0,100\n1,101", "not its end, pass --column end=none"),
        ("Address,Type\n5001,u32\n5002,u32", "32 bits at each address"),
        ("Address,Type\n0-3,text\n2-5,text", "check its address and length"),
    ] {
        let warnings = read(file).warnings().concat();
        assert_mentions(&warnings, "line 2: overlaps the value at the next address");
        assert_mentions(&warnings, advice);
    }
    let usual = "Slave,Address,Type\n1,0,u64\n1,0,u32\n1,2,u32\n1,3,u16\n1,4,u32\n2,5,u32";
    assert_eq!(read(usual).warnings(), [""; 0]);
}

#[test]
fn a_registers_number_is_its_address() {
    for title in ["Reg Number", "register_num", "RegisterIdx", "First register", "start_reg"] {
        let map = read(format!("name,{title},No. of registers\na,7,2\nb,9,1"));
        assert_eq!(places(&map), "1:holding:7+2 1:holding:9+1", "{title}");
    }
}
