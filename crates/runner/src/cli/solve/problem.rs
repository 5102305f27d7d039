//! The flags that state a problem.

use std::num::NonZeroU32;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use regframe_devices::MapFlags;
use regframe_modbus::parse_addresses;
use regframe_results::Manifest;
use regframe_solver::{Costs, PAPER_MAX_FRAME, Problem, paper_costs};

use super::periods::Periods;
use crate::cli::case;
use crate::limits::parse_max_frame;
use crate::terminal::say;

#[derive(clap::Args)]
#[command(next_help_heading = "The problem", about = None, long_about = None)]
#[command(group = clap::ArgGroup::new("addresses").required(true))]
pub struct ProblemFlags {
    /// A list of addresses, any register file that `plan` reads, or a result folder with --instance
    #[arg(group = "addresses")]
    file: Option<PathBuf>,
    /// Addresses and inclusive ranges, like 1,2,19-23
    #[arg(long, value_name = "LIST", group = "addresses")]
    registers: Option<String>,
    /// An instance of the result folder, with the timing and the periods that it has there
    #[arg(long, value_name = "NAME")]
    #[arg(conflicts_with_all = ["registers", "mu", "alpha", "beta", "max_frame", "periods"])]
    instance: Option<String>,
    /// Use the paper's timing at this speed, in ms, with frames of at most 123
    #[arg(long, value_name = "N", conflicts_with_all = ["mu", "alpha", "beta"])]
    #[arg(required_unless_present_any = ["mu", "instance"])]
    baud: Option<NonZeroU32>,
    /// μ, the time of a frame of one register
    #[arg(long, value_name = "X", requires_all = ["alpha", "beta"])]
    mu: Option<f64>,
    /// α, the time of each address that a block spans
    #[arg(long, value_name = "X")]
    alpha: Option<f64>,
    /// β, the fixed time of a block
    #[arg(long, value_name = "X")]
    beta: Option<f64>,
    /// s, the most addresses in a frame [default: 123 with --baud, else none]
    #[arg(long, value_name = "N|none")]
    max_frame: Option<String>,
    /// Several poll rates: each register's period in ticks, like 1,2,2,4, or a file that lists
    /// them. A register file's go by ascending address
    #[arg(long, value_name = "LIST|FILE")]
    periods: Option<String>,
    #[command(flatten)]
    map: MapFlags,
}

/// A problem as the flags state it.
pub struct Stated {
    /// Its slave and table, if the file has several.
    pub name: Option<String>,
    pub base: Problem,
    pub periods: Option<Periods>,
    /// What follows a time in print: ` ms`, or nothing if the costs are the user's own.
    pub unit: &'static str,
}

impl Stated {
    /// The least peak that is known, if it is a case with a record.
    pub fn record(&self) -> Option<f64> {
        self.periods.as_ref()?.record
    }
}

impl ProblemFlags {
    /// One problem for each slave and table of the file. With periods there is just one.
    pub fn read(&self) -> Result<Vec<Stated>> {
        let sets = match (&self.file, &self.instance) {
            (Some(folder), Some(instance)) => return Ok(vec![self.stored(folder, instance)?]),
            (Some(path), None) => {
                ensure!(
                    !path.join(Manifest::FILE).exists(),
                    "{} is a folder; name one of its instances with --instance",
                    path.display()
                );
                self.map.read(path)?.address_sets()
            }
            (None, _) => {
                let list = self.registers.as_deref().unwrap_or_default();
                vec![(String::new(), parse_addresses(list).context("--registers")?)]
            }
        };
        let several = sets.len() > 1;
        if let Some(periods) = &self.periods {
            ensure!(
                !several,
                "the file has several slaves or tables, and --periods is for one; give --registers instead"
            );
            if self.file.is_some() && !Path::new(periods).exists() {
                say("--periods and the phases go by ascending address");
            }
        }
        let (costs, max_frame) = self.timing()?;
        let state = |(name, addresses)| {
            let base = Problem::new(addresses, costs, max_frame)?;
            let periods = self.periods.as_deref();
            let periods = periods.map(|text| Periods::new(text, self.registers.as_deref(), &base));
            let periods = periods.transpose().context("--periods")?;
            Ok(Stated { name: several.then_some(name), base, periods, unit: unit(self.baud) })
        };
        sets.into_iter().map(state).collect()
    }

    fn stored(&self, folder: &Path, instance: &str) -> Result<Stated> {
        let experiment = Manifest::read(folder)?.experiment;
        let case = case::find(&experiment, instance, self.baud)?;
        let held = case.best_known().map(|record| record.peak);
        let periods = case.rates_problem()?.map(|it| Periods::stored(it, held)).transpose()?;
        Ok(Stated { name: None, base: case.problem()?, periods, unit: unit(case.baud) })
    }

    fn timing(&self) -> Result<(Costs, Option<u32>)> {
        let (costs, usual) = match (self.baud, self.mu, self.alpha, self.beta) {
            (Some(baud), ..) => (paper_costs(baud), Some(PAPER_MAX_FRAME)),
            (_, Some(mu), Some(alpha), Some(beta)) => (Costs::new(mu, alpha, beta)?, None),
            _ => bail!("give --baud, or all of --mu, --alpha and --beta"),
        };
        let max_frame = self.max_frame.as_deref().map_or(Ok(usual), parse_max_frame);
        Ok((costs, max_frame.context("--max-frame")?))
    }
}

fn unit(baud: Option<NonZeroU32>) -> &'static str {
    if baud.is_some() { " ms" } else { "" }
}
