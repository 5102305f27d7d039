//! The `[instances]` table, and the set of instances that it stands for.

use std::collections::BTreeMap;
use std::num::NonZeroU32;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use regframe_generator::{DEFAULT_DENSITY, Generator, Layout, PAPER_COUNT, Periods};
use regframe_modbus::ReadOptions;
use regframe_results::{Set, Timing};
use regframe_solver::Costs;
use serde::Deserialize;

use super::generation::{draw_periods, generate, size_of_set};
use super::maps::{OWN_PERIODS, read_files};
use super::syntax::{check_list, check_name, word};
use super::{records, volume};
use crate::limits::{parse_max_frame, parse_time};

const UNNAMED: &str = "benchmark";

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct InstancesTable {
    name: Option<String>,
    periods: Option<String>,

    sizes: Option<Vec<u32>>,
    count: Option<NonZeroU32>,
    first: Option<NonZeroU32>,
    layout: Option<String>,
    density: Option<f64>,
    range: Option<u32>,

    bauds: Option<Vec<NonZeroU32>>,
    latency: Option<String>,
    costs: Option<CostsTable>,
    max_frame: Option<toml::Value>,

    files: Option<Vec<String>>,
    addressing: Option<String>,
    hex: Option<bool>,
    slave: Option<u8>,
    table: Option<String>,
    #[serde(alias = "column")]
    columns: Option<BTreeMap<String, toml::Value>>,
    header_line: Option<usize>,
    #[serde(alias = "sheet")]
    section: Option<toml::Value>,
    #[serde(alias = "format")]
    input_format: Option<String>,
    delimiter: Option<String>,
    encoding: Option<String>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct CostsTable {
    mu: f64,
    alpha: f64,
    beta: f64,
}

impl InstancesTable {
    /// The instances and the registers that it will generate, unless it reads files.
    pub fn generated_size(&self) -> Option<(u64, u64)> {
        let sizes = self.sizes.as_ref().filter(|_| self.files.is_none())?;
        Some(size_of_set(sizes, self.count.map_or(PAPER_COUNT, NonZeroU32::get)))
    }

    pub fn resolve(self, seed: u64, bauds: &[NonZeroU32], directory: &Path) -> Result<Set> {
        let name = self.name.clone().unwrap_or_else(|| UNNAMED.into());
        check_name("name", &name)?;
        let timing = self.timing()?;
        let mut bauds = self.bauds.clone().unwrap_or_else(|| bauds.to_vec());
        check_list("bauds", &bauds)?;
        bauds.sort_unstable();
        bauds.retain(|_| timing.costs.is_none());
        let own_periods = self.files.is_some() && self.periods.as_deref() == Some(OWN_PERIODS);
        let drawn = self.periods.as_deref().filter(|_| !own_periods);
        let periods: Option<Periods> = drawn.map(str::parse).transpose()?;
        let layout: Layout =
            self.layout.as_deref().map(str::parse).transpose()?.unwrap_or_default();
        let density = self.density.unwrap_or(DEFAULT_DENSITY);
        let generator = match (self.range, self.density) {
            (Some(_), Some(_)) => bail!("`range` stands in place of `density`; keep one"),
            (Some(range), None) => Generator::in_range(seed, layout, range)?,
            (None, _) => Generator::new(seed, layout, density)?,
        };

        let first = self.first.unwrap_or(NonZeroU32::MIN);
        let mut instances = match &self.files {
            Some(patterns) => {
                let generated = self.sizes.is_some()
                    || self.count.is_some()
                    || self.first.is_some()
                    || self.layout.is_some()
                    || self.density.is_some()
                    || self.range.is_some();
                ensure!(
                    !generated,
                    "`files` takes no `sizes`, `count`, `first`, `layout`, `density` or `range`; use two [[instances]] tables"
                );
                read_files(patterns, directory, &self.read_options()?, self.periods.as_deref())?
            }
            None => {
                let mut sizes =
                    self.sizes.clone().context("give `sizes`, like [35, 100], or `files`")?;
                if let Some(key) = self.first_reading_key() {
                    bail!("`{key}` is for `files`; remove it");
                }
                sizes.sort_unstable();
                generate(
                    generator,
                    &sizes,
                    first,
                    self.count.map_or_else(|| PAPER_COUNT.try_into(), Ok)?,
                )?
            }
        };
        if let Some(kind) = periods {
            draw_periods(generator, kind, first, &mut instances);
        }
        for instance in instances.iter_mut().filter(|_| name != UNNAMED) {
            instance.name.insert_str(0, &format!("{name}/"));
        }
        let generated = self.files.is_none();
        let mut set = Set {
            name,
            bauds,
            timing,
            layout: generated.then(|| layout.to_string()),
            density: (generated && self.range.is_none()).then_some(density),
            range: self.range,
            periods: self.periods.clone(),
            instances,
        };
        volume::check_cases(volume::cases(&set))?;
        // If any case would be refused, the first or the largest would be. Periods that the user
        // gives differ from case to case, so then all cases are checked.
        let largest = set.cases().max_by_key(|case| case.instance.size());
        for case in set.cases().take(if own_periods { usize::MAX } else { 1 }).chain(largest) {
            case.problem()?;
            case.rates_problem().with_context(|| case.instance.name.clone())?;
        }
        records::attach(&mut set)?;
        Ok(set)
    }

    fn timing(&self) -> Result<Timing> {
        let mut timing = Timing::default();
        if let Some(value) = &self.max_frame {
            let text = word(value).unwrap_or_else(|| value.to_string());
            timing.max_frame = parse_max_frame(&text).context("`max_frame`")?;
        }
        if let Some(text) = &self.latency {
            timing.latency_ms = parse_time(text).context("`latency`")?.as_nanos() as f64 / 1e6;
        }
        if let Some(CostsTable { mu, alpha, beta }) = self.costs {
            let alone = self.bauds.is_none() && self.latency.is_none();
            ensure!(alone, "`costs` stand in place of `bauds` and `latency`; remove those");
            Costs::new(mu, alpha, beta).context("`costs`")?;
            timing.costs = Some([mu, alpha, beta]);
        }
        Ok(timing)
    }

    fn first_reading_key(&self) -> Option<&'static str> {
        let keys = [
            ("addressing", self.addressing.is_some()),
            ("hex", self.hex.is_some()),
            ("slave", self.slave.is_some()),
            ("table", self.table.is_some()),
            ("columns", self.columns.is_some()),
            ("header_line", self.header_line.is_some()),
            ("section", self.section.is_some()),
            ("input_format", self.input_format.is_some()),
            ("delimiter", self.delimiter.is_some()),
            ("encoding", self.encoding.is_some()),
        ];
        keys.into_iter().find_map(|(key, given)| given.then_some(key))
    }

    fn read_options(&self) -> Result<ReadOptions> {
        let named = |key: &str, value| {
            word(value).with_context(|| format!("`{key}` has {value}; give a name or a number"))
        };
        let mut options = ReadOptions::default();
        options.addressing =
            self.addressing.as_deref().map(str::parse).transpose()?.unwrap_or_default();
        options.hex = self.hex.unwrap_or(false);
        options.slave = self.slave;
        options.table = self.table.as_deref().map(str::parse).transpose()?;
        for (role, column) in self.columns.iter().flatten() {
            options.columns.push((role.parse()?, named("columns", column)?));
        }
        options.header_line = self.header_line;
        options.section = self.section.as_ref().map(|name| named("section", name)).transpose()?;
        options.format = self.input_format.as_deref().map(str::parse).transpose()?;
        let delimiter = self.delimiter.as_deref().map(regframe_devices::parse_delimiter);
        options.delimiter = delimiter.transpose().context("`delimiter`")?;
        options.encoding.clone_from(&self.encoding);
        Ok(options)
    }
}
