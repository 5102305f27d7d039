//! Everything that this crate can refuse.

/// A bad problem, solution or solver name, or a problem that a solver cannot take.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message says what its variant and fields mean")]
pub enum Error {
    #[error("there are no registers; give at least one address")]
    NoRegisters,
    #[error("{name} is {value:?}; a cost must be a finite number from 0 to 1e100")]
    Cost { name: &'static str, value: f64 },
    #[error("a frame of at most 0 addresses holds nothing; allow 1 or more, or none for no limit")]
    ZeroFrame,
    #[error("the encoding has {found} bits, and the problem needs {expected}")]
    Length { expected: usize, found: usize },
    #[error("frame {first}-{last} {fault}")]
    Frame { first: u32, last: u32, fault: &'static str },
    #[error("register {address} is in no frame")]
    Uncovered { address: u32 },
    /// A solver's name or options are wrong. The text lists the valid choices.
    #[error("{0}")]
    Spec(String),
    /// The solver does not take this problem or budget. The text says what would work.
    #[error("{0}")]
    Refused(String),
    /// The engine behind a model failed.
    #[error("{0}")]
    Engine(String),
}
