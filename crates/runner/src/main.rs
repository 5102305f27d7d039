//! The regframe program.

fn main() {}
