//! An even share of an experiment's runs.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::fmt;
use std::str::FromStr;

use anyhow::{Result, anyhow};
use regframe_results::{Experiment, Run};

const MOST_SHARDS: usize = 100_000;

/// Share number `index`, from 1, of `count`.
#[derive(Clone, Copy)]
pub struct Shard {
    pub index: usize,
    pub count: usize,
}

/// The runs that are the experiment's own to do: all, or those of one shard.
pub fn share(experiment: &Experiment, shard: Option<Shard>) -> Vec<Run<'_>> {
    let mut runs = experiment.runs();
    runs.retain(|run| !run.solver.from_base);
    match shard {
        Some(shard) => shard.select(runs),
        None => runs,
    }
}

impl Shard {
    /// Deals the runs, longest first, each to the shard that has least so far.
    fn select<'a>(self, mut runs: Vec<Run<'a>>) -> Vec<Run<'a>> {
        // Without a time limit, an iteration counts as a microsecond, and a run's start as a
        // millisecond.
        let weight = |run: &Run| {
            let budget = run.solver.budget_on(run.case.instance.size());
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
