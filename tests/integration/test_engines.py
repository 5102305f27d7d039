"""The adapters on the real engines, and the exports in programs that are not ours.

IBM's community edition is installed from its own package, and used within its limits.
"""

import csv
import functools
import itertools
import json
import os
import subprocess
import sys
from pathlib import Path

import cplex
import highspy
import pyscipopt
import pytest

PROJECT = Path(__file__).parents[2]

# Registers, mu, alpha, beta and s.
PAPERS = [3, 4, 9, 40, 41, 170], 41.5625, 1.875, 42.5, 123
DEAR_LONE = [1, 2, 9, 30], 20, 1, 2, 4
DEAR_BLOCK = [1, 2, 3, 7], 1, 3, 50, None
NO_UNIT = [1, 2, 4, 7, 8], 3.141592653589793, 1, 1.4142135623730951, 5
SINGLE = [7], 7, 3, 2, 4
PROBLEMS = [PAPERS, DEAR_LONE, DEAR_BLOCK, NO_UNIT, SINGLE]
LINEAR = ["milp", "milp:tighten=false", "milp-path", "cp-linear"]


def flags(registers, mu, alpha, beta, s):
    costs = ["--mu", mu, "--alpha", alpha, "--beta", beta, "--max-frame", s or "none"]
    return ["--registers", ",".join(map(str, registers)), *costs]


def optimum(registers, mu, alpha, beta, s):
    @functools.cache
    def rest(first):
        spans = enumerate(
            (last - registers[first] + 1 for last in registers[first:]), 1
        )
        times = (
            (mu if span == 1 else alpha * span + beta) + rest(first + count)
            for count, span in spans
            if span <= (s or span)
        )
        return min(times, default=0)

    return rest(0)


def by_highs(path):
    model = highspy.Highs()
    model.setOptionValue("output_flag", False)
    model.setOptionValue("mip_rel_gap", 0)
    assert model.readModel(str(path)) == highspy.HighsStatus.kOk
    model.run()
    assert model.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return model.getInfo().objective_function_value


def by_scip(path):
    model = pyscipopt.Model()
    model.hideOutput()
    model.readProblem(str(path))
    model.optimize()
    assert model.getStatus() == "optimal"
    return model.getObjVal()


def by_cplex(path):
    model = cplex.Cplex(str(path))
    model.parameters.mip.tolerances.mipgap.set(0)
    model.parameters.threads.set(1)
    model.solve()
    return model.solution.get_objective_value()


READERS = [by_highs, by_scip, by_cplex]


@pytest.mark.parametrize("form", ["mps", "lp"])
@pytest.mark.parametrize("solver", LINEAR)
def test_a_linear_export_has_the_optimum(run, tmp_path, solver, form):
    path = tmp_path / f"model.{form}"
    for problem in PROBLEMS:
        text = run("model", *flags(*problem), "--solver", solver, "--format", form)
        path.write_text(text)
        for read in READERS:
            assert read(path) == pytest.approx(optimum(*problem), rel=1e-6), problem


def least_peak(registers, periods, *costs):
    def time(tick, phases):
        polled = zip(registers, periods, phases, strict=True)
        return optimum([r for r, p, phase in polled if tick % p == phase], *costs)

    def peak(phases):
        return max(time(tick, phases) for tick in range(max(periods)))

    return min(map(peak, itertools.product(*map(range, periods))))


@pytest.mark.parametrize("form", ["mps", "lp"])
def test_the_export_for_several_rates_has_the_least_peak(run, tmp_path, form):
    path = tmp_path / f"model.{form}"
    for problem, periods in (PAPERS, [1, 2, 2, 4, 4, 2]), (DEAR_LONE, [2, 4, 2, 1]):
        solver = ["--solver", "milp-ticks", "--periods", ",".join(map(str, periods))]
        path.write_text(run("model", *flags(*problem), *solver, "--format", form))
        least = least_peak(problem[0], periods, *problem[1:])
        for read in READERS:
            assert read(path) == pytest.approx(least, rel=1e-6)


@pytest.mark.parametrize("problem", PROBLEMS)
def test_the_minizinc_export_has_the_optimum(run, tmp_path, problem):
    path = tmp_path / "cp.mzn"
    text = run("model", *flags(*problem), "--solver", "cp", "--format", "minizinc")
    path.write_text(text)
    lines = subprocess.check_output(["minizinc", path], text=True).splitlines()
    assert lines[-1] == "=========="
    tau = float(lines[-3].removeprefix("tau = ").rstrip(";"))
    assert tau == pytest.approx(optimum(*problem), rel=1e-6)
    assert ("rounded" in text) == (problem == NO_UNIT)


@pytest.fixture(autouse=True)
def not_activated(monkeypatch):
    """Takes the engines' folder off the PATH, as for a user who only names its Python."""
    scripts = Path(sys.executable).parent
    others = (folder for folder in os.get_exec_path() if Path(folder) != scripts)
    monkeypatch.setenv("PATH", os.pathsep.join(others))


