//! The paper's 14 figures: one file for each kind. They follow its captions and prose, since we have
//! not seen its figures. Each draws one scene, and has a variant for each other scene.

mod by_size;
mod controller;
mod convergence;
mod evidence;
mod example;
mod exhaustive;
mod featured;
mod matrices;
mod milp;
mod overview;
mod rules;
mod scene;
mod spread;
#[cfg(test)]
mod tests;
mod thresholds;
mod variants;

use std::collections::BTreeMap;

pub use self::overview::overview;
use self::scene::Scene;
use self::variants::Variants;
use crate::general::figures::{Drawn, Sketch};
use crate::paper::study::Study;

const PAPER_RATES: [u32; 3] = [9600, 38_400, 115_200];

/// The paper's come first, in order. There are none unless a set poses its problem at some rate.
pub fn all(study: &Study) -> Vec<Sketch> {
    let shown = study.shown();
    let Some(first) = shown.first() else { return Vec::new() };
    let (views, distinct) = (Vec::from_iter(&shown), Study::with_distinct_cases(&shown));
    let on =
        |views: &[&Study], draw: fn(&Scene) -> Drawn| Variants::new(views, draw).on_one_scale();

    // Figures 3 to 6 are read against each other, as are those of the other rates. Each set has its own scale.
    let other_rates = first.bauds.iter().copied().filter(|baud| !PAPER_RATES.contains(baud));
    let rates: Vec<u32> = PAPER_RATES.into_iter().chain(other_rates).collect();
    let scales =
        BTreeMap::from_iter(shown.iter().map(|view| (&view.set.name, by_size::scale(view))));
    let scale = |scene: &Scene| &scales[&scene.set.name];
    let mut by_rate = rates.iter().map(|&baud| {
        let drawn = Variants::new(&views, |scene| by_size::draw(scene, baud, scale(scene)));
        (format!("methods-{baud}"), format!("The methods at {baud} baud"), drawn)
    });
    let named = |name: &str, title: &str, drawn| (name.to_owned(), title.to_owned(), drawn);
    let milp = Variants::new(&views, |scene| milp::draw(scene, scale(scene)));
    let mut papers = vec![
        named(
            "example",
            "Three groupings of the paper's example",
            Variants::single(example::draw(first)),
        ),
        named(
            "exhaustive",
            "The time of exhaustive search",
            Variants::single(exhaustive::draw(first)),
        ),
        named("milp", "The paper's integer program (MILP)", milp),
    ];
    papers.extend(by_rate.by_ref().take(PAPER_RATES.len()));
    papers.extend([
        named(
            "one-case",
            "One case, from the best grouping to the worst",
            on(&distinct, featured::draw),
        ),
        named("short-runs", "The spread of repeated runs", on(&views, spread::of_results)),
        named(
            "last-improvement",
            "When a run last improved",
            on(&views, spread::of_last_improvements),
        ),
        named(
            "within-1-percent",
            "When a run came within 1% of its final value",
            on(&views, spread::of_near_final_moments),
        ),
        named("convergence", "How single runs improve", on(&views, convergence::draw)),
        named("hr-threshold", "The rule HR against its threshold", on(&distinct, thresholds::draw)),
        named("best-counts", "How often each method is the best", on(&views, matrices::draw)),
        named("best-rule", "The best of the rules HR, GR1 and GR2", on(&views, rules::draw)),
    ]);

    let mut figures = Vec::new();
    for ((name, title, drawn), number) in papers.into_iter().zip(1..) {
        let (name, title) = (format!("fig{number:02}-{name}"), format!("Figure {number}. {title}"));
        figures.extend(drawn.into_figures(&name, &title, Some(number)));
    }
    for (name, title, drawn) in by_rate {
        figures.extend(drawn.into_figures(&format!("extra-{name}"), &title, None));
    }
    figures.extend(evidence::all(&views));
    figures.extend(controller::sketch(first));
    figures
}
