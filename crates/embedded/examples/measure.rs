//! The PC's half of `scripts/measure-controller`. It runs the firmware in simavr on every case of both
//! benchmarks, holds each answer to the solver crate, and prints what the runs took as JSON.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context as _, Result, bail, ensure};
use regframe_embedded::Error;
use regframe_generator::{Generator, Layout};
use regframe_solver::{Budget, Context, Costs, PAPER_MAX_FRAME, Problem, Spec, paper_costs};
use serde_json::{Value, json};

const METHODS: [&str; 5] = ["exact", "gr1", "gr2", "hr", "one-pass"];
const SIZES: [u32; 6] = [35, 100, 200, 300, 400, 500];
const RATES: [u32; 5] = [9600, 19_200, 38_400, 57_600, 115_200];
const HERTZ: u32 = 16_000_000;

struct Firmware<'a> {
    folder: &'a Path,
    method: &'a str,
}

fn run(command: &mut Command) -> Result<Vec<u8>> {
    let output = command.output().with_context(|| format!("cannot start {command:?}"))?;
    ensure!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    Ok(output.stdout)
}

impl Firmware<'_> {
    fn file(&self) -> PathBuf {
        self.folder.join(format!("{}.elf", self.method))
    }

    /// Its bytes of flash, and of memory that is taken before `main` starts.
    fn size(&self) -> Result<[u32; 2]> {
        let table = String::from_utf8(run(Command::new("avr-size").arg(self.file()))?)?;
        let numbers = Vec::from_iter(table.split_whitespace().flat_map(str::parse::<u32>));
        let [text, data, bss, ..] = numbers[..] else { bail!("avr-size printed {table}") };
        Ok([text + data, data + bss])
    }

    /// The numbers that it sends for this input.
    fn simulate(
        &self,
        [mu, alpha, beta, s, entries]: [u32; 5],
        addresses: &[u32],
    ) -> Result<Vec<u32>> {
        let words = [&[mu, alpha, beta, s, entries, addresses.len() as u32], addresses].concat();
        let bytes = words.iter().flat_map(|&word| (word as u16).to_le_bytes());
        let case = self.folder.join("case.bin");
        fs::write(&case, Vec::from_iter(bytes))?;
        let mut simulator = Command::new(self.folder.join("simulate"));
        let sent = run(simulator.arg(self.file()).stdin(File::open(case)?))?;
        Ok(sent.as_chunks().0.iter().copied().map(u32::from_le_bytes).collect())
    }

    /// The cycles and bytes of memory for a problem with whole costs. A wrong answer is an error.
    fn solve(&self, problem: &Problem) -> Result<[u32; 2]> {
        let (addresses, costs) = (problem.registers(), problem.costs());
        let [mu, alpha, beta] = [costs.mu(), costs.alpha(), costs.beta()].map(|cost| cost as u32);
        let s = problem.max_frame().context("the firmware needs a limit")?;
        let entries = match self.method {
            "hr" => BTreeSet::from_iter(addresses.windows(2).map(|it| it[1] - it[0])).len() as u32,
            _ => s.min(addresses.len() as u32),
        };
        let sent = self.simulate([mu, alpha, beta, s, entries], addresses)?;
        let [cycles, stack, buffers, 0, time, ref frames @ ..] = sent[..] else {
            bail!("it sent {sent:?}")
        };
        let found = problem.solution_from_frames(frames.as_chunks().0)?;
        let solver = self.method.parse::<Spec>()?.build()?;
        let answer = solver.solve(problem, &mut Context::new(1, Budget::default()))?;
        let expected = answer.into_solution().context("the solver crate has no answer")?;
        let tau = problem.objective(&expected)?;
        ensure!(f64::from(time) == tau && problem.objective(&found)? == tau, "{time} is not {tau}");
        ensure!(self.method == "exact" || found == expected, "its frames are not the rule's");
        Ok([cycles, stack + buffers])
    }

    /// What could go wrong only where `usize` has 16 bits.
    fn check_extremes(&self) -> Result<()> {
        let (ends, costs) = ([0, 1, 30_000, 65_533, 65_535], Costs::new(65_535.0, 3.0, 65_535.0)?);
        for s in [1, 3, 65_535] {
            self.solve(&Problem::new(ends, costs, Some(s))?)?;
        }
        let mut refusals = vec![
            (Error::Unsorted, [7, 3, 2, 4, 5], [0, 1, 65_535, 2, 3]),
            (Error::Overflow, [65_535, 65_535, 2, 4, 5], ends),
        ];
        if ["exact", "hr"].contains(&self.method) {
            refusals.push((Error::BufferTooSmall, [7, 3, 2, 4, 3], ends));
        }
        for (error, words, addresses) in refusals {
            let sent = self.simulate(words, &addresses)?;
            ensure!(sent.get(3..) == Some(&[error as u32 + 1, 0]), "{sent:?} for {error:?}");
        }
        Ok(())
    }

    fn measure(&self) -> Result<Value> {
        self.check_extremes()?;
        let (own, bare) = (self.size()?, Self { method: "none", ..*self }.size()?);
        let mut sizes = Vec::new();
        for size in SIZES {
            let solve = |it| self.solve(it).with_context(|| format!("on {it:?}"));
            let runs = cases(size)?;
            let mut runs = runs.iter().map(solve).collect::<Result<Vec<_>>>()?;
            runs.sort_unstable();
            let (n, memory) = (runs.len(), runs.iter().fold(0, |most, run| run[1].max(most)));
            sizes.push(json!({
                "registers": size,
                "cases": n,
                "least_cycles": runs[0][0],
                "median_cycles": runs[(n - 1) / 2][0].midpoint(runs[n / 2][0]),
                "most_cycles": runs[n - 1][0],
                "memory_bytes": memory + own[1].saturating_sub(bare[1]),
            }));
        }
        Ok(json!({ "method": self.method, "code_bytes": own[0] - bare[0], "sizes": sizes }))
    }
}

/// The distinct cases of both benchmarks, with costs in bit times, which are whole.
fn cases(size: u32) -> Result<Vec<Problem>> {
    let ranges =
        [Generator::new(1, Layout::Uniform, 0.1)?, Generator::in_range(1, Layout::Uniform, 3000)?];
    let draws = ranges.iter().flat_map(|range| (1..=10).map(move |it| range.registers(size, it)));
    let mut cases = Vec::new();
    for addresses in draws.collect::<Result<BTreeSet<_>, _>>()? {
        for baud in RATES {
            let ms = paper_costs(baud.try_into()?);
            let bits = |ms: f64| ms * f64::from(baud) / 1000.0;
            let costs = Costs::new(bits(ms.mu()), bits(ms.alpha()), bits(ms.beta()))?;
            cases.push(Problem::new(addresses.clone(), costs, Some(PAPER_MAX_FRAME))?);
        }
    }
    Ok(cases)
}

fn main() -> Result<()> {
    let [folder, compiler, simulator] = &Vec::from_iter(std::env::args().skip(1))[..] else {
        bail!("run scripts/measure-controller, which builds the firmware and then calls this")
    };
    let measure = |method| {
        eprintln!("Simulating {method}.");
        Firmware { folder: Path::new(folder), method }.measure().context(method)
    };
    let methods = METHODS.into_iter().map(measure).collect::<Result<Vec<_>>>()?;
    let all = json!({
        "processor": "ATmega1284P",
        "hertz": HERTZ,
        "compiler": compiler,
        "simulator": simulator,
        "methods": methods,
    });
    println!("{all:#}");
    Ok(())
}
