//! `regframe probe`: find a device's limits and latency by reading it.

mod interrupt;
mod output;
mod progress;
mod save;

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use regframe_modbus::probe::{self, Findings, Halt};
use regframe_modbus::{Device, RegisterMap, Transport, parse_latency};
use regframe_output::terminal::{print, say};

pub use self::interrupt::OnInterrupt;
use self::progress::Watched;
use crate::link::{Character, Clock, Endpoint, Framing, Link, Pace, Parity, SystemPort};
use crate::map_flags::MapFlags;
use crate::plan::flags::PlanFlags;

const EXAMPLES: &str = "\
It only reads (FC1 to FC4), one request at a time, and talks only to the address given.

Examples:
  regframe probe meter.csv --connect tcp://192.0.2.7:502 --save meter.toml
  regframe probe meter.csv --connect rtu-tcp://192.0.2.8:8899 --baud 9600 --save meter.toml
  regframe probe meter.csv --connect /dev/ttyUSB0 --baud 19200 --parity none --save meter.toml
  regframe plan meter.csv --device meter.toml --export telegraf";

const PAUSE: Duration = Duration::from_millis(50);
const LONGEST_DELAY: Duration = Duration::from_secs(3600);
const TRANSPORT: &str = "The framing that is timed: rtu, ascii or tcp [default: tcp for tcp:// \
                         without --baud, else rtu]";
const LATENCY: &str = "Plan with this latency; 2:80ms is for slave 2 [default: the fitted one]";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg("transport", |arg| arg.help(TRANSPORT)))]
#[command(mut_arg("latency", |arg| arg.help(LATENCY)))]
pub struct Args {
    /// The register file, in any format that `plan` reads
    file: PathBuf,

    /// tcp://HOST:PORT for Modbus TCP, rtu-tcp://HOST:PORT for RTU frames over TCP, or a serial
    /// port for RTU, such as /dev/ttyUSB0 or COM3
    #[arg(long, value_name = "ADDRESS")]
    connect: Endpoint,

    /// Write what was learnt as a file for --device, also if the probe stops early
    #[arg(long, value_name = "FILE.toml")]
    save: Option<PathBuf>,

    /// How long to wait between a reply and the next request [default: 50ms, or the poller's if longer]
    #[arg(long, value_name = "TIME", value_parser = parse_latency)]
    pause: Option<Duration>,

    /// How long to wait for a reply, beyond the time of the frames; it grows if replies are slower
    #[arg(long, value_name = "TIME", default_value = "1s", value_parser = parse_latency)]
    timeout: Duration,

    /// Stop after this many requests
    #[arg(long, value_name = "N", default_value_t = 1000)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..))]
    max_requests: u32,

    /// The serial port's parity [default: even, or none with --character-bits 10]
    #[arg(long)]
    parity: Option<Parity>,

    /// The serial port's stop bits [default: 1]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=2))]
    stop_bits: Option<u8>,

    #[command(flatten)]
    flags: PlanFlags,

    #[command(flatten)]
    map: MapFlags,
}

pub fn run(mut args: Args, on_interrupt: OnInterrupt) -> Result<()> {
    ensure!(!args.timeout.is_zero(), "--timeout leaves no time for a reply; try 1s");
    let map = args.map.read(&args.file)?;
    let mut device = args.flags.device(&map, &args.file, args.map.addressing())?;
    // A latency from a file is measured again. One from a flag is planned with.
    let mut dropped = device.limits.latency.take_if(|_| !args.flags.states_latency(None));
    for (&slave, limits) in &mut device.slaves {
        dropped = limits.latency.take_if(|_| !args.flags.states_latency(Some(slave))).or(dropped);
    }
    if dropped.is_some() {
        say("that latency is measured again; to plan with one of your own, pass --latency");
    }
    args.follow_poller(&map, &device);
    let character = args.describe_line(&mut device)?;
    ensure!(
        map.delay() <= LONGEST_DELAY,
        "{}: the poller waits over an hour after connecting; check that setting, which Home \
         Assistant counts in seconds",
        args.file.display()
    );
    let plan = regframe_modbus::plan(&map, &device.options());
    for warning in plan.with_context(|| args.file.display().to_string())?.warnings() {
        say(format_args!("warning: {warning}"));
    }
    let save = args.save.as_deref().map(|path| save::Target::new(path, args.flags.device_file()));
    let save = save.transpose()?;

    interrupt::after(on_interrupt, || {
        let (findings, pace, overrun) = args.probe(&map, &device, character)?;
        // Neither a full disk nor a closed pipe may lose the other copy.
        let saved = save.as_ref().map(|target| target.write(&findings)).transpose();
        let printed = print(output::report(&findings, map.pause()));
        let saved = saved?.flatten();
        for warning in output::warnings(&findings, pace, overrun) {
            say(format_args!("warning: {warning}"));
        }
        args.verdict(&findings, character, saved)?;
        printed
    })
}

impl Args {
    /// A poller's file writes tcp:// for RTU frames over TCP too, and says so in another setting.
    fn follow_poller(&mut self, map: &RegisterMap, device: &Device) {
        let poller = Device::of_poller(map);
        let rtu = [poller.transport, device.transport] == [Some(Transport::Rtu); 2];
        if let Endpoint::Tcp(_, framing @ Framing::Tcp) = &mut self.connect
            && rtu
            && poller.baud.is_none()
        {
            *framing = Framing::Rtu;
            say(format_args!(
                "{}: the poller sends RTU frames over TCP, and so does the probe; for Modbus TCP, \
                 pass --transport tcp",
                self.file.display()
            ));
        }
    }

