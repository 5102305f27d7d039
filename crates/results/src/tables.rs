//! A pair of files, `runs.csv` and `traces.csv`.

use std::collections::HashMap;
use std::fmt::Display;
use std::fs;
use std::io::{ErrorKind, Write};
use std::path::Path;

use anyhow::{Context, Result, anyhow, bail, ensure};
use csv::ByteRecord;
use regframe_output::decode::{Decoded, UTF_8, decode};

use crate::columns::{Columns, Header};
use crate::experiment::Key;
use crate::outcome::Improvement;
use crate::record::Record;
use crate::text::counted;
use crate::turn::Turn;
use crate::upgrade;

pub const RUNS: &str = "runs.csv";
pub const TRACES: &str = "traces.csv";
pub const TRACE_HEADER: &str = "elapsed_s,iterations,objective,run";

/// The whole rows in `folder`, each with its trace.
pub fn read(folder: &Path) -> Result<Vec<Record>> {
    Ok(read_numbered(folder, Record::adds_up)?.into_iter().map(|(_, row)| row).collect())
}

/// The same with their lines' numbers. A row that fails `adds_up` is damaged.
pub fn read_numbered(folder: &Path, adds_up: fn(&Record) -> bool) -> Result<Vec<(u64, Record)>> {
    read_from(folder, adds_up, |name| match fs::read(folder.join(name)) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(Vec::new()),
        result => result,
    })
}

pub fn read_from(
    folder: &Path,
    adds_up: fn(&Record) -> bool,
    contents: impl Fn(&str) -> std::io::Result<Vec<u8>>,
) -> Result<Vec<(u64, Record)>> {
    let bytes = |name| {
        let path = folder.join(name);
        let bytes = contents(name).with_context(|| format!("cannot read {}", path.display()))?;
        let Decoded { text, damaged_line, .. } = decode(&bytes, UTF_8);
        // A kill may have cut the last line within a character.
        match damaged_line.filter(|&line| line <= text.matches('\n').count()) {
            Some(line) => bail!("{}, line {line} is not UTF-8; save it as that", path.display()),
            None => Ok(text.into_bytes()),
        }
    };
    // Rows first: a runner may be appending, and a row's trace is there before the row.
    let (runs, traces) = (bytes(RUNS)?, bytes(TRACES)?);
    let (records, traces) = rayon::join(
        || read_runs(&folder.join(RUNS), &runs, adds_up),
        || read_traces(&folder.join(TRACES), &traces),
    );
    let ((mut records, has_counts), mut traces) = (records?, traces?);
    for (_, record) in &mut records {
        record.trace = traces.remove(&record.run).unwrap_or_default();
        if !has_counts {
            upgrade::count_improvements(record);
        }
    }
    Ok(records)
}

/// The rows, and whether the table has the column `improvements`.
fn read_runs(
    path: &Path,
    bytes: &[u8],
    adds_up: fn(&Record) -> bool,
) -> Result<(Vec<(u64, Record)>, bool)> {
    let mut records = Vec::new();
    if Header::is_torn(bytes) {
        return Ok((records, true));
    }
    let header = Header::new(&header(bytes)?).map_err(|fault| in_header(path, fault))?;
    read_rows(path, bytes, |line, row| {
        let record = header.row(row)?;
        Ok(adds_up(&record).then(|| records.push((line, record))).is_some())
    })?;
    Ok((records, header.has("improvements")))
}

fn read_traces(path: &Path, bytes: &[u8]) -> Result<HashMap<Key, Vec<Improvement>>> {
    let mut traces: HashMap<Key, Vec<Improvement>> = HashMap::new();
    if !TRACE_HEADER.as_bytes().starts_with(bytes) {
        if !header(bytes)?.iter().eq(TRACE_HEADER.split(',').map(str::as_bytes)) {
            return Err(in_header(path, format_args!("the columns are not `{TRACE_HEADER}`")));
        }
        read_rows(path, bytes, |_, row| {
            let (elapsed_s, iterations, objective, run) = row.deserialize(None)?;
            let is_amount = |value| (0.0..f64::INFINITY).contains(&value);
            ensure!(
                is_amount(elapsed_s) && is_amount(objective),
                "a time is negative or no number"
            );
            traces.entry(run).or_default().push(Improvement { elapsed_s, iterations, objective });
            Ok(true)
        })?;
    }
    Ok(traces)
}

fn header(bytes: &[u8]) -> Result<ByteRecord> {
    Ok(csv::Reader::from_reader(bytes).byte_headers()?.clone())
}

fn in_header(path: &Path, fault: impl Display) -> anyhow::Error {
    anyhow!(
        "{}, line 1: {fault}; restore the file, with commas between its columns",
        path.display()
    )
}

