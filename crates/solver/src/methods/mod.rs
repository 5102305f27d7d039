//! The registry: one file for each method, and one line here.

use crate::Method;

macro_rules! registry {
    ($($module:ident,)*) => {
        $(pub(crate) mod $module;)*

        /// Every method. The command line, experiment files and the conformance test read this list.
        pub static METHODS: &[Method] = &[$($module::METHOD),*];
    };
}

registry! {
    exact,
    easy,
    exhaustive,
    gr1,
    gr2,
    hr,
    tabu,
    random,
    milp,
    milp_path,
    cp,
    cp_linear,
}
