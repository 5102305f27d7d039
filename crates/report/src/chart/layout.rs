//! Lays out a chart: the legend on top, where it covers nothing, and the panels in a grid below.

use anyhow::{Result, ensure};

use super::canvas::Canvas;
use super::font::Font;
use super::frame::{Frame, ROW, label_width, turned_height};
use super::head::Head;
use super::legend::Legend;
use super::lettering::{LINE, Lettering, SMALL, TITLE};
use super::model::{Chart, Mark, Panel};
use super::size::{Size, millimetres};
use super::style::WHITE;

/// Widths in pixels. In a PDF the last two are 89 and 178 mm: one column of a journal, and two.
const SCREEN: i32 = 900;
const ONE_COLUMN: i32 = 432;
const TWO_COLUMNS: i32 = 864;
/// Up to this width a chart is laid out as for one column.
const NARROW: i32 = 600;
const TALLEST_IN_A_COLUMN: i32 = 340;
/// The name of a row takes at most this, and less if the columns would then have less than that.
const LONGEST_LABEL: i32 = 300;
const ROOMY_COLUMN: i32 = 130;
const RIGHT_MARGIN: i32 = 30;
/// A chart's `panel_height` has this much for a head, and grows for one that needs more.
const USUAL_HEAD: i32 = 30;
/// A size that the user gives must leave each panel this much to draw in, both ways.
const SMALLEST_FRAME: i32 = 40;

pub struct Layout {
    pub width: i32,
    pub height: i32,
    pub canvas: Canvas,
}

impl Layout {
    /// For print at this size, or else for a screen.
    pub fn of(chart: &Chart, font: &Font, size: Option<Size>) -> Result<Self> {
        let lettering =
            Lettering { font, shows_times: chart.shows_times(), longest_label: LONGEST_LABEL };
        let Some(size) = size else {
            return lay_out(chart, lettering, SCREEN, chart.panel_height, Size::default());
        };
        let is_narrow =
            chart.columns == 1 && chart.panels.iter().all(|it| suits_a_column(it, lettering));
        let width = size.width.unwrap_or(if is_narrow { ONE_COLUMN } else { TWO_COLUMNS });
        let has_rows = chart.panels.iter().any(|panel| panel.y.named);
        let most = if has_rows || width > NARROW { i32::MAX } else { TALLEST_IN_A_COLUMN };
        lay_out(chart, lettering, width, chart.panel_height.min(most), size)
    }
}

