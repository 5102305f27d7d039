//! The `regframe` program, as a library: call [`main`] with solvers of your own, and they can do all
//! that the built-in ones can.
//!
//! ```no_run
//! use regframe::solver::{Answer, Context, Error, Kind, Method, Problem, Solver, random_solution};
//!
//! struct Guess;
//!
//! impl Solver for Guess {
//!     fn solve(&self, problem: &Problem, context: &mut Context) -> Result<Answer, Error> {
//!         Ok(Answer::feasible(random_solution(problem, context)))
//!     }
//! }
//!
//! fn main() -> std::process::ExitCode {
//!     let guess = Method::new("guess", "one guess", Kind::Direct, &[], |_| Ok(Box::new(Guess)));
//!     regframe::main(&[guess])
//! }
//! ```

mod adapters;
mod campaign;
mod cli;
mod environment;
mod experiment;
mod limits;
mod methods;
mod process;
mod system;
mod terms;

use std::io::ErrorKind;
use std::process::ExitCode;

use regframe_output::terminal;
/// The problem, and what a solver implements.
pub use regframe_solver as solver;

use self::terminal::say;

/// Runs the command line, with `methods` beside the built-in ones. One that has the name of a
/// built-in method takes its place.
///
/// Each run starts this same executable again, so call this first in your `main`, and always with
/// the same methods.
pub fn main(methods: &[solver::Method]) -> ExitCode {
    let Err(error) = methods::add(methods).and_then(|()| cli::run()) else {
        return ExitCode::SUCCESS;
    };
    // Every other I/O error has been given a context, so a bare one is from a write to stdout.
    let closed_pipe = error.chain().count() == 1
        && error
            .downcast_ref::<std::io::Error>()
            .is_some_and(|io| io.kind() == ErrorKind::BrokenPipe);
    if closed_pipe {
        return ExitCode::SUCCESS;
    }
    say(format_args!("error: {error:#}"));
    ExitCode::FAILURE
}
