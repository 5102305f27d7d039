use regframe_modbus::{Addressing, Column, Table};

use crate::{assert_mentions, places, read, read_with, refusal};

const CLEAN: &str = "name,slave,table,address,type\nTür,1,input,10,float32\nb,2,holding,20,int16\n";
const PLACES: &str = "1:input:10+2 2:holding:20+1";

#[test]
fn a_file_reads_the_same_however_it_was_saved() {
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let quoted = CLEAN.lines().map(|line| format!("\"{}\"\n", line.replace(',', "\", \"")));
    let saved: [Vec<u8>; 15] = [
        format!("\u{feff}{CLEAN}").into(),
        utf16(&format!("\u{feff}{CLEAN}"), u16::to_le_bytes),
        utf16(CLEAN, u16::to_be_bytes),
        CLEAN.chars().map(|c| u8::try_from(c).unwrap()).collect(),
        CLEAN.replace('\n', "\r\n").into(),
        CLEAN.replace('\n', "\r").into(),
        CLEAN.replace(',', "\t").into(),
        CLEAN.replace(',', " | ").into(),
        CLEAN.replace(',', "   ").into(),
        format!("sep=;\n{}", CLEAN.replace(',', ";")).into(),
        CLEAN.replace('\n', ",,\n\n,,,\n").into(),
        format!("Register map, rev. 2\nSlave address,1\n\n{CLEAN}").into(),
        format!("# {CLEAN}").into(),
        CLEAN.replace("address", "Modbus Address").replace("float", "FLOAT").into(),
        quoted.collect::<String>().into(),
    ];
    for bytes in saved {
        let (map, shown) = (read(&bytes), String::from_utf8_lossy(&bytes));
        assert_eq!((places(&map).as_str(), map.values()[0].name()), (PLACES, "Tür"), "{shown}");
        assert_eq!(map.warnings(), [""; 0], "{shown}");
    }
}

#[test]
fn cells_outweigh_a_misleading_title() {
    let map = read("register,id,size,unit,type\nvolts,10,f32,2,input\namps,20,u16,3,holding");
    assert_eq!(places(&map), "1:input:10+2 1:holding:20+1");
    assert_eq!(map.values()[0].name(), "volts");
    assert_eq!(places(&read("Adresse;Art;Bereich\n5;float;Input Register")), "1:input:5+2");
}

#[test]
fn a_row_number_is_not_taken_for_the_address() {
    let map = read("ID,Name,Register\n1,a,100\n2,b,200");
    assert_eq!(
        (places(&map).as_str(), map.warnings()),
        ("1:holding:100+1 1:holding:200+1", &[][..])
    );
}

#[test]
fn each_of_several_tables_has_its_own_columns() {
    let map = read(
        "Address,Baud\n1,9600\n\nCoils\nname,address\na,1\nname,address\nb,2\n\
         Input registers\nlabel,type,address\nc,u32,9",
    );
    assert_eq!(places(&map), "1:coil:1+1 1:coil:2+1 1:input:9+2");
    assert_eq!(
        map.warnings(),
        ["line 2: skipped, as it stands above the header; see --header-line"]
    );
}

#[test]
fn the_width_comes_from_a_range_a_length_or_a_type() {
    for (file, expected) in [
        ("address,type\n0150-0159,uint16", &[10][..]),
        ("addr,addr_end,type\n4,7,uint16\n9,,float", &[4, 2]),
        ("address,type,count\n0,string,8\n10,uint32,\n20,uint32,1", &[8, 2, 2]),
        ("address,type,size\n0,uint16,2\n1,float32,4\n3,string,20", &[1, 2, 10]),
        ("address,Length (bytes)\n0,4\n2,3", &[2, 2]),
        ("address,type,length\n0,ushort,32byte\n1,ascii,6byte", &[1, 3]),
        ("address,table,type\n0,coil,float32", &[1]),
    ] {
        let lengths: Vec<_> = read(file).values().iter().map(|value| value.length()).collect();
        assert_eq!(lengths, expected, "{file}");
    }
}

#[test]
fn every_doubt_is_reported_with_its_line() {
    let file =
        "name,address,type\n\"a\nb\",1,blob\nc,3,blob\n\nTotals\nd,n/a\n#e,7\nf,8,string\ng,9,u16";
    let expected = [
        "lines 2, 4: unknown type \"blob\"; took 1 register",
        "line 6: skipped, as it has no address",
        "line 7: skipped, as \"n/a\" is not an address",
        "line 8: skipped, as it starts with #",
        "line 9: no length for type \"string\"; took 1 register",
    ];
    assert_eq!(read(file).warnings(), expected);
}

#[test]
fn a_second_address_column_is_mentioned_if_it_differs() {
    assert!(read("Address (hex),Address (dec)\n0010,16").warnings().is_empty());
    let map = read("register,address\n40001,0\n40002,1");
    assert_eq!(places(&map), "1:holding:0+1 1:holding:1+1");
    assert_mentions(&map.warnings()[0], "--column address=\"register\"");
}

