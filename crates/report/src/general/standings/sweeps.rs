//! Picks a sweep's best setting on one half of its instances, and keeps the other half to judge it.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use regframe_results::text::counted;

use super::estimate::{Estimate, mean_gap};
use super::percent;
use crate::chart::Style;
use crate::general::rows::choice::{Choice, Filter};
use crate::general::rows::{Cell, HeldOut, Results, Series, TIE, copies, on_copies};

pub struct Sweep<'a> {
    pub family: &'a str,
    /// Those that have run, in the experiment's order.
    pub settings: Vec<Setting<'a>>,
    /// Places in `settings`, the best first.
    ranking: Vec<usize>,
    /// The numbers of distinct instances that pick, and that are held out.
    pub halves: [usize; 2],
    pub reference: &'static str,
    /// From [`Results::moment`].
    pub moment: String,
    /// The number of the settings' runs that are still to do.
    missing: usize,
    /// Whether the held-out half is only that part of it which the report shows.
    pub is_filtered: bool,
    pub copies: Option<String>,
}

pub struct Setting<'a> {
    pub series: Series<'a>,
    pub values: &'a [(String, String)],
    pub picking: Option<f64>,
    pub held_out: Option<Estimate>,
    /// The picking cases that it failed on, and that it solved.
    unsolved: usize,
    solved: usize,
    /// The sum of its gaps on the latter, with the sign that makes less better.
    score: f64,
}

impl Setting<'_> {
    /// Among settings that fail equally often, the cases that they solved decide.
    fn standing(&self) -> (usize, i128) {
        (self.unsolved, (self.score / TIE).round() as i128)
    }
}

/// Leaves in `results` only each sweep's best setting, if it has one, or else the settings that were
/// named one by one. They keep only the held-out instances. The `choice` has no say in which setting
/// is the best, only in what it is judged on.
pub fn tune<'a>(results: &mut Results<'a>, choice: &Choice) -> Vec<Sweep<'a>> {
    let family = |series: &Series<'a>| Some(series.solver.sweep.as_ref()?.family.as_str());
    let mut families: Vec<&str> = results.series.iter().filter_map(family).collect();
    families.dedup();
    let mut sweeps = Vec::new();
    for name in families {
        let members: Vec<&Series> =
            results.series.iter().filter(|series| family(series) == Some(name)).collect();
        let mut kept = Vec::from_iter(members.iter().map(|series| series.label()));
        kept.retain(|label| choice.named.contains(label));
        let is_whole = choice.named.is_empty() || choice.named.contains(&name);
        let Some((sweep, picks)) = Sweep::new(name, &members, results, &choice.filter) else {
            continue;
        };
        let mut cells = members.iter().flat_map(|it| it.all.values());
        let is_shown =
            (is_whole || !kept.is_empty()) && cells.any(|cell| choice.filter.shows(cell.case));
        let best = sweep.best().map(|best| best.series.label());
        kept.extend(best.filter(|best| is_whole && !kept.contains(best)));
        results
            .series
            .retain(|series| family(series) != Some(name) || kept.contains(&series.label()));
        let unused = results.experiment.solvers.len();
        for (place, series) in results.series.iter_mut().enumerate() {
            if family(series) == Some(name) {
                let is_best = Some(series.label()) == best;
                Rc::make_mut(&mut series.all).retain(|id, _| !picks[id.0]);
                series.held_out = Some(HeldOut { settings: sweep.settings.len(), is_best });
                // The sweep's style and name are those of its best setting.
                if !is_best && kept.len() > 1 {
                    (series.style, series.alias) = (Style::number(unused + place), None);
                }
            }
        }
        sweeps.extend(is_shown.then_some(sweep));
    }
    sweeps
}

