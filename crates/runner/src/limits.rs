//! Times, sizes and the like as people write them, in a flag or in an experiment file.

use std::io::Read;
use std::path::Path;
use std::time::Duration;

use anyhow::{Context, Result, anyhow, ensure};
pub use regframe_modbus::parse_time;
use regframe_output::decode::{UTF_8, decode};

/// Room for the periods of the largest problem.
const MOST_PERIOD_BYTES: u64 = 32 << 20;

pub fn parse_time_limit(text: &str) -> Result<Duration> {
    let limit = parse_time(text)?;
    ensure!(!limit.is_zero(), "a time limit lies above 0s, not `{text}`");
    Ok(limit)
}

/// Reads a number of addresses, or `none`.
pub fn parse_max_frame(text: &str) -> Result<Option<u32>> {
    let most = text.parse().ok().filter(|&s| s > 0);
    ensure!(
        most.is_some() || text.eq_ignore_ascii_case("none"),
        "`{text}` is no limit on a frame; give a whole number from 1 to {}, or none",
        u32::MAX
    );
    Ok(most)
}

/// Reads `2GiB` or `500MB`, as bytes.
pub fn parse_memory_limit(text: &str) -> Result<u64> {
    let bytes = text.parse::<bytesize::ByteSize>().ok().map(|size| size.as_u64());
    bytes.filter(|&bytes| bytes >= 1_000_000).ok_or_else(|| {
        anyhow!(
            "`{text}` is not a memory limit; write at least 1MB with its unit, like 500MB or 2GiB"
        )
    })
}

pub fn parse_periods(text: &str) -> Result<Vec<u32>> {
    let period = |word: &str| {
        word.parse().ok().with_context(|| {
            let word: String = word.chars().take(40).flat_map(char::escape_debug).collect();
            format!("`{word}` is no period; give whole numbers of ticks, like 1,2,2,4")
        })
    };
    words(text.trim_start_matches('\u{feff}')).map(period).collect()
}

/// Reads a `.periods` file, as `regframe generate` writes it or as an editor saves it.
pub fn read_periods(path: &Path) -> Result<Vec<u32>> {
    let mut bytes = Vec::new();
    std::fs::File::open(path)
        .and_then(|file| file.take(MOST_PERIOD_BYTES + 1).read_to_end(&mut bytes))
        .context("it should list one period for each register, by ascending address")?;
    ensure!(
        bytes.len() as u64 <= MOST_PERIOD_BYTES,
        "a file of periods holds at most 32 MiB; is this the right file?"
    );
    parse_periods(&decode(&bytes, UTF_8).text)
}

/// The items of a list.
pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| c == ',' || c == ';' || c.is_whitespace()).filter(|word| !word.is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn limits_need_units() {
        assert_eq!(parse_time_limit("1.5s").unwrap(), Duration::from_millis(1500));
        assert_eq!(parse_memory_limit("2GiB").unwrap(), 2 << 30);
        assert!(["10", "0s", "-1s", "9years"].iter().all(|text| parse_time_limit(text).is_err()));
        assert!(["512", "lots"].iter().all(|text| parse_memory_limit(text).is_err()));
    }
}
