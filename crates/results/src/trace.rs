//! How a long trace is thinned, and what a stored one can therefore tell.
//!
//! A thinned trace keeps its first and last points, and those that make three answers exact or close:
//!
//! - when the run first reached each of [`TARGETS_PERCENT`];
//! - its value at each round moment, which is 1, 2 or 5 times a power of ten, and at its time limit;
//! - its value at any other moment. The trace then shows it at most twice as far from the final value
//!   as it was, and at most √2 times as far once it was within 4%.

use crate::experiment::{Case, ProblemKind};
use crate::outcome::Improvement;
use crate::record::Record;

/// The gaps for which reports give the time that a run took to reach them.
pub const TARGETS_PERCENT: [f64; 4] = [5.0, 1.0, 0.1, 0.0];

/// A trace with no more points than this is kept whole.
const SHORT_TRACE: usize = 64;
/// The earliest round time, in nanoseconds.
const MILLISECOND: u64 = 1_000_000;
/// A point this close to a target, as a share, is kept whichever side of it rounding puts it on.
const EDGE: f64 = 1e-8;

/// How far a run has come.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Moment {
    Seconds(f64),
    Iterations(u64),
}

/// What reports will measure a run's trace against.
pub struct Landmarks {
    reference: Reference,
    time_limit_s: Option<f64>,
}

enum Reference {
    Optimum(Option<f64>),
    /// A report's reference is the best of the record and all runs, so it is not known in advance.
    Record(Option<f64>),
}

impl Landmarks {
    pub fn grouping(optimum: Option<f64>, time_limit_s: Option<f64>) -> Self {
        Self { reference: Reference::Optimum(optimum), time_limit_s }
    }

    pub fn scheduling(record: Option<f64>, time_limit_s: Option<f64>) -> Self {
        Self { reference: Reference::Record(record), time_limit_s }
    }

    pub fn thin(&self, trace: Vec<Improvement>) -> Vec<Improvement> {
        let [first, .., last] = trace[..] else { return trace };
        if trace.len() <= SHORT_TRACE {
            return trace;
        }
        let rung = |point: Improvement| rung(point.objective, last.objective);
        let inner = trace.windows(3).filter_map(|points| {
            let [before, point, after] = [points[0], points[1], points[2]];
            let is_kept = rung(before) != rung(point)
                || self.may_reach_a_target(before.objective, point.objective, last.objective)
                || self.spans_a_round_moment(point, after);
            is_kept.then_some(point)
        });
        [first].into_iter().chain(inner).chain([last]).collect()
    }

    /// Whether the step from `before` to `value` may be the first to reach a target.
    fn may_reach_a_target(&self, before: f64, value: f64, last: f64) -> bool {
        match self.reference {
            Reference::Optimum(optimum) => optimum.is_some_and(|optimum| {
                let mut levels = TARGETS_PERCENT.iter().map(|gap| optimum * (1.0 + gap / 100.0));
                levels.any(|level| before > level * (1.0 - EDGE) && value <= level * (1.0 + EDGE))
            }),
            Reference::Record(record) => value <= loosest_target(highest_reference(record, last)),
        }
    }

    /// Whether `point` was the best solution at a round moment, or at the time limit.
    fn spans_a_round_moment(&self, point: Improvement, next: Improvement) -> bool {
        let by_count = |count| next.iterations.is_none_or(|next| round_up(count) < next);
        // Without a time limit the clock decides nothing, so that the trace is the same on any machine.
        let by_clock = |limit: f64| {
            let (from, to) = (nanoseconds(point.elapsed_s), nanoseconds(next.elapsed_s));
            round_up(from.max(MILLISECOND)) < to || (from..to).contains(&nanoseconds(limit))
        };
        point.iterations.is_some_and(by_count) || self.time_limit_s.is_some_and(by_clock)
    }
}

/// Values that are about as far from the final one have the same rung. A rung ends at 4%, and others
/// at each doubling above that, and at each step of √2 below.
fn rung(value: f64, last: f64) -> f64 {
    let doublings = (100.0 * (value - last).abs() / if last > 0.0 { last } else { 1.0 }).log2();
    (doublings + doublings.min(2.0)).ceil()
}

/// The highest reference that a report may choose for a run that ended at `last`.
fn highest_reference(record: Option<f64>, last: f64) -> f64 {
    record.map_or(last, |record| record.max(last))
}

/// No value above this has reached any target.
fn loosest_target(reference: f64) -> f64 {
    reference * (1.0 + TARGETS_PERCENT[0] / 100.0) * (1.0 + EDGE)
}

/// The least of 1, 2, 5, 10, 20, 50 and so on that is not below `count`.
fn round_up(count: u64) -> u64 {
    let power = 10_u64.pow(count.max(1).ilog10());
    let mut steps = [1, 2, 5, 10].into_iter().map(|step| power.saturating_mul(step));
    steps.find(|&round| round >= count).unwrap_or(u64::MAX)
}

