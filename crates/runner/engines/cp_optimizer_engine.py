"""Solves the paper's CP model on CP Optimizer, with that engine's default search.

CP Optimizer reads no MiniZinc, so equations (19) to (24) are stated again here, on the
numbers that regframe sends. docs/models.md has the protocol. The argument `unrepaired`
leaves out our repair, wherever the model is right without it.
"""

import json
import os
import sys
import sysconfig
import threading
import time
from typing import Any

STARTED = time.monotonic()
MISSING = "CP Optimizer is not installed; run `pip install cplex docplex`"


def say(**fields: object) -> None:
    print(json.dumps(fields), flush=True)


def state(model: Any, r: list[int], s: int, mu: int, alpha: int, beta: int) -> Any:
    """Adds the paper's model with our repair, and returns its cut bits."""
    n = len(r)
    b = [model.binary_var(f"b_{i}") for i in range(1, n)]
    lo = [model.integer_var(r[0], r[-1], f"lo_{j}") for j in range(1, n + 1)]
    hi = [model.integer_var(r[0], r[-1], f"hi_{j}") for j in range(1, n + 1)]
    kappa = [model.sum(b[:i]) if i else 0 for i in range(n)]  # (19), from 0
    omega = [hi[j] - lo[j] + 1 for j in range(n)]  # (20)
    times = [(w == 1) * mu + (w > 1) * (alpha * w + beta) for w in omega]  # (21)
    model.minimize(model.sum(times))  # (22)
    first = [model.element(lo, k) for k in kappa]
    last = [model.element(hi, k) for k in kappa]
    for i in range(n):
        model.add(first[i] <= r[i], last[i] >= r[i])  # (23)
        model.add(omega[i] <= s)  # (24)
    # The repair: a frame begins and ends on its own registers. It is needed only with
    # costs at which it pays to pad a lone register into a block.
    if sys.argv[1:] and mu <= 2 * alpha + beta:
        return b
    for i, cut in enumerate(b):
        tight = (last[i] == r[i]) & (first[i + 1] == r[i + 1])
        model.add(model.if_then(cut == 1, tight))
    return b


def main() -> None:
    if sys.argv[1:] not in ([], ["unrepaired"]):
        sys.exit("cp_optimizer_engine.py takes no argument but `unrepaired`")
    # docplex loads these if it can, which would take up to a second of the engine's time.
    sys.modules.update(numpy=None, pandas=None)  # type: ignore[call-overload]
    # pip puts the engine among this Python's scripts, and docplex looks for it on the
    # PATH, which lacks those of a virtual environment that was not activated.
    folders = [*os.get_exec_path(), sysconfig.get_path("scripts")]
    os.environ["PATH"] = os.pathsep.join(folders)
    try:
        from docplex.cp.model import CpoModel
        from docplex.cp.solver.solver import CpoSolver
        from docplex.cp.utils import CpoException
    except ImportError:
        return say(skipped=MISSING)
    task = json.loads(sys.stdin.readline())
    if task["format"] != "minizinc":
        return say(skipped="CP Optimizer takes the model `cp`; use cplex_engine.py")

    model = CpoModel(name="regframe")
    bits = state(model, **task["data"])
    try:
        solver = CpoSolver(
            model,
            Workers=task["threads"],
            RandomSeed=task["seed"] % 2**31,
            # By default it calls a solution optimal that is within 0.01% of its bound.
            RelativeOptimalityTolerance=0,
            LogVerbosity="Quiet",
            log_output=None,
        )
    except CpoException as error:
        return say(skipped=f"{MISSING} ({error})")
    say(engine="CP Optimizer", version=solver.get_solver_version())
    # Only now has the engine started, and is the time that is left known.
    if task["time_limit_s"] is not None:
        left = task["time_limit_s"] - (time.monotonic() - STARTED)
        solver.get_parameters().TimeLimit = max(left, 0)
        # Its own clock stands still while it hands over each solution.
        alarm = threading.Timer(left, solver.abort_search)
        alarm.daemon = True
        alarm.start()
    try:
        for found in solver:
            values = {bit.name: found[bit] for bit in bits}
            say(values=values, bound=found.get_objective_bound())
        last = solver.get_last_result()
        say(optimal=last.is_solution_optimal(), bound=last.get_objective_bound())
    except CpoException as error:
        if "size limit" not in str(error):
            raise
        say(
            skipped="CP Optimizer's community edition takes a search space of 2^1000, "
            "which is about 50 registers; install the full CPLEX Optimization Studio, "
            "which is free for academics, and follow docs/models.md#the-papers-engines"
        )
    finally:
        solver.end()


main()
