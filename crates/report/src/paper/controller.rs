//! `controller.json`: what each method took on a simulated controller. `scripts/measure-controller`
//! writes it, after it has checked every answer.

use std::num::NonZeroU32;
use std::path::Path;

use anyhow::{Context, Result};
use regframe_output::decode::{UTF_8, decode};
use serde::Deserialize;

/// Each method that is measured, and its name in the report.
pub const METHODS: [(&str, &str); 5] =
    [("hr", "HR"), ("exact", "exact"), ("gr2", "GR2"), ("one-pass", "one-pass"), ("gr1", "GR1")];

#[derive(Deserialize)]
pub struct Controller {
    processor: String,
    hertz: NonZeroU32,
    pub compiler: String,
    pub simulator: String,
    methods: Vec<Firmware>,
}

#[derive(Deserialize)]
pub struct Firmware {
    method: String,
    pub code_bytes: u32,
    pub sizes: Vec<OfSize>,
}

/// All cases with one number of registers.
#[derive(Deserialize)]
pub struct OfSize {
    pub registers: u16,
    pub least_cycles: NonZeroU32,
    pub median_cycles: NonZeroU32,
    pub most_cycles: NonZeroU32,
    pub memory_bytes: u32,
}

impl Controller {
    pub fn read(folder: &Path) -> Result<Option<Self>> {
        let path = folder.join(regframe_results::CONTROLLER);
        let read = || -> Result<Self> {
            Ok(serde_json::from_str(&decode(&std::fs::read(&path)?, UTF_8).text)?)
        };
        let damaged = || {
            let path = path.display();
            format!("{path} is damaged; delete it, or run scripts/measure-controller on its folder")
        };
        path.exists().then(read).transpose().with_context(damaged)
    }

    /// `None` unless the method was measured at the paper's sizes.
    pub fn firmware(&self, method: &str) -> Option<&Firmware> {
        let found = self.methods.iter().find(|firmware| firmware.method == method)?;
        let sizes = found.sizes.iter().map(|size| usize::from(size.registers));
        sizes.eq(super::benchmark::SIZES).then_some(found)
    }

    pub fn seconds(&self, cycles: NonZeroU32) -> f64 {
        f64::from(cycles.get()) / f64::from(self.hertz.get())
    }

    /// Like "ATmega1284P at 16 MHz".
    pub fn name(&self) -> String {
        format!("{} at {} MHz", self.processor, f64::from(self.hertz.get()) / 1e6)
    }
}
