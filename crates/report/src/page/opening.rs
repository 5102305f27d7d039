//! What the page says first: how the user's own solver did, or else how all of them did.

use regframe_results::ProblemKind;
use regframe_results::text::{counted, duration};
use serde::Serialize;

use crate::general::analysis::{Analysis, OfSet};
use crate::general::caveats::{Beside, Caveat, notes as notes_of};
use crate::general::comparisons::Outcome;
use crate::general::rows::{Cell, Series, TIE};
use crate::general::standings::estimate::mean_gap;
use crate::general::tables::percent;
use crate::paper::roles::{LONG_SECONDS, Role};
use crate::paper::study::Study;
use crate::stats::{largest, median};

/// Of the user's solvers, and of the rivals of each.
const MOST_OWN: usize = 3;
const MOST_RIVALS: usize = 16;

/// The solvers that the page is about, if they have run.
pub fn own<'r, 'a>(analysis: &'r Analysis<'a>) -> Vec<&'r Series<'a>> {
    analysis.results.series.iter().filter(|it| it.is_subject && !it.all.is_empty()).collect()
}

#[derive(Serialize)]
pub struct Standing {
    name: String,
    sentences: String,
    /// Each rival's name and mean gap, the instances won and lost against it, p, and what the test says.
    rivals: Vec<[String; 5]>,
    /// The number of further tests that it is in.
    more: usize,
}

/// On the first set that each ran, with the featured sets first.
pub fn standings(analysis: &Analysis, own: &[&Series]) -> Vec<Standing> {
    let standing = |own: &&Series| {
        analysis.featured().into_iter().chain(&analysis.sets).find_map(|set| {
            Some(standing(set, set.view.minimisers().find(|it| it.label() == own.label())?))
        })
    };
    own.iter().filter_map(standing).take(MOST_OWN).collect()
}

fn standing<'a>(set: &OfSet<'a>, own: &Series<'a>) -> Standing {
    let is_own = |series: &Series| series.label() == own.label();
    let field = set.view.field().filter(|field| field.solvers.iter().any(|it| is_own(it)));
    let cells: Vec<&Cell> = match &field {
        Some(field) => field.cells(own).collect(),
        None => own.cells().collect(),
    };
    let ranking = field.as_ref().map(|field| field.by_mean_gap()).unwrap_or_default();
    let (name, reference) = (own.name(), set.view.reference.name());
    let cases = format!("{} of {}", counted(cells.len(), "case"), set.view.set_title());
    let mut sentences = match mean_gap(cells.iter().copied()) {
        None => {
            let failed = cells.iter().filter(|cell| cell.value().is_none()).count();
            format!(
                "{name} gave no valid answer on {failed} of the {cases}, so it has no mean gap."
            )
        }
        Some(gap) => {
            let ahead = ranking.iter().filter(|it| it.1.is_some_and(|other| other < gap - TIE));
            let place =
                format!(", which is place {} of the {} compared", ahead.count() + 1, ranking.len());
            let reached = cells.iter().filter(|cell| cell.gap().is_some_and(|gap| gap < TIE));
            format!(
                "{name} has a mean gap of {} on {cases}{}. It reached {reference} on {} of them, and took a median {}.",
                percent(Some(gap)),
                if ranking.len() > 1 { &place } else { "" },
                reached.count(),
                duration(median(cells.iter().map(|cell| cell.time())).unwrap_or_default()),
            )
        }
    };
    let mut caveats = Caveat::gather(own, cells.iter().copied(), Beside::Times);
    // The sentence has said so.
    caveats.retain(|caveat| !matches!(caveat, Caveat::Failed(_)));
    let notes = Vec::from_iter(caveats.iter().map(Caveat::note));
    sentences.extend((!notes.is_empty()).then(|| format!(" Note: {}.", notes.join("; "))));
    let rival = |&(rival, gap): &(&Series<'a>, Option<f64>)| {
        let test = set.tests.between(own, rival)?;
        let outcome = match test.outcome() {
            Outcome::Differ if test.better == own.label() => "better",
            Outcome::Differ => "worse",
            Outcome::Tie => "the same",
            Outcome::Undecided => "undecided",
            Outcome::TooFew => "too few instances to tell",
        };
        let cells = cells.iter().filter_map(|cell| rival.beside(cell));
        let name = match notes_of(rival, cells, Beside::Test).join(", ") {
            notes if notes.is_empty() => rival.name(),
            notes => format!("{} ({notes})", rival.name()),
        };
        Some([name, percent(gap), test.tally(own.label()), test.corrected_p(), outcome.into()])
    };
    let rivals = Vec::from_iter(ranking.iter().filter_map(rival).take(MOST_RIVALS));
    let tests = set.tests.iter().filter(|test| [test.better, test.worse].contains(&own.label()));
    Standing { name, sentences, more: tests.count() - rivals.len(), rivals }
}

