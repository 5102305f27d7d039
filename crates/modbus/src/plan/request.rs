//! One request of a plan.

use crate::{Table, Value};

/// One exchange on the bus.
#[derive(Clone, Debug, PartialEq)]
pub struct Request {
    pub(super) slave: u8,
    pub(super) table: Table,
    pub(super) function: u8,
    pub(super) address: u16,
    pub(super) count: u16,
    pub(super) characters: u32,
    pub(super) time_ms: f64,
    pub(super) values: Vec<Value>,
}

impl Request {
    /// The slave, or unit, identifier.
    pub fn slave(&self) -> u8 {
        self.slave
    }

    /// The table that it reads or writes.
    pub fn table(&self) -> Table {
        self.table
    }

    /// The Modbus function code.
    pub fn function(&self) -> u8 {
        self.function
    }

    /// The first address, zero-based as on the wire.
    pub fn address(&self) -> u16 {
        self.address
    }

    /// How many registers or bits it moves, bridged holes included.
    pub fn count(&self) -> u16 {
        self.count
    }

    /// The characters on the line, of the request and its response together.
    pub fn characters(&self) -> u32 {
        self.characters
    }

    /// The time of the exchange in milliseconds, with its silences and the latency.
    pub fn time_ms(&self) -> f64 {
        self.time_ms
    }

    /// The values that it carries, by ascending address. Each value belongs to one request.
    pub fn values(&self) -> &[Value] {
        &self.values
    }
}
