//! The solvers and cases that a report shows.

use std::collections::BTreeSet;

use anyhow::{Result, bail, ensure};
use regframe_results::{Case, Contender, Experiment};

use super::Snapshot;

/// What the user asked for, flag by flag. An empty list stands for all.
#[derive(Default, clap::Args)]
pub struct Wanted {
    /// Show only the solvers with these labels, or these sweeps
    #[arg(long, value_name = "A,B")]
    solvers: Vec<String>,
    /// Show only these sets of instances
    #[arg(long, value_name = "A,B")]
    sets: Vec<String>,
    /// Show only the instances with these numbers of registers
    #[arg(long, value_name = "35,100", value_delimiter = ',', value_parser = number::<usize>)]
    sizes: Vec<usize>,
    /// Show only the cases at these baud rates
    #[arg(long, value_name = "9600,38400", value_delimiter = ',', value_parser = number::<u32>)]
    bauds: Vec<u32>,
}

fn number<T: std::str::FromStr>(text: &str) -> Result<T, &'static str> {
    text.trim().parse().map_err(|_| "give whole numbers, with commas between them")
}

/// The same, found in an experiment.
#[derive(Clone, Default)]
pub struct Choice<'a> {
    /// Labels.
    pub solvers: Vec<&'a str>,
    /// The same as they were named: a whole sweep by its own label, and not by its settings'.
    pub named: Vec<&'a str>,
    pub filter: Filter<'a>,
    pub snapshot: Option<&'a Snapshot>,
}

/// The cases to show. An empty list stands for all.
#[derive(Clone, Default)]
pub struct Filter<'a> {
    pub sets: Vec<&'a str>,
    pub sizes: Vec<usize>,
    pub bauds: Vec<u32>,
}

impl Wanted {
    pub fn find<'a>(&self, experiment: &'a Experiment) -> Result<Choice<'a>> {
        let names = || experiment.sets.iter().map(|set| set.name.as_str());
        let named = |name: &str| names().filter(|&own| own == name).collect();
        let sets = listed(&self.sets, named).or_else(|name| {
            bail!("--sets: no set is named `{name}`; choose from {}", quoted(names()))
        })?;
        let mut filter = Filter { sets, ..Filter::default() };
        // Each flag chooses among what those before it have left.
        let left =
            |filter: &Filter| Vec::from_iter(experiment.cases().filter(|&case| filter.shows(case)));
        let sizes = left(&filter).into_iter().map(|case| case.instance.size());
        filter.sizes = among("--sizes", "registers", &self.sizes, sizes.collect())?;
        let bauds = left(&filter).into_iter().filter_map(|case| Some(case.baud?.get()));
        filter.bauds = among("--bauds", "baud", &self.bauds, bauds.collect())?;
        let as_named = |name: &str| {
            let solvers = experiment.solvers.iter().filter(|solver| solver.answers_to(name));
            solvers.map(|it| if family(it) == name { family(it) } else { &it.label }).collect()
        };
        let (solvers, named) =
            (labels(experiment, &self.solvers)?, listed(&self.solvers, as_named));
        Ok(Choice { solvers, named: named.unwrap_or_default(), filter, snapshot: None })
    }
}

impl Filter<'_> {
    pub fn is_whole(&self) -> bool {
        self.sets.is_empty() && self.sizes.is_empty() && self.bauds.is_empty()
    }

    pub fn shows(&self, case: Case) -> bool {
        (self.sets.is_empty() || self.sets.contains(&case.set.name.as_str()))
            && (self.sizes.is_empty() || self.sizes.contains(&case.instance.size()))
            && (self.bauds.is_empty() || self.bauds.contains(&case.baud_or_zero()))
    }

    /// Such as `the cases in benchmark with 35 or 100 registers at 9600 baud`.
    pub fn text(&self) -> Option<String> {
        let parts = [
            either(&self.sets).map(|sets| format!(" in {sets}")),
            either(&self.sizes).map(|sizes| format!(" with {sizes} registers")),
            either(&self.bauds).map(|bauds| format!(" at {bauds} baud")),
        ];
        (!self.is_whole())
            .then(|| format!("the cases{}", String::from_iter(parts.into_iter().flatten())))
    }
}

/// `a, b or c`, if there are any.
pub fn either<T: ToString>(items: &[T]) -> Option<String> {
    let (last, rest) = items.split_last()?;
    let rest: Vec<String> = rest.iter().map(T::to_string).collect();
    Some(if rest.is_empty() {
        last.to_string()
    } else {
        rest.join(", ") + " or " + &last.to_string()
    })
}

fn among<T: Ord + Copy + ToString>(
    flag: &str,
    unit: &str,
    wanted: &[T],
    present: BTreeSet<T>,
) -> Result<Vec<T>> {
    if let Some(absent) = wanted.iter().find(|value| !present.contains(value)) {
        ensure!(
            !present.is_empty(),
            "{flag}: these cases have costs of their own, and no baud rate"
        );
        let choices: Vec<String> = present.iter().map(T::to_string).collect();
        let (absent, choices) = (absent.to_string(), choices.join(", "));
        bail!("{flag}: no case to show has {absent} {unit}; choose from {choices}");
    }
    Ok(present.into_iter().filter(|value| wanted.contains(value)).collect())
}

/// The labels of the solvers that `lists` name.
pub fn labels<'a>(experiment: &'a Experiment, lists: &[String]) -> Result<Vec<&'a str>> {
    let named = |name: &str| {
        let solvers = experiment.solvers.iter().filter(|solver| solver.answers_to(name));
        solvers.map(|solver| solver.label.as_str()).collect()
    };
    listed(lists, named).or_else(|name| bail!("--solvers: {}", no_solver(experiment, &name)))
}

pub fn no_solver(experiment: &Experiment, name: &str) -> String {
    let mut choices: Vec<&str> = experiment.solvers.iter().map(family).collect();
    choices.dedup();
    format!("no solver is labelled `{name}`; choose from {}", quoted(choices))
}

/// The label of its `[[solver]]` table, which the settings of a sweep share.
pub fn family(solver: &Contender) -> &str {
    solver.sweep.as_ref().map_or(&solver.label, |setting| &setting.family)
}

/// All that the names stand for, or else the first that is unknown. Commas part the names in each of
/// `lists`, but a name may hold commas too.
fn listed<'a>(
    lists: &[String],
    named: impl Fn(&str) -> Vec<&'a str>,
) -> Result<Vec<&'a str>, String> {
    let mut all = Vec::new();
    for list in lists {
        let parts: Vec<&str> = list.split(',').collect();
        let mut rest = parts.as_slice();
        while !rest.is_empty() {
            let first = |count: usize| {
                let found = named(rest[..count].join(",").trim());
                (!found.is_empty()).then_some((count, found))
            };
            let (count, found) = (1..=rest.len()).rev().find_map(first).ok_or(rest[0].trim())?;
            all.extend(found);
            rest = &rest[count..];
        }
    }
    Ok(all)
}

pub fn quoted<'n>(names: impl IntoIterator<Item = &'n str>) -> String {
    names.into_iter().map(|name| format!("`{name}`")).collect::<Vec<_>>().join(", ")
}
