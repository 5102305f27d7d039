//! Records the commit that the program is built from, for result folders' provenance.

use std::path::Path;
use std::process::Command;

fn git(arguments: &[&str]) -> Option<String> {
    let output = Command::new("git").arg("--no-optional-locks").args(arguments).output().ok()?;
    output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().to_owned())
}

/// `cargo package` leaves the commit in a file.
fn packaged_commit() -> Option<String> {
    let info = std::fs::read_to_string(".cargo_vcs_info.json").ok()?;
    Some(info.split('"').skip_while(|&part| part != "sha1").nth(2)?.get(..12)?.to_owned())
}

fn checked_out_commit() -> Option<String> {
    // A copy of the source may lie inside somebody else's repository.
    git(&["ls-files", "--error-unmatch", "build.rs"])?;
    let log = git(&["rev-parse", "--git-path", "logs/HEAD"])?;
    for path in [log.as_str(), ".."].into_iter().filter(|path| Path::new(path).exists()) {
        println!("cargo::rerun-if-changed={path}");
    }
    let modified = if git(&["status", "--porcelain", ".."])?.is_empty() { "" } else { "-modified" };
    Some(git(&["rev-parse", "--short=12", "HEAD"])? + modified)
}

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let commit = packaged_commit().or_else(checked_out_commit);
    println!("cargo::rustc-env=REGFRAME_COMMIT={}", commit.as_deref().unwrap_or("unknown"));
}
