//! A row of `runs.csv`, with its trace.

use std::collections::BTreeMap;
use std::str::FromStr;

use anyhow::{Result, bail};
use regframe_output::spreadsheet::spreadsheet_safe;
use serde::{Deserialize, Deserializer, Serialize};

use crate::environment::Environment;
use crate::experiment::{Contender, Key, Run};
use crate::outcome::{Improvement, Outcome, Status, Stop, percent_above};
use crate::solution::StoredSolution;

/// A solver that looks at its clock between iterations is this much over its limit without fault:
/// a share of the limit, and seconds.
const SLACK: (f64, f64) = (0.01, 0.005);

/// Text is held as it is stored: on one line, and safe to open in a spreadsheet.
#[derive(Clone, Serialize, Deserialize)]
pub struct Record {
    pub instance: String,
    pub registers: usize,
    #[serde(deserialize_with = "whole_number")]
    pub baud: Option<u32>,
    pub solver: String,
    pub repeat: u32,
    pub seed: u64,
    pub status: Status,
    pub stop: Stop,
    pub objective: Option<f64>,
    pub optimum: Option<f64>,
    pub gap_percent: Option<f64>,
    #[serde(deserialize_with = "whole_number")]
    pub iterations: Option<u64>,
    pub elapsed_s: f64,
    pub cpu_s: f64,
    pub peak_memory_bytes: u64,
    pub bound: Option<f64>,
    pub backend: Option<String>,
    /// This and `phases` are read through [`Record::solution`].
    pub frames: String,
    pub message: String,
    pub stderr: String,
    #[serde(default)]
    pub set: String,
    /// Whether the answer took more time or iterations than it was given.
    #[serde(default, deserialize_with = "in_any_case")]
    pub late: bool,
    /// Empty in a row of format 1, if its folder had seen several.
    #[serde(default)]
    pub machine: String,
    #[serde(default)]
    pub gap_to_bound_percent: Option<f64>,
    #[serde(default)]
    pub phases: String,
    /// Whether it got too little of the processor. `None` until a row of an earlier format is
    /// described, so ask [`Record::is_starved`].
    #[serde(default, deserialize_with = "in_any_case_or_empty")]
    pub starved: Option<bool>,
    /// The name of one of the manifest's environments. Empty if an earlier format does not tell which.
    #[serde(default)]
    pub build: String,
    /// How many points its trace had before it was thinned. `None` if that is not known.
    #[serde(default, deserialize_with = "whole_number")]
    pub improvements: Option<usize>,
    /// Its sweep's parameters with their values. Each has a column.
    #[serde(skip)]
    pub setting: Vec<(String, String)>,
    /// The solver's own numbers, by name. Each has a column.
    #[serde(skip)]
    pub stats: BTreeMap<String, f64>,
    /// The columns that a user has added to the table, each with this row's cell as they wrote it.
    #[serde(skip)]
    pub annotations: Vec<(String, String)>,
    /// Last, so that a row cut short anywhere cannot be read as whole. The table writes it.
    #[serde(skip_serializing)]
    pub run: Key,
    #[serde(skip)]
    pub trace: Vec<Improvement>,
}

impl Record {
    /// Whether the solver crashed, or printed nothing but invalid answers.
    pub fn is_broken(&self) -> bool {
        self.stop == Stop::Crashed || self.status == Status::Invalid
    }

    /// Ranks two rows of one run. A retry beats a crash or a skip, one with a trace beats one
    /// without, and one that was starved loses to one that was not.
    pub(crate) fn worth(&self) -> [bool; 4] {
        let (crashed, skipped) = (self.stop == Stop::Crashed, self.stop == Stop::Skipped);
        [!crashed, !skipped, !self.trace.is_empty(), !self.is_starved()]
    }

    /// Whether the two are copies of one row, and not two tries at one run.
    pub(crate) fn is_same_try(&self, other: &Self) -> bool {
        // A program that saves the table may change the last digit of a time.
        let is_close = |a: f64, b: f64| (a - b).abs() <= 1e-12 * a.max(b);
        (self.status, self.stop, &self.frames, &self.phases)
            == (other.status, other.stop, &other.frames, &other.phases)
            && is_close(self.elapsed_s, other.elapsed_s)
            && is_close(self.cpu_s, other.cpu_s)
    }

    /// Whether it was skipped by an outside engine, which may have been installed or licensed since.
    pub(crate) fn awaits_engine(&self, solver: &Contender) -> bool {
        self.stop == Stop::Skipped && solver.engine().is_some()
    }

    /// `here` is the build and machine that did the run.
    pub fn new(run: &Run, outcome: Outcome, here: Option<&Environment>) -> Self {
        let stats = outcome.stats.iter().filter(|(_, value)| value.is_finite());
        let stats = stats.map(|(name, &value)| (name.replace(char::is_control, " "), value));
        let stats = stats.collect();
        let backend =
            outcome.engine.as_deref().or_else(|| run.solver.built_in()?.backend.as_deref());
        let mut record = Self {
            instance: cell(&run.case.instance.name),
            registers: run.case.instance.size(),
            baud: run.case.baud.map(Into::into),
            solver: String::new(),
            repeat: run.repeat,
            seed: run.seed,
            status: outcome.status,
            stop: outcome.stop,
            objective: outcome.objective,
            optimum: outcome.optimum,
            gap_percent: outcome.gap_percent(),
            gap_to_bound_percent: outcome.gap_to_bound_percent(),
            iterations: outcome.iterations,
            elapsed_s: outcome.elapsed_s,
            cpu_s: outcome.cpu_s,
            peak_memory_bytes: outcome.peak_memory_bytes,
            bound: outcome.bound,
            backend: backend.map(cell),
            frames: StoredSolution::Frames(outcome.frames).to_string(),
            message: cell(&outcome.message),
            stderr: cell(&outcome.stderr),
            set: String::new(),
            late: false,
            machine: here.map(Environment::machine_id).unwrap_or_default(),
            phases: StoredSolution::Phases(outcome.phases).to_string(),
            starved: None,
            build: here.map(Environment::build_id).unwrap_or_default(),
            improvements: outcome.improvements,
            setting: Vec::new(),
            stats,
            annotations: Vec::new(),
            run: run.key,
            trace: outcome.trace,
        };
        record.starved = outcome.cpu_wanted_s.map(|wanted| record.got_too_little(wanted));
        record.describe(run);
        record
    }

