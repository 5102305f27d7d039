//! What stands above one panel: its title, and notes on what it does not show.

use super::canvas::{Align, Canvas};
use super::lettering::{LINE, Lettering, SMALL, TITLE};
use super::model::{Chart, Panel};

/// How far a title may reach beyond the right edge of its panel.
const OVERHANG: i32 = 24;
/// So many solvers' failures are told one by one.
const MOST_NAMED: usize = 12;
/// Points off the scale are said to be of so many solvers, by name.
const MOST_LISTED: usize = 3;

pub struct Head {
    title: (String, i32),
    /// The notes, if they fit on the title's line.
    beside: String,
    /// The lines under the title: its detail, and notes that do not fit beside it.
    below: Vec<String>,
}

impl Head {
    /// For the panel at `place` in the chart, which is `width` pixels wide.
    pub fn of(chart: &Chart, place: usize, width: i32, lettering: Lettering) -> Self {
        let panels = &chart.panels;
        let (panel, room) = (&panels[place], width + OVERHANG);
        let own = lettering.signed(&panel.title);
        let mut title = lettering.fitted(&own, room);
        if title.0 != own {
            let all = Vec::from_iter(panels.iter().map(|panel| lettering.signed(&panel.title)));
            title.0 = lettering.shorten_apart(&all, title.1, room).swap_remove(place);
        }
        let mut below = lettering.wrapped(&panel.title.detail, SMALL, room);
        let mut beside = notes(chart, panel, (width / 2).max(150), lettering);
        if lettering.width(&title.0, title.1) + TITLE + lettering.width(&beside, SMALL) > width {
            below.extend(lettering.wrapped(&std::mem::take(&mut beside), SMALL, room));
        }
        Self { title, beside, below }
    }

    fn lines(&self) -> i32 {
        i32::from(!self.title.0.is_empty() || !self.beside.is_empty()) + self.below.len() as i32
    }

    pub fn height(&self) -> i32 {
        14 + (LINE + 1) * self.lines()
    }

    /// Between these edges, in the `room` that the tallest head of its row needs above `bottom`.
    pub fn draw(&self, canvas: &mut Canvas, [left, right]: [i32; 2], bottom: i32, room: i32) {
        let mut y = bottom - room + 17;
        canvas.text((left, y), &self.title.0, self.title.1, Align::Start);
        canvas.text((right, y), &self.beside, SMALL, Align::End);
        y += (LINE + 1) * (self.lines() - self.below.len() as i32);
        for line in &self.below {
            canvas.faint_text((left, y), line, Align::Start);
            y += LINE + 1;
        }
    }
}

/// A solver's name in them takes at most `room`.
fn notes(chart: &Chart, panel: &Panel, room: i32, lettering: Lettering) -> String {
    let mut notes = Vec::from_iter(Some(panel.note.clone()).filter(|note| !note.is_empty()));
    let mut beyond = panel.off_scale();
    let count = beyond.len();
    beyond.dedup();
    if count > 0 {
        let whose = beyond.iter().map(|&id| Some(chart.solver(id?)?.1.name.clone()));
        let whose = whose.collect::<Option<Vec<_>>>().filter(|names| names.len() <= MOST_LISTED);
        let whose =
            whose.map(|it| format!(" ({})", lettering.shorten_apart(&it, SMALL, room).join(", ")));
        notes.push(format!("{count} off the scale{}", whose.unwrap_or_default()));
    }
    let (named, rest) = panel.unsolved.split_at(panel.unsolved.len().min(MOST_NAMED));
    let names = Vec::from_iter(named.iter().map(|(label, _)| lettering.signed(label)));
    let mut names = lettering.shorten_apart(&names, SMALL, room);
    names.push(format!("{} more solvers", rest.len()));
    let counts = named.iter().map(|it| it.1).chain([rest.iter().map(|it| it.1).sum()]);
    let failures = names.iter().zip(counts).filter(|it| it.1 > 0);
    notes.extend(failures.map(|(name, count)| format!("{name}: {count} with no solution")));
    notes.join("; ")
}
