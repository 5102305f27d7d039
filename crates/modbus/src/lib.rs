//! Modbus timing, register-map files and poll plans.
#![allow(dead_code, unused_imports, reason = "the planner, which uses the rest, comes next")]

mod choice;
mod data_type;
mod map;
mod paper;
mod read;
mod spreadsheet;
mod table;
mod value;

pub use choice::UnknownChoice;
pub use map::RegisterMap;
pub use paper::{PAPER_MAX_FRAME, paper_costs};
pub use read::{
    Addressing, Column, Format, MAX_ADDRESSES, ReadError, ReadOptions, parse_addresses, parse_map,
    read_map,
};
pub use spreadsheet::spreadsheet_safe;
pub use table::Table;
pub use value::Value;
