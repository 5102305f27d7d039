//! The device file that a probe writes.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use regframe_modbus::Device;
use regframe_modbus::probe::Findings;
use regframe_output::owned::replace_keeping;
use regframe_output::shell::quote;
use regframe_output::terminal::say;

const FINISHED: &str = "# From `regframe probe`, which tried only the holes that its plan bridges.
# For other values, another baud rate or a higher latency, probe again.";
const UNFINISHED: &str =
    "# From a `regframe probe` that did not finish, so the device may refuse more.
# To go on, probe again with this file as --device.";

pub struct Target<'a> {
    path: &'a Path,
    /// The whole `--device` file, of which the probe sees only what concerns its map.
    earlier: Device,
}

impl<'a> Target<'a> {
    /// Refuses, before anything is sent, to replace any file but the one that it builds on.
    pub fn new(path: &'a Path, earlier: Option<&Path>) -> Result<Self> {
        ensure!(
            !path.exists() || (path.is_file() && Device::read(path).is_ok()),
            "--save would replace {}, which is no device file; choose another name",
            path.display()
        );
        let place = |path: &Path| path.canonicalize().ok();
        ensure!(
            !path.exists() || earlier.and_then(place) == place(path),
            "--save would replace {0}; add --device {0} to build on it, or choose another name",
            quote(&path.display().to_string())
        );
        let earlier = earlier.map(|path| Device::read(path).context(path.display().to_string()));
        Ok(Self { path, earlier: earlier.transpose()?.unwrap_or_default() })
    }

    /// Gives the path as a shell takes it. If no read was answered, it writes and gives nothing.
    pub fn write(&self, findings: &Findings) -> Result<Option<String>> {
        let name = self.path.display().to_string();
        if findings.latencies.is_empty() {
            say(format_args!("{name} is not written, because no read was answered"));
            return Ok(None);
        }
        let mut device = findings.device.clone();
        device.fall_back_on(self.earlier.clone());
        let title = if findings.trial.is_ok() { FINISHED } else { UNFINISHED };
        // The new file states all that the earlier one did, but has none of the user's comments.
        let is_ours = |old: &str| {
            [FINISHED, UNFINISHED].iter().any(|title| old == text(title, &self.earlier))
        };
        replace_keeping(self.path, &text(title, &device), is_ours)?.into_iter().for_each(say);
        say(format_args!("wrote {name}"));
        Ok(Some(quote(&name).to_string()))
    }
}

fn text(title: &str, device: &Device) -> String {
    format!("{title}\n\n{}", device.to_toml())
}
