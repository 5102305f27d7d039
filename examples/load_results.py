import sys

import pandas as pd

folder = sys.argv[1]
gaps = pd.read_csv(f"{folder}/gaps.csv").query("shared")
by_solver = gaps.groupby(["set", "solver"])["gap_percent"]
print(by_solver.agg(lambda each: each.mean(skipna=False)).round(2))
print(pd.read_csv(f"{folder}/comparisons.csv").query("p_holm < 0.05"))
