//! A solution as tables and manifests store it. [`Auditor`](crate::Auditor) says what one is worth.

use std::fmt;

use anyhow::{Context, Result};

use crate::text::{joined, range};

#[derive(Debug, Clone, PartialEq)]
pub enum StoredSolution {
    /// For the paper's problem: the first and last address of each frame, written `1-2 7-10 13`.
    Frames(Vec<[u32; 2]>),
    /// With several poll rates: the phase of each register, written `0 1 0`.
    Phases(Vec<u32>),
}

impl StoredSolution {
    pub fn read_frames(text: &str) -> Result<Self> {
        let frame = |word: &str| {
            let (first, last) = word.split_once('-').unwrap_or((word, word));
            Some([first.parse().ok()?, last.parse().ok()?])
        };
        words(text, "frame", frame).map(Self::Frames)
    }

    pub fn read_phases(text: &str) -> Result<Self> {
        words(text, "phase", |word| word.parse().ok()).map(Self::Phases)
    }

    /// Its phases, of which a solution of the paper's problem has none.
    pub fn phases(&self) -> &[u32] {
        match self {
            Self::Frames(_) => &[],
            Self::Phases(phases) => phases,
        }
    }
}

fn words<T>(text: &str, noun: &str, read: impl Fn(&str) -> Option<T>) -> Result<Vec<T>> {
    let word = |word| read(word).with_context(|| format!("`{word:.20}` is no {noun}"));
    text.split_whitespace().map(word).collect()
}

impl fmt::Display for StoredSolution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&match self {
            Self::Frames(frames) => Vec::from_iter(frames.iter().copied().map(range)).join(" "),
            Self::Phases(phases) => joined(phases, " "),
        })
    }
}

/// A field that holds a schedule as text, for `#[serde(with)]`.
pub(crate) mod as_phases {
    use serde::{Deserialize, Deserializer, Serializer, de};

    use super::StoredSolution;

    pub fn serialize<S: Serializer>(solution: &StoredSolution, out: S) -> Result<S::Ok, S::Error> {
        out.collect_str(solution)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(text: D) -> Result<StoredSolution, D::Error> {
        StoredSolution::read_phases(&String::deserialize(text)?).map_err(de::Error::custom)
    }
}
