//! The built-in methods in plain words, for readers who know no labels.

use regframe_solver::{Kind, Spec};

use crate::general::rows::Series;

/// What kind of method it is, unless its name says so.
pub fn kind(series: &Series) -> Option<&'static str> {
    let kind = match series.solver.method()? {
        "exact" => "shortest path",
        "cp" => "constraint programming",
        "tabu" => "tabu search",
        "hr" => "threshold rule",
        "gr1" | "gr2" => "greedy rule",
        "sa" => "simulated annealing",
        "ga" => "genetic algorithm",
        "aco" => "ant colony",
        name if name.parse::<Spec>().ok()?.method().kind == Kind::Model => "integer program",
        _ => return None,
    };
    (!series.name().to_lowercase().contains(kind)).then_some(kind)
}

/// A caption's sentence on what each solver is and what it may spend. Empty if nothing is known.
pub fn glossary(shown: &[&Series]) -> String {
    let entry = |series: &&Series| {
        let restarts = series.solver.option("restarts").and_then(|count| count.parse::<u64>().ok());
        let starts = restarts.map(|count| format!("best of {} starts", count.saturating_add(1)));
        let facts = [kind(series).map(String::from), starts, series.solver.budget_text()];
        let facts = Vec::from_iter(facts.into_iter().flatten());
        (!facts.is_empty()).then(|| format!("{} ({})", series.short_name(), facts.join(", ")))
    };
    let entries: Vec<String> = shown.iter().filter_map(entry).collect();
    match entries.len() {
        0 => String::new(),
        1 => format!("The method: {}.", entries[0]),
        _ => format!("The methods: {}.", entries.join("; ")),
    }
}
