//! How every command prints, decodes text and writes files, in the research wing and the device wing alike.
//!
//! This crate exists to order regframe's code, and promises no API.

#![allow(missing_docs, reason = "the crate has no public API")]

pub mod atomic;
pub mod decode;
pub mod owned;
pub mod shell;
pub mod spreadsheet;
pub mod table;
pub mod terminal;
pub mod text;
