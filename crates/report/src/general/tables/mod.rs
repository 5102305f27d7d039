//! Tables as data, and as text and Markdown.

pub mod by_case;
pub mod by_size;
pub mod gaps;
pub mod latex;
mod markdown;
pub mod summary;
mod sweep;
pub mod targets;

use serde::Serialize;

use self::markdown::{escape, line, paragraphs};
pub use super::standings::{NONE, percent, points};
use crate::general::standings::estimate::Estimate;

#[derive(Clone, Default)]
pub struct Table {
    /// Unique in a report.
    pub id: String,
    pub title: String,
    /// The titles of the numbers.
    pub columns: Vec<String>,
    pub rows: Vec<Row>,
    /// A last row that is no solver's.
    pub foot: Option<Row>,
    /// Sentences that stand under it.
    pub remarks: Vec<String>,
    /// More of those, for a file that travels alone. The terminal and the page have them as notes.
    pub details: Vec<String>,
}

#[derive(Clone)]
pub struct Row {
    pub name: String,
    pub budget: Option<String>,
    pub numbers: Vec<String>,
    /// What a reader must know before comparing it with the others.
    pub notes: Vec<String>,
}

/// A table's cells, with a column of notes if any row has one.
#[derive(Serialize)]
pub struct Grid<'a> {
    title: &'a str,
    header: Vec<&'a str>,
    rows: Vec<Vec<String>>,
    remarks: &'a [String],
}

impl Table {
    /// With the notes that all of its rows have said once, under it.
    pub fn tidied(mut self) -> Self {
        let common = take_common(self.rows.iter_mut().map(|row| &mut row.notes).collect());
        self.remarks.splice(..0, common);
        self
    }

    pub fn grid(&self) -> Grid<'_> {
        let noted = self.rows.iter().any(|row| !row.notes.is_empty());
        let header =
            ["solver", "budget"].into_iter().chain(self.columns.iter().map(String::as_str));
        let cells = |row: &Row, no_budget: &str| {
            let words = [row.name.clone(), row.budget.clone().unwrap_or(no_budget.into())];
            let notes = noted.then(|| row.notes.join("; "));
            words.into_iter().chain(row.numbers.iter().cloned()).chain(notes).collect()
        };
        let foot = self.foot.iter().map(|row| cells(row, ""));
        Grid {
            title: &self.title,
            header: header.chain(noted.then_some("notes")).collect(),
            rows: self.rows.iter().map(|row| cells(row, NONE)).chain(foot).collect(),
            remarks: &self.remarks,
        }
    }

    pub fn text(&self, most_rows: usize) -> String {
        let Grid { title, header, rows, remarks } = self.grid();
        let (shown, rest) = rows.split_at(rows.len().min(most_rows));
        let more = (!rest.is_empty()).then(|| format!("and {} more in summary.md\n", rest.len()));
        let table = regframe_results::table::render(&header, shown);
        let remarks: String = remarks.iter().map(|remark| format!("{remark}\n")).collect();
        format!("{title}\n\n{table}{}{remarks}", more.unwrap_or_default())
    }

    pub fn markdown(&self) -> String {
        let Grid { title, header, rows, remarks } = self.grid();
        let (numbers, notes) = (self.columns.len(), header.len() - 2 - self.columns.len());
        let mut text = format!("{}\n\n", escape(title));
        text += &line(&Vec::from_iter(header.into_iter().map(escape)));
        text += &format!("|---|---|{}{}\n", "--:|".repeat(numbers), "---|".repeat(notes));
        text.extend(
            rows.iter().map(|row| line(&Vec::from_iter(row.iter().map(|cell| escape(cell))))),
        );
        text + &paragraphs(remarks.iter().chain(&self.details))
    }
}

/// A note as one of a table's `details`: a sentence, with quotes in place of backticks.
pub fn detail(note: &str) -> String {
    note.replace('`', "\"") + "."
}

/// Takes out the notes that each of several rows has, and makes a remark of them.
pub fn take_common(mut rows: Vec<&mut Vec<String>>) -> Option<String> {
    let mut common = rows.get(1)?.to_vec();
    common.retain(|note| rows.iter().all(|notes| notes.contains(note)));
    rows.iter_mut().for_each(|notes| notes.retain(|note| !common.contains(note)));
    (!common.is_empty()).then(|| format!("In every row: {}.", common.join("; ")))
}

/// The remark for a table of `estimates` in which a mean has no interval.
pub fn on_intervals(estimates: impl IntoIterator<Item = Estimate>) -> Option<String> {
    let lacking = estimates.into_iter().any(|it| it.interval.is_none() && it.mean != 0.0);
    lacking.then(|| format!("An interval needs {}.", super::standings::interval::condition()))
}

pub fn interval(estimate: Option<Estimate>) -> String {
    let Some([low, high]) = estimate.and_then(|estimate| estimate.interval) else {
        return NONE.into();
    };
    format!("{} to {}", points(low), points(high))
}
