//! Claims about single runs of tabu search: 5, 6, 7 and 19.

use regframe_results::Record;

use super::finding::{Basis, Finding, Test, Verdict};
use super::limits::{self, AT_ONCE, ENOUGH, LEVEL, TABU_MEDIAN, TABU_WORST};
use super::ruling::{Due, Ruling};
use super::split::{Place, by_rate, listed, one_sided, percent, place, share};
use crate::general::rows::{Cell, Series};
use crate::paper::benchmark::{RATES, SIZES, grid};
use crate::paper::roles::{LONG_SECONDS, Role, SHORT_SECONDS};
use crate::paper::roles::{last_improvement, within_one_percent};
use crate::stats::{fit, largest, median};

/// The paper's tabu list. A start that cannot even fill it is another kind of search.
const TENURE: f64 = 10_000.0;
/// The authors may have made this many times the moves that we estimate.
const MOST_MOVES: f64 = 3.5;
const NEED_LONG: &str = "`tabu` with one start, at every size and rate";

/// For a finding that turns on how long the search ran, where the paper's had `seconds`.
pub fn at_effort(finding: Finding, tabu: &Series, seconds: f64) -> Finding {
    let starts = tabu.solver.starts() as f64 / f64::from(tabu.solver.runs_combined());
    let moves = tabu.sound().flat_map(|cell| {
        let budget = cell.solver.iterations_on(cell.size()).filter(|_| cell.solver.until_optimal);
        cell.records.iter().filter_map(move |run| Some(budget.or(run.iterations)? as f64))
    });
    let too_short = median(moves).is_none_or(|moves| moves / starts < TENURE);
    let seconds = seconds / f64::from(tabu.solver.runs_combined());
    let finding = finding.unless(too_short, "A start of under 10,000 moves is too short to judge.");
    let estimated = "Tabu search had the authors' effort in moves, which we estimate from the time of their \
        exhaustive search. They may have made up to 3.5 times as many, or somewhat fewer.";
    let other = "Tabu search did not have the authors' effort, and another length of run may give another result.";
    let finding = finding.note_if(tabu.solver.had_moves(seconds), estimated);
    finding.weak_if(!tabu.solver.had(seconds), Basis::SmallSample, other)
}

/// A measure of the runs at one size and rate.
struct Sample {
    at: Place,
    values: Vec<f64>,
    median: f64,
}

/// At every size and rate, or not at all.
fn samples(tabu: &Series, of: impl Fn(&Cell, &Record) -> Option<f64>) -> Option<Vec<Sample>> {
    let sample = |at: Place| {
        let cells = tabu.sound().filter(|cell| place(cell) == at);
        let runs = cells.flat_map(|cell| cell.records.iter().map(move |run| (cell, run)));
        let values: Vec<f64> = runs.filter_map(|(cell, run)| of(cell, run)).collect();
        Some(Sample { at, median: median(values.iter().copied())?, values })
    };
    grid().map(sample).collect()
}

fn above(samples: &[Sample], limit: f64) -> Vec<Place> {
    samples.iter().filter(|it| it.median > limit).map(|it| it.at).collect()
}

/// Where the runs leave it open on which side of `limit` the true median lies.
fn noisy(samples: &[Sample], limit: f64) -> Vec<Place> {
    let is_clear = |it: &Sample| one_sided(it.values.iter().map(|&value| value > limit));
    samples.iter().filter(|it| !is_clear(it)).map(|it| it.at).collect()
}

/// How many of the runs are later than `limit`.
fn late_runs(sample: &Sample, limit: f64) -> usize {
    sample.values.iter().filter(|&&value| value > limit).count()
}

