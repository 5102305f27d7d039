"""The table of cases, against `runs.csv`."""

import math

import pytest
from reading import PROJECT, column, gaps, listed, read_csv, titles

FOLDERS = [("paper", "results"), ("hard", "results/rates-hard")]
MISSES = {
    "": lambda gap: gap is None or gap > 0,
    "gap": lambda gap: gap is not None and gap > 0,
    "failure": lambda gap: gap is None,
}


def solvers(page, truth):
    """Each solver's label and heading, in the order of the columns."""
    options = page.locator("#missed option").all()[1:]
    found = [(it.get_attribute("value"), it.text_content()) for it in options]
    assert {label for label, _ in found} == {
        it for case in truth.values() for it in case
    }
    assert [title for _, title in found] == titles(page)[-len(found) :]
    return found


def sort_both_ways(page, title):
    for sign in [1, -1]:
        page.locator("#case-table thead").get_by_text(title, exact=True).click()
        yield sign, listed(page)


@pytest.mark.parametrize(("report", "folder"), FOLDERS)
def test_missed_by_keeps_the_cases_that_each_solver_missed(
    visit, request, report, folder
):
    page, truth = visit(request.getfixturevalue(report)), gaps(PROJECT / folder)
    columns = solvers(page, truth)
    for how, is_miss in MISSES.items():
        page.select_option("#with", how)
        for label, _ in columns:
            page.select_option("#missed", value=label)
            expected = {case for case, it in truth.items() if is_miss(it.get(label, 0))}
            assert set(listed(page)) == expected, (label, how)


def test_failures_are_found_without_naming_a_solver(visit, beside):
    page, truth = visit(beside), gaps(beside)
    page.select_option("#with", "failure")
    assert set(listed(page)) == {
        case for case, it in truth.items() if None in it.values()
    }
    page.select_option("#missed", value="mine")
    assert [row["registers"] for row in listed(page).values()] == ["100"] * 10
    page.select_option("#with", "gap")
    assert [row["registers"] for row in listed(page).values()] == ["35"] * 10


@pytest.mark.parametrize(("report", "folder"), FOLDERS)
def test_each_solver_sorts_by_unrounded_gaps_with_empty_cells_last(
    visit, request, report, folder
):
    page, truth = visit(request.getfixturevalue(report)), gaps(PROJECT / folder)
    for label, title in solvers(page, truth):
        for sign, rows in sort_both_ways(page, title):
            assert set(rows) == set(truth)
            count = sum(label in it for it in truth.values())
            texts = [row[title] for row in rows.values()]
            assert set(texts[count:]) <= {""}
            true = [truth[case][label] for case in list(rows)[:count]]
            shown = [
                None if text == "failed" else float(text) for text in texts[:count]
            ]
            assert shown == pytest.approx(true, abs=0.0051)
            ranks = [sign * (math.inf if gap is None else gap) for gap in true]
            assert ranks == pytest.approx(sorted(ranks), rel=1e-7, abs=2e-9), label


def test_the_other_columns_sort_and_filter(visit, paper):
    page = visit(paper)
    runs = {
        (it["instance"], it["baud"]): it
        for it in read_csv(PROJECT / "results/runs.csv")
    }
    for title, key, kind in [
        ("instance", "instance", str),
        ("set", "set", str),
        ("registers", "registers", int),
        ("baud", "baud", int),
        ("reference", "optimum", lambda time: round(float(time), 4)),
    ]:
        for sign, rows in sort_both_ways(page, title):
            values = [kind(runs[case][key]) for case in rows]
            assert values == sorted(values, reverse=sign < 0)
    for key in ["set", "registers", "baud"]:
        for value in {row[key] for row in runs.values()}:
            page.select_option(f"[name={key}]", value=value)
            assert set(listed(page)) == {
                case for case in runs if runs[case][key] == value
            }
        page.select_option(f"[name={key}]", value="")


def test_a_schedules_case_has_its_bound_and_says_whether_it_is_open(visit, hard):
    page, folder = visit(hard), PROJECT / "results/rates-hard"
    bests = {
        (it["instance"], it["baud"]): it for it in read_csv(folder / "best-known.csv")
    }
    for sign, rows in sort_both_ways(page, "bound"):
        bounds = [float(bests[case]["bound"]) for case in rows]
        assert bounds == sorted(bounds, reverse=sign < 0)
        assert [float(it["bound"]) for it in rows.values()] == pytest.approx(
            bounds, abs=0.0051
        )
    for run in read_csv(folder / "runs.csv"):
        bound = float(rows[run["instance"], run["baud"]]["bound"])
        assert float(run["bound"]) - 0.0051 <= bound <= float(run["objective"]) + 0.0051
    for status in ["open", "solved"]:
        page.select_option("[name=status]", status)
        rows = listed(page)
        assert set(rows) == {
            case for case, it in bests.items() if it["status"] == status
        }
        assert {row["status"] for row in rows.values()} == {status}


def test_cases_are_filtered_sorted_and_opened_by_keyboard(visit, paper):
    page = visit(paper)
    page.select_option("[name=set]", "benchmark")
    page.select_option("[name=registers]", "35")
    page.select_option("#missed", label="GR1")
    own = sorted(
        float(row["gap_percent"])
        for row in read_csv(PROJECT / "results/runs.csv")
        if (row["set"], row["registers"], row["solver"]) == ("benchmark", "35", "GR1")
        and float(row["gap_percent"]) > 0
    )
    assert page.inner_text("#count") == f"Cases 1 to 15 of {len(own)}"
    heading = page.locator("#case-table thead").get_by_text("GR1", exact=True)
    for key, expected in [
        (heading, own[:15]),
        (page.locator("#next"), own[15:30]),
        (heading, own[::-1][:15]),
    ]:
        key.press("Enter")
        assert [*map(float, column(page, "GR1"))] == pytest.approx(expected, abs=0.006)

    page.locator("#case-table tbody button").first.press("Enter")
    assert page.is_visible("#solutions")
    page.keyboard.press("Escape")
    assert not page.is_visible("#solutions")
    assert page.inner_text(":focus") == column(page, "instance")[0]
    page.fill("#search", "no such instance")
    assert page.inner_text("#count") == "No case matches."
