//! Telling a user where replaced rows are, and how to get them back.

use std::path::Path;

use regframe_results::SetAside;
use regframe_results::text::counted;

use crate::terminal;

/// Ends in the command that puts the rows back into `folder`.
pub fn way_back(aside: &SetAside, folder: &Path) -> String {
    let words = ["merge".as_ref(), aside.folder.as_os_str(), "--out".as_ref(), folder.as_os_str()];
    format!(
        "{} keeps the {} from before. To go back:\n  {}",
        aside.folder.display(),
        counted(aside.rows, "row"),
        terminal::command(&words)
    )
}
