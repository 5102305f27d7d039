//! Claims about the MILP and the CP model, which the authors ran on their own engines: 4, 16, 17, 20
//! and 23.

use regframe_results::text::duration;

use super::finding::{Basis, Finding, Test, Verdict};
use super::limits::{ENOUGH, MILP_AT_35, MILP_AT_100};
use super::split::{by_rate, mostly, one_sided, percent, share};
use crate::general::rows::{Cell, Series, TIE};
use crate::paper::roles::{CP_CASES, LONG_SECONDS, Role, is_on_papers_engine};
use crate::stats::largest;

/// The least time in which a run on the paper's engines speaks for the paper's runs at 35 registers.
const LEAST_SECONDS: f64 = 30.0;
const SHORTER: &str =
    "The paper allowed 1000 s a run on 12 cores, in which an engine may get further.";
const HASTY: &str = "The runs were shorter than the paper's 1000 s, and a model that has no solution yet loses. With \
    more time it may win.";
const FEW: &str = "It rests on fewer than 30 cases of a benchmark.";

fn proofs(series: &Series) -> String {
    share(series.sound().map(Cell::proved))
}

/// Claim 4.
pub const MILP_BY_SIZE: Test = Test::Sampled(|study| {
    let need = "`milp` for 1000 s at 100, 200 and 300 registers, as in standard-plus-milp.toml";
    let gaps = |series: &Series, from: usize, to: usize| -> Vec<Option<f64>> {
        series.sound().filter(|it| (from..=to).contains(&it.size())).map(Cell::gap).collect()
    };
    let large = |it: &Series| [(100, 100), (200, 200), (300, 500)].map(|(a, b)| gaps(it, a, b));
    let decides =
        |it: &&Series| it.solver.had(LONG_SECONDS) && large(it).iter().all(|gaps| !gaps.is_empty());
    let long = [study.on_papers_engine("milp"), study.long_milp()];
    let any = study.method("milp").ok_or(need)?;
    let milp = long.into_iter().flatten().find(decides).unwrap_or(any);
    let small_from = if gaps(milp, 35, 35).is_empty() { any } else { milp };
    let (small, [hundred, middle, rest]) = (gaps(small_from, 35, 35), large(milp));
    let within = |gaps: &[Option<f64>], limit: f64| {
        gaps.iter().all(|gap| gap.is_some_and(|gap| gap.round() <= limit - 100.0))
    };
    let at_35 = within(&small, MILP_AT_35);
    let is_open = small.is_empty() || !at_35 && !small_from.solver.had(LONG_SECONDS);
    let parts = [
        if is_open { Verdict::NotTested } else { Verdict::of(at_35) },
        Verdict::of(within(&hundred, MILP_AT_100)),
        Verdict::of(!within(&middle, MILP_AT_100)),
        Verdict::of(rest.iter().all(Option::is_none)),
    ];
    let sizes = [("35", small), ("100", hundred), ("200", middle), ("300 or more", rest)];
    let worst = sizes.each_ref().map(|(_, gaps)| match gaps.iter().copied().collect() {
        Some::<Vec<f64>>(gaps) => largest(gaps).map_or("no run".into(), percent),
        None if gaps.iter().any(Option::is_some) => "some unsolved".into(),
        None => "unsolved".into(),
    });
    let solved = sizes.iter().map(|(size, gaps)| {
        (format!("solved with {size} registers"), share(gaps.iter().map(Option::is_some)))
    });
    let limits = [small_from, milp].map(|it| it.solver.budget_text().unwrap_or("no limit".into()));
    let is_weak = milp.backend() == Some("microlp");
    Ok(Finding::new(Verdict::of_parts(parts), &[small_from, milp])
        .depending_on("size")
        .row(
            "worst gap, judged in whole percent, with 35 / 100 / 200 / more registers",
            worst.join(" / "),
        )
        .rows(solved)
        .row("time for a run with 35 registers, and with more", limits.join(", and "))
        .if_open(SHORTER)
        .unless(
            !decides(&milp),
            "It needs 1000 s a run at 100, 200 and 300 registers, as in standard-plus-milp.toml.",
        )
        .unless(is_weak, "microlp is too weak an engine to judge a model by.")
        .weak_if(milp.sound().count() < ENOUGH, Basis::SmallSample, FEW)
        .about(milp))
});

