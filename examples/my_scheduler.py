"""An external scheduler: simulated annealing that prices a move without starting over.

A tick's time is that of the best frames for the registers that are due in it. A move
gives a few neighbours of one period a new phase. That changes only the ticks that they
leave or join, and there only the frames up to the nearest gaps that no frame bridges.
"""

import json
import math
import random
import sys
import time
from bisect import bisect_left, bisect_right
from functools import lru_cache

STARTED = time.monotonic()
problem = json.loads(sys.stdin.readline())
registers: list[int] = problem["registers"]
periods: list[int] = problem["periods"]
mu, alpha, beta = (float(problem[key]) for key in ("mu", "alpha", "beta"))
limit: float = problem["max_frame"] or math.inf
# The most that a cut can add: one more frame, and two lone registers in place of a block.
DEAREST_CUT = beta + 2 * max(0, mu - alpha - beta)


def is_unbridged(left: int, right: int) -> bool:
    return right - left >= limit or alpha * (right - left - 1) >= DEAREST_CUT


@lru_cache(maxsize=100_000)
def least_time(addresses: tuple[int, ...]) -> float:
    """The time of the best frames. `best[k]` is that for the first k addresses."""
    best = [0.0]
    for k, last in enumerate(addresses):
        starts = range(bisect_right(addresses, last - limit), k)
        blocks = (best[i] + alpha * (last - addresses[i] + 1) + beta for i in starts)
        best.append(min([best[k] + mu, *blocks]))
    return best[-1]


def price(due: list[int], moved: set[int]) -> tuple[float, slice, list[int]]:
    """A tick's rise if `moved` leave or join it, the part that changes, and into what."""
    low, high = min(moved), max(moved)
    start, end = bisect_left(due, low), bisect_right(due, high)
    while start > 0 and not is_unbridged(due[start - 1], low):
        start, low = start - 1, due[start - 1]
    while end < len(due) and not is_unbridged(high, due[end]):
        end, high = end + 1, due[end]
    old = due[start:end]
    new = sorted(moved.symmetric_difference(old))
    return least_time(tuple(new)) - least_time(tuple(old)), slice(start, end), new


def share_spent(iteration: int) -> float:
    """Iterations set the pace if they are limited, so that the run repeats."""
    # Our clock started after the runner's, so we stop a little early.
    seconds = problem["time_limit_s"] or math.inf
    clock = (time.monotonic() - STARTED + 0.05) / seconds
    iterations = problem["iterations"] or (10_000 if seconds == math.inf else None)
    return float(iteration / iterations if iterations and clock < 1 else clock)


random.seed(problem["seed"])
ticks = range(math.lcm(*periods))
phases = [0] * len(registers)
dues = [[r for r, p in zip(registers, periods) if tick % p == 0] for tick in ticks]
times = [least_time(tuple(due)) for due in dues]
movable = [i for i, period in enumerate(periods) if period > 1]
record, iteration = math.inf, 0
while True:
    if max(times) < record * (1 - 1e-9):
        record = max(times)
        line = {"phases": phases, "iterations": iteration, "stats": {"peak": record}}
        print(json.dumps(line), flush=True)
    if (spent := share_spent(iteration)) >= 1 or not movable or record <= 0:
        break
    iteration += 1
    first = random.choice(movable)
    period, was = periods[first], phases[first]
    phase = (was + random.randrange(1, period)) % period
    near = range(first, min(first + random.choice([1, 4, 16]), len(registers)))
    group = [i for i in near if periods[i] == period and phases[i] == was]
    moved = {registers[i] for i in group}
    prices = {
        t: price(dues[t], moved) for t in [*ticks[was::period], *ticks[phase::period]]
    }
    # Most moves leave the peak as it is, so we judge by a sum in which long ticks weigh most.
    rise = sum(
        ((times[t] + change) / record) ** 8 - (times[t] / record) ** 8
        for t, (change, _, _) in prices.items()
    )
    heat = 0.02 * len(ticks) * 0.01**spent
    if rise <= heat * random.expovariate(1):
        for t, (change, part, new) in prices.items():
            times[t] += change
            dues[t][part] = new
        for i in group:
            phases[i] = phase
