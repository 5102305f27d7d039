//! What went wrong in an experiment, and the commands that mend it.

use regframe_results::STARVED_BELOW;
use regframe_results::text::counted;

use super::{Beside, Caveat, shortened};
use crate::general::rows::choice::family;
use crate::general::rows::{Results, Series};

/// `again` makes a sentence's end of the command that runs the experiment with further arguments.
pub fn troubles(results: &Results, again: &dyn Fn(&[&str]) -> String) -> Vec<String> {
    let mut lines = Vec::from_iter(missing(results, again));
    let mut starved = Vec::new();
    // A sweep's settings would say the same many times over.
    for settings in results.series.chunk_by(|a, b| family(a.solver) == family(b.solver)) {
        let (first, label) = (&settings[0], family(settings[0].solver));
        let cells = settings.iter().flat_map(|series| series.all.values());
        for caveat in Caveat::gather(first, cells, Beside::Times) {
            let remedy = match &caveat {
                Caveat::Fault(fault) if fault.is_crash() => Some(again(&["--retry-crashed"])),
                Caveat::Mixed(_) => Some(again(&["--redo", label])),
                _ => None,
            };
            let mut details = caveat.details();
            if let Some((last, remedy)) = details.last_mut().zip(remedy)
                && !first.solver.from_base
            {
                *last += &format!("; to try again, run {remedy}");
            }
            lines.extend(details.iter().map(|detail| format!("{label}: {detail}")));
            if let Caveat::Starved(runs) = caveat {
                starved.push((first, runs));
            }
        }
    }
    lines.extend(on_starved(&starved, again));
    lines
}

fn missing(results: &Results, again: &dyn Fn(&[&str]) -> String) -> Option<String> {
    let missing = Vec::from_iter(results.series.iter().filter(|series| series.missing > 0));
    let each = missing.iter().map(|series| format!("{} {}", series.label(), series.missing));
    let total: usize = missing.iter().map(|series| series.missing).sum();
    let own = missing.iter().any(|series| !series.solver.from_base);
    let advice =
        if own { format!("; to do them, run {}", again(&[])) } else { " in the base".into() };
    let each = shortened(each.collect());
    (total > 0).then(|| format!("{} missing ({each}){advice}", counted(total, "run")))
}

/// One line for all solvers, since a busy machine starves whichever is running.
fn on_starved(each: &[(&Series, usize)], again: &dyn Fn(&[&str]) -> String) -> Option<String> {
    let total: usize = each.iter().map(|it| it.1).sum();
    let own: usize = each.iter().filter(|it| !it.0.solver.from_base).map(|it| it.1).sum();
    let redo = again(&["--redo-starved"]);
    let advice = match own {
        0 => "they come from a base, so to do them again, run its experiment with --redo-starved"
            .into(),
        _ if own == total => format!("to do them again on a quiet machine, run {redo}"),
        _ => {
            format!("to do the {own} that are not the base's again on a quiet machine, run {redo}")
        }
    };
    let each = each.iter().map(|(series, runs)| format!("{} {runs}", family(series.solver)));
    (total > 0).then(|| {
        format!(
            "{} starved, with under {}% of the processor time wanted ({}), and counted in full; {advice}",
            counted(total, "run"),
            100.0 * STARVED_BELOW,
            shortened(each.collect())
        )
    })
}
