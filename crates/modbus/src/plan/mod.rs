//! The fastest set of requests that moves every value of a map.

mod address_set;
mod error;
mod options;
mod request;
mod row;

pub use address_set::AddressSet;
pub use error::PlanError;
pub use options::PlanOptions;
pub use request::Request;
use row::Row;

use crate::{RegisterMap, Table, Value};

/// The requests of one cycle, and the times of two simpler plans to compare it with.
#[derive(Clone, Debug, PartialEq)]
pub struct Plan {
    pub(crate) requests: Vec<Request>,
    per_value_ms: f64,
    neighbours_ms: f64,
}

impl Plan {
    /// The requests, by slave, table and address.
    pub fn requests(&self) -> &[Request] {
        &self.requests
    }

    /// The time of all requests, in milliseconds.
    pub fn cycle_ms(&self) -> f64 {
        self.requests.iter().map(Request::time_ms).sum()
    }

    /// The cycle time with one request for each distinct value.
    pub fn per_value_ms(&self) -> f64 {
        self.per_value_ms
    }

    /// The least cycle time when only neighbours are merged and no hole is bridged.
    pub fn neighbours_ms(&self) -> f64 {
        self.neighbours_ms
    }
}

/// Finds the plan of least cycle time that keeps every constraint and splits no value.
///
/// The result is exact, and takes O(n log n) time for n values.
///
/// # Errors
/// If a value cannot be moved under the constraints, or a constraint concerns no value's table.
pub fn plan(map: &RegisterMap, options: &PlanOptions) -> Result<Plan, PlanError> {
    let groups = map.groups();
    for set in options.avoid.iter().chain(&options.scratch) {
        if !groups.keys().any(|&(slave, table)| set.within(slave, table).next().is_some()) {
            return Err(PlanError::UnusedSet(set.clone()));
        }
    }
    let never_bridge = PlanOptions { max_gap: Some(0), ..options.clone() };
    let mut plan = Plan { requests: Vec::new(), per_value_ms: 0.0, neighbours_ms: 0.0 };
    for (group, values) in groups {
        let neighbours = fastest_requests(group, values.clone(), &never_bridge)?;
        plan.neighbours_ms += neighbours.iter().map(Request::time_ms).sum::<f64>();
        let row = Row::new(group, values, options)?;
        plan.per_value_ms += row.per_value_ms();
        plan.requests.extend(row.fastest_requests());
    }
    Ok(plan)
}

/// The fastest requests for some values of one slave and table.
pub(crate) fn fastest_requests(
    group: (u8, Table),
    values: Vec<&Value>,
    options: &PlanOptions,
) -> Result<Vec<Request>, PlanError> {
    Ok(Row::new(group, values, options)?.fastest_requests().collect())
}
