//! A solver's process and all that descend from it.
//!
//! On Linux the supervisor adopts orphans, so even a daemon stays among its descendants. Elsewhere
//! only the solver's process group can be followed.

#![allow(unsafe_code, reason = "std has no safe `pre_exec`, and no `wait4` for resource use")]

use std::io;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Command, ExitStatus};
use std::time::Duration;

use regframe_results::StopSignal;
use rustix::process::{Pid, Signal, kill_process, kill_process_group};

use crate::system::facts::Usage;

/// The unit of `ru_maxrss`.
const RSS_UNIT: u64 = if cfg!(target_os = "macos") { 1 } else { 1024 };

/// Makes this process the parent of every descendant that loses its own.
pub fn adopt_orphans() -> io::Result<()> {
    #[cfg(target_os = "linux")]
    rustix::process::set_child_subreaper(Some(rustix::process::getpid()))?;
    Ok(())
}

/// The signal that ended a process. A shell passes its child's on as 128 more than its number.
pub fn fatal_signal(exit: ExitStatus) -> Option<i32> {
    exit.signal().or(exit.code().map(|code| code - 128))
}

pub fn ended_by(exit: ExitStatus, signal: StopSignal) -> bool {
    fatal_signal(exit) == Some(native(signal).as_raw())
}

fn native(signal: StopSignal) -> Signal {
    match signal {
        StopSignal::Term => Signal::TERM,
        StopSignal::Int => Signal::INT,
        StopSignal::Hup => Signal::HUP,
        StopSignal::Usr1 => Signal::USR1,
        StopSignal::Usr2 => Signal::USR2,
    }
}

/// It counts on being the only source of children in this process.
pub struct Family {
    leader: Pid,
    pub usage: Usage,
}

impl Family {
    pub fn spawn(command: &mut Command) -> io::Result<(Self, Child)> {
        #[cfg(target_os = "linux")]
        // SAFETY: the hook makes one system call, and neither allocates nor takes a lock.
        unsafe {
            command.pre_exec(|| {
                Ok(rustix::process::set_parent_process_death_signal(Some(Signal::KILL))?)
            });
        }
        let child = command.process_group(0).spawn()?;
        Ok((Self { leader: Pid::from_child(&child), usage: Usage::default() }, child))
    }

    /// Collects the members that have ended, and returns whether any is left.
    pub fn reap(&mut self) -> bool {
        loop {
            let mut status = 0;
            // SAFETY: `rusage` is plain integers, and both pointers are to live locals.
            let (pid, usage) = unsafe {
                let mut usage: libc::rusage = std::mem::zeroed();
                (libc::wait4(-1, &raw mut status, libc::WNOHANG, &raw mut usage), usage)
            };
            if pid <= 0 {
                return pid == 0;
            }
            for time in [usage.ru_utime, usage.ru_stime] {
                self.usage.cpu += Duration::new(time.tv_sec as u64, time.tv_usec as u32 * 1000);
            }
            self.usage.peak_memory = self.usage.peak_memory.max(usage.ru_maxrss as u64 * RSS_UNIT);
            if pid == self.leader.as_raw_pid() {
                self.usage.exit = Some(ExitStatus::from_raw(status));
            }
        }
    }

    /// Adds up the members' resident memory, and raises the peak to it.
    pub fn measure_memory(&mut self) {
        let pages = |pid: i32| -> Option<u64> {
            std::fs::read_to_string(format!("/proc/{pid}/statm"))
                .ok()?
                .split(' ')
                .nth(1)?
                .parse()
                .ok()
        };
        let total: u64 = descendants().into_iter().filter_map(pages).sum();
        self.usage.peak_memory =
            self.usage.peak_memory.max(total * rustix::param::page_size() as u64);
    }

    /// The members' threads that are running, ready to run, or stopped by a signal. Only Linux tells.
    pub fn ready_threads(&self) -> Option<usize> {
        std::fs::metadata("/proc/thread-self/children").ok()?;
        let is_ready = |thread: &std::fs::DirEntry| {
            let facts = std::fs::read(thread.path().join("stat")).unwrap_or_default();
            // The state follows the name, which is in brackets and may hold any byte.
            let after_name = facts.rsplit(|&byte| byte == b')').next().unwrap_or_default();
            matches!(after_name, [b' ', b'R' | b'T', ..])
        };
        let threads = |pid| std::fs::read_dir(format!("/proc/{pid}/task")).into_iter().flatten();
        Some(descendants().into_iter().flat_map(threads).flatten().filter(is_ready).count())
    }

    /// The processor time of the members that have ended and, on Linux, of those still there.
    pub fn cpu_so_far(&self) -> Duration {
        let ticks = |pid: i32| -> u64 {
            let facts = std::fs::read(format!("/proc/{pid}/stat")).unwrap_or_default();
            let after_name = facts.rsplit(|&byte| byte == b')').next().unwrap_or_default();
            // These are `utime`, `stime`, `cutime` and `cstime`: the fields 14 to 17 of proc_pid_stat(5).
            let text = String::from_utf8_lossy(after_name);
            text.split_whitespace().skip(11).take(4).filter_map(|it| it.parse::<u64>().ok()).sum()
        };
        let ticks: u64 = descendants().into_iter().map(ticks).sum();
        self.usage.cpu
            + Duration::from_millis(1000 * ticks / rustix::param::clock_ticks_per_second())
    }

    /// Signals the leader's process group, as a terminal does on Ctrl-C.
    pub fn signal(&self, signal: StopSignal) {
        // A group that is already gone is no fault here.
        let _ = kill_process_group(self.leader, native(signal));
    }

    /// Kills until none is left, since a member may fork while the others die.
    pub fn kill(&mut self) {
        // A process that is already gone is no fault here.
        let _ = kill_process_group(self.leader, Signal::KILL);
        while self.reap() {
            for pid in descendants().into_iter().filter_map(Pid::from_raw) {
                let _ = kill_process(pid, Signal::KILL);
            }
            std::thread::sleep(Duration::from_millis(1));
        }
    }
}

impl Drop for Family {
    fn drop(&mut self) {
        if self.reap() {
            self.kill();
        }
    }
}

fn descendants() -> Vec<i32> {
    let mut found = vec![std::process::id() as i32];
    let mut next = 0;
    while let Some(&parent) = found.get(next) {
        for thread in
            std::fs::read_dir(format!("/proc/{parent}/task")).into_iter().flatten().flatten()
        {
            let children =
                std::fs::read_to_string(thread.path().join("children")).unwrap_or_default();
            found.extend(children.split_whitespace().filter_map(|pid| pid.parse::<i32>().ok()));
        }
        next += 1;
    }
    found.split_off(1)
}
