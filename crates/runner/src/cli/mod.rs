//! The command line: one file for each command.

mod case;
mod check;
mod compare;
mod generate;
mod merge;
mod model;
mod report;
mod run;
mod set_aside;
mod show;
mod solve;
mod solvers;

use anyhow::Result;
use clap::{CommandFactory, Parser};
use regframe_devices::{plan, probe};

use crate::process::{supervisor, worker};
use crate::terminal::print;

/// Group Modbus registers into frames so that bus time is least.
///
/// Reproduces Bożek and Rzonca, "Communication Time Optimization of Register-Based Data Transfer"
/// (2023), measures every method against the true optimum, and plans real devices' polling.
#[derive(Parser)]
#[command(name = "regframe", version, max_term_width = 100)]
#[command(after_help = "Examples:
  regframe run quick                                  rerun the paper's experiment in minutes
  regframe solve --registers 1,2,19-23 --baud 9600    solve one problem
  regframe plan meter.csv --baud 19200                plan a device's polling")]
enum Cli {
    /// List the solvers and their options
    Solvers,
    /// Solve one problem, and compare the answer with the optimum
    Solve(solve::Args),
    /// Print a MILP as MPS or LP, or the CP model as MiniZinc
    Model(model::Args),
    /// Write seeded benchmark instances
    Generate(generate::Args),
    /// Run or resume an experiment, and report on it
    Run(run::Args),
    /// Gather shards that ran in separate folders
    Merge(merge::Args),
    /// Redraw the figures, claims and report of a result folder
    Report(report::Args),
    /// Look at one case or one run of a result folder
    Show(show::Args),
    /// Recompute every stored solution of a result folder, or of a table of records
    Check(check::Args),
    /// Say what got better or worse between two result folders
    Compare(compare::Args),
    /// Find the fastest way to poll a real device
    Plan(plan::Args),
    /// Read a real device to find its limits and its latency
    Probe(probe::Args),
    /// Print a shell's completion script
    #[command(after_help = "Example:\n  source <(regframe completions bash)")]
    Completions { shell: clap_complete::Shell },
}

pub fn run() -> Result<()> {
    // The processes that `run` and `solve` start are no part of the interface. There is one for each
    // run, so they do not wait for the whole command line to be set up.
    let words = Vec::from_iter(std::env::args_os().skip(1));
    match words.iter().map(|word| word.to_str()).collect::<Option<Vec<_>>>().as_deref() {
        Some(["internal", "supervise"]) => return supervisor::run(),
        Some(["internal", "work", spec, engine @ ..]) => {
            return worker::run(spec, engine.first().copied());
        }
        _ => {}
    }
    match Cli::parse() {
        Cli::Solvers => solvers::run(),
        Cli::Solve(args) => solve::run(args),
        Cli::Model(args) => model::run(args),
        Cli::Generate(args) => generate::run(args),
        Cli::Run(args) => run::run(args),
        Cli::Merge(args) => merge::run(args),
        Cli::Report(args) => report::run(args),
        Cli::Show(args) => show::run(args),
        Cli::Check(args) => check::run(args),
        Cli::Compare(args) => compare::run(args),
        Cli::Plan(args) => plan::run(args),
        Cli::Probe(args) => probe::run(args, crate::system::on_interrupt),
        Cli::Completions { shell } => completions(shell),
    }
}

fn completions(shell: clap_complete::Shell) -> Result<()> {
    // clap_complete panics if a write fails.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "regframe", &mut script);
    print(String::from_utf8_lossy(&script))
}
