//! A `[[solver]]` table: a solver with its label, its limits and the cases that it takes.

use std::num::{NonZeroU32, NonZeroU64, NonZeroUsize};
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Result, bail, ensure};
use regframe_solver::{Budget, Kind, Spec};
use serde::{Deserialize, Serialize};

use super::file::{OneOrMany, check_list, check_name};
use super::scripts::Script;
use super::{Case, Set};
use crate::text::{duration, parse_memory_limit, parse_time_limit, thousands};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SolverTable {
    r#use: Option<String>,
    command: Option<Vec<String>>,
    label: Option<String>,
    time_limit: Option<String>,
    iterations: Option<NonZeroU64>,
    memory_limit: Option<String>,
    repeats: Option<NonZeroU32>,
    threads: Option<NonZeroUsize>,
    sets: Option<Vec<String>>,
    sizes: Option<Vec<usize>>,
    bauds: Option<Vec<NonZeroU32>>,
    count: Option<OneOrMany<NonZeroU32>>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Program {
    /// `spec` is canonical, and names the backend if there is a choice of one.
    BuiltIn {
        spec: String,
        backend: Option<String>,
        maximise: bool,
    },
    External {
        command: Vec<String>,
        directory: PathBuf,
        scripts: Vec<Script>,
    },
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Contender {
    pub label: String,
    pub program: Program,
    pub time_limit_s: Option<f64>,
    pub iterations: Option<u64>,
    pub memory_limit_bytes: Option<u64>,
    pub threads: usize,
    pub repeats: NonZeroU32,
    sets: Option<Vec<String>>,
    sizes: Option<Vec<usize>>,
    bauds: Option<Vec<NonZeroU32>>,
    /// One number for all sizes, or one for each of `sizes`.
    count: Option<Vec<NonZeroU32>>,
}

impl SolverTable {
    pub fn resolve(self, sets: &[Set], directory: &Path) -> Result<Contender> {
        let time_limit = self.time_limit.as_deref().map(parse_time_limit).transpose()?;
        let iterations = self.iterations.map(NonZeroU64::get);
        let mut threads = self.threads.map_or(1, NonZeroUsize::get);
        let (program, written) = match (self.r#use, self.command) {
            (Some(text), None) => {
                let spec: Spec = text.parse()?;
                let limited = time_limit.is_some() || iterations.is_some();
                let name = spec.method().name;
                match spec.method().kind {
                    Kind::Endless if !limited => {
                        bail!("{name} never ends by itself; give `time_limit` or `iterations`")
                    }
                    Kind::Model if iterations.is_some() => {
                        bail!("{name} counts no `iterations`; give `time_limit`")
                    }
                    _ => {}
                }
                ensure!(
                    threads == 1,
                    "`threads` is for a `command`; write `exhaustive:threads=2` instead"
                );
                threads = spec.get("threads", |_| true).unwrap_or(1);
                (Program::built_in(&spec)?, text)
            }
            (None, Some(command)) => {
                ensure!(
                    !command.is_empty(),
                    "`command` is empty; write it like [\"python3\", \"my_solver.py\"]"
                );
                let (directory, written) = (directory.canonicalize()?, command.join(" "));
                let scripts = Script::all_in(&command, &directory)?;
                (
                    Program::External { command, directory, scripts },
                    written.replace(char::is_control, " "),
                )
            }
            _ => bail!("give either `use`, for a built-in solver, or `command`"),
        };
        let label = self.label.unwrap_or(written);
        check_name("label", &label)?;

        let sizes = sets.iter().flat_map(|set| &set.instances).map(|instance| instance.size());
        check_filter("sets", &self.sets, sets.iter().map(|set| set.name.clone()))?;
        check_filter("sizes", &self.sizes, sizes)?;
        check_filter("bauds", &self.bauds, sets.iter().flat_map(|set| set.bauds.clone()))?;
        let count = self.count.map(|count| count.0);
        let paired = |count: &Vec<_>| {
            count.len() == 1 || Some(count.len()) == self.sizes.as_ref().map(Vec::len)
        };
        ensure!(
            count.as_ref().is_none_or(paired),
            "`count` is one number, or a list as long as `sizes`"
        );
        let contender = Contender {
            label,
            program,
            time_limit_s: time_limit.map(|limit| limit.as_secs_f64()),
            iterations,
            memory_limit_bytes: self.memory_limit.as_deref().map(parse_memory_limit).transpose()?,
            threads,
            repeats: self.repeats.unwrap_or(NonZeroU32::MIN),
            sets: self.sets,
            sizes: self.sizes,
            bauds: self.bauds,
            count,
        };
        let has_work = sets.iter().flat_map(Set::cases).any(|case| contender.takes(case));
        ensure!(has_work, "no case passes `sets`, `sizes` and `bauds` together; widen one");
        Ok(contender)
    }
}

fn check_filter<T: Ord + std::fmt::Display>(
    key: &str,
    wanted: &Option<Vec<T>>,
    known: impl Iterator<Item = T>,
) -> Result<()> {
    let Some(wanted) = wanted else { return Ok(()) };
    check_list(key, wanted)?;
    let known: std::collections::BTreeSet<T> = known.collect();
    if let Some(stranger) = wanted.iter().find(|item| !known.contains(item)) {
        let choices: Vec<String> = known.iter().map(T::to_string).collect();
        bail!(
            "`{key}` lists {stranger}, which no instance has; choose from {}",
            choices.join(", ")
        );
    }
    Ok(())
}

impl Program {
    fn built_in(spec: &Spec) -> Result<Self> {
        let solver = spec.build()?;
        let mut text = spec.to_string();
        // Pinning the default backend keeps another build from mixing its rows with these.
        if let (Ok(_), Some(backend)) =
            (spec.get("backend", |name: &String| name == "auto"), solver.backend())
        {
            let options = text.split_once(':').map_or("", |(_, options)| options);
            text = Spec::new(*spec.method(), &format!("{options},backend={backend}"))?.to_string();
        }
        Ok(Self::BuiltIn {
            spec: text,
            backend: solver.backend().map(Into::into),
            maximise: solver.maximises(),
        })
    }

    /// The spec, or the command.
    pub fn text(&self) -> String {
        match self {
            Self::BuiltIn { spec, .. } => spec.clone(),
            Self::External { command, .. } => command.join(" "),
        }
    }
}

impl Contender {
    pub fn budget(&self) -> Budget {
        let time = self.time_limit_s.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
        Budget::new(time, self.iterations)
    }

    /// The limits of one run in words, such as `5 s`.
    pub fn budget_text(&self) -> Option<String> {
        let iterations = self.iterations.map(|count| format!("{} iterations", thousands(count)));
        let limits: Vec<String> =
            iterations.into_iter().chain(self.time_limit_s.map(duration)).collect();
        let times =
            if self.repeats.get() > 1 { format!("{} × ", self.repeats) } else { String::new() };
        (!limits.is_empty()).then(|| times + &limits.join(" or "))
    }

    pub fn label_with_budget(&self) -> String {
        self.budget_text().map_or(self.label.clone(), |budget| format!("{} ({budget})", self.label))
    }

    /// The built-in method, such as `tabu`.
    pub fn method(&self) -> Option<&str> {
        let Program::BuiltIn { spec, .. } = &self.program else { return None };
        spec.split(':').next()
    }

    /// The value of an option that is not at its default.
    pub fn option(&self, key: &str) -> Option<&str> {
        let Program::BuiltIn { spec, .. } = &self.program else { return None };
        spec.split([':', ',']).find_map(|option| option.strip_prefix(key)?.strip_prefix('='))
    }

    pub fn maximises(&self) -> bool {
        matches!(self.program, Program::BuiltIn { maximise: true, .. })
    }

    pub fn takes(&self, Case { set, instance, baud }: Case) -> bool {
        let place = self
            .sizes
            .as_ref()
            .map_or(Some(0), |sizes| sizes.iter().position(|&size| size == instance.size()));
        let Some(place) = place else { return false };
        let count = self.count.as_ref().and_then(|counts| counts.get(place).or(counts.first()));
        count.is_none_or(|count| instance.number <= count.get())
            && self.sets.as_ref().is_none_or(|sets| sets.contains(&set.name))
            && self.bauds.as_ref().is_none_or(|bauds| bauds.contains(&baud))
    }
}
