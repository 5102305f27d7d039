//! The flags of `regframe run`.

use std::ffi::OsStr;
use std::num::{NonZeroU16, NonZeroUsize};
use std::path::{Path, PathBuf};

use crate::campaign::shard::Shard;
use crate::terminal;

#[derive(clap::Args)]
#[command(after_help = "Presets:
  smoke          seconds; shows that everything works
  quick          under a minute on two cores; every size, rate and figure
  standard       about 55 minutes on two cores; all cases of both benchmarks
  paper          the paper's own budgets; see --dry-run first
  rates          about five minutes on two cores; several poll rates
  rates-hard     about three minutes on two cores; the same with harder periods
  paper-engines  the paper's MILP and CP on CPLEX, for licence holders; takes --base results

Examples:
  regframe run quick
  regframe run mine.toml --base results --out out/mine
  regframe run paper --slurm --shards 100 -- --partition=long --time=8:00:00")]
pub struct Args {
    /// A preset, an experiment file, or a result folder to resume or rerun
    #[arg(value_name = "PRESET|FILE.toml|DIR")]
    pub experiment: PathBuf,
    /// The result folder; the same command resumes it [default: out/NAME]
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// Run the file's solvers on this result folder's cases, and report them beside its own
    #[arg(long, value_name = "DIR")]
    pub base: Option<PathBuf>,
    /// Runs at a time [default: as many as the cores allow; 1 in each task with --slurm]
    #[arg(long, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
    /// Only count the stored runs and those to do, and bound their core-hours
    #[arg(long)]
    pub dry_run: bool,
    /// Do the runs of this solver or sweep again, and move its rows to replaced/; may be repeated
    #[arg(long, value_name = "LABEL", conflicts_with = "shard", allow_hyphen_values = true)]
    pub redo: Vec<String>,
    /// Do the runs that crashed again
    #[arg(long)]
    pub retry_crashed: bool,
    /// Do the runs again that got under 60% of the processor time they wanted
    #[arg(long, conflicts_with = "shard")]
    pub redo_starved: bool,
    /// Write the figures as PNG too
    #[arg(long)]
    pub png: bool,
    /// Do only share I of N, from 1/N to N/N
    #[arg(long, value_name = "I/N", conflicts_with = "slurm")]
    pub shard: Option<Shard>,
    /// Submit the shards as a Slurm job array, and the report after it
    #[arg(long)]
    pub slurm: bool,
    /// The tasks in that array
    #[arg(long, value_name = "N", default_value_t = 16, requires = "slurm")]
    #[arg(value_parser = clap::value_parser!(u16).range(1..))]
    pub shards: u16,
    /// The most of those tasks that run at a time [default: no limit]
    #[arg(long, value_name = "N", requires = "slurm")]
    pub throttle: Option<NonZeroU16>,
    /// Options for sbatch, such as --partition=long
    #[arg(last = true, value_name = "SBATCH OPTIONS", requires = "slurm")]
    pub sbatch: Vec<String>,
}

impl Args {
    /// The command that runs this experiment in `folder`, with `more` flags.
    pub fn again(&self, folder: &Path, more: &[&str]) -> String {
        let jobs = self.jobs.map(|jobs| jobs.to_string());
        let mut words = vec!["run".as_ref(), self.experiment.as_os_str()];
        words.extend(self.base.iter().flat_map(|base| ["--base".as_ref(), base.as_os_str()]));
        words.extend(["--out".as_ref(), folder.as_os_str()]);
        words.extend(jobs.iter().flat_map(|jobs| ["--jobs", jobs.as_str()]).map(OsStr::new));
        words.extend(more.iter().map(OsStr::new));
        terminal::command(&words)
    }
}
