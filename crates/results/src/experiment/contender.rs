//! A solver with its label, its limits and the cases that it takes.

use std::num::NonZeroU32;
use std::time::Duration;

use regframe_solver::Budget;
use serde::{Deserialize, Serialize};

use super::origin::Origin;
use super::program::{BuiltIn, External, Program};
use super::set::Case;
use super::signal::StopSignal;
use crate::text::{duration, thousands};

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Contender {
    pub label: String,
    pub program: Program,
    /// With a limit by size, the largest.
    pub time_limit_s: Option<f64>,
    /// Each number of registers with its time limit in seconds, if these differ by size.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub time_limits_by_size: Vec<(usize, f64)>,
    /// Whether it may start up off the clock, and gets its problem only once it says that it is ready.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub warm_up: bool,
    /// How long that may take, if the experiment says.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub warm_up_limit_s: Option<f64>,
    /// How long after the time limit an answer counts, if not until the run is killed.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub grace_s: Option<f64>,
    /// What an external solver is sent at its time limit.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub stop_signal: Option<StopSignal>,
    /// With a budget by size, the largest.
    pub iterations: Option<u64>,
    /// Each number of registers with its iterations, if these differ by size.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub iterations_by_size: Vec<(usize, u64)>,
    /// Whether a run is ended once it has reported an optimal solution.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub until_optimal: bool,
    pub memory_limit_bytes: Option<u64>,
    pub threads: usize,
    pub repeats: NonZeroU32,
    #[serde(default)]
    pub combine: Combine,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub sweep: Option<Setting>,
    pub sets: Option<Vec<String>>,
    pub sizes: Option<Vec<usize>>,
    pub bauds: Option<Vec<NonZeroU32>>,
    /// One number for all sizes, or one for each of `sizes`.
    pub count: Option<Vec<NonZeroU32>>,
    /// Whether its rows were copied from another folder. It is not run here.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub from_base: bool,
    /// Its files that had changed since its rows were made, when the experiment was last run.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub changed: Vec<String>,
    /// Those of them under which more rows were made, so that no version of them fits all rows.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub mixed: Vec<String>,
}

/// How the repeats on a case make one result.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Combine {
    #[default]
    Mean,
    Best,
}

/// One point of a sweep.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Setting {
    /// The label of the `[[solver]]` table, which all of its settings share.
    pub family: String,
    /// Each parameter with its value, in the same order for all settings.
    pub values: Vec<(String, String)>,
    /// The spec or command without the values. Seeds come from it, so that all settings share them.
    pub template: String,
}

impl Contender {
    /// One run of `program` on every case, with no limits.
    pub fn new(label: String, program: Program) -> Self {
        Self {
            label,
            program,
            time_limit_s: None,
            time_limits_by_size: Vec::new(),
            warm_up: false,
            warm_up_limit_s: None,
            grace_s: None,
            stop_signal: None,
            iterations: None,
            iterations_by_size: Vec::new(),
            until_optimal: false,
            memory_limit_bytes: None,
            threads: 1,
            repeats: NonZeroU32::MIN,
            combine: Combine::Mean,
            sweep: None,
            sets: None,
            sizes: None,
            bauds: None,
            count: None,
            from_base: false,
            changed: Vec::new(),
            mixed: Vec::new(),
        }
    }

    /// The most that any of its runs may spend.
    pub fn budget(&self) -> Budget {
        Budget::new(as_duration(self.time_limit_s), self.iterations)
    }

    /// The seconds of one run on a case of `size` registers.
    pub fn time_limit_on(&self, size: usize) -> Option<f64> {
        let own = self.time_limits_by_size.iter().find(|limit| limit.0 == size);
        own.map(|limit| limit.1).or(self.time_limit_s)
    }

    /// The iterations of one run on a case of `size` registers.
    pub fn iterations_on(&self, size: usize) -> Option<u64> {
        let own = self.iterations_by_size.iter().find(|budget| budget.0 == size);
        own.map(|budget| budget.1).or(self.iterations)
    }

    /// The budget of one run on a case of `size` registers.
    pub fn budget_on(&self, size: usize) -> Budget {
        Budget::new(as_duration(self.time_limit_on(size)), self.iterations_on(size))
    }

    pub fn grace(&self) -> Option<Duration> {
        as_duration(self.grace_s)
    }

    /// Whether its result on a case is the best of several runs.
    pub fn takes_best(&self) -> bool {
        self.combine == Combine::Best && self.repeats.get() > 1
    }

