//! Every run as it stood at one moment, worked out from the traces.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::rc::Rc;

use regframe_results::text::{counted, duration};
use regframe_results::{Improvement, Key, Moment, Record, Run, Status, Stop};

use super::choice::family;
use super::{Cell, Results};

/// A run's trace. If the folder lacks it, all that is known is that the run had its answer when it ended.
pub fn improvements(record: &Record) -> Cow<'_, [Improvement]> {
    let Record { elapsed_s, iterations, objective, ref trace, .. } = *record;
    match objective.filter(|_| record.lacks_trace()) {
        Some(objective) => vec![Improvement { elapsed_s, iterations, objective }].into(),
        None => trace.into(),
    }
}

pub struct Snapshot {
    moment: Moment,
    /// The runs that were still going. All others stand as they ended.
    going: BTreeMap<Key, Going>,
}

pub struct Going {
    /// It has no solution but its last, since a trace holds only their values.
    record: Record,
    /// Whether its budget reached beyond the moment.
    pub had_more: bool,
    /// How much lower its value may really have been, where its trace lacks improvements.
    pub doubt: f64,
}

impl Snapshot {
    pub fn new(results: &Results, moment: Moment) -> Self {
        let cells = results.series.iter().flat_map(|series| series.all.values());
        let runs = cells.flat_map(|cell| cell.records.iter().map(move |&record| (cell, record)));
        let going =
            runs.filter_map(|(cell, record)| Some((record.run, going(cell, record, moment)?)));
        Self { moment, going: going.collect() }
    }

    pub fn going(&self, record: &Record) -> Option<&Going> {
        self.going.get(&record.run)
    }

    pub fn counts_iterations(&self) -> bool {
        matches!(self.moment, Moment::Iterations(_))
    }

    /// Such as `1 s` or `1,000 iterations`.
    pub fn moment(&self) -> String {
        match self.moment {
            Moment::Seconds(seconds) => duration(seconds),
            Moment::Iterations(count) => counted(count as usize, "iteration"),
        }
    }

    /// What every table and chart says of itself.
    pub fn text(&self) -> String {
        format!("as every run stood after {}", self.moment())
    }
}

impl<'a> Results<'a> {
    /// Removes each solver or sweep that has a run which was still going, and whose trace is gone.
    /// That run's last value would flatter the solver, and so would the other runs alone, which are
    /// those that ended early. Returns a note on each of `labels` that is removed, or on all if empty.
    pub fn remove_untraced(&mut self, snapshot: &Snapshot, labels: &[&str]) -> Vec<String> {
        let mut untraced: BTreeMap<&str, usize> = BTreeMap::new();
        for series in &self.series {
            let records = series.all.values().flat_map(|cell| &cell.records);
            for _ in records.filter(|it| it.lacks_trace() && snapshot.going(it).is_some()) {
                *untraced.entry(family(series.solver)).or_default() += 1;
            }
        }
        let shown = self.only(labels).series;
        self.series.retain(|series| !untraced.contains_key(family(series.solver)));
        untraced.retain(|label, _| shown.iter().any(|it| family(it.solver) == *label));
        let note = |(label, runs)| {
            format!(
                "{label} is left out, since traces.csv has nothing on {} still going after {}; \
                 `regframe run` with --redo makes such runs again, with their traces",
                counted(runs, "run"),
                snapshot.moment()
            )
        };
        untraced.into_iter().map(note).collect()
    }

    /// The references and bounds stay those of the whole runs.
    pub fn at(mut self, snapshot: Option<&'a Snapshot>) -> Self {
        let Some(snapshot) = snapshot else { return self };
        for series in &mut self.series {
            series.snapshot = Some(snapshot);
            for cell in Rc::make_mut(&mut series.all).values_mut() {
                for record in &mut cell.records {
                    *record = snapshot.going(record).map_or(*record, |going| &going.record);
                }
            }
        }
        Self { snapshot: Some(snapshot), ..self }
    }
}

/// `None` if the run had ended by then, or counts no iterations where the moment is in those.
fn going(cell: &Cell, whole: &Record, moment: Moment) -> Option<Going> {
    let (solver, size, trace) = (cell.solver, cell.size(), &whole.trace);
    let mut is_exact = whole.knows_value_at(solver.time_limit_on(size), moment);
    let (known, elapsed_s, iterations, stop, had_more) = match moment {
        Moment::Seconds(seconds) if whole.elapsed_s > seconds => {
            let known = trace.partition_point(|point| point.elapsed_s <= seconds);
            let had_more = solver.time_limit_on(size).is_none_or(|limit| limit > seconds);
            (known, seconds, None, Stop::TimeLimit, had_more)
        }
        Moment::Seconds(_) => return None,
        Moment::Iterations(count) => {
            let all = whole.iterations.filter(|&all| all > count)?;
            let is_before = |point: &Improvement| point.iterations.is_some_and(|at| at <= count);
            let known = trace.iter().rposition(is_before).map_or(0, |last| last + 1);
            // An improvement that gave no count may have come before the moment too.
            is_exact &= trace.get(known).is_none_or(|next| next.iterations.is_some());
            let had_more = solver.iterations_on(size).is_none_or(|limit| limit > count);
            // The moment lies between two whose times are known.
            let counted = |point: &Improvement| Some((point.iterations?, point.elapsed_s));
            let (from, start) = trace[..known].last().and_then(counted).unwrap_or_default();
            let (to, end) =
                trace[known..].iter().find_map(counted).unwrap_or((all, whole.elapsed_s));
            let elapsed_s = start + (end - start) * (count - from) as f64 / (to - from) as f64;
            (known, elapsed_s, Some(count), Stop::IterationLimit, had_more)
        }
    };
    let objective = trace[..known].last().map(|point| point.objective);
    let mut record = Record {
        status: objective.map_or(Status::None, |_| Status::Feasible),
        stop,
        elapsed_s,
        iterations,
        bound: None,
        message: String::new(),
        late: false,
        ..whole.clone()
    };
    if known < trace.len() {
        record.trace.truncate(known);
        record.objective = objective;
        record.gap_percent =
            objective.zip(whole.optimum).map(|(it, least)| 100.0 * (it / least - 1.0));
        (record.frames, record.phases, record.gap_to_bound_percent) = Default::default();
    }
    let Record { run: key, repeat, seed, .. } = record;
    record.describe(&Run { key, case: cell.case, solver, repeat, seed });
    // Its true value lay between this point and the next that it is known not to have reached.
    let is_later = |point: &&Improvement| point.iterations.is_some() || iterations.is_none();
    let next = trace[known..].iter().find(is_later).or(trace.last()).filter(|_| !is_exact);
    let doubt = objective.zip(next).map_or(0.0, |(own, next)| (own - next.objective).abs());
    Some(Going { record, had_more, doubt })
}
