//! An invented experiment in which the paper is right throughout.

use std::collections::BTreeMap;
use std::num::NonZeroU32;
use std::ops::RangeInclusive;
use std::rc::Rc;

use regframe_results::{
    BuiltIn, Combine, Contender, Experiment, Improvement, Instance, Key, Outcome, Program, Record,
    Run, Set, Status, Stop, Timing,
};

use super::judged::Judged;
use crate::general::rows::{Reference, Results};
use crate::paper::benchmark::{RATES, SIZES};
use crate::paper::controller::Controller;
use crate::paper::probes::Probes;
use crate::paper::roles::ROLES;
use crate::paper::study::Study;

/// What one run did. `percent` is of the optimum. `near` and `last` are the shares of its time that
/// it took to come within 1% of its final value, and to reach it.
#[derive(Clone, PartialEq)]
pub struct Invented {
    pub label: String,
    /// Whether it is on the second benchmark.
    pub fixed: bool,
    pub size: usize,
    pub number: u32,
    pub baud: u32,
    pub percent: Option<f64>,
    pub proved: bool,
    pub crashed: bool,
    pub seconds: f64,
    pub near: f64,
    pub last: f64,
}

impl Invented {
    /// Gives the solver with this label another result, where `applies`.
    pub fn set(&mut self, label: &str, applies: fn(&Self) -> bool, percent: f64) {
        if self.label == label && applies(self) {
            self.percent = Some(percent);
        }
    }

    fn as_the_paper_says(run: &Run) -> Self {
        let (size, baud) = (run.case.instance.size(), run.case.baud_or_zero());
        let label = run.solver.label.as_str();
        // From 0 to 1, and 0 throughout at 35 registers.
        let hardness = (size as f64 - 35.0).max(0.0) / 465.0 * f64::from(baud) / 115_200.0;
        let percent = match label {
            "exact" | "CPO" => Some(100.0),
            "loose" => (size == 35).then_some(101.0),
            "MILP" | "sample" | "milp-path" => {
                (size < 200).then_some(if size > 35 { 105.0 } else { 100.0 })
            }
            "CP" => Some(if size == 35 || baud > 38_400 { 100.0 } else { 102.0 }),
            "short" | "best of 100" => Some(100.0 + hardness),
            "long" => Some(100.0 + 3.0 * hardness),
            "HR" | "HR:overflow" => Some(104.0),
            "GR2" | "GR2:overflow" => Some(106.0),
            "GR1" => Some(108.0),
            _ => Some(200.0),
        };
        let seconds = match label {
            "GR1" => 1e-6,
            _ => run.solver.time_limit_s.unwrap_or(1.0),
        };
        Self {
            label: label.into(),
            fixed: run.case.set.range.is_some(),
            size,
            number: run.case.instance.number,
            baud,
            percent,
            proved: label == "exact",
            crashed: false,
            seconds,
            near: 0.001,
            last: 0.01 + 0.1 * hardness,
        }
    }

    fn record(&self, run: &Run, optimum: f64) -> Record {
        let objective =
            self.percent.filter(|_| !self.crashed).map(|percent| optimum * (percent / 100.0));
        // With a budget in moves, the clock must not matter.
        let moves = run.solver.iterations_on(self.size);
        let point = |share: f64, objective| Improvement {
            elapsed_s: moves.map_or(share, |_| 1.0) * self.seconds,
            iterations: moves.map(|moves| (share * moves as f64) as u64),
            objective,
        };
        let trace = objective.map(|tau| vec![point(self.near, 1.001 * tau), point(self.last, tau)]);
        let found = if self.proved { Status::Optimal } else { Status::Feasible };
        let outcome = Outcome {
            status: objective.map_or(Status::None, |_| found),
            stop: if self.crashed { Stop::Crashed } else { Stop::Finished },
            objective,
            optimum: Some(optimum),
            bound: None,
            frames: Vec::new(),
            phases: Vec::new(),
            iterations: Some(if run.solver.until_optimal { 1 } else { moves.unwrap_or(1_000_000) }),
            elapsed_s: self.seconds,
            cpu_s: 0.0,
            cpu_wanted_s: None,
            peak_memory_bytes: 0,
            message: String::new(),
            stderr: String::new(),
            engine: None,
            stats: Default::default(),
            improvements: Some(trace.as_ref().map_or(0, Vec::len)),
            trace: trace.unwrap_or_default(),
        };
        Record::new(run, outcome, None)
    }
}

pub fn solver(label: &str, spec: &str, seconds: Option<f64>) -> Contender {
    let method = BuiltIn {
        spec: spec.into(),
        origin: regframe_results::Origin::of_built_in(spec.split(':').next().unwrap()),
        backend: None,
        engine: None,
        maximise: false,
        kind: regframe_results::ProblemKind::Grouping,
        revision: 1,
        source: None,
    };
    Contender { time_limit_s: seconds, ..Contender::new(label.into(), Program::BuiltIn(method)) }
}

pub fn on_engine(label: &str, model: &str, engine: &str, seconds: f64) -> Contender {
    let mut solver = solver(label, model, Some(seconds));
    let adapter = serde_json::json!({"command": [engine], "directory": ".", "scripts": []});
    if let Program::BuiltIn(method) = &mut solver.program {
        method.engine = serde_json::from_value(adapter).ok();
        method.backend = Some(engine.into());
    }
    solver
}