fn lay_out(
    chart: &Chart,
    lettering: Lettering,
    width: i32,
    panel_height: i32,
    asked: Size,
) -> Result<Layout> {
    let left_over = width - 40 - ROOMY_COLUMN * chart.columns as i32;
    let lettering = Lettering { longest_label: left_over.clamp(100, LONGEST_LABEL), ..lettering };
    let legend = Legend::of(chart, width, if width > NARROW { TITLE } else { SMALL }, lettering);
    let (top, panels, columns) = (legend.height, &chart.panels, chart.columns);
    let rows = panels.len().div_ceil(columns);
    let across = shares((0..columns).map(|at| panels.get(at).map_or(1.0, |it| it.width)));
    let down = shares(panels.iter().step_by(columns).map(|it| it.height));
    let part = |whole: i32, share: f64| (f64::from(whole) * share + 1e-6) as i32;
    let whole = |part: i32, share: f64| (f64::from(part) / share - 1e-6).ceil() as i32;
    // The panels of a column start level with each other, and those of a row start and end so.
    let most_by = |count: usize, place: &dyn Fn(usize) -> usize, of: &dyn Fn(usize) -> i32| {
        let mut most = vec![0; count];
        (0..panels.len()).for_each(|at| most[place(at)] = of(at).max(most[place(at)]));
        most
    };
    let by_row = |of: &dyn Fn(usize) -> i32| most_by(rows, &|at| at / columns, of);

    // The title of an upright axis takes a second line if its panel is short.
    let about = asked.height.map_or(rows as i32 * panel_height, |height| height - top);
    let title_lines = |at: usize| {
        let room = part(about, down[at / columns]) - if panels[at].x.silent { 0 } else { 60 };
        1 + usize::from(lettering.width(&panels[at].y.words(), SMALL) > room)
    };
    let margins =
        most_by(columns, &|at| at % columns, &|at| margin(&panels[at], title_lines(at), lettering));
    let spent: i32 = margins.iter().map(|margin| margin + RIGHT_MARGIN).sum();
    let frame_width = |at: usize| part(width - spent, across[at % columns]);

    let heads =
        Vec::from_iter((0..panels.len()).map(|at| Head::of(chart, at, frame_width(at), lettering)));
    let turned = |at: usize| turned_height(&panels[at].x, frame_width(at), lettering).unwrap_or(0);
    let foot = |at: usize| {
        let x = &panels[at].x;
        let lines = i32::from(!x.words().is_empty()) + i32::from(x.has_group_labels());
        if x.silent { 4 } else { 26 + ROW * lines + turned(at) }
    };
    let (tops, feet) = (by_row(&|at| heads[at].height()), by_row(&foot));
    let more = by_row(&|at| turned(at) + (heads[at].height() - USUAL_HEAD).max(0));
    // Where the rows have names, each needs a line of its own.
    let least = by_row(&|at| {
        let (y, row) = (&panels[at].y, at / columns);
        let names = if y.named { (SMALL + 1) * (y.ticks.len() as i32 + 1) } else { 0 };
        tops[row] + SMALLEST_FRAME.max(names) + feet[row]
    });
    let (least_height, more_in_all) = (top + least.iter().sum::<i32>(), more.iter().sum::<i32>());
    let usual = top + rows as i32 * panel_height + more_in_all;
    let height = asked.height.unwrap_or(usual.max(least_height));
    let least_width = spent + whole(SMALLEST_FRAME, across.iter().copied().fold(1.0, f64::min));
    for (side, given, least) in
        [("width", asked.width, least_width), ("height", asked.height, least_height)]
    {
        let enough = millimetres(least).ceil();
        ensure!(
            given.is_none_or(|given| given >= least),
            "it needs a `{side}` of at least {enough} mm"
        );
    }

    // Each row gets its least, and what is left goes to those whose share is more than that.
    let wishes =
        (0..rows).map(|row| part(height - top - more_in_all, down[row]) + more[row] - least[row]);
    let spare = shares(wishes.map(|wish| f64::from(wish).max(1e-9)));

    let mut canvas = Canvas::default();
    canvas.area([(0, 0), (width, height)], (WHITE, 1.0));
    legend.draw(&mut canvas);
    let (mut x, mut y) = (0, top);
    for (at, panel) in panels.iter().enumerate() {
        let (row, column) = (at / columns, at % columns);
        let (left, end) =
            (x + margins[column], y + least[row] + part(height - least_height, spare[row]));
        let (right, top, bottom) = (left + frame_width(at), y + tops[row], end - feet[row]);
        let (headroom, title_lines) = (tops[row].min(USUAL_HEAD), title_lines(at));
        heads[at].draw(&mut canvas, [left, right], top, tops[row]);
        Frame { panel, lettering, left, right, top, bottom, headroom, title_lines }
            .draw(&mut canvas);
        (x, y) = if column + 1 == columns { (0, end) } else { (right + RIGHT_MARGIN, y) };
    }
    Ok(Layout { width, height, canvas })
}

/// The room to the left of a panel's frame.
fn margin(panel: &Panel, title_lines: usize, lettering: Lettering) -> i32 {
    let labels = label_width(&panel.y, lettering);
    match (panel.y.silent, panel.y.words().is_empty()) {
        (true, _) => 4,
        (false, true) => (16 + labels).max(42),
        (false, false) => 25 + LINE * title_lines as i32 + labels,
    }
}

fn shares(weights: impl Iterator<Item = f64> + Clone) -> Vec<f64> {
    let sum: f64 = weights.clone().sum();
    weights.map(|weight| weight / sum).collect()
}

/// Labels at fixed places, and things side by side in many categories, need the width of a page.
fn suits_a_column(panel: &Panel, lettering: Lettering) -> bool {
    let labelled =
        panel.marks.iter().any(|mark| matches!(mark.bare(), Mark::Label(..) | Mark::Callouts(_)));
    let crowded = panel.x.named && (panel.x.ticks.len() > 12 || !panel.x.groups.is_empty());
    !labelled && !crowded && label_width(&panel.y, lettering) <= ONE_COLUMN / 3
}
