//! Group registers into frames so that their transfer takes least time.
//!
//! This is the problem of A. Bożek and D. Rzonca, *Communication Time Optimization of
//! Register-Based Data Transfer*, Electronics 12(24), 4917 (2023). The crate has the paper's
//! methods, and an exact one that runs in linear time. It does no I/O.
//!
//! ```
//! use regframe_solver::{Budget, Context, Costs, Problem, Spec, optimum};
//!
//! let problem = Problem::new([1, 2, 7, 8, 10, 11, 13], Costs::new(7.0, 3.0, 2.0)?, Some(4))?;
//! let best = optimum(&problem);
//! assert_eq!(problem.frames(&best), [[1, 2], [7, 8], [10, 13]]);
//! assert_eq!(problem.objective(&best)?, 30.0);
//!
//! let tabu = "tabu:p=0.5".parse::<Spec>()?.build()?;
//! let mut context = Context::new(1, Budget::new(None, Some(1000)));
//! let found = tabu.solve(&problem, &mut context)?.into_solution().expect("tabu always answers");
//! assert_eq!(problem.objective(&found)?, 30.0);
//! # Ok::<(), regframe_solver::Error>(())
//! ```
//!
//! [`kit`] has the pieces that the methods are made of, for writing your own.
//! [`rates`] holds a second, NP-hard problem, in which registers are polled at several rates.
//!
//! The features `highs` and `cbc` add those engines beside the embedded microlp.

// Lets a method's file name this crate in the same way inside it and outside.
extern crate self as regframe_solver;

mod answer;
mod context;
mod error;
mod family;
pub mod kit;
mod linear;
mod lookup;
mod methods;
#[doc(hidden)]
pub mod outside;
mod paper;
mod parameter;
mod path;
mod problem;
pub mod rates;
mod registry;
mod search;
mod solution;
mod solver;
mod spec;
mod whole_costs;

pub use answer::AnswerOf;
pub use context::{Budget, Context, Progress, Stop};
pub use error::Error;
#[doc(hidden)]
pub use family::Family;
pub use linear::backends;
pub use methods::METHODS;
pub use methods::exact::recurrence::{optimum, worst};
pub use methods::hr::{threshold_curve, threshold_curve_overflow};
pub use paper::{PAPER_MAX_FRAME, paper_costs};
pub use parameter::Parameter;
pub use path::{Framing, shortest_path};
pub use problem::{Costs, Problem};
/// The version of `rand` whose traits [`Context::rng`] implements.
pub use rand;
pub use search::start::random_solution;
pub use solution::Solution;
pub use solver::{Answer, Solver};
pub use spec::{Kind, Method, Spec};
