//! The bus, and what the devices on it allow.

use std::num::NonZeroU16;

use crate::function::Function;
use crate::{AddressSet, Table, Timing};

/// What a plan is made for. The default reads over RTU and may bridge any hole.
///
/// A hole is a run of unwanted addresses between two values; a request that spans it bridges it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct PlanOptions {
    /// The bus.
    pub timing: Timing,
    /// The device's limit on registers in one request. The protocol's limit holds as well.
    pub max_registers: Option<NonZeroU16>,
    /// The device's limit on coils or discrete inputs in one request.
    pub max_bits: Option<NonZeroU16>,
    /// The widest hole that a request may bridge; 0 bridges none.
    pub max_gap: Option<u16>,
    /// No request crosses a multiple of this protocol address.
    pub boundary: Option<NonZeroU16>,
    /// Addresses that no request may touch.
    pub avoid: Vec<AddressSet>,
    /// Plan writes instead of reads. A write bridges only holes that are all `scratch`.
    pub write: bool,
    /// Unwanted addresses that a write may overwrite.
    pub scratch: Vec<AddressSet>,
}

impl PlanOptions {
    /// The most addresses in one request, and what sets that limit.
    pub(super) fn limit(&self, table: Table) -> (u32, &'static str) {
        let protocol = Function::limit(table, self.write);
        let (device, flag) = match table.holds_bits() {
            true => (self.max_bits, "--max-bits"),
            false => (self.max_registers, "--max-registers"),
        };
        match device.map(|limit| u32::from(limit.get())) {
            Some(limit) if limit < protocol => (limit, flag),
            _ => (protocol, "the protocol"),
        }
    }

    /// Addresses can share a request only if they are on the same page.
    pub(super) fn page(&self, address: u32) -> u32 {
        self.boundary.map_or(0, |boundary| address / u32::from(boundary.get()))
    }
}
