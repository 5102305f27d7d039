//! The process that takes jobs from the runner, one at a time.

use std::io::{self, Write};

use anyhow::Result;

use super::{protocol, watch};
use crate::system::{self, Lookout};

pub fn run() -> Result<()> {
    // With another name than the runner's, it survives `pkill -9 regframe` to clean up.
    system::name_this_process("supervisor");
    let lookout = Lookout::new()?;
    while let Some(line) = lookout.next_line()? {
        // An incomplete line means that the runner died while writing it.
        let Ok(job) = serde_json::from_str(&line) else { break };
        let Some(outcome) = watch::run(&job, &lookout)? else { break };
        io::stdout().write_all(&protocol::line(&outcome)?)?;
    }
    Ok(())
}
