"""The page's address, its links, and the files that it saves."""

import base64
import gzip
import shutil
from xml.etree.ElementTree import canonicalize

from reading import DESKTOP, PROJECT, column, gaps, listed


def view(page):
    controls = page.locator("#filters [name]").evaluate_all(
        "all => all.map((it) => it.value)"
    )
    drawing = page.is_visible("#drawing") and page.inner_text("#drawing-title")
    return controls, page.inner_text("#case-table"), page.inner_text("#count"), drawing


def back(page, expected):
    page.go_back()
    page.wait_for_function("(it) => location.href == it", arg=expected)


def test_each_view_comes_again_by_back_by_reload_and_in_a_new_tab(visit, paper):
    page = visit(paper)
    views = [(page.url, view(page))]
    heading = page.locator("#case-table thead").get_by_text("CP", exact=True)
    for step in [
        lambda: page.select_option("[name=registers]", "500"),
        lambda: page.select_option("#missed", "CP"),
        lambda: page.locator("#search").press_sequentially("n500"),
        heading.click,
        heading.click,
        page.locator("#next").click,
        page.locator("#case-table tbody button").first.click,
    ]:
        step()
        views.append((page.url, view(page)))
        assert views[-1][0] != views[-2][0] and views[-1][1] != views[-2][1]
    address, last = views.pop()
    assert last[3].startswith(column(page, "instance")[0])
    assert view(visit(paper, at=address[address.index("?") :])) == last
    page.reload()
    assert view(page) == last
    for address, expected in reversed(views):
        back(page, address)
        assert view(page) == expected


def test_back_from_another_address_has_the_filters_and_their_cases(visit, paper):
    page, truth = visit(paper), gaps(PROJECT / "results")
    page.select_option("[name=registers]", "500")
    page.select_option("#missed", "CP")
    address, filtered = page.url, view(page)
    page.click("nav >> text=Figures")
    assert view(page) == filtered
    back(page, address)
    page.goto("about:blank")
    back(page, address)
    page.wait_for_load_state()
    assert view(page) == filtered
    missed = {
        case for case, it in truth.items() if "n500" in case[0] and it.get("CP", 0) != 0
    }
    assert set(listed(page)) == missed != set()


def test_closing_a_drawing_takes_it_out_of_the_address(visit, paper):
    page = visit(paper, at="?case=n035-01@9600#cases")
    page.click("dialog >> text=Close")
    page.wait_for_url(lambda url: "case=" not in url)
    page.reload()
    assert not page.is_visible("#drawing")


def test_an_address_that_names_what_the_page_lacks_says_so(visit, hard):
    page = visit(hard, at="?set=clock&missed=CP&case=<b>&page=99#cases")
    assert page.inner_text("#unknown").endswith("lacks: missed “CP”, case “<b>”.")
    assert page.inner_text("#count") == "Cases 16 to 20 of 20"


def assert_at_the_top(page, name):
    top = f"Math.abs(document.getElementById('{name}').getBoundingClientRect().y)"
    assert page.is_visible(f"#{name}")
    page.wait_for_function(f"{top} < {DESKTOP['height'] / 3}", timeout=20_000)


def test_a_link_unfolds_a_claim_or_switches_to_a_figures_variant(visit, paper):
    page = visit(paper, at="#claim-20")
    assert page.is_visible("#claim-20 .unfolded")
    assert_at_the_top(page, "claim-20")
    names = page.locator("main > .switch > figure[id]").evaluate_all(
        "all => all.map((it) => it.id)"
    )
    for name in names:
        page.evaluate("(name) => (location.hash = name)", name)
        page.wait_for_selector(f"#{name}")
        assert_at_the_top(page, name)
    variant = "fig05-methods-38400-range-3000-overflow"
    assert variant in names
    assert_at_the_top(visit(paper, at=f"#{variant}"), variant)


def content(path, name):
    text = path.read_text(encoding="utf-8")
    return canonicalize(text, strip_text=True) if name.endswith(".svg") else text


def test_the_page_alone_saves_each_figures_files(visit, paper, tmp_path):
    shutil.copy(paper / "report.html", tmp_path)
    page = visit(tmp_path)
    files = {file.name: file for file in (paper / "figures").iterdir()}
    offered = page.locator("[download]").evaluate_all(
        "all => all.map((it) => it.download)"
    )
    assert set(offered) == set(files)
    page.click("#claim-12 summary")
    for place in [".opening .switch", "#extra-problem", "#claim-12", "#extra-profile"]:
        for ending in ["SVG", "CSV"]:
            with page.expect_download() as started:
                page.locator(place).get_by_role("link", name=ending).first.click()
            name = started.value.suggested_filename
            assert name.endswith(ending.lower())
            assert content(started.value.path(), name) == content(files[name], name)
    # Chromium allows only ten downloads in a burst, so the other numbers are read where they are held.
    held = page.locator("[download$=csv][data-packed]").evaluate_all(
        "all => all.map((it) => [it.download, it.dataset.packed])"
    )
    assert {
        name: gzip.decompress(base64.b64decode(packed)) for name, packed in held
    } == {
        name: file.read_bytes() for name, file in files.items() if name.endswith("csv")
    }
