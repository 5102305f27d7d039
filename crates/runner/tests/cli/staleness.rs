//! Rows never pass for those of code that did not make them.

use crate::resume::expect_to_do;
use crate::sandbox::{Sandbox, text};

const SOLVER: &str = "import json, sys\nfrom parts import cut\n\
    joined = json.load(open(sys.argv[1]))['join'] and not cut.ALWAYS\n\
    print(json.dumps({'frames': [[1, 2]] if joined else [[1, 1], [2, 2]]}))";

/// Two solvers in one folder, of which the first has an import and a data file.
fn study() -> Sandbox {
    let sandbox = Sandbox::new();
    let file = "bauds = [9600]\n[instances]\nfiles = ['two.txt']\n\
        [[solver]]\nlabel = \"Ann's own\"\ncommand = ['python3', '-B', 'a.py', 'params.json']\n\
        [[solver]]\ncommand = ['sh', 'b.sh', 'notes.txt']\n";
    sandbox.write("my study/e.toml", file);
    sandbox.write("my study/two.txt", "1\n2\n");
    sandbox.write("my study/a.py", SOLVER);
    sandbox.write("my study/parts/cut.py", "ALWAYS = False");
    sandbox.write("my study/params.json", r#"{"join": true}"#);
    sandbox.write("my study/b.sh", r#"echo ran >> "$1"; echo '{"frames": [[1, 2]]}'"#);
    expect_to_do(&sandbox, RUN, "2 runs");
    sandbox
}

const RUN: &str = "run 'my study/e.toml'";

#[test]
fn an_edited_import_redoes_its_solver_alone() {
    let sandbox = study();
    sandbox.write("my study/parts/cut.py", "ALWAYS = True");
    expect_to_do(&sandbox, RUN, "1 run");
    assert_eq!(sandbox.rows("out/e")[0]["frames"], "1 2");
    sandbox.write("my study/parts/cut.py", "ALWAYS = False");
    expect_to_do(&sandbox, RUN, "0 runs");
}

#[test]
fn an_edited_data_file_is_warned_of_until_the_runs_are_redone() {
    let sandbox = study();
    // Not even a spell in `retired/` makes the folder forget.
    let file = sandbox.read("my study/e.toml");
    sandbox.write("my study/e.toml", file.replace("label", "iterations = 5\nlabel"));
    sandbox.write("my study/params.json", r#"{"join": false}"#);
    assert!(!sandbox.stderr(RUN).contains("stale"));
    sandbox.write("my study/e.toml", file);
    sandbox.succeed(RUN);
    let warning = sandbox.stderr(RUN);
    assert!(warning.contains("params.json changed") && !warning.contains("notes.txt"), "{warning}");
    assert!(sandbox.follow(&warning).contains("1 run to do"));
    assert_eq!(sandbox.rows("out/e")[0]["frames"], "1 2");
    assert!(!sandbox.stderr(RUN).contains("stale"));
}

#[test]
fn a_folder_reruns_with_the_files_that_made_it() {
    let sandbox = study();
    sandbox.write("my study/params.json", r#"{"join": false}"#);
    sandbox.succeed("run out/e --out second");
    std::fs::remove_dir_all(sandbox.path("my study")).unwrap();
    sandbox.succeed("run second --out third");
    assert_eq!(sandbox.results("out/e"), sandbox.results("second"));
    assert_eq!(sandbox.results("out/e"), sandbox.results("third"));
}

#[test]
fn a_changed_method_is_warned_of_and_a_revised_one_redone() {
    let sandbox = Sandbox::with_experiment(
        "bauds = [9600]\n[instances]\nsizes = [9]\ncount = 2\n[[solver]]\nuse = 'gr2'",
    );
    sandbox.succeed("run e.toml");
    let edit = |key: &str, value: serde_json::Value| {
        sandbox.edit_manifest("out/e", |manifest| {
            let place = format!("/experiment/solvers/0/program/built_in/{key}");
            *manifest.pointer_mut(&place).unwrap() = value;
        });
    };
    for run in ["run e.toml", "run out/e"] {
        edit("source/hash", "0".into());
        let warning = sandbox.stderr(run);
        assert!(warning.contains("methods/gr2.rs changed"), "{warning}");
        assert!(sandbox.follow(&warning).contains("2 runs to do"));
        assert!(!sandbox.stderr(run).contains("warning"));
    }

    // With another revision in the manifest, the rows are no longer found under it.
    edit("revision", 7.into());
    assert!(sandbox.stdout("report out/e").contains("2 runs missing"));
    sandbox.succeed("run out/e");
    assert!(sandbox.read("out/e/manifest.json").contains("\"revision\": 2"));
}

#[test]
fn rows_from_two_versions_of_a_file_stay_suspect_when_it_is_put_back() {
    let sandbox = study();
    let file = sandbox.read("my study/e.toml");
    sandbox.write("my study/e.toml", file.replace("[9600]", "[9600, 19200]"));
    sandbox.write("my study/params.json", r#"{"join": false}"#);
    expect_to_do(&sandbox, RUN, "2 runs");
    sandbox.write("my study/params.json", r#"{"join": true}"#);
    let warning = sandbox.stderr(RUN);
    assert!(warning.contains("params.json changed"), "{warning}");
    assert!(sandbox.follow(&warning).contains("2 runs to do"));
    assert!(!sandbox.stderr(RUN).contains("stale"));
}

#[test]
fn a_file_that_the_command_names_in_full_is_watched_but_not_copied() {
    let sandbox = study();
    sandbox.write("far/far.json", r#"{"join": true}"#);
    let (file, far) = (sandbox.read("my study/e.toml"), sandbox.path("far/far.json"));
    sandbox.write("my study/e.toml", file.replace("params.json", far.to_str().unwrap()));
    expect_to_do(&sandbox, RUN, "1 run");
    sandbox.write("far/far.json", r#"{"join": false}"#);
    assert!(sandbox.stderr(RUN).contains("far.json changed"));
    assert!(sandbox.stderr("run out/e --out again").contains("the folder has no copy"));
}

/// Six runs, one after another, of `s.sh`. The third begins with `edit`, as a user's editor might.
fn edited_while_running(script: &str, edit: &str) -> (Sandbox, String) {
    let sandbox = Sandbox::with_experiment(
        "bauds = [9600]\n[instances]\nfiles = ['two.txt']\n\
         [[solver]]\nlabel = 's'\ncommand = ['sh', 's.sh']\nrepeats = 6\n",
    );
    sandbox.write("two.txt", "1\n2\n");
    sandbox.write("part.sh", r#"echo '{"frames": [[1, 2]]}'"#);
    sandbox.write("frames.txt", r#"{"frames": [[1, 2]]}"#);
    sandbox.write("notes.txt", "");
    let third = r#"echo >> "$HOME/turns"; test $(wc -l < "$HOME/turns") = 3 && eval "$EDIT""#;
    sandbox.write("s.sh", format!("{third}\n{script}\n"));
    let mut run = sandbox.command("run e.toml --out f --jobs 1");
    let output = run.env("HOME", sandbox.path("")).env("EDIT", edit).output().unwrap();
    assert!(output.status.success(), "{output:?}");
    (sandbox, text(&output.stderr))
}

#[test]
fn code_that_is_edited_during_a_run_makes_none_of_its_rows() {
    let own = r#"echo '{"frames": [[1, 2]]}'"#;
    let worsen = |file| format!(r"sed 's/\[1, 2\]/[1, 1], [2, 2]/' {file} > new; mv new {file}");
    let and_back = format!("cp part.sh was; {}; trap 'cp was part.sh' EXIT", worsen("part.sh"));
    for (script, edit, note) in [
        (own, worsen("s.sh"), Some("`s.sh` has changed")),
        (". ./part.sh", worsen("part.sh"), Some("`part.sh` has changed")),
        (". ./part.sh", and_back, None),
    ] {
        let (sandbox, said) = edited_while_running(script, &edit);
        let rows = sandbox.rows("f");
        assert!(
            rows.len() == 6 && rows.iter().all(|row| row["frames"] == "1-2"),
            "{edit}: {rows:?}"
        );
        assert!(note.map_or(!said.contains("changed"), |note| said.contains(note)), "{said}");
        if note.is_some() {
            expect_to_do(&sandbox, "run e.toml --out f --shard 1/1", "6 runs");
            assert!(sandbox.rows("f").iter().all(|row| row["frames"] == "1 2"));
        }
    }
}

#[test]
fn data_that_is_edited_during_a_run_marks_the_rows_but_a_solvers_own_output_does_not() {
    let edit = r#"echo '{"frames": [[1, 1], [2, 2]]}' > frames.txt"#;
    let (sandbox, said) = edited_while_running("echo ran >> notes.txt; cat frames.txt", edit);
    assert!(said.contains("frames.txt changed while `s` was running"), "{said}");
    assert!(!said.contains("notes.txt"), "{said}");
    assert!(sandbox.read("f/summary.md").contains("several versions of frames.txt"));
}
