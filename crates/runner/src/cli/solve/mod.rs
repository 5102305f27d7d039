//! `regframe solve`.

mod output;
mod periods;
mod problem;
mod solver;

use anyhow::{Result, bail, ensure};
use regframe_results::{Outcome, ProblemKind, Status, Stop};

use self::output::Field;
pub use self::problem::ProblemFlags;
use self::problem::Stated;
use self::solver::{Chosen, SolverFlags};
use crate::process::Supervisor;
use crate::terminal::{print, say};

#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
#[command(
    override_usage = "regframe solve [OPTIONS] <FILE|--registers <LIST>> [--command|--engine -- <PROGRAM>...]"
)]
#[command(after_help = "Examples:
  regframe solve --registers 1,2,7,8,19-23 --mu 7 --alpha 3 --beta 2 --max-frame 4
  regframe solve addresses.txt --baud 38400 --solver tabu:p=0.3 --time-limit 2s --json
  regframe solve --registers 1,2,7,8 --periods 1,2,2,4 --baud 9600
  regframe solve results --instance n035-01 --baud 9600 --command -- python3 mine.py
  regframe solve addresses.txt --baud 9600 --solver milp --engine -- python3 engines/scip_engine.py")]
pub struct Args {
    /// Print one line of JSON
    #[arg(long)]
    json: bool,
    /// Print just this number, for a tuner such as irace, and fail if the run has none
    #[arg(long, value_name = "FIELD", conflicts_with = "json")]
    print: Option<Field>,
    /// With several poll rates, list every tick [default: of more than 16, the 5 longest]
    #[arg(long, conflicts_with_all = ["json", "print"])]
    all_ticks: bool,
    #[command(flatten)]
    problem: ProblemFlags,
    #[command(flatten)]
    solver: SolverFlags,
}

pub fn run(args: Args) -> Result<()> {
    let problems = args.problem.read()?;
    ensure!(
        args.print.is_none() || problems.len() == 1,
        "the file has several slaves or tables, and --print is for one; use --json instead"
    );
    let kind = ProblemKind::posed_by(problems.iter().find_map(|problem| problem.periods.as_ref()));
    let solver = args.solver.choose(kind)?;
    let mut supervisor = Supervisor::default();
    for problem in &problems {
        let outcome = supervisor.run(&args.solver.job(&solver, problem))?;
        let Outcome { message, stderr, .. } = &outcome;
        match (outcome.stop, outcome.status) {
            (Stop::Skipped, _) => bail!("{message}"),
            (Stop::Crashed, _) | (_, Status::Invalid) => {
                bail!("{} failed: {}", solver.name, format!("{message}\n{stderr}").trim_end())
            }
            _ if !message.is_empty() => say(format_args!("warning: {}: {message}", solver.name)),
            _ => {}
        }
        print(args.answer(&solver, problem, &outcome)?)?;
    }
    Ok(())
}

impl Args {
    fn answer(&self, solver: &Chosen, problem: &Stated, outcome: &Outcome) -> Result<String> {
        if let Some(field) = self.print {
            return Ok(format!("{}\n", field.of(outcome, problem.record())?));
        }
        let Stated { name, base, periods, unit } = problem;
        let phases = periods.as_ref().map(|periods| periods.as_given(&outcome.phases));
        if self.json {
            let backend = outcome.engine.as_deref().or(solver.backend.as_deref());
            let line = output::json(&solver.name, backend, problem, outcome, phases.as_deref());
            return Ok(format!("{line}\n"));
        }
        let heading = name.as_ref().map(|name| format!("\n{name}\n")).unwrap_or_default();
        let lead = problem.record().map(|record| output::lead(record, unit, outcome));
        let solution = match periods.as_ref().zip(phases) {
            Some((periods, phases)) => {
                output::ticks(&periods.problem, unit, outcome, &phases, self.all_ticks)?
            }
            None => output::frames(base, unit, outcome),
        };
        let verdict = output::verdict(&solver.name, unit, outcome);
        Ok([heading, lead.unwrap_or_default(), solution, verdict].concat())
    }
}
