//! The columns of `runs.csv`. They are read by name, in any order.
//!
//! They are written in one order: those of every row, the sweeps' parameters, the solvers' own
//! numbers, any that a user has added, and last the key. So a row that a kill cut short anywhere
//! cannot be read as whole.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::io::Write;

use anyhow::{Context, Result, bail, ensure};
use csv::ByteRecord;

use crate::experiment::Run;
use crate::record::Record;

/// The fields of [`Record`] that every format has, and those that later formats added.
const FIRST: &str = "instance,registers,baud,solver,repeat,seed,status,stop,objective,optimum,\
    gap_percent,iterations,elapsed_s,cpu_s,peak_memory_bytes,bound,backend,frames,message,stderr";
const LATER: &str = "set,late,machine,gap_to_bound_percent,phases,starved,build,improvements";
/// What comes before the name of a parameter or of a solver's number, so that `seed` can be one.
const PARAMETER: &str = "sweep_";
const STAT: &str = "stat_";
const KEY: &str = "run";

/// The columns that not every table has.
#[derive(Default, Clone)]
pub struct Columns {
    parameters: BTreeSet<String>,
    stats: BTreeSet<String>,
    annotations: Vec<String>,
}

impl Columns {
    /// Those that these runs are known to need before they are done.
    pub fn of_runs(runs: &[Run]) -> Self {
        let settings = runs.iter().filter_map(|run| run.solver.sweep.as_ref());
        let names: BTreeSet<_> = settings.flat_map(|it| &it.values).map(|(name, _)| name).collect();
        Self { parameters: names.into_iter().cloned().collect(), ..Self::default() }
    }

    /// These, and all that `rows` need.
    pub fn with(mut self, rows: &[&Record]) -> Self {
        for row in rows {
            self.parameters.extend(row.setting.iter().map(|(name, _)| name.clone()));
            self.stats.extend(row.stats.keys().cloned());
            for (name, _) in &row.annotations {
                if !self.annotations.contains(name) {
                    self.annotations.push(name.clone());
                }
            }
        }
        self
    }

    pub fn has_room_for(&self, row: &Record) -> bool {
        row.setting.iter().all(|(name, _)| self.parameters.contains(name))
            && row.stats.keys().all(|name| self.stats.contains(name))
            && row.annotations.iter().all(|(name, _)| self.annotations.contains(name))
    }

    /// The names of the solvers' own numbers.
    pub fn stats(&self) -> &BTreeSet<String> {
        &self.stats
    }

    fn names(&self) -> impl Iterator<Item = String> {
        let parameters = self.parameters.iter().map(|name| format!("{PARAMETER}{name}"));
        let stats = self.stats.iter().map(|name| format!("{STAT}{name}"));
        let others = parameters.chain(stats).chain(self.annotations.iter().cloned());
        fixed().map(String::from).chain(others).chain([KEY.into()])
    }

    pub fn write_header(&self, out: impl Write) -> Result<()> {
        let mut writer = csv::Writer::from_writer(out);
        writer.write_record(self.names())?;
        Ok(writer.flush()?)
    }

    pub fn cells<'r>(&self, row: &'r Record) -> impl serde::Serialize + use<'r> {
        let find = |cells: &'r [(String, String)], name: &String| {
            cells.iter().find(|(own, _)| own == name).map(|(_, value)| Cow::from(value))
        };
        let parameters = self.parameters.iter().map(|name| find(&row.setting, name));
        let stats = self.stats.iter().map(|name| Some(row.stats.get(name)?.to_string().into()));
        let annotations = self.annotations.iter().map(|name| find(&row.annotations, name));
        (row, Vec::from_iter(parameters.chain(stats).chain(annotations)), row.run)
    }
}

/// The first line of a table that is being read.
pub struct Header {
    names: ByteRecord,
    /// The place and name of each column that is no field of [`Record`].
    others: Vec<(usize, String)>,
}

impl Header {
    pub fn new(line: &ByteRecord) -> Result<Self> {
        let (mut names, mut others, mut seen) = (ByteRecord::new(), Vec::new(), BTreeSet::new());
        for (place, name) in line.iter().map(String::from_utf8_lossy).enumerate() {
            let field = fixed().chain([KEY]).find(|field| field.eq_ignore_ascii_case(name.trim()));
            let name = field.unwrap_or(&name);
            ensure!(
                name.is_empty() || seen.insert(name.to_owned()),
                "two columns are named `{name}`"
            );
            names.push_field(name.as_bytes());
            others.extend(field.is_none().then(|| (place, name.to_owned())));
        }
        if let Some(name) = FIRST.split(',').chain([KEY]).find(|&name| !seen.contains(name)) {
            bail!("there is no column `{name}`");
        }
        Ok(Self { names, others })
    }

    /// Whether `bytes` are what a kill leaves of a header.
    pub fn is_torn(bytes: &[u8]) -> bool {
        let start = FIRST.as_bytes();
        !bytes.iter().any(u8::is_ascii_control)
            && (start.starts_with(bytes) || bytes.starts_with(start))
    }

    pub fn has(&self, name: &str) -> bool {
        self.names.iter().any(|own| own == name.as_bytes())
    }

    /// Its columns, if it has them in the order in which rows are written.
    pub fn columns(&self) -> Option<Columns> {
        let mut columns = Columns::default();
        for (_, name) in &self.others {
            match (name.strip_prefix(PARAMETER), name.strip_prefix(STAT)) {
                (Some(parameter), _) => _ = columns.parameters.insert(parameter.into()),
                (_, Some(stat)) => _ = columns.stats.insert(stat.into()),
                _ => columns.annotations.push(name.clone()),
            }
        }
        let is_in_order = columns.names().map(String::into_bytes).eq(&self.names);
        is_in_order.then_some(columns)
    }

    pub fn row(&self, cells: &ByteRecord) -> Result<Record> {
        let mut row: Record = cells.deserialize(Some(&self.names))?;
        for (place, name) in &self.others {
            let cell = String::from_utf8_lossy(&cells[*place]).into_owned();
            match (name.strip_prefix(PARAMETER), name.strip_prefix(STAT)) {
                (Some(_), _) | (_, Some(_)) if cell.is_empty() => {}
                (Some(parameter), _) => row.setting.push((parameter.into(), cell)),
                (_, Some(stat)) => {
                    let value = cell.parse().ok().filter(|value: &f64| value.is_finite());
                    let value = value.with_context(|| format!("its `{name}` is no number"))?;
                    row.stats.insert(stat.into(), value);
                }
                _ if !name.is_empty() => row.annotations.push((name.clone(), cell)),
                // Spreadsheets add empty columns, and pandas numbers the rows in one with no name.
                _ if cell.is_empty() => {}
                _ => {
                    let mut name = format!("column {}", place + 1);
                    while self.has(&name) {
                        name.push('+');
                    }
                    row.annotations.push((name, cell));
                }
            }
        }
        Ok(row)
    }
}

fn fixed() -> impl Iterator<Item = &'static str> {
    FIRST.split(',').chain(LATER.split(','))
}
