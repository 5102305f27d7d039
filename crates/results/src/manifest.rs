//! `manifest.json`: the experiment, and the builds and machines that ran it.

use std::io::Write;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use regframe_output::decode::{Decoded, UTF_8, decode};
use serde::{Deserialize, Serialize, Serializer};

use crate::digest::sha256;
use crate::environment::Environment;
use crate::experiment::{Contender, Experiment};
use crate::turn::Turn;
use crate::upgrade;

/// A new column needs no new format, since columns are read by name. A new way to run a solver does,
/// since an earlier release would ignore it.
const FORMAT: u64 = 4;

#[derive(Serialize, Deserialize)]
pub struct Manifest {
    /// That of the file as it was read. All else has been brought up to date.
    pub format: u64,
    /// Each one that has added rows, in order of first use.
    #[serde(serialize_with = "with_names")]
    pub environments: Vec<Environment>,
    pub experiment: Experiment,
    /// The solvers whose rows are retired, so that their code can be checked should they return.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub retired_solvers: Vec<Contender>,
}

impl Manifest {
    pub const FILE: &str = "manifest.json";

    pub fn new(experiment: Experiment, environments: Vec<Environment>) -> Self {
        Self { format: FORMAT, environments, experiment, retired_solvers: Vec::new() }
    }

    pub fn read(folder: &Path) -> Result<Self> {
        let path = folder.join(Self::FILE);
        let name = path.display();
        let bytes = std::fs::read(&path).with_context(|| {
            format!("cannot read {name}; give a folder that `regframe run` made")
        })?;
        let foreign = || {
            format!("{name} is damaged or another program's; restore it, or choose another folder")
        };
        let Decoded { text, damaged_line, .. } = &decode(&bytes, UTF_8);
        ensure!(damaged_line.is_none(), foreign());
        let loose: serde_json::Value = serde_json::from_str(text).with_context(foreign)?;
        if let Some(format) = loose["format"].as_u64().filter(|&format| format > FORMAT) {
            bail!("{name} has format {format}, and this build reads {FORMAT}; update regframe");
        }
        let mut manifest: Self = serde_json::from_str(text).with_context(foreign)?;
        ensure!(!manifest.experiment.sets.is_empty(), foreign());
        for set in &manifest.experiment.sets {
            ensure!(set.instances.iter().all(|instance| instance.kind() == set.kind()), foreign());
        }
        for instance in manifest.experiment.sets.iter().flat_map(|set| &set.instances) {
            let intact = sha256(instance.text()) == instance.sha256;
            ensure!(intact, "{name}: {} does not match its hash; restore the file", instance.name);
        }
        if manifest.format == 1 {
            upgrade::from_format_1(&mut manifest.experiment.solvers);
        }
        if manifest.format < 4 {
            let solvers = manifest.experiment.solvers.iter_mut();
            solvers.chain(&mut manifest.retired_solvers).for_each(upgrade::infer_origin);
        }
        Ok(manifest)
    }

    /// Whether its file is in the format that this build writes.
    pub fn is_current(&self) -> bool {
        self.format == FORMAT
    }

    /// `None` if the folder has none yet.
    pub fn read_if_any(folder: &Path) -> Result<Option<Self>> {
        folder.join(Self::FILE).exists().then(|| Self::read(folder)).transpose()
    }

    pub fn text(&self) -> Result<String> {
        Ok(serde_json::to_string_pretty(self)? + "\n")
    }

    pub(crate) fn write(&self, turn: &Turn, folder: &Path) -> Result<()> {
        let text = self.text()?;
        turn.replace(&folder.join(Self::FILE), |file| Ok(file.write_all(text.as_bytes())?))
    }
}

/// Writes each environment with the name by which rows know it.
fn with_names<S: Serializer>(environments: &[Environment], out: S) -> Result<S::Ok, S::Error> {
    #[derive(Serialize)]
    struct Named<'a> {
        build: String,
        #[serde(flatten)]
        environment: &'a Environment,
    }
    out.collect_seq(environments.iter().map(|it| Named { build: it.build_id(), environment: it }))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::store::Store;

    #[test]
    fn a_row_names_its_environment_by_a_hash_that_never_changes() {
        let frozen = Path::new(env!("CARGO_MANIFEST_DIR")).join("../runner/tests/format-3/folder");
        let manifest = Manifest::read(&frozen).unwrap();
        let row = Store::read(&frozen, &manifest).unwrap().into_rows().next().unwrap();
        assert_eq!(row.build, "bebe020b7");
        let updated = Environment { os: "newer".into(), ..manifest.environments[0].clone() };
        assert!(
            manifest.environments[0].build_id() == row.build && updated.build_id() != row.build
        );
    }
}
