//! What serves any experiment. The data goes one way, and so do the imports:
//!
//! ```text
//! rows ─▶ caveats ─▶ standings ─▶ comparisons ─▶ tables, findings ─▶ analysis ─▶ figures
//! ```

pub mod analysis;
pub mod caveats;
pub mod comparisons;
pub mod figures;
pub mod findings;
pub mod rows;
pub mod standings;
pub mod tables;
#[cfg(test)]
mod tests;
