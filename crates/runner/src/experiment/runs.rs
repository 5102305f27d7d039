//! The runs of an experiment. Each is known by what it is, never by its place in the file.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::fmt;
use std::num::NonZeroU32;
use std::str::FromStr;

use anyhow::{Result, anyhow};
use regframe_modbus::{PAPER_MAX_FRAME, paper_costs};
use regframe_solver::Problem;
use serde::{Deserialize, Serialize};

use super::{Contender, Experiment, Instance, Program, Set};
use crate::digest::fingerprint;
use crate::process::Job;
use crate::process::protocol::Request;

const MOST_SHARDS: usize = 100_000;

/// An instance at a baud rate.
#[derive(Clone, Copy)]
pub struct Case<'a> {
    pub set: &'a Set,
    pub instance: &'a Instance,
    pub baud: NonZeroU32,
}

impl Case<'_> {
    pub fn problem(&self) -> Result<Problem> {
        let registers = self.instance.registers.iter().copied();
        Ok(Problem::new(registers, paper_costs(self.baud), Some(PAPER_MAX_FRAME))?)
    }
}

impl Set {
    pub fn cases(&self) -> impl Iterator<Item = Case<'_>> {
        let at_each_rate =
            move |instance| self.bauds.iter().map(move |&baud| Case { set: self, instance, baud });
        self.instances.iter().flat_map(at_each_rate)
    }
}

/// A hash of all that can change a run's result. The letter keeps spreadsheets from reading a number.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Key(u64);

impl From<Key> for String {
    fn from(key: Key) -> Self {
        format!("r{:016x}", key.0)
    }
}

impl TryFrom<String> for Key {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let digits = text.strip_prefix('r').filter(|digits| digits.len() == 16);
        let number = digits.and_then(|digits| u64::from_str_radix(digits, 16).ok());
        number.map(Self).ok_or(format!("`{text}` is not a run's key"))
    }
}

#[derive(Clone, Copy)]
pub struct Run<'a> {
    pub key: Key,
    pub case: Case<'a>,
    pub solver: &'a Contender,
    /// From 1.
    pub repeat: u32,
    pub seed: u64,
}

impl Run<'_> {
    pub fn job(&self) -> Result<Job> {
        Ok(Job {
            launch: self.solver.program.launch(),
            request: Request::new(&self.case.problem()?, self.seed, self.solver.budget()),
            maximise: self.solver.maximises(),
            memory_limit: self.solver.memory_limit_bytes,
            threads: self.solver.threads,
        })
    }
}

impl Experiment {
    pub fn cases(&self) -> impl Iterator<Item = Case<'_>> {
        self.sets.iter().flat_map(Set::cases)
    }

    /// Every run, in the order of `runs.csv`.
    ///
    /// Stored rows are found by these keys, so what goes into them must never change.
    pub fn runs(&self) -> Vec<Run<'_>> {
        let identities: Vec<[String; 2]> = self.solvers.iter().map(identity).collect();
        let experiment_seed = self.seed.to_string();
        let mut runs = Vec::new();
        for case in self.cases() {
            let takers: Vec<_> = self
                .solvers
                .iter()
                .zip(&identities)
                .filter(|(solver, _)| solver.takes(case))
                .collect();
            for &(solver, identity) in &takers {
                // Solvers that differ only in label get the same seeds, and rows of their own.
                let twins = takers
                    .iter()
                    .filter(|(other, same)| *same == identity && other.label < solver.label);
                let [program, rest] = identity;
                let rest = rest.clone() + &"+".repeat(twins.count());
                for repeat in 1..=solver.repeats.get() {
                    let place = format!("{} {repeat}", case.baud);
                    let origin =
                        fingerprint(&[&experiment_seed, &case.instance.sha256, program, &place]);
                    let key = Key(fingerprint(&[&origin.to_string(), &case.instance.name, &rest]));
                    // 31 bits are a valid seed in every language.
                    runs.push(Run { key, case, solver, repeat, seed: origin >> 33 });
                }
            }
        }
        runs
    }
}

/// What a solver's seed depends on, and what else its result does. A longer budget keeps the seed,
/// and so extends the same search.
fn identity(solver: &Contender) -> [String; 2] {
    let (program, scripts) = match &solver.program {
        Program::BuiltIn { spec, .. } => (spec.clone(), Vec::new()),
        Program::External { command, scripts, .. } => (
            format!("\0{}", command.join("\0")),
            scripts.iter().map(|script| script.sha256.as_str()).collect(),
        ),
    };
    let nanos = solver.budget().time().map(|limit| limit.as_nanos() as u64);
    let limits = [nanos, solver.iterations, solver.memory_limit_bytes, Some(solver.threads as u64)];
    [
        program,
        format!(
            "{} {}",
            limits.map(|limit| limit.unwrap_or(0).to_string()).join(" "),
            scripts.join(" ")
        ),
    ]
}

/// Share number `index`, from 1, of `count`.
#[derive(Clone, Copy)]
pub struct Shard {
    pub index: usize,
    pub count: usize,
}

impl Shard {
    /// Deals the runs, longest first, each to the shard that has least so far.
    pub fn select<'a>(self, mut runs: Vec<Run<'a>>) -> Vec<Run<'a>> {
        // Where there is no time limit, an iteration counts as a microsecond and a start as 1000.
        let weight = |run: &Run| {
            let budget = run.solver.budget();
            1000 + budget
                .time()
                .map_or(budget.iterations().unwrap_or(0).into(), |limit| limit.as_micros())
        };
        runs.sort_by_cached_key(|run| (Reverse((weight(run), run.case.instance.size())), run.key));
        let mut loads: BinaryHeap<_> = (1..=self.count).map(|index| Reverse((0, index))).collect();
        runs.retain(|run| {
            loads.peek_mut().is_some_and(|mut lightest| {
                let Reverse((load, index)) = &mut *lightest;
                *load += weight(run);
                *index == self.index
            })
        });
        runs
    }
}

impl FromStr for Shard {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> Result<Self> {
        let parse = |(index, count): (&str, &str)| {
            Some(Self { index: index.parse().ok()?, count: count.parse().ok()? })
        };
        let valid =
            |shard: &Self| (1..=shard.count).contains(&shard.index) && shard.count <= MOST_SHARDS;
        let shard = text.split_once('/').and_then(parse).filter(valid);
        shard.ok_or_else(|| {
            anyhow!("write I/N with I from 1 to N and N up to {MOST_SHARDS}, like 2/8")
        })
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}-of-{}", self.index, self.count)
    }
}
