//! The best known schedules of the benchmarks with several poll rates.

use std::num::NonZeroU32;

use anyhow::Result;
use regframe_output::spreadsheet::unguarded;
use regframe_results::{BestKnown, Instance, ProblemKind, Set, StoredSolution};
use regframe_solver::{PAPER_MAX_FRAME, paper_costs, rates};
use serde::Deserialize;

const TABLES: [&str; 2] = [
    include_str!("../../presets/rates-records.csv"),
    include_str!("../../presets/rates-hard-records.csv"),
];

#[derive(Deserialize)]
struct Row {
    baud: u32,
    peak: f64,
    bound: f64,
    solver: String,
    phases: String,
    /// Of the addresses and periods, so that a case is known under any name.
    sha256: String,
}

fn rows() -> Result<Vec<Row>> {
    let rows = TABLES.map(|table| csv::Reader::from_reader(table.as_bytes()).into_deserialize());
    Ok(rows.into_iter().flatten().collect::<Result<_, _>>()?)
}

/// The peak of the record, if the problem is a case of the benchmarks, however it was stated.
pub fn peak_of(problem: &rates::Problem) -> Result<Option<f64>> {
    let base = problem.base();
    let unnamed = Instance::new(String::new(), 1, base.registers().to_vec());
    let hash = Instance { periods: Some(problem.periods().to_vec()), ..unnamed }.content_hash();
    let has_timing = |row: &Row| {
        base.max_frame() == Some(PAPER_MAX_FRAME)
            && NonZeroU32::new(row.baud).map(paper_costs) == Some(base.costs())
    };
    Ok(rows()?.iter().find(|row| row.sha256 == hash && has_timing(row)).map(|row| row.peak))
}

/// Gives the set's instances their records, if they have any. A set from a result folder has the
/// records of its day, and keeps only those that are better.
pub fn attach(set: &mut Set) -> Result<()> {
    match set.kind() {
        ProblemKind::Scheduling if set.timing.is_papers() => {}
        ProblemKind::Scheduling | ProblemKind::Grouping => return Ok(()),
    }
    let rows = rows()?;
    for instance in &mut set.instances {
        let hash = instance.content_hash();
        for row in rows.iter().filter(|row| row.sha256 == hash) {
            let record = BestKnown {
                baud: row.baud,
                peak: row.peak,
                bound: row.bound,
                finder: Some(unguarded(&row.solver).to_owned()),
                solution: StoredSolution::read_phases(&row.phases)?,
            };
            match instance.best_known.iter_mut().find(|held| held.baud == row.baud) {
                Some(held) if held.peak < record.peak => {}
                Some(held) => *held = record,
                None => instance.best_known.push(record),
            }
        }
    }
    Ok(())
}
