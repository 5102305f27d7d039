//! Experiment files, and what `run` makes of them.

use crate::sandbox::{ANSWER, ONE_CASE, Sandbox, shell_solver};

const SIZES: &str = "[instances]\nsizes = [5]\n";

#[test]
fn mistakes_are_named_with_their_place() {
    let sandbox = Sandbox::new();
    let solver = |lines: &str| format!("{SIZES}[[solver]]\n{lines}\n");
    let instances = |lines: &str| format!("[instances]\n{lines}\n[[solver]]\nuse = 'gr1'\n");
    for (text, expected) in [
        (solver("use = 'gr1'\ntimelimit = '1s'"), "unknown field `timelimit`"),
        (solver("use = 'gr3'"), "e.toml: [[solver]] at line 3: there is no solver `gr3`"),
        (solver("use = 'tabu'"), "give `time_limit` or `iterations`"),
        (solver("use = 'gr1'\nrepeats = 0"), "line 5"),
        (solver("use = 'gr1'\nrepeats = 4000000000"), "at most 2,000,000 runs"),
        (solver("use = 'gr1'\nsizes = [6]"), "choose from 5"),
        (solver("use = 'gr1'\n[[solver]]\nuse = 'gr1'"), "its own `label`"),
        (solver("use = 'gr1'\ncommand = ['x']"), "either `use`"),
        (solver("command = []"), "`command` is empty"),
        (solver("use = 'gr1'\nmemory_limit = '2'"), "like 500MB"),
        (solver("use = 'gr1'\ntime_limit = 2"), "like time_limit = \"2s\""),
        (solver("command = 'python3 x.py'"), "like command = [\"python3\", "),
        (format!("{SIZES}[solver]\nuse = 'gr1'"), "like [[solver]]"),
        (solver("use = 'gr1'\ncombine = 'max'"), "`mean` or `best`"),
        (solver("use = 'anneal'\niterations = 1"), "give its instances `periods"),
        (solver("use = 'gr1'\nsweep = { p = [1] }"), "gr1 has no option `p`"),
        (solver("use = 'gr1'\nsweep = { p = 1 }"), "like sweep = { p = ["),
        (solver("use = 'tabu'\niterations = 1\nsweep = { p = [0.5, 7] }"), "cannot take p=7"),
        (solver("command = ['x']\nsweep = { heat = [1] }"), "`command` has no {heat}"),
        (solver("command = ['{a}']\nsweep = { a = [1, 1] }"), "`sweep.a` lists 1 twice"),
        (format!("grace = '5'\n{}", solver("use = 'gr1'")), "`grace`: `5` is not a time"),
        ("[[solver]]\nuse = 'gr1'".into(), "with --base"),
        (instances("sizes = [5]\nperiods = 'mixed'"), "gr1 is for one poll rate"),
        (instances("sizes = [5]\nrange = 4"), "range"),
        (instances("sizes = [5]\nrange = 50\ndensity = 0.5"), "keep one"),
        (instances("sizes = [5]\nmax_frame = 0"), "`max_frame`: `0` is no limit"),
        (instances("sizes = [5]\ncosts = { mu = -1, alpha = 1, beta = 1 }"), "`costs`"),
        (
            instances("sizes = [5]\nlatency = '1ms'\ncosts = { mu = 1, alpha = 1, beta = 1 }"),
            "in place of `bauds` and `latency`",
        ),
        (instances("sizes = [5]\nhex = true"), "`hex` is for `files`"),
        (instances("size = [5]"), "unknown field `size`"),
        (instances("sizes = [0]"), "size is 0"),
        (instances("sizes = [5, 5]"), "twice"),
        (instances("sizes = [900000]\ncount = 99"), "registers in all"),
        (instances("sizes = [5]\nlayout = 'dense'"), "uniform or clustered"),
        (instances("files = ['none/*.csv']"), "no file matches"),
    ] {
        sandbox.write("e.toml", text);
        sandbox.refuse("run e.toml --out out", expected);
        assert!(!sandbox.path("out").exists());
    }
    sandbox.refuse("run quik", "smoke, quick, standard, paper");
    sandbox.refuse("run smoke --shard 0/2", "I from 1 to N");
}

#[test]
fn a_file_saved_on_windows_reads_the_same() {
    let text = format!("{SIZES}[[solver]]\nuse = 'gr1'\nlabel = 'größe'\n");
    let sandbox = Sandbox::with_experiment(&text);
    let expected = sandbox.stdout("run e.toml --dry-run");
    let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    for bytes in
        [windows.clone().into_bytes(), windows.encode_utf16().flat_map(u16::to_le_bytes).collect()]
    {
        sandbox.write("e.toml", bytes);
        assert_eq!(sandbox.stdout("run e.toml --dry-run"), expected);
    }
}

