//! Claims about the MILP and the CP model, which the authors ran on their own engines: 4, 16, 17, 20
//! and 23.

use regframe_results::text::duration;

use super::finding::{Basis, Finding, Test, Verdict};
use super::limits::{ENOUGH, MILP_AT_35, MILP_AT_100};
use super::ruling::{Due, Ruling};
use super::split::{by_rate, mostly, one_sided, percent, share};
use crate::general::comparisons::by_instance;
use crate::general::rows::{Cell, Series, TIE};
use crate::paper::roles::{CP_CASES, LONG_SECONDS, Role, is_on_papers_engine};
use crate::paper::study::Study;
use crate::stats::largest;

const FEW: &str = "It rests on fewer than 30 cases of a benchmark.";

fn proofs(series: &Series) -> String {
    share(series.sound().map(Cell::proved))
}

/// What a sample of the MILP with the paper's time proved, unless it is among the `shown`.
fn long_proofs(study: &Study, shown: &[&Series]) -> Option<(String, String)> {
    let long =
        study.long_milp().filter(|long| shown.iter().all(|it| it.label() != long.label()))?;
    Some((format!("cases that “{}” proved, with the paper's time", long.label()), proofs(long)))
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
    let at_35 =
        if small.is_empty() { Verdict::NotTested } else { Verdict::of(within(&small, MILP_AT_35)) };
    let ruling = Ruling::of_parts([
        Ruling::praising(at_35, &[small_from], Due::LongRun),
        Ruling::praising(Verdict::of(within(&hundred, MILP_AT_100)), &[milp], Due::LongRun),
        Ruling::faulting(Verdict::of(!within(&middle, MILP_AT_100)), &[milp], Due::LongRun),
        Ruling::faulting(Verdict::of(rest.iter().all(Option::is_none)), &[milp], Due::LongRun),
    ]);
    let (holds, is_few) = (ruling.verdict() == Verdict::Holds, milp.sound().count() < ENOUGH);
    let consistent = "The runs of 1000 s are consistent with the paper, with gaps rounded to whole percent, but \
        too few to confirm it. Such runs on 30 cases would decide.";
    let differs = "The runs of 1000 s differ from the paper's at some size, but are too few to refute it. Such runs \
        on 30 cases would decide.";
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
    Ok(Finding::new(ruling, &[small_from, milp])
        .depending_on("size")
        .row(
            "worst gap, judged in whole percent, with 35 / 100 / 200 / more registers",
            worst.join(" / "),
        )
        .rows(solved)
        .row("time for a run with 35 registers, and with more", limits.join(", and "))
        .unless(is_few && decides(&milp), if holds { consistent } else { differs })
        .unless(
            !decides(&milp),
            "It needs 1000 s a run at 100, 200 and 300 registers, as in standard-plus-milp.toml.",
        )
        .unless(is_weak, "microlp is too weak an engine to judge a model by.")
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
    let is_narrow = verdict == Verdict::Holds && !papers.is_some_and(broad);
    let finding = Finding::new(Ruling::faulting(verdict, &all, Due::LongRun), &all)
        .rows(rows)
        .rows(long_proofs(study, &all))
        .timing(all.iter().copied())
        .unless(is_narrow, "It needs the paper's MILP on 30 cases, with 500 registers among them.");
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
    let covering = |cases| papers.iter().filter(|it| it.sound().count() >= cases).count();
    let ruling = match proved {
        true => Ruling::at_any_budget(Verdict::Depends),
        false => Ruling::faulting(Verdict::Holds, &papers, Due::LongRun),
    };
    let partly = "The paper ran both models on every case, for 1000 s on 12 cores. These runs cover only a part of that.";
    let ours = "The proofs are for our reading of the models, on our instances and perhaps a later engine, so they \
        do not contradict what the authors report of their own runs.";
    let finding = Finding::new(ruling, &all)
        .depending_on("the engine's version, the instances and our reading")
        .rows(all.iter().map(row))
        .rows(long_proofs(study, &all))
        .note_if(proved, ours)
        .unless(covering(1) == 0, "It needs runs of 1000 s on CP Optimizer or CPLEX.")
        .weak_if(
            !proved && papers.len() == 1,
            Basis::SmallSample,
            "Only one of the two models ran on the authors' engine.",
        )
        .weak_if(!proved && covering(ENOUGH) < 2 && !papers.is_empty(), Basis::SmallSample, partly);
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
    Ok(Finding::new(Ruling::praising(Verdict::of(holds), &[cp], Due::LongRun), &ran)
        .row("cases in which it found the optimum", count(cp))
        .rows(by_rate(&hits(cp)))
        .rows(worst.map(|gap| ("worst gap".into(), percent(gap))))
        .rows(ran.get(1).map(|it| ("optimal on our engine".into(), count(it))))
        .note_if(
            !holds && is_on_papers_engine(cp),
            "Our repair of the model helps CP Optimizer on some addresses and hinders it on others, so a poor \
            result may be the repair's doing. docs/models.md has runs without it.",
        )
        .weak_if(hits(cp).len() < ENOUGH, Basis::SmallSample, FEW)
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
    let lead =
        |[a, b]: &[&Cell; 2]| f64::from(merit(a) < merit(b)) - f64::from(merit(b) < merit(a));
    let solved = pairs.iter().filter(|pair| pair.iter().any(|it| it.value().is_some()));
    let instances = by_instance(solved.map(|pair| (pair[0], lead(pair))));
    let won = || instances.iter().filter(|&&lead| lead != 0.0).map(|&lead| lead > 0.0);
    let verdict = match one_sided(won()) {
        false if instances.len() < ENOUGH => Verdict::NotTested,
        is_clear => Verdict::of(is_clear && mostly(won())),
    };
    let tally = |leads: Vec<f64>| {
        [1.0, -1.0]
            .map(|side| leads.iter().filter(|&it| it * side > 0.0).count().to_string())
            .join(" to ")
    };
    let both_solved = pairs.iter().filter(|pair| pair.iter().all(|it| it.value().is_some()));
    let each = |test: fn(&Cell) -> bool| {
        [0, 1].map(|side| share(pairs.iter().map(|pair| test(pair[side])))).join(", and ")
    };
    Ok(Finding::new(Ruling::ranking(verdict, &[with], &[without], Due::LongRun), &[with, without])
        .row("instances won and lost with them", tally(instances.clone()))
        .row("cases won and lost with them", tally(pairs.iter().map(lead).collect()))
        .row("the same, where both have a solution", tally(both_solved.map(lead).collect()))
        .row("cases with a solution, with and without them", each(|it| it.value().is_some()))
        .row("cases proved optimal, with and without them", each(|it| it.proved()))
        .weak_if(
            instances.len() < ENOUGH,
            Basis::SmallSample,
            "It rests on fewer than 30 instances.",
        )
        .about(with))
});
