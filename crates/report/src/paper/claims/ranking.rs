//! Claims that rank methods against each other: 8, 9, 13, 18 and 21.

use regframe_results::text::{decimal, significant};

use super::finding::{Basis, Finding, Test, Verdict};
use super::limits::ENOUGH;
use super::split::{FAST, Place, SLOW, listed, place, scores, share, tests_by_rate, won_and_lost};
use super::tabu::at_effort;
use crate::general::comparisons::Comparison;
use crate::general::rows::{Cell, Series, TIE};
use crate::paper::benchmark::{SIZES, grid};
use crate::paper::roles::{LONG_SECONDS, Role, SHORT_SECONDS};
use crate::paper::study::Study;
use crate::stats::{largest, mean, median};

pub const TOO_FEW: &str = "There are too few instances to decide.";
const UNSETTLED: &str =
    "CP was still improving when its time ran out, so more time might turn this.";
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

/// Whether a search had the paper's time, or at every size last improved in the first half of its own.
pub fn had_settled(search: &Series, wanted: impl Fn(&Cell) -> bool) -> bool {
    let settled = |size: usize, limit: f64| {
        let cells = search.sound().filter(|cell| cell.size() == size && wanted(cell));
        let runs = cells.flat_map(|cell| &cell.records);
        let last = runs.map(|run| run.trace.last().map_or(limit, |point| point.elapsed_s));
        median(last).is_none_or(|time| time <= limit / 2.0)
    };
    let limit = search.solver.time_limit_s;
    search.solver.had(LONG_SECONDS / f64::from(search.solver.runs_combined()))
        || limit.is_some_and(|limit| SIZES.into_iter().all(|size| settled(size, limit)))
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
    let finding = Finding::new(verdict, &[long, multi])
        .depending_on("size and rate")
        .row("instances that many starts won and lost", won_and_lost(&whole, multi))
        .row("test over all instances", whole.score(multi.label()))
        .rows(scores(&rates, multi))
        .rows(by_size.map(|(n, it)| (format!("with {n} registers"), it.score(multi.label()))));
    Ok(at_effort(finding.if_open(TOO_FEW), multi, LONG_SECONDS))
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
    let finding = Finding::new(verdict, &[long, multi])
        .rows(labels.into_iter().zip(gains).map(row))
        .row("large and fast instances won and lost", test.score(multi.label()));
    Ok(Finding { main: 2, ..at_effort(finding.if_open(TOO_FEW), multi, LONG_SECONDS) })
});

/// Claim 9.
pub const CP_AGAINST_TABU: Test = Test::EachBenchmark(|study| {
    let need = "`cp` and `tabu` with the same time, at every rate";
    let [cp, tabu] = study.equal_time().ok_or(need)?;
    let tests = tests_by_rate(cp, tabu).ok_or(need)?;
    let [slow, .., fast] = &tests;
    let at_fast = Verdict::of_winner(fast, cp);
    let excused = at_fast == Verdict::DoesNotHold && !had_settled(cp, |it| it.baud() == FAST[1]);
    let parts =
        [Verdict::of_winner(slow, tabu), if excused { Verdict::NotTested } else { at_fast }];
    let mut control = Vec::new();
    for (name, series) in [("CP", Some(cp)), ("GR1 in its place", study.method("gr1"))] {
        for from in [35, 300] {
            let wanted = |it: &Cell| it.sound && it.baud() == FAST[1] && it.size() >= from;
            let score = series.map(|it| won_and_lost(&Comparison::new(it, tabu, wanted), it));
            let label = format!("{name}, at 115200 baud from {from} registers");
            control.extend(score.map(|score| (label, score)));
        }
    }
    let brief = cp.solver.time_limit_s.is_none_or(|seconds| seconds < 1.0);
    let main = format!("{} and {}", won_and_lost(slow, cp), won_and_lost(fast, cp));
    Ok(Finding::new(Verdict::of_parts(parts), &[cp, tabu])
        .depending_on("the rate")
        .row("CP's wins to losses, at 9600 and at 115200 baud", main)
        .rows(scores(&tests, cp))
        .rows(control.into_iter().skip(1))
        .if_open(if excused { UNSETTLED } else { TOO_FEW })
        .unless(brief, "Under a second is too short to judge.")
        .about(cp)
        .note("Our tabu search makes its moves hundreds of times faster than a literal one.")
        .note("Our CP starts from a solution much like GR1's, so where GR1 wins too, a win says little about CP."))
});

