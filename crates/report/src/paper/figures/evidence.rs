//! Charts of the runs that decide a claim, where the paper's figures do not show those runs.
//! `claims.toml` says which claim has which.

use std::rc::Rc;

use super::scene::{CASE, Scene};
use super::variants::Variants;
use super::{by_size, matrices, milp};
use crate::chart::{Axis, Chart, GREY, Mark, Panel};
use crate::general::figures::{Drawn, Sketch, glossary, grid, label, legend, require, unsolved};
use crate::general::rows::{Cell, Series, TIE};
use crate::paper::benchmark::{self, SIZES};
use crate::paper::draws::has_inner_minimum;
use crate::paper::roles::is_on_papers_engine;
use crate::paper::study::Study;
use crate::stats::largest;

type Draw = fn(&Scene) -> Drawn;

const CHARTS: [(&str, &str, Draw); 6] = [
    ("extra-restarts", "One long tabu search against many short ones", restarts),
    ("extra-cp-against-tabu", "CP against tabu search, on the same cases", cp_against_tabu),
    ("extra-random", "The methods against the best of many random groupings", random),
    ("extra-inner-threshold", "Where the rule HR is best at an inner threshold", inner_threshold),
    ("extra-cp-at-35", "CP on 35 registers, on each engine", cp_at_35),
    ("extra-milp-constraints", "The MILP with and without its four extra constraints", constraints),
];

/// Only those that the benchmarks among the `views` have the runs for.
pub fn all(views: &[&Study]) -> Vec<Sketch> {
    let benchmarks = views.iter().copied().filter(|view| benchmark::range(view.set).is_some());
    let benchmarks = Vec::from_iter(benchmarks);
    let figures = CHARTS.into_iter().flat_map(|(name, title, draw)| {
        Variants::new(&benchmarks, draw).into_figures(name, title, None)
    });
    figures.filter(|figure| figure.chart.is_some()).collect()
}

fn restarts(scene: &Scene) -> Drawn {
    let (long, multi) =
        scene.long_tabu().zip(scene.multi_start_tabu()).ok_or("two tabu searches")?;
    duel(scene, [multi, long])
}

fn cp_against_tabu(scene: &Scene) -> Drawn {
    duel(scene, scene.cp_and_tabu().ok_or("`cp` and `tabu` with the same time")?)
}

/// By how much the first leads on each case that both solved.
fn duel<'a>(scene: &Scene, pair @ [first, second]: [&Series<'a>; 2]) -> Drawn {
    let lead = |cell| {
        Some((cell, grid::place(scene, cell), second.beside(cell)?.value()? - Cell::value(cell)?))
    };
    let leads = require(first.cells().filter_map(lead).collect(), "cases that both solved")?;
    let y = Axis::covering(
        format!("Lead (% of {})", scene.reference.name()),
        leads.iter().map(|it| it.2).chain([0.0]),
    );
    let (mut marks, mut legend) = (vec![Mark::level(0.0, "")], Vec::new());
    let of = |sign: f64| Vec::from_iter(leads.iter().copied().filter(|it| sign * it.2 > TIE));
    let ties = Vec::from_iter(leads.iter().copied().filter(|it| it.2.abs() <= TIE));
    for (series, won, side) in [(first, of(1.0), "above"), (second, of(-1.0), "below")] {
        let text = format!("{} is better, {side} the line: {}", series.name(), won.len());
        legend.push((label(series).saying(text), series.style));
        marks.push(grid::strewn(series.style, (0, 1), won));
    }
    legend.push((format!("equal: {}", ties.len()).into(), GREY));
    marks.insert(1, grid::strewn(GREY, (0, 1), ties));
    let caption = format!(
        "Each point is a case that both solved, at the bus time of {} less that of {}. {CASE} {}",
        second.name(),
        first.name(),
        glossary(&pair)
    );
    let unsolved =
        unsolved(pair.map(|it| (it, it.cells().filter(|cell| cell.value().is_none()).count())));
    Ok((
        Chart::stack(
            vec![Panel { unsolved, ..Panel::new("", grid::axis(scene), y, marks) }],
            legend,
        ),
        caption,
    ))
}