#[test]
fn a_dry_run_counts_and_writes_nothing() {
    let sandbox = Sandbox::with_experiment(&format!(
        "{SIZES}[[solver]]\nuse = 'tabu'\ntime_limit = '1h'\nrepeats = 2\n"
    ));
    // 10 instances, 5 rates and 2 repeats, each of an hour and its grace of 36.5 s.
    assert!(
        sandbox
            .stdout("run e.toml --out out --dry-run")
            .contains("100 runs, at most 101 core-hours")
    );
    assert!(!sandbox.path("out").exists());
    for preset in ["quick", "standard", "paper"] {
        assert!(sandbox.stdout(&format!("run {preset} --dry-run")).contains("core-hours"));
    }
}

#[test]
fn each_slave_and_table_of_a_file_is_an_instance() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "a [1]/maps/m.csv",
        "slave,table,address,length\n1,input,0,2\n1,input,9,1\n2,holding,5,1\n",
    );
    sandbox.write(
        "a [1]/e.toml",
        "bauds = [9600]\n[instances]\nfiles = ['maps/*.csv']\n[[solver]]\nuse = 'exact'\n",
    );
    sandbox.succeed("run 'a [1]/e.toml'");
    let rows = sandbox.rows("out/e");
    let found: Vec<[&str; 2]> =
        rows.iter().map(|row| [&*row["instance"], &row["frames"]]).collect();
    assert_eq!(found, [["maps/m.csv:slave1-input", "0-9"], ["maps/m.csv:slave2-holding", "5"]]);
}

#[test]
fn a_solver_gets_its_problem_and_one_thread() {
    let script = format!("cat > request.json; echo $OMP_NUM_THREADS >&2; {ANSWER}");
    let sandbox = Sandbox::with_experiment(
        &(ONE_CASE.to_owned() + &shell_solver("s", &script, "time_limit = '30s'")),
    );
    assert!(sandbox.stderr("run e.toml --jobs 9999").contains("warning: --jobs 9999"));
    let row = &sandbox.rows("out/e")[0];
    let expected = serde_json::json!({
        "registers": [7], "max_frame": 123, "mu": 41.5625, "alpha": 1.875, "beta": 42.5,
        "seed": row["seed"].parse::<u64>().unwrap(), "time_limit_s": 30.0, "iterations": null,
    });
    assert_eq!(
        serde_json::from_str::<serde_json::Value>(&sandbox.read("request.json")).unwrap(),
        expected
    );
    assert_eq!([&row["stderr"], &row["objective"]], ["1", "41.5625"]);
}

#[test]
fn a_folder_reruns_itself_without_its_sources() {
    let sandbox = Sandbox::new();
    sandbox.write("mine/list.txt", "7\n");
    sandbox.write("mine/s.sh", ANSWER);
    let solvers =
        "[[solver]]\ncommand = ['sh', 's.sh']\n[[solver]]\nuse = 'tabu'\niterations = 9\n";
    sandbox.write("mine/e.toml", format!("[instances]\nfiles = ['list.txt']\n{solvers}"));
    sandbox.succeed("run mine/e.toml --out first");
    std::fs::remove_dir_all(sandbox.path("mine")).unwrap();
    assert!(sandbox.stderr("run first --out second").contains("`s.sh` has changed or gone"));
    assert_eq!(sandbox.results("first"), sandbox.results("second"));
    assert!(sandbox.rows("second").iter().all(|row| row["status"] == "feasible"));
}

#[test]
fn a_label_changes_no_result() {
    let twin = |label| format!("[[solver]]\nuse = 'random'\niterations = 1\nlabel = '{label}'\n");
    let sandbox = Sandbox::with_experiment(&format!("{SIZES}{}{}", twin("a"), twin("b")));
    sandbox.succeed("run e.toml");
    let rows = sandbox.rows("out/e");
    assert_eq!(rows.len(), 100);
    for pair in rows.chunks(2) {
        assert_eq!([&pair[0]["seed"], &pair[0]["frames"]], [&pair[1]["seed"], &pair[1]["frames"]]);
    }
}

