//! The table of a sweep's settings.

use regframe_results::text::counted;

use super::{NONE, Row, Table, interval, on_intervals, percent};
use crate::general::caveats::{Beside, notes};
use crate::general::standings::sweeps::{Setting, Sweep};

impl Sweep<'_> {
    pub fn table(&self) -> Table {
        let ranked = self.ranked();
        let row = |&(rank, Setting { series, picking, held_out, .. }): &(usize, &Setting)| Row {
            // A style file's name is for the whole sweep, and would not tell these apart.
            name: series.solver.name(),
            budget: series.solver.budget_text(),
            numbers: vec![
                self.best().map_or(NONE.into(), |_| rank.to_string()),
                percent(*picking),
                percent(held_out.map(|gap| gap.mean)),
                interval(*held_out),
            ],
            notes: notes(series, series.all.values(), Beside::Gaps),
        };
        let [picking, held_out] = self.halves.map(|count| counted(count, "instance"));
        let about = match self.best() {
            Some(_) => format!("ranked on {picking}, with {held_out} held out"),
            None => "not ranked".into(),
        };
        let remarks = [
            self.unfinished(),
            self.is_filtered.then(|| "The picking half is whole; the held-out half has only the cases that are shown.".into()),
            self.copies.as_ref().map(|copies| format!("Its {copies}.")),
            on_intervals(ranked.iter().filter_map(|(_, setting)| setting.held_out)),
        ];
        Table {
            id: format!("sweep-{}", self.family),
            title: format!(
                "The sweep of {}{}: {about}; gaps are to {}",
                self.family, self.moment, self.reference
            ),
            columns: ["rank", "picking gap", "held-out gap", "95% interval"]
                .map(String::from)
                .into(),
            rows: ranked.iter().map(row).collect(),
            remarks: remarks.into_iter().flatten().collect(),
            ..Table::default()
        }
    }
}
