//! `regframe plan`: the fastest requests for a real device.

mod output;

use std::num::{NonZeroU16, NonZeroU32};
use std::path::PathBuf;
use std::time::Duration;

use anyhow::Context;
use regframe_modbus::{AddressSet, Addressing, PlanOptions, Target, Timing, Transport};

use super::map_flags::MapFlags;
use crate::say;

const EXAMPLES: &str = "\
Examples:
  regframe plan meter.csv
  regframe plan meter.csv --baud 19200 --latency 5ms --max-registers 60 --avoid 8,20-29
  regframe plan tags.xlsx --addressing modicon --transport tcp --json
  regframe plan configuration.yaml --export telegraf > modbus.conf";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A list of addresses, a CSV or xlsx table, or a Home Assistant, Telegraf or modpoll file
    file: PathBuf,

    /// Plan writes (FC5, 6, 15, 16) instead of reads; they bridge no hole but --scratch
    #[arg(long)]
    write: bool,

    /// Print the plan as a file for csv, telegraf or modpoll
    #[arg(long, value_name = "TARGET")]
    export: Option<Target>,

    /// Print the plan as JSON
    #[arg(long, conflicts_with = "export")]
    json: bool,

    #[command(flatten)]
    bus: Bus,

    #[command(flatten)]
    device: Device,

    #[command(flatten)]
    map: MapFlags,
}

#[derive(clap::Args)]
#[command(next_help_heading = "The bus")]
struct Bus {
    /// rtu, ascii or tcp
    #[arg(long, default_value_t)]
    transport: Transport,

    /// Bits a second [default: 9600, or 100000000 for tcp]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    baud: Option<u32>,

    /// Bits a character: 10 for 8N1 [default: 11 for rtu, 10 for ascii, 8 for tcp]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(8..=12))]
    character_bits: Option<u8>,

    /// What a request costs besides its frames and silences [default: 20ms]
    #[arg(long, value_name = "TIME", value_parser = latency)]
    latency: Option<Duration>,
}

#[derive(clap::Args)]
#[command(next_help_heading = "The device's limits")]
struct Device {
    /// The most registers in one request [default: 125, or 123 for writes]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=125))]
    max_registers: Option<u16>,

    /// The most coils or discrete inputs in one request [default: 2000, or 1968 for writes]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=2000))]
    max_bits: Option<u16>,

    /// The most unwanted addresses in one hole of a request; 0 never bridges [default: any]
    #[arg(long, value_name = "N")]
    max_gap: Option<u16>,

    /// No request crosses a multiple of this protocol address
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    boundary: Option<u16>,

    /// Addresses never to touch, numbered like the file: 5,10-19, or 2:holding:5 for one slave or
    /// table; may be repeated
    #[arg(long, value_name = "ADDRESSES")]
    avoid: Vec<String>,

    /// Unwanted addresses that a write may overwrite, written like --avoid
    #[arg(long, value_name = "ADDRESSES", requires = "write")]
    scratch: Vec<String>,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let options = args.options()?;
    let map = args.map.read(&args.file)?;
    let file = || args.file.display().to_string();
    let text = if let Some(target) = args.export {
        let export = regframe_modbus::export(&map, &options, target).with_context(file)?;
        for warning in export.warnings() {
            say(format_args!("warning: {warning}"));
        }
        say(output::summary(export.plan(), &options.timing).trim_end());
        export.text().to_owned()
    } else {
        let plan = regframe_modbus::plan(&map, &options).with_context(file)?;
        if args.json { output::json(&plan)? } else { output::report(&plan, &options.timing) }
    };
    super::print(text)
}

impl Args {
    fn options(&self) -> anyhow::Result<PlanOptions> {
        let (device, addressing) = (&self.device, self.map.addressing());
        let mut options = PlanOptions::default();
        options.timing = self.bus.timing();
        options.write = self.write;
        options.max_registers = device.max_registers.and_then(NonZeroU16::new);
        options.max_bits = device.max_bits.and_then(NonZeroU16::new);
        options.max_gap = device.max_gap;
        options.boundary = device.boundary.and_then(NonZeroU16::new);
        options.avoid = address_sets("--avoid", &device.avoid, addressing)?;
        options.scratch = address_sets("--scratch", &device.scratch, addressing)?;
        Ok(options)
    }
}

impl Bus {
    fn timing(&self) -> Timing {
        let mut timing = Timing::new(self.transport);
        timing.baud = self.baud.and_then(NonZeroU32::new).unwrap_or(timing.baud);
        timing.character_bits = self.character_bits.unwrap_or(timing.character_bits);
        timing.latency = self.latency.unwrap_or(timing.latency);
        timing
    }
}

fn address_sets(
    flag: &str,
    lists: &[String],
    addressing: Addressing,
) -> anyhow::Result<Vec<AddressSet>> {
    let sets = lists.iter().map(|list| {
        let set = AddressSet::parse(list, addressing).with_context(|| format!("{flag} {list}"))?;
        if addressing != Addressing::Protocol {
            say(format_args!("{flag} {list} is {addressing}; on the wire that is {set}"));
        }
        Ok(set)
    });
    sets.collect()
}

/// A longer latency is a slip of the unit, as in `20m`.
fn latency(text: &str) -> anyhow::Result<Duration> {
    let latency = humantime::parse_duration(text).ok();
    let latency = latency.filter(|&latency| latency <= Duration::from_secs(30));
    latency.context("write a time of up to 30s with its unit, such as 20ms or 500us")
}
