//! The axis of sizes and rates that several figures share, and points in its categories.

use std::collections::BTreeMap;

use regframe_results::text::significant;

use super::figure::dodge;
use super::labels::case_name;
use crate::chart::{Axis, Mark, Style};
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

/// Points, each with its cell, its category and its value. Those of one category stand side by
/// side, so that equal ones can be counted. They take place `index` of `count` in it.
pub fn strewn<'r, 'a: 'r>(
    style: Style,
    (index, count): (usize, usize),
    points: impl IntoIterator<Item = (&'r Cell<'a>, usize, f64)>,
) -> Mark {
    let mut by_category: BTreeMap<usize, Vec<(&Cell, f64)>> = BTreeMap::new();
    for (cell, category, value) in points {
        by_category.entry(category).or_default().push((cell, value));
    }
    let mut all = Vec::new();
    for (category, points) in by_category {
        let middle = category as f64 + dodge(index, count);
        for (at, &(cell, value)) in points.iter().enumerate() {
            let x = middle + 0.7 * dodge(at, points.len()) / count as f64;
            all.push(((x, value), case_name(cell)));
        }
    }
    Mark::Cases(style, all)
}

pub fn kilobaud(baud: u32) -> String {
    significant(f64::from(baud) / 1000.0, 4)
}
