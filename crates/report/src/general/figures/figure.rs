//! A chart with its caption, and what drawing one takes.

use serde::Serialize;

use crate::chart::{Chart, Size, Style};
use crate::general::rows::Series;

#[derive(Serialize)]
pub struct Figure {
    /// The file's name, without its ending.
    pub name: String,
    pub title: String,
    /// Or why there is no chart.
    pub caption: String,
    pub svg: Option<String>,
    /// The paper's number for it.
    pub number: Option<u32>,
    /// The name of the figure that it follows, and repeats under another assumption.
    pub variant_of: Option<String>,
    /// What it assumes where the paper is silent, if the report also shows it under other assumptions.
    pub assumption: Option<String>,
    #[serde(skip)]
    pub chart: Option<Chart>,
    /// The size that a style file gives it, at which `svg` is laid out.
    #[serde(skip)]
    pub size: Option<Size>,
}

/// A chart with its caption, or what the experiment would need for one.
pub type Drawn = Result<(Chart, String), &'static str>;

impl Figure {
    pub fn new(name: String, title: String, drawn: Drawn) -> anyhow::Result<Self> {
        let (chart, caption) = match drawn {
            Ok((chart, caption)) => (Some(chart), caption),
            Err(need) => (None, format!("Not drawn: it needs {need}.")),
        };
        let svg = chart.as_ref().map(Chart::to_svg).transpose()?;
        let (number, variant_of, assumption) = (None, None, None);
        Ok(Self { name, title, caption, svg, number, variant_of, assumption, chart, size: None })
    }
}

pub fn legend(shown: &[&Series]) -> Vec<(String, Style)> {
    shown.iter().map(|series| (series.name(), series.style)).collect()
}

/// `items` if there are any, or else the `need`.
pub fn require<T>(items: Vec<T>, need: &'static str) -> Result<Vec<T>, &'static str> {
    if items.is_empty() { Err(need) } else { Ok(items) }
}

/// The offset that sets number `index` of `count` side by side within a category.
pub fn dodge(index: usize, count: usize) -> f64 {
    0.8 * ((index as f64 + 0.5) / count as f64 - 0.5)
}
