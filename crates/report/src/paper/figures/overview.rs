//! The two general charts that sum up the reproduction, with what is known of the paper.

use super::scene::Scene;
use super::variants::{Range, Variants};
use crate::general::analysis::Analysis;
use crate::general::figures::{Drawn, Sketch, proofs, trade_off};
use crate::general::rows::{Series, Whose};
use crate::paper::roles::{LONG_SECONDS, Role, SHORT_SECONDS};
use crate::paper::study::Study;

const GROUPS: [(Whose, &str); 4] = [
    (Whose::User, "Yours"),
    (Whose::Exact, "Exact methods, added here"),
    (Whose::Paper, "The paper's methods, rebuilt"),
    (Whose::Added, "Other methods, added here"),
];

/// There are none unless the featured set is a benchmark.
pub fn overview(analysis: &Analysis) -> Vec<Sketch> {
    let Some(featured) = analysis.featured().first().map(|set| &set.view) else {
        return Vec::new();
    };
    let mut views = Study { results: featured.clone(), probes: None, controller: None }.shown();
    views.sort_by_key(|view| view.set.name != featured.set.name);
    if views.first().is_none_or(|it| it.set.name != featured.set.name || Range::of(it).is_none()) {
        return Vec::new();
    }
    let summary = Variants::new(&Vec::from_iter(&views), gap_and_time).on_one_scale();
    let titled = views.iter().filter_map(|view| Some((Range::of(view)?.heading, &view.results)));
    let proofs = Variants::single(proofs::draw(&Vec::from_iter(titled)));
    let mut figures = summary.into_figures("extra-gap-time", trade_off::TITLE, None);
    figures.extend(proofs.into_figures("extra-exact-time", proofs::TITLE, None));
    figures
}

fn gap_and_time(scene: &Scene) -> Drawn {
    let group = |(whose, heading)| {
        let members = scene.minimisers().filter(|it| it.whose == whose && scene.sums_up(it));
        (heading, members.collect())
    };
    let budget = |series: &Series| match series.solver.had_moves(LONG_SECONDS) {
        true if series.solver.starts() == 1 => Some("one start, the paper's budget".into()),
        true => Some("the paper's budget".into()),
        false if series.solver.had_moves(SHORT_SECONDS) => {
            Some("as one of the paper's short runs".into())
        }
        false => trade_off::budget(series),
    };
    let (chart, mut caption) = trade_off::in_groups(scene, &GROUPS.map(group), budget)?;
    if scene.minimisers().any(|series| series.solver.had_moves(LONG_SECONDS)) {
        caption += " The paper's budget is at least the number of moves that, by our estimate, its tabu search made in 1000 s.";
    }
    if scene.has_our_cp() {
        caption += " CP is the paper's model with a search of our own on another engine, and may do much \
                    better or worse than on the authors'.";
    }
    Ok((chart, caption))
}
