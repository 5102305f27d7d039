//! Whether a solver and its limits go together. `solve` and experiment files both ask here.

use std::time::Duration;

use anyhow::{Result, ensure};
use regframe_solver::{Budget, Kind, Method};

use crate::terminal::say;

/// What a user has asked of one solver.
pub struct Terms<'a> {
    /// The built-in method, or `None` for an external command.
    pub method: Option<&'a Method>,
    pub has_engine: bool,
    pub budget: Budget,
    pub grace: Option<Duration>,
    pub threads: usize,
    pub has_stop_signal: bool,
    pub warm_up: bool,
    pub has_warm_up_limit: bool,
    pub until_optimal: bool,
}

/// How the user wrote the terms, so that a message can name them in the same way.
#[derive(Clone, Copy)]
pub enum Spelling {
    Flags,
    Keys,
}

impl Spelling {
    fn of(self, key: &str) -> String {
        match self {
            Self::Flags => format!("--{}", key.replace('_', "-")),
            Self::Keys => format!("`{key}`"),
        }
    }
}

impl Terms<'_> {
    /// Refuses terms under which no run could work, and warns of those that have no effect.
    pub fn check(&self, spelling: Spelling) -> Result<()> {
        let keys = ["command", "engine", "time_limit", "iterations", "stop_signal"];
        let [command, engine, time_limit, iterations, stop_signal] = keys.map(|it| spelling.of(it));
        let (is_timed, is_counted) =
            (self.budget.time().is_some(), self.budget.iterations().is_some());
        ensure!(
            !(self.has_engine && is_counted),
            "an {engine} counts no {iterations}; give {time_limit}"
        );
        ensure!(
            !self.until_optimal
                || !self.has_engine && self.method.is_some_and(|it| !it.schedules()),
            "`until_optimal` is for a solver of the paper's problem that `use` names, with no \
             `engine`; remove it"
        );
        let warm_up = spelling.of("warm_up");
        ensure!(
            self.warm_up || !self.has_warm_up_limit,
            "{} is for a solver with {warm_up}; give both",
            spelling.of("warm_up_limit")
        );
        if let Some(Method { name, kind, .. }) = self.method {
            ensure!(!self.warm_up, "{warm_up} is for a {command}; remove it");
            ensure!(!self.has_stop_signal, "{stop_signal} is for a {command}; remove it");
            ensure!(
                self.threads == 1 || self.has_engine,
                "{} is for a {command} or an {engine}; a built-in method that can use several has \
                 an option, as in `exhaustive:threads=2`",
                spelling.of("threads")
            );
            ensure!(
                *kind != Kind::Endless || is_timed || is_counted || self.has_engine,
                "{name} never ends by itself; give {time_limit} or {iterations}"
            );
            if *kind == Kind::Model && is_counted {
                say(format_args!(
                    "warning: {name} counts no {iterations}; only a {time_limit} stops it early"
                ));
            }
        }
        if self.has_stop_signal {
            ensure!(is_timed, "{stop_signal} is sent at the {time_limit}; give one");
            if self.grace == Some(Duration::ZERO) {
                say(format_args!(
                    "warning: with a {} of 0, no answer to {stop_signal} will count; give 100ms or more",
                    spelling.of("grace")
                ));
            }
        }
        Ok(())
    }
}
