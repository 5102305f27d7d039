//! Claims about exact answers: 1, 2, 3 and 15.

use regframe_results::text::{decimal, duration};

use super::finding::{Finding, Test, Verdict};
use super::limits::ENOUGH;
use super::ruling::{Due, Ruling};
use super::split::share;
use crate::general::rows::{Cell, Series, TIE};
use crate::paper::growth::{Growth, HOUR};
use crate::stats::median;

pub const NO_PROBES: &str = "probes.json, which `regframe run` writes if the folder has none";

/// Claim 1.
pub const EXAMPLE: Test = Test::Once(|study| {
    let example = &study.probes.ok_or(NO_PROBES)?.example;
    let (four, five) = (example.groupings[2].objective, example.optimum_with_five);
    let ruling = Ruling::at_any_budget(Verdict::of((four, five) == (96.0, 93.0)));
    Ok(Finding::new(ruling, &[]).row("the two optima", format!("{four} and {five}")))
});

/// Claim 2.
pub const THEOREM: Test = Test::EachBenchmark(|study| {
    let cases = study.probes.ok_or(NO_PROBES)?.covered(study.set);
    cases.first().ok_or(NO_PROBES)?;
    let hits = || cases.iter().map(|(_, it)| it.theorem[0] <= it.theorem[1] * (1.0 + 1e-12));
    let ruling = Ruling::at_any_budget(Verdict::of(hits().all(|hit| hit)));
    Ok(Finding::new(ruling, &[]).row("cases in which the rule is optimal", share(hits())))
});

/// Claim 3.
pub const EXHAUSTIVE: Test = Test::Once(|study| {
    let need = "a timed enumeration: delete probes.json, and run the experiment again";
    let times = study.literal_times();
    let line = Growth::of(&times).ok_or(need)?;
    let (growth, reach) = (line.factor(), line.size_at(HOUR).round());
    let verdict = match ((1.8..=2.2).contains(&growth), (30.0..=40.0).contains(&reach)) {
        (true, false) => Verdict::Depends,
        (doubles, _) => Verdict::of(doubles),
    };
    let main = format!("{} times for each register, to an hour for {reach}", decimal(growth, 2));
    Ok(Finding::new(Ruling::at_any_budget(verdict), &[])
        .depending_on("the speed of code and machine")
        .row("growth of the time", main)
        .rows(times.iter().map(|&(size, time)| (format!("{size} registers"), duration(time))))
        .timing(&study.series)
        .note("The hour is extrapolated. Our own exhaustive search is much faster, and has no part in this verdict."))
});

/// Claim 15.
pub const NO_FAST_METHOD: Test = Test::EachBenchmark(|study| {
    let need = "`exact`, the three rules and a search, on 30 cases of up to 500 registers";
    let exact = study.method("exact").filter(|it| it.sound().count() >= ENOUGH).ok_or(need)?;
    let (reading, searches) = (study.main_reading(), study.searches());
    study.rules(reading).and(searches.first()).ok_or(need)?;
    let time =
        |series: &Series| median(series.sound().filter(|cell| cell.size() == 500).map(Cell::time));
    let papers = study.papers_methods(reading);
    let timed = papers.iter().filter_map(|series| Some((series, time(series)?)));
    let (fastest, least) = timed.min_by(|a, b| a.1.total_cmp(&b.1)).ok_or(need)?;
    let beaten = |cell: &Cell| {
        let mut others = papers.iter().filter_map(|series| series.beside(cell)?.value());
        cell.value().is_none_or(|own| others.any(|other| other < own - TIE))
    };
    let (own, loses) = (time(exact).ok_or(need)?, fastest.sound().any(beaten));
    let overtaken = loses && exact.sound().all(Cell::proved) && own < 0.01;
    let verdict = if overtaken { Verdict::Superseded } else { Verdict::of(loses) };
    Ok(Finding::new(Ruling::praising(verdict, &searches, Due::LongRun), &[exact])
        .timing([exact, fastest])
        .row("median time of our exact method for 500 registers", duration(own))
        .row("cases that it proved optimal", share(exact.sound().map(Cell::proved)))
        .row("the paper's fastest method", format!("{}, {}", fastest.name(), duration(least)))
        .row("cases in which another of them beat it", share(fastest.sound().map(beaten))))
});
