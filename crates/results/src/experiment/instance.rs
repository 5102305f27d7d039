//! A set of registers.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::kind::ProblemKind;
use crate::digest::sha256;
use crate::solution::{StoredSolution, as_phases};
use crate::text::{joined, range};

/// The most registers in an instance. The limit keeps a damaged range from filling the memory.
const MAX_REGISTERS: usize = 1_000_000;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Instance {
    pub name: String,
    /// Its place, from 1, among the set's instances of its size. After `first`, its name has another.
    pub number: u32,
    /// The hash of [`Instance::text`].
    pub sha256: String,
    #[serde(serialize_with = "write_ranges", deserialize_with = "read_ranges")]
    pub registers: Vec<u32>,
    /// A poll period for each register, which makes this the problem with several rates.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[serde(serialize_with = "write_periods", deserialize_with = "read_periods")]
    pub periods: Option<Vec<u32>>,
    /// The records to beat, where no fast method finds the optimum.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub best_known: Vec<BestKnown>,
}

/// The best published schedule of an instance at one rate.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct BestKnown {
    pub baud: u32,
    pub peak: f64,
    pub bound: f64,
    /// Who or what found it. Folders of formats 1 and 2 do not say.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub finder: Option<String>,
    #[serde(rename = "phases", with = "as_phases")]
    pub solution: StoredSolution,
}

impl Instance {
    pub fn new(name: String, number: u32, registers: Vec<u32>) -> Self {
        let (periods, best_known) = (None, Vec::new());
        let unhashed = Self { name, number, sha256: String::new(), registers, periods, best_known };
        Self { sha256: sha256(unhashed.text()), ..unhashed }
    }

    /// One address a line, as `regframe generate` writes it.
    pub fn text(&self) -> String {
        self.registers.iter().map(|address| format!("{address}\n")).collect()
    }

    pub fn kind(&self) -> ProblemKind {
        ProblemKind::posed_by(self.periods.as_ref())
    }

    pub fn size(&self) -> usize {
        self.registers.len()
    }

    /// The periods as `--periods` takes them.
    pub fn periods_text(&self) -> Option<String> {
        self.periods.as_ref().map(|periods| joined(periods, ","))
    }

    /// A hash of the addresses and the periods. Without periods it is `sha256`.
    pub fn content_hash(&self) -> String {
        self.periods_text().map_or(self.sha256.clone(), |periods| sha256(self.text() + &periods))
    }
}

fn write_ranges<S: Serializer>(registers: &[u32], serializer: S) -> Result<S::Ok, S::Error> {
    let runs = registers.chunk_by(|a, b| b - a == 1).map(|run| range([run[0], run[run.len() - 1]]));
    serializer.serialize_str(&runs.collect::<Vec<_>>().join(","))
}

/// Reads only what [`write_ranges`] writes, so anything else is damage.
fn read_ranges<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<u32>, D::Error> {
    let mut registers: Vec<u32> = Vec::new();
    for run in String::deserialize(deserializer)?.split(',') {
        let (first, last) = run.split_once('-').unwrap_or((run, run));
        let ends = first.parse::<u32>().ok().zip(last.parse().ok()).filter(|&(first, last)| {
            registers.last().is_none_or(|&before| before < first)
                && first <= last
                && ((last - first) as usize) < MAX_REGISTERS - registers.len()
        });
        let Some((first, last)) = ends else {
            return Err(serde::de::Error::custom(format_args!(
                "`{run:.40}` does not continue a rising list of at most {MAX_REGISTERS} \
                 addresses, such as 1,2,19-23"
            )));
        };
        registers.extend(first..=last);
    }
    Ok(registers)
}

fn write_periods<S: Serializer>(periods: &Option<Vec<u32>>, out: S) -> Result<S::Ok, S::Error> {
    out.serialize_str(&joined(periods.as_deref().unwrap_or_default(), ","))
}

fn read_periods<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Vec<u32>>, D::Error> {
    let text = String::deserialize(deserializer)?;
    let periods = text.split(',').map(str::parse).collect::<Result<_, _>>();
    periods.map(Some).map_err(serde::de::Error::custom)
}

#[cfg(test)]
mod tests {
    #[test]
    fn ranges_are_read_as_they_are_written() {
        let read = |text| super::read_ranges(serde_json::json!(text)).ok();
        assert_eq!(read("0,2-4,4294967295"), Some(vec![0, 2, 3, 4, u32::MAX]));
        assert_eq!(read("1-1000000").map(|registers| registers.len()), Some(1_000_000));
        for damaged in ["", "1,", "2,2", "3-1", "1-2-3", "x", "0-1000000", "0-4294967295"] {
            assert_eq!(read(damaged), None, "{damaged}");
        }
    }
}