/// Gives each row and its line's number to `take`, which says whether its figures agree. A last line
/// that has no end and cannot be read was torn by a crash, and is left out. Any other is an error.
fn read_rows(
    path: &Path,
    bytes: &[u8],
    mut take: impl FnMut(u64, &ByteRecord) -> Result<bool>,
) -> Result<()> {
    let is_break = |byte: &u8| b"\r\n".contains(byte);
    let unended = bytes.iter().rposition(is_break).map_or(0, |place| place + 1);
    let (mut reader, mut row) = (csv::Reader::from_reader(bytes), ByteRecord::new());
    let header = reader.byte_headers()?.clone();
    let (name, mut rows, mut faults, mut first) = (path.display(), 0, 0, None);
    loop {
        // The reader stands before any line breaks that it is about to skip.
        let (mut start, mut line) = (reader.position().byte() as usize, reader.position().line());
        while let Some(&byte) = bytes.get(start).filter(|byte| is_break(byte)) {
            (start, line) = (start + 1, line + u64::from(byte == b'\n'));
        }
        let taken = match reader.read_byte_record(&mut row) {
            Ok(false) => break,
            _ if row.iter().all(|cell| cell.trim_ascii().is_empty()) => continue,
            read => read.map_err(Into::into).and_then(|_| take(line, &row)),
        };
        rows += 1;
        let cause = match taken {
            Ok(true) => continue,
            Ok(false) => "its figures disagree".to_owned(),
            Err(_) if start >= unended => continue,
            Err(error) => in_words(&error, &header).replace(char::is_control, " "),
        };
        faults += 1;
        first.get_or_insert((line, cause));
    }
    match first {
        None => Ok(()),
        Some((line, cause)) if faults == 1 => {
            bail!("{name}, line {line} is damaged: {cause}; delete that line and run again")
        }
        Some((line, cause)) => bail!(
            "{name}: {faults} of {} are damaged, from line {line} ({cause}). A spreadsheet rounds \
             numbers when it saves. Restore the file and edit only copies, or delete it to do all of \
             its runs again",
            counted(rows, "row")
        ),
    }
}

/// What is wrong with a row, without the positions in bytes that the CSV library adds.
fn in_words(error: &anyhow::Error, header: &ByteRecord) -> String {
    match error.downcast_ref::<csv::Error>().map(csv::Error::kind) {
        Some(csv::ErrorKind::UnequalLengths { expected_len, len, .. }) => {
            format!("it has {}, and the header {expected_len}", counted(*len as usize, "cell"))
        }
        Some(csv::ErrorKind::Deserialize { err, .. }) => {
            match err.field().and_then(|place| header.get(place as usize)) {
                Some(name) => format!("in its `{}`, {}", name.escape_ascii(), err.kind()),
                None => err.kind().to_string(),
            }
        }
        _ => error.to_string(),
    }
}

/// Replaces both files, so that after a kill at any step every row still has its own trace: a row
/// leaves before its trace does, and arrives after it. The table gets `columns`, and any others
/// that its rows need.
pub fn write(turn: &Turn, folder: &Path, columns: Columns, records: &[&Record]) -> Result<()> {
    let columns = columns.with(records);
    let replace_runs = |records: &[&Record]| {
        turn.replace(&folder.join(RUNS), |file| {
            columns.write_header(&mut *file)?;
            write_rows(file, records.iter().map(|record| columns.cells(record)))
        })
    };
    let mut held: HashMap<Key, Record> = HashMap::new();
    for (line, row) in read_numbered(folder, Record::adds_up)? {
        ensure!(
            held.get(&row.run).is_none_or(|earlier| earlier.is_same_try(&row)),
            "{}, line {line}: an earlier line has another row of the same run; delete one of the \
             two, and join folders with `regframe merge`",
            folder.join(RUNS).display()
        );
        held.entry(row.run).or_insert(row);
    }
    let stays = |record: &&Record| held.get(&record.run).is_some_and(|it| it.trace == record.trace);
    let staying: Vec<&Record> = records.iter().copied().filter(stays).collect();
    if staying.len() < held.len() {
        replace_runs(&staying)?;
    }
    turn.replace(&folder.join(TRACES), |file| {
        writeln!(file, "{TRACE_HEADER}")?;
        write_traces(file, records)
    })?;
    replace_runs(records)
}

pub fn write_rows(out: impl Write, rows: impl IntoIterator<Item: serde::Serialize>) -> Result<()> {
    let mut writer = csv::WriterBuilder::new().has_headers(false).from_writer(out);
    rows.into_iter().try_for_each(|row| writer.serialize(row))?;
    Ok(writer.flush()?)
}

pub fn write_traces(out: impl Write, records: &[&Record]) -> Result<()> {
    let points = records.iter().flat_map(|record| {
        record
            .trace
            .iter()
            .map(|point| (point.elapsed_s, point.iterations, point.objective, record.run))
    });
    write_rows(out, points)
}