    /// Its label in tables and charts, like `TS, best of 15`.
    pub fn name(&self) -> String {
        let best = format!("best of {}", self.repeats);
        if self.takes_best() && !self.label.contains(&best) {
            return format!("{}, {best}", self.label);
        }
        self.label.clone()
    }

    /// The limits of one run in words, such as `5 s`.
    pub fn limits_text(&self) -> Option<String> {
        let fewest = self.iterations_by_size.iter().map(|budget| budget.1).min();
        let iterations = self.iterations.map(|most| match fewest {
            Some(fewest) => format!("{} to {} iterations", in_millions(fewest), in_millions(most)),
            None => format!("{} iterations", thousands(most)),
        });
        let shortest = self.time_limits_by_size.iter().map(|limit| limit.1).reduce(f64::min);
        let time = self.time_limit_s.map(|longest| match shortest.filter(|&it| it < longest) {
            Some(shortest) => format!("{} to {}", duration(shortest), duration(longest)),
            None => duration(longest),
        });
        let early = self.until_optimal.then(|| "until optimal".into());
        let limits: Vec<String> = [iterations, time, early].into_iter().flatten().collect();
        (!limits.is_empty()).then(|| limits.join(" or "))
    }

    /// What a result on a case may take, such as `5 s` or `best of 15 × 5 s`. A mean of repeats has
    /// the budget of one run.
    pub fn budget_text(&self) -> Option<String> {
        let (limits, repeats) = (self.limits_text(), self.repeats);
        if !self.takes_best() {
            return limits;
        }
        Some(format!("best of {repeats} × {}", limits.as_deref().unwrap_or("no limit")))
    }

    pub fn label_with_budget(&self) -> String {
        let unsaid =
            self.budget_text().filter(|budget| !self.label.ends_with(&format!(" {budget}")));
        unsaid.map_or(self.name(), |budget| format!("{} ({budget})", self.label))
    }

    pub fn built_in(&self) -> Option<&BuiltIn> {
        let Program::BuiltIn(method) = &self.program else { return None };
        Some(method)
    }

    /// The outside program that solves its method's model.
    pub fn engine(&self) -> Option<&External> {
        self.built_in()?.engine.as_ref()
    }

    /// The built-in method, such as `tabu`. A user's own method is none, whatever its name.
    pub fn method(&self) -> Option<&str> {
        self.built_in().filter(|method| !method.is_added()).map(BuiltIn::name)
    }

    pub fn origin(&self) -> Origin {
        self.built_in().map_or(Origin::User, |method| method.origin)
    }

    /// Its method's options that are not at their defaults, each with its value. A command has none.
    pub fn options(&self) -> impl Iterator<Item = (&str, &str)> {
        self.built_in().into_iter().flat_map(BuiltIn::options)
    }

    /// The value of an option that is not at its default.
    pub fn option(&self, key: &str) -> Option<&str> {
        self.options().find(|&(own, _)| own == key).map(|(_, value)| value)
    }

    pub fn maximises(&self) -> bool {
        self.built_in().is_some_and(|method| method.maximise)
    }

    /// Whether a user who writes `label` means this solver, or its whole sweep.
    pub fn answers_to(&self, label: &str) -> bool {
        self.label == label
            || self.name() == label
            || self.sweep.as_ref().is_some_and(|setting| setting.family == label)
    }

    pub fn takes(&self, Case { set, instance, baud }: Case) -> bool {
        let place = self
            .sizes
            .as_ref()
            .map_or(Some(0), |sizes| sizes.iter().position(|&size| size == instance.size()));
        let Some(place) = place else { return false };
        let count = self.count.as_ref().and_then(|counts| counts.get(place).or(counts.first()));
        count.is_none_or(|count| instance.number <= count.get())
            && self.built_in().is_none_or(|method| method.kind == instance.kind())
            && self.sets.as_ref().is_none_or(|sets| sets.contains(&set.name))
            && self.bauds.as_ref().is_none_or(|bauds| baud.is_some_and(|own| bauds.contains(&own)))
    }
}

fn as_duration(seconds: Option<f64>) -> Option<Duration> {
    Duration::try_from_secs_f64(seconds?).ok()
}

/// A count in millions if that is shorter, like `2.75 M`.
fn in_millions(count: u64) -> String {
    if count >= 1_000_000 && count.is_multiple_of(10_000) {
        return format!("{} M", count as f64 / 1e6);
    }
    thousands(count)
}
