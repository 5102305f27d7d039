"""The drawing of a case, against `regframe show` and `runs.csv`."""

import json
import re

import pytest
from reading import PHONE, PROJECT, gaps, read_csv

DRAWN = """(sections) => sections.map((section) => ({
  label: section.querySelector('p').textContent,
  marks: [...section.querySelectorAll('rect')].map((mark) =>
    [mark.textContent, mark.getAttribute('class'), +mark.getAttribute('height')]),
}))"""
LABELS = """(labels) => labels.map((label) => {
  const box = label.getBoundingClientRect();
  return [label.textContent, box.x + box.width / 2, box.y + box.height / 2];
})"""


def draw(page, run, folder, instance, baud):
    """A case by `show`, and each of its solvers' drawing on the page."""
    page.fill("#search", instance)
    page.select_option("[name=baud]", str(baud))
    page.get_by_role("button", name=instance, exact=True).click()
    command = page.inner_text("#command").split()
    assert command[:3] == ["regframe", "show", "."]
    shown = json.loads(run("show", folder, *command[3:], "--json"))
    assert (shown["instance"], shown["baud"]) == (instance, baud)
    best, *others = page.locator("#solutions section").evaluate_all(DRAWN)
    drawn = dict.fromkeys(best["label"].partition("found by ")[2].split(", "), best)
    for row in others:
        drawn |= dict.fromkeys(row["label"].rpartition(": ")[0].split(", "), row)
    page.keyboard.press("Escape")
    solved = [entry for entry in shown["solvers"] if entry["solution"]]
    assert len(solved) > 3
    return shown, best, [(entry, drawn[entry["solver"]]) for entry in solved]


def test_frames_are_drawn_as_show_has_them(visit, paper, run):
    def painted(frames, differences):
        paints = {
            tuple(frame): "loss" if difference["extra"] > 0 else "tie"
            for difference in differences
            for frame in difference["frames"]
        }
        return [
            [f"{a}" if a == b else f"{a}-{b}", paints.get((a, b), "same"), 1]
            for a, b in frames
        ]

    page, seen = visit(paper), set()
    for case in [("n100-01", 9600), ("range-3000/n500-07", 115200)]:
        shown, best, pairs = draw(page, run, PROJECT / "results", *case)
        assert best["marks"] == painted(shown["best"]["frames"], [])
        for entry, row in pairs:
            frames = entry["solution"]["frames"]
            assert row["marks"] == painted(frames, entry["differences"])
            seen |= {mark[1] for mark in row["marks"]}
    assert seen >= {"same", "loss"}


def test_ticks_are_drawn_as_show_has_them(visit, run, hard):
    page = visit(hard, PHONE)
    assert "peak" in page.inner_text("#problem + p")
    _, _, pairs = draw(
        page, run, PROJECT / "results/rates-hard", "clock/n150-02", 38400
    )
    for entry, row in pairs:
        times = [mark[2] / 100 for mark in row["marks"]]
        assert times == pytest.approx(entry["solution"]["tick_times"], abs=0.0051)
        losses = [tick for tick, mark in enumerate(row["marks"]) if mark[1] == "loss"]
        assert losses == [difference["tick"] for difference in entry["differences"]]


def test_a_schedule_has_a_time_axis_and_says_what_a_tick_reads(visit, run, hard):
    folder, name = PROJECT / "results/rates-hard", "clock/n150-02"
    page = visit(hard, at=f"?case={name}@38400")
    assert re.search(r"bound: 197\.66; status: open$", page.inner_text("#facts"))
    shown = json.loads(run("show", folder, "--instance", name, "--json"))
    runs = read_csv(folder / "runs.csv")
    row = next(
        it for it in runs if (it["instance"], it["solver"]) == (name, "longest-first")
    )
    section = page.locator("#solutions section", has_text="longest-first")
    assert (
        f"takes {float(row['objective']):.5g} ms"
        in section.locator(".reads").inner_text()
    )

    (_, _, zero), *_, (text, _, top) = section.locator(".times span").evaluate_all(
        LABELS
    )
    bars = section.locator("rect")
    tallest = bars.evaluate_all(
        "all => Math.min(...all.map((it) => it.getBoundingClientRect().y))"
    )
    read_off = float(text.removesuffix(" ms")) * (zero - tallest) / (zero - top)
    assert read_off == pytest.approx(float(row["objective"]), rel=0.02)

    bars.nth(17).click(force=True)
    for tick in [17, 18]:
        said = section.locator(".reads").inner_text()
        registers = zip(shown["registers"], shown["periods"], row["phases"].split())
        due = [at for at, period, phase in registers if tick % period == int(phase)]
        ranges = [
            it.split("-") for it in said.partition(": ")[2].rstrip(".").split(", ")
        ]
        assert [at for it in ranges for at in range(int(it[0]), int(it[-1]) + 1)] == due
        assert said.startswith(f"Tick {tick} ") and f" {len(due)} registers: " in said
        page.keyboard.press("ArrowRight")