/// The exact method against the paper's, or else the solver that came nearest.
pub fn result(set: &OfSet, is_reproduction: bool) -> Option<String> {
    let (view, field) = (&set.view, set.view.field()?);
    let mut ranking = field.by_mean_gap();
    if !is_reproduction || view.kind() == ProblemKind::Scheduling {
        let (best, gap) = ranking.first().filter(|_| ranking.len() > 1)?;
        let (all, gap) = (ranking.len(), percent(Some((*gap)?)));
        return Some(format!(
            "Of the {all} solvers compared on {}, none has a smaller mean gap than {}, with {gap}.",
            view.set_title(),
            best.name()
        ));
    }
    // The chart below it shows one reading of the rules.
    let study = Study { results: view.clone(), probes: None, controller: None };
    let charted = study.rivals_under(study.main_reading());
    ranking.retain(|(series, _)| charted.iter().any(|other| other.label() == series.label()));
    let exact = view.minimisers().find(|series| series.solver.is_one_of(&["exact"]));
    let exact = exact.filter(|exact| exact.interrupted_at().is_none());
    let exact = exact.and_then(|exact| median(field.cells(exact).map(Cell::time))).map(|time| {
        format!(
            "The paper found no fast way to the optimum, but there is one: our exact method takes a median {}. ",
            duration(time)
        )
    });
    let span = |(name, methods): (&str, &[&str])| {
        let these = ranking.iter().filter(|(series, _)| series.solver.is_one_of(methods));
        let gaps: Vec<f64> = these.filter_map(|it| it.1).collect();
        let [low, high] = [*gaps.first()?, largest(gaps.iter().copied())?].map(Some).map(percent);
        Some(if low == high {
            format!("{low} for the {name}")
        } else {
            format!("{low} to {high} for the {name}")
        })
    };
    let kinds = [("searches", &["cp", "tabu"][..]), ("fast rules", &["hr", "gr1", "gr2"])];
    let spans = Vec::from_iter(kinds.into_iter().filter_map(span)).join(", and ");
    let cases = counted(field.counts()[0], "case");
    let gaps = (!spans.is_empty()).then(|| {
        format!(
            "On the {cases} of {}, the mean gap of the paper's methods, as we rebuilt them, is {spans}.",
            view.set_title()
        )
    });
    let sentences = [exact, gaps, departures(&study), milp(&study)];
    Some(sentences.into_iter().flatten().collect())
}

/// Where the searches are not those that the authors ran.
fn departures(study: &Study) -> Option<String> {
    let is_short = study
        .long_tabu()
        .is_some_and(|tabu| !tabu.solver.had(LONG_SECONDS) || tabu.interrupted_at().is_some());
    let is_ours = study.broad_model("cp").is_some_and(|cp| cp.solver.engine().is_none());
    let facts = [
        is_short.then_some("tabu search had less than the paper's budget"),
        is_ours.then_some("CP ran with our own search on another engine"),
    ];
    let facts = Vec::from_iter(facts.into_iter().flatten());
    (!facts.is_empty()).then(|| format!(" Here {}.", facts.join(", and ")))
}

/// How the paper's MILP did, which the chart leaves out.
fn milp(study: &Study) -> Option<String> {
    let milp = study.method("milp")?;
    let cases = counted(milp.cells().count(), "case");
    let limits = milp.interrupted_at().or(milp.solver.limits_text()).unwrap_or("no limit".into());
    let setup = milp.backend().map(|engine| {
        format!(" It had {limits} on the engine {engine}, and the authors had CPLEX and 1000 s.")
    });
    let failed = Vec::from_iter(milp.cells().filter(|it| it.failure().is_some()).map(Cell::size));
    let outcome = match failed.iter().min() {
        None => format!(
            "has a mean gap of {} on the {cases} that it ran, of at most {} registers",
            percent(mean_gap(milp.cells())),
            milp.cells().map(Cell::size).max()?
        ),
        Some(size) => format!(
            "is not ranked: it found no solution on {} of its {cases} here, the smallest of {size} registers",
            failed.len()
        ),
    };
    let smaller = Vec::from_iter(study.smaller_cells(milp));
    let smaller = smaller.iter().map(|cell| cell.size()).max().map(|size| {
        let proved = smaller.iter().filter(|cell| cell.proved()).count();
        let cases = counted(smaller.len(), "case");
        format!(" Up to {size} registers, it proved {proved} of {cases} optimal.")
    });
    let rest = String::from_iter(smaller.into_iter().chain(setup));
    Some(format!(" The paper's integer program (MILP) {outcome}.{rest}"))
}
