//! Where a built-in method stands among the others. Reports group and describe methods by it.

/// Each holds a few plain words on what the method is, such as `greedy rule`, or none.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Family {
    /// One of the paper's methods, as we rebuilt it.
    Paper(&'static str),
    /// An exact method that we add. It is a yardstick for the others, and is not ranked with them.
    Exact(&'static str),
    /// Any other method that we add.
    Added(&'static str),
}

impl Family {
    /// What the method is, in plain words.
    pub const fn words(self) -> &'static str {
        let (Self::Paper(words) | Self::Exact(words) | Self::Added(words)) = self;
        words
    }
}
