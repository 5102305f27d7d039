//! A chart with its caption, first as data and then as it is drawn.

use anyhow::Result;

use crate::chart::{Chart, Drawing, Font, Size};
use crate::general::rows::Snapshot;

pub struct Figure<C = Drawing> {
    /// The file's name, without its ending.
    pub name: String,
    pub title: String,
    /// If there is no chart, this says why.
    pub caption: String,
    pub chart: Option<C>,
    /// The paper's number for it.
    pub number: Option<u32>,
    /// The name of the figure that it follows, and repeats under another assumption.
    pub variant_of: Option<String>,
    /// What it assumes where the paper is silent, if the report also shows it under other assumptions.
    pub assumption: Option<String>,
}

/// A figure that is still data, which a style file may change.
pub type Sketch = Figure<Chart>;

/// A chart with its caption, or what the experiment would need for one.
pub type Drawn = Result<(Chart, String), &'static str>;

impl Sketch {
    pub fn new(name: String, title: String, drawn: Drawn) -> Self {
        let (chart, caption) = match drawn {
            Ok((chart, caption)) => (Some(chart), caption),
            Err(need) => (None, format!("Not drawn: it needs {need}.")),
        };
        Self { name, title, caption, chart, number: None, variant_of: None, assumption: None }
    }

    /// Says above the chart at which moment its runs stand. If there is no chart, solvers that are
    /// `left_out` at that moment may be why.
    pub fn state_moment(&mut self, snapshot: &Snapshot, left_out: bool) {
        match &mut self.chart {
            Some(chart) if chart.is_of_runs => {
                let heading = format!("{}\nShown {}", chart.heading, snapshot.text());
                chart.heading = heading.trim_start().into();
            }
            None if left_out => {
                self.caption += " The notes name the solvers that are left out at this moment.";
            }
            _ => {}
        }
    }

    /// The scales are final only now, so here the caption gets its sentence on them.
    pub fn draw(self, font: &Font, size: Option<Size>) -> Result<Figure> {
        let Self { name, title, mut caption, chart, number, variant_of, assumption } = self;
        if let Some(origin) = chart.as_ref().and_then(Chart::stretched_near) {
            caption += &format!(
                " The scale is stretched near {origin}: distance goes with the square root of the excess."
            );
        }
        let chart = chart.map(|chart| chart.draw(font, size)).transpose()?;
        Ok(Figure { name, title, caption, chart, number, variant_of, assumption })
    }
}

/// `items` if there are any, or else the `need`.
pub fn require<T>(items: Vec<T>, need: &'static str) -> Result<Vec<T>, &'static str> {
    if items.is_empty() { Err(need) } else { Ok(items) }
}

/// The offset that sets number `index` of `count` side by side within a category.
pub fn dodge(index: usize, count: usize) -> f64 {
    0.8 * ((index as f64 + 0.5) / count as f64 - 0.5)
}
