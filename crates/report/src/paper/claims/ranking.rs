//! Claims that rank methods against each other: 8, 9, 13, 18 and 21.

use regframe_results::text::{decimal, significant};

use super::finding::{Finding, Test, Verdict};
use super::limits::{ENOUGH, LEVEL};
use super::ruling::{Due, Ruling};
use super::split::{FAST, Place, SLOW, listed, place, scores, share, tests_by_rate, won_and_lost};
use super::tabu::at_effort;
use crate::general::comparisons::{Comparison, by_instance};
use crate::general::rows::{Cell, Series, TIE};
use crate::paper::benchmark::{SIZES, grid};
use crate::paper::roles::{LONG_SECONDS, Role};
use crate::paper::study::Study;
use crate::stats::{largest, mean, median, signed_rank};

const NEED_BOTH: &str =
    "`tabu` with one start and with several, at every size and rate and with the same total budget";

fn long_and_multi<'s, 'a>(study: &'s Study<'a>) -> Option<(&'s Series<'a>, &'s Series<'a>)> {
    let both = study.long_tabu().zip(study.multi_start_tabu());
    both.filter(|(long, multi)| long.solver.total() == multi.solver.total())
}

/// The results of `methods` on a case.
pub fn values(methods: &[&Series], cell: &Cell) -> Vec<f64> {
    methods.iter().filter_map(|series| series.all.get(&cell.id())?.value()).collect()
}

/// Claim 8.
pub const MULTI_START: Test = Test::EachBenchmark(|study| {
    let (long, multi) = long_and_multi(study).ok_or(NEED_BOTH)?;
    let whole = Comparison::new(multi, long, |cell| cell.sound);
    let rates = tests_by_rate(multi, long).ok_or(NEED_BOTH)?;
    let mut sizes = SIZES.map(|n| Comparison::new(multi, long, |it| it.sound && it.size() == n));
    Comparison::correct(&mut sizes);
    let favours = |series: &Series| {
        rates.iter().chain(&sizes).any(|it| it.is_significant() && it.better == series.label())
    };
    let verdict = match Verdict::of_winner(&whole, multi) {
        Verdict::Holds if favours(long) => Verdict::Depends,
        Verdict::DoesNotHold if favours(multi) => Verdict::Depends,
        verdict => verdict,
    };
    let by_size = SIZES.iter().zip(&sizes);
    let ruling = Ruling::ranking(verdict, &[multi], &[long], Due::Settling(&|_| true));
    let finding = Finding::new(ruling, &[long, multi])
        .depending_on("size and rate")
        .row("instances that many starts won and lost", won_and_lost(&whole, multi))
        .row("test over all instances", whole.score(multi.label()))
        .rows(scores(&rates, multi))
        .rows(by_size.map(|(n, it)| (format!("with {n} registers"), it.score(multi.label()))));
    Ok(at_effort(finding, multi, LONG_SECONDS))
});

/// Claim 18.
pub const WHERE_RESTARTS_HELP: Test = Test::EachBenchmark(|study| {
    let (long, multi) = long_and_multi(study).ok_or(NEED_BOTH)?;
    let corner = |large: bool, rates: [u32; 2]| {
        move |it: &Cell| it.sound && (it.size() >= 300) == large && rates.contains(&it.baud())
    };
    let gain = |large, rates| {
        let cells = long.cells().filter(|cell| corner(large, rates)(cell));
        let gains = cells.filter_map(|it| Some(it.value()? - multi.beside(it)?.value()?));
        mean(gains).ok_or(NEED_BOTH)
    };
    let gains = [gain(true, FAST)?, gain(true, SLOW)?, gain(false, FAST)?, gain(false, SLOW)?];
    let test = Comparison::new(multi, long, corner(true, FAST));
    let is_largest = gains[1..].iter().all(|&other| other < gains[0]);
    let verdict = match Verdict::of_winner(&test, multi) {
        Verdict::Holds if !is_largest && test.instances < ENOUGH => Verdict::NotTested,
        Verdict::Holds => Verdict::of(is_largest),
        verdict => verdict,
    };
    let labels = ["large and fast", "large and slow", "small and fast", "small and slow"];
    let row = |(label, gain)| (format!("gain on {label} cases"), decimal(gain, 2) + " points");
    let ruling = Ruling::ranking(verdict, &[multi], &[long], Due::Settling(&corner(true, FAST)));
    let finding = Finding::new(ruling, &[long, multi])
        .rows(labels.into_iter().zip(gains).map(row))
        .row("large and fast instances won and lost", test.score(multi.label()));
    Ok(Finding { main: 2, ..at_effort(finding, multi, LONG_SECONDS) })
});

