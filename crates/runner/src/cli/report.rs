//! `regframe report`.

use std::ffi::OsStr;
use std::num::NonZeroU64;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use regframe_report::{self as report, Formats, Options, Reference, StyleFile, Wanted};
use regframe_results::{Moment, settle};

use crate::experiment::read_toml;
use crate::limits::parse_time_limit;
use crate::terminal::{self, print};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  regframe report out/quick --png
  regframe report results --solvers exact,HR,GR1 --pdf --out out/for-my-paper
  regframe report results --sets benchmark --sizes 35,100 --bauds 9600 --out out/small
  regframe report results/rates --at 200ms --by-case --out out/early
  regframe report results --style examples/style.toml --pdf --out out/styled
  regframe report results --reference best-found --out out/as-in-the-paper")]
pub struct Args {
    /// A result folder, finished or not
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// Write the figures as PNG too
    #[arg(long)]
    png: bool,
    /// Write the figures as PDF too, sized for a journal's column or page
    #[arg(long)]
    pdf: bool,
    #[command(flatten)]
    wanted: Wanted,
    /// Show every run as it stood at this time, like 1s; a bare number counts iterations
    #[arg(long, value_name = "MOMENT", value_parser = parse_moment)]
    at: Option<Moment>,
    /// Write by-case.md and by-case.tex too, with a row for each case
    #[arg(long)]
    by_case: bool,
    /// Set solvers' names, colours and markers, and figures' ranges and sizes
    #[arg(long, value_name = "FILE.toml")]
    style: Option<PathBuf>,
    /// What 100% stands for
    #[arg(long, value_enum, default_value_t)]
    reference: Reference,
    /// Write the report here, and leave the result folder's own as it is
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

pub fn run(args: Args) -> Result<()> {
    let out = args.out.as_deref().unwrap_or(&args.folder);
    let style = &args.style.as_deref().map(read_style).transpose()?.unwrap_or_default();
    let (formats, reference) =
        (Formats { png: args.png, pdf: args.pdf, by_case: args.by_case }, args.reference);
    let again = &|more: &[&str]| resume(&args.folder, more);
    generate(
        &args.folder,
        Options {
            out,
            formats,
            reference,
            wanted: &args.wanted,
            at: args.at,
            style,
            only_added: false,
            again,
        },
    )
}

fn parse_moment(text: &str) -> Result<Moment> {
    if let Ok(count) = text.trim().replace('_', "").parse::<NonZeroU64>() {
        return Ok(Moment::Iterations(count.get()));
    }
    let time = parse_time_limit(text).ok().filter(|_| text.trim().parse::<f64>().is_err());
    let time = time.context("give a time above 0 with its unit, like 1s or 250ms, or a whole number of iterations from 1")?;
    Ok(Moment::Seconds(time.as_secs_f64()))
}

fn read_style(path: &Path) -> Result<StyleFile> {
    let name = path.display().to_string();
    let text = read_toml(path).with_context(|| format!("cannot read the style file {name}"))?;
    StyleFile::parse(path, text)
}

/// The report that ends a run. `again` gives the command that goes on with it.
pub fn write(
    folder: &Path,
    png: bool,
    only_added: bool,
    again: &dyn Fn(&[&str]) -> String,
) -> Result<()> {
    let (formats, reference) = (Formats { png, pdf: false, by_case: false }, Reference::default());
    let (wanted, style) = (&Wanted::default(), &StyleFile::default());
    generate(
        folder,
        Options { out: folder, formats, reference, wanted, at: None, style, only_added, again },
    )
}

/// The command that goes on with the experiment in `folder`.
pub fn resume(folder: &Path, more: &[&str]) -> String {
    let words = ["run".as_ref(), folder.as_os_str()].into_iter().chain(more.iter().map(OsStr::new));
    terminal::command(&words.collect::<Vec<_>>())
}

fn generate(folder: &Path, options: Options) -> Result<()> {
    print(settle(folder, |manifest, store| report::write(folder, manifest, store, options))?)
}
