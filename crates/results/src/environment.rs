//! A build of regframe on a machine: what made a row.

use serde::{Deserialize, Serialize};

use crate::digest::{fingerprint, sha256};

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Environment {
    pub version: String,
    pub commit: String,
    pub profile: String,
    pub backends: Vec<String>,
    pub cpu: String,
    pub cores: usize,
    pub os: String,
    /// A hash of the host's name, which tells machines apart and can be published.
    pub machine: String,
}

impl Environment {
    /// What the column `machine` holds. The letter keeps spreadsheets from reading a number.
    pub fn machine_id(&self) -> String {
        format!("m{}", &sha256(format!("{} {} {}", self.machine, self.cpu, self.cores))[..8])
    }

    /// What the column `build` holds. It is a hash, so that it stays the same when rows move to
    /// another folder, and it must never change.
    pub fn build_id(&self) -> String {
        let Self { version, commit, profile, backends, cpu, cores, os, machine } = self;
        let (backends, cores) = (backends.join(" "), cores.to_string());
        let parts = [version, commit, profile, &backends, cpu, &cores, os, machine];
        format!("b{:08x}", fingerprint(&parts.map(String::as_str)) >> 32)
    }

    pub fn build_text(&self) -> String {
        let Self { version, commit, profile, backends, .. } = self;
        format!("regframe {version}, commit {commit}, {profile} build with {}", backends.join(", "))
    }

    pub fn machine_text(&self) -> String {
        let (Self { cpu, cores, os, .. }, machine) = (self, self.machine_id());
        format!("{cpu}, {}, {os}, machine {machine}", crate::text::counted(*cores, "core"))
    }
}
