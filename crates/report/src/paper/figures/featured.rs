//! Figure 7.

use regframe_results::text::{significant, thousands};

use super::scene::Scene;
use crate::chart::{Axis, Chart, GREY, INK, Mark, Panel, Style};
use crate::general::figures::{Drawn, case_name, glossary, label_on, unsolved};
use crate::general::rows::{CaseId, Series};
use crate::paper::probes::Featured;
use crate::paper::roles::Role;
use crate::stats::{BoxPlot, largest};

const BINS: f64 = 120.0;

/// A solver, and the τ of each of its runs on the case.
type Row<'s, 'a> = (&'s Series<'a>, Vec<f64>);

pub fn draw(scene: &Scene) -> Drawn {
    let need = "an instance of at most 5000 registers, with its runs and probes.json";
    let featured = scene.probes.and_then(|probes| probes.featured(scene.set)).ok_or(need)?;
    let id = (featured.instance.as_str(), featured.baud);
    let runs = |series: &Series| {
        let runs = series.all.get(&id).into_iter().flat_map(|cell| &cell.records);
        Vec::from_iter(runs.map(|run| run.objective))
    };
    let cell = scene.series.iter().find_map(|series| series.all.get(&id)).ok_or(need)?;
    let optimum = cell.records[0].optimum.ok_or(need)?;
    let mut shown = scene.methods();
    if let Some(short) =
        scene.short_tabu().filter(|it| shown.iter().all(|one| one.label() != it.label()))
    {
        let after_tabu = shown.iter().rposition(|series| series.solver.is_one_of(&["tabu"]));
        shown.insert(after_tabu.map_or(shown.len(), |place| place + 1), short);
    }
    shown.retain(|series| !runs(series).is_empty());
    let rows: Vec<Row> =
        shown.iter().map(|&it| (it, runs(it).into_iter().flatten().collect())).collect();
    let maximisers = scene.series.iter().filter(|series| series.solver.maximises());
    let maximum = largest(maximisers.flat_map(runs).flatten());

    let mut panels = vec![whole_range(featured, optimum, &rows, maximum)];
    let mut caption = format!(
        "The bus time of groupings of {} registers at {} baud (instance {}); less is better. The histogram has \
         {} random groupings, between the best and the worst that are possible.",
        cell.size(),
        featured.baud,
        featured.instance,
        thousands(featured.random.iter().map(|&(_, count)| u64::from(count)).sum())
    );
    if maximum.is_some() {
        caption += " The marker is what a search found when it was told to maximise.";
    }
    if !rows.is_empty() {
        let failures = rows.iter().map(|(series, taus)| (*series, runs(series).len() - taus.len()));
        panels.push(Panel { unsolved: unsolved(failures), ..methods(optimum, &rows, id) });
        caption +=
            " The band holds the results of all the methods, and the lower panel enlarges it. ";
        let has_box = rows.iter().any(is_box);
        if has_box && rows.iter().any(|row| row.0.solver.starts() > 1 && !is_box(row)) {
            panels[1].note =
                "a row of several starts made them itself, apart from the runs in a box".into();
            caption += "A row that takes the best of several starts made them itself, with other random numbers \
                than the runs of a box. Either may be the luckier. ";
        }
        caption += &if has_box { Scene::on_boxes(&shown) } else { glossary(&shown) };
    }
    Ok((Chart::stack_by_heights(panels, Vec::new()).of_case(&case_name(cell)), caption))
}

fn is_box((series, _): &Row) -> bool {
    series.solver.is_sampled()
}

fn whole_range(featured: &Featured, optimum: f64, rows: &[Row], maximum: Option<f64>) -> Panel {
    let width = (featured.worst - optimum).max(1.0) / BINS;
    let mut bins = [0; BINS as usize + 1];
    for &(tau, count) in &featured.random {
        bins[(((tau - optimum) / width) as usize).min(BINS as usize)] += count;
    }
    let tallest = f64::from(bins.into_iter().max().unwrap_or(1));
    let bar = |(bin, &count): (usize, &u32)| {
        let left = optimum + bin as f64 * width;
        (count > 0).then(|| Mark::Area(GREY, 0.8, [(left, 0.0), (left + width, f64::from(count))]))
    };
    let mut marks: Vec<Mark> = bins.iter().enumerate().filter_map(bar).collect();
    let mut names = Vec::new();
    let taus = || rows.iter().flat_map(|row| &row.1).copied();
    let band = taus().reduce(f64::min).zip(largest(taus()));
    if let Some((least, most)) = band {
        marks.push(Mark::Area(Style::number(0), 0.25, [(least, 0.0), (most, 1.2 * tallest)]));
        names.push(((most, 0.3 * tallest), "the methods".to_owned()));
    }
    // A narrow band lies against the optimum's line, so that name stands beyond both.
    let beyond = band.map(|band| band.1).filter(|most| most - optimum < 0.1 * BINS * width);
    for (tau, place, name) in
        [(optimum, beyond.unwrap_or(optimum), "optimum"), (featured.worst, featured.worst, "worst")]
    {
        marks.push(Mark::Line(INK, vec![(tau, 0.0), (tau, 1.2 * tallest)]));
        names.push(((place, 1.08 * tallest), format!("{name}: {} ms", significant(tau, 4))));
    }
    if let Some(tau) = maximum {
        marks.push(Mark::Points(Style::number(1), vec![(tau, 0.3 * tallest)]));
        names.push(((tau, 0.3 * tallest), "search for the worst".into()));
    }
    if let Some(&(tau, _)) = featured.random.first() {
        marks.push(Mark::Line(GREY, vec![(tau, 0.0), (tau, 1.2 * tallest)]));
        names.push(((tau, 1.08 * tallest), format!("best random: {} ms", significant(tau, 4))));
    }
    marks.push(Mark::Callouts(names));
    let x = Axis::covering("Bus time (ms)", [optimum, featured.worst]);
    let y = Axis::between("Random groupings", 0.0, 1.2 * tallest).whole();
    Panel { height: 290.0, ..Panel::new("The whole range", x, y, marks) }
}

fn methods<'a>(optimum: f64, rows: &[Row<'_, 'a>], case: CaseId<'a>) -> Panel {
    let mut marks = vec![Mark::upright(optimum, "optimum")];
    let mut names = Vec::new();
    for (y, row @ (series, taus)) in (0..).map(f64::from).zip(rows.iter().rev()) {
        let plot = BoxPlot::of(taus.iter().copied()).filter(|_| is_box(row));
        let label = label_on(series, series.all.get(&case));
        names.push(match (&plot, series.solver.starts()) {
            (Some(_), _) => {
                label.saying(series.short_name()).above(format!("{} runs of its own", taus.len()))
            }
            (None, 1) => label,
            (None, starts) => label.above(format!("the best of {starts} starts")),
        });
        marks.push(match plot {
            Some(plot) => Mark::Box(series.style, y, plot),
            None => Mark::Points(series.style, taus.iter().map(|&tau| (tau, y)).collect()),
        });
    }
    let taus = rows.iter().flat_map(|row| &row.1).copied();
    let x = Axis::covering("Bus time (ms)", taus.chain([optimum]));
    // The name of the optimum has a row to itself.
    let y = Axis::of_labels(names).ruled().spanning(-0.6, rows.len() as f64 + 0.3);
    Panel { height: 104.0 + 32.0 * rows.len() as f64, ..Panel::new("The methods", x, y, marks) }
}
