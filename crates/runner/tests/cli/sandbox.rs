//! An empty folder to run the program in.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Output, Stdio};
use std::time::{Duration, Instant};

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_regframe");
/// One instance of one register, at one rate.
pub const ONE_CASE: &str = "bauds = [9600]\n[instances]\nfiles = ['one.txt']\n";
/// Shell that answers that case.
pub const ANSWER: &str = r#"echo '{"frames": [[7, 7]]}'"#;

pub type Row = BTreeMap<String, String>;

pub fn project() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// A `[[solver]]` table that runs a shell script.
pub fn shell_solver(label: &str, script: &str, more: &str) -> String {
    let [label, script] = [label, script].map(toml::Value::from);
    format!("[[solver]]\nlabel = {label}\ncommand = ['sh', '-c', {script}]\n{more}\n")
}

pub fn read_csv(path: &Path) -> Vec<Row> {
    csv::Reader::from_path(path).unwrap().deserialize().map(Result::unwrap).collect()
}

/// The deadline only keeps a broken build from hanging the tests.
pub fn wait_until(what: &str, mut condition: impl FnMut() -> bool) {
    let started = Instant::now();
    while !condition() {
        assert!(started.elapsed() < Duration::from_secs(60), "gave up waiting until {what}");
        std::thread::sleep(Duration::from_millis(2));
    }
}

pub fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into_owned()
}

/// Without `cp`, which Windows lacks.
fn copy(source: &Path, target: &Path) {
    if source.is_file() {
        fs::copy(source, target).unwrap();
        return;
    }
    fs::create_dir_all(target).unwrap();
    for entry in source.read_dir().unwrap().map(Result::unwrap) {
        copy(&entry.path(), &target.join(entry.file_name()));
    }
}

pub struct Sandbox(tempfile::TempDir);

impl Sandbox {
    pub fn new() -> Self {
        let sandbox = Self(tempfile::tempdir().unwrap());
        sandbox.write("one.txt", "7\n");
        sandbox
    }

    pub fn with_experiment(text: &str) -> Self {
        let sandbox = Self::new();
        sandbox.write("e.toml", text);
        sandbox
    }

    /// With the frozen result folder of format N as `old`, and its experiment's files in `format-N`.
    pub fn with_format(format: u32) -> Self {
        let sandbox = Self::new();
        sandbox.copy_from_project(&format!("crates/runner/tests/format-{format}"));
        fs::rename(sandbox.path(&format!("format-{format}/folder")), sandbox.path("old")).unwrap();
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    /// Empty if there is no such file.
    pub fn read(&self, name: &str) -> String {
        text(&fs::read(self.path(name)).unwrap_or_default())
    }

    pub fn copy_from_project(&self, folder: &str) {
        let source = project().join(folder);
        copy(&source, &self.0.path().join(source.file_name().unwrap()));
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(PROGRAM);
        command.args(shlex::split(arguments).unwrap()).current_dir(self.path(""));
        command
    }

    /// Runs the indented command that ends a hint, as a user would paste it.
    pub fn follow(&self, hint: &str) -> String {
        let line = hint.lines().find(|line| line.starts_with("  ") && line.contains(" run "));
        let line = line.unwrap_or_else(|| panic!("no command in: {hint}"));
        let output = Command::new("sh").args(["-c", line]).current_dir(self.path("")).output();
        let output = output.unwrap();
        assert!(output.status.success(), "{line}: {}", text(&output.stderr));
        text(&output.stderr)
    }

    pub fn edit_manifest(&self, folder: &str, edit: impl FnOnce(&mut serde_json::Value)) {
        let name = format!("{folder}/manifest.json");
        let mut manifest = serde_json::from_str(&self.read(&name)).unwrap();
        edit(&mut manifest);
        self.write(&name, manifest.to_string());
    }

    pub fn start(&self, arguments: &str) -> Child {
        self.command(arguments).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap()
    }

    pub fn succeed(&self, arguments: &str) -> Output {
        let output = self.command(arguments).output().unwrap();
        assert!(output.status.success(), "{arguments}: {}", text(&output.stderr));
        output
    }

    pub fn stdout(&self, arguments: &str) -> String {
        text(&self.succeed(arguments).stdout)
    }

    pub fn stderr(&self, arguments: &str) -> String {
        text(&self.succeed(arguments).stderr)
    }

    pub fn refuse(&self, arguments: &str, expected: &str) {
        let output = self.command(arguments).output().unwrap();
        let error = text(&output.stderr);
        assert!(
            matches!(output.status.code(), Some(1 | 2)),
            "{arguments}: {:?} {error}",
            output.status
        );
        assert!(error.contains(expected), "{arguments}: expected `{expected}` in: {error}");
    }

    pub fn rows(&self, folder: &str) -> Vec<Row> {
        read_csv(&self.path(folder).join("runs.csv"))
    }

    /// Both tables, without the columns that depend on the machine.
    pub fn results(&self, folder: &str) -> Vec<Row> {
        let mut rows =
            [self.rows(folder), read_csv(&self.path(folder).join("traces.csv"))].concat();
        for row in &mut rows {
            row.retain(|column, _| {
                !["elapsed_s", "cpu_s", "peak_memory_bytes", "starved"].contains(&column.as_str())
            });
        }
        rows
    }
}