    /// States in `device` what the connection implies, and gives the character for a serial port.
    fn describe_line(&self, device: &mut Device) -> Result<Character> {
        let serial = matches!(self.connect, Endpoint::Serial(_));
        let rtu = self.connect.framing() == Framing::Rtu;
        // Over TCP, these describe the line behind a gateway.
        let characters = device.baud.is_some() || device.character_bits.is_some();
        let implied = if rtu || characters { Transport::Rtu } else { Transport::Tcp };
        let transport = *device.transport.get_or_insert(implied);
        ensure!(
            !rtu || transport == Transport::Rtu,
            "{} is probed in RTU, not {transport}; pass --transport rtu",
            self.connect
        );
        if !serial {
            ensure!(
                self.parity.is_none() && self.stop_bits.is_none(),
                "--parity and --stop-bits set up a serial port; for the line behind a gateway, \
                 pass --character-bits"
            );
            return Character::new(None, None, None);
        }
        let character = Character::new(self.parity, self.stop_bits, device.character_bits)?;
        device.character_bits = Some(character.bits());
        device.baud = Some(device.options().timing.baud);
        Ok(character)
    }

    /// Also gives the pace that was set, and the slowest reply if that outlasted the timeout.
    fn probe(
        &self,
        map: &RegisterMap,
        device: &Device,
        character: Character,
    ) -> Result<(Findings, Pace, Option<Duration>)> {
        let pause = self.pause.unwrap_or(PAUSE.max(map.pause()));
        let (timing, delay) = (device.options().timing, map.delay());
        let pace = Pace { timing, delay, pause, timeout: self.timeout };
        let clock = Clock::new(&interrupt::ASKED)?;
        let port = match &self.connect {
            Endpoint::Tcp(address, _) => SystemPort::tcp(address, clock),
            Endpoint::Serial(path) => SystemPort::serial(path, timing.baud.get(), character, clock),
        };
        let port = port.with_context(|| format!("cannot connect to {}", self.connect))?;
        let mut link = Link::new(port, self.connect.framing(), pace);
        let most = self.max_requests as usize;
        say(format_args!("reading {}: at most {most} requests, {pause:?} apart", self.connect));
        if !delay.is_zero() {
            say(format_args!("waiting {delay:?} after connecting, as the poller does"));
        }
        let findings = probe::run(map, device, most, &mut Watched::new(&mut link, most))?;
        Ok((findings, pace, link.overrun()))
    }

    /// Fails unless every slave answered and the plan was timed.
    fn verdict(
        &self,
        findings: &Findings,
        character: Character,
        saved: Option<String>,
    ) -> Result<()> {
        let resume = match saved {
            Some(path) => format!("to go on from there, add --device {path}"),
            None => "with --save, a later probe can go on from what was learnt".to_owned(),
        };
        let absent =
            findings.absent.iter().map(|(slave, reply)| format!("slave {slave} ({reply})"));
        let absent = absent.collect::<Vec<_>>().join(", ");
        let settings = match self.connect {
            Endpoint::Tcp(_, Framing::Tcp) => {
                "the slave's number and --timeout, and for a gateway that passes RTU frames on, \
                 connect to rtu-tcp://"
            }
            Endpoint::Tcp(_, Framing::Rtu) => {
                "the slave's number, --timeout and the gateway's serial settings, and for Modbus \
                 TCP, connect to tcp://"
            }
            // Without parity the specification asks for two stop bits, but many devices use one.
            Endpoint::Serial(_) if character.parity == Parity::None => {
                "the slave's number, --baud, --parity, --stop-bits, --timeout and the wiring"
            }
            Endpoint::Serial(_) => "the slave's number, --baud, --parity, --timeout and the wiring",
        };
        match &findings.trial {
            Ok(_) | Err(Halt::NothingReadable) if !absent.is_empty() => {
                bail!("no read was answered by {absent}; check {settings}")
            }
            Ok(_) => Ok(()),
            Err(halt @ Halt::NothingReadable) => {
                bail!("{halt}; check --table, --addressing and the slave's number")
            }
            Err(halt @ Halt::NoPlan(_)) => {
                bail!("{halt} (a hole that it refuses counts as --avoid)")
            }
            Err(Halt::RequestLimit) => {
                bail!("stopped at --max-requests {}; {resume}", self.max_requests)
            }
            Err(halt @ Halt::Contradiction(..)) => bail!(
                "{halt}; the device may have changed its mode, or a repeated reply passed for the \
                 answer; probe again, on an RTU line with a longer --pause"
            ),
            Err(halt @ Halt::Gone(..)) => bail!("{halt}; it may be off or restarting; {resume}"),
            Err(halt @ Halt::OutOfTurn) => bail!(
                "{halt}; raise --timeout and --pause, stop any other master, and check that no two \
                 slaves share a number"
            ),
            Err(halt @ Halt::Unsteady(_)) => {
                bail!("{halt}; raise --pause or --timeout, and stop any other master")
            }
            Err(halt) => bail!("{halt}; {resume}"),
        }
    }
}
