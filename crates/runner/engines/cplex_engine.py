"""Solves one of regframe's linear models on CPLEX. docs/models.md has the protocol."""

import json
import shutil
import sys
import tempfile
import threading
import time
from pathlib import Path
from typing import Any

STARTED = time.monotonic()
LARGEST_SEED = 2_100_000_000
COMMUNITY_LIMIT = 1016


def say(**fields: object) -> None:
    print(json.dumps(fields), flush=True)


def say_values(names: list[str], values: list[float]) -> None:
    say(values={name: x for name, x in zip(names, values, strict=True) if x})


class Incumbents:
    """A callback that only watches, and so leaves CPLEX's search as it is."""

    def __init__(self, names: list[str]) -> None:
        self.names = names
        self.best = float("inf")
        self.lock = threading.Lock()

    def invoke(self, context: Any) -> None:
        with self.lock:
            if context.get_int_info(context.info.feasible):
                objective = context.get_incumbent_objective()
                if objective < self.best:
                    self.best = objective
                    say_values(self.names, context.get_incumbent())
            # Elsewhere, the bound is only that of one thread's part of the search.
            if context.in_global_progress():
                say(bound=context.get_double_info(context.info.best_bound))


def main() -> None:
    try:
        import cplex
    except ImportError:
        return say(skipped="CPLEX is not installed; run `pip install cplex docplex`")
    task = json.loads(sys.stdin.readline())
    if task["format"] != "mps":
        return say(skipped="CPLEX takes linear models; use cp_optimizer_engine.py")

    model = cplex.Cplex()
    model.set_log_stream(None)
    model.set_results_stream(None)
    model.set_error_stream(None)  # Its exceptions say the same.
    say(engine="CPLEX", version=model.get_version())
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "model.mps")
        with path.open("w") as file:
            shutil.copyfileobj(sys.stdin, file)
        model.read(str(path))

    names = model.variables.get_names()
    is_mip = model.get_problem_type() != model.problem_type.LP
    if is_mip:
        # Global progress alone is told so seldom that the trace would miss incumbents.
        on = cplex.callbacks.Context.id
        model.set_callback(Incumbents(names), on.global_progress | on.local_progress)
    model.parameters.threads.set(task["threads"])
    model.parameters.randomseed.set(task["seed"] % LARGEST_SEED)
    # By default it calls a solution optimal that is within 0.01% of its bound.
    model.parameters.mip.tolerances.mipgap.set(0)
    model.parameters.mip.tolerances.absmipgap.set(0)
    if task["time_limit_s"] is not None:
        left = task["time_limit_s"] - (time.monotonic() - STARTED)
        model.parameters.timelimit.set(max(left, 0))
    try:
        model.solve()
    except cplex.exceptions.CplexSolverError as error:
        if error.args[2] != COMMUNITY_LIMIT:
            raise
        return say(
            skipped="CPLEX's community edition takes 1000 rows and 1000 variables, and "
            f"this model has {model.linear_constraints.get_num()} and {len(names)}; "
            "install the full CPLEX Optimization Studio, which is free for academics, "
            "and follow docs/models.md#the-papers-engines"
        )

    solution, status = model.solution, model.solution.status
    proved = solution.get_status() in (status.optimal, status.MIP_optimal)
    if solution.is_primal_feasible():
        say_values(names, solution.get_values())
    if is_mip:
        say(bound=solution.MIP.get_best_objective())
    if proved:
        say(optimal=True)
    elif "time limit" not in solution.get_status_string():
        sys.exit(f"CPLEX ended with: {solution.get_status_string()}")


main()