#[test]
fn headings_and_merged_cells_carry_the_table_down() {
    let headed = read("Coils\nname,address\na,1\nInput registers\nb,2");
    assert_eq!(places(&headed), "1:coil:1+1 1:input:2+1");
    let merged = read("table,address\ninput,1\n,2");
    assert_eq!(places(&merged), "1:input:1+1 1:input:2+1");
    assert_eq!(merged.warnings(), ["line 3: no table, so took input"]);
}

#[test]
fn options_override_each_choice() {
    let with_columns = |file: &str, columns: &[(Column, &str)]| {
        let columns = columns.iter().map(|&(role, column)| (role, column.to_owned())).collect();
        read_with(file, |o| o.columns = columns).map(|map| places(&map))
    };
    let chosen = with_columns("address,Where,type\n1,5,u32", &[(Column::Address, "where")]);
    assert_eq!(chosen.unwrap(), "1:holding:5+2");
    let headless = with_columns("a,1,u32\nb,5,u16", &[(Column::Address, "2")]);
    assert_eq!(headless.unwrap(), "1:holding:1+2 1:holding:5+1");
    let untyped = with_columns("address,type\n1,u32", &[(Column::Type, "none")]);
    assert_eq!(untyped.unwrap(), "1:holding:1+1");
    let missing = with_columns(CLEAN, &[(Column::Type, "kind")]).unwrap_err();
    assert_mentions(&missing.to_string(), "no column \"kind\"");

    let map = read_with(b"name:address\n\xb9:1A", |o| {
        (o.delimiter, o.encoding) = (Some(':'), Some("windows-1250".into()));
        (o.hex, o.slave, o.table) = (true, Some(7), Some(Table::Input));
    });
    let map = map.unwrap();
    assert_eq!((places(&map).as_str(), map.values()[0].name()), ("7:input:26+1", "ą"));
}

#[test]
fn what_would_be_a_guess_is_refused() {
    for (file, cause) in [
        ("name,address\na,0010\nb,001A", "line 3: \"001A\" is not a decimal address"),
        ("name,address\na,0010\nb,A000", "line 3: \"A000\" is not a decimal address"),
        ("name,address\na,-1", "line 2: \"-1\" is not an address"),
        ("address,length\n1,0", "line 2: the length is 0"),
        ("address,length\n4294967295,2", "line 2: the value runs past"),
        ("slave,address\n256,1", "line 2: \"256\" is not a slave"),
        ("table,address\nholding,1\nshelf,2", "line 3: unknown table \"shelf\""),
        ("volts,1,u32\namps,5,u16", "--column address=2"),
        ("name,address\n", "no values"),
    ] {
        assert_mentions(&refusal(file), cause);
    }
    let clash = read_with("table,address\ninput,40001", |o| o.addressing = Addressing::Modicon);
    assert_mentions(&clash.unwrap_err().to_string(), "Modicon number says holding");
}

#[test]
fn no_control_character_reaches_the_terminal() {
    let map = read("name,address,type\n\"a\u{1b}[2J\nb\u{202e}\",1,\u{1b}[31m");
    assert_eq!(map.values()[0].name(), "a [2J b");
    assert!(!map.warnings().concat().contains('\u{1b}'));
}

#[test]
fn each_slave_and_table_is_an_address_set() {
    let map = read("slave,table,address,length\n10,input,5,2\n2,holding,9,1\n10,input,4,2");
    let expected =
        [("slave2-holding".to_owned(), vec![9]), ("slave10-input".into(), vec![4, 5, 6])];
    assert_eq!(map.address_sets(), expected);
}

#[test]
fn a_row_of_sums_is_no_value_but_a_register_called_total_is() {
    let summed = read(format!("{CLEAN}Total,3,,30,\n"));
    assert_eq!(places(&summed), places(&read(CLEAN)));
    assert_mentions(&summed.warnings().concat(), "line 4: skipped, as its address is the total");
    for row in ["Total,1,input,30,int16", "Total,1,,31,"] {
        assert_eq!(read(format!("{CLEAN}{row}")).values().len(), 3);
    }
    let unclear = read("name,address\na,1\nb,2\nTotal,3");
    assert_eq!(unclear.values().len(), 3);
    assert_mentions(&unclear.warnings().concat(), "line 4: read as a value, though");
}

#[test]
fn a_length_is_read_under_its_usual_titles_or_else_doubted() {
    let file = |title| format!("Address,{title},Name\n100,2,a\n110,4,b");
    for title in ["Number of regs", "No. of regs", "Nb words", "CNT (WORD)"] {
        assert_eq!(places(&read(file(title))), "1:holding:100+2 1:holding:110+4", "{title}");
    }
    let typo = read(file("lenght"));
    assert_mentions(&typo.warnings().concat(), "--column length=\"lenght\"");
    assert_mentions(&typo.notes().concat(), "not used: \"lenght\"");
    assert!(read("row,address\n1,10\n2,20\n3,30").warnings().is_empty());
}