/// Whether a size and rate with a late median has too many late runs for chance, were lateness as
/// likely everywhere. It is a binomial test, corrected for having looked at every size and rate.
fn is_bunched(samples: &[Sample], limit: f64) -> bool {
    let total = |count: &dyn Fn(&Sample) -> usize| samples.iter().map(count).sum::<usize>() as f64;
    let usual = total(&|it| late_runs(it, limit)) / total(&|it| it.values.len());
    samples.iter().filter(|it| it.median > limit).any(|it| {
        let runs = it.values.len();
        let ways = |late| (0..late).map(|k| (runs - k) as f64 / (k + 1) as f64).product::<f64>();
        let chance = |late: usize| {
            ways(late) * usual.powi(late as i32) * (1.0 - usual).powi((runs - late) as i32)
        };
        (late_runs(it, limit)..=runs).map(chance).sum::<f64>() * (samples.len() as f64) < LEVEL
    })
}

fn highest(samples: &[Sample]) -> String {
    largest(samples.iter().map(|it| it.median)).map(percent).unwrap_or_default()
}

/// Whether a line fitted to the medians slopes up with size at each rate, and with rate at each size
/// above 35. Medians that are level throughout have no trend either way.
fn trend(samples: &[Sample]) -> (Verdict, [(String, String); 2]) {
    let rises = |on_line: &dyn Fn(Place) -> bool| {
        let line = samples.iter().filter(|it| on_line(it.at)).map(|it| it.median);
        let points: Vec<(f64, f64)> = (0..).map(f64::from).zip(line).collect();
        let level = points.iter().all(|point| point.1 == points[0].1);
        fit(&points).filter(|_| !level).map(|(slope, _)| slope > 0.0)
    };
    let with_size = RATES.map(|rate| rises(&|at| at.1 == rate));
    let with_rate = Vec::from_iter(SIZES[1..].iter().map(|&size| rises(&|at| at.0 == size)));
    let slopes =
        Vec::from_iter(with_size.iter().chain(&with_rate).flatten().map(|&up| Verdict::of(up)));
    let row = |label: &str, lines: &[Option<bool>]| {
        let rising = share(lines.iter().map(|&line| line == Some(true)));
        match lines.iter().filter(|line| line.is_none()).count() {
            0 => (label.into(), rising),
            level => (label.into(), format!("{rising}, and {level} level")),
        }
    };
    let rows = [
        row("rates at which the fitted line rises with size", &with_size),
        row("sizes above 35 at which it rises with rate", &with_rate),
    ];
    (if slopes.is_empty() { Verdict::DoesNotHold } else { Verdict::of_parts(slopes) }, rows)
}

/// The rows and doubts of a claim that the long run's median moment is never later than `limit`. Late
/// medians that are all noisy are put down to chance, unless the late runs are `bunched` there.
fn timed(
    finding: Finding,
    long: &Series,
    moments: &[Sample],
    limit: f64,
    bunched: bool,
) -> Finding {
    let (late, noisy) = (above(moments, limit), noisy(moments, limit));
    let is_noise = late.iter().all(|at| noisy.contains(at));
    let cause = if is_noise && !bunched && !late.is_empty() { "chance" } else { "size and rate" };
    let reason = "Where fewer than nine of ten runs lie on one side of the limit, their median is too noisy to tell.";
    let finding = finding
        .depending_on(cause)
        .row(&format!("later than {limit}% (registers at baud)"), listed(&late))
        .row("too noisy to tell (registers at baud)", listed(&noisy))
        .note_if(!noisy.is_empty(), reason)
        .weak_if(!noisy.is_empty() && is_noise, Basis::SmallSample, reason);
    at_effort(finding, long, LONG_SECONDS)
}

/// The paper repeats its short runs on the first instance of each size.
fn on_first(cell: &Cell, run: &Record) -> Option<f64> {
    run.gap_percent.filter(|_| cell.case.instance.number == 1)
}