    /// Fills in what follows from the run. A label is no part of its key, so it may have changed
    /// since the row was stored; and rows of earlier formats lack the rest.
    pub fn describe(&mut self, run: &Run) {
        (self.solver, self.repeat) = (cell(&run.solver.label), run.repeat);
        self.set = cell(&run.case.set.name);
        self.late |= self.overran(run.solver);
        if self.starved.is_none() || !run.solver.may_wait() {
            self.starved = Some(self.is_starved() || self.looks_starved(run.solver));
        }
        let values = run.solver.sweep.iter().flat_map(|setting| &setting.values);
        self.setting = values.map(|(name, value)| (name.clone(), number_or_cell(value))).collect();
    }

    /// Adds a clause to its message.
    pub fn remark(&mut self, clause: &str) {
        let separator = if self.message.is_empty() { "" } else { "; " };
        self.message = format!("{}{separator}{}", self.message, cell(clause));
    }

    /// Fills its empty cells in a user's columns from another row of its run, which it replaces.
    pub(crate) fn take_annotations(&mut self, other: &Self) {
        for (name, text) in &other.annotations {
            match self.annotations.iter_mut().find(|(own, _)| own == name) {
                Some((_, own)) if own.is_empty() => own.clone_from(text),
                Some(_) => {}
                None => self.annotations.push((name.clone(), text.clone())),
            }
        }
    }

    fn overran(&self, solver: &Contender) -> bool {
        let Some(answer) = self.trace.last() else { return false };
        let iterations = answer.iterations.or(self.iterations);
        solver
            .time_limit_on(self.registers)
            .is_some_and(|limit| answer.elapsed_s > limit * (1.0 + SLACK.0) + SLACK.1)
            || iterations
                .zip(solver.iterations_on(self.registers))
                .is_some_and(|(taken, given)| taken > given)
    }

    /// Whether its figures agree with each other, as those of an edited row may not.
    pub fn adds_up(&self) -> bool {
        let agrees = |floor: Option<f64>, gap: Option<f64>| match (self.objective, floor, gap) {
            (Some(tau), Some(floor), Some(gap)) => {
                // Above a floor that is nearly 0, the second term covers the rounding of a huge gap.
                let slack = 1e-6 * floor + 1e-12 * tau;
                (tau - floor * (1.0 + gap / 100.0)).abs() <= slack && gap >= 0.0
            }
            (Some(tau), Some(floor), None) => percent_above(tau, floor).is_none(),
            (.., gap) => gap.is_none(),
        };
        let amounts = [self.optimum.unwrap_or(0.0), self.elapsed_s, self.cpu_s];
        agrees(self.optimum, self.gap_percent)
            && (self.optimum.is_some() || agrees(self.bound, self.gap_to_bound_percent))
            && (self.optimum.is_some() || self.frames.is_empty())
            && self.objective.is_none() == (self.frames.is_empty() && self.phases.is_empty())
            && amounts.iter().all(|amount| (0.0..f64::INFINITY).contains(amount))
    }

    /// Its solution, if it has one. That of a row from [`Store::read`](crate::Store::read) is valid.
    pub fn solution(&self) -> Result<Option<StoredSolution>> {
        match (self.frames.as_str(), self.phases.as_str()) {
            ("", "") => Ok(None),
            (frames, "") => StoredSolution::read_frames(frames).map(Some),
            ("", phases) => StoredSolution::read_phases(phases).map(Some),
            _ => bail!("it has both frames and phases"),
        }
    }
}

pub(crate) fn cell(text: &str) -> String {
    spreadsheet_safe(&text.replace('\n', "\\n").replace(char::is_control, " ")).into_owned()
}

/// A negative number is no formula, and must stay a number.
fn number_or_cell(text: &str) -> String {
    if text.parse().is_ok_and(f64::is_finite) { text.into() } else { cell(text) }
}

/// pandas saves `9600.0` in a column that has empty cells.
fn whole_number<'de, D: Deserializer<'de>, T: FromStr>(cell: D) -> Result<Option<T>, D::Error> {
    let Some(text) = Option::<&str>::deserialize(cell)? else { return Ok(None) };
    let number = text.strip_suffix(".0").unwrap_or(text).parse().ok();
    let fault = || serde::de::Error::custom(format_args!("`{text:.20}` is no whole number"));
    number.map(Some).ok_or_else(fault)
}

/// Spreadsheets save `TRUE`, and pandas `True`.
fn in_any_case<'de, D: Deserializer<'de>>(deserializer: D) -> Result<bool, D::Error> {
    in_any_case_or_empty(deserializer)?.ok_or(serde::de::Error::custom("expected true or false"))
}

fn in_any_case_or_empty<'de, D: Deserializer<'de>>(cell: D) -> Result<Option<bool>, D::Error> {
    let word = Option::<String>::deserialize(cell)?;
    word.map(|word| word.to_ascii_lowercase().parse()).transpose().map_err(serde::de::Error::custom)
}