/// Claim 16.
pub const MILP_INEFFECTIVE: Test = Test::EachBenchmark(|study| {
    let broad = |it: &Series| it.sound().count() >= ENOUGH && it.sound().any(|it| it.size() == 500);
    let effective = |series: &&Series| broad(series) && series.sound().all(Cell::proved);
    let papers = study.broad_model("milp");
    let ours = ["milp-path", "cp-linear"].into_iter().filter_map(|name| study.method(name));
    let ours: Vec<&Series> = ours.collect();
    let all = [&ours[..], papers.as_slice()].concat();
    all.iter().find(|it| broad(it)).ok_or("`milp`, `milp-path` or `cp-linear` at every size")?;
    let verdict = match (papers.iter().any(effective), ours.iter().any(effective)) {
        (false, true) => Verdict::Superseded,
        (refuted, _) => Verdict::of(!refuted),
    };
    let rows = all.iter().flat_map(|series| {
        let whose = if series.solver.is_one_of(&["milp"]) { "the paper's" } else { "our" };
        let name = format!("{whose} model {}", series.solver.method().unwrap_or_default());
        let slowest = largest(series.sound().filter(|it| it.proved()).map(Cell::time));
        let slowest = slowest.map(|time| (format!("slowest proof of {name}"), duration(time)));
        std::iter::once((format!("cases proved optimal by {name}"), proofs(series))).chain(slowest)
    });
    let patient = papers.is_some_and(broad) && all.iter().all(|it| it.solver.had(LONG_SECONDS));
    let finding = Finding::new(verdict, &all).rows(rows);
    let finding = finding.unless(verdict == Verdict::Holds && !patient, SHORTER);
    Ok(papers.into_iter().fold(finding, Finding::about))
});

/// Claim 17.
pub const NO_PROOF: Test = Test::EachBenchmark(|study| {
    let models = || ["cp", "milp"].into_iter();
    let papers = Vec::from_iter(models().filter_map(|name| study.on_papers_engine(name)));
    let others = models().filter_map(|name| study.method(name));
    let all =
        Vec::from_iter(papers.iter().copied().chain(others.filter(|it| !is_on_papers_engine(it))));
    all.first().ok_or("`cp` on CP Optimizer, or `milp` on CPLEX")?;
    let row = |series: &&Series| {
        let model = if series.solver.is_one_of(&["cp"]) { "CP" } else { "the MILP" };
        let engine = if is_on_papers_engine(series) { "the authors'" } else { "another" };
        let is_alone = papers.len() == 1 && is_on_papers_engine(series);
        let alone = if is_alone { " (the other model did not run on theirs)" } else { "" };
        (format!("cases that {model} proved on {engine} engine{alone}"), proofs(series))
    };
    let proved = papers.iter().any(|series| series.sound().any(Cell::proved));
    let had =
        |seconds| papers.iter().filter(move |it| it.solver.had(seconds) && it.sound().count() > 0);
    let in_full = had(LONG_SECONDS).filter(|it| it.sound().count() >= ENOUGH).count() == 2;
    let partly = "The paper ran both models on every case, for 1000 s on 12 cores. These runs cover only a part of that.";
    let ours = "The proofs are for our reading of the models, on our instances and perhaps a later engine, so they \
        do not contradict what the authors report of their own runs.";
    let finding = Finding::new(if proved { Verdict::Depends } else { Verdict::Holds }, &all)
        .depending_on("the engine's version, the instances and our reading")
        .rows(all.iter().map(row))
        .weak_if(proved, Basis::Independent, ours)
        .unless(
            !proved && had(LEAST_SECONDS).count() == 0,
            "It needs runs of 30 s or more on CP Optimizer or CPLEX.",
        )
        .weak_if(
            !proved && papers.len() == 1,
            Basis::SmallSample,
            "Only one of the two models ran on the authors' engine.",
        )
        .weak_if(!proved && !in_full && !papers.is_empty(), Basis::SmallSample, partly);
    Ok(finding.about(all[0]))
});

