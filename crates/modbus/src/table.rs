//! The four tables of the Modbus data model.

use crate::choice::choices;

/// One of a slave's four address spaces.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Table {
    /// Bits that can be read (FC1) and written (FC5, FC15).
    Coil,
    /// Bits that can only be read (FC2).
    Discrete,
    /// Registers that can be read (FC3) and written (FC6, FC16).
    Holding,
    /// Registers that can only be read (FC4).
    Input,
}

choices!(Table, "table", {
    Coil => "coil",
    Discrete => "discrete",
    Holding => "holding",
    Input => "input",
});

impl Table {
    /// Whether an address holds one bit, not a 16-bit register.
    pub fn holds_bits(self) -> bool {
        matches!(self, Self::Coil | Self::Discrete)
    }

    pub(crate) fn is_writable(self) -> bool {
        matches!(self, Self::Coil | Self::Holding)
    }
}
