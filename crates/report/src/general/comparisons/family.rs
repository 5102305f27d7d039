//! The tests of one set: which pairs are tested, and which tests are corrected together.

use std::collections::{BTreeMap, BTreeSet};

use super::Comparison;
use crate::general::rows::{Results, Series};

/// With more solvers than this, each is tested only against a few.
pub const MOST_PAIRED: usize = 100;
/// Those few: so many with the best mean gaps, and as many of the subjects.
pub const YARDSTICKS: usize = 10;

pub struct Tests<'a> {
    all: Vec<Comparison<'a>>,
    places: BTreeMap<[&'a str; 2], usize>,
    /// Whether every pair that shares an instance is tested.
    pub is_complete: bool,
}

impl<'a> Tests<'a> {
    /// The tests of a subject are one family, and all others another: a question about the user's
    /// solver is not made harder by those between a base's solvers, which the user did not ask.
    pub fn new(results: &Results<'a>) -> Self {
        let solvers = results.tested();
        let yardsticks = (solvers.len() > MOST_PAIRED).then(|| yardsticks(results, &solvers));
        let is_wanted =
            |it: &Series| yardsticks.as_ref().is_none_or(|few| few.contains(it.label()));
        // Each family's tests, and its number of untested pairs.
        let mut families = [(Vec::new(), 0), (Vec::new(), 0)];
        for (place, &a) in solvers.iter().enumerate() {
            for &b in &solvers[place + 1..] {
                let (tests, untested) = &mut families[usize::from(!a.is_subject && !b.is_subject)];
                if is_wanted(a) || is_wanted(b) {
                    tests.extend(
                        Some(Comparison::new(a, b, |_| true)).filter(|it| it.instances > 0),
                    );
                } else {
                    *untested += 1;
                }
            }
        }
        let mut all = Vec::new();
        for (mut tests, untested) in families {
            // The yardsticks were chosen by their results, so the untested pairs must count too.
            Comparison::correct_among(&mut tests, untested);
            all.extend(tests);
        }
        let places = all.iter().map(|test| in_order([test.better, test.worse])).zip(0..).collect();
        Self { all, places, is_complete: yardsticks.is_none() }
    }

    pub fn between(&self, a: &Series<'a>, b: &Series<'a>) -> Option<&Comparison<'a>> {
        Some(&self.all[*self.places.get(&in_order([a.label(), b.label()]))?])
    }

    /// What a reader must know if they are not complete.
    pub fn limit(&self) -> Option<String> {
        (!self.is_complete).then(|| {
            format!(
                "With more than {MOST_PAIRED} solvers, each is tested only against the {YARDSTICKS} with \
                 the best mean gaps and the first {YARDSTICKS} of yours; --solvers chooses others."
            )
        })
    }
}

impl<'a> std::ops::Deref for Tests<'a> {
    type Target = [Comparison<'a>];

    fn deref(&self) -> &Self::Target {
        &self.all
    }
}

fn yardsticks<'a>(results: &Results<'a>, solvers: &[&Series<'a>]) -> BTreeSet<&'a str> {
    let ranking = results.field().map(|field| field.by_mean_gap()).unwrap_or_default();
    let best = ranking.into_iter().map(|it| it.0).take(YARDSTICKS);
    let subjects = solvers.iter().copied().filter(|series| series.is_subject).take(YARDSTICKS);
    best.chain(subjects).map(Series::label).collect()
}

fn in_order(mut labels: [&str; 2]) -> [&str; 2] {
    labels.sort_unstable();
    labels
}
