//! One verdict from the findings under each assumption.

use serde::{Deserialize, Serialize};

use super::finding::{Basis, Finding, Test, Tested, Verdict};
use crate::general::tables::NONE;
use crate::paper::benchmark;
use crate::paper::reading::Reading;
use crate::paper::study::Study;

pub const HEADER: [&str; 14] = [
    "claim",
    "verdict",
    "evidence",
    "statement",
    "criterion",
    "budget",
    "figures",
    "depends_on",
    "split",
    "caveat",
    "paper",
    "measured",
    "basis",
    "charts",
];

/// An entry of `claims.toml`.
#[derive(Deserialize)]
pub struct Claim {
    number: usize,
    topic: String,
    statement: String,
    paper: String,
    criterion: String,
    figures: Vec<usize>,
    /// The names of charts that the paper does not have.
    #[serde(default)]
    charts: Vec<String>,
}

#[derive(Serialize)]
pub struct Judged {
    pub number: usize,
    pub topic: &'static str,
    statement: &'static str,
    paper: &'static str,
    pub measured: String,
    pub verdict: Verdict,
    pub depends_on: String,
    pub basis: Basis,
    /// Whether a headline may count it: it holds, on independent evidence.
    pub confirmed: bool,
    criterion: &'static str,
    pub evidence: Evidence,
    pub caveat: String,
    budget: String,
    figures: &'static [usize],
    pub charts: &'static [String],
    /// The verdict under each assumption.
    #[serde(skip)]
    split: String,
}

/// A column for each choice of the assumptions. A row begins with its label.
#[derive(Serialize)]
pub struct Evidence {
    pub header: Vec<String>,
    pub rows: Vec<Vec<String>>,
}

/// The finding under one choice of the assumptions.
struct Part {
    range: Option<&'static str>,
    reading: Option<Reading>,
    finding: Finding,
}

impl Judged {
    /// `benchmarks` is not empty.
    pub(super) fn new(claim: &'static Claim, test: Test, benchmarks: &[Study]) -> Self {
        let (mut parts, mut need) = (Vec::new(), "");
        for (range, reading, tested) in run(test, benchmarks) {
            match tested {
                Ok(finding) => parts.push(Part { range, reading, finding }),
                Err(missing) => need = missing,
            }
        }
        let mut deciding: Vec<&Part> = parts.iter().collect();
        if matches!(test, Test::Sampled(_)) && parts.iter().any(Part::is_decided) {
            deciding.retain(|part| part.is_decided());
        }
        let is_partial = match test {
            Test::Once(_) => false,
            Test::EachBenchmark(_) | Test::Sampled(_) => deciding.len() == 1,
            Test::EachReading(_) => (1..4).contains(&deciding.len()),
        };
        let findings = || deciding.iter().map(|part| &part.finding);
        let verdict = match (Verdict::of_parts(findings().map(|it| it.verdict)), test) {
            // The failure may be that of our assumption, and not the paper's.
            (Verdict::DoesNotHold, Test::EachReading(_)) if is_partial => Verdict::NotTested,
            (verdict, _) => verdict,
        };
        let basis = findings().map(|it| it.basis).max().unwrap_or(Basis::None);
        let mut notes = notes(&deciding);
        let names: Vec<String> = deciding.iter().map(|part| part.name()).collect();
        notes.extend(
            is_partial.then(|| format!("Only the {} was judged.", names.join(" and the "))),
        );
        let budgets = parts.iter().flat_map(|part| &part.finding.budgets);
        Self {
            number: claim.number,
            topic: &claim.topic,
            statement: &claim.statement,
            paper: &claim.paper,
            measured: measured(&deciding).unwrap_or(format!("needs {need}")),
            verdict,
            depends_on: if verdict == Verdict::Depends { causes(&parts) } else { String::new() },
            basis,
            confirmed: (verdict, basis) == (Verdict::Holds, Basis::Independent),
            criterion: &claim.criterion,
            evidence: Evidence::of(&parts),
            caveat: notes.join(" "),
            budget: distinct(budgets.cloned()).join(", "),
            figures: &claim.figures,
            charts: &claim.charts,
            split: match parts.is_empty() {
                true => verdict.to_string(),
                false => Vec::from_iter(parts.iter().map(Part::split)).join("; "),
            },
        }
    }

    pub fn cells(&self) -> Vec<String> {
        vec![
            self.number.to_string(),
            self.verdict.to_string(),
            self.evidence.text().unwrap_or(format!("It {}.", self.measured)),
            self.statement.into(),
            self.criterion.into(),
            self.budget.clone(),
            self.figures.iter().map(usize::to_string).collect::<Vec<_>>().join(" "),
            self.depends_on.clone(),
            self.split.clone(),
            self.caveat.clone(),
            self.paper.into(),
            self.measured.clone(),
            self.basis.to_string(),
            self.charts.join(" "),
        ]
    }
}

