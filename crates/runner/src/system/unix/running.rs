//! A solver at work, with pipes that never block, so that one thread can watch them all.

use std::io::{self, ErrorKind, Read, Write};
use std::os::fd::{AsFd, BorrowedFd};
use std::process::{ChildStderr, ChildStdin, ChildStdout, Command};
use std::time::{Duration, Instant};

use regframe_results::StopSignal;

use super::family::Family;
use super::lookout::{Lookout, runner_left};
use crate::system::facts::{Stream, Usage};

/// Dropping it kills the solver and its descendants.
pub struct Running<'a> {
    pub started: Instant,
    family: Family,
    lookout: &'a Lookout,
    /// The rest of its input, once there is any.
    unsent: Option<&'a [u8]>,
    stdin: Option<ChildStdin>,
    stdout: Option<ChildStdout>,
    stderr: Option<ChildStderr>,
}

impl<'a> Running<'a> {
    /// Starts a command whose stdin and stdout are pipes.
    pub fn start(command: &mut Command, lookout: &'a Lookout) -> io::Result<Self> {
        let started = Instant::now();
        let (family, child) = Family::spawn(command)?;
        let (stdin, stdout, stderr) = (child.stdin, child.stdout, child.stderr);
        for pipe in [fd(&stdin), fd(&stdout), fd(&stderr)].into_iter().flatten() {
            rustix::io::ioctl_fionbio(pipe, true)?;
        }
        Ok(Self { started, family, lookout, unsent: None, stdin, stdout, stderr })
    }

    /// Has `input` written as all of its stdin.
    pub fn send(&mut self, input: &'a [u8]) {
        self.unsent = Some(input);
    }

    /// Sleeps until there is news, and gives `take` a little of the output, so that a flood cannot
    /// keep the caller from the clock. Returns whether the runner is still there.
    pub fn wait(
        &mut self,
        timeout: Option<Duration>,
        take: impl FnMut(Stream, &[u8]),
    ) -> io::Result<bool> {
        if let Some(unsent) = &mut self.unsent {
            write_some(&mut self.stdin, unsent);
        }
        let exits = &self.lookout.exits;
        let readable = [Some(exits.as_fd()), fd(&self.stdout), fd(&self.stderr)];
        if runner_left(&readable, self.unsent.and(fd(&self.stdin)), timeout)? {
            return Ok(false);
        }
        self.read(take);
        read_some(&mut Some(exits), |_| _ = self.family.reap());
        Ok(true)
    }

    /// Gives `take` a little of the output, and returns whether there was any.
    pub fn read(&mut self, mut take: impl FnMut(Stream, &[u8])) -> bool {
        read_some(&mut self.stdout, |bytes| take(Stream::Stdout, bytes))
            | read_some(&mut self.stderr, |bytes| take(Stream::Stderr, bytes))
    }

    /// Adds up the resident memory of all its processes, and raises the peak to it.
    pub fn measure_memory(&mut self) {
        self.family.measure_memory();
    }

    /// The threads of all its processes that want a processor, if the system tells.
    pub fn ready_threads(&self) -> Option<usize> {
        self.family.ready_threads()
    }

    /// The processor time of all its processes until now, as far as the system tells.
    pub fn cpu_so_far(&self) -> Duration {
        self.family.cpu_so_far()
    }

    /// Tells it to stop.
    pub fn signal(&self, signal: StopSignal) {
        self.family.signal(signal);
    }

    /// Whether any of its processes may still have its stdout open.
    pub fn may_print(&self) -> bool {
        self.stdout.is_some()
    }

    /// Ends all its processes. Their last output can still be read.
    pub fn kill(&mut self) {
        self.family.kill();
    }

    pub fn usage(&self) -> Usage {
        self.family.usage
    }
}

fn fd(pipe: &Option<impl AsFd>) -> Option<BorrowedFd<'_>> {
    pipe.as_ref().map(AsFd::as_fd)
}

fn is_transient(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted)
}

/// Closes the pipe once all is sent, or the solver will take no more.
fn write_some(pipe: &mut Option<impl Write>, unsent: &mut &[u8]) {
    match pipe.as_mut().map(|pipe| pipe.write(unsent)) {
        Some(Ok(count)) if count < unsent.len() => *unsent = &unsent[count..],
        Some(Err(error)) if is_transient(&error) => {}
        _ => *pipe = None,
    }
}

/// Reads once, and returns whether it got bytes.
fn read_some(pipe: &mut Option<impl Read>, take: impl FnOnce(&[u8])) -> bool {
    let mut buffer = [0; 16_384];
    match pipe.as_mut().map(|pipe| pipe.read(&mut buffer)) {
        Some(Ok(count @ 1..)) => {
            take(&buffer[..count]);
            return true;
        }
        Some(Err(error)) if is_transient(&error) => {}
        _ => *pipe = None,
    }
    false
}
