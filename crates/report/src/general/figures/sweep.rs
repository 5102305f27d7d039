//! A sweep's gaps against its parameters: a heat map for two, or else a panel for each.

use regframe_results::text::{counted, significant};

use super::figure::{Drawn, require};
use crate::chart::{Axis, Chart, INK, Label, Mark, Panel, Point, Style};
use crate::general::standings::interval;
use crate::general::standings::sweeps::{Setting, Sweep};

/// A heat map with more columns has no room for its numbers.
const MOST_COLUMNS: usize = 12;

/// A parameter that varies: its place among a setting's values, its name, and its values in order.
struct Parameter<'a> {
    place: usize,
    name: &'a str,
    values: Vec<&'a str>,
}

impl Parameter<'_> {
    fn at(&self, setting: &Setting) -> f64 {
        let own = setting.values[self.place].1.as_str();
        self.values.iter().position(|&value| value == own).unwrap_or(0) as f64
    }

    fn axis(&self) -> Axis {
        Axis::categories(self.name, &self.values)
    }
}

pub fn draw(sweep: &Sweep) -> Drawn {
    let best = sweep.best().filter(|best| best.picking.is_some());
    let best = best.ok_or(
        "a picking case that all settings have run, and a setting that solves each such case",
    )?;
    let parameters = require(parameters(sweep, best), "two settings")?;
    let [picking, held_out] = sweep.halves.map(|count| counted(count, "instance"));
    let halves = format!(
        "The setting is picked on {picking}, and judged on {held_out} that had no part in that."
    );
    let bars = format!("A bar is a 95% interval, which needs {}.", interval::condition());
    let (chart, caption) = match &parameters[..] {
        [a, b] if a.values.len().min(b.values.len()) <= MOST_COLUMNS => {
            let [x, y] = if a.values.len() > MOST_COLUMNS { [b, a] } else { [a, b] };
            let caption = format!(
                "Mean gap to {} (%): darker is worse, and the picked setting is framed.",
                sweep.reference
            );
            (heat_maps(sweep, best, x, y), caption)
        }
        [_] => (curves(sweep, best, &parameters), bars),
        _ => (
            curves(sweep, best, &parameters),
            format!(
                "Each panel varies one parameter, with the others as in the picked setting. {bars}"
            ),
        ),
    };
    Ok((chart, format!("{caption} {halves} A setting that failed on a case has no mean.")))
}

fn parameters<'a>(sweep: &Sweep<'a>, best: &Setting<'a>) -> Vec<Parameter<'a>> {
    let parameter = |(place, (name, _)): (usize, &'a (String, String))| {
        let mut values: Vec<&str> = Vec::new();
        for value in sweep.settings.iter().map(|setting| setting.values[place].1.as_str()) {
            values.extend((!values.contains(&value)).then_some(value));
        }
        let number = |value: &str| value.parse::<f64>().unwrap_or(f64::INFINITY);
        values.sort_by(|a, b| number(a).total_cmp(&number(b)));
        (values.len() > 1).then_some(Parameter { place, name, values })
    };
    best.values.iter().enumerate().filter_map(parameter).collect()
}

fn held_out(setting: &Setting) -> Option<f64> {
    Some(setting.held_out?.mean)
}

fn curves(sweep: &Sweep, best: &Setting, parameters: &[Parameter]) -> Chart {
    let styles = [0, 1].map(Style::number);
    let panel =
        |parameter: &Parameter| {
            let in_line = |setting: &&Setting| {
                parameters.iter().all(|other| {
                    other.place == parameter.place || other.at(setting) == other.at(best)
                })
            };
            let mut settings: Vec<&Setting> = sweep.settings.iter().filter(in_line).collect();
            settings.sort_by(|a, b| parameter.at(a).total_cmp(&parameter.at(b)));
            let (mut marks, mut values) = (Vec::new(), vec![0.0]);
            for setting in &settings {
                let ends = setting.held_out.and_then(|gap| gap.interval);
                marks.extend(ends.map(|ends| {
                    Mark::Interval(styles[1], ends.map(|y| (parameter.at(setting), y)))
                }));
                values.extend(ends.into_iter().flatten());
            }
            let halves: [fn(&Setting) -> Option<f64>; 2] = [|setting| setting.picking, held_out];
            for (style, gap) in styles.into_iter().zip(halves) {
                let points: Vec<Point> = settings
                    .iter()
                    .filter_map(|setting| Some((parameter.at(setting), gap(setting)?)))
                    .collect();
                values.extend(points.iter().map(|point| point.1));
                marks.extend([Mark::Line(style, points.clone()), Mark::Points(style, points)]);
            }
            let title = format!("Picked: {} = {}", parameter.name, best.values[parameter.place].1);
            let y = Axis::linear(format!("Mean gap to {} (%)", sweep.reference), values);
            Panel::new(title, parameter.axis(), y, marks)
        };
    let legend = ["picking half", "held-out half"].map(Label::from).into_iter().zip(styles);
    Chart::stack(parameters.iter().map(panel).collect(), legend.collect())
}

fn heat_maps(sweep: &Sweep, best: &Setting, x: &Parameter, y: &Parameter) -> Chart {
    let gaps =
        || sweep.settings.iter().flat_map(|setting| [setting.picking, held_out(setting)]).flatten();
    let (low, high) =
        (gaps().fold(f64::INFINITY, f64::min), gaps().fold(f64::NEG_INFINITY, f64::max));
    let panel = |title: &str, gap: fn(&Setting) -> Option<f64>| {
        let mut marks = Vec::new();
        for setting in &sweep.settings {
            let (x, y) = (x.at(setting), y.at(setting));
            let shade = gap(setting).map(|gap| 0.05 + 0.6 * (gap - low) / (high - low).max(1e-9));
            marks.extend(shade.map(|shade| {
                Mark::Area(Style::number(1), shade, [(x - 0.5, y - 0.5), (x + 0.5, y + 0.5)])
            }));
            let text = gap(setting).map(|gap| significant((gap * 1e3).round() / 1e3, 3));
            marks.push(Mark::Label((x, y), text.unwrap_or("–".into())));
        }
        let (left, bottom) = (x.at(best) - 0.47, y.at(best) - 0.46);
        let frame = [(0.0, 0.0), (0.94, 0.0), (0.94, 0.92), (0.0, 0.92), (0.0, 0.0)];
        marks.push(Mark::Line(INK, frame.map(|(dx, dy)| (left + dx, bottom + dy)).into()));
        Panel::new(format!("{title}: mean gap (%)"), x.axis(), y.axis(), marks)
    };
    let mut panels = vec![panel("(a) Picking half", |setting| setting.picking)];
    panels.extend((sweep.halves[1] > 0).then(|| panel("(b) Held-out half", held_out)));
    let columns = if x.values.len() <= MOST_COLUMNS / 2 { panels.len() } else { 1 };
    let panel_height = 80 + (40 * y.values.len()).clamp(140, 24 * y.values.len().max(12)) as i32;
    Chart { columns, panel_height, ..Chart::stack(panels, Vec::new()) }
}
