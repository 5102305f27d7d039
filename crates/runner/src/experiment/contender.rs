//! A `[[solver]]` table: a solver with its label, its limits and the cases that it takes.

use std::num::{NonZeroU32, NonZeroU64, NonZeroUsize};
use std::path::Path;
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use regframe_results::{BuiltIn, Combine, Contender, ProblemKind, Program, Set, Setting};
use regframe_solver::{Budget, Kind};
use serde::Deserialize;

use super::sweep::{self, Sweep, Values};
use super::syntax::{OneOrMany, check_list, check_name};
use super::volume::Volume;
use super::{engine, local_files};
use crate::limits::{parse_memory_limit, parse_time_limit};
use crate::terms::{Spelling, Terms};
use crate::{adapters, methods};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SolverTable {
    r#use: Option<String>,
    command: Option<Vec<String>>,
    engine: Option<Vec<String>>,
    label: Option<String>,
    time_limit: Option<OneOrMany<String>>,
    #[serde(default)]
    warm_up: bool,
    warm_up_limit: Option<String>,
    stop_signal: Option<String>,
    iterations: Option<OneOrMany<NonZeroU64>>,
    #[serde(default)]
    until_optimal: bool,
    memory_limit: Option<String>,
    repeats: Option<NonZeroU32>,
    combine: Option<Combine>,
    sweep: Option<Sweep>,
    threads: Option<NonZeroUsize>,
    sets: Option<Vec<String>>,
    sizes: Option<Vec<usize>>,
    bauds: Option<Vec<NonZeroU32>>,
    count: Option<OneOrMany<NonZeroU32>>,
}