impl Evidence {
    fn of(parts: &[Part]) -> Self {
        let labels = parts.iter().flat_map(|part| &part.finding.rows).map(|row| row.0.as_str());
        let row = |label: &str, value: &dyn Fn(&Part) -> String| -> Vec<String> {
            std::iter::once(label.into()).chain(parts.iter().map(value)).collect()
        };
        let values = |label| row(label, &|part| part.value(label).unwrap_or(NONE).into());
        let mut rows: Vec<_> = distinct(labels).into_iter().map(values).collect();
        rows.extend(parts.first().map(|_| row("verdict", &|it| it.finding.verdict.to_string())));
        Self { header: row("", &Part::name), rows }
    }

    /// On one line, with ` | ` between cells and ` // ` between rows.
    fn text(&self) -> Option<String> {
        self.rows.first()?;
        let rows = std::iter::once(&self.header).chain(&self.rows).map(|row| row.join(" | "));
        Some(format!("what{}", Vec::from_iter(rows).join(" // ")))
    }
}

impl Part {
    fn is_decided(&self) -> bool {
        self.finding.verdict != Verdict::NotTested
    }

    fn value(&self, label: &str) -> Option<&str> {
        self.finding.rows.iter().find(|row| row.0 == label).map(|row| row.1.as_str())
    }

    fn benchmark(&self) -> Option<&'static str> {
        Some(if self.range? == benchmark::FIXED { "fixed range" } else { "growing range" })
    }

    fn name(&self) -> String {
        let Some(benchmark) = self.benchmark() else { return "measured".into() };
        let reading = self.reading.filter(|&reading| reading == Reading::Overflow);
        format!("{benchmark}{}", reading.map_or("", |_| " with the overflow reading"))
    }

    fn split(&self) -> String {
        let under = Vec::from_iter(self.range.into_iter().chain(self.reading.map(Reading::name)));
        let colon = if under.is_empty() { "" } else { ": " };
        format!("{}{colon}{}", under.join(" "), self.finding.verdict)
    }
}

fn run(test: Test, benchmarks: &[Study]) -> Vec<(Option<&'static str>, Option<Reading>, Tested)> {
    let each = benchmarks.iter().map(|study| (benchmark::range(study.set), study));
    match test {
        Test::Once(test) => vec![(None, None, test(&benchmarks[0]))],
        Test::EachBenchmark(test) | Test::Sampled(test) => {
            each.map(|(range, study)| (range, None, test(study))).collect()
        }
        Test::EachReading(test) => each
            .flat_map(|(range, study)| Reading::BOTH.map(|it| (range, Some(it), test(study, it))))
            .collect(),
    }
}

/// Each note once. Those that only one of two benchmarks has come last, and say which.
fn notes(parts: &[&Part]) -> Vec<String> {
    let place = |note: &String| {
        let having = parts.iter().filter(|part| part.finding.notes.contains(note));
        let [only] = distinct(having.map(|part| part.benchmark()))[..] else { return None };
        only.filter(|_| parts.iter().any(|part| part.benchmark() != only))
    };
    let mut notes = distinct(parts.iter().flat_map(|part| &part.finding.notes));
    notes.sort_by_key(|note| place(note));
    let text =
        |note: &String| place(note).map_or(note.clone(), |it| format!("On the {it}: {note}"));
    notes.into_iter().map(text).collect()
}

/// The main rows on each benchmark, under the preferred reading.
fn measured(parts: &[&Part]) -> Option<String> {
    let (first, others) = parts.split_first()?;
    let other = others.iter().find(|part| part.reading == first.reading);
    let phrase = |(label, value): &(String, String)| match other
        .and_then(|other| Some((other.value(label)?, other.name())))
    {
        Some((same, _)) if same == value => format!("{label}: {value} (both ranges)"),
        Some((other, name)) => format!("{label}: {value} ({}), {other} ({name})", first.name()),
        None if first.range.is_some() => format!("{label}: {value} ({})", first.name()),
        None => format!("{label}: {value}"),
    };
    Some(Vec::from_iter(first.finding.rows.iter().take(first.finding.main).map(phrase)).join("; "))
}

/// The assumptions whose change changes the verdict, and what it depends on within one.
fn causes(parts: &[Part]) -> String {
    let decided = || parts.iter().filter(|part| part.is_decided());
    let disagree = |alike: fn(&Part, &Part) -> bool| {
        decided().any(|a| decided().any(|b| alike(a, b) && a.finding.verdict != b.finding.verdict))
    };
    let range = disagree(|a, b| a.reading == b.reading);
    let reading = disagree(|a, b| a.range == b.range);
    let only_together = !range && !reading && disagree(|_, _| true);
    let assumptions = [(range, "the address range"), (reading, "the reading of GR2")];
    let assumptions = assumptions.into_iter().filter(|one| one.0 || only_together).map(|one| one.1);
    let within = decided().flat_map(|part| part.finding.on.iter().copied());
    let mut causes = distinct(assumptions.chain(within));
    let last = causes.pop().unwrap_or_default();
    if causes.is_empty() { last.into() } else { format!("{}, and {last}", causes.join(", ")) }
}

fn distinct<T: PartialEq>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut seen = Vec::new();
    for item in items {
        if !seen.contains(&item) {
            seen.push(item);
        }
    }
    seen
}