fn random(scene: &Scene) -> Drawn {
    let (random, methods) =
        (scene.method("random").ok_or("`random`")?, scene.papers_methods(scene.reading));
    let worst = |cell| largest(methods.iter().filter_map(|series| series.beside(cell)?.value()));
    let point = |cell, value: Option<f64>| Some((cell, grid::place(scene, cell), value?));
    let drawn = Vec::from_iter(random.cells().filter_map(|cell| point(cell, cell.value())));
    let worst = require(
        random.cells().filter_map(|cell| point(cell, worst(cell))).collect(),
        "the paper's methods",
    )?;
    let y = Axis::near_100(&scene.percent_title(), drawn.iter().chain(&worst).map(|it| it.2));
    let marks = vec![grid::strewn(random.style, (0, 1), drawn), grid::strewn(GREY, (0, 1), worst)];
    let mut legend = legend(&[random]);
    legend[0].0.text = random.name_with_budget();
    legend.push(("the worst of the paper's methods".into(), GREY));
    let caption = format!(
        "Each case has two points: the best of its random groupings, and the worst result among the methods of \
         Figures 4 to 6. {CASE} {}",
        scene.on_scale()
    );
    Ok((Chart::stack(vec![Panel::new("", grid::axis(scene), y, marks)], legend), caption))
}

fn inner_threshold(scene: &Scene) -> Drawn {
    let need = "`hr`, and probes.json";
    let (probes, hr) = scene.probes.zip(scene.rule("hr", scene.reading)).ok_or(need)?;
    let case = |cell: &Cell| {
        let curve = probes.case(&cell.case.instance.name, cell.baud())?.curve(scene.reading);
        (!curve.is_empty()).then(|| (grid::place(scene, cell), has_inner_minimum(curve)))
    };
    let cases = require(hr.cells().filter_map(case).collect(), need)?;
    let title = label(hr).saying(format!("{} is best at an inner threshold", hr.name()));
    let caption = "The rule HR tries every threshold for the gap at which a new frame starts. A cell counts the \
        instances of one size on which, at one baud rate, some threshold gives less bus time than both the least \
        and the greatest.";
    let chart = matrices::of_matrices(scene, vec![matrices::matrix(scene, title, cases)]);
    Ok((Chart { is_of_runs: false, ..chart }, caption.into()))
}

fn cp_at_35(scene: &Scene) -> Drawn {
    let is_small = |cell: &Cell| cell.size() == SIZES[0];
    let mut engines =
        Vec::from_iter(scene.on_papers_engine("cp").into_iter().chain(scene.method("cp")));
    engines.dedup_by_key(|series| series.label());
    engines.retain(|series| series.cells().any(is_small));
    let engines = require(engines, "`cp` on 35 registers")?;
    let cells = engines.iter().flat_map(|series| series.cells()).filter(|cell| is_small(cell));
    let y = Axis::near_100(&scene.percent_title(), cells.filter_map(Cell::value));
    let x = Axis::categories("Rate (kbaud)", scene.bauds.iter().map(|&baud| grid::kilobaud(baud)));
    let place = |cell: &Cell| is_small(cell).then(|| grid::place(scene, cell) % scene.bauds.len());
    let (mut chart, caption) =
        by_size::side_by_side(scene, &engines, format!("{} registers", SIZES[0]), [x, y], place);
    for (series, (label, _)) in engines.iter().zip(&mut chart.legend) {
        let engine = if is_on_papers_engine(series) { "the authors'" } else { "another" };
        let small = Vec::from_iter(series.cells().filter(|cell| is_small(cell)));
        let hits = small.iter().filter(|cell| cell.gap().is_some_and(|gap| gap <= TIE)).count();
        label.text = format!(
            "{}, on {engine} engine: {hits} of {} at 100%",
            series.name_with_budget(),
            small.len()
        );
    }
    Ok((chart, caption))
}

fn constraints(scene: &Scene) -> Drawn {
    let models = scene.milp_twins().ok_or("`milp` and `milp:tighten=false`")?;
    let on_shared_cases = |(own, other): (usize, usize)| {
        let mut series = models[own].clone();
        Rc::make_mut(&mut series.all).retain(|id, _| models[other].all.contains_key(id));
        series
    };
    let models = [(0, 1), (1, 0)].map(on_shared_cases);
    let values = models.iter().flat_map(|series| series.cells()).filter_map(Cell::value);
    models[0].cells().next().ok_or("cases that both ran")?;
    let scale = Axis::near_100(&scene.percent_title(), values);
    Ok(milp::of_models(scene, &models.each_ref().map(|it| (it, it.cells().collect())), &scale))
}
