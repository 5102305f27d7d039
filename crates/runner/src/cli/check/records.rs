//! Checking a table of best known schedules, which names its instances and does not hold them.

use std::io::Read;
use std::num::NonZeroU32;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use regframe_output::decode::{UTF_8, decode};
use regframe_output::spreadsheet::{best_delimiter, unguarded};
use regframe_results::{
    Auditor, Case, Checked, Experiment, Manifest, ProblemKind, Standing, StoredSolution,
    check_bound,
};

use super::differences::{self, Entry};
use crate::experiment::{self, PRESETS};

const MOST_BYTES: u64 = 256 << 20;
/// A title or a note may take this many lines above the header.
const MOST_TITLE_LINES: usize = 20;
const NEEDED: [&str; 4] = ["instance", "baud", "peak", "phases"];

/// `cases` is an experiment that has the instances, where no preset and no manifest beside the table
/// does. Beside the result are notes on how the valid rows differ from the known records.
pub fn check(path: &Path, cases: Option<&Path>) -> Result<(Checked, Vec<String>)> {
    let name = path.display();
    let (header, rows) = read(path).with_context(|| name.to_string())?;
    ensure!(!rows.is_empty(), "{name} lists no record");
    let experiments = experiments(super::holder(path), cases)?;
    let sets = experiments.iter().flat_map(|experiment| &experiment.sets);
    let sets = sets.filter(|set| match set.kind() {
        ProblemKind::Grouping => false,
        ProblemKind::Scheduling => true,
    });
    let instances = sets.flat_map(|set| set.instances.iter().map(move |it| (set, it)));
    let known: Vec<(String, Case)> = instances
        .map(|(set, instance)| (instance.content_hash(), Case { set, instance, baud: None }))
        .collect();

    let mut checked = Checked { records: rows.len(), ..Checked::default() };
    let mut entries = Vec::new();
    for (line, row) in &rows {
        let cell = |column: &str| {
            let place = header.iter().position(|title| title == column);
            place.and_then(|place| row.get(place)).unwrap_or_default()
        };
        let verdict = if row.len() == header.len() {
            judge(*line, cell, &known)
        } else {
            Err(anyhow::anyhow!("it has {} cells, and the header {}", row.len(), header.len()))
        };
        match verdict {
            Ok(entry) => entries.push(entry),
            Err(fault) => {
                checked.faults.push(format!("{name}, line {line}: {}: {fault:#}", cell("instance")))
            }
        }
    }
    let mut notes = differences::of_rows(&entries);
    if checked.faults.is_empty() {
        notes.extend(differences::left_out(&entries));
    }
    for text in checked.faults.iter_mut().chain(&mut notes) {
        *text = text.replace(char::is_control, " ");
    }
    Ok((checked, notes))
}

