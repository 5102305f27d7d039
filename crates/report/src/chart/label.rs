//! A text in a chart, which knows the solver that it names.

use super::style::{SeriesId, Style};

#[derive(Clone, Default, PartialEq)]
pub struct Label {
    pub text: String,
    /// Stands on a second line, under the name of a row or the title of a panel.
    pub detail: String,
    pub(super) solver: Option<Solver>,
}

#[derive(Clone, PartialEq)]
pub(super) struct Solver {
    pub id: SeriesId,
    pub name: String,
    pub footnotes: Vec<Footnote>,
}

/// What qualifies a solver's results. Its sign follows each label of that solver, and its text
/// stands under the legend.
#[derive(Clone, PartialEq)]
pub struct Footnote {
    pub sign: char,
    pub text: String,
    /// Whether it is left out of a chart that has no axis of time.
    pub only_on_times: bool,
}

impl Label {
    /// The name of the solver whose marks have this style.
    pub fn of_solver(style: Style, name: String, footnotes: Vec<Footnote>) -> Self {
        let solver = Solver { id: style.series, name: name.clone(), footnotes };
        Self { solver: Some(solver), ..name.into() }
    }

    /// Another text about the same solver.
    pub fn saying(self, text: impl Into<String>) -> Self {
        Self { text: text.into(), ..self }
    }

    pub fn above(self, detail: impl Into<String>) -> Self {
        Self { detail: detail.into(), ..self }
    }

    /// With a footnote that only this chart needs.
    pub fn with(mut self, footnote: Option<Footnote>) -> Self {
        if let Some(solver) = &mut self.solver {
            solver.footnotes.extend(footnote);
        }
        self
    }

    /// Those that bear on a chart with or without an axis of time.
    pub(super) fn footnotes(&self, shows_times: bool) -> impl Iterator<Item = &Footnote> {
        let all = self.solver.iter().flat_map(|solver| &solver.footnotes);
        all.filter(move |footnote| shows_times || !footnote.only_on_times)
    }
}

impl From<String> for Label {
    fn from(text: String) -> Self {
        Self { text, ..Self::default() }
    }
}

impl From<&str> for Label {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}
