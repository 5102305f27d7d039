//! What the names of the sets and the solvers stand for.

use std::collections::BTreeSet;

use regframe_results::text::{counted, decimal, joined, thousands};
use regframe_solver::{METHODS, rates};

use crate::general::rows::{Results, Series};

/// Of more periods, only the least and the greatest are named.
const MOST_PERIODS: usize = 10;

/// The title of the set in view, and what its instances are like.
pub fn set(view: &Results) -> [String; 2] {
    let set = view.set;
    let shown = set.instances.iter().filter(|instance| view.sizes.contains(&instance.size()));
    let mut text = format!(
        "{} of {} registers",
        counted(shown.clone().count(), "instance"),
        span(view.sizes.iter().map(|&size| size as u64))
    );
    if !view.bauds.is_empty() {
        text += &format!(", at {} baud", joined(&view.bauds, ", "));
    }
    let placed = match set.layout.as_deref() {
        None => "come from files".into(),
        Some("uniform") => "are scattered at random".into(),
        Some("clustered") => "come in blocks of neighbours".into(),
        Some(layout) => format!("have the layout {layout}"),
    };
    text += &format!(". The addresses {placed}");
    text.extend(set.range.map(|range| format!(", below {range}")));
    text.extend(set.density.map(|density| {
        format!(
            ", and fill {}% of a range that grows with their number",
            decimal(100.0 * density, 4)
        )
    }));
    let periods = BTreeSet::from_iter(shown.flat_map(|it| it.periods.iter().flatten().copied()));
    if !periods.is_empty() {
        let periods = match periods.len() {
            ..=MOST_PERIODS => joined(&Vec::from_iter(periods), ", "),
            _ => span(periods.into_iter().map(u64::from)),
        };
        text += &format!(". The periods, in ticks, are {periods}");
    }
    [view.title_of(set), text + "."]
}

/// Its name, what it does, and what it may spend.
pub fn solver(series: &Series) -> [String; 2] {
    let solver = series.solver;
    let method = METHODS.iter().chain(rates::METHODS).find(|it| Some(it.name) == solver.method());
    let program = solver.program.text();
    let mut text = match method {
        // The summary names the built-in engine.
        Some(method) if solver.engine().is_some() => {
            let engine = series.backend().unwrap_or("an outside engine");
            format!("The model of `{}`, solved by {engine}.", method.name)
        }
        Some(method) if program == series.name() => format!("{}.", capital(method.summary)),
        Some(method) => format!("{} (`{program}`).", capital(method.summary)),
        None => format!("The experiment's own solver, `{program}`."),
    };
    text.extend(solver.budget_text().map(|budget| format!(" Its budget is {budget}.")));
    [series.name(), text]
}

/// Of numbers that ascend, such as `150 to 5,000`.
fn span(mut numbers: impl DoubleEndedIterator<Item = u64>) -> String {
    let ends = [numbers.next(), numbers.next_back()];
    Vec::from_iter(ends.into_iter().flatten().map(thousands)).join(" to ")
}

fn capital(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}
