//! A folder's rows, grouped by solver and case, as percentages of the reference.

mod cast;
mod cell;
pub mod choice;
pub mod copies;
#[cfg(test)]
pub mod invented;
pub mod machines;
mod series;
mod snapshot;

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use regframe_results::{Contender, Experiment, Key, ProblemKind, Record, Set, Stop};

pub use self::cast::Whose;
pub use self::cell::{CaseId, Cell, TIE, on_copies};
use self::choice::Filter;
pub use self::series::{HeldOut, Series};
pub use self::snapshot::{Snapshot, improvements};
use crate::chart::Style;

/// What 100% stands for.
#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
pub enum Reference {
    /// The true optimum
    #[default]
    Optimum,
    /// As in the paper: the best that any solver found, leaving out exact, milp-path and cp-linear
    BestFound,
    /// With several poll rates, whatever was asked for: the least of the case's record and all rows.
    #[value(skip)]
    BestKnown,
}

impl Reference {
    pub fn name(self) -> &'static str {
        match self {
            Self::Optimum => "the optimum",
            Self::BestFound => "the best found",
            Self::BestKnown => "the best known",
        }
    }
}

/// What general code has to be told about the paper.
#[derive(Clone, Copy)]
pub struct Roles {
    /// Whether a built-in method has only options that the reproduction uses.
    pub is_plain: fn(&Contender) -> bool,
    /// Whether it has figures of its own, and is not ranked.
    pub is_apart: fn(&Contender) -> bool,
    /// Whether a rival is only meant to run a few cases.
    pub is_sample: for<'a> fn(&Results<'a>, &Series<'a>) -> bool,
    /// Whether a solver that was added to a base only goes on with the reproduction.
    pub completes_base: fn(&Experiment, &Contender) -> bool,
    /// What the text calls a set, if not only by its name.
    pub nickname: fn(&Set) -> Option<&'static str>,
}

/// All rows, with one set in view. A copy shares the rows.
#[derive(Clone)]
pub struct Results<'a> {
    pub experiment: &'a Experiment,
    pub set: &'a Set,
    /// In the experiment's order.
    pub series: Vec<Series<'a>>,
    /// That of the set in view, as are the sizes and rates, which ascend.
    pub reference: Reference,
    pub sizes: Vec<usize>,
    pub bauds: Vec<u32>,
    /// The cases that are left.
    pub filter: Filter<'a>,
    /// Set if the runs stand as they did at some moment.
    pub snapshot: Option<&'a Snapshot>,
    asked: Reference,
    /// Whether the user named the solvers, who then are all rivals.
    pub chosen: bool,
    pub(in crate::general) roles: Roles,
}

impl<'a> Results<'a> {
    /// With the first set in view.
    pub fn new(
        experiment: &'a Experiment,
        stored: impl Fn(Key) -> Option<&'a Record>,
        reference: Reference,
        roles: Roles,
    ) -> Self {
        let labels = experiment.solvers.iter().map(|solver| solver.label.as_str());
        let places: BTreeMap<&str, usize> = labels.zip(0..).collect();
        let mut gathered = vec![(BTreeMap::<CaseId, Cell>::new(), 0); experiment.solvers.len()];
        let mut found: BTreeMap<CaseId, f64> = BTreeMap::new();
        let mut bounds: BTreeMap<CaseId, f64> = BTreeMap::new();
        let cast = Vec::from_iter(experiment.solvers.iter().map(|it| cast::whose(it, &roles)));
        let originals = copies::originals(experiment);
        for run in experiment.runs() {
            let place = places[run.solver.label.as_str()];
            let (cells, missing) = &mut gathered[place];
            let Some(record) = stored(run.key) else {
                *missing += 1;
                continue;
            };
            let known = run.case.best_known().map(|best| best.peak);
            let cell = Cell {
                case: run.case,
                original: originals[run.case.instance.name.as_str()],
                solver: run.solver,
                records: Vec::new(),
                sound: false,
                reference: record.optimum.or(known).unwrap_or(f64::NAN),
                bound: None,
            };
            let id = cell.id();
            cells.entry(id).or_insert(cell).records.push(record);
            let counts = match run.case.kind() {
                ProblemKind::Grouping => {
                    reference == Reference::BestFound
                        && cast[place] != Whose::Exact
                        && !run.solver.maximises()
                }
                ProblemKind::Scheduling => {
                    let recorded = run.case.best_known().map(|best| best.bound);
                    for bound in [record.bound, record.optimum, recorded].into_iter().flatten() {
                        let highest = bounds.entry(id).or_insert(bound);
                        *highest = highest.max(bound);
                    }
                    true
                }
            };
            if let Some(objective) = record.objective.filter(|_| counts) {
                let least = found.entry(id).or_insert(known.unwrap_or(objective));
                *least = least.min(objective);
            }
        }
        let set = &experiment.sets[0];
        let mut series = Vec::new();
        let subjects = cast::subjects(experiment, &roles);
        for (place, (mut cells, missing)) in gathered.into_iter().enumerate() {
            let solver = &experiment.solvers[place];
            for (id, cell) in &mut cells {
                let ran = |record: &&&Record| !matches!(record.stop, Stop::Crashed | Stop::Skipped);
                cell.sound =
                    cell.records.iter().filter(ran).count() == solver.repeats.get() as usize;
                cell.reference = found.get(id).copied().unwrap_or(cell.reference);
                cell.bound = bounds.get(id).copied();
            }
            series.push(Series {
                solver,
                zeros: cells.values().filter(|it| it.reference == 0.0).map(Cell::id).collect(),
                all: Rc::new(cells),
                missing,
                whose: cast[place],
                is_subject: subjects[place],
                elsewhere: false,
                is_slowed: false,
                held_out: None,
                snapshot: None,
                style: Style::number(0),
                alias: None,
                set: &set.name,
            });
        }
        let (sizes, bauds) = (Vec::new(), Vec::new());
        let results = Self {
            experiment,
            set,
            series,
            reference,
            sizes,
            bauds,
            filter: Filter::default(),
            snapshot: None,
            asked: reference,
            chosen: false,
            roles,
        };
        results.on(set)
    }