def solve(run, adapter, solver, *arguments):
    engine = ["--engine", "--", sys.executable, f"engines/{adapter}_engine.py"]
    return json.loads(run("solve", *arguments, "--solver", solver, "--json", *engine))


@pytest.mark.parametrize(
    ("adapter", "solver", "name"),
    [
        ("cplex", "milp", "CPLEX 22."),
        ("scip", "milp", "SCIP 1"),
        ("cp_optimizer", "cp", "CP Optimizer 22."),
        ("minizinc", "cp", "Gecode 6."),
    ],
)
def test_an_adapter_proves_the_optimum(run, adapter, solver, name):
    # CP Optimizer's default search takes long to prove even this few registers apart.
    small = [3, 4, 9], *PAPERS[1:]
    for problem in small, DEAR_LONE, DEAR_BLOCK, SINGLE:
        answer = solve(run, adapter, solver, *flags(*problem), "--threads", 2)
        assert (answer["status"], answer["stop"]) == ("optimal", "finished"), problem
        assert answer["objective"] == answer["bound"] == optimum(*problem)
        assert answer["backend"].startswith(name)


def test_cp_optimizer_keeps_the_repair_where_the_optimum_needs_it(run):
    engine = ["--engine", "--", sys.executable, "engines/cp_optimizer_engine.py"]
    for problem in DEAR_LONE, DEAR_BLOCK:
        solver = ["--solver", "cp", "--json", *engine, "unrepaired"]
        answer = json.loads(run("solve", *flags(*problem), *solver))
        assert answer["objective"] == answer["bound"] == optimum(*problem)


@pytest.mark.parametrize("adapter", ["cplex", "scip"])
def test_an_adapter_takes_a_constant_and_several_rates(run, adapter):
    answer = solve(run, adapter, "cp-linear", *flags(*PAPERS))
    assert (answer["status"], answer["objective"]) == ("optimal", optimum(*PAPERS))
    periods = [1, 2, 2, 4, 4, 2]
    listed = ",".join(map(str, periods))
    answer = solve(run, adapter, "milp-ticks", *flags(*PAPERS), "--periods", listed)
    least = least_peak(PAPERS[0], periods, *PAPERS[1:])
    assert (answer["status"], answer["objective"]) == ("optimal", least)


def table(path):
    with path.open() as file:
        return list(csv.DictReader(file))


def test_a_run_that_is_cut_short_keeps_its_incumbents_and_its_bound(run, tmp_path):
    solvers = [
        ("cplex", "milp", 16),
        ("scip", "milp", 16),
        ("cp_optimizer", "cp", 35),
        ("minizinc", "cp", 100),
    ]
    text = (
        "grace = '3s'\nbauds = [9600]\n[instances]\nsizes = [16, 35, 100]\ncount = 1\n"
    )
    for adapter, solver, size in solvers:
        script = PROJECT / f"engines/{adapter}_engine.py"
        text += f"[[solver]]\nuse = '{solver}'\nlabel = '{adapter}'\nsizes = [{size}]\n"
        text += f"engine = ['{sys.executable}', '{script}']\ntime_limit = '4s'\n"
    (tmp_path / "e.toml").write_text(text)
    run("run", "e.toml", "--jobs", 2)
    rows = table(tmp_path / "out/e/runs.csv")
    traces = table(tmp_path / "out/e/traces.csv")
    assert len(rows) == 4
    for row in rows:
        assert row["stop"] in ("time_limit", "finished"), row
        trace = [float(it["objective"]) for it in traces if it["run"] == row["run"]]
        assert trace[-1] == float(row["objective"]) >= float(row["optimum"]), row
        assert len(trace) > 1 or row["solver"] == "scip", row
        if row["solver"] != "minizinc":
            assert 0 <= float(row["bound"]) <= float(row["optimum"]), row
    assert sum(row["stop"] == "time_limit" for row in rows) >= 2


def test_the_preset_skips_what_the_community_edition_refuses(run, tmp_path):
    sets = "".join(
        f"[[instances]]\nname = '{name}'\nsizes = [100]\ncount = 1\nrange = {width}\n"
        for name, width in (("benchmark", 1000), ("range-3000", 3000))
    )
    (tmp_path / "base.toml").write_text(f"bauds = [9600]\n{sets}[[solver]]\nuse = 'hr'")
    run("run", "base.toml")
    # The preset names plain `python3`, so this user has activated the environment.
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    command = [os.environ["REGFRAME"], "run", "paper-engines", "--base", "out/base"]
    subprocess.run(command, cwd=tmp_path, env=os.environ | {"PATH": path}, check=True)
    rows = table(tmp_path / "out/paper-engines/runs.csv")
    skipped = [row for row in rows if row["stop"] == "skipped"]
    assert (len(rows), len(skipped)) == (6, 4)
    for row in skipped:
        assert "community edition" in row["message"] and "install" in row["message"]
        assert row["backend"].startswith(("CPLEX 22.", "CP Optimizer 22."))
