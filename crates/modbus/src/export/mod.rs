//! Plans as files for spreadsheets and for the pollers that people run.

mod csv;
mod fields;
mod layers;
mod modpoll;
mod telegraf;

use crate::choice::choices;
use crate::{Plan, PlanError, PlanOptions, RegisterMap, plan};

/// What a plan is exported for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// A table with one row for each value and the request that carries it.
    Csv,
    /// Telegraf's Modbus input, in its `request` style.
    Telegraf,
    /// modpoll 1.6.
    Modpoll,
}

choices!(Target, "export target", { Csv => "csv", Telegraf => "telegraf", Modpoll => "modpoll" });

/// A file for a [`Target`], and the plan that it makes the target follow.
#[derive(Clone, Debug)]
pub struct Export {
    plan: Plan,
    text: String,
    warnings: Vec<String>,
}

impl Export {
    /// The requests that the target will send. Its limits can make them slower than [`plan`]'s.
    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    /// The content of the file.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// What the target cannot express, and what was written instead.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}

/// Plans within a target's limits and writes its file, with the values' names and types.
///
/// # Errors
/// As [`plan`], and if the target cannot move a value at all.
pub fn export(
    map: &RegisterMap,
    options: &PlanOptions,
    target: Target,
) -> Result<Export, PlanError> {
    match target {
        Target::Csv => {
            let plan = plan(map, options)?;
            Ok(Export { text: csv::render(&plan), plan, warnings: Vec::new() })
        }
        _ if options.write => Err(PlanError::PollsOnly(target)),
        Target::Telegraf => telegraf::export(map, options),
        Target::Modpoll => modpoll::export(map, options),
    }
}
