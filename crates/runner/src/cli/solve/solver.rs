//! The flags that choose a solver and limit its run.

use std::num::{NonZeroU64, NonZeroUsize};
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use regframe_results::{ProblemKind, StopSignal};
use regframe_solver::{Budget, Kind, Method, rates};

use super::problem::Stated;
use crate::limits::{parse_memory_limit, parse_time, parse_time_limit};
use crate::process::protocol::Request;
use crate::process::{Adapter, Job, Launch, USUAL_WARM_UP_LIMIT};
use crate::terms::{Spelling, Terms};
use crate::{adapters, methods, system};

#[derive(clap::Args)]
#[command(next_help_heading = "The solver", about = None, long_about = None)]
pub struct SolverFlags {
    #[arg(long, value_name = "NAME[:key=value,…]", help = solver_help())]
    solver: Option<String>,
    /// Run the external solver that follows `--`, and show all of its stderr
    #[arg(long, conflicts_with = "solver")]
    command: bool,
    /// Have the --solver's model solved by the adapter that follows `--`, and show all of its stderr
    #[arg(long, requires = "solver", conflicts_with = "command")]
    engine: bool,
    /// The external solver or the adapter, and its arguments
    #[arg(last = true, value_name = "PROGRAM")]
    words: Vec<String>,
    /// Like 500ms or 10s, or none [default, without --iterations: 1s for searches like tabu, else 60s]
    #[arg(long, value_name = "TIME")]
    time_limit: Option<String>,
    /// Stop after this many iterations, for a result that repeats on any machine
    #[arg(long, value_name = "N")]
    iterations: Option<NonZeroU64>,
    /// The seed of a randomised solver
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// How long after the time limit an answer counts [default: until the solver is killed]
    #[arg(long, value_name = "TIME", value_parser = parse_time)]
    grace: Option<Duration>,
    /// Like 500MB or 2GiB
    #[arg(long, value_name = "SIZE", value_parser = parse_memory_limit)]
    memory_limit: Option<u64>,
    /// Send the command TERM, INT, HUP, USR1 or USR2 at the time limit (not on Windows)
    #[arg(long, value_name = "NAME")]
    stop_signal: Option<StopSignal>,
    /// Give the command its problem, and start its clock, only once it has printed {"ready": true}
    #[arg(long)]
    warm_up: bool,
    /// How long that may take [default: 60s]
    #[arg(long, value_name = "TIME", value_parser = parse_time_limit)]
    warm_up_limit: Option<Duration>,
    /// The threads that the engine, or the command's libraries, are told to use [default: 1]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
    /// The folder in which the command or the adapter starts [default: this one]
    #[arg(long, value_name = "DIR")]
    directory: Option<PathBuf>,
}

fn solver_help() -> String {
    let names: Vec<&str> = methods::all().map(|method| method.name).collect();
    format!(
        "One of {}; `regframe solvers` lists their options [default: exact; anneal with --periods]",
        names.join(", ")
    )
}

/// The solver that the flags choose.
pub struct Chosen {
    /// As the user wrote it.
    pub name: String,
    pub backend: Option<String>,
    launch: Launch,
    maximise: bool,
    budget: Budget,
}

impl SolverFlags {
    pub fn choose(&self, posed: ProblemKind) -> Result<Chosen> {
        if self.memory_limit.is_some() {
            system::check_memory_limit()?;
        }
        if self.command { self.external() } else { self.built_in(posed) }
    }

    pub fn job(&self, solver: &Chosen, problem: &Stated) -> Job {
        let scheduled = problem.periods.as_ref().map(|periods| &periods.problem);
        let periods = scheduled.map(|it| it.periods().into());
        Job {
            launch: solver.launch.clone(),
            request: Request::new(&problem.base, periods, self.seed, solver.budget),
            maximise: solver.maximise,
            memory_limit: self.memory_limit,
            threads: self.threads.map_or(1, NonZeroUsize::get),
            grace: self.grace,
            stop_signal: self.stop_signal,
            warm_up: self.warm_up.then(|| self.warm_up_limit.unwrap_or(USUAL_WARM_UP_LIMIT)),
            full_trace: false,
            shows_stderr: self.command || self.engine,
            bound: scheduled.map(rates::lower_bound),
            record: problem.record(),
        }
    }

