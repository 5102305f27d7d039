//! What the results on the set in view come to, in a few sentences.

use regframe_results::text::counted;

use super::caveats::{Beside, Caveat};
use super::comparisons::{Outcome, Tests};
use super::rows::{Results, Series};
use super::tables::percent;

const MOST_LISTED: usize = 8;

/// The rivals by their mean gaps, and the [`duel`].
pub fn ranking<'a>(results: &Results<'a>, tests: &Tests<'a>) -> Option<String> {
    let field = results.field()?;
    let gaps = field.by_mean_gap();
    let entry = |&(series, gap): &(&Series<'a>, Option<f64>)| {
        let caveats = Caveat::gather(series, field.cells(series), Beside::Test);
        let notes = Vec::from_iter(caveats.iter().map(Caveat::note)).join(", ");
        match gap {
            None => format!("{} {notes}", series.name()),
            Some(_) if notes.is_empty() => format!("{} {}", series.name(), percent(gap)),
            Some(_) => format!("{} {} ({notes})", series.name(), percent(gap)),
        }
    };
    let mut list = Vec::from_iter(gaps.iter().take(MOST_LISTED).map(entry));
    list.extend(
        (gaps.len() > MOST_LISTED).then(|| format!("and {} more", gaps.len() - MOST_LISTED)),
    );
    let (reference, set) = (results.reference.name(), results.set_title());
    let text =
        format!("Mean gap to {reference} in {set}, over {}: {}.", field.scope(), list.join("; "));
    let more = duel(results, tests).into_iter().chain(tests.limit());
    Some(more.fold(text, |text, sentence| format!("{text} {sentence}")))
}

/// The test between the best subject and its best rival, or else between the first two.
pub fn duel<'a>(results: &Results<'a>, tests: &Tests<'a>) -> Option<String> {
    let ranking = results.field()?.by_mean_gap();
    let best = |is_subject| ranking.iter().find(|(series, _)| series.is_subject == is_subject);
    let ((first, second), who) = match best(true).zip(best(false)) {
        Some(pair) => (pair, "The best of yours and the best of its rivals"),
        None => (ranking.first().zip(ranking.get(1))?, "The first two"),
    };
    let test = tests.between(first.0, second.0)?;
    let verdict = match test.outcome() {
        Outcome::Tie => {
            return Some(format!("{who} tie on all {}.", counted(test.instances, "instance")));
        }
        Outcome::Differ => "differ",
        Outcome::TooFew => "share too few instances for a test",
        Outcome::Undecided => "cannot be told apart",
    };
    Some(format!("{who} {verdict}: {}.", test.sentence()))
}
