//! Experiment files: their text, and the checks that span their tables.

use std::collections::BTreeSet;
use std::io::Read;
use std::num::NonZeroU32;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use regframe_output::decode::{UTF_8, decode};
use regframe_results::{Contender, Experiment, Set};
use toml::Spanned;

use super::contender::SolverTable;
use super::instances::InstancesTable;
use super::syntax::OneOrMany;
use super::volume::{self, Volume};
use crate::limits::parse_time;

const MOST_BYTES: u64 = 1 << 20;
const PAPER_BAUDS: [u32; 5] = [9600, 19_200, 38_400, 57_600, 115_200];

const EXAMPLES: &[&str] = &[
    "seed = 1",
    "bauds = [9600, 38400]",
    r#"grace = "0ms""#,
    r#"traces = "full""#,
    "sizes = [35, 100]",
    "count = 3",
    "first = 11",
    "density = 0.1",
    "range = 3000",
    r#"layout = "uniform""#,
    r#"periods = "mixed""#,
    r#"latency = "5ms""#,
    "costs = { mu = 7, alpha = 3, beta = 2 }",
    r#"files = ["maps/*.csv"]"#,
    r#"addressing = "modicon""#,
    "hex = true",
    "slave = 2",
    r#"table = "input""#,
    r#"columns = { address = "Register", type = 3 }"#,
    "header_line = 2",
    r#"delimiter = ";""#,
    "[[solver]]",
    r#"use = "tabu:p=0.5""#,
    r#"command = ["python3", "my_solver.py"]"#,
    r#"engine = ["python3", "engines/scip_engine.py"]"#,
    r#"label = "mine""#,
    r#"time_limit = "2s""#,
    "warm_up = true",
    r#"warm_up_limit = "120s""#,
    r#"stop_signal = "TERM""#,
    "iterations = 20000",
    r#"memory_limit = "2GiB""#,
    "repeats = 5",
    r#"combine = "best""#,
    "sweep = { p = [0.1, 0.5] }",
    "threads = 2",
    r#"sets = ["benchmark"]"#,
];

#[derive(serde::Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    seed: Option<u64>,
    bauds: Option<Vec<NonZeroU32>>,
    grace: Option<String>,
    #[serde(default)]
    traces: Traces,
    instances: Option<OneOrMany<InstancesTable>>,
    solver: Vec<Spanned<SolverTable>>,
}

#[derive(Default, PartialEq, serde::Deserialize)]
#[serde(rename_all = "snake_case")]
enum Traces {
    #[default]
    Thinned,
    Full,
}

pub fn read(path: &Path) -> Result<String> {
    let mut bytes = Vec::new();
    std::fs::File::open(path)?.take(MOST_BYTES + 1).read_to_end(&mut bytes)?;
    ensure!(
        bytes.len() as u64 <= MOST_BYTES,
        "such a file holds at most 1 MiB; is this the right file?"
    );
    let decoded = decode(&bytes, UTF_8);
    if let Some(line) = decoded.damaged_line {
        bail!("line {line} is not UTF-8; save the file as UTF-8");
    }
    Ok(decoded.text)
}

