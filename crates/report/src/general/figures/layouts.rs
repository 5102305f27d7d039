//! The rivals on each set of instances, to show what depends on the addresses and the timing.

use std::collections::BTreeSet;

use regframe_results::text::significant;
use regframe_results::{Instance, ProblemKind, Set};

use super::figure::{Drawn, dodge};
use super::labels::{label_on, unsolved};
use crate::chart::{Axis, Chart, Mark, Panel};
use crate::general::rows::{Cell, Results, Series};
use crate::general::standings::estimate::Estimate;
use crate::general::standings::field::Field;
use crate::general::standings::interval;

pub fn draw<'a>(results: &Results<'a>) -> Drawn {
    let rivals = results.rivals();
    let is_rival = |series: &&Series| rivals.iter().any(|rival| rival.label() == series.label());
    let mut views: Vec<Results> = results.each_set().collect();
    views.retain(|view| {
        view.kind() == results.kind() && view.minimisers().any(|series| is_rival(&series))
    });
    if views.len() < 2 {
        return Err("the same solvers on two or more [[instances]] tables");
    }
    // Like is compared with like, where the sets have anything in common.
    let sizes = shared(&views, |view| view.sizes.iter().copied().collect());
    let bauds = shared(&views, |view| {
        view.bauds.iter().copied().chain(view.bauds.is_empty().then_some(0)).collect()
    });
    // At 300 registers, a range of 10n and one of 3000 give the same instances.
    let mut seen = Vec::new();
    views.retain(|view| {
        let compared = view.set.instances.iter().filter(|it| sizes.contains(&it.size()));
        let cases = (compared.map(Instance::content_hash).collect::<Vec<_>>(), view.set.timing);
        let is_new = view.set.range.is_none() || !seen.contains(&cases);
        seen.push(cases);
        is_new
    });
    let x = arrange(&mut views, sizes.last().copied().unwrap_or(1));
    let fields = views.iter().map(|view| {
        let leading = Vec::from_iter(view.leading().into_iter().filter(is_rival));
        Field::led_by(&leading, view.minimisers().filter(is_rival).collect())
    });
    let fields: Vec<_> = fields.collect();
    let panel = |&baud: &u32| {
        let (mut marks, mut values, mut failures) =
            (Vec::new(), vec![0.0, 1.0], vec![0; rivals.len()]);
        for (place, field) in
            fields.iter().enumerate().filter_map(|(place, field)| Some((place, field.as_ref()?)))
        {
            for (index, rival) in rivals.iter().enumerate() {
                let own = field.solvers.iter().filter(|series| series.label() == rival.label());
                let cells: Vec<&Cell> = own
                    .flat_map(|series| field.cells(series))
                    .filter(|cell| cell.baud() == baud && sizes.contains(&cell.size()))
                    .collect();
                failures[index] += cells.iter().filter(|cell| cell.value().is_none()).count();
                let Some(Estimate { mean, interval }) = Estimate::of(cells) else { continue };
                let (x, half) =
                    (place as f64 + dodge(index, rivals.len()), 0.34 / rivals.len() as f64);
                let style = rival.style;
                marks.push(Mark::Area(style, 0.3, [(x - half, 0.0), (x + half, mean)]));
                marks.extend(interval.map(|ends| Mark::Interval(style, ends.map(|y| (x, y)))));
                marks.push(Mark::Points(style, vec![(x, mean)]));
                values.extend(interval.into_iter().flatten().chain([mean]));
            }
        }
        let title =
            if baud == 0 { "With the set's own costs".into() } else { format!("{baud} baud") };
        let y = Axis::linear(results.gap_title("Mean gap"), values);
        let unsolved = unsolved(rivals.iter().copied().zip(failures));
        Panel { unsolved, ..Panel::new(title, x.clone(), y, marks) }
    };
    let sizes_text: Vec<String> = sizes.iter().map(usize::to_string).collect();
    let caption = format!(
        "The mean over the instances of {} registers that all of a set's solvers ran. A bar is a 95% interval, \
         which needs {}. A solver that did not run on a set, or failed there, has no marker.",
        sizes_text.join(", "),
        interval::condition()
    );
    let entry = |rival: &&Series<'a>| {
        let cells = views.iter().flat_map(|view| rival.in_set(&view.set.name));
        (label_on(rival, cells.filter(|cell| sizes.contains(&cell.size()))), rival.style)
    };
    let chart = Chart::stack(bauds.iter().map(panel).collect(), rivals.iter().map(entry).collect());
    Ok((Chart { panel_height: 340, ..chart }, caption))
}

/// Orders and names the sets by their addresses if those tell them apart, or else keeps their names.
fn arrange(views: &mut [Results], size: usize) -> Axis {
    let addresses = |set: &Set| {
        let (range, text) = match (set.range, set.density) {
            (Some(range), _) => (f64::from(range), range.to_string()),
            (_, Some(density)) => {
                (size as f64 / density, format!("{}n", significant(1.0 / density, 3)))
            }
            _ => return None,
        };
        let usual = match set.kind() {
            ProblemKind::Grouping => set.timing.is_papers(),
            ProblemKind::Scheduling => false,
        };
        Some((set.layout.clone().filter(|_| usual)?, range, text))
    };
    let names: Option<BTreeSet<_>> =
        views.iter().map(|view| addresses(view.set).map(|name| (name.0, name.2))).collect();
    if names.is_none_or(|names| names.len() < views.len()) {
        return Axis::categories("Set of instances", views.iter().map(|view| &view.set.name))
            .divided();
    }
    views.sort_by_key(|view| {
        addresses(view.set).map(|(layout, range, _)| (std::cmp::Reverse(layout), range as u64))
    });
    let names = views.iter().filter_map(|view| addresses(view.set));
    let names = names.map(|(layout, _, range)| format!("{layout}, {range}"));
    Axis::categories("Layout and range of the addresses, for n registers", names).divided()
}

/// What all sets have, or else what any has.
fn shared<T: Ord + Copy>(views: &[Results], of: impl Fn(&Results) -> BTreeSet<T>) -> BTreeSet<T> {
    let common = views.iter().map(&of).reduce(|a, b| &a & &b).unwrap_or_default();
    if common.is_empty() { views.iter().flat_map(of).collect() } else { common }
}
