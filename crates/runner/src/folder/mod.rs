//! A result folder: what is in it, and how it stays whole.
//!
//! `runs.csv` is the store itself. A run's trace is appended first and its row after, so a whole
//! row means a whole run. Every other write replaces a file by renaming.

mod atomic;
mod lock;
mod manifest;
pub mod probes;
mod record;
mod session;
mod store;
mod tables;

pub use self::atomic::write_atomically;
pub use self::manifest::{Environment, Manifest};
pub use self::record::Record;
pub use self::session::{Intent, Session, settle};
pub use self::store::Store;