impl<'a> Sweep<'a> {
    /// With, for each instance, whether it picks. `None` if there is nothing to choose from.
    fn new(
        family: &'a str,
        members: &[&Series<'a>],
        results: &Results<'a>,
        filter: &Filter,
    ) -> Option<(Self, BTreeMap<&'a str, bool>)> {
        let missing = members.iter().map(|series| series.missing).sum();
        let ran = |series: &&Series| series.all.values().any(Cell::is_measured);
        let members: Vec<&Series> = members.iter().copied().filter(ran).collect();
        let first = members.get(1).map(|_| members[0])?;
        let picks = picking_instances(first, results);
        // The best of three runs is no fair match for the best of the one that has finished so far.
        let is_done = |cell: &Cell| cell.records.len() == cell.solver.repeats.get() as usize;
        let by_all = |cell: &&Cell<'a>| {
            cell.reference != 0.0 && members.iter().all(|it| it.beside(cell).is_some_and(is_done))
        };
        let (picking, mut held_out): (Vec<&Cell>, Vec<&Cell>) =
            first.all.values().filter(by_all).partition(|cell| picks[cell.id().0]);
        held_out.retain(|cell| filter.shows(cell.case));
        let setting = |series: &&Series<'a>| {
            let own = |cells: &[&Cell<'a>]| -> Vec<&Cell<'a>> {
                cells.iter().filter_map(|cell| series.beside(cell)).collect()
            };
            let gaps: Vec<f64> = own(&picking).into_iter().filter_map(Cell::gap).collect();
            Some(Setting {
                series: (*series).clone(),
                values: &series.solver.sweep.as_ref()?.values,
                picking: mean_gap(own(&picking)),
                held_out: Estimate::of(own(&held_out)),
                unsolved: picking.len() - gaps.len(),
                solved: gaps.len(),
                score: gaps.iter().sum::<f64>() * if first.solver.maximises() { -1.0 } else { 1.0 },
            })
        };
        let settings: Vec<Setting> = members.iter().filter_map(setting).collect();
        let mut ranking = Vec::from_iter(0..settings.len());
        ranking.sort_by_key(|&place| settings[place].standing());
        let instances =
            |cells: &[&Cell]| BTreeSet::from_iter(cells.iter().map(|cell| cell.original)).len();
        let references: BTreeSet<&str> = results
            .each_set()
            .filter(|view| first.in_set(&view.set.name).next().is_some())
            .map(|view| view.reference.name())
            .collect();
        let reference =
            if references.len() == 1 { references.first()? } else { "each set's reference" };
        let halves = [instances(&picking), instances(&held_out)];
        let (is_filtered, copies) =
            (!filter.is_whole(), on_copies(picking.into_iter().chain(held_out)));
        Some((
            Self {
                family,
                settings,
                ranking,
                halves,
                reference,
                moment: results.moment(),
                missing,
                is_filtered,
                copies,
            },
            picks,
        ))
    }

    /// `None` unless a setting has solved a picking case that all have run.
    pub fn best(&self) -> Option<&Setting<'a>> {
        Some(&self.settings[self.ranking[0]]).filter(|best| best.solved > 0)
    }

    /// The settings, the best first, each with its rank. Those that tie share one.
    pub fn ranked(&self) -> Vec<(usize, &Setting<'a>)> {
        let settings = Vec::from_iter(self.ranking.iter().map(|&place| &self.settings[place]));
        let ahead = |own: &Setting| settings.partition_point(|it| it.standing() < own.standing());
        settings.iter().map(|&setting| (1 + ahead(setting), setting)).collect()
    }

    pub fn unfinished(&self) -> Option<String> {
        let runs = counted(self.missing, "run");
        (self.missing > 0).then(|| {
            format!("The sweep is unfinished, with {runs} to do, and only cases that these settings have all run count.")
        })
    }

    pub fn sentence(&self) -> String {
        let [picking, held_out] = self.halves;
        let unfinished = self.unfinished().map(|text| format!(" {text}")).unwrap_or_default();
        let Some(best) = self.best() else {
            let why = match picking {
                0 => "its settings have no finished case of the picking half in common",
                _ => "all of its settings failed on the whole picking half",
            };
            let family = self.family;
            return format!(
                "No setting of {family} is picked, so no other table or chart has it: {why}.{unfinished}"
            );
        };
        let verdict = match best.held_out {
            Some(gap) => {
                let others = if self.is_filtered {
                    format!("{held_out} of the others")
                } else {
                    format!("the other {held_out}")
                };
                format!("On {others} its mean gap is {}.", percent(Some(gap.mean)))
            }
            None if held_out > 0 => format!("It failed on some of the other {held_out}."),
            None if self.missing > 0 => "No held-out case has been run by all of them yet.".into(),
            None => "No instance is left to judge it on, so no other table or chart has it.".into(),
        };
        let (name, count) = (best.series.solver.name(), self.settings.len());
        let tied = self.settings.iter().filter(|it| it.standing() == best.standing()).count();
        let tie = (tied > 1).then(|| format!(", but only as the first listed of {tied} that tie"));
        let tie = tie.unwrap_or_default();
        let (so_far, picking) =
            (if self.missing > 0 { " so far" } else { "" }, counted(picking, "instance"));
        format!(
            "{name} is the best of {count} settings on {picking}{so_far}{}{tie}. {verdict}{unfinished}",
            self.moment
        )
    }
}

/// Whether each instance picks. They take turns, so that both halves have every size, and instances
/// of one shape are in one half. Results play no part.
fn picking_instances<'a>(series: &Series<'a>, results: &Results<'a>) -> BTreeMap<&'a str, bool> {
    let mut turns: BTreeMap<Vec<u32>, bool> = BTreeMap::new();
    let mut picks = BTreeMap::new();
    for set in &results.experiment.sets {
        let taken = set.cases().filter(|&case| series.solver.takes(case));
        let mut instances: Vec<_> = taken.map(|case| case.instance).collect();
        instances.sort_by_key(|instance| instance.size());
        for instance in instances {
            let turn = turns.len().is_multiple_of(2);
            picks.insert(
                instance.name.as_str(),
                *turns.entry(copies::shape(instance)).or_insert(turn),
            );
        }
    }
    picks
}
