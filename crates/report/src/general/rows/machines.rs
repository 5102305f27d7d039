//! Which solvers' times are from another machine than the experiment's own, or from a slow build.

use std::collections::{BTreeMap, BTreeSet};

use regframe_results::{Environment, Manifest};

use super::{Results, Series};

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

/// An outside program runs as fast under any build of ours.
pub fn find_slowed(results: &mut Results, manifest: &Manifest) {
    let slow = manifest.environments.iter().filter(|one| one.profile != "release");
    let slow = BTreeSet::from_iter(slow.map(Environment::build_id));
    for series in results.series.iter_mut().filter(|it| it.solver.program.external().is_none()) {
        let is_slowed = series.records().any(|record| slow.contains(&record.build));
        series.is_slowed = is_slowed;
    }
}