/// Claim 9.
pub const CP_AGAINST_TABU: Test = Test::EachBenchmark(|study| {
    let need =
        "`cp` and `tabu` with the same time, or `cp` with a budget in iterations, at every rate";
    let [cp, tabu] = study.cp_and_tabu().ok_or(need)?;
    let tests = tests_by_rate(cp, tabu).ok_or(need)?;
    let [slow, .., fast] = &tests;
    let parts = [(slow, SLOW[0], tabu, cp), (fast, FAST[1], cp, tabu)];
    let parts = parts.map(|(test, baud, better, worse)| {
        let verdict = Verdict::of_winner(test, better);
        Ruling::ranking(verdict, &[better], &[worse], Due::Settling(&|it| it.baud() == baud))
    });
    let mut control = Vec::new();
    for (name, series) in [("CP", Some(cp)), ("GR1 in its place", study.method("gr1"))] {
        for from in [35, 300] {
            let wanted = |it: &Cell| {
                it.sound && it.baud() == FAST[1] && it.size() >= from && cp.beside(it).is_some()
            };
            let score = series.map(|it| won_and_lost(&Comparison::new(it, tabu, wanted), it));
            let label = format!("{name}, at 115200 baud from {from} registers");
            control.extend(score.map(|score| (label, score)));
        }
    }
    let ends = |[slow, .., fast]: &[Comparison; 5], cp| {
        format!("{} and {}", won_and_lost(slow, cp), won_and_lost(fast, cp))
    };
    // A sample that decides in place of the timed runs must not hide them.
    let timed = study.equal_time().filter(|[timed, _]| timed.label() != cp.label());
    let timed = timed.and_then(|[cp, tabu]| {
        let label = format!(
            "“{}” against “{}” at equal time, at 9600 and at 115200 baud",
            cp.label(),
            tabu.label()
        );
        Some((label, ends(&tests_by_rate(cp, tabu)?, cp)))
    });
    Ok(Finding::new(Ruling::of_parts(parts), &[cp, tabu])
        .depending_on("the rate")
        .row("CP's wins to losses, at 9600 and at 115200 baud", ends(&tests, cp))
        .rows(scores(&tests, cp))
        .rows(control.into_iter().skip(1))
        .rows(timed)
        .about(cp)
        .note("Our tabu search makes its moves hundreds of times faster than a literal one.")
        .note("Our CP starts from a solution much like GR1's, so where GR1 wins too, a win says little about CP."))
});

/// Claim 21.
pub const MOST_OFTEN_BEST: Test = Test::EachBenchmark(|study| {
    let need = "the paper's six methods on the same 30 cases, with equal budgets of tabu search";
    let (cp, (long, multi)) = study.ranked_cp().zip(long_and_multi(study)).ok_or(need)?;
    let methods = [[cp, long, multi], study.rules(study.main_reading()).ok_or(need)?].concat();
    let results = multi.sound().map(|cell| (cell, values(&methods, cell)));
    let cases = Vec::from_iter(results.filter(|(_, all)| all.len() == methods.len()));
    cases.get(ENOUGH - 1).ok_or(need)?;
    let is_best = |all: &[f64], own: usize| all.iter().all(|other| all[own] <= other + TIE);
    let wins = [0, 1, 2, 3, 4, 5].map(|own| cases.iter().filter(|it| is_best(&it.1, own)).count());
    let rival = (0..6).filter(|&other| other != 2).max_by_key(|&other| wins[other]).ok_or(need)?;
    // The rates of an instance are not independent, so on a small sample the lead must pass a test.
    let lead = |all: &[f64]| f64::from(is_best(all, 2)) - f64::from(is_best(all, rival));
    let leads = by_instance(cases.iter().map(|(cell, all)| (*cell, lead(all))));
    let p = signed_rank(&leads).p;
    let count = |side: fn(&f64) -> bool| leads.iter().copied().filter(side).count();
    let instances =
        format!("{} and {}, of {}", count(|it| *it > 0.0), count(|it| *it < 0.0), leads.len());
    let names = ["CP", "one long tabu search", "many short tabu searches", "HR", "GR1", "GR2"];
    let row = |(name, wins)| (format!("{name} best"), format!("{wins} of {}", cases.len()));
    let is_clear = leads.len() >= ENOUGH || p < LEVEL;
    let verdict = if is_clear { Verdict::of(wins[2] > wins[rival]) } else { Verdict::NotTested };
    let ruling = Ruling::ranking(verdict, &[multi], &[cp, long], Due::Settling(&|_| true));
    let finding = Finding::new(ruling, &[cp, long, multi])
        .row(
            "cases won by many starts / by the strongest other method",
            format!("{} / {}", wins[2], wins[rival]),
        )
        .row("instances on which many starts won more cases, and fewer", instances)
        .rows(names.into_iter().zip(wins).map(row))
        .about(cp);
    Ok(at_effort(finding, multi, LONG_SECONDS))
});

