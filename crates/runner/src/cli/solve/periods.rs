//! `--periods`, which go with the registers in the order in which those were written.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use regframe_modbus::parse_addresses;
use regframe_solver::{Problem, rates};

use crate::experiment::records;
use crate::limits::{parse_periods, read_periods, words};

pub struct Periods {
    pub problem: rates::Problem,
    /// The least peak that is known, if the case has a record.
    pub record: Option<f64>,
    /// The problem sorts the registers. This has each one's index there, in the user's order.
    places: Vec<usize>,
}

impl Periods {
    /// `text` lists the periods, or names a file that does. A file's registers, for which there is
    /// no `list`, are taken in ascending order.
    pub fn new(text: &str, list: Option<&str>, base: &Problem) -> Result<Self> {
        let given = match parse_periods(text) {
            Err(_) if Path::new(text).exists() || text.ends_with(".periods") => {
                read_periods(Path::new(text)).with_context(|| text.to_owned())?
            }
            listed => listed?,
        };
        let registers = base.registers();
        let mut places: Vec<usize> = (0..registers.len()).collect();
        if let Some(list) = list {
            places.clear();
            // A range may have spaces around its dash.
            let list = list.split('-').map(str::trim).collect::<Vec<_>>().join("-");
            for word in words(&list) {
                let written = parse_addresses(word)?.into_iter();
                places.extend(written.filter_map(|address| registers.binary_search(&address).ok()));
                ensure!(
                    places.len() <= registers.len(),
                    "--registers names a register twice, so its period is unclear; name each once"
                );
            }
        }
        let mut periods = given.clone();
        if given.len() == places.len() {
            places.iter().zip(given).for_each(|(&place, period)| periods[place] = period);
        }
        let problem = rates::Problem::new(base.clone(), periods)?;
        Ok(Self { record: records::peak_of(&problem)?, problem, places })
    }

    /// A result folder's case. The record that the folder holds may since have been beaten.
    pub fn stored(problem: rates::Problem, held: Option<f64>) -> Result<Self> {
        let record = records::peak_of(&problem)?.into_iter().chain(held).reduce(f64::min);
        Ok(Self { places: (0..problem.periods().len()).collect(), record, problem })
    }

    pub fn as_given(&self, phases: &[u32]) -> Vec<u32> {
        self.places.iter().filter_map(|&place| phases.get(place).copied()).collect()
    }
}
