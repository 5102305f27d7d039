//! The two general charts that sum up the reproduction, drawn again with what is known of the paper.

use anyhow::Result;

use super::scene::Scene;
use super::variants::{Range, Variants};
use crate::general::analysis::Analysis;
use crate::general::figures::{Drawn, Figure, proofs, trade_off};
use crate::general::rows::{Series, Whose};
use crate::paper::reading::Reading;
use crate::paper::roles::Role;
use crate::paper::study::Study;

/// Replaces them among the `figures`, if they are of a benchmark.
pub fn revise(figures: &mut Vec<Figure>, analysis: &Analysis) -> Result<()> {
    let Some(featured) = analysis.featured().first().map(|set| &set.view) else { return Ok(()) };
    let mut views = Study { results: featured.clone(), probes: None }.shown();
    views.sort_by_key(|view| view.set.name != featured.set.name);
    if views.first().is_none_or(|it| it.set.name != featured.set.name || Range::of(it).is_none()) {
        return Ok(());
    }
    let mut overview = Variants::new(&Vec::from_iter(&views), gap_and_time);
    Variants::share_scales([&mut overview]);
    let titled = views.iter().filter_map(|view| Some((Range::of(view)?.heading, &view.results)));
    let proofs = Variants::single(proofs::draw(&Vec::from_iter(titled)));
    for (name, variants) in [("extra-gap-time", overview), ("extra-exact-time", proofs)] {
        if let Some(place) = figures.iter().position(|figure| figure.name == name) {
            let title = figures[place].title.clone();
            let title =
                title.strip_suffix(&format!(", in {}", featured.set.name)).unwrap_or(&title);
            figures.splice(place..=place, variants.into_figures(name, title, None)?);
        }
    }
    Ok(())
}

fn gap_and_time(scene: &Scene) -> Drawn {
    let is_other_reading = |it: &Series| {
        it.solver.is_one_of(&["hr", "gr2"]) && Reading::of(it.solver) != scene.reading
    };
    // Random groupings are a baseline and no method. Figure 7 has them.
    let is_shown =
        |it: &&Series| !is_other_reading(it) && (scene.chosen || !it.solver.is_one_of(&["random"]));
    let names = [
        "Exact methods, added here",
        "The paper's methods, rebuilt",
        "Other searches, added here",
        "Yours",
    ];
    let mut groups = names.map(|name| (name, Vec::new()));
    for series in scene.minimisers().filter(is_shown) {
        let group = match series.whose {
            Whose::Exact => 0,
            Whose::Paper => 1,
            Whose::Added => 2,
            Whose::User => 3,
        };
        groups[group].1.push(series);
    }
    groups.rotate_right(1);
    let (chart, mut caption) = trade_off::in_groups(scene, &groups)?;
    if scene.broad_model("cp").is_some_and(|cp| cp.solver.engine().is_none()) {
        caption += " CP is the paper's model with a search of our own on another engine, and may do much \
                    better or worse than on the authors'.";
    }
    Ok((chart, caption))
}