#[test]
fn advice_on_a_register_file_suits_an_experiment() {
    let sandbox = Sandbox::with_experiment(&format!("{ONE_CASE}[[solver]]\nuse = 'gr1'"));
    sandbox.write("one.txt", "40001\n40007\n");
    assert!(sandbox.stderr("run e.toml --dry-run").contains("pass `addressing = \"modicon\"`"));
    sandbox.write("one.txt", "name,address\na,0010\nb,001A\n");
    sandbox.refuse("run e.toml", "`hex = true`");
    sandbox.write("e.toml", format!("{ONE_CASE}hex = true\n[[solver]]\nuse = 'gr1'"));
    sandbox.succeed("run e.toml");
    assert_eq!(sandbox.rows("out/e")[0]["frames"], "16-26");
}

#[test]
fn each_set_has_its_own_timing() {
    let sandbox = Sandbox::new();
    sandbox.write("paper.txt", "1,2,7,8,10,11,13,15,16,19-23,26,28,30,33,37,40");
    sandbox.write("m.csv", "a;b\n0;1\n500;3\n");
    let example = "files = ['paper.txt']\ncosts = { mu = 7, alpha = 3, beta = 2 }";
    let pair = "files = ['m.csv']\nheader_line = 1\ndelimiter = ';'\ncolumns = { address = 2 }";
    let sets = [
        ("four", format!("{example}\nmax_frame = 4")),
        ("five", format!("{example}\nmax_frame = 5")),
        ("quick", format!("{pair}\nlatency = '5ms'")),
        ("alone", format!("{pair}\nmax_frame = 2")),
        ("full", "sizes = [200]\ncount = 1\nrange = 200\nmax_frame = 'none'".into()),
    ];
    let tables = sets.map(|(name, keys)| format!("[[instances]]\nname = '{name}'\n{keys}\n"));
    sandbox
        .write("e.toml", format!("bauds = [9000]\n{}[[solver]]\nuse = 'exact'", tables.concat()));
    sandbox.succeed("run e.toml");
    let rows = sandbox.rows("out/e");
    let found: Vec<_> =
        rows.iter().map(|row| [&*row["set"], &row["baud"], &row["objective"]]).collect();
    // The paper's example; then μ = 23, α = 2 and β = 24 ms at this rate, before the latency.
    let expected = [
        ["four", "", "96.0"],
        ["five", "", "93.0"],
        ["quick", "9000", "35.0"],
        ["alone", "9000", "86.0"],
        ["full", "9000", "444.0"],
    ];
    assert_eq!(found, expected);

    sandbox.write("e.toml", sandbox.read("e.toml").replace("5ms", "6ms"));
    let preview = sandbox.stdout("run e.toml --dry-run");
    assert!(preview.contains("4 stored, 1 to do, 1 to be retired"), "{preview}");
    assert_eq!(sandbox.rows("out/e"), rows);
    assert!(sandbox.stderr("run e.toml").contains("retiring 1 row of `exact`"));
}

#[test]
fn a_dry_run_catches_a_missing_script() {
    let sandbox = Sandbox::new();
    for command in ["'python3', '-u', 'gone.py'", "'./gone'"] {
        sandbox.write("e.toml", format!("{ONE_CASE}[[solver]]\ncommand = [{command}]"));
        sandbox.refuse("run e.toml --dry-run", "gone");
    }
}

#[test]
fn the_settings_of_a_sweep_share_their_seeds() {
    let script = format!("echo {{heat}} {{other}} >&2; {ANSWER}");
    let sandbox = Sandbox::with_experiment(&format!(
        "{ONE_CASE}[[solver]]\nuse = 'tabu'\niterations = 5\nrepeats = 2\n\
         sweep = {{ p = [0.1, 0.5], tenure = [10, 20] }}\n{}",
        shell_solver("s", &script, "sweep = { heat = [1, 'high'] }")
    ));
    sandbox.succeed("run e.toml");
    let rows = sandbox.rows("out/e");
    assert_eq!([&rows[2]["solver"], &rows[9]["solver"]], ["tabu p=0.1 tenure=20", "s heat=high"]);
    assert_ne!(rows[0]["seed"], rows[1]["seed"]);
    assert!((2..8).all(|row| rows[row]["seed"] == rows[row % 2]["seed"]));
    assert_eq!(rows[8]["seed"], rows[9]["seed"]);
    assert_eq!([&rows[8]["stderr"], &rows[9]["stderr"]], ["1 {other}", "high {other}"]);

    sandbox.write("e.toml", sandbox.read("e.toml").replace("[10, 20]", "[10, 20, 30]"));
    assert!(sandbox.stderr("run e.toml").contains("4 runs to do, 10 stored"));
    assert!(sandbox.stderr("run e.toml --redo s").contains("2 runs to do"));
}
