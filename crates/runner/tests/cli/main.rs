//! The program as users run it: real processes, real files and real kills.

mod committed;
mod experiments;
mod faults;
mod manual;
mod plan;
mod reports;
mod resume;
mod sandbox;
mod shards;
mod solve;