fn set(name: &str, range: Option<u32>) -> Set {
    let instance = |size: usize, number: u32| {
        // No two are equal, or they would count as one.
        let offset = |index| (index * number + u32::from(index == number)) % 4;
        let registers = (0..size as u32).map(|index| 4 * index + offset(index)).collect();
        Instance::new(format!("{name}/{size}-{number}"), number, registers)
    };
    Set {
        name: name.into(),
        bauds: RATES.into_iter().filter_map(NonZeroU32::new).collect(),
        timing: Timing::default(),
        layout: Some("uniform".into()),
        density: range.is_none().then_some(0.1),
        range,
        periods: None,
        instances: SIZES
            .iter()
            .flat_map(|&size| (1..=10).map(move |number| instance(size, number)))
            .collect(),
    }
}

/// `seconds` is what each search and model gets; the paper's is 1000.
pub fn experiment(seconds: f64) -> Experiment {
    let repeats = NonZeroU32::new(6).unwrap();
    let solvers = vec![
        solver("exact", "exact", None),
        solver("MILP", "milp", Some(seconds)),
        solver("loose", "milp:tighten=false", Some(seconds)),
        solver("milp-path", "milp-path", Some(seconds)),
        solver("CP", "cp", Some(1.2 * seconds)),
        solver("long", "tabu", Some(1.2 * seconds)),
        Contender {
            repeats,
            combine: Combine::Best,
            ..solver("short", "tabu", Some(0.2 * seconds))
        },
        solver("HR", "hr", None),
        solver("GR1", "gr1", None),
        solver("GR2", "gr2", None),
        solver("HR:overflow", "hr:overflow=true", None),
        solver("GR2:overflow", "gr2:overflow=true", None),
        Contender { iterations: Some(10_000), ..solver("random", "random", None) },
    ];
    let sets = vec![set("growing", None), set("fixed", Some(3000))];
    Experiment { name: "invented".into(), seed: 1, sets, solvers, full_traces: false }
}

/// Those of any [`experiment`], with an inner minimum for HR in every case.
pub fn probes() -> Probes {
    static TEXT: std::sync::LazyLock<String> = std::sync::LazyLock::new(|| {
        let mut probes = Probes::of_cases(&experiment(1000.0)).unwrap();
        probes.literal = [16.0, 20.0].map(|n: f64| (n, 3600.0 * (n - 36.0).exp2())).into();
        for case in &mut probes.cases {
            case.inside = vec![(1, 9.0), (2, 5.0), (3, 6.0)];
            case.overflow.clone_from(&case.inside);
        }
        serde_json::to_string(&probes).unwrap()
    });
    serde_json::from_str(&TEXT).unwrap()
}

/// An experiment's runs and rows, made once for many changes.
pub struct World<'a> {
    runs: Vec<Run<'a>>,
    results: Results<'a>,
    optimum: f64,
}

impl<'a> World<'a> {
    /// `optimum` is the τ of 100% in every case.
    pub fn new(experiment: &'a Experiment, optimum: f64) -> Self {
        let runs = experiment.runs();
        let invent = |run: &Run| Invented::as_the_paper_says(run).record(run, optimum);
        let records = Vec::from_iter(runs.iter().map(invent)).leak();
        let by_key: BTreeMap<Key, &Record> = records.iter().map(|row| (row.run, row)).collect();
        // The reference must not matter.
        let results =
            Results::new(experiment, |key| by_key.get(&key).copied(), Reference::BestFound, ROLES);
        Self { runs, results, optimum }
    }

    pub fn judge(&self, change: impl Fn(&mut Invented)) -> Vec<Judged> {
        self.judge_with(&probes(), change)
    }

    /// Much quicker than judging all claims.
    pub fn claim(&self, number: usize, change: impl Fn(&mut Invented)) -> Judged {
        self.judge_some(&probes(), number..=number, change).remove(0)
    }

    pub fn claim_24(&self, controller: &Controller) -> Judged {
        let (results, controller) = (self.results.clone(), Some(controller));
        super::judge_some(&Study { results, probes: None, controller }, 24..=24).remove(0)
    }

    pub fn judge_with(&self, probes: &Probes, change: impl Fn(&mut Invented)) -> Vec<Judged> {
        self.judge_some(probes, super::ALL, change)
    }

    fn judge_some(
        &self,
        probes: &Probes,
        numbers: RangeInclusive<usize>,
        change: impl Fn(&mut Invented),
    ) -> Vec<Judged> {
        let changed = |run: &Run| {
            let before = Invented::as_the_paper_says(run);
            let mut after = before.clone();
            change(&mut after);
            (after != before).then(|| (run.key, after.record(run, self.optimum)))
        };
        let changed: BTreeMap<Key, Record> = self.runs.iter().filter_map(changed).collect();
        let mut results = self.results.clone();
        for series in &mut results.series {
            for cell in Rc::make_mut(&mut series.all).values_mut() {
                cell.records.iter_mut().for_each(|row| *row = changed.get(&row.run).unwrap_or(row));
                cell.sound = cell.records.iter().all(|row| row.stop != Stop::Crashed);
            }
        }
        super::judge_some(&Study { results, probes: Some(probes), controller: None }, numbers)
    }
}
