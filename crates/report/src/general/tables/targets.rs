//! The expected running time to each target.

use regframe_results::TARGETS_PERCENT;
use regframe_results::text::{counted, duration};

use super::{Row, Table};
use crate::general::caveats::{Beside, Caveat};
use crate::general::rows::{Results, Series};
use crate::general::standings::targets::{self, Race, is_search};

/// `None` if no search is among the solvers that are ranked on the set in view.
pub fn table<'a>(view: &Results<'a>) -> Option<Table> {
    let field = view.field()?;
    let row = |&series: &&Series<'a>| {
        let races = TARGETS_PERCENT.map(|target| Race::new(field.cells(series), target));
        let number = |race: &Race| {
            let time = race.expected_time().map_or("never".into(), duration);
            format!("{time} ({}/{})", race.arrivals.len(), race.runs)
        };
        let mut caveats = Caveat::gather(series, field.cells(series), Beside::Times);
        // Here each run counts by itself, and the doubt is about its times.
        caveats.retain(|it| !matches!(it, Caveat::MeanOf(_) | Caveat::Thinned { .. }));
        let inexact: usize = races.iter().map(|race| race.inexact).sum();
        let inexact = (inexact > 0).then(|| {
            format!("not exact: thinned traces may show {} too late", counted(inexact, "arrival"))
        });
        Row {
            name: series.short_name().into(),
            budget: series.solver.limits_text(),
            numbers: races.iter().map(number).collect(),
            notes: caveats.iter().map(Caveat::note).chain(inexact).collect(),
        }
    };
    let rows = Vec::from_iter(field.solvers.iter().filter(|series| is_search(series)).map(row));
    let (set, reference) = (view.set_title(), view.reference.name());
    (!rows.is_empty()).then(|| Table {
        id: format!("targets-{}", view.set.name),
        title: format!("{set}: expected running time to come near {reference}, over {}", field.scope()),
        columns: TARGETS_PERCENT.map(|target| targets::name(view, target)).into(),
        rows,
        remarks: vec![
            "This is the time of all runs, each until it reached the target or ended, divided by the \
             number that reached it. In parentheses is that number, out of all runs."
                .into(),
        ],
        ..Table::default()
    }.tidied())
}
