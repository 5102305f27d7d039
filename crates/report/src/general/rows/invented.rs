//! Experiments and rows for tests.

use std::collections::BTreeMap;

use regframe_results::{
    BuiltIn, Contender, Experiment, Improvement, Instance, Key, Origin, Outcome, Program, Record,
    Run, Set, Status, Stop, Timing,
};

use crate::general::rows::{Reference, Results, Roles};

pub const ALL: Roles = Roles {
    is_plain: |_| true,
    is_apart: |_| false,
    is_sample: |_, _| false,
    completes_base: |_, _| false,
    nickname: |_| None,
};

pub fn solver(label: &str, repeats: u32) -> Contender {
    let method: BuiltIn = serde_json::from_value(serde_json::json!({
        "spec": label, "origin": Origin::of_built_in(label.split(':').next().unwrap()),
        "backend": null, "maximise": false,
    }))
    .unwrap();
    Contender {
        repeats: repeats.try_into().unwrap(),
        ..Contender::new(label.into(), Program::BuiltIn(method))
    }
}

/// One set at 9600 baud.
pub fn experiment(instances: Vec<Vec<u32>>, solvers: Vec<Contender>) -> Experiment {
    let instance = |(registers, number)| Instance::new(format!("i{number:03}"), number, registers);
    let set = Set {
        name: "benchmark".into(),
        bauds: vec![9600.try_into().unwrap()],
        timing: Timing::default(),
        layout: None,
        density: None,
        range: None,
        periods: None,
        instances: instances.into_iter().zip(1..).map(instance).collect(),
    };
    Experiment { name: "invented".into(), seed: 1, sets: vec![set], solvers, full_traces: false }
}

pub fn tiny_instances(count: u32) -> Vec<Vec<u32>> {
    (0..count).map(|address| vec![0, address + 1]).collect()
}

/// A row for each run. The optimum is 100, so that an objective of 103 is a gap of 3%.
pub fn rows(runs: &[Run], mut gap: impl FnMut(&Run) -> Option<f64>) -> BTreeMap<Key, Record> {
    let row = |run: &Run| {
        let objective = gap(run).map(|gap| 100.0 + gap);
        let elapsed_s = f64::from(run.case.instance.number);
        let point = |objective| Improvement { elapsed_s, iterations: None, objective };
        let outcome = Outcome {
            status: objective.map_or(Status::None, |_| Status::Feasible),
            stop: Stop::Finished,
            objective,
            optimum: Some(100.0),
            bound: None,
            frames: Vec::new(),
            phases: Vec::new(),
            iterations: None,
            elapsed_s,
            cpu_s: elapsed_s,
            cpu_wanted_s: None,
            peak_memory_bytes: 0,
            message: String::new(),
            stderr: String::new(),
            engine: None,
            stats: BTreeMap::new(),
            improvements: Some(objective.iter().len()),
            trace: objective.map(point).into_iter().collect(),
        };
        (run.key, Record::new(run, outcome, None))
    };
    runs.iter().map(row).collect()
}

pub fn results<'a>(experiment: &'a Experiment, rows: &'a BTreeMap<Key, Record>) -> Results<'a> {
    let mut results = Results::new(experiment, |key| rows.get(&key), Reference::Optimum, ALL);
    results.deal_styles();
    results
}
