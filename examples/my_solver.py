"""An external solver: try each gap threshold, and print every better grouping."""

import json
import sys

problem = json.loads(sys.stdin.readline())
registers: list[int] = problem["registers"]
limit: float = problem["max_frame"] or float("inf")


def cost(first: int, last: int) -> float:
    block = problem["alpha"] * (last - first + 1) + problem["beta"]
    return float(problem["mu"] if first == last else block)


best = float("inf")
for threshold in range(1, 125):
    frames = [[registers[0], registers[0]]]
    for address in registers[1:]:
        if address - frames[-1][1] < threshold and address - frames[-1][0] < limit:
            frames[-1][1] = address
        else:
            frames.append([address, address])
    total = sum(cost(first, last) for first, last in frames)
    if total < best:
        best = total
        print(json.dumps({"frames": frames}), flush=True)