    fn built_in(&self, posed: ProblemKind) -> Result<Chosen> {
        ensure!(
            self.engine || self.words.is_empty(),
            "write --command or --engine before the `--`, to run what follows it"
        );
        ensure!(
            self.engine || self.directory.is_none(),
            "--directory is for a --command or an --engine; remove it"
        );
        let name = self.solver.as_deref().unwrap_or(match posed {
            ProblemKind::Grouping => "exact",
            ProblemKind::Scheduling => "anneal",
        });
        let spec = methods::parse(name)?;
        let engine = self.engine.then(|| self.adapter()).transpose()?;
        let method = match &engine {
            Some(adapter) => adapters::describe(spec.clone(), &adapter.command)?,
            None => methods::describe(&spec)?,
        };
        match method.kind {
            _ if method.kind == posed => {}
            ProblemKind::Scheduling => {
                bail!("{spec} is for several poll rates; give --periods, like 1,2,2,4")
            }
            ProblemKind::Grouping => {
                bail!("{spec} is for one poll rate; leave out --periods, or use anneal")
            }
        }
        let budget = self.checked_budget(Some(spec.method()))?;
        let launch = Launch::BuiltIn { spec: spec.to_string(), engine };
        let (backend, maximise) = (method.backend, method.maximise);
        Ok(Chosen { name: name.into(), backend, launch, maximise, budget })
    }

    fn external(&self) -> Result<Chosen> {
        ensure!(
            !self.words.is_empty(),
            "--command needs a program after `--`, as in --command -- python3 mine.py"
        );
        let directory = self.directory()?;
        let budget = self.checked_budget(None)?;
        if self.stop_signal.is_some() {
            system::check_stop_signal()?;
        }
        let launch = Launch::External { command: self.words.clone(), directory };
        Ok(Chosen { name: self.words.join(" "), backend: None, launch, maximise: false, budget })
    }

    fn adapter(&self) -> Result<Adapter> {
        ensure!(
            !self.words.is_empty(),
            "--engine needs an adapter after `--`, as in --engine -- python3 engines/scip_engine.py"
        );
        let (command, directory) = (self.words.clone(), self.directory()?);
        adapters::check_name(&command, &directory)?;
        Ok(Adapter { shipped: adapters::is_shipped(&command, &directory), command, directory })
    }

    fn directory(&self) -> Result<PathBuf> {
        let directory = self.directory.clone().unwrap_or(".".into());
        ensure!(directory.is_dir(), "--directory: there is no folder {}", directory.display());
        Ok(system::canonicalize(directory)?)
    }

    /// The budget of `method`, or of an external command, if the other flags go with it.
    fn checked_budget(&self, method: Option<&Method>) -> Result<Budget> {
        let kind = method.map_or(Kind::Direct, |method| method.kind);
        let iterations = self.iterations.map(NonZeroU64::get);
        let time = match self.time_limit.as_deref() {
            Some("none") => None,
            Some(text) => Some(parse_time_limit(text).context("--time-limit")?),
            None if kind != Kind::Model && iterations.is_some() => None,
            None => Some(Duration::from_secs(if kind == Kind::Endless { 1 } else { 60 })),
        };
        let terms = Terms {
            method,
            has_engine: self.engine,
            budget: Budget::new(time, iterations),
            grace: self.grace,
            threads: self.threads.map_or(1, NonZeroUsize::get),
            has_stop_signal: self.stop_signal.is_some(),
            warm_up: self.warm_up,
            has_warm_up_limit: self.warm_up_limit.is_some(),
            until_optimal: false,
        };
        terms.check(Spelling::Flags)?;
        Ok(terms.budget)
    }
}
