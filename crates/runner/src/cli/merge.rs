//! `regframe merge`.

use std::path::PathBuf;

use anyhow::Result;
use regframe_results::text::counted;
use regframe_results::{Conflict, Merged, Reason, merge};

use super::set_aside::way_back;
use crate::terminal::say;

#[derive(clap::Args)]
#[command(after_help = "Shards that shared one --out need no merging.

Examples:
  regframe merge from-laptop from-server --out out/paper
  regframe merge out/paper/replaced/1 --out out/paper")]
pub struct Args {
    /// Result folders of one experiment, or one from the replaced/ of --out, to put its rows back
    #[arg(value_name = "DIR", required = true)]
    folders: Vec<PathBuf>,
    /// A new folder, or one of the same experiment, whose own rows then come first
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
}

pub fn run(args: Args) -> Result<()> {
    let Merged { experiment, conflicts, set_aside } = merge(&args.folders, &args.out)?;
    conflicts.iter().map(describe).for_each(say);
    set_aside.inspect(|aside| say(format_args!("note: {}", way_back(aside, &args.out))));
    regframe_report::prepare(&args.out, &experiment)?;
    super::report::write(&args.out, false, false, &|more| super::report::resume(&args.out, more))
}

fn describe(conflict: &Conflict) -> String {
    let (kept, other) = (conflict.kept.display(), conflict.passed_over.display());
    let runs = counted(conflict.runs, "run");
    let (level, why) = match conflict.reason {
        Reason::Restored => return format!("note: the rows of {runs} are back from {kept}"),
        Reason::Sounder => {
            ("note", "the others crashed, were skipped or starved, or have no solution")
        }
        Reason::Held => ("warning", "it is the --out folder"),
        Reason::FirstByName => {
            ("warning", "its name comes first; to keep the other's, give that as --out")
        }
    };
    format!(
        "{level}: {kept} and {other} have different rows of {runs}, {} of them with different \
         objectives. Those of {kept} are kept, since {why}",
        conflict.other_objectives
    )
}
