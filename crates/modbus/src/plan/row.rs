//! One table of one slave as a shortest-path problem.
//!
//! A value inside another travels with it for free, so only the outermost values are items. Their
//! starts and their ends both ascend, so a request that holds two items holds all between them.
//! Shrinking a request to its items never costs more and breaks no constraint. Hence some fastest
//! plan cuts the row of items into runs, and the shortest path finds the best such cutting.

use std::cmp::Reverse;
use std::ops::Range;

use regframe_solver::{Framing, shortest_path};

use super::address_set::Runs;
use super::{PlanError, PlanOptions, Request};
use crate::function::Function;
use crate::{Table, Value};

struct Item {
    first: u32,
    last: u32,
    /// Where its own value and those inside it stand in [`Row::values`].
    values: Range<usize>,
    /// Items can share a request only within a stretch, which ends at every forbidden join.
    stretch: usize,
}

pub(super) struct Row<'a> {
    slave: u8,
    table: Table,
    options: &'a PlanOptions,
    values: Vec<&'a Value>,
    items: Vec<Item>,
}

impl<'a> Row<'a> {
    /// The values must be of this slave and table.
    pub(super) fn new(
        (slave, table): (u8, Table),
        mut values: Vec<&'a Value>,
        options: &'a PlanOptions,
    ) -> Result<Self, PlanError> {
        let avoid = Runs::new(&options.avoid, slave, table);
        let scratch = Runs::new(&options.scratch, slave, table);
        values.iter().try_for_each(|value| check(value, &avoid, options))?;
        let may_bridge = |first: u32, last: u32| {
            options.max_gap.is_none_or(|gap| last - first < gap.into())
                && avoid.first_in(first, last).is_none()
                && (!options.write || scratch.covers(first, last))
        };

        values.sort_by_key(|value| (value.address, Reverse(value.length)));
        let mut items: Vec<Item> = Vec::new();
        for (index, value) in values.iter().enumerate() {
            let (first, last) = (value.address, value.last());
            let stretch = match items.last_mut() {
                Some(outer) if last <= outer.last => {
                    outer.values.end += 1;
                    continue;
                }
                Some(before) => {
                    let joins = options.page(before.first) == options.page(first)
                        && (first <= before.last + 1 || may_bridge(before.last + 1, first - 1));
                    before.stretch + usize::from(!joins)
                }
                None => 0,
            };
            items.push(Item { first, last, values: index..index + 1, stretch });
        }
        Ok(Self { slave, table, options, values, items })
    }

    pub(super) fn fastest_requests(&self) -> impl Iterator<Item = Request> {
        shortest_path(self).into_iter().map(|(first, last)| {
            let count = self.span(first, last);
            let function = Function::choose(self.table, self.options.write, count);
            let values = &self.values[self.items[first].values.start..self.items[last].values.end];
            let narrow = |number| u16::try_from(number).expect("every value passed its check");
            Request {
                slave: self.slave,
                table: self.table,
                function: function as u8,
                address: narrow(self.items[first].first),
                count: narrow(count),
                characters: self.options.timing.characters(function, count),
                time_ms: self.time_ms(count),
                values: values.iter().map(|&value| value.clone()).collect(),
            }
        })
    }

    /// The time of one request for each value. Values at the very same addresses share one.
    pub(super) fn per_value_ms(&self) -> f64 {
        let distinct = self.values.chunk_by(|a, b| (a.address, a.length) == (b.address, b.length));
        distinct.map(|same| self.time_ms(same[0].length)).sum()
    }

    fn span(&self, first: usize, last: usize) -> u32 {
        self.items[last].last - self.items[first].first + 1
    }

    fn time_ms(&self, count: u32) -> f64 {
        let function = Function::choose(self.table, self.options.write, count);
        self.options.timing.request_ms(function, count)
    }
}

impl Framing for Row<'_> {
    fn items(&self) -> usize {
        self.items.len()
    }

    fn fits(&self, first: usize, last: usize) -> bool {
        self.items[first].stretch == self.items[last].stretch
            && self.span(first, last) <= self.options.limit(self.table).0
    }

    fn single_cost(&self, item: usize) -> f64 {
        self.time_ms(self.span(item, item))
    }

    fn block_cost(&self, first: usize, last: usize) -> f64 {
        self.time_ms(self.span(first, last))
    }

    /// Bits travel eight to a byte, so only starts a whole number of bytes apart keep their order.
    fn lanes(&self) -> usize {
        if self.table.holds_bits() { 8 } else { 1 }
    }

    fn lane(&self, first: usize) -> usize {
        self.items[first].first as usize % self.lanes()
    }
}

/// A plan exists exactly when each value could be a request of its own.
fn check(value: &Value, avoid: &Runs, options: &PlanOptions) -> Result<(), PlanError> {
    let boxed = || Box::new(value.clone());
    let (limit, set_by) = options.limit(value.table);
    let crosses = options.page(value.address) != options.page(value.last());
    if value.last() > u32::from(u16::MAX) {
        Err(PlanError::OutOfRange(boxed()))
    } else if options.write && !value.table.is_writable() {
        Err(PlanError::ReadOnly(boxed()))
    } else if value.length > limit {
        Err(PlanError::TooLong { value: boxed(), limit, set_by })
    } else if let Some(address) = avoid.first_in(value.address, value.last()) {
        Err(PlanError::Avoided { value: boxed(), address })
    } else if let Some(boundary) = options.boundary.filter(|_| crosses) {
        Err(PlanError::CrossesBoundary { value: boxed(), boundary: boundary.get() })
    } else {
        Ok(())
    }
}
