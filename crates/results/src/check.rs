//! Checking every row of a folder, for somebody who takes nothing in it on trust.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use rayon::prelude::*;

use crate::audit::{Auditor, ROUNDING, check_bound, equal};
use crate::experiment::{Case, Experiment, Key, Run};
use crate::manifest::Manifest;
use crate::record::{Record, cell};
use crate::store::{self, RETIRED};
use crate::tables;

#[derive(Default)]
pub struct Checked {
    /// The rows that were checked, and how many of them have a solution.
    pub rows: usize,
    pub solutions: usize,
    /// The best known schedules in the manifest.
    pub records: usize,
    /// What is wrong, each with its file and line.
    pub faults: Vec<String>,
    /// Runs of the experiment that have no row.
    pub missing: usize,
    /// Rows that have a solution and no trace.
    pub traceless: usize,
    /// Retired rows that are of no solver and case that the manifest still holds.
    pub unchecked: usize,
}

/// A row, and where it stands.
struct Stored<'a> {
    table: &'a Path,
    line: u64,
    row: &'a Record,
    /// Whether it is in the folder's own `runs.csv`, which is the table that people read.
    is_main: bool,
}

/// A fault's file and line, to sort by, and its sentence.
type Fault<'a> = (Option<(&'a Path, u64)>, String);

/// Changes nothing, and takes no lock.
pub fn check_folder(folder: &Path) -> Result<Checked> {
    let manifest = Manifest::read(folder)?;
    let read = |part: PathBuf| Ok((tables::read_numbered(&part, |_| true)?, part));
    let parts = store::parts(folder).into_iter().map(read).collect::<Result<Vec<_>>>()?;
    let (mut checked, mut faults) = (Checked::default(), Vec::new());
    let mut stored: BTreeMap<Key, Vec<Stored>> = BTreeMap::new();
    for (rows, table) in &parts {
        for (line, row) in rows {
            let is_main = table == folder;
            stored.entry(row.run).or_default().push(Stored { table, line: *line, row, is_main });
        }
    }

    // Solvers that were removed from the experiment ran on its present cases, unless the cases have
    // changed too.
    let solvers = manifest.retired_solvers.clone();
    let former = Experiment { solvers, ..manifest.experiment.clone() };
    let mut runs = manifest.experiment.runs();
    checked.missing = runs.iter().filter(|run| !stored.contains_key(&run.key)).count();
    let mut known: HashSet<Key> = runs.iter().map(|run| run.key).collect();
    let present = known.clone();
    runs.extend(former.runs().into_iter().filter(|run| known.insert(run.key)));

    let mut by_case: HashMap<_, Vec<(&Run, &Stored)>> = HashMap::new();
    for run in &runs {
        let rows = stored.get(&run.key).into_iter().flatten().map(|stored| (run, stored));
        by_case.entry(run.case.id()).or_default().extend(rows);
    }
    let cases: Vec<_> = manifest.experiment.cases().collect();
    let of_case = |case: &Case| -> Result<Vec<Fault>> {
        let rows = by_case.get(&case.id()).map_or(&[][..], Vec::as_slice);
        let (auditor, mut faults) = (Auditor::new(*case)?, Vec::new());
        let valid: Vec<Result<()>> = rows.iter().map(|(_, it)| auditor.row(it.row)).collect();
        let sound = rows.iter().zip(&valid).filter(|(_, valid)| valid.is_ok());
        let mut best = sound.filter_map(|((_, it), _)| it.row.objective).reduce(f64::min);
        if let Some(record) = case.best_known() {
            let verdict = auditor.solution(&record.solution, record.peak).and_then(|()| {
                best = Some(best.map_or(record.peak, |best| best.min(record.peak)));
                check_bound(record.bound, best)
            });
            let file = folder.join(Manifest::FILE);
            faults.extend(verdict.err().map(|fault| {
                (None, format!("{}: the record of {case}: {fault:#}", file.display()))
            }));
        }
        for (&(run, it), valid) in rows.iter().zip(valid) {
            let verdict = valid
                .and_then(|()| auditor.claims(it.row, run.solver, best))
                .and_then(|()| is_consistent(it.row))
                .and_then(|()| is_of(it, run, &manifest));
            faults.extend(verdict.err().map(|fault| it.fault(format_args!("{fault:#}"))));
        }
        Ok(faults)
    };
    faults.extend(cases.par_iter().map(of_case).collect::<Result<Vec<_>>>()?.concat());
    checked.records = cases.iter().filter(|case| case.best_known().is_some()).count();

    for (key, copies) in &stored {
        let twice = copies.iter().filter(|it| it.is_main).skip(1);
        faults.extend(twice.map(|it| it.fault("an earlier line has the same run")));
        for it in copies {
            let is_retired = it.table == folder.join(RETIRED);
            if is_retired && !known.contains(key) {
                checked.unchecked += 1;
                continue;
            }
            if !is_retired && !present.contains(key) {
                faults.push(it.fault("it is no run of the experiment in the manifest"));
            }
            checked.rows += 1;
            checked.solutions += usize::from(it.row.objective.is_some());
            checked.traceless += usize::from(it.row.lacks_trace());
        }
    }
    faults.sort();
    faults.dedup_by(|a, b| a.0.is_some() && a.0 == b.0);
    checked.faults = faults.into_iter().map(|(_, sentence)| sentence).collect();
    Ok(checked)
}

impl<'a> Stored<'a> {
    fn fault(&self, what: impl std::fmt::Display) -> Fault<'a> {
        let (file, line) = (self.table.join(tables::RUNS), self.line);
        let (solver, instance) = (cell(&self.row.solver), cell(&self.row.instance));
        let sentence = format!("{}, line {line}: `{solver}` on {instance}: {what}", file.display());
        (Some((self.table, line)), sentence)
    }
}

fn is_consistent(row: &Record) -> Result<()> {
    ensure!(row.adds_up(), "its gaps do not follow from its other figures");
    if let Some(last) = row.trace.last() {
        let value = row.objective.context("it has a trace and no solution")?;
        let end = last.objective;
        ensure!(equal(end, value, ROUNDING), "it states {value}, but its trace ends at {end}");
    }
    Ok(())
}

/// A report goes by a row's key, but a reader of the table goes by these columns.
fn is_of(&Stored { row, is_main, .. }: &Stored, run: &Run, manifest: &Manifest) -> Result<()> {
    // Labels are brought up to date only in the main table, and format 1 had others.
    let is_labelled = is_main && manifest.format > 1;
    let case = run.case;
    let columns = [
        ("instance", row.instance == cell(&case.instance.name)),
        ("registers", row.registers == case.instance.size()),
        ("baud", row.baud == case.baud.map(Into::into)),
        ("repeat", row.repeat == run.repeat),
        ("seed", row.seed == run.seed),
        ("solver", !is_labelled || row.solver == cell(&run.solver.label)),
        ("set", !is_labelled || row.set == cell(&case.set.name)),
    ];
    let Some((column, _)) = columns.into_iter().find(|(_, agrees)| !agrees) else { return Ok(()) };
    bail!("its `{column}` is not that of its run, which is `{}` on {case}", run.solver.label)
}
