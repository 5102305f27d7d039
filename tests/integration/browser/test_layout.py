"""What the page says, and that it is in view on a desktop and on a phone."""

import re
import statistics

import pytest
from reading import DESKTOP, NARROWEST, PHONE, PROJECT, column, gaps, read_csv

SURVEY = """() => {
  const all = (selector) => [...document.querySelectorAll(selector)];
  for (const part of all('details')) part.open = true;
  for (const part of all('.switch')) part.style.contentVisibility = 'visible';
  for (const part of all('figure')) part.style.display = 'block';
  const outside = (text) => {
    const inner = text.getBoundingClientRect(), outer = text.ownerSVGElement.getBoundingClientRect();
    return inner.left < outer.left - 1 || inner.right > outer.right + 1
      || inner.top < outer.top - 1 || inner.bottom > outer.bottom + 1;
  };
  const ids = all('[id]').map((part) => part.id);
  return {
    width: document.documentElement.scrollWidth,
    repeated: ids.filter((id, place) => ids.indexOf(id) != place),
    broken: all('[href]:not(link, [download])').map((link) => link.getAttribute('href'))
      .filter((target) => !ids.includes(target.slice(1))),
    clipped: all('svg text').filter(outside).map((text) => text.textContent),
    charts: all('figure[id]').filter((figure) => figure.querySelector('svg').clientHeight > 60)
      .map((figure) => figure.id),
  };
}"""


def assert_fits_a_phone(page, folder):
    survey = page.evaluate(SURVEY)
    assert survey["width"] <= NARROWEST["width"]
    assert (survey["repeated"], survey["broken"], survey["clipped"]) == ([], [], [])
    files = [file.stem for file in folder.glob("figures/*.svg")]
    assert sorted(survey["charts"]) == sorted(files) != []


def test_the_first_screen_has_the_problem_and_the_result(visit, paper):
    page = visit(paper)
    problem = page.locator("#extra-problem svg").bounding_box()
    result = page.locator(".opening .switch svg:visible").bounding_box()
    for box in [problem, result]:
        assert box["height"] > 200 and box["y"] + box["height"] < DESKTOP["height"]
    headings = page.locator("h2").evaluate_all("all => all.map((it) => it.id)")
    assert headings[:4] == ["problem", "findings", "claims", "cases"]
    assert len(page.inner_text("#problem + p").split()) < 60


def test_it_fits_a_phone_with_everything_unfolded(visit, paper, hard):
    for folder in [paper, hard]:
        assert_fits_a_phone(visit(folder, NARROWEST), folder)


def test_the_committed_pages_leave_nothing_out(paper, hard):
    for folder in [paper, hard]:
        assert (folder / "report.html").read_text(encoding="utf-8").count(
            "under 4 MB"
        ) == 0


def test_without_scripts_the_keyboard_unfolds_and_switches(visit, paper):
    page = visit(paper, scripts=False)
    claims = read_csv(paper / "claims.csv")
    lines = page.locator(".claim summary").all_inner_texts()
    assert len(lines) == len(claims) == 24
    measured = [claim["measured"].replace("`", "") for claim in claims]
    assert all(text in line for text, line in zip(measured, lines))
    runs = read_csv(PROJECT / "results/runs.csv")
    cases = {(row["instance"], row["baud"]) for row in runs}
    assert page.locator("#case-table tbody tr").count() == len(cases)
    assert not page.is_visible("#search")

    claim = page.locator("#claim-12")
    assert not claim.locator(".evidence").is_visible()
    claim.locator("summary").press("Enter")
    assert claim.locator(".evidence").is_visible()
    chart = claim.locator(".switch").first.locator("figure:visible use")
    assert chart.get_attribute("href") == "#ink-fig14-best-rule"
    claim.locator("input").first.press("ArrowRight")
    assert chart.get_attribute("href").startswith("#ink-fig14-best-rule-")
    assert chart.bounding_box()["height"] > 200


def test_a_users_solver_comes_first_and_its_label_stays_text(visit, run, tmp_path):
    label = "<img src=x></svg></script><script>document.write(1)</script>" + "w" * 150
    name = "<img src=x><!--<script>&amp; it's.txt"
    (tmp_path / name).write_text("1\n2\n100\n")
    (tmp_path / "e.toml").write_text(
        f'[instances]\nfiles = ["{name}"]\nbauds = [9600]\n[[solver]]\nuse = "hr"\n'
        f"[[solver]]\nuse = 'tabu:p=0.3'\niterations = 50\nlabel = '{label}'\n"
    )
    run("run", "e.toml")
    page = visit(tmp_path / "out/e", NARROWEST)
    assert page.inner_text("h1").startswith(label)
    assert page.locator("h2").first.inner_text() == "Your solver"
    assert page.locator(".lead").first.inner_text().startswith(f"{label} has a mean")
    assert column(page, label) == ["0"] and column(page, "instance") == [name]
    page.click("#case-table tbody button")
    assert label in page.inner_text("#solutions")
    assert (page.locator("img").count(), page.locator("script").count()) == (0, 2)
    page.keyboard.press("Escape")
    assert_fits_a_phone(page, tmp_path / "out/e")


