//! An experiment with every default filled in and every instance at hand, as the manifest holds it.

mod contender;
mod history;
mod identity;
mod instance;
mod kind;
mod origin;
mod program;
mod run;
mod set;
mod signal;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

pub use self::contender::{Combine, Contender, Setting};
pub use self::identity::Identity;
pub use self::instance::{BestKnown, Instance};
pub use self::kind::ProblemKind;
pub use self::origin::Origin;
pub use self::program::{BuiltIn, External, Kept, Program, Script, Source};
pub use self::run::{Key, Run};
pub use self::set::{Case, Set, Timing};
pub use self::signal::StopSignal;
use crate::digest::fingerprint;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Experiment {
    pub name: String,
    pub seed: u64,
    pub sets: Vec<Set>,
    pub solvers: Vec<Contender>,
    /// Whether new runs keep every improvement in their traces. It is no part of a run's key.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub full_traces: bool,
}

impl Experiment {
    pub fn cases(&self) -> impl Iterator<Item = Case<'_>> {
        self.sets.iter().flat_map(Set::cases)
    }

    /// Every run, in the order of `runs.csv`.
    pub fn runs(&self) -> Vec<Run<'_>> {
        let identities: Vec<Identity> = self.solvers.iter().map(Contender::identity).collect();
        // `elders` counts, for each solver, how many of its twins run the present case before it.
        let (twins, mut elders) = (self.twins(&identities), vec![0; self.solvers.len()]);
        let experiment_seed = self.seed.to_string();
        let mut runs = Vec::new();
        for case in self.cases() {
            let (contents, timing) = (case.instance.content_hash(), case.set.timing.identity());
            for group in &twins {
                let takers = group.iter().filter(|&&place| self.solvers[place].takes(case));
                takers.zip(0..).for_each(|(&place, before)| elders[place] = before);
            }
            for ((solver, identity), &elders) in self.solvers.iter().zip(&identities).zip(&elders) {
                if !solver.takes(case) {
                    continue;
                }
                // Twins would otherwise share a key, so each gets a `+` for every twin before it.
                // The first gets none, and keeps its key when a twin is added after it.
                let rest = format!("{}{}{timing}", identity.rest, "+".repeat(elders));
                for repeat in 1..=solver.repeats.get() {
                    let place = format!("{} {repeat}", case.baud_or_zero());
                    let origin =
                        fingerprint(&[&experiment_seed, &contents, &identity.seeded, &place]);
                    let key = Key(fingerprint(&[&origin.to_string(), &case.instance.name, &rest]));
                    // 31 bits are a valid seed in every language.
                    runs.push(Run { key, case, solver, repeat, seed: origin >> 33 });
                }
            }
        }
        runs
    }

    /// Twins are solvers that differ only in label. They get the same seeds, but rows of their own.
    /// Returns each group of twins, as indices into `solvers`. Those from a base come first, so
    /// that the base's rows keep their keys.
    fn twins(&self, identities: &[Identity]) -> Vec<Vec<usize>> {
        let mut alike: BTreeMap<&Identity, Vec<usize>> = BTreeMap::new();
        for (place, identity) in identities.iter().enumerate() {
            alike.entry(identity).or_default().push(place);
        }
        let mut groups: Vec<_> = alike.into_values().filter(|group| group.len() > 1).collect();
        for group in &mut groups {
            group
                .sort_by_key(|&place| (!self.solvers[place].from_base, &self.solvers[place].label));
        }
        groups
    }
}
