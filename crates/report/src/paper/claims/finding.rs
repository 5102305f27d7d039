//! The test of a claim, and what it finds.

use serde::Serialize;

use super::limits::ENOUGH;
use super::ruling::Ruling;
use crate::general::comparisons::Comparison;
use crate::general::rows::Series;
use crate::paper::reading::Reading;
use crate::paper::roles::{Role, is_on_papers_engine};
use crate::paper::study::Study;

#[derive(Clone, Copy)]
pub enum Test {
    /// It rests on neither assumption.
    Once(fn(&Study) -> Tested),
    EachBenchmark(fn(&Study) -> Tested),
    /// Its runs are dear, so the benchmarks that have them decide.
    Sampled(fn(&Study) -> Tested),
    /// On each benchmark, under each reading of GR2.
    EachReading(fn(&Study, Reading) -> Tested),
}

/// A finding, or what the experiment would need for one.
pub type Tested = Result<Finding, &'static str>;

#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    Holds,
    Depends,
    /// True of what the authors tried, and overtaken by something that they did not have.
    Superseded,
    #[serde(rename = "does not hold")]
    DoesNotHold,
    #[serde(rename = "not tested")]
    NotTested,
}

/// What a verdict rests on, from the strongest. The weakest that applies counts.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Basis {
    Independent,
    #[serde(rename = "small sample")]
    SmallSample,
    #[serde(rename = "substitute engine")]
    Substitute,
    Fitted,
    Simulated,
    None,
}

impl std::fmt::Display for Verdict {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.serialize(f)
    }
}

impl std::fmt::Display for Basis {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.serialize(f)
    }
}

impl Verdict {
    pub fn of(holds: bool) -> Self {
        if holds { Self::Holds } else { Self::DoesNotHold }
    }

    /// On a claim that was made of each of `parts`.
    pub fn of_parts(parts: impl IntoIterator<Item = Self>) -> Self {
        let parts: Vec<Self> = parts.into_iter().collect();
        let mut decided = parts.iter().copied().filter(|&part| part != Self::NotTested);
        match decided.next() {
            Some(first) if first == Self::Depends || decided.any(|part| part != first) => {
                Self::Depends
            }
            Some(first) if !parts.contains(&Self::NotTested) => first,
            _ => Self::NotTested,
        }
    }

    /// On a claim that `winner` wins the test.
    pub fn of_winner(test: &Comparison, winner: &Series) -> Self {
        if test.is_significant() {
            return Self::of(test.better == winner.label());
        }
        if test.instances >= ENOUGH { Self::DoesNotHold } else { Self::NotTested }
    }
}

pub struct Finding {
    pub verdict: Verdict,
    /// What a verdict of `depends` depends on.
    pub on: Vec<&'static str>,
    pub basis: Basis,
    /// What was measured, and its value.
    pub rows: Vec<(String, String)>,
    /// How many of the first rows make the short form.
    pub main: usize,
    /// Sentences that must stand beside the verdict.
    pub notes: Vec<String>,
    pub budgets: Vec<String>,
}

impl Finding {
    pub fn new(ruling: Ruling, solvers: &[&Series]) -> Self {
        let limited = solvers.iter().filter(|series| series.solver.budget_text().is_some());
        let describe = |series: &&Series| {
            let engine = series.backend().map(|name| format!(" on {name}")).unwrap_or_default();
            series.solver.label_with_budget() + &engine
        };
        let ((verdict, notes), (on, rows)) = (ruling.open(), Default::default());
        let basis = if notes.is_empty() { Basis::Independent } else { Basis::SmallSample };
        let budgets = limited.map(describe).collect();
        Self { verdict, on, basis, rows, main: 1, notes, budgets }
    }

    pub fn row(self, label: &str, value: impl ToString) -> Self {
        self.rows([(label.into(), value.to_string())])
    }

    pub fn rows(mut self, rows: impl IntoIterator<Item = (String, String)>) -> Self {
        self.rows.extend(rows);
        self
    }

    /// Names the cause, if the verdict is `depends`.
    pub fn depending_on(mut self, cause: &'static str) -> Self {
        self.on.extend((self.verdict == Verdict::Depends).then_some(cause));
        self
    }

    pub fn note_if(self, applies: bool, note: &'static str) -> Self {
        self.weak_if(applies, Basis::Independent, note)
    }

    /// For a finding that quotes the times of these solvers.
    pub fn timing<'r, 'a: 'r>(self, solvers: impl IntoIterator<Item = &'r Series<'a>>) -> Self {
        let is_slowed = solvers.into_iter().any(|series| series.is_slowed);
        self.note_if(is_slowed, "The times are from a slow build, without --release.")
    }

    pub fn note(self, note: &'static str) -> Self {
        self.note_if(true, note)
    }

    /// Lowers the basis if `weak`, and says why.
    pub fn weak_if(mut self, weak: bool, basis: Basis, reason: &'static str) -> Self {
        if weak {
            self.basis = self.basis.max(basis);
            self.notes.push(reason.into());
        }
        self
    }

    /// For a finding about a model, which the authors ran on their own engines.
    pub fn about(self, model: &Series) -> Self {
        let reason = match model.solver.is_one_of(&["cp"]) {
            true => "The CP model ran on another engine than the authors' CP Optimizer.",
            false => {
                "The MILP, in our repaired reading, ran on another engine than the authors' CPLEX."
            }
        };
        self.weak_if(!is_on_papers_engine(model), Basis::Substitute, reason)
    }

    /// Withholds the verdict if the runs are unfit for it in another way than by their budget, and says why.
    pub fn unless(self, doubtful: bool, reason: &'static str) -> Self {
        let verdict = if doubtful { Verdict::NotTested } else { self.verdict };
        Self { verdict, ..self }.weak_if(doubtful, Basis::SmallSample, reason)
    }
}
