//! A list of built-in methods, and where the source of each lies.

use crate::{Family, Method};

/// Declares each module, and lists its `METHOD` in `METHODS` with its [`Family`]. A line
/// that gives no family stands among the methods that we add.
macro_rules! registry {
    ($(#[$doc:meta])* $($module:ident $(: $family:ident($words:literal))?,)+) => {
        $(pub(crate) mod $module;)+

        $(#[$doc])*
        pub static METHODS: &[$crate::Method] = &[$($module::METHOD.registered(
            concat!(module_path!(), "::", stringify!($module)),
            [$($crate::Family::$family($words),)? $crate::Family::Added("")][0],
        )),+];
    };
}
pub(crate) use registry;

/// Each module with its path and hash, from `build.rs`.
const SOURCES: &[(&str, &str, u64)] = include!(concat!(env!("OUT_DIR"), "/sources.rs"));

impl Method {
    pub(crate) const fn registered(mut self, module: &'static str, family: Family) -> Self {
        (self.module, self.family) = (Some(module), Some(family));
        self
    }

    /// `None` for a method from outside this crate. This is for the `regframe` program, and is not
    /// promised.
    #[doc(hidden)]
    pub const fn family(&self) -> Option<Family> {
        self.family
    }

    /// The path of a built-in method's file or folder in the project, and a hash of its code: that
    /// there, of the other methods that it imports from, and of the [kit](crate::kit) if it uses that.
    /// It is `None` for a method from outside this crate.
    ///
    /// Comments, blank lines and line endings do not change the hash.
    pub fn source(&self) -> Option<(&'static str, u64)> {
        let source = SOURCES.iter().find(|source| Some(source.0) == self.module);
        source.map(|&(_, path, hash)| (path, hash))
    }
}
