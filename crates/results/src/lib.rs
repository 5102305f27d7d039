//! A result folder: what is in it, and how it stays whole.
//!
//! `runs.csv` is the store itself. A run's trace is appended first and its row after, so a whole
//! row means a whole run. Every other write replaces a file by renaming, and never leaves a row
//! without its trace.
//!
//! This crate exists to order regframe's code, and promises no API.

#![allow(missing_docs, reason = "the crate has no public API")]

mod appender;
mod audit;
mod check;
mod columns;
mod copies;
mod digest;
mod environment;
mod experiment;
mod folder;
mod leftovers;
mod lock;
mod manifest;
mod merge;
mod outcome;
mod record;
mod replaced;
mod session;
mod solution;
mod starvation;
mod store;
mod tables;
mod trace;
mod turn;
mod upgrade;

use regframe_output::atomic;
pub use regframe_output::atomic::write_atomically;
pub use regframe_output::{table, text};

pub use self::audit::{Auditor, ROUNDING, Standing, check_bound};
pub use self::check::{Checked, check_folder};
pub use self::copies::CONTROLLER;
pub use self::digest::sha256;
pub use self::environment::Environment;
pub use self::experiment::{
    BestKnown, BuiltIn, Case, Combine, Contender, Experiment, External, Identity, Instance, Kept,
    Key, Origin, ProblemKind, Program, Run, Script, Set, Setting, Source, StopSignal, Timing,
};
pub use self::folder::{Contents, Donation, settle};
pub use self::leftovers::PROBES;
pub use self::manifest::Manifest;
pub use self::merge::{Conflict, Merged, Reason, merge};
pub use self::outcome::{Improvement, Outcome, Status, Stop};
pub use self::record::Record;
pub use self::replaced::SetAside;
pub use self::session::{Intent, Session};
pub use self::solution::StoredSolution;
pub use self::starvation::STARVED_BELOW;
pub use self::store::{RETIRED, Store};
pub use self::trace::{Landmarks, Moment, TARGETS_PERCENT};
