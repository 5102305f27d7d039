//! The words that open the report, for someone who has not read the paper.

use std::collections::BTreeSet;

use regframe_results::text::{counted, duration};

use super::benchmark;
use super::claims::{Judged, Verdict};
use super::study::Study;
use crate::general::rows::Series;
use crate::stats::{largest, median};

pub const HINDSIGHT: &str = "The claims are in our words. Their criteria follow the paper's words, but we set them \
    with data in hand, and where the paper gives no number the threshold is ours.";

/// Every term that the claims use.
pub const TERMS: [(&str, &str); 21] = [
    (
        "instance, case",
        "An instance is a list of registers to transfer. A case is an instance on a bus of one speed, or rate, from 9600 to 115200 baud.",
    ),
    (
        "gap",
        "How much more bus time a grouping takes than the optimum, in percent. A difference between two gaps is in points.",
    ),
    (
        "MILP, CP",
        "The paper's two mathematical models: a mixed-integer linear program, and a constraint program. An engine is the general-purpose program that solves one.",
    ),
    (
        "tabu search",
        "A search that starts from a random grouping. Each move joins two frames or splits one, and never returns to a recent grouping.",
    ),
    (
        "GR1, GR2, HR",
        "The paper's three fast rules. GR1 fills each frame. GR2 cuts a full frame at its widest hole. HR first cuts at every hole from a threshold up, and tries each threshold.",
    ),
    (
        "growing range, fixed range",
        "The paper does not say how far apart its registers lie, so we have two benchmarks. One draws n addresses from 0 up to 10n, written [0, 10n), and the other from 0 up to 3000.",
    ),
    (
        "inside, overflow reading",
        "GR2 can be read in two ways. We prefer the one that looks for a hole only inside the full frame. The other also counts the hole before the register that did not fit.",
    ),
    (
        "settled",
        "At each size and at each rate, a search's median run last improved in the first half of its time or iterations.",
    ),
    ("draw", "A benchmark's instances, generated again from another random seed."),
    (
        "39 to 2 (p = 0.001)",
        "A method won on 39 instances and lost on 2. Equal methods would differ so much with chance p, by Wilcoxon's signed-rank test with Holm's correction.",
    ),
    (
        "holds",
        "The criterion is met on each benchmark that could be judged, and under both readings where GR2 matters.",
    ),
    (
        "depends",
        "The criterion is met only in part, such as on one benchmark or at some sizes, or is missed by no more than chance allows.",
    ),
    (
        "superseded",
        "The claim was true of what the authors tried, and something that they did not have goes beyond it.",
    ),
    ("does not hold", "The criterion fails under every assumption that we tried."),
    (
        "not tested",
        "The runs are missing, too short or too few to decide, which counts for nothing against the paper.",
    ),
    ("confirmed", "The claim holds, and its basis is independent."),
    ("independent", "None of the next four weaknesses applies to the evidence."),
    ("simulated", "The processor was simulated, and nothing ran on hardware."),
    ("fitted", "We chose our assumptions by their agreement with this claim."),
    ("substitute engine", "A model ran on another engine than the authors' CPLEX or CP Optimizer."),
    (
        "small sample",
        "The verdict rests on few cases, on a noisy median, or on shorter runs than the paper's.",
    ),
];

/// The claims of each outcome, with its heading and what a sentence says of one and of several.
fn outcomes(claims: &[Judged]) -> impl Iterator<Item = ([&'static str; 3], Vec<&Judged>)> {
    let kinds = [
        (
            Verdict::Holds,
            true,
            [
                "confirmed",
                "is confirmed on independent evidence",
                "are confirmed on independent evidence",
            ],
        ),
        (Verdict::Holds, false, ["holds", "holds on weaker evidence", "hold on weaker evidence"]),
        (
            Verdict::Depends,
            false,
            [
                "depends",
                "holds only in part or is too close to call",
                "hold only in part or are too close to call",
            ],
        ),
        (
            Verdict::Superseded,
            false,
            ["superseded", "is superseded by a better method", "are superseded by better methods"],
        ),
        (Verdict::DoesNotHold, false, ["does not hold", "does not hold here", "do not hold here"]),
        (
            Verdict::NotTested,
            false,
            ["not tested", "is not decided by these runs", "are not decided by these runs"],
        ),
    ];
    let each = kinds.into_iter().map(|(verdict, confirmed, words)| {
        let these = claims.iter().filter(|it| (it.verdict, it.confirmed) == (verdict, confirmed));
        (words, these.collect::<Vec<_>>())
    });
    each.filter(|outcome| !outcome.1.is_empty())
}

/// The count of each outcome, as a sentence. Empty if there are no claims.
pub fn headline(claims: &[Judged]) -> String {
    let count = |([_, one, several], these): ([&str; 3], Vec<&Judged>)| {
        format!("{} {}", these.len(), if these.len() == 1 { one } else { several })
    };
    let mut counts: Vec<String> = outcomes(claims).map(count).collect();
    let Some(last) = counts.pop() else { return String::new() };
    let others = if counts.is_empty() { String::new() } else { counts.join(", ") + ", and " };
    format!("Of the paper's {} claims, {others}{last}.", claims.len())
}

/// The cases of the benchmarks. Both have the same instances of 300 registers, which count once.
pub fn distinct_cases(study: &Study) -> usize {
    let sets = benchmark::among(&Vec::from_iter(&study.experiment.sets));
    let cases = sets.into_iter().flat_map(|set| set.cases()).filter(|&it| benchmark::covers(it));
    cases.map(|case| (&case.instance.sha256, case.baud)).collect::<BTreeSet<_>>().len()
}

/// What the solvers did, whether or not the experiment bears on the claims.
pub fn headlines(study: &Study, claims: &[Judged]) -> Vec<String> {
    let ours = [
        ("exact", "a shortest path in O(n)"),
        ("cp-linear", "a model over cuts"),
        ("milp-path", "a MILP over frames"),
    ];
    // Where there are claims, 15 and 16 give the same facts.
    let ours = ours.into_iter().filter(|_| claims.is_empty());
    ours.filter_map(|(method, what)| proofs(study.method(method)?, what)).collect()
}

fn proofs(series: &Series, what: &str) -> Option<String> {
    let (cases, proved) =
        (series.cells().count(), series.cells().filter(|cell| cell.proved()).count());
    let times = || series.cells().flat_map(|cell| &cell.records).map(|record| record.elapsed_s);
    Some(format!(
        "{}, {what}, proved {proved} of {} optimal, in a median {} and at most {}{}.",
        series.name(),
        counted(cases, "case"),
        duration(median(times())?),
        duration(largest(times())?),
        series.interrupted_at().map(|it| format!(", when stopped after {it}")).unwrap_or_default(),
    ))
}
