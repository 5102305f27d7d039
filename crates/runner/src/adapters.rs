//! Adapters for outside engines: which methods can use one, and those that are built into the
//! program, so that it needs no checkout.

use std::fs;
use std::path::Path;
use std::sync::Arc;
use std::time::Instant;

use anyhow::{Result, ensure};
use regframe_results::BuiltIn;
use regframe_solver::kit::linear::BACKEND;
use regframe_solver::outside::{self, Engine, Incumbent, Model, Verdict};
use regframe_solver::{Error, Parameter, Spec};

use crate::methods;

const SHIPPED: [(&str, &str); 4] = [
    ("engines/cplex_engine.py", include_str!("../engines/cplex_engine.py")),
    ("engines/cp_optimizer_engine.py", include_str!("../engines/cp_optimizer_engine.py")),
    ("engines/scip_engine.py", include_str!("../engines/scip_engine.py")),
    ("engines/minizinc_engine.py", include_str!("../engines/minizinc_engine.py")),
];

/// The name and the source of the built-in adapter that follows the interpreter in `command`.
fn named(command: &[String]) -> Option<(&'static str, &'static str)> {
    let word = command.get(1)?;
    SHIPPED.into_iter().find(|(name, _)| name == word)
}

/// Whether `command` starts a built-in adapter. A file of its name in `directory` takes its place,
/// unless that is a mere copy.
pub fn is_shipped(command: &[String], directory: &Path) -> bool {
    named(command).is_some_and(|(name, source)| match fs::read_to_string(directory.join(name)) {
        Ok(own) => own.lines().eq(source.lines()),
        Err(_) => !directory.join(name).exists(),
    })
}

/// The source of the built-in adapter that `command` names.
pub fn source(command: &[String]) -> Option<&'static str> {
    named(command).map(|(_, source)| source)
}

/// The built-in adapter that `command` names, as the program of `python3 -c`.
pub fn program(command: &[String]) -> Option<String> {
    // With `-c`, Python looks for modules in the working folder first, which it lists as "". A user's
    // `random.py` there would be run. The flag `-P` prevents that only from Python 3.11.
    source(command)
        .map(|source| format!("import sys; sys.path[:] = filter(None, sys.path); {source}"))
}

/// Fails for a script under `engines/` that is neither in `directory` nor built in.
pub fn check_name(command: &[String], directory: &Path) -> Result<()> {
    let Some(word) = command.get(1).filter(|word| word.starts_with("engines/")) else {
        return Ok(());
    };
    ensure!(
        directory.join(word).exists() || named(command).is_some(),
        "there is no `{word}`; the built-in adapters are {}",
        SHIPPED.map(|(name, _)| name).join(", ")
    );
    Ok(())
}

/// A short name for an engine that has not given its own, like `scip_engine.py`.
pub fn title(command: &[String]) -> String {
    let skipped = usize::from(command.get(1).is_some_and(|word| word.ends_with(".py")));
    let mut words = command.iter().skip(skipped).map(String::as_str);
    let script = words.next().and_then(|word| word.rsplit(['/', '\\']).next());
    script.into_iter().chain(words).collect::<Vec<_>>().join(" ").replace(char::is_control, " ")
}

/// Fails unless the method has a model to hand over, and takes its options on an outside engine.
///
/// A method on `kit::linear` says that it has one by listing the option that chooses its engine.
/// Any other says so by naming the outside engine as its backend.
pub fn check_has_model(spec: Spec) -> Result<()> {
    #[derive(Debug)]
    struct Unused;

    impl Engine for Unused {
        fn solve(&self, _: Model, _: Option<Instant>, _: &mut Incumbent) -> Result<Verdict, Error> {
            Ok(Verdict::default())
        }
    }

    let method = *spec.method();
    let backend = methods::describe(&spec.on_engine(Arc::new(Unused)))?.backend;
    let chooses_engine = |it: &Parameter| (it.name, it.default) == (BACKEND.name, BACKEND.default);
    ensure!(
        method.parameters.iter().any(chooses_engine) || backend.as_deref() == Some(outside::NAME),
        "{} has no model; choose milp, milp-path, cp-linear, milp-ticks, cp, or a method that is \
         written with `kit::linear`",
        method.name
    );
    Ok(())
}

/// What a result folder needs to know of a method whose model goes to the adapter `command`.
pub fn describe(spec: Spec, command: &[String]) -> Result<BuiltIn> {
    check_has_model(spec.clone())?;
    let own = methods::describe(&spec)?;
    Ok(BuiltIn { spec: spec.to_string(), backend: Some(title(command)), ..own })
}
