//! `regframe generate`.

mod folder;

use std::num::NonZeroU32;
use std::path::PathBuf;

use anyhow::Result;
use regframe_generator::{DEFAULT_DENSITY, Layout, PAPER_COUNT, PAPER_SIZES, Periods};
use regframe_results::text::counted;

use self::folder::Settings;
use crate::experiment::generation::{draw_periods, generate};
use crate::terminal::{print, say};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  regframe generate --out my-instances
  regframe generate --out dense --sizes 50,500 --count 3 --layout clustered --density 0.5")]
pub struct Args {
    /// The folder for the instances and their manifest
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// An experiment with this seed gets the same instances
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// Registers in an instance
    #[arg(long, value_name = "N,…", value_delimiter = ',', default_values_t = PAPER_SIZES)]
    sizes: Vec<u32>,
    /// Instances of each size
    #[arg(long, value_name = "N", default_value_t = const { NonZeroU32::new(PAPER_COUNT).unwrap() })]
    count: NonZeroU32,
    /// The number of the first of them
    #[arg(long, value_name = "N", default_value_t = NonZeroU32::MIN)]
    first: NonZeroU32,
    /// uniform, or clustered for runs of adjacent registers
    #[arg(long, default_value_t)]
    layout: Layout,
    /// The share of addresses that are wanted
    #[arg(long, value_name = "X", default_value_t = DEFAULT_DENSITY, allow_negative_numbers = true)]
    density: f64,
    /// Draw addresses from 0 up to N at every size, instead of by a density
    #[arg(long, value_name = "N", conflicts_with = "density")]
    range: Option<u32>,
    /// mixed, runs, clock or coprime: also write each instance's poll periods, as NAME.periods
    #[arg(long, value_name = "KIND")]
    periods: Option<Periods>,
}

pub fn run(args: Args) -> Result<()> {
    let settings = Settings {
        seed: args.seed,
        layout: args.layout.to_string(),
        density: args.range.is_none().then_some(args.density),
        range: args.range,
        periods: args.periods.map(|kind| kind.to_string()),
    };
    let generator = settings.generator()?;
    let mut instances = generate(generator, &args.sizes, args.first, args.count)?;
    if let Some(kind) = args.periods {
        draw_periods(generator, kind, args.first, &mut instances);
    }
    let others = folder::add(&args.out, settings, &instances)?;
    if others > 0 {
        say(format_args!(
            "warning: {} also holds {} of other settings; manifest.json lists them under `earlier`",
            args.out.display(),
            counted(others, "instance")
        ));
    }
    print(format_args!("{} in {}\n", counted(instances.len(), "instance"), args.out.display()))
}
