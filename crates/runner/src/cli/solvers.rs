//! `regframe solvers`.

use anyhow::Result;
use regframe_solver::{METHODS, backends};

pub fn run() -> Result<()> {
    let width = METHODS.iter().map(|method| method.name.len()).max().unwrap_or(0);
    let mut text = String::new();
    for method in METHODS {
        text += &format!("{:width$}  {}\n", method.name, method.summary);
        for option in method.parameters {
            text +=
                &format!("{:width$}    {}={}: {}\n", "", option.name, option.default, option.help);
        }
    }
    super::print(format_args!(
        "{text}\nOptions show their defaults. Set them like tabu:p=0.3,restarts=9.\nBackends in this build: {}.\n",
        backends().join(", ")
    ))
}