/// Claim 13.
pub const RANDOM: Test = Test::EachReading(|study, reading| {
    let need = "`random` with 10,000 iterations and the three rules, at every size and rate";
    let (random, rules) = study.method("random").zip(study.rules(reading)).ok_or(need)?;
    let (all, searches) = (study.papers_methods(reading), study.searches());
    let best = |cell: &Cell| values(&all, cell).into_iter().reduce(f64::min);
    // On each case, how far the worst of `blamed` is ahead of random, and behind the best method.
    let margins = |here: Place, blamed: &[&Series]| -> Vec<[f64; 2]> {
        let draws = |cell: &Cell| cell.records.iter().all(|run| run.iterations == Some(10_000));
        let margin = |cell: &Cell| {
            let worst = largest(values(blamed, cell))?;
            Some([cell.value()? - worst, worst - best(cell)?])
        };
        random.sound().filter(|it| place(it) == here && draws(it)).filter_map(margin).collect()
    };
    let is_far = |margins: &[[f64; 2]]| {
        let lead = median(margins.iter().map(|[ahead, behind]| ahead - behind));
        margins.iter().all(|margin| margin[0] > 0.0) && lead.is_some_and(|lead| lead > 0.0)
    };
    let (mut wins, mut parts) = (Vec::new(), Vec::new());
    for here in grid() {
        let cases = margins(here, &all);
        cases.first().ok_or(need)?;
        wins.extend(cases.iter().map(|margin| margin[0] > 0.0));
        // A longer search could only lower the best result, and so cannot save the rules.
        let blamed = if is_far(&margins(here, &rules)) { &searches[..] } else { &[] };
        parts.push(Ruling::praising(Verdict::of(is_far(&cases)), blamed, Due::LongRun));
    }
    let [failed, open] = [Verdict::DoesNotHold, Verdict::NotTested].map(|verdict| {
        Vec::from_iter(grid().zip(&parts).filter(|it| it.1.verdict() == verdict).map(|it| it.0))
    });
    let featured = study.probes.and_then(|probes| probes.featured(study.set)).ok_or(need)?;
    let cell = rules[0].all.get(&(featured.instance.as_str(), featured.baud)).ok_or(need)?;
    let drawn = featured.random.iter().flat_map(|it| std::iter::repeat_n(it.0, it.1 as usize));
    let times = cell.percent(median(drawn).ok_or(need)?) / best(cell).ok_or(need)?;
    let ruling = match times >= 2.0 {
        true => Ruling::of_parts(parts),
        false => Ruling::praising(Verdict::DoesNotHold, &searches, Due::LongRun),
    };
    Ok(Finding::new(ruling, &[&[random], &searches[..]].concat())
        .depending_on("size and rate")
        .row("cases in which every method beat the best random grouping", share(wins))
        .row("a narrow lead, or none (registers at baud)", listed(&failed))
        .row("the same, only for a search on a short budget", listed(&open))
        .row("median random time over the best, 300 registers at 38400 baud", significant(times, 3))
        .note("The paper does not say how it draws a grouping at random. We toss a fair coin for each cut."))
});
