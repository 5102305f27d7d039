//! Instances that pose the same problem, as the slaves of a bus do when they share a register map.
//! They are one observation, however many names it has.

use std::collections::BTreeMap;

use regframe_results::{Experiment, Instance};

/// Each register's distance from the first. No cost depends on where the addresses start.
pub fn shape(instance: &Instance) -> Vec<u32> {
    let first = instance.registers.first().copied().unwrap_or(0);
    instance.registers.iter().map(|address| address - first).collect()
}

/// For each instance's name, that of the first instance with the same shape and poll periods.
pub fn originals(experiment: &Experiment) -> BTreeMap<&str, &str> {
    let mut firsts = BTreeMap::new();
    let mut originals = BTreeMap::new();
    for instance in experiment.sets.iter().flat_map(|set| &set.instances) {
        let name = instance.name.as_str();
        originals.insert(name, *firsts.entry((shape(instance), &instance.periods)).or_insert(name));
    }
    originals
}
