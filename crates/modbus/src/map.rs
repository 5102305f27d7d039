//! The values that a register file asks for.

use std::collections::BTreeMap;

use crate::{Table, Value};

/// The values of a register file, with an account of how it was read. It is never empty.
#[derive(Clone, Debug)]
pub struct RegisterMap {
    pub(crate) values: Vec<Value>,
    pub(crate) notes: Vec<String>,
    pub(crate) warnings: Vec<String>,
}

impl RegisterMap {
    /// The values in the order of the file, duplicates included.
    pub fn values(&self) -> &[Value] {
        &self.values
    }

    /// Lines that say how the file was read: its format, its columns, how many values.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Lines that the user should check: skipped rows, unknown types, a doubtful numbering.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Every wanted address, sorted and distinct, for each slave and table in ascending order.
    ///
    /// The sets are named like `slave1-holding`. Each is an instance of the paper's problem.
    pub fn address_sets(&self) -> Vec<(String, Vec<u32>)> {
        let sets = self.groups().into_iter().map(|((slave, table), values)| {
            let mut addresses: Vec<u32> =
                values.iter().flat_map(|value| value.address..=value.last()).collect();
            addresses.sort_unstable();
            addresses.dedup();
            (format!("slave{slave}-{table}"), addresses)
        });
        sets.collect()
    }

    /// No request spans two slaves or tables, so each group is a problem of its own.
    pub(crate) fn groups(&self) -> BTreeMap<(u8, Table), Vec<&Value>> {
        let mut groups = BTreeMap::<_, Vec<_>>::new();
        for value in &self.values {
            groups.entry((value.slave, value.table)).or_default().push(value);
        }
        groups
    }
}