/// Claim 20.
pub const CP_AT_35: Test = Test::EachBenchmark(|study| {
    let need = "`cp` on at least 10 cases of 35 registers";
    let hits = |series: &Series| -> Vec<(u32, bool)> {
        let small = series.sound().filter(|cell| cell.size() == 35);
        small.map(|cell| (cell.baud(), cell.gap().is_some_and(|gap| gap < TIE))).collect()
    };
    let mut ran =
        Vec::from_iter(study.on_papers_engine("cp").into_iter().chain(study.method("cp")));
    ran.dedup_by_key(|series| series.label());
    ran.retain(|series| hits(series).len() >= CP_CASES);
    let cp = *ran.first().ok_or(need)?;
    let count = |series: &Series| share(hits(series).into_iter().map(|hit| hit.1));
    let worst = largest(cp.sound().filter(|cell| cell.size() == 35).filter_map(Cell::gap));
    let holds = mostly(hits(cp).into_iter().map(|hit| hit.1));
    let seconds = if is_on_papers_engine(cp) { LEAST_SECONDS } else { LONG_SECONDS };
    Ok(Finding::new(Verdict::of(holds), &ran)
        .row("cases in which it found the optimum", count(cp))
        .rows(by_rate(&hits(cp)))
        .rows(worst.map(|gap| ("worst gap".into(), percent(gap))))
        .rows(ran.get(1).map(|it| ("optimal on our engine".into(), count(it))))
        .weak_if(!holds && !cp.solver.had(LONG_SECONDS), Basis::SmallSample, SHORTER)
        .weak_if(hits(cp).len() < ENOUGH, Basis::SmallSample, FEW)
        .failing_only_at(cp, seconds)
        .about(cp))
});

/// Claim 23.
pub const TIGHTENING: Test = Test::EachBenchmark(|study| {
    let need = "`milp` and `milp:tighten=false`, with the same engine and time";
    let [with, without] = study.milp_twins().ok_or(need)?;
    let pairs = with.sound().filter_map(|it| Some([it, without.beside(it).filter(|it| it.sound)?]));
    let pairs: Vec<[&Cell; 2]> = pairs.collect();
    pairs.first().ok_or(need)?;
    let merit = |it: &Cell| (it.score(usize::MAX), if it.proved() { it.time() } else { f64::MAX });
    let differing = pairs.iter().filter(|[a, b]| merit(a) != merit(b));
    let won = Vec::from_iter(differing.map(|[a, b]| merit(a) < merit(b)));
    let solved = pairs.iter().filter(|pair| pair.iter().any(|it| it.value().is_some())).count();
    let (is_clear, wins) = (one_sided(won.iter().copied()), won.iter().filter(|&&it| it).count());
    let both_solved = || pairs.iter().filter(|pair| pair.iter().all(|it| it.value().is_some()));
    let ahead =
        [0, 1].map(|own| both_solved().filter(|it| merit(it[own]) < merit(it[1 - own])).count());
    let each = |test: fn(&Cell) -> bool| {
        [0, 1].map(|side| share(pairs.iter().map(|pair| test(pair[side])))).join(", and ")
    };
    Ok(Finding::new(Verdict::of(is_clear && 2 * wins > won.len()), &[with, without])
        .row("cases won and lost with them", format!("{wins} to {}", won.len() - wins))
        .row("the same, where both have a solution", format!("{} to {}", ahead[0], ahead[1]))
        .row("cases with a solution, with and without them", each(|it| it.value().is_some()))
        .row("cases proved optimal, with and without them", each(|it| it.proved()))
        .unless(
            !is_clear && solved < ENOUGH,
            "Too few cases have a solution to tell a difference from chance.",
        )
        .weak_if(solved < ENOUGH, Basis::SmallSample, FEW)
        .weak_if(!with.solver.had(LONG_SECONDS), Basis::SmallSample, HASTY)
        .note("The cases of one instance at several rates count as separate trials here.")
        .about(with))
});
