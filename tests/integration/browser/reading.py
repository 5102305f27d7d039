"""Reads the page as its reader sees it, and `runs.csv` to hold it against."""

import csv
import functools
import statistics
from pathlib import Path

PROJECT = Path(__file__).parents[3]
NARROWEST, PHONE = {"width": 360, "height": 700}, {"width": 390, "height": 844}
DESKTOP = {"width": 1366, "height": 900}

EVERY_PAGE = """() => {
  const [rows, next] = [[], document.getElementById('next')];
  // Chromium is slow to add to its history, and refuses after 200 quick steps.
  history.pushState = () => {};
  for (;;) {
    for (const row of document.querySelectorAll('#case-table tbody tr'))
      rows.push(Array.from(row.cells, (cell) => cell.textContent));
    if (next.ariaDisabled == 'true') break;
    next.click();
  }
  delete history.pushState;
  return rows;
}"""


def read_csv(path):
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


@functools.cache
def gaps(folder):
    """For each instance and baud rate, each solver's mean gap, or None if it failed."""
    peaks, rows = {}, {}
    if (folder / "best-known.csv").exists():
        bests = read_csv(folder / "best-known.csv")
        peaks = {(it["instance"], it["baud"]): it["peak"] for it in bests}
    for row in read_csv(folder / "runs.csv"):
        if row["stop"] != "skipped":
            case = rows.setdefault((row["instance"], row["baud"]), {})
            case.setdefault(row["solver"], []).append(row)

    def gap(case, repeats):
        if not all(row["objective"] for row in repeats):
            return None
        reference = float(peaks.get(case) or repeats[0]["optimum"])
        mean = statistics.mean(float(row["objective"]) for row in repeats)
        return round(100 * (mean / reference - 1), 9)

    return {
        case: {solver: gap(case, repeats) for solver, repeats in solvers.items()}
        for case, solvers in rows.items()
    }


def titles(page):
    return page.locator("#case-table thead th").all_text_contents()


def column(page, title):
    place = titles(page).index(title) + 1
    return page.locator(f"#case-table tbody tr > :nth-child({place})").all_inner_texts()


def listed(page):
    """Turns to the last page of the table, and returns each row by its instance and baud rate."""
    return {
        (row[0], row[3]): dict(zip(keys, row))
        for keys in [titles(page)]
        for row in page.evaluate(EVERY_PAGE)
    }
