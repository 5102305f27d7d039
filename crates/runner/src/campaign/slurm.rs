//! Submitting the shards as a Slurm job array, and the report as a job that waits for it.

use std::num::NonZeroU16;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};

use regframe_results::write_atomically;

use crate::terminal::say;

/// One command follows this in each job's script.
const SCRIPT_START: &str = "#!/bin/sh\nexec ";
/// The options that we give, or that would undo ours, with their letters and the way to go instead.
const OWN_OPTIONS: [(&str, Option<&str>, &str); 7] = [
    (
        "--array",
        Some("-a"),
        "set the number of tasks with --shards, and limit those at a time with --throttle",
    ),
    ("--cpus-per-task", Some("-c"), "a task asks for the cores that its --jobs need"),
    ("--output", Some("-o"), "the logs go to slurm/ in the result folder"),
    ("--dependency", Some("-d"), "the report waits for the tasks"),
    ("--wrap", None, "the jobs' commands are regframe's"),
    ("--test-only", None, "count the runs with --dry-run"),
    ("--quiet", Some("-Q"), "regframe needs the ids that sbatch prints"),
];

/// Refuses options that sbatch would take and we would then override, in any of their spellings.
pub fn check_options(options: &[String]) -> Result<()> {
    for option in options {
        let name = option.split('=').next().unwrap_or(option);
        for (long, letter, advice) in OWN_OPTIONS {
            // sbatch accepts any unambiguous abbreviation of a long option.
            let abbreviates = name.len() > "--x".len() && long.starts_with(name);
            if abbreviates || letter.is_some_and(|letter| option.starts_with(letter)) {
                bail!("regframe cannot pass on sbatch's `{option}`: {advice}; remove it");
            }
        }
    }
    Ok(())
}

/// Refuses a folder in which Slurm could not be told to keep its logs, or where a user's own script
/// has the name of one of ours.
pub fn check_folder(folder: &Path) -> Result<()> {
    for (name, verb) in [("shard.sh", "run"), ("report.sh", "report")] {
        let path = folder.join("slurm").join(name);
        let Ok(script) = std::fs::read(&path) else { continue };
        let command = script.strip_prefix(SCRIPT_START.as_bytes()).map(String::from_utf8_lossy);
        let words = command.filter(|it| it.lines().count() == 1).and_then(|it| shlex::split(&it));
        ensure!(
            words.is_some_and(|words| words.get(1).is_some_and(|word| word == verb)),
            "{} is not regframe's, or has been edited; move it away, and give options for sbatch after `--`",
            path.display()
        );
    }
    let absolute = std::path::absolute(folder)?;
    let real = absolute.ancestors().find_map(|part| crate::system::canonicalize(part).ok());
    ensure!(
        cfg!(windows)
            || real.iter().chain([&absolute]).all(|path| !path.to_string_lossy().contains('\\')),
        "Slurm cannot keep logs in {}, since it drops a backslash from a path; choose another --out",
        absolute.display()
    );
    Ok(())
}

/// A job's id, and its cluster at a site that has several.
pub struct Submitted {
    pub id: u64,
    cluster: Option<String>,
}

impl std::fmt::Display for Submitted {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}", self.id)?;
        self.cluster.iter().try_for_each(|cluster| write!(f, " on {cluster}"))
    }
}

pub struct Submission<'a> {
    pub shards: usize,
    /// The most tasks that run at a time.
    pub throttle: Option<NonZeroU16>,
    /// Runs at a time in each task, and the cores that they need.
    pub jobs: usize,
    pub cores: usize,
    pub png: bool,
    /// The user's, for both jobs.
    pub options: &'a [String],
}

