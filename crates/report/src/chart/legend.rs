//! What stands above the panels: the heading, the legend, the key to shades, and the footnotes.

use super::canvas::{Align, Canvas, Pixel};
use super::label::{Footnote, Label};
use super::lettering::{Lettering, SMALL};
use super::model::Chart;
use super::style::{GREY, Style};

const INDENT: i32 = 20;
/// So many footnotes are written out.
const MOST_FOOTNOTES: usize = 12;

#[derive(Clone, Copy)]
enum Symbol {
    Marker(Style),
    /// With its opacity.
    Shade(Style, f64),
}

pub struct Legend {
    texts: Vec<(Pixel, Option<Symbol>, String, i32)>,
    pub height: i32,
}

impl Legend {
    /// In text of this `size`, wrapped to the chart's `width`.
    pub fn of(chart: &Chart, width: i32, size: i32, lettering: Lettering) -> Self {
        let mut legend = Self { texts: Vec::new(), height: 0 };
        chart.heading.lines().for_each(|line| legend.add_text(line, width, size, lettering));
        if chart.shows_legend {
            let named = chart
                .legend
                .iter()
                .map(|(label, style)| (Symbol::Marker(*style), lettering.signed(label)));
            let shades = chart.shades.iter().map(|it| (Symbol::Shade(it.1, it.2), it.0.clone()));
            legend.add_entries(named.unzip(), width, size, lettering);
            legend.add_entries(shades.unzip(), width, size, lettering);
        }
        for footnote in footnotes(chart, lettering) {
            legend.add_text(&footnote, width, SMALL, lettering);
        }
        legend
    }

    /// Returns the middle of the new line.
    fn add_line(&mut self, size: i32) -> i32 {
        self.height = self.height.max(6) + size + 7;
        self.height - size / 2 - 3
    }

    fn add_text(&mut self, text: &str, width: i32, size: i32, lettering: Lettering) {
        for line in lettering.wrapped(text, size, width - INDENT) {
            let y = self.add_line(size);
            self.texts.push(((INDENT - 6, y), None, line, size));
        }
    }

    fn add_entries(
        &mut self,
        (symbols, texts): (Vec<Symbol>, Vec<String>),
        width: i32,
        size: i32,
        lettering: Lettering,
    ) {
        let texts = lettering.shorten_apart(&texts, size, width - INDENT - 16);
        // Entries that take several lines stand in columns, if two or more fit.
        let lengths = Vec::from_iter(texts.iter().map(|text| lettering.width(text, size) + 34));
        let is_long = lengths.iter().sum::<i32>() > width;
        let column = lengths.iter().copied().max().filter(|&it| is_long && 2 * it <= width);
        let (mut x, mut y) = (width, 0);
        for ((symbol, text), length) in symbols.into_iter().zip(texts).zip(lengths) {
            let length = column.unwrap_or(length);
            if x + length - INDENT > width {
                (x, y) = (INDENT, self.add_line(size));
            }
            self.texts.push(((x, y), Some(symbol), text, size));
            x += length;
        }
    }

    pub fn draw(&self, canvas: &mut Canvas) {
        for &((x, y), symbol, ref text, size) in &self.texts {
            match symbol {
                Some(Symbol::Marker(style)) => canvas.marker((x, y), style),
                Some(Symbol::Shade(style, opacity)) => {
                    let corners = [(x - 7, y - 7), (x + 7, y + 7)];
                    canvas.area(corners, (style.colour, opacity));
                    canvas.outline(corners, GREY.colour);
                }
                None => {}
            }
            canvas.text((x + symbol.map_or(0, |_| 12), y), text, size, Align::Start);
        }
    }
}

/// One for each that the chart's solvers have. Where solvers share a sign and not its text, or
/// where the legend that would show the sign is hidden, it names them.
fn footnotes(chart: &Chart, lettering: Lettering) -> Vec<String> {
    let mut all: Vec<(&Footnote, Vec<&str>)> = Vec::new();
    for label @ Label { solver, .. } in chart.labels() {
        let Some(solver) = solver else { continue };
        for footnote in label.footnotes(lettering.shows_times) {
            match all.iter_mut().find(|it| it.0 == footnote) {
                Some((_, names)) if names.contains(&solver.name.as_str()) => {}
                Some((_, names)) => names.push(&solver.name),
                None => all.push((footnote, vec![&solver.name])),
            }
        }
    }
    all.sort_by_key(|it| it.0.sign);
    let line = |(Footnote { sign, text, .. }, names): &(&Footnote, Vec<&str>)| {
        let is_plain =
            chart.shows_legend && all.iter().filter(|it| it.0.sign == *sign).count() == 1;
        if is_plain {
            format!("{sign} {text}")
        } else {
            format!("{sign} {}: {text}", names.join(", "))
        }
    };
    let more = all.len().saturating_sub(MOST_FOOTNOTES);
    let more = (more > 0).then(|| format!("The tables have {more} more of these notes."));
    all.iter().take(MOST_FOOTNOTES).map(line).chain(more).collect()
}