impl SolverTable {
    /// Counts its solvers, for an experiment that has `cases`, without making them.
    pub fn count(&self, cases: u64, volume: &mut Volume) -> Result<()> {
        let mut bytes = 0;
        for (name, values) in self.sweep.iter().flatten() {
            volume.add_parameter(name)?;
            let lengths = values.iter().map(|value| value.as_str().map_or(0, str::len));
            bytes += name.len() + lengths.max().unwrap_or(0);
        }
        let lists = [&self.command, &self.engine, &self.sets].into_iter().flatten().flatten();
        let texts = lists.chain(&self.r#use).chain(&self.label);
        bytes += texts.map(|text| size_of::<String>() + text.len()).sum::<usize>();
        bytes += self.sizes.as_deref().map_or(0, size_of_val);
        bytes += self.bauds.as_deref().map_or(0, size_of_val);
        volume.add_solvers(self.settings()?, bytes as u64, cases)
    }

    fn settings(&self) -> Result<u64> {
        self.sweep.as_ref().map_or(Ok(1), sweep::count)
    }

    /// One solver, or one for each setting of its sweep.
    pub fn resolve(
        &self,
        sets: &[Set],
        grace: Option<Duration>,
        directory: &Path,
        volume: &mut Volume,
    ) -> Result<Vec<Contender>> {
        self.check_filters(sets)?;
        let plain = self.contender(&Values::new(), grace, directory)?;
        self.check_terms(grace)?;
        check_has_work(&plain, sets)?;
        volume.add_runs(&plain, self.settings()?, sets)?;
        let Some(sweep) = &self.sweep else { return Ok(vec![plain]) };
        let template = self.command.as_ref().map_or(plain.program.text(), |words| words.join("\0"));
        let setting = |values: Values| {
            let mut solver = self.contender(&values, grace, directory)?;
            solver.label.extend(values.iter().map(|(name, value)| format!(" {name}={value}")));
            check_name("sweep", &solver.label)?;
            let (family, template) = (plain.label.clone(), template.clone());
            Ok(Contender { sweep: Some(Setting { family, values, template }), ..solver })
        };
        sweep::settings(sweep)?.into_iter().map(setting).collect()
    }

    fn check_terms(&self, grace: Option<Duration>) -> Result<()> {
        let spec = self.r#use.as_deref().map(methods::parse).transpose()?;
        let time_limit = self.time_limits()?.into_iter().max();
        let terms = Terms {
            method: spec.as_ref().map(|spec| spec.method()),
            has_engine: self.engine.is_some(),
            budget: Budget::new(time_limit, self.iterations().into_iter().max()),
            grace,
            threads: self.threads.map_or(1, NonZeroUsize::get),
            has_stop_signal: self.stop_signal.is_some(),
            warm_up: self.warm_up,
            has_warm_up_limit: self.warm_up_limit.is_some(),
            until_optimal: self.until_optimal,
        };
        terms.check(Spelling::Keys)
    }

    fn time_limits(&self) -> Result<Vec<Duration>> {
        self.time_limit.iter().flat_map(|list| &list.0).map(|text| parse_time_limit(text)).collect()
    }

    /// Each of `sizes` with its limit, or nothing if one limit serves all.
    fn by_size<T>(&self, limits: Vec<T>) -> Vec<(usize, T)> {
        let sizes = self.sizes.iter().flatten().copied();
        if limits.len() > 1 { sizes.zip(limits).collect() } else { Vec::new() }
    }

    fn iterations(&self) -> Vec<u64> {
        self.iterations.iter().flat_map(|list| &list.0).map(|count| count.get()).collect()
    }

    fn contender(
        &self,
        values: &Values,
        grace: Option<Duration>,
        directory: &Path,
    ) -> Result<Contender> {
        let seconds: Vec<f64> = self.time_limits()?.iter().map(Duration::as_secs_f64).collect();
        let time_limit_s = seconds.iter().copied().reduce(f64::max);
        let warm_up_limit = self.warm_up_limit.as_deref().map(parse_time_limit);
        let warm_up_limit = warm_up_limit.transpose().context("`warm_up_limit`")?;
        let mut counts = self.iterations();
        let mut threads = self.threads.map_or(1, NonZeroUsize::get);
        let (program, written) = match (&self.r#use, &self.command, &self.engine) {
            (Some(text), None, Some(words)) => {
                // A swept parameter goes to the adapter if that has a place for it.
                let is_placed =
                    |name: &str| words.iter().any(|word| word.contains(&format!("{{{name}}}")));
                let (placed, options): (Values, Values) =
                    values.iter().cloned().partition(|(name, _)| is_placed(name));
                let spec = methods::parse(&sweep::in_spec(text, &options)?)?;
                let adapter = engine::find(sweep::in_command(words, &placed)?, directory)?;
                let method = BuiltIn {
                    source: methods::source(spec.method()),
                    engine: Some(adapter),
                    ..adapters::describe(spec, words)?
                };
                (Program::BuiltIn(method), format!("{text} on {}", adapters::title(words)))
            }
            (Some(text), None, None) => {
                let spec = methods::parse(&sweep::in_spec(text, values)?)?;
                // A model counts no iterations, so tables must not show them as its budget.
                if spec.method().kind == Kind::Model {
                    counts.clear();
                }
                threads = spec.get("threads", |_| true).unwrap_or(1);
                let source = methods::source(spec.method());
                (Program::BuiltIn(BuiltIn { source, ..methods::describe(&spec)? }), text.clone())
            }
            (.., Some(_)) => {
                bail!(
                    "an `engine` solves a model; name one with `use = \"milp\"`, and give no `command`"
                )
            }
            (None, Some(command), None) => {
                ensure!(
                    !command.is_empty(),
                    "`command` is empty; write it like [\"python3\", \"my_solver.py\"]"
                );
                let external = local_files::find(sweep::in_command(command, values)?, directory)?;
                (Program::External(external), command.join(" ").replace(char::is_control, " "))
            }
            _ => bail!("give either `use`, for a built-in solver, or `command`"),
        };
        let stop_signal = self.stop_signal.as_deref().map(str::parse).transpose()?;
        let label = self.label.clone().unwrap_or(written);
        check_name("label", &label)?;
        Ok(Contender {
            time_limit_s,
            time_limits_by_size: self.by_size(seconds),
            warm_up: self.warm_up,
            warm_up_limit_s: warm_up_limit.map(|limit| limit.as_secs_f64()),
            grace_s: time_limit_s.and(grace).map(|grace| grace.as_secs_f64()),
            stop_signal,
            iterations: counts.iter().copied().max(),
            iterations_by_size: self.by_size(counts),
            until_optimal: self.until_optimal,
            memory_limit_bytes: self.memory_limit.as_deref().map(parse_memory_limit).transpose()?,
            threads,
            repeats: self.repeats.unwrap_or(NonZeroU32::MIN),
            combine: self.combine.unwrap_or_default(),
            sets: self.sets.clone(),
            sizes: self.sizes.clone(),
            bauds: self.bauds.clone(),
            count: self.count.as_ref().map(|count| count.0.clone()),
            ..Contender::new(label, program)
        })
    }

    fn check_filters(&self, sets: &[Set]) -> Result<()> {
        let sizes = sets.iter().flat_map(|set| &set.instances).map(|instance| instance.size());
        check_filter("sets", &self.sets, sets.iter().map(|set| set.name.clone()))?;
        check_filter("sizes", &self.sizes, sizes)?;
        check_filter("bauds", &self.bauds, sets.iter().flat_map(|set| set.bauds.clone()))?;
        let count = self.count.as_ref().map(|list| list.0.len());
        let iterations = self.iterations.as_ref().map(|list| list.0.len());
        let times = self.time_limit.as_ref().map(|list| list.0.len());
        for (key, length) in [("count", count), ("iterations", iterations), ("time_limit", times)] {
            ensure!(
                length.is_none_or(|it| it == 1 || Some(it) == self.sizes.as_ref().map(Vec::len)),
                "`{key}` is one value, or a list as long as `sizes`"
            );
        }
        Ok(())
    }
}

fn check_has_work(solver: &Contender, sets: &[Set]) -> Result<()> {
    if sets.iter().flat_map(Set::cases).any(|case| solver.takes(case)) {
        return Ok(());
    }
    let named = |set: &&Set| solver.sets.as_ref().is_none_or(|names| names.contains(&set.name));
    let unfit = |method: &&BuiltIn| sets.iter().filter(named).all(|set| set.kind() != method.kind);
    match solver.built_in().filter(unfit) {
        Some(BuiltIn { spec, kind: ProblemKind::Scheduling, .. }) => {
            bail!("{spec} is for several poll rates; give its instances `periods = \"mixed\"`")
        }
        Some(BuiltIn { spec, kind: ProblemKind::Grouping, .. }) => {
            bail!("{spec} is for one poll rate, and its instances have `periods`; try `anneal`")
        }
        None => bail!("no case passes `sets`, `sizes` and `bauds` together; widen one"),
    }
}

fn check_filter<T: Ord + std::fmt::Display>(
    key: &str,
    wanted: &Option<Vec<T>>,
    known: impl Iterator<Item = T>,
) -> Result<()> {
    let Some(wanted) = wanted else { return Ok(()) };
    check_list(key, wanted)?;
    let known: std::collections::BTreeSet<T> = known.collect();
    if let Some(stranger) = wanted.iter().find(|item| !known.contains(item)) {
        let choices: Vec<String> = known.iter().map(T::to_string).collect();
        ensure!(!choices.is_empty(), "`{key}` is given, but no set has any; remove it");
        bail!(
            "`{key}` lists {stranger}, which no instance has; choose from {}",
            choices.join(", ")
        );
    }
    Ok(())
}
