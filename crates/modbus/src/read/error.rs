//! Why a file or a list of addresses could not be read.

use std::fmt;
use std::path::{Path, PathBuf};

/// Input that cannot be read. The message names the place, the cause and the fix.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct ReadError {
    path: Option<PathBuf>,
    sheet: Option<String>,
    line: Option<usize>,
    problem: String,
}

impl ReadError {
    /// The line or row at fault, from 1, if the fault has one.
    pub fn line(&self) -> Option<usize> {
        self.line
    }

    pub(crate) fn new(problem: impl Into<String>) -> Self {
        Self { path: None, sheet: None, line: None, problem: problem.into() }
    }

    pub(super) fn at(line: usize, problem: impl Into<String>) -> Self {
        Self { line: Some(line), ..Self::new(problem) }
    }

    pub(super) fn in_sheet(self, sheet: &str) -> Self {
        Self { sheet: Some(sheet.to_owned()), ..self }
    }

    pub(super) fn in_file(self, path: &Path) -> Self {
        Self { path: Some(path.to_owned()), ..self }
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(path) = &self.path {
            write!(f, "{}: ", path.display())?;
        }
        if let Some(sheet) = &self.sheet {
            write!(f, "sheet {}: ", quoted(sheet))?;
        }
        if let Some(line) = self.line {
            write!(f, "line {line}: ")?;
        }
        f.write_str(&self.problem)
    }
}

/// A piece of the user's file, cut short and escaped so that it is safe on a terminal.
pub(super) fn quoted(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}