def test_a_drawing_has_each_gap_and_each_failure_with_its_cause(visit, run, beside):
    page = visit(beside, at="?case=n100-01@9600")
    truth = gaps(beside)["n100-01", "9600"]
    failed = {solver for solver, gap in truth.items() if gap is None}
    assert failed == {"mine", "MILP"}
    assert set(page.locator("#absent b").all_inner_texts()) == failed
    said = page.locator("#absent p").first.inner_text()
    assert re.fullmatch("mine has no result: .*crash.* too many", said)
    shown = run("show", beside, "--instance", "n100-01", "--baud", 9600)
    assert said in shown.replace("`", "")
    drawn = {}
    for label in page.locator("#solutions section > p").all_inner_texts()[1:]:
        names, _, remark = label.rpartition(": ")
        gap = (
            0
            if remark == "as good"
            else float(remark.partition("% above the optimum")[0])
        )
        drawn |= dict.fromkeys(names.split(", "), gap)
    assert len(drawn) > 5
    assert drawn == pytest.approx(
        {solver: truth[solver] for solver in drawn}, abs=0.0051
    )


def test_zoomed_frames_have_their_addresses_and_an_axis(visit, paper):
    page = visit(paper, at="?case=n500-01@115200")
    page.locator("#zoom").press("End")
    runs = read_csv(PROJECT / "results/runs.csv")
    key = ("n500-01", "115200", "GR1")
    frames = next(
        it for it in runs if (it["instance"], it["baud"], it["solver"]) == key
    )["frames"]
    names = page.locator("#solutions section", has_text="GR1").locator(".names > span")
    names = names.evaluate_all(LABELS)
    long = [
        it
        for it in frames.split()
        if int(it.split("-")[-1]) - int(it.split("-")[0]) > 20
    ]
    assert set(frames.split()) >= {name for name, _, _ in names} >= set(long) != set()

    scale = page.locator(".scale span").evaluate_all(LABELS)
    assert sum(0 < x < page.viewport_size["width"] for _, x, _ in scale) >= 5
    (low, left, _), *_, (high, right, _) = scale
    for name, x, _ in names:
        ends = [int(end) for end in name.split("-")]
        read_off = int(low) + (int(high) - int(low)) * (x - left) / (right - left)
        assert read_off == pytest.approx(sum(ends) / len(ends), abs=1)


def test_an_optimum_of_zero_gives_no_endless_gap(visit, run, tmp_path):
    (tmp_path / "a.txt").write_text("1\n2\n9\n")
    (tmp_path / "e.toml").write_text(
        '[instances]\nfiles = ["a.txt"]\ncosts = { mu = 0, alpha = 1, beta = 1 }\n'
        '[[solver]]\nuse = "exact"\n[[solver]]\nuse = "gr1"\n'
    )
    run("run", "e.toml")
    assert [it["objective"] for it in read_csv(tmp_path / "out/e/runs.csv")] == [
        "0.0",
        "10.0",
    ]
    page = visit(tmp_path / "out/e", at="?case=a.txt")
    assert page.locator("#case-table td").all_inner_texts()[-2:] == ["0", "–"]
    assert "gr1: +10 in 1 place" in page.inner_text("#solutions")
    assert re.search(r"gr1 +10\.00 +– ", run("show", "out/e", "--instance", "a.txt"))


def test_a_report_of_an_earlier_moment_says_why_a_run_is_not_drawn(
    visit, run, tmp_path
):
    run("report", PROJECT / "results/rates-hard", "--at", "100ms", "--out", "out")
    page = visit(tmp_path / "out", at="?case=clock/n2000-01@38400")
    assert "as it stood after 100 ms" in page.inner_text("header")
    assert page.inner_text("#absent").startswith(
        "The answers of anneal, lns are not drawn"
    )
    drawn = page.locator("#solutions section b").all_inner_texts()
    assert drawn == ["best known", "longest-first", "aligned"]
