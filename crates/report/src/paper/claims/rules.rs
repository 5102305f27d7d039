//! Claims about the fast rules: 10, 11, 12, 14 and 22.

use regframe_results::text::decimal;

use super::exact::NO_PROBES;
use super::finding::{Basis, Finding, Test, Verdict};
use super::limits::{self, ENOUGH};
use super::ranking::values;
use super::ruling::{Due, Ruling, TOO_FEW};
use super::split::{by_rate, listed, mostly, percent, place, scores, share};
use super::split::{tests_by_rate, won_and_lost};
use crate::general::rows::{Cell, TIE};
use crate::paper::benchmark::{RATES, SIZES, grid};
use crate::paper::draws::has_inner_minimum;
use crate::paper::reading::Reading;
use crate::paper::study::Study;
use crate::stats::{largest, mean};

const NEED_RULES: &str = "`hr`, `gr1` and `gr2` on the same cases";

fn fitted(finding: Finding) -> Finding {
    let reason = "We chose both address ranges, and our reading of GR2, by their agreement with claims 10, 11 \
        and 14, so this is no independent evidence.";
    finding.weak_if(true, Basis::Fitted, reason)
}

/// Sets the other draws of the benchmark beside ours. If they disagree, the verdict depends on the draw.
fn redrawn(mut finding: Finding, claim: usize, study: &Study, reading: Reading) -> Finding {
    let all = study.probes.iter().flat_map(|it| &it.draws).filter(|_| reading == Reading::Inside);
    let all = Vec::from_iter(all.filter_map(|it| Some((&it.set, it.holds.get(&claim)?))));
    let Some((_, holds)) = all.iter().find(|it| *it.0 == study.set.name) else { return finding };
    let ours = finding.verdict == Verdict::Holds;
    if finding.verdict != Verdict::NotTested && holds.contains(&!ours) {
        let usual = |holds: &[bool]| mostly(holds.iter().copied());
        let ranges_differ = all.iter().any(|other| usual(other.1) != usual(holds));
        finding.on.extend(ranges_differ.then_some("the address range"));
        finding.on.push("the instances drawn");
        finding.verdict = Verdict::Depends;
    }
    let row = ("random draws on which the claim holds".into(), share(holds.iter().copied()));
    finding.rows.insert(1, row);
    Finding { main: 2, ..finding }
}

/// Claim 10.
pub const GR2_NEVER_BEST: Test = Test::EachReading(|study, reading| {
    let need = "`hr`, `gr1` and `gr2`, and `tabu` or `cp`";
    let ([hr, gr1, gr2], searches) = (study.rules(reading).ok_or(need)?, study.searches());
    searches.first().ok_or(need)?;
    let others = [&[hr, gr1], &searches[..]].concat();
    let unbeaten = |cell: &Cell| {
        cell.value().is_some_and(|own| values(&others, cell).iter().all(|&it| it >= own - TIE))
    };
    let best = Vec::from_iter(gr2.sound().map(|cell| (cell.baud(), unbeaten(cell))));
    let ever = best.iter().any(|case| case.1);
    // No search can beat an optimum.
    let is_final = gr2.sound().any(Cell::reached_optimum);
    let rivals = if is_final { &[] } else { &searches[..] };
    let is_open = ever && rivals.iter().any(|it| it.sound().count() < best.len());
    let finding =
        Finding::new(Ruling::praising(Verdict::of(!ever), rivals, Due::LongRun), &searches)
            .row("cases in which no method beat GR2", share(best.iter().map(|case| case.1)))
            .rows(by_rate(&best))
            .row("cases in which GR2 was optimal", share(gr2.sound().map(Cell::reached_optimum)))
            .unless(is_open, "A search might beat it on the cases that it did not run.")
            .unless(!ever && best.len() < ENOUGH, TOO_FEW);
    Ok(fitted(redrawn(finding, 10, study, reading)))
});

/// Claim 11.
pub const GR2_AT_LOW_RATES: Test = Test::EachReading(|study, reading| {
    let need = "`gr1` and `gr2` at every rate";
    let (gr1, gr2) = study.method("gr1").zip(study.rule("gr2", reading)).ok_or(need)?;
    let tests = tests_by_rate(gr2, gr1).ok_or(need)?;
    let verdict = Verdict::of_parts(tests[..2].iter().map(|it| Verdict::of_winner(it, gr2)));
    let finding = Finding::new(Ruling::at_any_budget(verdict), &[])
        .depending_on("which rates count as slow")
        .row("instances that GR2 won and lost at 9600 baud", won_and_lost(&tests[0], gr2))
        .rows(scores(&tests, gr2));
    Ok(fitted(redrawn(finding, 11, study, reading)))
});

