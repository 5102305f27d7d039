//! A slave that refuses, loses and delays reads in the ways that real ones are reported to.

use std::collections::BTreeSet;
use std::io;
use std::time::Duration;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use regframe_modbus::probe::{self, Bus, Findings, Read, Reply};
use regframe_modbus::{Device, Format, Plan, ReadOptions, RegisterMap, parse_map, plan};

/// One character of 11 bits at 9600 baud.
pub const CHARACTER_MS: f64 = 11.0 / 9.6;

/// How many devices to draw. `REGFRAME_SEEDS` asks for more than is usual.
pub fn seeds(usual: u64) -> u64 {
    std::env::var("REGFRAME_SEEDS").map_or(usual, |seeds| seeds.parse().unwrap())
}

#[derive(Clone)]
pub struct Slave {
    pub id: u8,
    /// The first and last address of each wanted value.
    pub values: Vec<(u32, u32)>,
    pub table: &'static str,
    pub bad: BTreeSet<u32>,
    pub limit: u32,
    pub for_address: Reply,
    pub for_size: Reply,
    /// A further cause to refuse a read, by its first and last address.
    pub quirk: fn(&Slave, u32, u32) -> bool,
    /// The address and count of one more read that it refuses.
    pub shunned: Option<(u16, u16)>,
    /// How likely any read is to get `mishap`.
    pub mishaps: f64,
    pub mishap: Reply,
    /// How many reads it misses after one that it refuses.
    pub sulk: usize,
    /// It misses every read after this many.
    pub lifetime: usize,
    pub latency_ms: f64,
    pub waited: Duration,
    pub seen: Vec<Read>,
    missing: usize,
    random: ChaCha8Rng,
}

impl Slave {
    pub fn new(values: &[(u32, u32)]) -> Self {
        Self {
            id: 1,
            values: values.to_vec(),
            table: "holding",
            bad: BTreeSet::new(),
            limit: 2000,
            for_address: Reply::Exception(2),
            for_size: Reply::Exception(3),
            quirk: |_, _, _| false,
            shunned: None,
            mishaps: 0.0,
            mishap: Reply::Silence,
            sulk: 0,
            lifetime: usize::MAX,
            latency_ms: 20.0,
            waited: Duration::ZERO,
            seen: Vec::new(),
            missing: 0,
            random: ChaCha8Rng::seed_from_u64(0),
        }
    }

    /// 150 values of 1, 2 or 4 registers, ten holes with a bad address, and a limit of 16 to 124.
    pub fn drawn(seed: u64) -> Self {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let widest = [2, 6, 12][random.random_range(0..3)];
        let (mut values, mut holes, mut next) = (Vec::new(), Vec::new(), 100);
        for _ in 0..150 {
            if !values.is_empty() && random.random_bool(0.5) {
                let width = random.random_range(1..=widest);
                holes.push(next..next + width);
                next += width;
            }
            let length = [1, 1, 2, 2, 2, 4][random.random_range(0..6)];
            values.push((next, next + length - 1));
            next += length;
        }
        let bad = (0..10).map(|_| {
            let hole = holes.swap_remove(random.random_range(0..holes.len()));
            random.random_range(hole)
        });
        let bad = bad.collect();
        let latency_ms = [5.0, 20.0, 80.0][random.random_range(0..3)];
        let limit = random.random_range(16..125);
        Self { bad, limit, latency_ms, random, ..Self::new(&values) }
    }

    /// The same slave with only its first values.
    pub fn first(mut self, count: usize) -> Self {
        self.values.truncate(count);
        self.bad.retain(|&bad| bad < self.values[count - 1].1);
        self
    }

    pub fn map(&self) -> RegisterMap {
        let rows =
            self.values.iter().map(|(first, last)| format!("{},{first}-{last}\n", self.table));
        let file = format!("table,address\n{}", rows.collect::<String>());
        // Seeking the header would take longer than the probe.
        let mut options = ReadOptions::default();
        (options.format, options.delimiter, options.header_line) =
            (Some(Format::Csv), Some(','), Some(1));
        parse_map(file, &options).unwrap()
    }

    pub fn probe(&mut self) -> Findings {
        self.probe_with("", 5000)
    }

    pub fn probe_with(&mut self, stated: &str, max_requests: usize) -> Findings {
        probe::run(&self.map(), &Device::from_toml(stated).unwrap(), max_requests, self).unwrap()
    }

    /// The plan of someone who has the slave's manual.
    pub fn best_plan(&self) -> Plan {
        let size = match self.table {
            "holding" => format!("max_registers = {}", self.limit.min(125)),
            _ => format!("max_bits = {}", self.limit),
        };
        let bad: Vec<_> = self.bad.iter().map(u32::to_string).collect();
        let file = format!("latency = '{}ms'\n{size}\nunreadable = {bad:?}", self.latency_ms);
        plan(&self.map(), &Device::from_toml(&file).unwrap().options()).unwrap()
    }

    pub fn refusal(&self, address: u16, count: u16) -> Option<Reply> {
        let (first, last) = (u32::from(address), u32::from(address) + u32::from(count) - 1);
        if u32::from(count) > self.limit {
            return Some(self.for_size);
        }
        let refused = self.bad.range(first..=last).next().is_some()
            || (self.quirk)(self, first, last)
            || self.shunned == Some((address, count));
        refused.then_some(self.for_address)
    }
}

impl Bus for Slave {
    fn read(&mut self, read: Read) -> io::Result<Reply> {
        self.seen.push(read);
        if read.slave != self.id || self.seen.len() > self.lifetime {
            return Ok(Reply::Silence);
        }
        if self.missing > 0 {
            self.missing -= 1;
            return Ok(Reply::Silence);
        }
        if self.random.random_bool(self.mishaps) {
            return Ok(self.mishap);
        }
        if let Some(refusal) = self.refusal(read.address, read.count) {
            self.missing = self.sulk;
            return Ok(refusal);
        }
        let data = if read.table.holds_bits() { read.count.div_ceil(8) } else { 2 * read.count };
        // Both frames, and the silence between them.
        let ms = (f64::from(13 + data) + 3.5) * CHARACTER_MS + self.latency_ms;
        Ok(Reply::Values(Duration::from_secs_f64(ms / 1000.0)))
    }

    fn wait(&mut self, time: Duration) -> io::Result<()> {
        self.waited += time;
        Ok(())
    }
}
