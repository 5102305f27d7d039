//! The axis of sizes and rates that several figures share.

use regframe_results::text::significant;

use crate::chart::Axis;
use crate::general::rows::{Cell, Results};

pub fn axis(results: &Results) -> Axis {
    axis_of(results, &results.sizes)
}

/// With only these sizes.
pub fn axis_of<'s>(results: &Results, sizes: impl IntoIterator<Item = &'s usize>) -> Axis {
    let group = |size: &usize| {
        (size.to_string(), results.bauds.iter().map(|&baud| kilobaud(baud)).collect())
    };
    let groups = sizes.into_iter().map(group).collect();
    Axis::grouped("Rate (kbaud), grouped by number of registers", groups)
}

pub fn place(results: &Results, cell: &Cell) -> usize {
    size_place(results, cell) * results.bauds.len()
        + results.bauds.partition_point(|&baud| baud < cell.baud())
}

pub fn size_place(results: &Results, cell: &Cell) -> usize {
    results.sizes.partition_point(|&size| size < cell.size())
}

pub fn kilobaud(baud: u32) -> String {
    significant(f64::from(baud) / 1000.0, 4)
}