/// Paths in `text` are relative to `directory`. With a `base`, the file adds solvers to that.
pub fn resolve(
    name: &str,
    text: &str,
    directory: &Path,
    base: Option<Experiment>,
) -> Result<Experiment> {
    let file: File = toml::from_str(text).map_err(|error| with_example(&error, text))?;
    let (mut volume, full_traces) = (Volume::default(), file.traces == Traces::Full);
    let mut experiment = match base {
        Some(mut base) => {
            ensure!(
                file.instances.is_none() && file.bauds.is_none() && file.seed.is_none(),
                "with --base the cases and the seed are the base's; remove `[instances]`, `bauds` and `seed`"
            );
            base.solvers.iter_mut().for_each(|solver| solver.from_base = true);
            Experiment { name: name.into(), full_traces, ..base }
        }
        None => {
            let tables = file.instances.filter(|tables| !tables.0.is_empty()).context(
                "there is no `[instances]` table; add one with `sizes = [35, 100]`, or take the \
                 cases of a result folder with --base",
            )?;
            let seed = file.seed.unwrap_or(1);
            let sets = sets(tables.0, seed, file.bauds, directory, &mut volume)?;
            Experiment { name: name.into(), seed, sets, solvers: Vec::new(), full_traces }
        }
    };
    let grace = file.grace.as_deref().map(parse_time).transpose().context("`grace`")?;
    let grace = grace.or_else(|| experiment.solvers.iter().find_map(Contender::grace));

    ensure!(
        !file.solver.is_empty(),
        "there is no solver; add a [[solver]] table with `use = \"exact\"`"
    );
    let place = |table: &Spanned<SolverTable>| {
        format!("[[solver]] at line {}", text[..table.span().start].matches('\n').count() + 1)
    };
    let cases = experiment.sets.iter().map(volume::cases).sum();
    for solver in &experiment.solvers {
        volume
            .add_solvers(1, 0, cases)
            .and_then(|()| volume.add_runs(solver, 1, &experiment.sets))?;
    }
    for table in &file.solver {
        table.get_ref().count(cases, &mut volume).with_context(|| place(table))?;
    }
    let mut labels: BTreeSet<String> = experiment.solvers.iter().flat_map(names).collect();
    let of_base = labels.clone();
    for table in &file.solver {
        let place = || place(table);
        let solvers = table
            .get_ref()
            .resolve(&experiment.sets, grace, directory, &mut volume)
            .with_context(place)?;
        for label in solvers.iter().flat_map(names).collect::<BTreeSet<_>>() {
            ensure!(
                labels.insert(label.clone()),
                "{}: another{} is labelled `{label}`; give each its own `label`",
                place(),
                if of_base.contains(&label) { ", in the base," } else { "" }
            );
        }
        experiment.solvers.extend(solvers);
    }
    Ok(experiment)
}

/// All that a solver answers to.
fn names(solver: &Contender) -> Vec<String> {
    let family = solver.sweep.iter().map(|setting| setting.family.clone());
    family.chain([solver.label.clone(), solver.name()]).collect()
}

fn sets(
    tables: Vec<InstancesTable>,
    seed: u64,
    bauds: Option<Vec<NonZeroU32>>,
    directory: &Path,
    volume: &mut Volume,
) -> Result<Vec<Set>> {
    let bauds =
        bauds.unwrap_or_else(|| PAPER_BAUDS.into_iter().filter_map(NonZeroU32::new).collect());
    let place = |index: usize| format!("[instances] table {}", index + 1);
    for (index, table) in tables.iter().enumerate() {
        let (instances, registers) = table.generated_size().unwrap_or_default();
        volume.add_set(instances, registers).with_context(|| place(index))?;
    }
    let (mut sets, mut names, mut cases) = (Vec::new(), BTreeSet::new(), 0);
    for (index, table) in tables.into_iter().enumerate() {
        let (place, is_counted) = (|| place(index), table.generated_size().is_some());
        let set = table.resolve(seed, &bauds, directory).with_context(place)?;
        if !is_counted {
            let registers = set.instances.iter().map(|instance| instance.size() as u64).sum();
            volume.add_set(set.instances.len() as u64, registers).with_context(place)?;
        }
        cases += volume::cases(&set);
        volume::check_cases(cases).with_context(place)?;
        let is_new = names.insert(set.name.clone());
        ensure!(is_new, "{}: another is named `{}`; give each its own `name`", place(), set.name);
        sets.push(set);
    }
    Ok(sets)
}

/// Adds how the key on the faulty line is written.
fn with_example(error: &toml::de::Error, text: &str) -> anyhow::Error {
    let before = error.span().and_then(|span| text.get(..span.start)).unwrap_or_default();
    let line = &text[before.rfind('\n').map_or(0, |end| end + 1)..];
    let key = |line: &'_ str| -> String {
        let name = line.trim_start_matches([' ', '\t', '[']).chars();
        name.take_while(|&c| c.is_ascii_lowercase() || c == '_').collect()
    };
    let example = EXAMPLES.iter().find(|example| key(example) == key(line));
    let example = example.filter(|_| !error.message().contains(" field `"));
    let advice = example.map(|example| format!("; write it like {example}")).unwrap_or_default();
    anyhow::anyhow!("{}{advice}", error.to_string().trim_end())
}
