//! What is about the paper: its figures, its claims, and the probes for them.

mod benchmark;
pub mod claims;
pub mod controller;
mod draws;
pub mod figures;
pub mod findings;
mod growth;
pub mod probes;
pub mod reading;
pub mod roles;
pub mod study;
