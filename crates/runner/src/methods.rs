//! The methods of this program: the built-in ones, and those that its `main` added.
//!
//! An added method takes the place of a built-in one of its name, so that no new built-in method can
//! break a user's program.

use std::sync::{LazyLock, OnceLock};

use anyhow::{Result, ensure};
use regframe_results::{BuiltIn, Origin, ProblemKind, Source, sha256};
use regframe_solver::{Error, METHODS, Method, Spec, rates};

static ADDED: OnceLock<Vec<Method>> = OnceLock::new();

pub fn add(methods: &[Method]) -> Result<()> {
    for (index, Method { name, .. }) in methods.iter().enumerate() {
        let plain = |letter: char| letter.is_alphanumeric() || "-_.+".contains(letter);
        ensure!(
            name.starts_with(char::is_alphanumeric) && name.chars().all(plain),
            "a method is named `{name}`; use letters, digits and `-`"
        );
        ensure!(
            methods[..index].iter().all(|other| other.name != *name),
            "two methods are named `{name}`; rename one"
        );
    }
    ADDED.get_or_init(|| methods.to_vec());
    Ok(())
}

fn added() -> &'static [Method] {
    ADDED.get().map_or(&[], Vec::as_slice)
}

fn added_as(name: &str) -> Option<&'static Method> {
    added().iter().find(|method| method.name == name)
}

pub fn all() -> impl Iterator<Item = &'static Method> {
    let built_in = METHODS.iter().chain(rates::METHODS);
    built_in.filter(|method| added_as(method.name).is_none()).chain(added())
}

/// Reads `name:key=value,…`.
pub fn parse(text: &str) -> Result<Spec, Error> {
    let (name, options) = text.split_once(':').unwrap_or((text, ""));
    if let Some(method) = added_as(name.trim()) {
        return Spec::new(*method, options);
    }
    text.parse().map_err(|error| {
        let names: Vec<&str> = added().iter().map(|method| method.name).collect();
        if names.is_empty() || all().any(|method| method.name == name.trim()) {
            return error;
        }
        Error::Spec(format!("{error}; this program adds {}", names.join(", ")))
    })
}

/// The method that made a result folder's rows, if this program has it and not just its namesake.
pub fn of_stored(stored: &BuiltIn) -> Result<Spec> {
    let name = stored.name();
    let (is_added, is_known) = (added_as(name).is_some(), all().any(|method| method.name == name));
    let whose = |is_added| if is_added { "a user's own" } else { "the built-in" };
    ensure!(
        !is_known || is_added == stored.is_added(),
        "its rows are of {} `{name}`, but this program has {}; use the program that made them",
        whose(stored.is_added()),
        if is_added { "its own" } else { "only the built-in one" }
    );
    Ok(parse(&stored.spec)?)
}

/// Checks the options, and says what a result folder needs to know of the method.
pub fn describe(spec: &Spec) -> Result<BuiltIn> {
    let method = spec.method();
    let kind = ProblemKind::of(method);
    let (backend, maximise) = match kind {
        ProblemKind::Grouping => {
            let solver = spec.build()?;
            (solver.backend(), solver.maximises())
        }
        ProblemKind::Scheduling => (spec.build_scheduler()?.backend(), false),
    };
    let mut text = spec.to_string();
    // Pinning the default backend keeps another build from mixing its rows with these.
    if let (Ok(_), Some(backend)) = (spec.get("backend", |name: &String| name == "auto"), backend) {
        let options = text.split_once(':').map_or("", |(_, options)| options);
        text = Spec::new(*method, &format!("{options},backend={backend}"))?.to_string();
    }
    Ok(BuiltIn {
        spec: text,
        origin: Origin::of(method),
        backend: backend.map(Into::into),
        maximise,
        kind,
        revision: method.revision,
        source: None,
        engine: None,
    })
}

/// A method's file. All that is known of an added one is the executable that holds it.
pub fn source(method: &Method) -> Option<Source> {
    static EXECUTABLE: LazyLock<Source> = LazyLock::new(|| {
        let path = std::env::current_exe().unwrap_or_default();
        let hash = std::fs::read(&path).map(sha256).unwrap_or_default();
        Source { path: path.file_name().unwrap_or_default().to_string_lossy().into(), hash }
    });
    let own = method.source();
    let own = own.map(|(path, hash)| Source { path: path.into(), hash: format!("{hash:016x}") });
    own.or_else(|| Some(EXECUTABLE.clone()))
}
