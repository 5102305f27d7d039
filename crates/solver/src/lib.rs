//! Group registers into frames so that their transfer takes least time.

mod error;
mod path;
mod problem;
mod solution;

pub use error::Error;
pub use path::{Framing, shortest_path};
pub use problem::{Costs, Problem};
pub use solution::Solution;