fn nanoseconds(seconds: f64) -> u64 {
    (seconds * 1e9).round() as u64
}

impl Record {
    /// Whether it has a solution but no trace, as when `traces.csv` was cut down to save space.
    pub fn lacks_trace(&self) -> bool {
        self.objective.is_some() && self.trace.is_empty()
    }

    /// Whether its trace is known to hold every improvement that the run reported.
    pub fn trace_is_whole(&self) -> bool {
        self.improvements == Some(self.trace.len())
    }

    /// Whether its trace is whole, or was thinned by the rule that keeps the first point to reach
    /// each of [`TARGETS_PERCENT`]. Only that rule counts the improvements that it drops.
    pub fn trace_keeps_targets(&self) -> bool {
        self.trace_is_whole() || self.improvements.is_some() && !self.trace.is_empty()
    }

    /// Whether the last point of its trace up to `moment` is sure to be the solution that it had then.
    pub fn knows_value_at(&self, time_limit_s: Option<f64>, moment: Moment) -> bool {
        let has_come = |point: &Improvement| match moment {
            Moment::Seconds(seconds) => Some(point.elapsed_s <= seconds),
            Moment::Iterations(count) => point.iterations.map(|own| own <= count),
        };
        let is_round = match moment {
            Moment::Seconds(seconds) => time_limit_s.is_some_and(|limit| {
                let time = nanoseconds(seconds);
                time == nanoseconds(limit) || time == round_up(time.max(MILLISECOND))
            }),
            Moment::Iterations(count) => count == round_up(count),
        };
        let have_come: Option<Vec<bool>> = self.trace.iter().map(has_come).collect();
        match have_come.as_deref() {
            None => false,
            Some([]) => self.objective.is_none(),
            // No rule has ever dropped the first point or the last.
            Some([false, ..] | [.., true]) => true,
            Some(_) => self.trace_is_whole() || self.trace_keeps_targets() && is_round,
        }
    }

    /// Whether its trace is sure to show when it first came within each of [`TARGETS_PERCENT`] of
    /// `reference`, if it ever did.
    pub fn knows_arrival(&self, case: Case, reference: f64) -> bool {
        let Some(last) = self.objective else { return true };
        let was_foreseen = match case.kind() {
            ProblemKind::Grouping => self
                .optimum
                .is_some_and(|optimum| (optimum - reference).abs() <= optimum * EDGE / 2.0),
            ProblemKind::Scheduling => {
                reference <= highest_reference(case.best_known().map(|record| record.peak), last)
            }
        };
        last > loosest_target(reference)
            || self.trace.len() == 1
            || self.trace_is_whole()
            || self.trace_keeps_targets() && was_foreseen
    }

    /// When the run first came within 1% of its final value.
    pub fn seconds_to_one_percent(&self) -> Option<f64> {
        let last = self.trace.last()?.objective;
        Some(self.trace.iter().find(|point| point.objective <= 1.01 * last)?.elapsed_s)
    }
}

#[cfg(test)]
mod tests {
    use regframe_solver::rand::RngExt;
    use regframe_solver::{Budget, Context};
    use serde_json::json;

    use super::*;
    use crate::experiment::Set;

    const TIME_LIMIT_S: f64 = 0.37;

    /// It falls from 3000 towards 1000, by steps and after waits that are drawn from `seed`.
    fn long_trace(seed: u64) -> Vec<Improvement> {
        let mut context = Context::new(seed, Budget::default());
        let (rng, mut count, mut excess) = (context.rng(), 0_u64, 2000.0);
        let point = |_| {
            count += rng.random_range(1..=1 + count / 50);
            excess *= rng.random_range(0.96..0.999);
            let elapsed_s = count as f64 / 1e4;
            Improvement { elapsed_s, iterations: Some(count), objective: 1000.0 + excess }
        };
        (0..400 + 10 * seed).map(point).collect()
    }

    fn arrivals(trace: &[Improvement], reference: f64) -> [Option<&Improvement>; 4] {
        let first =
            |gap: f64| trace.iter().find(|it| it.objective <= reference * (1.0 + gap / 100.0));
        TARGETS_PERCENT.map(first)
    }

    fn value_at(trace: &[Improvement], seconds: f64) -> Option<f64> {
        trace.iter().rfind(|point| point.elapsed_s <= seconds).map(|point| point.objective)
    }

