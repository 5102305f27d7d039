//! A method as a registry lists it, and as users write it: `name:key=value,…`.
//!
//! The two share a file because each holds the other: a method builds its solver from a spec.

use std::collections::BTreeMap;
use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use crate::outside::Engine;
use crate::rates::scheduler::Scheduler;
use crate::{Error, Family, Parameter, Solver};

/// How a method uses its budget.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// Builds its answer at once, and needs no budget.
    Direct,
    /// Improves until time or iterations run out, and needs one of the two limits.
    Endless,
    /// Searches until it has a proof, or time or iterations run out.
    Complete,
    /// Hands a model to an engine, which obeys a time limit and counts no iterations.
    Model,
}

type Build<T> = fn(&Spec) -> Result<Box<T>, Error>;

#[derive(Debug, Clone, Copy)]
enum Builder {
    Solver(Build<dyn Solver>),
    Scheduler(Build<dyn Scheduler>),
}

/// An entry of [`METHODS`](crate::METHODS) or [`rates::METHODS`](crate::rates::METHODS).
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Method {
    /// The name that users give.
    pub name: &'static str,
    /// One line on what it does.
    pub summary: &'static str,
    /// How it uses its budget.
    pub kind: Kind,
    /// Its options.
    pub parameters: &'static [Parameter],
    /// Counts from 1, and is raised whenever the same problem, options, seed and iterations could give
    /// another answer or other reports. A change of speed alone leaves it.
    pub revision: u32,
    /// Its module, if one of this crate's registries lists it.
    pub(crate) module: Option<&'static str>,
    pub(crate) family: Option<Family>,
    builder: Builder,
}

impl Method {
    /// Describes a method for the paper's problem. `build` reads the options with [`Spec::get`].
    pub const fn new(
        name: &'static str,
        summary: &'static str,
        kind: Kind,
        parameters: &'static [Parameter],
        build: Build<dyn Solver>,
    ) -> Self {
        let builder = Builder::Solver(build);
        Self { name, summary, kind, parameters, revision: 1, module: None, family: None, builder }
    }

    /// Describes a method for [several poll rates](crate::rates).
    pub const fn scheduler(
        name: &'static str,
        summary: &'static str,
        kind: Kind,
        parameters: &'static [Parameter],
        build: Build<dyn Scheduler>,
    ) -> Self {
        let builder = Builder::Scheduler(build);
        Self { name, summary, kind, parameters, revision: 1, module: None, family: None, builder }
    }

    /// Sets the revision, so that stored results of an earlier one are not taken for this one's.
    #[must_use]
    pub const fn revised(self, revision: u32) -> Self {
        Self { revision, ..self }
    }

    /// Whether it is for several poll rates, and so is made by [`Spec::build_scheduler`].
    pub const fn schedules(&self) -> bool {
        matches!(self.builder, Builder::Scheduler(_))
    }
}

/// A method and its options.
///
/// It displays in one canonical form, with keys in order and defaults left out, so two ways to
/// write one solver give one text.
#[derive(Debug, Clone)]
pub struct Spec {
    method: Method,
    values: BTreeMap<&'static str, String>,
    /// What solves its model, if not the method's own engine.
    engine: Option<Arc<dyn Engine>>,
}

impl Spec {
    /// Reads `key=value,…` for a method, which need not be in the registry. A bare key is `true`.
    pub fn new(method: Method, options: &str) -> Result<Self, Error> {
        let mut spec = Self { method, values: BTreeMap::new(), engine: None };
        for option in options.split(',').map(str::trim).filter(|option| !option.is_empty()) {
            let (key, value) = option.split_once('=').unwrap_or((option, "true"));
            let name = spec.parameter(key.trim())?.name;
            if spec.values.insert(name, plain_number(value.trim())).is_some() {
                return Err(Error::Spec(format!("`{name}` is given twice; keep one")));
            }
        }
        Ok(spec)
    }

    /// The method.
    pub fn method(&self) -> &Method {
        &self.method
    }

    /// Checks the options' values and makes the solver.
    pub fn build(&self) -> Result<Box<dyn Solver>, Error> {
        match self.method.builder {
            Builder::Solver(build) => build(self),
            Builder::Scheduler(_) => Err(Error::Spec(format!(
                "{} schedules several poll rates; give the registers periods (in Rust, call \
                 `build_scheduler`), or use a solver for one rate, such as `exact`",
                self.method.name
            ))),
        }
    }

    /// Checks the options' values and makes the scheduler, for several poll rates.
    pub fn build_scheduler(&self) -> Result<Box<dyn Scheduler>, Error> {
        match self.method.builder {
            Builder::Scheduler(build) => build(self),
            Builder::Solver(_) => Err(Error::Spec(format!(
                "{} groups registers that have one poll rate; leave out the periods (in Rust, call \
                 `build`), or use a solver for several rates, such as `anneal`",
                self.method.name
            ))),
        }
    }

    /// An option's value, or its default, if it parses and `valid` accepts it.
    pub fn get<T: FromStr>(&self, key: &str, valid: impl Fn(&T) -> bool) -> Result<T, Error> {
        let parameter = self.parameter(key)?;
        let text = self.values.get(key).map_or(parameter.default, String::as_str);
        text.parse().ok().filter(valid).ok_or_else(|| {
            let (method, help) = (self.method.name, parameter.help);
            Error::Spec(format!("{method} cannot take {key}={text}; `{key}` is {help}"))
        })
    }

    /// Hands the method's model to `engine`. This is for the `regframe` program, and is not promised.
    #[doc(hidden)]
    #[must_use]
    pub fn on_engine(self, engine: Arc<dyn Engine>) -> Self {
        Self { engine: Some(engine), ..self }
    }

    /// The outside engine, if there is one. `own` is the option that only the method's own obeys.
    pub(crate) fn engine_in_place_of(
        &self,
        own: Parameter,
    ) -> Result<Option<Arc<dyn Engine>>, Error> {
        if self.engine.is_some() && self.get::<String>(own.name, |_| true)? != own.default {
            return Err(Error::Spec(format!(
                "`{}` is for {}'s own engine, and means nothing to another; leave it out",
                own.name, self.method.name
            )));
        }
        Ok(self.engine.clone())
    }

    fn parameter(&self, key: &str) -> Result<&'static Parameter, Error> {
        let Method { name, parameters, .. } = self.method;
        parameters.iter().find(|parameter| parameter.name == key).ok_or_else(|| {
            let keys: Vec<&str> = parameters.iter().map(|parameter| parameter.name).collect();
            let choices = if keys.is_empty() { "none".into() } else { keys.join(", ") };
            Error::Spec(format!("{name} has no option `{key}`; its options: {choices}"))
        })
    }
}

/// `0.50` becomes `0.5`, and `1e4` becomes `10000`.
fn plain_number(text: &str) -> String {
    match text.parse::<f64>() {
        Ok(number) if number.abs() < 1e15 => number.to_string(),
        _ => text.to_owned(),
    }
}

impl fmt::Display for Spec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.method.name)?;
        let changed = self.values.iter().filter(|(key, value)| {
            self.parameter(key).is_ok_and(|parameter| parameter.default != *value)
        });
        for (index, (key, value)) in changed.enumerate() {
            write!(f, "{}{key}={value}", if index == 0 { ':' } else { ',' })?;
        }
        Ok(())
    }
}
