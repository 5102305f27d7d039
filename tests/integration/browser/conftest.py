"""`report.html` in headless Chromium, and the reports that the tests read."""

import os
import shutil
import subprocess

import pytest
from playwright.sync_api import sync_playwright
from reading import DESKTOP, PROJECT

CRASHING = """
import json, sys

registers = json.loads(sys.stdin.readline())["registers"]
if len(registers) > 35:
    sys.exit("too many")
print(json.dumps({"frames": [[address, address] for address in registers]}))
"""
BESIDE = """
[[solver]]
label = "mine"
command = ["python3", "mine.py"]
time_limit = "60s"
sets = ["benchmark"]
sizes = [35, 100]
bauds = [9600]
"""


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=shutil.which("chromium"),
            args=["--host-resolver-rules=MAP * ~NOTFOUND"],
        )


@pytest.fixture
def visit(browser):
    """Opens a folder's page in a new tab. It must fetch nothing and raise no error."""
    pages, faults = [], []

    def call(folder, viewport=DESKTOP, scripts=True, at=""):
        report = folder / "report.html"
        assert report.stat().st_size <= 4_000_000
        page = browser.new_page(viewport=viewport, java_script_enabled=scripts)
        page.set_default_timeout(120_000)
        page.on("pageerror", lambda error: faults.append(error))
        own = (report.as_uri(), "about:blank")
        page.on("request", lambda it: it.url.startswith(own) or faults.append(it))
        page.goto(report.as_uri() + at)
        pages.append(page)
        return page

    yield call
    for page in pages:
        page.close()
    assert faults == []


def written(folder, *arguments):
    command = [os.environ["REGFRAME"], *arguments, "--out", "out"]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    return folder / "out"


@pytest.fixture(scope="session")
def paper(tmp_path_factory):
    """The committed results, drawn by the program under test."""
    return written(tmp_path_factory.mktemp("paper"), "report", PROJECT / "results")


@pytest.fixture(scope="session")
def hard(tmp_path_factory):
    """The same for the hard benchmark with several poll rates."""
    return written(
        tmp_path_factory.mktemp("hard"), "report", PROJECT / "results/rates-hard"
    )


@pytest.fixture(scope="session")
def beside(tmp_path_factory):
    """The result folder of a poor solver that crashes on some cases, beside the committed results."""
    folder = tmp_path_factory.mktemp("beside")
    (folder / "mine.py").write_text(CRASHING)
    (folder / "e.toml").write_text(BESIDE)
    return written(folder, "run", "e.toml", "--base", PROJECT / "results")
