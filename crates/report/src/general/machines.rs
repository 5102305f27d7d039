//! Which solvers' times are from another machine than the experiment's own.

use std::collections::{BTreeMap, BTreeSet};

use regframe_results::Environment;

use super::figures::Figure;
use crate::chart::UNMARKED;
use crate::general::rows::{Results, Series};

/// The experiment's own machines are those with the processor model that did most of the runs that
/// are not from a base, so a cluster's like nodes are one machine. Where that is a single host, a
/// base from any other host is foreign too.
pub fn find_foreign(results: &mut Results, environments: &[Environment]) {
    let models: BTreeMap<String, &str> =
        environments.iter().map(|one| (one.machine_id(), one.cpu.as_str())).collect();
    let model = |machine: &str| models.get(machine).copied();
    let own = results.series.iter().filter(|series| !series.solver.from_base);
    let (mut hosts, mut runs) = (BTreeSet::new(), BTreeMap::<&str, usize>::new());
    for record in own.flat_map(Series::records) {
        if let Some(model) = model(&record.machine) {
            hosts.insert(record.machine.as_str());
            *runs.entry(model).or_default() += 1;
        }
    }
    let Some((home, _)) = runs.into_iter().max_by_key(|&(_, count)| count) else { return };
    for series in &mut results.series {
        let based = series.solver.from_base;
        let foreign = |machine: &str| {
            model(machine).map_or(based, |model| model != home)
                || (based && hosts.len() == 1 && !hosts.contains(machine))
        };
        let elsewhere = series.records().any(|record| foreign(&record.machine));
        series.elsewhere = elsewhere;
    }
}

/// Puts a dagger after such a solver's name, in any chart that has an axis of time.
pub fn mark(figure: &mut Figure, results: &Results) -> anyhow::Result<()> {
    let Some(chart) = figure.chart.as_mut().filter(|chart| chart.shows_times()) else {
        return Ok(());
    };
    let names: Vec<(String, bool)> = results
        .series
        .iter()
        .flat_map(|series| {
            [series.name(), series.short_name().into()].map(|name| (name, series.elsewhere))
        })
        .collect();
    let mut marked = false;
    for text in chart.names_mut() {
        let meant = names.iter().filter(|(name, _)| text.contains(name.as_str()));
        let whole = meant.filter(|(name, _)| {
            text.match_indices(name.as_str()).any(|(at, _)| {
                let around =
                    [text[..at].chars().next_back(), text[at + name.len()..].chars().next()];
                !around.into_iter().flatten().any(char::is_alphanumeric)
            })
        });
        if whole.max_by_key(|(name, _)| name.len()).is_some_and(|&(_, elsewhere)| elsewhere) {
            text.push_str(" †");
            marked = true;
        }
    }
    if marked {
        chart.legend.push(("† timed on another machine".into(), UNMARKED));
        figure.svg = Some(chart.to_svg()?);
    }
    Ok(())
}
