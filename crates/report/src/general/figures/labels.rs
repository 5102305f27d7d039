//! Solvers and cases as a chart names them.

use std::mem::discriminant;

use crate::chart::{CaseName, Footnote, Label, Style};
use crate::general::caveats::{Beside, Caveat};
use crate::general::rows::{Cell, Series};

/// Its name, with the caveats of the set in view.
pub fn label(series: &Series) -> Label {
    label_on(series, series.cells())
}

/// Its name, with the caveats of these cells.
pub fn label_on<'r, 'a: 'r>(
    series: &Series<'a>,
    cells: impl IntoIterator<Item = &'r Cell<'a>>,
) -> Label {
    let cells = Vec::from_iter(cells);
    let gather = |beside| Caveat::gather(series, cells.iter().copied(), beside);
    let mut caveats = gather(Beside::Times);
    // A chart counts the failures itself, and may show repeats one by one.
    caveats.retain(|caveat| {
        !matches!(caveat, Caveat::Failed(_) | Caveat::Unanswered(_) | Caveat::MeanOf(_))
    });
    let on_gaps = if caveats.is_empty() { Vec::new() } else { gather(Beside::Gaps) };
    let footnote = |caveat: &Caveat| Footnote {
        sign: if *caveat == Caveat::Elsewhere { '†' } else { '‡' },
        text: caveat.note(),
        only_on_times: on_gaps.iter().all(|it| discriminant(it) != discriminant(caveat)),
    };
    Label::of_solver(series.style, series.name(), caveats.iter().map(footnote).collect())
}

pub fn legend(shown: &[&Series]) -> Vec<(Label, Style)> {
    shown.iter().map(|series| (label(series), series.style)).collect()
}

/// For a panel, from how often each solver has no solution there.
pub fn unsolved<'r, 'a: 'r>(
    counts: impl IntoIterator<Item = (&'r Series<'a>, usize)>,
) -> Vec<(Label, usize)> {
    let failing = counts.into_iter().filter(|&(_, count)| count > 0);
    failing
        .map(|(series, count)| (Label::of_solver(series.style, series.name(), Vec::new()), count))
        .collect()
}

pub fn case_name(cell: &Cell) -> CaseName {
    CaseName { instance: cell.case.instance.name.clone(), baud: cell.case.baud.map(Into::into) }
}
