//! A solver as users write it: `name:key=value,…`.

use std::collections::BTreeMap;
use std::fmt;
use std::str::FromStr;

use crate::{Error, METHODS, Method, Parameter, Solver};

/// A method and its options.
///
/// It displays in one canonical form, with keys in order and defaults left out, so two ways to
/// write one solver give one text.
#[derive(Debug, Clone)]
pub struct Spec {
    method: Method,
    values: BTreeMap<&'static str, String>,
}

impl Spec {
    /// Reads `key=value,…` for a method, which need not be in the registry. A bare key is `true`.
    pub fn new(method: Method, options: &str) -> Result<Self, Error> {
        let mut spec = Self { method, values: BTreeMap::new() };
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
        (self.method.build)(self)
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

impl FromStr for Spec {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let (name, options) = text.split_once(':').unwrap_or((text, ""));
        let method = METHODS.iter().find(|method| method.name == name.trim()).ok_or_else(|| {
            let names: Vec<&str> = METHODS.iter().map(|method| method.name).collect();
            Error::Spec(format!("there is no solver `{name}`; choose from {}", names.join(", ")))
        })?;
        Self::new(*method, options)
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