/// Claim 21.
pub const MOST_OFTEN_BEST: Test = Test::EachBenchmark(|study| {
    let need = "the paper's six methods on the same 30 cases, with equal budgets of tabu search";
    let methods = study.papers_methods(study.main_reading());
    let (&[cp, long, multi, ..], 6) = (&methods[..], methods.len()) else { return Err(need) };
    long_and_multi(study).ok_or(need)?;
    let results = multi.sound().map(|cell| values(&methods, cell));
    let cases: Vec<Vec<f64>> = results.filter(|all| all.len() == methods.len()).collect();
    cases.get(ENOUGH - 1).ok_or(need)?;
    let is_best = |all: &[f64], own: usize| all.iter().all(|other| all[own] <= other + TIE);
    let wins = [0, 1, 2, 3, 4, 5].map(|own| cases.iter().filter(|all| is_best(all, own)).count());
    let next = (0..6).filter(|&other| other != 2).map(|other| wins[other]).max().unwrap_or(0);
    let names = ["CP", "one long tabu search", "many short tabu searches", "HR", "GR1", "GR2"];
    let row = |(name, wins)| (format!("{name} best"), format!("{wins} of {}", cases.len()));
    let finding = Finding::new(Verdict::of(wins[2] > next), &[cp, long, multi])
        .row("cases won by many starts / the runner-up", format!("{} / {next}", wins[2]))
        .rows(names.into_iter().zip(wins).map(row))
        .about(cp)
        .weak_if(!cp.solver.had(LONG_SECONDS), Basis::SmallSample, "CP had under 1000 s.");
    let seconds = LONG_SECONDS / f64::from(multi.solver.runs_combined());
    Ok(at_effort(finding, multi, LONG_SECONDS).failing_only_at(multi, seconds))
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
    // A longer search could only lower the best result, and so cannot save the rules.
    let patient = searches.iter().all(|series| series.solver.had(SHORT_SECONDS));
    let (mut wins, mut failed, mut open) = (Vec::new(), Vec::new(), Vec::new());
    for here in grid() {
        let cases = margins(here, &all);
        cases.first().ok_or(need)?;
        wins.extend(cases.iter().map(|margin| margin[0] > 0.0));
        let excused = !patient && is_far(&margins(here, &rules));
        (if excused { &mut open } else { &mut failed }).extend((!is_far(&cases)).then_some(here));
    }
    let featured = study.probes.and_then(|probes| probes.featured(study.set)).ok_or(need)?;
    let cell = rules[0].all.get(&(featured.instance.as_str(), featured.baud)).ok_or(need)?;
    let drawn = featured.random.iter().flat_map(|it| std::iter::repeat_n(it.0, it.1 as usize));
    let times = cell.percent(median(drawn).ok_or(need)?) / best(cell).ok_or(need)?;
    let part = |here| match open.contains(&here) {
        true => Verdict::NotTested,
        false => Verdict::of(!failed.contains(&here)),
    };
    let verdict =
        if times >= 2.0 { Verdict::of_parts(grid().map(part)) } else { Verdict::DoesNotHold };
    Ok(Finding::new(verdict, &[&[random], &searches[..]].concat())
        .depending_on("size and rate")
        .row("cases in which every method beat the best random grouping", share(wins))
        .row("a narrow lead, or none (registers at baud)", listed(&failed))
        .row("the same, only for a search on a short budget", listed(&open))
        .row("median random time over the best, 300 registers at 38400 baud", significant(times, 3))
        .if_open("Searches as long as the paper's might do better.")
        .note("The paper does not say how it draws a grouping at random. We toss a fair coin for each cut."))
});