def is_in_view(part):
    box = part.bounding_box()
    return box["x"] >= 0 and box["x"] + box["width"] <= PHONE["width"]


def test_on_a_phone_tables_open_with_a_gap_in_view(visit, paper, hard, beside):
    for folder in [paper, hard, beside]:
        page = visit(folder, PHONE)
        first = page.locator("#missed option").nth(1).text_content()
        assert is_in_view(page.locator("#case-table th").get_by_text(first, exact=True))
        page.evaluate(
            "document.querySelectorAll('details').forEach((it) => it.open = true)"
        )
        means = page.locator("th[scope=col]", has_text=re.compile("^(its )?mean gap"))
        assert means.count() > 1
        assert all(is_in_view(heading) for heading in means.all())


def test_on_a_phone_the_opening_chart_has_gaps_and_times_in_view(visit, paper):
    chart = visit(paper, PHONE).locator(".opening .switch figure:visible svg:visible")
    assert is_in_view(chart)
    runs = read_csv(PROJECT / "results/runs.csv")
    own = [it for it in runs if (it["set"], it["solver"]) == ("benchmark", "TS long")]
    gap = statistics.mean(float(row["gap_percent"]) for row in own)
    time = statistics.median(float(row["elapsed_s"]) for row in own)
    for text in [
        f"{gap:.2f}%",
        f"{time:.3g} s" if time >= 1 else f"{1000 * time:.3g} ms",
    ]:
        label = chart.locator("text", has_text=text).first
        assert is_in_view(label) and label.bounding_box()["height"] >= 10


@pytest.mark.parametrize("viewport", [PHONE, DESKTOP])
def test_a_heading_that_has_the_focus_is_not_under_the_fixed_column(
    visit, paper, viewport
):
    page = visit(paper, viewport)
    fixed, *headings = page.locator("#case-table thead button:visible").all()
    headings[-1].focus()
    for heading in reversed(headings):
        assert page.inner_text(":focus") == heading.inner_text()
        box, cover = heading.bounding_box(), fixed.locator("..").bounding_box()
        assert box["x"] >= cover["x"] + cover["width"] - 1
        assert box["x"] + box["width"] <= viewport["width"]
        page.keyboard.press("Shift+Tab")


def test_the_opening_names_modbus_and_says_that_the_milp_failed(visit, paper, hard):
    assert "Modbus" in visit(hard).inner_text("#problem + p")
    page = visit(paper)
    assert "Modbus" in page.inner_text("#problem + p")
    milp = [
        gap["MILP"]
        for (instance, _), gap in gaps(PROJECT / "results").items()
        if "MILP" in gap and "/" not in instance
    ]
    failed = f"no solution on {milp.count(None)} of its {len(milp)} cases"
    assert re.search(rf"\(MILP\) .*{failed}", page.inner_text(".lead"))


def test_a_benchmark_has_both_its_names(visit, paper):
    page = visit(paper)
    for name, words in [("benchmark", "growing range"), ("range-3000", "fixed range")]:
        page.select_option("[name=set]", label=f"{name} ({words})")
        assert set(column(page, "set")) == {f"{name} ({words})"}
        runs = read_csv(PROJECT / "results/runs.csv")
        cases = {(row["instance"], row["baud"]) for row in runs if row["set"] == name}
        assert page.inner_text("#count").endswith(f" of {len(cases)}")


def test_every_set_and_solver_is_explained(visit, hard):
    page = visit(hard)
    names, texts = (page.locator(f"#setup {tag}:visible") for tag in ["dt", "dd"])
    said = dict(zip(names.all_inner_texts(), texts.all_inner_texts()))
    runs = read_csv(PROJECT / "results/rates-hard/runs.csv")
    assert set(said) == {row[key] for row in runs for key in ["set", "solver"]}
    coprime = [row for row in runs if row["set"] == "coprime"]
    count, sizes = (
        len({it["instance"] for it in coprime}),
        [int(it["registers"]) for it in coprime],
    )
    assert said["coprime"].startswith(
        f"{count} instances of {min(sizes)} to {max(sizes):,} "
    )
    assert said["coprime"].endswith("are 2, 3, 5, 7.")
    assert said["lns"].startswith("Large-neighbourhood search")


def test_code_has_no_backticks_and_a_p_value_keeps_to_one_line(visit, paper, beside):
    unmarked = """() => {
      for (const part of document.querySelectorAll('svg, script, .short')) part.remove();
      return document.body.textContent.match(/`|\\bp [=<] \\d.*/g);
    }"""
    for folder in [paper, beside]:
        page = visit(folder, PHONE)
        values = page.locator("span.short:visible")
        lines = values.evaluate_all(
            "all => all.map((it) => it.getClientRects().length)"
        )
        assert set(lines) == {1}
        assert page.evaluate(unmarked) is None
    assert "too many" in page.locator("main > .trouble code").all_inner_texts()
