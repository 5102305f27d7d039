//! The charts that serve any experiment: one file for each.

mod anytime;
pub mod figure;
mod glossary;
pub mod grid;
mod labels;
mod layouts;
mod means;
mod profile;
pub mod proofs;
mod ranks;
mod schedule;
mod sweep;
mod targets;
pub mod trade_off;

use regframe_results::ProblemKind;

pub use self::figure::{Drawn, Figure, Sketch, dodge, require};
pub use self::glossary::glossary;
pub use self::labels::{case_name, label, label_on, legend, unsolved};
use super::analysis::{Analysis, OfSet};

type Draw<'d> = &'d dyn Fn() -> Drawn;

/// Where `given` has a chart of the same name, that stands in its place, with its variants.
pub fn all(analysis: &Analysis, mut given: Vec<Sketch>) -> Vec<Sketch> {
    let mut figures = Vec::new();
    let mut add = |name: String, title: String, draw: Draw| {
        let is_given = |it: &mut Sketch| *it.variant_of.as_ref().unwrap_or(&it.name) == name;
        let given = Vec::from_iter(given.extract_if(.., is_given));
        figures.extend(if given.is_empty() {
            vec![Sketch::new(name, title, draw())]
        } else {
            given
        });
    };
    for (sweep, number) in analysis.sweeps.iter().zip(1..) {
        let title = format!("The sweep of {}", sweep.family);
        add(format!("extra-sweep-{number}"), title, &|| sweep::draw(sweep));
    }
    let mut scheduled = 0;
    for OfSet { view, tests, .. } in analysis.featured() {
        let prefix = match view.kind() {
            ProblemKind::Grouping => "extra".into(),
            ProblemKind::Scheduling => {
                scheduled += 1;
                if scheduled == 1 { "rates".into() } else { format!("rates-{scheduled}") }
            }
        };
        let set = if analysis.sets.len() > 1 {
            format!(", in {}", view.set_title())
        } else {
            String::new()
        };
        let mut of_set = |name: &str, title: &str, draw: Draw| {
            add(format!("{prefix}-{name}"), format!("{title}{set}"), draw);
        };
        of_set("mean-gaps", "Mean gaps", &|| means::draw(view));
        of_set("ranks", "Mean ranks", &|| ranks::draw(view, tests));
        of_set("profile", "Performance profile", &|| profile::draw(view));
        of_set("anytime", "Anytime curves", &|| anytime::draw(view));
        of_set("time-to-target", "The time to each target", &|| targets::draw(view));
        of_set("gap-time", trade_off::TITLE, &|| trade_off::draw(view));
        of_set("exact-time", proofs::TITLE, &|| proofs::draw(&[("", view)]));
        if view.kind() == ProblemKind::Scheduling {
            of_set("schedule", "A best schedule", &|| schedule::draw(view, &analysis.bests));
        }
        if scheduled <= 1 {
            let title = "The ranking on each set of instances";
            add(format!("{prefix}-layouts"), title.into(), &|| layouts::draw(view));
        }
    }
    figures
}
