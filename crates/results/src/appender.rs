//! Adding rows to a pair of tables as their runs end.

use std::collections::HashSet;
use std::fs::{self, File};
use std::io::{Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};

use crate::columns::{Columns, Header};
use crate::record::Record;
use crate::tables::{self, RUNS, TRACE_HEADER, TRACES};
use crate::turn::Turn;

/// A written row outlives any kill at once, and a power cut once it is synced.
const SYNC_PERIOD: Duration = Duration::from_secs(1);
/// A table gets columns for this many of the solvers' own numbers. Each new one costs a rewrite.
const MOST_STATS: usize = 200;

/// Adds to files that are new, or that have just been rewritten.
pub struct Appender {
    folder: PathBuf,
    /// Those that the open table has, unless they are not in the order in which rows are written.
    columns: Option<Columns>,
    /// Traces and runs. They are dropped after a failed write, so that a torn line stays the last.
    files: Option<[File; 2]>,
    synced: Instant,
}

impl Appender {
    /// `columns` are for a table that is new.
    pub fn open(folder: &Path, columns: &Columns) -> Result<Self> {
        let mut header = Vec::new();
        columns.write_header(&mut header)?;
        let open = |name, header: &[u8]| {
            let path = folder.join(name);
            let attempt = || -> std::io::Result<File> {
                let mut file = File::options().read(true).append(true).create(true).open(&path)?;
                if file.metadata()?.len() == 0 {
                    file.write_all(header)?;
                }
                file.rewind().map(|()| file)
            };
            attempt().with_context(|| format!("cannot write {}", path.display()))
        };
        let files = [open(TRACES, format!("{TRACE_HEADER}\n").as_bytes())?, open(RUNS, &header)?];
        let columns = Header::new(csv::Reader::from_reader(&files[1]).byte_headers()?)?.columns();
        Ok(Self { folder: folder.into(), columns, files: Some(files), synced: Instant::now() })
    }

    pub fn append(&mut self, record: Record) -> Result<()> {
        let result = self.try_append(record);
        let folder = self.folder.display();
        result.with_context(|| {
            format!("cannot store a result in {folder}; make room, and the same command goes on")
        })
    }

    fn try_append(&mut self, mut record: Record) -> Result<()> {
        let files = self.files.take().context("an earlier write failed")?;
        self.limit_stats(&mut record);
        let Some(columns) = self.columns.as_ref().filter(|it| it.has_room_for(&record)) else {
            return self.rewrite_with(files, record);
        };
        tables::write_traces(&files[0], &[&record])?;
        tables::write_rows(&files[1], [columns.cells(&record)])?;
        if self.synced.elapsed() >= SYNC_PERIOD {
            files.iter().try_for_each(File::sync_data)?;
            self.synced = Instant::now();
        }
        self.files = Some(files);
        Ok(())
    }

    fn limit_stats(&self, record: &mut Record) {
        let Some(known) = self.columns.as_ref().map(Columns::stats) else { return };
        let new = record.stats.keys().filter(|name| !known.contains(*name));
        let excess: Vec<String> =
            new.skip(MOST_STATS.saturating_sub(known.len())).cloned().collect();
        if let Some(first) = excess.first() {
            record.stats.retain(|name, _| !excess.contains(name));
            record.remark(&format!(
                "{} of its stats, such as `{first}`, were left out, since a table holds {MOST_STATS} names",
                excess.len()
            ));
        }
    }

    /// Stores a row that needs a new column, by replacing the tables. Another process may have
    /// replaced them already, so both its rows and ours are kept.
    fn rewrite_with(&mut self, files: [File; 2], record: Record) -> Result<()> {
        let (folder, columns) = (self.folder.clone(), self.columns.take().unwrap_or_default());
        let mut own = self.displaced(files)?;
        own.push(record);
        let keys: HashSet<_> = own.iter().map(|row| row.run).collect();
        fs::create_dir_all(&folder)?;
        Turn::take(&folder, |turn| {
            let held = tables::read(&folder)?;
            let rows = held.iter().filter(|row| !keys.contains(&row.run)).chain(&own);
            tables::write(turn, &folder, columns.clone(), &Vec::from_iter(rows))
        })?;
        *self = Self::open(&folder, &columns)?;
        Ok(())
    }

    /// Closes the files. If a process that could not see our lock has replaced or removed them,
    /// returns the rows that went into them.
    pub fn close(mut self) -> Result<Vec<Record>> {
        self.files.take().map_or(Ok(Vec::new()), |files| self.displaced(files))
    }

    fn displaced(&self, [traces, runs]: [File; 2]) -> Result<Vec<Record>> {
        traces.sync_data().and_then(|()| runs.sync_data())?;
        let stamp = |file: fs::Metadata| (file.len(), file.modified().ok());
        if self.folder.join(RUNS).metadata().ok().map(stamp) == Some(stamp(runs.metadata()?)) {
            return Ok(Vec::new());
        }
        let rows = tables::read_from(&self.folder, Record::adds_up, |name| {
            let (mut file, mut bytes) = (if name == RUNS { &runs } else { &traces }, Vec::new());
            file.rewind().and_then(|()| file.read_to_end(&mut bytes)).map(|_| bytes)
        })?;
        Ok(rows.into_iter().map(|(_, row)| row).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Rows that the third release stored, with their traces.
    fn rows() -> Vec<Record> {
        let frozen = Path::new(env!("CARGO_MANIFEST_DIR")).join("../runner/tests/format-3/folder");
        tables::read(&frozen).unwrap()
    }

    #[test]
    fn a_number_that_first_appears_in_a_later_row_gets_its_column() {
        let (folder, mut rows) = (tempfile::tempdir().unwrap(), rows());
        rows[3].stats.insert("restarts".into(), 37.0);
        rows[4].stats.insert("restarts".into(), -0.25);
        rows[9].stats.insert("heat, last".into(), 1e-9);
        let mut appender = Appender::open(folder.path(), &Columns::default()).unwrap();
        for (done, row) in rows.iter().enumerate() {
            appender.append(row.clone()).unwrap();
            let facts = |row: &Record| (row.run, row.stats.clone(), row.trace.clone());
            let stored = tables::read(folder.path()).unwrap();
            assert!(stored.iter().map(facts).eq(rows[..=done].iter().map(facts)), "{done}");
        }
        assert!(appender.close().unwrap().is_empty());

        let (path, count) = (folder.path().join(RUNS), rows.len());
        let text = fs::read_to_string(&path).unwrap();
        for lost in 2..text.lines().last().unwrap().len() {
            fs::write(&path, &text[..text.len() - lost]).unwrap();
            assert_eq!(tables::read(folder.path()).unwrap().len(), count - 1, "{lost}");
        }
    }

    #[test]
    fn numbers_past_the_limit_are_left_out_with_a_message() {
        let (folder, mut row) = (tempfile::tempdir().unwrap(), rows().remove(0));
        row.stats.extend((0..MOST_STATS + 2).map(|place| (format!("n{place:03}"), 1.0)));
        Appender::open(folder.path(), &Columns::default()).unwrap().append(row).unwrap();
        let stored = tables::read(folder.path()).unwrap().remove(0);
        assert_eq!(stored.stats.len(), MOST_STATS);
        assert!(stored.message.starts_with("2 of its stats, such as `n200`"), "{}", stored.message);
    }
}
