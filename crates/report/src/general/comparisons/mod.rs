//! Paired tests between solvers. The sample is instances: one register set at five rates is one
//! observation, the mean of its differences, and so are instances that equal each other.
//!
//! The signed-rank test needs the differences between equal solvers to be symmetric. Gaps are
//! skewed, so a mean of many runs less a single run is not. The p-value therefore comes from equally
//! many runs of each solver.

mod family;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use regframe_results::text::{counted, significant};

pub use self::family::Tests;
use crate::general::caveats::{Beside, notes};
use crate::general::rows::on_copies;
use crate::general::rows::{Cell, Series, TIE};
use crate::stats::{holm, least_p, mean, signed_rank, sorted};

pub const LEVEL: f64 = 0.05;
pub const HEADER: [&str; 12] = [
    "better",
    "worse",
    "instances",
    "wins",
    "losses",
    "mean_lead_points",
    "p",
    "p_holm",
    "note",
    "set",
    "tests_in_family",
    "outcome",
];

/// Two solvers' cells for one case.
type Pair<'r, 'a> = [&'r Cell<'a>; 2];

/// The test itself, from the side of the first cell of each pair.
pub struct PairedTest {
    pub instances: usize,
    pub wins: usize,
    pub losses: usize,
    /// Whether the ranks favour it, significantly or not.
    pub first_leads: bool,
    pub p: f64,
}

impl PairedTest {
    pub fn new(pairs: &[Pair]) -> Self {
        let of_first = |[a, b]: Pair, runs: usize| Some(a.score(runs) - b.score(runs));
        let combined = differences(pairs, |pair| of_first(pair, usize::MAX));
        let matched =
            differences(pairs, |[a, b]| of_first([a, b], a.samples().len().min(b.samples().len())));
        let (first_leads, test) = (signed_rank(&combined).negative, signed_rank(&matched));
        Self {
            instances: combined.len(),
            wins: combined.iter().filter(|&&d| d < 0.0).count(),
            losses: combined.iter().filter(|&&d| d > 0.0).count(),
            first_leads,
            p: if test.negative == first_leads { test.p } else { 1.0 },
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Outcome {
    Differ,
    /// No instance tells them apart.
    Tie,
    /// The difference could be chance.
    Undecided,
    /// Even a win on every instance could be chance.
    TooFew,
}

impl Outcome {
    fn name(self) -> &'static str {
        match self {
            Self::Differ => "differ",
            Self::Tie => "tie",
            Self::Undecided => "undecided",
            Self::TooFew => "too_few",
        }
    }
}

pub struct Comparison<'a> {
    /// The label of the one that the ranks favour, significantly or not.
    pub better: &'a str,
    pub worse: &'a str,
    /// The number of distinct ones.
    pub instances: usize,
    pub wins: usize,
    pub losses: usize,
    /// Those of the better and the worse.
    pub names: [String; 2],
    /// In points of percent, over the cases that both solved.
    lead: Option<f64>,
    /// The cases that the lead leaves out.
    unsolved: usize,
    p: f64,
    p_holm: f64,
    /// What `p_holm` would be after a win on every instance.
    least_p: f64,
    /// The number of tests that it is corrected for.
    family: usize,
    /// What a reader must know before trusting it.
    notes: Vec<String>,
    set: &'a str,
}

impl<'a> Comparison<'a> {
    /// Over the cases of the set in view on which the cells of both are `wanted`. A run with no
    /// solution loses to any that has one.
    pub fn new(a: &Series<'a>, b: &Series<'a>, wanted: impl Fn(&Cell) -> bool) -> Self {
        let pairs = a.cells().filter_map(|cell| Some([cell, b.beside(cell)?]));
        let pairs: Vec<Pair> = pairs
            .filter(|pair| pair.iter().all(|cell| cell.is_measured() && wanted(cell)))
            .collect();
        let PairedTest { instances, wins, losses, first_leads, p } = PairedTest::new(&pairs);
        let (sides, sign, wins, losses) = if first_leads {
            ([(a, 0), (b, 1)], -1.0, wins, losses)
        } else {
            ([(b, 1), (a, 0)], 1.0, losses, wins)
        };
        let notes = sides.iter().filter_map(|&(series, side)| {
            let notes = notes(series, pairs.iter().map(|pair| pair[side]), Beside::Test);
            (!notes.is_empty()).then(|| format!("{}: {}", series.short_name(), notes.join(", ")))
        });
        let uneven = pairs.iter().any(|[a, b]| a.samples().len() != b.samples().len());
        let notes = notes.chain(uneven.then(|| "tested on equally many repeats".to_owned()));
        let notes = notes.chain(on_copies(pairs.iter().map(|pair| pair[0])));
        let leads = differences(&pairs, |[a, b]| Some(a.value()? - b.value()?));
        Self {
            better: sides[0].0.label(),
            worse: sides[1].0.label(),
            instances,
            wins,
            losses,
            names: sides.map(|side| side.0.name()),
            lead: mean(leads).map(|lead| sign * lead),
            p,
            p_holm: p,
            least_p: least_p(instances),
            family: 1,
            unsolved: pairs.iter().filter(|[a, b]| a.value().and(b.value()).is_none()).count(),
            notes: notes.collect(),
            set: a.set,
        }
    }

