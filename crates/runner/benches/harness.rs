//! What the harness adds to a run, and how it grows: `cargo bench -p regframe --bench harness`.
//!
//! It times the whole command, report included.

use std::io::Read;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

const ANSWER: &str = r#"{"frames": [[7, 7]]}"#;

/// Seconds for each start of a trivial process, with its output read.
fn bare(count: u32) -> f64 {
    let started = Instant::now();
    for _ in 0..count {
        assert!(Command::new("/bin/echo").arg(ANSWER).output().unwrap().status.success());
    }
    started.elapsed().as_secs_f64() / f64::from(count)
}

/// Seconds for each run, and the runner's peak memory in bytes for each run.
fn campaign(folder: &Path, solver: &str, runs: u32) -> (f64, f64) {
    let file = format!(
        "bauds = [9600]\n[instances]\nfiles = ['one.txt']\n[[solver]]\n{solver}\ntime_limit = '60s'\nrepeats = {runs}"
    );
    std::fs::write(folder.join("one.txt"), "7").unwrap();
    std::fs::write(folder.join("e.toml"), file).unwrap();
    let started = Instant::now();
    let mut command = Command::new(env!("CARGO_BIN_EXE_regframe"));
    command.args(["run", "e.toml", "--jobs", "1"]).current_dir(folder).stderr(Stdio::null());
    let mut runner = command.stdout(Stdio::piped()).spawn().unwrap();
    let status = format!("/proc/{}/status", runner.id());
    let peak = std::thread::spawn(move || {
        let read = || -> Option<f64> {
            std::thread::sleep(std::time::Duration::from_millis(5));
            std::fs::read_to_string(&status)
                .ok()?
                .split_once("VmHWM:")?
                .1
                .split_whitespace()
                .next()?
                .parse()
                .ok()
        };
        1024.0 * std::iter::from_fn(read).last().unwrap_or(f64::NAN)
    });
    runner.stdout.take().unwrap().read_to_end(&mut Vec::new()).unwrap();
    assert!(runner.wait().unwrap().success());
    (started.elapsed().as_secs_f64() / f64::from(runs), peak.join().unwrap() / f64::from(runs))
}

fn main() {
    // Without `--bench`, as under `cargo test`, it only shows that it works.
    let few = if std::env::args().any(|argument| argument == "--bench") { 10_000 } else { 10 };
    let echo = format!("command = ['/bin/echo', '{ANSWER}']");
    let fresh = || tempfile::tempdir().unwrap();
    let ratio =
        |name: &str, a: f64, b: f64| println!("{:>6.2}  {name}  ({a:.2e} / {b:.2e})", a / b);

    let [small, large] = [few, 10 * few].map(|runs| {
        let folder = fresh();
        let (before, first, after) =
            (bare(few / 2), campaign(folder.path(), &echo, runs), bare(few / 2));
        let start = before.midpoint(after);
        ratio(
            &format!("time added to a run, to a trivial start, at {runs} runs"),
            first.0 - start,
            start,
        );
        [first, campaign(folder.path(), &echo, runs)]
    });
    for (index, name) in ["first run", "resume"].into_iter().enumerate() {
        ratio(
            &format!("{name}: time for each run, at ten times as many"),
            large[index].0,
            small[index].0,
        );
        ratio(
            &format!("{name}: memory for each run, at ten times as many"),
            large[index].1,
            small[index].1,
        );
    }
    let (built_in, start) = (campaign(fresh().path(), "use = 'gr1'", few / 2).0, bare(few / 2));
    ratio("time added to a built-in run, to a trivial start", built_in - start, start);
}
