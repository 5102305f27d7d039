//! What a run's seed and key are made of.
//!
//! Stored rows are found by their keys, so these texts must never change. What later formats added to
//! an experiment enters them only when it is not at its default.

use super::contender::Contender;
use super::program::{BuiltIn, Program};
use super::set::Timing;

/// Two solvers with the same identity give the same results.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Identity {
    /// What the seed depends on. The budget is no part of it, so a method that never looks at its
    /// budget goes further along the same search with a longer one. A method that paces itself by
    /// its budget, as annealing does, makes another search from the same seed.
    pub(super) seeded: String,
    /// What else the result depends on.
    pub(super) rest: String,
}

impl Contender {
    pub fn identity(&self) -> Identity {
        let mut added = Vec::new();
        let mut seeded = match &self.program {
            Program::BuiltIn(method) => {
                let (spec, revision) = keyed_as(method);
                added.extend((revision > 1).then(|| format!("revision {revision}")));
                added.extend(owner_if_unusual(method).map(String::from));
                spec.to_owned()
            }
            Program::External(_) => String::new(),
        };
        let mut scripts = Vec::new();
        if let Some(external) = self.program.external() {
            let imports = external.imports.iter().filter(|_| !external.imports_unkeyed);
            added.extend(imports.map(|file| format!("import {} {}", file.path, file.hash)));
            scripts.extend(external.scripts.iter().map(|script| script.sha256.as_str()));
            seeded += &format!("\0{}", external.command.join("\0"));
        }
        if let Some(setting) = &self.sweep {
            added.push(std::mem::replace(&mut seeded, setting.template.clone()));
        }
        added.extend(self.grace().map(|grace| format!("grace {}", grace.as_nanos())));
        added.extend(self.stop_signal.map(|signal| format!("stop {signal}")));
        let by_size = self.iterations_by_size.iter();
        added.extend(by_size.map(|(size, iterations)| format!("size {size} {iterations}")));
        added.extend(self.until_optimal.then(|| "until optimal".into()));
        for &(size, _) in &self.time_limits_by_size {
            let nanos = self.budget_on(size).time().unwrap_or_default().as_nanos();
            added.push(format!("size {size} time {nanos}"));
        }
        added.extend(self.warm_up.then(|| "warm up".into()));
        added.extend(self.warm_up_limit_s.map(|seconds| format!("warm up for {seconds}")));
        let nanos = self.budget().time().map(|limit| limit.as_nanos() as u64);
        let limits = [nanos, self.iterations, self.memory_limit_bytes, Some(self.threads as u64)];
        let limits = limits.map(|limit| limit.unwrap_or(0).to_string()).join(" ");
        let added: String = added.iter().map(|part| format!("\0{part}")).collect();
        Identity { seeded, rest: format!("{limits} {}{added}", scripts.join(" ")) }
    }
}

/// A user's method may have the name of one of ours, and the two must have different keys. In format 2
/// these names were always ours and all others always a user's, and such runs keep their keys.
fn owner_if_unusual(method: &BuiltIn) -> Option<&'static str> {
    const OURS_IN_FORMAT_2: &str = "exact easy exhaustive gr1 gr2 hr tabu random milp milp-path cp \
                                    cp-linear aligned longest-first anneal lns milp-ticks";
    match (OURS_IN_FORMAT_2.split(' ').any(|name| name == method.name()), method.is_added()) {
        (true, true) => Some("added"),
        (false, false) => Some("built in"),
        _ => None,
    }
}

/// The `overflow` reading of revision 2 is all that `gr2` and `hr` were in revision 1. Revision 2
/// of the linear models hands the seed to the engine, and so changes nothing on microlp, which takes none.
fn keyed_as(method: &BuiltIn) -> (&str, u32) {
    let is_linear = ["milp", "milp-path", "cp-linear", "milp-ticks"].contains(&method.name());
    match (method.spec.strip_suffix(":overflow=true"), method.revision) {
        (Some(name @ ("gr2" | "hr")), 2) => (name, 1),
        (_, 2) if is_linear && method.backend.as_deref() == Some("microlp") => (&method.spec, 1),
        _ => (&method.spec, method.revision),
    }
}

impl Timing {
    pub(super) fn identity(&self) -> String {
        if self.is_papers() {
            return String::new();
        }
        let numbers = [self.max_frame.map_or(0.0, f64::from), self.latency_ms];
        let bits = numbers.iter().chain(self.costs.iter().flatten()).map(|number| number.to_bits());
        bits.map(|bits| format!("\0{bits}")).collect()
    }
}