impl Submission<'_> {
    /// The tasks run the manifest in `folder`, so later edits of the experiment file cannot reach
    /// them. Returns the ids of the array and of the report.
    pub fn submit(&self, folder: &Path) -> Result<[Submitted; 2]> {
        let folder = crate::system::canonicalize(folder)?;
        let (program, quoted) = (quote(&std::env::current_exe()?)?, quote(&folder)?);
        let Self { shards, jobs, cores, .. } = *self;
        let throttle = self.throttle.map(|most| format!("%{most}")).unwrap_or_default();
        // The logs get an absolute path, so that a user's --chdir does not move them. Slurm reads
        // `%` as a pattern, and `%%` as a percent sign.
        let logs = folder.join("slurm").to_string_lossy().replace('%', "%%");
        let array = self.sbatch(
            &folder,
            "shard",
            &format!(
                "{program} run {quoted} --shard \"$SLURM_ARRAY_TASK_ID/{shards}\" --jobs {jobs}"
            ),
            &[
                format!("--array=1-{shards}{throttle}"),
                format!("--cpus-per-task={cores}"),
                format!("--output={logs}/shard-%a.log"),
            ],
        )?;
        // The report's job starts however the array ends, since a report of a partial folder says
        // what is missing. It goes to the array's cluster, since a job's id is known only there.
        let mut own = vec![
            format!("--dependency=afterany:{}", array.id),
            format!("--output={logs}/report.log"),
        ];
        own.extend(array.cluster.iter().map(|cluster| format!("--clusters={cluster}")));
        let report = self.sbatch(
            &folder,
            "report",
            &format!("{program} report {quoted}{}", if self.png { " --png" } else { "" }),
            &own,
        );
        let report =
            report.with_context(|| format!("job {array} is submitted, but its report is not"))?;
        Ok([array, report])
    }

    fn sbatch(
        &self,
        folder: &Path,
        name: &str,
        command: &str,
        own: &[String],
    ) -> Result<Submitted> {
        let directory = folder.join("slurm");
        let script = directory.join(format!("{name}.sh"));
        write_atomically(&script, format!("{SCRIPT_START}{command}\n"))?;
        let output = Command::new("sbatch")
            .current_dir(&directory)
            .args([
                "--parsable",
                "--requeue",
                "--open-mode=append",
                &format!("--job-name=regframe-{name}"),
            ])
            .args(self.options)
            .args(own)
            .arg(&script)
            .output()
            .context(
                "cannot run sbatch; use a Slurm login node, or --shard I/N with another scheduler",
            )?;
        let said = String::from_utf8_lossy(&output.stderr);
        said.lines().for_each(say);
        if !output.status.success() {
            ensure!(!said.contains("Invalid job array specification"), self.too_many_tasks());
            let cause = match self.options {
                [] => {
                    "if it lacks an option, such as a partition or an account, give that after `--`"
                }
                _ => "its reason is above, and may lie in the options after `--`",
            };
            bail!("sbatch refused the job; {cause}");
        }
        // The answer is `id` or `id;cluster`, after anything that the site prints.
        let answer = String::from_utf8_lossy(&output.stdout);
        let line = answer.lines().last().unwrap_or_default().trim();
        let (id, cluster) = line.split_once(';').map_or((line, None), |(id, at)| (id, Some(at)));
        let id = id.parse().ok();
        let id = id.with_context(|| format!("sbatch gave no job id, but `{}`", answer.trim()))?;
        Ok(Submitted { id, cluster: cluster.filter(|name| !name.is_empty()).map(Into::into) })
    }

    fn too_many_tasks(&self) -> String {
        let shards = self.shards;
        // The options may have sent the job to a cluster with other limits than this one's.
        match largest_array().filter(|&most| most < shards) {
            Some(0) => format!(
                "this cluster takes no job arrays; submit a job for each `--shard I/{shards}` yourself"
            ),
            Some(most) => format!(
                "this cluster's largest job array has {most} tasks, not {shards}; give --shards {most}, \
                 and --jobs for more runs at a time in each"
            ),
            None => {
                format!("the cluster takes no job array of {shards} tasks; give fewer --shards")
            }
        }
    }
}

/// The most tasks in an array that is numbered from 1, if the cluster tells.
fn largest_array() -> Option<usize> {
    let output = Command::new("scontrol").args(["show", "config"]).output().ok()?;
    let config = String::from_utf8_lossy(&output.stdout);
    let value = |key: &str| {
        let rest = config.split_once(key)?.1.trim_start_matches([' ', '=']);
        rest.split(|c: char| !c.is_ascii_digit()).next()?.parse::<usize>().ok()
    };
    // A task's number must lie below `MaxArraySize`, and there may be at most `max_array_tasks`.
    let highest = value("MaxArraySize")?.saturating_sub(1);
    Some(value("max_array_tasks").map_or(highest, |most| most.min(highest)))
}

fn quote(path: &Path) -> Result<String> {
    let text =
        path.to_str().with_context(|| format!("{} is not UTF-8; rename it", path.display()))?;
    Ok(shlex::try_quote(text)?.into_owned())
}