#[test]
fn numbers_that_are_passed_over_raise_a_doubt() {
    for (file, doubt) in [
        ("name,id,modbus\na,1,100\nb,2,200", "--column address=\"modbus\""),
        ("1,100,2\n1,200,4\n2,300,2", "every line has 3 numbers"),
        (
            "address,type,byte order,word order\n1,u32,big,little",
            "column \"word order\", so an export",
        ),
        ("address,bit,type\n5,0,bool\n5,7,bool", "column \"bit\", so an export"),
        ("address,type,gain\n5,u16,10", "column \"gain\", so an export"),
    ] {
        assert_mentions(&read(file).warnings().concat(), doubt);
    }
}

#[test]
fn the_end_of_a_hexadecimal_range_is_hexadecimal() {
    for file in [
        "name,address\na,0x0020~0029",
        "name,address\na,20-29h",
        "address,end\n0x20,29",
        "Start address (hex),End address\n20,29",
        "address,End address (dec)\n0x20,41",
    ] {
        assert_eq!(places(&read(file)), "1:holding:32+10", "{file}");
    }
    assert_eq!(read("0x20 - 2F").values().len(), 16);
}

#[test]
fn a_slip_in_a_type_is_read_as_meant_and_reported() {
    for (slip, width) in
        [("unit32", 2), ("UNIT64be", 4), ("flaot", 2), ("doubel", 4), ("itn32", 2), ("dwrod", 2)]
    {
        let map = read(format!("address,type\n1,{slip}"));
        assert_eq!(map.values()[0].length(), width, "{slip}");
        assert_mentions(&map.warnings()[0], &format!("took the type \"{slip}\" for"));
    }
    for other in ["unit", "cnt32", "uint33"] {
        assert_mentions(&read(format!("address,type\n1,{other}")).warnings()[0], "unknown type");
    }
}

#[test]
fn an_offset_that_is_added_to_values_is_no_rival_for_their_addresses() {
    for header in ["offset,register", "offset,id", "Offset,address"] {
        let map = read(format!("{header}\n0,10\n0.0,12"));
        assert_eq!(
            (places(&map).as_str(), map.warnings()),
            ("1:holding:10+1 1:holding:12+1", &[][..])
        );
    }
    let shifted = read("address,offset\n1,0\n2,0\n3,0\n4,40");
    assert_eq!(
        shifted.warnings(),
        ["ignored column \"offset\", so an export may decode these values wrongly"]
    );
    assert_eq!(places(&read("name,offset\na,0")), "1:holding:0+1");
}

#[test]
fn a_refusal_names_a_format_that_is_not_read() {
    for (file, format) in [
        (&b"modbus:\n  id: a\nmodbus_controller:\n  - address: 1"[..], "ESPHome"),
        (b"[\n  {\"address\": 1}\n]", "JSON"),
        (b"<?xml version='1.0'?><map/>", "XML"),
        (b"%PDF-1.7\n\0", "PDF"),
        (b"\xd0\xcf\x11\xe0\0", "xls"),
    ] {
        assert_mentions(&refusal(file), format);
    }
}

#[test]
fn a_header_too_far_down_is_refused_with_the_flag_that_reads_it() {
    for title in ["A note, and more\n", "Revision 3\n", &("long, ".repeat(100) + "\n")] {
        let file = title.repeat(250) + "name;address\na;7";
        assert_mentions(
            &refusal(&file),
            "the limit is 199; remove them, or pass --header-line 251",
        );
        let map = read_with(&file, |o| o.header_line = Some(251)).unwrap();
        assert_eq!(places(&map), "1:holding:7+1");
    }
}

#[test]
fn what_is_likely_misread_is_warned_of() {
    for (file, warning) in [
        ("name,offset,Modbus,type\na,0,100,u16\nb,0,102,u16", "--column address="),
        ("Coils\nname,address,type\na,0,float32", "holds bits, not \"float32\""),
        ("modbus:\n  type: TCP\n  sensors: [{address: 1}]", "ignored the type \"TCP\""),
    ] {
        assert_mentions(&read(file).warnings().concat(), warning);
    }
}

#[test]
fn a_range_that_a_spreadsheet_made_a_date_is_refused() {
    for date in ["3-Apr", "1-Feb", "Dec-13", "03. Okt", "3/4/2031", "2031-03-04"] {
        for hex in [false, true] {
            let file = format!("name;register\na;{date}\nb;{date}\nc;20");
            let error = read_with(file, |options| options.hex = hex).unwrap_err().to_string();
            assert_mentions(&error, &format!("line 2: \"{date}\" is a date"));
        }
    }
    assert_mentions(&refusal("3-Apr\n7\n9"), "is a date");
    assert_eq!(places(&read("address,name\n1,a\nMay 2031")), "1:holding:1+1");
}
