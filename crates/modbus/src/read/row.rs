//! A row of a text table or of a sheet.

use super::ReadError;

/// Columns further right are not looked at.
pub(super) const MAX_COLUMNS: usize = 256;

pub(super) const MAX_CELLS: usize = 5_000_000;

pub(super) fn too_many_cells() -> ReadError {
    ReadError::new(format!("more than {MAX_CELLS} cells, which is the limit; keep only the map"))
}

#[derive(Debug)]
pub(super) struct Row {
    pub(super) line: usize,
    /// Trimmed. There is at least one, and the last is not empty.
    pub(super) cells: Vec<String>,
}

impl Row {
    /// `None` for a blank row.
    pub(super) fn new(line: usize, mut cells: Vec<String>) -> Option<Self> {
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty())? + 1);
        cells.shrink_to_fit();
        Some(Self { line, cells })
    }

    /// Rows may be ragged: a missing cell is an empty one.
    pub(super) fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    pub(super) fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(String::as_str).filter(|cell| !cell.is_empty())
    }

    /// Whether it is labelled like the sums under a spreadsheet's columns.
    pub(super) fn says_total(&self) -> bool {
        let label = self.filled().next().unwrap_or_default().trim_end_matches(':').to_lowercase();
        matches!(label.as_str(), "total" | "totals" | "grand total" | "sum" | "summe" | "gesamt")
    }

    pub(super) fn is_comment(&self) -> bool {
        self.cell(0).starts_with('#')
    }
}