fn judge<'r, 'e>(
    line: u64,
    cell: impl Fn(&str) -> &'r str,
    known: &[(String, Case<'e>)],
) -> Result<Entry<'e>> {
    let number = |column: &str| {
        // These numbers have no thousands separators, so a comma is a decimal comma.
        let value = cell(column).replace(',', ".").parse().ok().filter(|x: &f64| x.is_finite());
        value.with_context(|| format!("its `{column}`, `{:.20}`, is no number", cell(column)))
    };
    let (name, hash) = (unguarded(cell("instance")), cell("sha256"));
    let is_named = |case: &Case| case.instance.name == name;
    // A hash knows an instance under any name. The name tells sets with different timing apart.
    let matching = known.iter().filter(|(own, case)| {
        if hash.is_empty() { is_named(case) } else { own.eq_ignore_ascii_case(hash) }
    });
    let Some(&(_, case)) = matching.min_by_key(|(_, case)| !is_named(case)) else {
        let key = if hash.is_empty() { "name" } else { "`sha256`" };
        bail!(
            "no instance at hand has its {key}; give its result folder or experiment file as --cases"
        );
    };
    ensure!(
        is_named(&case)
            || !known.iter().any(|(_, other)| is_named(other) && other.set.name == case.set.name),
        "its `sha256` is that of {}",
        case.instance.name
    );
    let baud = cell("baud").strip_suffix(".0").unwrap_or(cell("baud"));
    let baud = if baud.is_empty() { Some(0) } else { baud.parse().ok() };
    let baud =
        baud.with_context(|| format!("its `baud`, `{:.20}`, is no whole number", cell("baud")))?;
    let peak = number("peak")?;
    let is_renamed = !is_named(&case);
    let case = Case { baud: NonZeroU32::new(baud), ..case };
    Auditor::new(case)?.solution(&StoredSolution::read_phases(cell("phases"))?, peak)?;
    let bound = (!cell("bound").is_empty()).then(|| number("bound")).transpose()?;
    bound.map(|bound| check_bound(bound, Some(peak))).transpose()?;
    let (given, standing) = (cell("status"), Standing::of(peak, bound).name());
    // A user's table may have a `status` of its own kind.
    let is_standing = |it: Standing| given.eq_ignore_ascii_case(it.name());
    ensure!(
        ![Standing::Solved, Standing::Open].into_iter().any(is_standing)
            || given.eq_ignore_ascii_case(standing),
        "its `status` is `{given}`, but its `peak` and `bound` make it `{standing}`"
    );
    Ok(Entry { line, case, peak, bound, is_renamed, has_finder: !cell("solver").is_empty() })
}

fn experiments(beside: &Path, cases: Option<&Path>) -> Result<Vec<Experiment>> {
    let mut experiments = match cases {
        Some(source) => vec![experiment::load(source, None).context("--cases")?],
        None => Vec::from_iter(Manifest::read_if_any(beside)?.map(|manifest| manifest.experiment)),
    };
    for (name, _) in PRESETS.iter().filter(|(_, text)| text.contains("\nperiods = ")) {
        experiments.push(experiment::load(Path::new(name), None)?);
    }
    Ok(experiments)
}

/// The columns' titles in lower case, and each row that is not empty with its line's number.
type Table = (Vec<String>, Vec<(u64, csv::StringRecord)>);

fn read(path: &Path) -> Result<Table> {
    let mut bytes = Vec::new();
    std::fs::File::open(path)?.take(MOST_BYTES + 1).read_to_end(&mut bytes)?;
    ensure!(bytes.len() as u64 <= MOST_BYTES, "a table of records holds at most 256 MiB; split it");
    let text = decode(&bytes, UTF_8).text.replace("\r\n", "\n").replace('\r', "\n");
    let open = |delimiter: char| {
        let mut reader = csv::ReaderBuilder::new();
        reader.has_headers(false).flexible(true).trim(csv::Trim::All).delimiter(delimiter as u8);
        let mut rows = reader.from_reader(text.as_bytes()).into_records();
        let titles = |row: csv::StringRecord| row.iter().map(str::to_lowercase).collect::<Vec<_>>();
        let is_header =
            |titles: &Vec<String>| NEEDED.iter().all(|need| titles.iter().any(|it| it == need));
        let header = rows.by_ref().take(MOST_TITLE_LINES).flatten().map(titles).find(is_header);
        Some((header?, rows))
    };
    let (delimiter, _) = best_delimiter(|delimiter| open(delimiter).is_some());
    let Some((header, rows)) = open(delimiter) else {
        bail!(
            "it is no table of records, which has the columns {}; to check runs, give their result folder",
            NEEDED.join(", ")
        )
    };
    let mut numbered = Vec::new();
    for row in rows {
        let row = row?;
        let Some(at) = row.position().filter(|_| row.iter().any(|cell| !cell.is_empty())) else {
            continue;
        };
        // The reader's position is before any empty lines that it skipped.
        let skipped = text.as_bytes()[at.byte() as usize..].iter().take_while(|&&it| it == b'\n');
        numbered.push((at.line() + skipped.count() as u64, row));
    }
    Ok((header, numbered))
}
