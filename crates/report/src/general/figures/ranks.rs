//! Mean ranks, after Demšar's critical difference diagram, with bars from the paired tests.

use std::ops::RangeInclusive;

use super::figure::Drawn;
use super::labels::label_on;
use crate::chart::{Axis, Chart, INK, Mark, Panel};
use crate::general::comparisons::Tests;
use crate::general::rows::Results;

/// The height of a bar's row, in rows of solvers.
const STEP: f64 = 0.4;

pub fn draw<'a>(results: &Results<'a>, tests: &Tests<'a>) -> Drawn {
    let field = results.field().filter(|field| field.solvers.len() > 1);
    let field = field.ok_or("two solvers on the same cases")?;
    let ranks = field.by_mean_rank();
    let differ = |a: usize, b: usize| {
        !tests.is_complete
            || tests.between(ranks[a].0, ranks[b].0).is_some_and(|it| it.is_significant())
    };
    let (count, groups) = (ranks.len(), groups(ranks.len(), differ));
    let bar_at = |bar: usize| -0.9 - STEP * bar as f64;
    let mut marks = Vec::new();
    for (place, &(series, rank)) in ranks.iter().enumerate() {
        let (style, y) = (series.style, (count - 1 - place) as f64);
        let lowest = groups.iter().rposition(|group| group.contains(&place));
        marks.extend(lowest.map(|bar| Mark::Line(style, vec![(rank, y), (rank, bar_at(bar))])));
        marks.push(Mark::Points(style, vec![(rank, y)]));
    }
    let overhang = 0.02 * (count - 1) as f64;
    for (bar, group) in groups.iter().enumerate() {
        let [from, to] = [*group.start(), *group.end()].map(|place| ranks[place].1);
        let corners = [(from - overhang, bar_at(bar) - 0.08), (to + overhang, bar_at(bar) + 0.08)];
        marks.push(Mark::Area(INK, 1.0, corners));
    }
    let bottom = groups.len().checked_sub(1).map_or(-0.5, |last| bar_at(last) - 0.5);
    let mut y = Axis::of_labels(ranks.iter().rev().map(|(it, _)| label_on(it, field.cells(it))))
        .ruled()
        .spanning(bottom, count as f64 - 0.5);
    if !groups.is_empty() {
        y.ticks.insert(0, (bar_at(0), "not told apart".into()));
    }
    let x = Axis::linear("Mean rank (1 is the best)", [1.0, count as f64]).whole();
    let bars = if !tests.is_complete {
        "There are too many solvers to test every pair, so no bars join those that cannot be told apart."
    } else if groups.is_empty() {
        "The paired tests tell each solver from the next."
    } else {
        "A bar joins solvers of which the paired tests can tell no two apart, at 5% after Holm's correction."
    };
    let caption = format!(
        "Solvers are ranked on each instance, over {}. Ties share their ranks, and a failure ranks last. {bars}",
        field.scope()
    );
    let rows = (count as f64 - 0.5 - bottom).ceil() as usize;
    Ok((Chart::of_rows(Panel::new("", x, y, marks), rows), caption))
}

/// The longest stretches of two or more neighbours of which no two `differ`.
fn groups(count: usize, differ: impl Fn(usize, usize) -> bool) -> Vec<RangeInclusive<usize>> {
    let mut groups: Vec<RangeInclusive<usize>> = Vec::new();
    let mut first = 0;
    for next in 1..=count {
        let differs = |&member: &usize| next == count || differ(member, next);
        if let Some(member) = (first..next).rev().find(differs) {
            groups.extend((next - first > 1).then_some(first..=next - 1));
            first = member + 1;
        }
    }
    groups
}

#[cfg(test)]
mod tests {
    use super::groups;

    #[test]
    fn a_bar_never_joins_two_that_differ() {
        assert_eq!(groups(5, |a, b| b - a > 1 || b == 4), [0..=1, 1..=2, 2..=3]);
        assert_eq!(groups(4, |a, b| (a, b) == (1, 2)), [0..=1, 2..=3]);
        assert_eq!(groups(4, |_, _| false), [0..=3]);
        assert_eq!(groups(3, |_, _| true), []);
    }
}