    /// The same rows with another set in view.
    pub fn on(&self, set: &'a Set) -> Self {
        let cases = || set.cases().filter(|&case| self.filter.shows(case));
        let sizes: BTreeSet<usize> = cases().map(|case| case.instance.size()).collect();
        let bauds: BTreeSet<u32> = cases().filter_map(|case| Some(case.baud?.get())).collect();
        let mut view = self.clone();
        view.set = set;
        view.series.iter_mut().for_each(|series| series.set = &set.name);
        view.sizes = sizes.into_iter().collect();
        view.bauds = bauds.into_iter().collect();
        view.reference = match view.kind() {
            ProblemKind::Grouping => self.asked,
            ProblemKind::Scheduling => Reference::BestKnown,
        };
        view
    }

    /// With only the solvers that have these labels, or with all if there are none.
    pub fn only(&self, labels: &[&str]) -> Self {
        let mut view = Self { chosen: !labels.is_empty(), ..self.clone() };
        view.series.retain(|series| labels.is_empty() || labels.contains(&series.label()));
        view
    }

    /// With only the cases that `filter` shows.
    pub fn within(&self, filter: &Filter<'a>) -> Self {
        let mut view = Self { filter: filter.clone(), ..self.clone() };
        for series in view.series.iter_mut().filter(|_| !filter.is_whole()) {
            Rc::make_mut(&mut series.all).retain(|_, cell| filter.shows(cell.case));
        }
        view.on(view.sets().next().unwrap_or(self.set))
    }

    /// The sets that have a case to show, in the experiment's order.
    pub fn sets(&self) -> impl Iterator<Item = &'a Set> {
        self.experiment.sets.iter().filter(|set| set.cases().any(|case| self.filter.shows(case)))
    }

    /// A view of each of them.
    pub fn each_set(&self) -> impl Iterator<Item = Self> {
        self.sets().map(|set| self.on(set))
    }

    /// The problem that the set in view poses.
    pub fn kind(&self) -> ProblemKind {
        self.set.kind()
    }

    /// The solvers that minimise and have results on the set in view.
    pub fn minimisers(&self) -> impl Iterator<Item = &Series<'a>> {
        self.series
            .iter()
            .filter(|series| !series.solver.maximises() && series.cells().next().is_some())
    }

    /// Such as `benchmark (growing range)`.
    pub fn title_of(&self, set: &Set) -> String {
        (self.roles.nickname)(set).map_or(set.name.clone(), |name| format!("{} ({name})", set.name))
    }

    /// That of the set in view, with the moment at which its runs stand.
    pub fn set_title(&self) -> String {
        self.title_of(self.set) + &self.moment()
    }

    /// Such as `, as every run stood after 1 s`, or nothing for whole runs.
    pub fn moment(&self) -> String {
        self.snapshot.map(|snapshot| format!(", {}", snapshot.text())).unwrap_or_default()
    }

    /// The title of an axis of percentages.
    pub fn percent_title(&self) -> String {
        format!("Bus time (% of {})", self.reference.name())
    }

    /// The title of an axis of gaps, such as `Mean gap to the optimum (%)`.
    pub fn gap_title(&self, kind: &str) -> String {
        format!("{kind} to {} (%)", self.reference.name())
    }
}
