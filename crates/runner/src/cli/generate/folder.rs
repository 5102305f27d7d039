//! A folder of generated instances, with the manifest that says how each was made.

use std::fs;
use std::path::Path;

use anyhow::Result;
use regframe_generator::{DEFAULT_DENSITY, Generator};
use regframe_output::owned::{Files, Owned};
use regframe_results::text::joined;
use regframe_results::{Instance, sha256};
use serde::{Deserialize, Serialize};

const MANIFEST: &str = "manifest.json";
/// It is hidden, so that a pattern such as `*.txt` finds only instances.
const LIST: &str = ".regframe-files";

/// All that an instance depends on, besides its size and its number.
#[derive(PartialEq, Serialize, Deserialize)]
pub struct Settings {
    pub seed: u64,
    pub layout: String,
    pub density: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub range: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub periods: Option<String>,
}

#[derive(Serialize, Deserialize)]
struct Entry {
    file: String,
    registers: u32,
    sha256: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    periods: Option<String>,
}

/// The instances that were made with the same settings.
#[derive(Serialize, Deserialize)]
struct Batch {
    #[serde(flatten)]
    settings: Settings,
    instances: Vec<Entry>,
}

#[derive(Serialize, Deserialize)]
struct Manifest {
    format: u32,
    #[serde(flatten)]
    latest: Batch,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    earlier: Vec<Batch>,
}

impl Settings {
    pub fn generator(&self) -> Result<Generator> {
        let layout = self.layout.parse()?;
        Ok(match self.range {
            Some(range) => Generator::in_range(self.seed, layout, range)?,
            None => Generator::new(self.seed, layout, self.density.unwrap_or(DEFAULT_DENSITY))?,
        })
    }
}

/// Writes `instances`, each in the place of any of the same name. All others stay. Returns how many
/// of those have other settings.
pub fn add(folder: &Path, settings: Settings, instances: &[Instance]) -> Result<usize> {
    let mut owned = Owned::read(folder, LIST)?;
    let mut earlier = read_batches(folder);
    if !owned.has_list() && !earlier.is_empty() {
        owned.adopt(MANIFEST);
        earlier.iter().for_each(|batch| claim(batch, &mut owned));
    }

    let (mut files, mut entries) = (Files::new(), Vec::new());
    for instance in instances {
        let file = format!("{}.txt", instance.name);
        files.insert(file.clone(), instance.text().into());
        let periods = instance.periods.as_ref().map(|periods| {
            let name = format!("{}.periods", instance.name);
            files.insert(name.clone(), periods_text(periods).into());
            name
        });
        let (registers, sha256) = (instance.size() as u32, instance.sha256.clone());
        entries.push(Entry { file, registers, sha256, periods });
    }

    for batch in &mut earlier {
        batch.instances.retain(|entry| !files.contains_key(&entry.file) && owned.owns(&entry.file));
    }
    let alike = earlier.extract_if(.., |batch| batch.settings == settings);
    let instances = alike.flat_map(|batch| batch.instances).chain(entries).collect();
    earlier.retain(|batch| !batch.instances.is_empty());
    let others = earlier.iter().map(|batch| batch.instances.len()).sum();
    let manifest = Manifest { format: 1, latest: Batch { settings, instances }, earlier };
    files.insert(MANIFEST.into(), format!("{:#}\n", serde_json::to_value(manifest)?).into());

    // The periods of an instance that is replaced would not fit the new one.
    owned.write(&files, |name| !files.contains_key(&name.replace(".periods", ".txt")))?;
    Ok(others)
}

fn periods_text(periods: &[u32]) -> String {
    joined(periods, ",") + "\n"
}

/// A manifest that cannot be read is someone else's, and will be found to be in the way.
fn read_batches(folder: &Path) -> Vec<Batch> {
    let bytes = fs::read(folder.join(MANIFEST)).unwrap_or_default();
    let manifest = serde_json::from_slice::<Manifest>(&bytes).ok();
    manifest.into_iter().flat_map(|it| it.earlier.into_iter().chain([it.latest])).collect()
}

/// Earlier releases kept no list. Their manifest has the hash of each instance, and what it takes to
/// draw the periods again.
fn claim(batch: &Batch, owned: &mut Owned) {
    for entry in &batch.instances {
        owned.add(&entry.file, &entry.sha256);
        if let Some((name, periods)) = entry.periods.as_ref().zip(periods(&batch.settings, entry)) {
            owned.add(name, &sha256(periods_text(&periods)));
        }
    }
}

fn periods(settings: &Settings, entry: &Entry) -> Option<Vec<u32>> {
    let kind = settings.periods.as_ref()?.parse().ok()?;
    let number = entry.file.strip_suffix(".txt")?.rsplit_once('-')?.1.parse().ok()?;
    let generator = settings.generator().ok()?;
    // This refuses a size that no instance can have.
    generator.registers(entry.registers, number).ok()?;
    Some(generator.periods(kind, entry.registers, number))
}
