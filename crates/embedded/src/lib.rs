//! Groups registers into frames on a microcontroller, with no `std`, no heap and no floats.
//!
//! A frame of one register takes the time μ. A frame of several takes α for each address that it
//! spans, plus β. Each method of [`Problem`] hands its frames to a closure, in ascending order, and
//! returns their total time. A method that fails does so before the first frame.
//!
//! ```
//! use regframe_embedded::{Costs, End, Problem};
//!
//! let costs = Costs { mu: 7, alpha: 3, beta: 2 };
//! let problem = Problem::new(&[1, 2, 7, 8, 10, 11, 13], costs, 4)?;
//! let mut frames = Vec::new();
//! let time = problem.exact(&mut [0; 7], &mut [End::EMPTY; 4], |frame| frames.push(frame))?;
//! assert_eq!((time, frames), (30, vec![[1, 2], [7, 8], [10, 13]]));
//! # Ok::<(), regframe_embedded::Error>(())
//! ```

#![no_std]

mod exact;
mod greedy;
mod hr;
mod problem;

pub use exact::End;
pub use hr::Level;
pub use problem::{Costs, Error, Frame, Problem};
