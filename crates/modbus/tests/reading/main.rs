//! The reader, one module for each kind of file.

mod includes;
mod intervals;
mod limits;
mod lists;
mod pollers;
mod stacks;
mod table_names;
mod tables;
mod titles;
mod unpolled;
mod widths;
mod workbooks;

use regframe_modbus::{ReadError, ReadOptions, RegisterMap, parse_map, read_map};

fn read_with(
    content: impl AsRef<[u8]>,
    adjust: impl FnOnce(&mut ReadOptions),
) -> Result<RegisterMap, ReadError> {
    let mut options = ReadOptions::default();
    adjust(&mut options);
    parse_map(content, &options)
}

/// Writes files into a fresh folder, and reads the first.
fn read_files(files: &[(&str, &str)], options: &ReadOptions) -> Result<RegisterMap, ReadError> {
    let folder = tempfile::tempdir().unwrap();
    for (name, content) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, content).unwrap();
    }
    read_map(&folder.path().join(files[0].0), options)
}

#[track_caller]
fn read(content: impl AsRef<[u8]>) -> RegisterMap {
    read_with(content, |_| {}).unwrap()
}

#[track_caller]
fn refusal(content: impl AsRef<[u8]>) -> String {
    read_with(content, |_| {}).unwrap_err().to_string()
}

/// Each value as `slave:table:address+length`.
fn places(map: &RegisterMap) -> String {
    let values = map.values().iter();
    let shown =
        values.map(|v| format!("{}:{}:{}+{}", v.slave(), v.table(), v.address(), v.length()));
    shown.collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn assert_mentions(text: &str, part: &str) {
    assert!(text.contains(part), "{text:?} lacks {part:?}");
}
