//! The device file: TOML, with the bus and general limits on top, then a table for each slave.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use regframe_output::decode::{decode, guess};
use toml::Spanned;
use toml::de::{DeString, DeTable, DeValue};

use super::keys;
use super::stated::Device;

const MAX_FILE_BYTES: u64 = 1 << 20;

/// A device file that cannot be read. The message names the place, the cause and the fix.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum DeviceError {
    /// The system refuses the file.
    #[error("cannot read the device file: {0}")]
    Unreadable(std::io::Error),
    /// The file is above 1 MiB.
    #[error("larger than 1 MiB, which is the limit for a device file")]
    TooLarge,
    /// A line is not TOML, or holds an unknown key or a bad value.
    #[error("line {line}: {problem}")]
    #[non_exhaustive]
    Invalid {
        /// The line, from 1.
        line: usize,
        /// What is wrong there.
        problem: String,
    },
}

/// An offset in the text, and what is wrong there.
type Fault = (usize, String);

impl Device {
    /// Reads a device file of up to 1 MiB, in UTF-8 or UTF-16.
    ///
    /// # Errors
    /// If it cannot be opened, and as [`Device::from_toml`].
    pub fn read(path: &Path) -> Result<Self, DeviceError> {
        let mut bytes = Vec::new();
        File::open(path)
            .and_then(|file| file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes))
            .map_err(DeviceError::Unreadable)?;
        if bytes.len() as u64 > MAX_FILE_BYTES {
            return Err(DeviceError::TooLarge);
        }
        // Only comments can hold what fails to decode.
        Self::from_toml(&decode(&bytes, guess(&bytes)).text)
    }

    /// Reads the text of a device file. Its addresses are protocol addresses.
    ///
    /// # Errors
    /// If it is not TOML, or holds an unknown key or a bad value.
    pub fn from_toml(text: &str) -> Result<Self, DeviceError> {
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        parse(&text).map_err(|(offset, problem)| {
            let line = 1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count();
            DeviceError::Invalid { line, problem }
        })
    }

    /// The text of a device file that states the same.
    pub fn to_toml(&self) -> String {
        let paragraphs = self.sections().map(|(slave, lines)| {
            let title = slave.map(|slave| format!("[slave.{slave}]\n")).unwrap_or_default();
            format!("{title}{}\n", lines.join("\n"))
        });
        paragraphs.collect::<Vec<_>>().join("\n")
    }

    /// All that it states on one line, which is empty if it states nothing.
    pub fn summary(&self) -> String {
        let parts = self.sections().map(|(slave, lines)| match slave {
            Some(slave) => format!("for slave {slave}, {}", lines.join(", ")),
            None => lines.join(", "),
        });
        parts.collect::<Vec<_>>().join("; ")
    }

    fn sections(&self) -> impl Iterator<Item = (Option<u8>, Vec<String>)> {
        let slaves = self.slaves.iter().map(|(&id, own)| (Some(id), keys::written_limits(own)));
        [(None, keys::written(self))].into_iter().chain(slaves).filter(|part| !part.1.is_empty())
    }
}

fn parse(text: &str) -> Result<Device, Fault> {
    let top = DeTable::parse(text).map_err(|error| {
        let problem = format!("{}; a device file has lines like max_gap = 0", error.message());
        (error.span().map_or(0, |span| span.start), problem)
    })?;
    let mut device = Device::default();
    for (key, value) in top.get_ref() {
        if key.get_ref() != "slave" {
            keys::read(&mut device, key.get_ref(), value.get_ref()).map_err(|e| at(key, &e))?;
            continue;
        }
        for (id, section) in table(key, value)? {
            let slave = id.get_ref().parse().ok().filter(|id| !device.slaves.contains_key(id));
            let slave = slave.ok_or_else(|| at(id, SECTION))?;
            let limits = device.slaves.entry(slave).or_default();
            for (key, value) in table(id, section)? {
                keys::read_limit(limits, Some(slave), key.get_ref(), value.get_ref())
                    .map_err(|problem| at(key, &problem))?;
            }
        }
    }
    Ok(device)
}

const SECTION: &str = "give each slave one table like [slave.2], with a number from 0 to 255";

fn table<'a>(
    key: &Spanned<DeString>,
    value: &'a Spanned<DeValue<'a>>,
) -> Result<&'a DeTable<'a>, Fault> {
    value.get_ref().as_table().ok_or_else(|| at(key, SECTION))
}

fn at(key: &Spanned<DeString>, problem: &str) -> Fault {
    let name: String = key.get_ref().chars().take(40).collect();
    (key.span().start, format!("{name:?}: {problem}"))
}