    #[test]
    fn a_thinned_trace_answers_as_the_whole_one_does() {
        for seed in 0..20 {
            let whole = long_trace(seed);
            let last = whole[whole.len() - 1].objective;
            let thinned = Landmarks::grouping(Some(999.9), Some(TIME_LIMIT_S)).thin(whole.clone());
            assert!(thinned.len() < whole.len() / 5, "{}", thinned.len());
            assert_eq!(arrivals(&thinned, 999.9), arrivals(&whole, 999.9));
            for seconds in [0.001, 0.002, 0.005, 0.01, 0.05, 0.2, TIME_LIMIT_S, 0.5, 1.0, 1e3] {
                assert_eq!(value_at(&thinned, seconds), value_at(&whole, seconds), "{seconds}");
            }
            for point in &whole {
                let excess = point.objective - last;
                let most = if excess <= 0.04 * last { 2.0_f64.sqrt() } else { 2.0 };
                let shown = value_at(&thinned, point.elapsed_s).unwrap() - last;
                assert!((excess..=most * excess).contains(&shown), "{shown} for {excess}");
            }

            let thinned = Landmarks::scheduling(Some(1020.0), None).thin(whole.clone());
            assert!(thinned.len() < whole.len());
            for reference in [1020.0, last, 993.0, 960.0] {
                assert_eq!(arrivals(&thinned, reference), arrivals(&whole, reference));
            }
        }
    }

    /// A row with `trace`, whose run made so many `improvements`, on a case whose optimum is 1000.
    fn row(trace: &[Improvement], improvements: Option<usize>) -> Record {
        let objective = trace[trace.len() - 1].objective;
        let table = format!(
            "instance,registers,baud,solver,repeat,seed,status,stop,objective,optimum,iterations,\
             elapsed_s,cpu_s,peak_memory_bytes,frames,message,stderr,run\n\
             one,1,9600,mine,1,1,feasible,finished,{objective},1000,,1,1,1,7,,,r0000000000000000"
        );
        let row = csv::Reader::from_reader(table.as_bytes()).deserialize().next().unwrap().unwrap();
        Record { trace: trace.to_vec(), improvements, ..row }
    }

    #[test]
    fn a_row_says_which_answers_its_trace_is_sure_of() {
        let (whole, limit) = (long_trace(10), Some(TIME_LIMIT_S));
        let thinned = Landmarks::grouping(Some(1000.0), limit).thin(whole.clone());
        // The last is a row of an earlier format, which does not say how it was thinned.
        let count = Some(whole.len());
        let rows = [row(&whole, count), row(&thinned, count), row(&thinned, None)];
        for (limit, moment, known) in [
            (limit, Moment::Seconds(0.02), [true, true, false]),
            (limit, Moment::Seconds(TIME_LIMIT_S), [true, true, false]),
            (limit, Moment::Seconds(0.03), [true, false, false]),
            (None, Moment::Seconds(0.02), [true, false, false]),
            (None, Moment::Seconds(1e-6), [true; 3]),
            (None, Moment::Seconds(3e3), [true; 3]),
            (None, Moment::Iterations(200), [true, true, false]),
            (None, Moment::Iterations(300), [true, false, false]),
        ] {
            let knows = rows.each_ref().map(|row| row.knows_value_at(limit, moment));
            assert_eq!(knows, known, "{moment:?} of {limit:?}");
        }

        for (periods, reference, known) in [
            (None, 1000.0, [true, true, false]),
            (None, 990.0, [true, false, false]),
            (None, 900.0, [true; 3]),
            (Some("2"), 990.0, [true, true, false]),
            (Some("2"), 1010.0, [true, false, false]),
        ] {
            let mut instance = json!({"name": "one", "number": 1, "sha256": "", "registers": "7"});
            periods.into_iter().for_each(|periods| instance["periods"] = periods.into());
            let set = json!({"name": "set", "bauds": [9600], "instances": [instance]});
            let set: Set = serde_json::from_value(set).unwrap();
            let case = set.cases().next().unwrap();
            let knows = rows.each_ref().map(|row| row.knows_arrival(case, reference));
            assert_eq!(knows, known, "{reference} with periods {periods:?}");
        }
    }

    #[test]
    fn without_a_time_limit_only_iterations_decide_what_is_kept() {
        let (whole, landmarks) = (long_trace(1), Landmarks::grouping(Some(1000.0), None));
        let slower = whole.iter().map(|&it| Improvement { elapsed_s: 3.3 * it.elapsed_s, ..it });
        let counts = |trace: Vec<Improvement>| Vec::from_iter(trace.iter().map(|it| it.iterations));
        let thinned = landmarks.thin(whole.clone());
        for count in [1, 20, 500, 1000, 5000] {
            let at = |trace: &[Improvement]| {
                trace.iter().rfind(|it| it.iterations <= Some(count)).copied()
            };
            assert_eq!(at(&thinned), at(&whole));
        }
        assert_eq!(counts(landmarks.thin(slower.collect())), counts(thinned));
        assert_eq!(landmarks.thin(whole[..SHORT_TRACE].to_vec()).len(), SHORT_TRACE);
    }
}