/// Claim 12.
pub const BEST_RULE: Test = Test::EachReading(|study, reading| {
    let (best, searches) = (study.best_rule(reading), study.searches());
    let worst = largest(best.iter().map(|case| case.1)).ok_or(NEED_RULES)?;
    let near = Vec::from_iter(best.iter().map(|it| (it.0.baud(), it.1 <= limits::BEST_RULE)));
    let holds = mostly(near.iter().map(|case| case.1));
    let near_found = mostly(best.iter().map(|(cell, own)| {
        values(&searches, cell).iter().all(|found| 100.0 * own <= limits::BEST_RULE * found)
    }));
    let is_weak = |here: &_| {
        let cases = || best.iter().filter(|case| place(case.0) == *here);
        cases().next().is_some() && !mostly(cases().map(|case| case.1 <= limits::BEST_RULE))
    };
    let finding = Finding::new(Ruling::at_any_budget(Verdict::of(holds)), &[])
        .row("cases within 5%", share(near.iter().map(|case| case.1)))
        .rows(by_rate(&near))
        .row("half or fewer (registers at baud)", listed(&Vec::from_iter(grid().filter(is_weak))))
        .row("worst gap", percent(worst - 100.0))
        .unless(
            !holds && near_found,
            "It is mostly within 5% of the best found, the paper's measure.",
        )
        .unless(best.len() < ENOUGH, TOO_FEW);
    Ok(redrawn(finding, 12, study, reading))
});

/// Claim 14.
pub const THRESHOLD: Test = Test::EachReading(|study, reading| {
    study.rule("hr", reading).ok_or("`hr`")?;
    let cases = study.probes.ok_or(NO_PROBES)?.covered(study.set);
    cases.first().filter(|case| !case.1.curve(reading).is_empty()).ok_or(NO_PROBES)?;
    let inner =
        || cases.iter().map(|(size, it)| ((*size, it.baud), has_inner_minimum(it.curve(reading))));
    let failed = Vec::from_iter(inner().filter(|case| !case.1).map(|case| case.0));
    let at_size = |size| Verdict::of(failed.iter().all(|place| place.0 != size));
    let finding = Finding::new(Ruling::at_any_budget(Verdict::of_parts(SIZES.map(at_size))), &[])
        .depending_on("size")
        .row("cases in which an inner threshold is best", share(inner().map(|case| case.1)))
        .row("exceptions (registers at baud)", listed(&failed))
        .unless(cases.len() < ENOUGH, TOO_FEW);
    Ok(fitted(redrawn(finding, 14, study, reading)))
});

/// Claim 22.
pub const SLIGHTLY_WORSE: Test = Test::EachReading(|study, reading| {
    let need = "the three rules, `cp`, and `tabu` with several starts, on the same 30 cases";
    let (cp, tabu) = study.broad_model("cp").zip(study.multi_start_tabu()).ok_or(need)?;
    let gaps = |(cell, rule): (&Cell, f64)| match values(&[cp, tabu], cell)[..] {
        [cp, tabu] => Some([rule, cp, tabu].map(|value| value - 100.0)),
        _ => None,
    };
    let cases = Vec::from_iter(study.best_rule(reading).into_iter().filter_map(gaps));
    cases.get(ENOUGH - 1).ok_or(need)?;
    let means_of = |cases: &[[f64; 3]]| {
        [0, 1, 2].map(|own| mean(cases.iter().map(|it| it[own])).unwrap_or_default())
    };
    let text = |means: [f64; 3]| means.map(|gap| decimal(gap, 1) + "%").join(" / ");
    let at_rate = |baud: u32| {
        let best = study.best_rule(reading).into_iter().filter(|case| case.0.baud() == baud);
        let cases = Vec::from_iter(best.filter_map(gaps));
        (!cases.is_empty()).then(|| (format!("at {baud} baud"), means_of(&cases)))
    };
    let by_rate = Vec::from_iter(RATES.into_iter().filter_map(at_rate));
    let leads_somewhere = by_rate.iter().any(|(_, [rule, cp, tabu])| *rule < cp.max(*tabu));
    let means = means_of(&cases);
    let (slight, due) = (limits::BEST_RULE - 100.0, Due::Settling(&|_| true));
    let parts = [(cp, means[1]), (tabu, means[2])].map(|(search, gap)| match means[0] - gap {
        lead if lead <= 0.0 => Ruling::praising(Verdict::DoesNotHold, &[search], due),
        // Even the optimum is only slightly ahead.
        _ if means[0] <= slight => Ruling::at_any_budget(Verdict::Holds),
        lead => Ruling::faulting(Verdict::of(lead <= slight), &[search], due),
    });
    Ok(Finding::new(Ruling::of_parts(parts), &[cp, tabu])
        .depending_on("the search that they are compared with")
        .row("mean gap of the best rule / CP / tabu search", text(means))
        .rows(by_rate.into_iter().map(|(label, means)| (label, text(means))))
        .row(
            "cases in which CP beat the best rule",
            share(cases.iter().map(|it| it[1] < it[0] - TIE)),
        )
        .row(
            "cases in which tabu search beat it",
            share(cases.iter().map(|it| it[2] < it[0] - TIE)),
        )
        .note_if(
            leads_somewhere,
            "It is judged over all rates together. At some, the best rule is ahead of a search.",
        )
        .about(cp))
});
