use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use regframe_modbus::{PlanOptions, ReadOptions, Target, export, read_map};

use crate::{assert_mentions, read_with, refusal};

#[test]
fn too_many_addresses_are_refused_before_they_are_expanded() {
    for file in [
        "0-4294967295",
        "address,length\n0,1000001",
        "name,address\nall,0-4294967295",
        "modbus:\n  sensors: [{address: 0, virtual_count: 4000000000}]",
    ] {
        assert_mentions(&refusal(file), "more than 1000000 addresses");
    }
}

#[test]
fn a_file_past_the_limit_or_missing_is_named() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len(1 << 30).unwrap();
    let missing = file.path().with_extension("missing");
    for (path, cause) in [(file.path(), "larger than 32 MiB"), (&missing, "cannot read the file")] {
        let message = read_map(path, &ReadOptions::default()).unwrap_err().to_string();
        assert!(message.starts_with(&format!("{}: {cause}", path.display())), "{message}");
    }
}

#[test]
fn yaml_cannot_expand_or_nest_without_bound() {
    let level = |n: usize| format!("a{n}: &a{n} [{}]\n", vec![format!("*a{}", n - 1); 9].join(","));
    let bomb = format!("a0: &a0 x\n{}modbus: []", (1..30).map(level).collect::<String>());
    assert_mentions(&refusal(bomb), "expands past the limit");
    assert_mentions(&refusal(format!("modbus:\n{}x", "- ".repeat(100_000))), "nests deeper");
    assert_mentions(&refusal("modbus: &a [*a]"), "its own anchor");
}

#[test]
fn binary_files_are_not_taken_for_text() {
    assert_mentions(
        &refusal(b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\0\0\x01"),
        "save it as CSV or xlsx",
    );
}

const SAMPLES: [&str; 5] = [
    "1, 2 19-23 # c\n0x20",
    "name;slave;table;address;type;length\n\"a\";1;3;5.b1;bit;1\nb;2;coil;7-9;string[2];4byte",
    "modbus:\n- sensors:\n  - &a {address: 1, data_type: string, count: 2, slave_count: 1}\n  - *a",
    "[[inputs.modbus]]\nholding_registers = [{ data_type = \"BIT\", bit = 1, address = [1] }]",
    "device,a,1\npoll,coil,1,9,BE_BE\nref,a,2,bool8,r\npoll,input_register,0,4,LE_LE\nref,b,1,int32,r",
];

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 500,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_damaged_file_is_refused_or_exports_readably(
        sample in prop::sample::select(&SAMPLES),
        edits in prop::collection::vec((any::<prop::sample::Index>(), "[-,;:.\"#\n\\[\\]0x9é ]{0,2}|4294967295"), 1..4),
    ) {
        let mut text = sample.to_owned();
        for (place, piece) in edits {
            let at = text.floor_char_boundary(place.index(text.len()));
            text.replace_range(at..text.ceil_char_boundary(at + 1), &piece);
        }
        let Ok(map) = read_with(&text, |_| {}) else { return Ok(()) };
        for target in [Target::Csv, Target::Telegraf, Target::Modpoll] {
            if let Ok(export) = export(&map, &PlanOptions::default(), target) {
                let again = read_with(export.text(), |_| {});
                prop_assert!(again.is_ok(), "{target}: {again:?}");
                prop_assert!(target == Target::Modpoll || again?.address_sets() == map.address_sets());
            }
        }
    }
}
