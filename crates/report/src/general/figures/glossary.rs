//! The built-in methods in plain words, for readers who know no labels.

use crate::general::rows::Series;

/// What kind of method it is, unless its name says so, and how many random starts it makes.
pub fn plain_words(series: &Series) -> Vec<String> {
    let name = series.name().to_lowercase();
    let kind = series.family().map(|family| family.words());
    let kind = kind.filter(|kind| !name.contains(&kind.to_lowercase())).map(String::from);
    let restarts = series.solver.option("restarts").and_then(|count| count.parse::<u64>().ok());
    let starts = restarts.map(|count| format!("{} starts", count.saturating_add(1)));
    kind.into_iter().chain(starts).collect()
}

/// A caption's sentence on what each solver is and what it may spend. Empty if nothing is known.
pub fn glossary(shown: &[&Series]) -> String {
    let entry = |series: &&Series| {
        let mut facts = plain_words(series);
        facts.extend(series.solver.budget_text());
        (!facts.is_empty()).then(|| format!("{} ({})", series.short_name(), facts.join(", ")))
    };
    let entries: Vec<String> = shown.iter().filter_map(entry).collect();
    match entries.len() {
        0 => String::new(),
        1 => format!("The method: {}.", entries[0]),
        _ => format!("The methods: {}.", entries.join("; ")),
    }
}