/// Claim 5.
pub const SMALL_CASES: Test = Test::EachBenchmark(|study| {
    let need = "30 runs of `tabu`, with `repeats` of 5 or more, on one instance of 35 registers";
    let short = study.short_tabu().ok_or(need)?;
    let cells = short.sound().filter(|it| (it.size(), it.case.instance.number) == (35, 1));
    let runs = cells.flat_map(|cell| cell.records.iter().map(|run| (cell.baud(), run)));
    let hits = Vec::from_iter(runs.map(|(baud, run)| (baud, run.gap_percent == Some(0.0))));
    hits.get(ENOUGH - 1).ok_or(need)?;
    let verdict = Verdict::of(hits.iter().all(|hit| hit.1));
    Ok(Finding::new(Ruling::praising(verdict, &[short], Due::ShortRun), &[short])
        .row("short runs that reached the optimum", share(hits.iter().map(|hit| hit.1)))
        .rows(by_rate(&hits)))
});

/// Claim 6.
pub const DEVIATION: Test = Test::EachBenchmark(|study| {
    let need = "`tabu` with `repeats` of 5 or more, at every size and rate";
    let short = study.short_tabu().ok_or(need)?;
    let gaps = samples(short, on_first).ok_or(need)?;
    let worst = largest(gaps.iter().flat_map(|it| it.values.iter().copied())).ok_or(need)?;
    let (high, (rising, slopes)) = (above(&gaps, TABU_MEDIAN - 100.0), trend(&gaps));
    let is_near = high.len() <= 2 && worst <= TABU_WORST - 100.0;
    let verdict = if is_near { rising } else { Verdict::DoesNotHold };
    let finding = Finding::new(Ruling::praising(verdict, &[short], Due::ShortRun), &[short])
        .depending_on("size and rate")
        .row("gap of the worst run", percent(worst))
        .row("highest median gap", highest(&gaps))
        .row("medians over 10% (registers at baud)", listed(&high))
        .rows(slopes);
    Ok(at_effort(finding, short, SHORT_SECONDS))
});

/// Claim 7.
pub const EARLY: Test = Test::EachBenchmark(|study| {
    let long = study.long_tabu().ok_or(NEED_LONG)?;
    let moments = samples(long, within_one_percent).ok_or(NEED_LONG)?;
    let early = || moments.iter().map(|it| it.median <= AT_ONCE);
    let still = listed(&above(&moments, MOST_MOVES * AT_ONCE));
    let [there, elsewhere] = [true, false].map(|late| {
        let places = moments.iter().filter(|it| (it.median > AT_ONCE) == late);
        share(places.flat_map(|it| &it.values).map(|&moment| moment > AT_ONCE))
    });
    let verdict = Verdict::of_parts(early().map(Verdict::of));
    let finding = Finding::new(Ruling::praising(verdict, &[long], Due::LongRun), &[long])
        .row("sizes and rates at which it takes at most 1% of the run", share(early()))
        .row("latest median, as a share of the run", highest(&moments));
    Ok(timed(finding, long, &moments, AT_ONCE, is_bunched(&moments, AT_ONCE))
        .row(
            "late runs where the median is late, and elsewhere",
            format!("{there}, and {elsewhere}"),
        )
        .row("late even in a run 3.5 times as long", still))
});

/// Claim 19.
pub const LAST_IMPROVEMENT: Test = Test::EachBenchmark(|study| {
    let (long, limit) = (study.long_tabu().ok_or(NEED_LONG)?, limits::LAST_IMPROVEMENT);
    let moments = samples(long, last_improvement).ok_or(NEED_LONG)?;
    let (late, noisy) = (above(&moments, limit), noisy(&moments, limit));
    let (rising, slopes) = trend(&moments);
    let verdict = match (late.is_empty(), late.iter().all(|at| noisy.contains(at))) {
        (true, _) => rising,
        (false, true) if rising != Verdict::DoesNotHold => Verdict::Depends,
        _ => Verdict::DoesNotHold,
    };
    let finding = Finding::new(Ruling::praising(verdict, &[long], Due::LongRun), &[long])
        .row("latest median, as a share of the run", highest(&moments))
        .rows(slopes);
    // The claim itself says that late runs gather at some sizes and rates.
    Ok(timed(finding, long, &moments, limit, false))
});
