//! The process that takes jobs from the runner, one at a time.

use std::io::{self, Write};
use std::os::unix::net::UnixStream;
use std::sync::Arc;

use anyhow::Result;
use signal_hook::consts::{SIGCHLD, SIGHUP, SIGINT, SIGTERM};

use super::{family, protocol, watch};

pub fn run() -> Result<()> {
    // With another name than the runner's, it survives `pkill -9 regframe` to clean up.
    super::name_this_process("supervisor");
    family::adopt_orphans()?;
    // A scheduler signals every process of a job. This one stays to clean up after the runner.
    for signal in [SIGHUP, SIGINT, SIGTERM] {
        signal_hook::flag::register(signal, Arc::default())?;
    }
    let (exits, notifier) = UnixStream::pair()?;
    exits.set_nonblocking(true)?;
    signal_hook::low_level::pipe::register(SIGCHLD, notifier)?;

    for line in io::stdin().lines() {
        // A torn job means that the runner died while writing it.
        let Ok(job) = serde_json::from_str(&line?) else { break };
        let Some(outcome) = watch::run(&job, &exits)? else { break };
        io::stdout().write_all(&protocol::line(&outcome)?)?;
    }
    Ok(())
}