    /// Treats these tests as one family.
    pub fn correct(family: &mut [Self]) {
        Self::correct_among(family, 0);
    }

    /// The same, in a family that has `untested` more members, each of which counts as p = 1.
    fn correct_among(family: &mut [Self], untested: usize) {
        let p = family.iter().map(|test| test.p).chain(std::iter::repeat_n(1.0, untested));
        let p = Vec::from_iter(p);
        let adjusted = holm(&p);
        let (ascending, floors) = (sorted(p), sorted(adjusted.iter().copied()));
        for (test, p_holm) in family.iter_mut().zip(adjusted) {
            let best = least_p(test.instances);
            let rank = ascending.partition_point(|&other| other < best);
            let floor = rank.checked_sub(1).map_or(0.0, |before| floors[before]);
            test.least_p = floor.max((ascending.len() - rank).max(1) as f64 * best);
            (test.p_holm, test.family) = (p_holm, ascending.len());
        }
    }

    pub fn outcome(&self) -> Outcome {
        match self.wins + self.losses {
            _ if self.is_significant() => Outcome::Differ,
            0 => Outcome::Tie,
            _ if self.least_p >= LEVEL => Outcome::TooFew,
            _ => Outcome::Undecided,
        }
    }

    pub fn is_significant(&self) -> bool {
        self.p_holm < LEVEL
    }

    /// The instances that the solver with this label won and lost, like `39 to 2`.
    pub fn tally(&self, label: &str) -> String {
        let Self { wins, losses, .. } = self;
        let (won, lost) = if self.better == label { (wins, losses) } else { (losses, wins) };
        format!("{won} to {lost}")
    }

    /// Like `39 to 2 (p = 0.001)`.
    pub fn score(&self, label: &str) -> String {
        format!("{} (p = {})", self.tally(label), self.corrected_p())
    }

    pub fn corrected_p(&self) -> String {
        p_text(self.p_holm)
    }

    pub fn sentence(&self) -> String {
        let Self { names: [better, worse], wins, losses, .. } = self;
        let (all, p) = (counted(self.instances, "instance"), self.corrected_p());
        let lead = self.lead.map(|lead| {
            let scope = if self.unsolved > 0 { " where both have a solution" } else { "" };
            format!(", with a mean lead of {} points{scope}", significant(lead, 2))
        });
        let family = (self.family > 1).then(|| format!(", corrected for {} tests", self.family));
        let notes: String = self.notes.iter().map(|note| format!("; {note}")).collect();
        format!(
            "{better} beat {worse} on {wins} and lost on {losses} of {all}{} (p = {p}{}{notes})",
            lead.unwrap_or_default(),
            family.unwrap_or_default(),
        )
    }

    /// From `instances` to `note`.
    pub fn numbers(&self) -> Vec<String> {
        let counts = [self.instances, self.wins, self.losses].map(|count| count.to_string());
        let lead = self.lead.map(|lead| significant(lead, 3)).unwrap_or_default();
        let left_out = (self.unsolved > 0 && self.lead.is_some())
            .then(|| format!("the lead leaves out {}", counted(self.unsolved, "case")));
        let too_few =
            (self.outcome() == Outcome::TooFew).then(|| "too few instances to decide".into());
        let notes = Vec::from_iter(self.notes.iter().cloned().chain(left_out).chain(too_few));
        let rest = [lead, p_text(self.p), self.corrected_p(), notes.join("; ")];
        counts.into_iter().chain(rest).collect()
    }

    /// With the solvers' labels, as `runs.csv` has them.
    pub fn cells(&self) -> Vec<String> {
        let last = vec![self.set.into(), self.family.to_string(), self.outcome().name().into()];
        [vec![self.better.into(), self.worse.into()], self.numbers(), last].concat()
    }
}

/// One observation for each instance: the mean of the differences on its cases.
pub fn by_instance<'r, 'a: 'r>(cases: impl IntoIterator<Item = (&'r Cell<'a>, f64)>) -> Vec<f64> {
    let mut instances: BTreeMap<&str, Vec<f64>> = BTreeMap::new();
    for (cell, difference) in cases {
        instances.entry(cell.original).or_default().push(difference);
    }
    instances.into_values().filter_map(mean).map(|mean| (mean / TIE).round() * TIE).collect()
}

fn differences(pairs: &[Pair], difference: impl Fn(Pair) -> Option<f64>) -> Vec<f64> {
    by_instance(pairs.iter().filter_map(|&pair| Some((pair[0], difference(pair)?))))
}

pub fn p_text(p: f64) -> String {
    if p < 0.001 { format!("{p:.1e}") } else { significant(p, 2) }
}
