//! Runs that went wrong: in which way, why, and on which cases.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Display;

use regframe_results::text::counted;
use regframe_results::{Record, Status, Stop};

use crate::general::rows::Cell;
use crate::general::rows::choice::either;

const MOST_CAUSES: usize = 12;
const MOST_NAMED: usize = 3;

type Runs<'r, 'a> = Vec<(&'r Cell<'a>, &'a Record)>;

#[derive(Clone, PartialEq)]
pub struct Fault {
    kind: Kind,
    /// The most frequent first.
    causes: Vec<Cause>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Crashed,
    CrashedAfterAnswering,
    Invalid,
    Killed,
    Memory,
    Skipped,
    BadOutput,
}

#[derive(Clone, PartialEq)]
struct Cause {
    runs: usize,
    cases: String,
    message: String,
}

impl Kind {
    fn of(record: &Record) -> Option<Self> {
        Some(match (record.status, record.stop) {
            (_, Stop::Crashed) if record.objective.is_some() => Self::CrashedAfterAnswering,
            (_, Stop::Crashed) => Self::Crashed,
            _ if record.message.is_empty() => return None,
            (_, Stop::Memory) => Self::Memory,
            (_, Stop::Killed) => Self::Killed,
            (_, Stop::Skipped) => Self::Skipped,
            (Status::Invalid, _) => Self::Invalid,
            _ => Self::BadOutput,
        })
    }

    /// What follows `3 runs`.
    fn words(self) -> &'static str {
        match self {
            Self::Crashed => "crashed",
            Self::CrashedAfterAnswering => "crashed after answering",
            Self::Invalid => "invalid",
            Self::Killed => "killed",
            Self::Memory => "over the memory limit",
            Self::Skipped => "skipped",
            Self::BadOutput => "with bad or late output",
        }
    }
}

impl Fault {
    /// One for each way in which runs on these cells went wrong.
    pub(super) fn gather(cells: &[&Cell]) -> Vec<Self> {
        let mut kinds: BTreeMap<Kind, BTreeMap<String, Runs>> = BTreeMap::new();
        for &cell in cells {
            for &record in &cell.records {
                let Some(kind) = Kind::of(record) else { continue };
                let causes = kinds.entry(kind).or_default();
                causes.entry(signature(record)).or_default().push((cell, record));
            }
        }
        let cause = |runs: Runs| {
            let example = why(runs[0].1);
            let alike = runs.iter().all(|(_, record)| why(record) == example);
            Cause {
                runs: runs.len(),
                cases: which(&Vec::from_iter(runs.iter().map(|run| run.0)), cells),
                message: if alike { example } else { format!("in one of them, {example}") },
            }
        };
        let fault = |(kind, causes): (Kind, BTreeMap<_, _>)| {
            let mut causes = Vec::from_iter(causes.into_values().map(cause));
            causes.sort_by_key(|cause| std::cmp::Reverse(cause.runs));
            Self { kind, causes }
        };
        kinds.into_iter().map(fault).collect()
    }

    pub fn is_crash(&self) -> bool {
        matches!(self.kind, Kind::Crashed | Kind::CrashedAfterAnswering)
    }

    pub(super) fn note(&self) -> String {
        self.of(&self.causes)
    }

    /// A line for each cause.
    pub(super) fn details(&self) -> Vec<String> {
        let (listed, rest) = self.causes.split_at(self.causes.len().min(MOST_CAUSES));
        let line = |cause @ Cause { cases, message, .. }: &Cause| {
            format!("{} on {cases} ({message})", self.of(std::slice::from_ref(cause)))
        };
        let more = (!rest.is_empty()).then(|| {
            format!(
                "{} for {} more, which runs.csv has",
                self.of(rest),
                counted(rest.len(), "cause")
            )
        });
        listed.iter().map(line).chain(more).collect()
    }

    fn of(&self, causes: &[Cause]) -> String {
        let runs = causes.iter().map(|cause| cause.runs).sum();
        format!("{} {}", counted(runs, "run"), self.kind.words())
    }
}

impl Cell<'_> {
    /// Why the solver has no result on the case, if it has none.
    pub fn failure(&self) -> Option<String> {
        let solved = self.records.iter().any(|record| record.objective.is_some());
        let record = self.records.iter().find(|record| record.objective.is_none())?;
        (!(solved && self.solver.takes_best())).then(|| match Kind::of(record) {
            Some(kind) => format!("{}: {}", kind.words(), why(record)),
            None => "it gave no solution within its budget".into(),
        })
    }
}

/// The runner's message, and after a crash the solver's last words.
fn why(record: &Record) -> String {
    let last = record.stderr.rsplit("\\n").find(|line| !line.is_empty());
    let last =
        last.filter(|_| record.stop == Stop::Crashed).map(|line| format!(", after `{line}`"));
    record.message.clone() + &last.unwrap_or_default()
}

/// Runs have one cause if their messages differ only in numbers, such as an address or a time. The
/// number that a crash exits with does tell causes apart.
fn signature(record: &Record) -> String {
    let exit = record.message.split(';').next().filter(|_| record.stop == Stop::Crashed);
    let words = why(record).replace(|letter: char| letter.is_ascii_digit() || letter == '.', "");
    format!("{} {words}", exit.unwrap_or_default())
}

/// The cases that were `hit` among `all`, such as `all 16 cases of 200 registers`.
fn which(hit: &[&Cell], all: &[&Cell]) -> String {
    let cases = BTreeMap::from_iter(hit.iter().map(|cell| (cell.id(), cell.case)));
    let count = cases.len();
    let whole = Whole { hit, all, count };
    let is_one_instance = hit.iter().all(|cell| cell.id().0 == hit[0].id().0);
    let described = (whole.by(|_| "").map(|_| String::new()))
        .or_else(|| Some(format!(" of {} registers", whole.by(Cell::size)?)))
        .or_else(|| Some(format!(" at {} baud", whole.by(Cell::baud)?)))
        .or_else(|| Some(format!(" of {}", whole.by(|cell| cell.case.set.name.clone())?)))
        .or_else(|| {
            Some(format!(" of {}", whole.by(|cell| cell.id().0.to_owned())?))
                .filter(|_| is_one_instance)
        });
    if let Some(described) = described.filter(|_| count > 1) {
        return format!("all {}{described}", counted(count, "case"));
    }
    let mut names = Vec::from_iter(cases.values().take(MOST_NAMED).map(ToString::to_string));
    names.extend((count > MOST_NAMED).then(|| format!("and {} more", count - MOST_NAMED)));
    names.join(", ")
}

struct Whole<'w, 'a> {
    hit: &'w [&'w Cell<'a>],
    all: &'w [&'w Cell<'a>],
    /// The number of distinct cases that were hit.
    count: usize,
}

impl<'a> Whole<'_, 'a> {
    /// The few values of `key`, if exactly the cases with those values were hit.
    fn by<K: Ord + Display>(&self, key: impl Fn(&Cell<'a>) -> K) -> Option<String> {
        let values = BTreeSet::from_iter(self.hit.iter().map(|cell| key(cell)));
        let like = self.all.iter().filter(|cell| values.contains(&key(cell))).map(|cell| cell.id());
        let is_whole =
            values.len() <= 2 * MOST_NAMED && BTreeSet::from_iter(like).len() == self.count;
        either(&Vec::from_iter(values)).filter(|_| is_whole)
    }
}
