//! `regframe show`.

mod repeat;
mod run;

use std::num::NonZeroU32;
use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use regframe_output::owned::replace_keeping;
use regframe_report::CaseView;
use regframe_results::{Experiment, Key, Manifest, Run, Store, sha256};

use super::case;
use crate::campaign::{self, launch::launch};
use crate::process::protocol;
use crate::terminal::{print, say};

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("subject").required(true))]
#[command(after_help = "Examples:
  regframe show results --instance n035-01 --baud 9600
  regframe show results --instance n300-04 --baud 9600 --solvers HR,CP --svg case.svg
  regframe show results --run r81fc26b616b08592")]
pub struct Args {
    /// A result folder, finished or not
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// Show each solver's result on this instance, and where it departs from the optimum
    #[arg(long, value_name = "NAME", group = "subject")]
    instance: Option<String>,
    /// The line's speed [default: the instance's first]
    #[arg(long, value_name = "N", conflicts_with = "run")]
    baud: Option<NonZeroU32>,
    /// Show only the solvers with these labels, or these sweeps
    #[arg(long, value_name = "A,B", conflicts_with = "run")]
    solvers: Vec<String>,
    /// Show one run, with its trace and the command that repeats it. KEY is the last column of runs.csv
    #[arg(long, value_name = "KEY", group = "subject", value_parser = |text: &str| Key::try_from(text.to_owned()))]
    run: Option<Key>,
    /// Print just the line that the run's solver was given
    #[arg(long, conflicts_with_all = ["instance", "svg", "json"])]
    stdin: bool,
    /// Draw the solutions in this file too
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
    /// Print one line of JSON
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args) -> Result<()> {
    let manifest = Manifest::read(&args.folder)?;
    let experiment = &manifest.experiment;
    let store = || Store::read(&args.folder, &manifest);
    let Some(key) = args.run else {
        let case = case::find(experiment, args.instance.as_deref().unwrap_or_default(), args.baud)?;
        let view = CaseView::new(experiment, &store()?, case, &args.solvers)?;
        args.draw(&view)?;
        if args.json {
            return print(serde_json::to_string(&view)? + "\n");
        }
        return print(view.summary() + &view.drawings());
    };
    let run = find_run(experiment, key, store)?;
    if args.stdin {
        let job = campaign::job(&run, launch(run.solver, None)?, None)?;
        return print(String::from_utf8(protocol::line(&job.request)?)?);
    }
    let store = store()?;
    let view = CaseView::of_run(experiment, &store, &run)?;
    args.draw(&view)?;
    let shown =
        run::Shown { run, row: store.get(key), view, repeat: repeat::of(&args.folder, &run)? };
    print(if args.json { format!("{}\n", shown.json()) } else { shown.text() })
}

impl Args {
    fn draw(&self, view: &CaseView) -> Result<()> {
        let Some(path) = &self.svg else { return Ok(()) };
        let is_svg = path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("svg"));
        if !is_svg && path.exists() {
            bail!("--svg: {} is in the way; give a name that ends in .svg", path.display());
        }
        let is_ours = |old: &str| old.rfind("<!--").is_some_and(|end| sealed(&old[..end]) == old);
        let note = replace_keeping(path, &sealed(&view.svg()?), is_ours).context("--svg")?;
        note.into_iter().for_each(say);
        say(format_args!("drawn in {}", path.display()));
        Ok(())
    }
}

/// Ends a picture with its own hash, which shows later that we drew it and that nobody has edited it.
fn sealed(svg: &str) -> String {
    format!("{svg}<!-- regframe {} -->\n", sha256(svg))
}

fn find_run(
    experiment: &Experiment,
    key: Key,
    store: impl Fn() -> Result<Store>,
) -> Result<Run<'_>> {
    if let Some(run) = experiment.runs().into_iter().find(|run| run.key == key) {
        return Ok(run);
    }
    let name = String::from(key);
    match store()?.get(key) {
        Some(row) => bail!(
            "--run: {name} is retired, since the experiment no longer has `{}` on {} as it was then; \
             its row is in retired/runs.csv",
            row.solver,
            row.instance
        ),
        None => bail!(
            "--run: the folder has no run {name}; take a key from the last column of runs.csv"
        ),
    }
}
