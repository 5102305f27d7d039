//! One solver's results.

use std::collections::BTreeMap;
use std::rc::Rc;

use regframe_results::{Contender, Record};
use regframe_solver::Family;

use super::cast::{self, Whose};
use super::cell::{CaseId, Cell};
use super::snapshot::Snapshot;
use crate::chart::Style;

#[derive(Clone)]
pub struct Series<'a> {
    pub solver: &'a Contender,
    /// Every set's cases, by instance and rate.
    pub all: Rc<BTreeMap<CaseId<'a>, Cell<'a>>>,
    /// The cases whose reference is zero, which every note needs. `all` may since have lost some.
    pub zeros: Rc<[CaseId<'a>]>,
    pub missing: usize,
    pub whose: Whose,
    /// Whether the report is about it. Findings and tests then set it against its rivals.
    pub is_subject: bool,
    /// Whether it has times from another machine than the experiment's own.
    pub elsewhere: bool,
    /// Whether it is a method of the program, and has times from a build that is not fully optimised.
    pub is_slowed: bool,
    /// Set for a setting of a sweep, which then has only the cases that had no part in picking.
    pub held_out: Option<HeldOut>,
    pub snapshot: Option<&'a Snapshot>,
    /// The same in every figure, whichever solvers and cases are shown.
    pub style: Style,
    /// The name that a style file gives it.
    pub alias: Option<String>,
    /// The name of the set in view.
    pub set: &'a str,
}

#[derive(Clone, Copy, PartialEq)]
pub struct HeldOut {
    pub settings: usize,
    pub is_best: bool,
}

impl<'a> Series<'a> {
    /// What tells it from the others.
    pub fn label(&self) -> &'a str {
        &self.solver.label
    }

    /// What tables and charts call it.
    pub fn name(&self) -> String {
        if let Some(alias) = &self.alias {
            return alias.clone();
        }
        let name = self.solver.name();
        if self.solver.method() == Some("cp-linear") && !name.contains("MILP") {
            return format!("{name} (as a MILP)");
        }
        name
    }

    /// Its name where the text says how it combines its repeats.
    pub fn short_name(&self) -> &str {
        self.alias.as_deref().unwrap_or(self.label())
    }

    pub fn name_with_budget(&self) -> String {
        let Some(alias) = &self.alias else { return self.solver.label_with_budget() };
        self.solver.budget_text().map_or(alias.clone(), |budget| format!("{alias} ({budget})"))
    }

    /// What the registry says of a built-in method.
    pub fn family(&self) -> Option<Family> {
        cast::family(self.solver)
    }

    pub fn is_users(&self) -> bool {
        self.whose == Whose::User
    }

    /// The engine of a built-in method. An outside one gives its name only in the rows.
    pub fn backend(&self) -> Option<&'a str> {
        let stated = self.solver.built_in()?.backend.as_deref();
        let mut given = self.records().filter_map(|row| row.backend.as_deref());
        self.solver.engine().and_then(|_| given.find(|&name| Some(name) != stated)).or(stated)
    }

    /// Those of every set.
    pub fn records(&self) -> impl Iterator<Item = &'a Record> {
        self.all.values().flat_map(|cell| cell.records.iter().copied())
    }

    pub fn in_set(&self, name: &'a str) -> impl Iterator<Item = &Cell<'a>> {
        self.all.values().filter(move |cell| cell.case.set.name == name)
    }

    /// The cases of the set in view that can have a gap.
    pub fn cells(&self) -> impl Iterator<Item = &Cell<'a>> {
        self.in_set(self.set).filter(|cell| cell.is_measured())
    }

    /// The moment at which the report stands, if one of its runs on the set in view was still going then.
    pub fn interrupted_at(&self) -> Option<String> {
        let mut records = self.cells().flat_map(|cell| &cell.records);
        self.snapshot.filter(|it| records.any(|row| it.going(row).is_some())).map(Snapshot::moment)
    }

    /// Those that can bear a verdict.
    pub fn sound(&self) -> impl Iterator<Item = &Cell<'a>> {
        self.cells().filter(|cell| cell.sound)
    }

    /// This solver's cell for the same case.
    pub fn beside(&self, cell: &Cell<'a>) -> Option<&Cell<'a>> {
        self.all.get(&cell.id())
    }
}
