"""The report's files in the programs that researchers open them with."""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

PROJECT = Path(__file__).parents[2]
LATIN = "«§" + "".join(map(chr, range(0xC0, 0x180)))
LABELS = [
    "SA α=0.95 ą",
    "模拟退火算法第二版",
    '[x]*_50%&$#{}~^\\<|>"',
    "w" * 60,
    "WWWWWWWWWWWW \ufffe",
    *(LATIN[start : start + 75] for start in range(0, len(LATIN), 75)),
]
ARTICLE = r"""\documentclass[OPTIONS]{article}\usepackage{booktabs}
\begin{document}See Table~\ref{tab:summary-SET} and Table~\ref{tab:by-size-SET}.
\input{summary}\clearpage\input{by-size}\clearpage\input{by-case}\end{document}"""
KINDS = ["onecolumn", "twocolumn", "onecolumn,12pt", "twocolumn,12pt"]


def call(*command, cwd):
    done = subprocess.run(
        command, cwd=cwd, text=True, errors="replace", capture_output=True, check=False
    )
    assert done.returncode == 0, done.stdout[-2000:] + done.stderr
    return done.stdout


def experiment(folder, labels, more=""):
    sets = [
        "name = 'plain'\nbauds = [9600, 115200]",
        "name = 'własne_α'\ncosts = { mu = 7, alpha = 3, beta = 2 }",
    ]
    text = "".join(f"[[instances]]\nsizes = [30]\ncount = 8\n{one}\n" for one in sets)
    for label in labels:
        text += f"[[solver]]\nuse = 'gr1'\nlabel = {json.dumps(label)}\n"
    text += "[[solver]]\nuse = 'hr'\n"
    text += "[[solver]]\nuse = 'tabu'\niterations = 1000\nrepeats = 2\n"
    (folder / "e.toml").write_text(text + more, encoding="utf-8")
    return folder / "out/e"


def typeset(out, kind, first_set):
    """The text of an article with all of a report's tables, which must fit it."""
    article = ARTICLE.replace("OPTIONS", kind).replace("SET", first_set)
    (out / "article.tex").write_text(article)
    for _ in range(2):
        call("pdflatex", "-interaction=nonstopmode", "article", cwd=out)
    log = (out / "article.log").read_text(errors="replace")
    faults = r"Overfull.*|Missing character.*|.*undefined.*|.*multiply.*|.*too large.*"
    assert re.findall(faults, log) == [], kind
    return " ".join(call("pdftotext", "article.pdf", "-", cwd=out).split())


def test_tables_with_any_label_fit_an_article_of_one_column_or_two(run, tmp_path):
    more = f"""combine = 'best'\nsweep = {{ p = [0.1, 0.2, 0.3, 0.4, 0.5], tenure = [1, 2, 3, 4, 5] }}
[[instances]]\nname = 'rates'\nsizes = [30]\ncount = 20\nbauds = [9600]\nperiods = 'mixed'
[[instances]]\nname = 'many sizes'\nsizes = {list(range(5, 35))}\ncount = 1\nbauds = [9600]
[[solver]]\nuse = 'aligned'\n[[solver]]\nuse = 'longest-first'"""
    out = experiment(tmp_path, LABELS, "sets = ['plain']\n" + more)
    run("run", "e.toml")
    run("report", out, "--by-case")
    for kind in KINDS:
        text = typeset(out, kind, "plain")
        assert "See Table 1 " in text and "[U+6A21]" in text and "α=0.95" in text

    run("report", out, "--solvers", "hr,aligned", "--by-case", "--at", "1ms")
    assert "\\begin{table}" in (out / "by-size.tex").read_text(encoding="utf-8")
    typeset(out, "twocolumn,12pt", "plain")


@pytest.mark.parametrize("folder, first_set", [(".", "benchmark"), ("rates", "mixed")])
def test_the_published_tables_fit_both_kinds_of_article(
    run, tmp_path, folder, first_set
):
    source = tmp_path / "source"
    shutil.copytree(PROJECT / "results" / folder, source)
    run("report", source, "--by-case")
    for kind in KINDS:
        text = typeset(source, kind, first_set)
        assert "by number of registers" in text and "on each case (continued)" in text


def test_pdf_figures_embed_their_font_and_read_at_a_journals_width(run, tmp_path):
    out = experiment(tmp_path, LABELS[:1])
    run("run", "e.toml")
    run("report", out, "--pdf")
    widths = set()
    for figure in out.glob("figures/*.pdf"):
        fonts = call("pdffonts", figure, cwd=out).splitlines()[2:]
        assert fonts and all(
            re.search(r"DejaVu.* yes +yes +yes ", one) for one in fonts
        )
        xml = call("pdftohtml", "-xml", "-stdout", "-zoom", "1", figure, cwd=out)
        assert min(map(int, re.findall(r'<fontspec id="\d+" size="(\d+)"', xml))) >= 7
        widths.add(round(int(re.search(r'<page .*width="(\d+)"', xml)[1]) / 72, 1))
    assert widths == {3.5, 7.0}


def test_pandas_reads_numbers_and_agrees_with_the_summary(run, tmp_path):
    out = experiment(tmp_path, ["=GR1"])
    run("run", "e.toml")
    script = PROJECT / "examples/load_results.py"
    assert len(script.read_text().splitlines()) <= 10
    printed = call(sys.executable, script, out, cwd=tmp_path)
    summary = (out / "summary.md").read_text(encoding="utf-8")
    means = re.findall(r"^\| tabu .*?([\d.]+)% ", summary, re.MULTILINE)
    assert len(means) == 2 and re.findall(r"tabu +([\d.]+)\n", printed)[:2] == means

    run("report", out, "--reference", "best-found", "--solvers", "=GR1,hr,tabu")
    tests = pd.read_csv(out / "comparisons.csv")
    assert set(tests.columns[2:8]) <= set(tests.select_dtypes("number"))
    for table in out.glob("figures/*.csv"):
        numbers = pd.read_csv(table).select_dtypes("number")
        assert {"x", "y", "x2", "y2"} <= set(numbers), table
    drawn = pd.read_csv(out / "figures/extra-ranks.csv").query("mark == 'point'")
    assert drawn["x"].sum() == pytest.approx(1 + 2 + 3)


def test_pandas_agrees_with_the_summary_for_several_poll_rates(run, tmp_path):
    run("report", shutil.copytree(PROJECT / "results/rates-hard", tmp_path / "hard"))
    script = PROJECT / "examples/load_results.py"
    printed = call(sys.executable, script, "hard", cwd=tmp_path)
    summary = (tmp_path / "hard/summary.md").read_text(encoding="utf-8")
    means = re.findall(r"^\| anneal .*?([\d.]+)% ", summary, re.MULTILINE)
    assert len(means) == 2 and re.findall(r"anneal +([\d.]+)\n", printed)[:2] == means
