//! Modbus timing, register-map files and poll plans.

mod paper;

pub use paper::{PAPER_MAX_FRAME, paper_costs};
