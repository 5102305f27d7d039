//! Which solvers are set side by side on the set in view. Of the lists here, each is part of the one
//! before it.

use std::collections::BTreeMap;

use super::field::Field;
use crate::chart::Style;
use crate::general::rows::choice::family;
use crate::general::rows::{Results, Series, Whose};

impl<'a> Results<'a> {
    /// Those that are tested against each other, each pair on the cases that it shares. Unless the
    /// user named them, our exact methods are left out, and so are those that the paper sets apart.
    pub fn tested(&self) -> Vec<&Series<'a>> {
        let competes = |series: &&Series| {
            self.chosen || series.whose != Whose::Exact && !(self.roles.is_apart)(series.solver)
        };
        let tested: Vec<_> = self.minimisers().filter(competes).collect();
        if tested.is_empty() { self.minimisers().collect() } else { tested }
    }

    /// Those that charts show side by side: the [`Results::leading`], and any other that ran all of
    /// their cases.
    pub fn rivals(&self) -> Vec<&Series<'a>> {
        let (leading, mut rivals) = (self.leading(), self.tested());
        if leading.len() < rivals.len() {
            let field = Field::of(leading.clone());
            rivals.retain(|series| {
                leading.iter().any(|one| one.label() == series.label())
                    || field.as_ref().is_some_and(|field| field.is_covered_by(series))
            });
        }
        rivals
    }

    /// Those whose shared cases are the ones that tables and charts rank on. A solver that is only
    /// meant to run a few cases must not confine the others to them.
    pub fn leading(&self) -> Vec<&Series<'a>> {
        let mut leading = self.tested();
        leading.retain(|series| self.chosen || !(self.roles.is_sample)(self, series));
        leading
    }

    /// The tested solvers on those cases.
    pub fn field(&self) -> Option<Field<'_, 'a>> {
        Field::led_by(&self.leading(), self.tested())
    }

    /// The leading rivals get the first styles, which are the easiest to tell apart. The settings of a
    /// sweep share one, since only one of them is ever drawn.
    pub fn deal_styles(&mut self) {
        let leading =
            |view: Self| Vec::from_iter(view.leading().iter().map(|series| series.solver));
        let mut styles = BTreeMap::new();
        for solver in self.each_set().flat_map(leading).chain(&self.experiment.solvers) {
            let next = Style::number(styles.len());
            styles.entry(family(solver)).or_insert(next);
        }
        for (id, series) in self.series.iter_mut().enumerate() {
            series.style = styles[family(series.solver)].of_solver(id);
        }
    }
}
