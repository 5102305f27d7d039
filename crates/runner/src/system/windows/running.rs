//! A solver at work. Its pipes can only block, so each has a thread that reports to one channel.

use std::io::{self, Read, Write};
use std::os::windows::io::{AsHandle, OwnedHandle};
use std::process::{Command, ExitStatus};
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::thread::Builder;
use std::time::{Duration, Instant};

use regframe_results::StopSignal;

use super::job::{self, JobObject};
use super::lookout::Lookout;
use crate::system::facts::{Stream, Usage};

/// The pipes close with the last process, unless one was handed to a stranger.
const LAST_OUTPUT: Duration = Duration::from_secs(5);

enum News {
    Output(Stream, Vec<u8>),
    Exit(ExitStatus),
}

/// Dropping it kills the solver and its descendants.
pub struct Running {
    pub started: Instant,
    job: JobObject,
    leader: OwnedHandle,
    input: SyncSender<Vec<u8>>,
    news: Receiver<News>,
    usage: Usage,
}

impl Running {
    /// Starts a command whose stdin and stdout are pipes.
    pub fn start(command: &mut Command, _lookout: &Lookout) -> io::Result<Self> {
        let job = JobObject::new()?;
        let (mut child, started) = job.spawn(command)?;
        let leader = child.as_handle().try_clone_to_owned()?;
        // A short queue holds a flood back in the solver's pipe.
        let (sender, news) = mpsc::sync_channel(4);
        let (stdin, (input, given)) = (child.stdin.take(), mpsc::sync_channel::<Vec<u8>>(1));
        let write =
            move || stdin.zip(given.recv().ok()).map(|(mut pipe, all)| pipe.write_all(&all));
        Builder::new().spawn(write)?;
        forward(child.stdout.take(), Stream::Stdout, sender.clone())?;
        forward(child.stderr.take(), Stream::Stderr, sender.clone())?;
        Builder::new().spawn(move || child.wait().map(|exit| sender.send(News::Exit(exit))))?;
        Ok(Self { started, job, leader, input, news, usage: Usage::default() })
    }

    /// Has `input` written as all of its stdin.
    pub fn send(&mut self, input: &[u8]) {
        // The thread that writes is waiting for this, so it cannot fail.
        let _ = self.input.send(input.to_vec());
    }

    /// Sleeps until there is news, and gives `take` a little of the output, so that a flood cannot
    /// keep the caller from the clock. If it returns, the runner is still there.
    pub fn wait(
        &mut self,
        timeout: Option<Duration>,
        take: impl FnMut(Stream, &[u8]),
    ) -> io::Result<bool> {
        self.receive(timeout.unwrap_or(Duration::MAX), take);
        Ok(true)
    }

    /// Gives `take` a little of the output, and returns whether more may follow.
    pub fn read(&mut self, take: impl FnMut(Stream, &[u8])) -> bool {
        self.receive(LAST_OUTPUT, take)
    }

    fn receive(&mut self, timeout: Duration, mut take: impl FnMut(Stream, &[u8])) -> bool {
        match self.news.recv_timeout(timeout) {
            Ok(News::Output(stream, bytes)) => take(stream, &bytes),
            Ok(News::Exit(exit)) => self.usage.exit = Some(exit),
            Err(_) => return false,
        }
        true
    }

    /// Adds up the resident memory of all its processes, and raises the peak to it.
    pub fn measure_memory(&mut self) {
        self.usage.peak_memory = self.usage.peak_memory.max(self.job.memory());
    }

    /// The threads that want a processor are not counted on this system.
    pub fn ready_threads(&self) -> Option<usize> {
        None
    }

    /// The processor time of all its processes until now.
    pub fn cpu_so_far(&self) -> Duration {
        self.job.cpu()
    }

    /// Does nothing: there are no signals here, and a solver that wants one is refused.
    pub fn signal(&self, _signal: StopSignal) {}

    /// Whether any of its processes may still have its stdout open.
    pub fn may_print(&self) -> bool {
        self.usage.exit.is_none()
    }

    /// Ends all its processes. Their last output can still be read.
    pub fn kill(&mut self) {
        self.usage.peak_memory = self.usage.peak_memory.max(job::peak_memory(&self.leader));
        self.job.kill();
        self.usage.cpu = self.job.cpu();
    }

    pub fn usage(&self) -> Usage {
        self.usage
    }
}

fn forward(
    pipe: Option<impl Read + Send + 'static>,
    stream: Stream,
    sender: SyncSender<News>,
) -> io::Result<()> {
    let Some(mut pipe) = pipe else { return Ok(()) };
    let pump = move || {
        let mut buffer = [0; 16_384];
        while let Ok(count @ 1..) = pipe.read(&mut buffer)
            && sender.send(News::Output(stream, buffer[..count].to_vec())).is_ok()
        {}
    };
    Builder::new().spawn(pump).map(drop)
}
