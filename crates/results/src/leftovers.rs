//! Half-written files, which a kill leaves beside those that they were to replace.

use std::fs;
use std::path::Path;

use crate::atomic::draft_of;

/// Data that the report measures once for each experiment.
pub const PROBES: &str = "probes.json";

/// Removes all unfinished files. No other process may be using the folder.
pub fn clear_all(folder: &Path) {
    for part in ["", "figures", "slurm"] {
        clear(&folder.join(part), |_| true);
    }
}

/// Removes a report's unfinished files. The caller must hold the edit lock, under which reports are
/// written. A runner writes `probes.json` without that lock, so its draft is treated apart.
pub fn clear_reports(folder: &Path) {
    for part in ["", "figures"] {
        clear(&folder.join(part), |name| name != PROBES);
    }
    clear_probes(folder);
}

/// Removes the drafts of `probes.json` once that file exists. This needs no lock, since a runner
/// that is still writing one no longer needs it.
pub fn clear_probes(folder: &Path) {
    if folder.join(PROBES).exists() {
        clear(folder, |name| name == PROBES);
    }
}

/// Removes the unfinished files that provably are ours, and whose targets' names pass `test`.
fn clear(folder: &Path, test: fn(&str) -> bool) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        if entry.file_name().to_str().and_then(draft_of).is_some_and(test) {
            // A draft that cannot be removed does no harm.
            let _ = fs::remove_file(entry.path());
        }
    }
}
