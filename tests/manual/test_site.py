"""The settings of `make docs`, tried on a few small pages. CI also builds the whole manual."""

import inspect
import json
import re
import runpy
import subprocess
import sys

import pytest

import kpension as kp
from tests.manual.test_examples import ROOT
from tests.support.calls import public_functions

PAGES = {
    "index": "# Home\n\n## Guides\n\n| Page | Use |\n|---|---|\n| [Guide](guide.md) | All |\n",
    "guide": """# Guide

## 개혁안 쓰기

기금소진연도는 depletion.

Good: [a](index.md#guides), [b](#개혁안-쓰기), [c](../data/rates.toml), [d](../data).

Bad: [e](no-page.md), [f](index.md#no-heading), [g](#not-here), [h](../data/no-file.toml),
[i](#ko).
""",
    "forgotten": "# Forgotten\n",
}


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    root = tmp_path_factory.mktemp("manual")
    for folder in ("docs", "docs/ko", "data"):
        (root / folder).mkdir()
    (root / "data/rates.toml").write_text("rate = 1", encoding="utf-8")
    for name, text in PAGES.items():
        (root / f"docs/{name}.md").write_text(text, encoding="utf-8")
    [options] = re.findall(r"-m sphinx (.*) -c ", (ROOT / "Makefile").read_text("utf-8"))
    site = root / "output"
    command = ["-X", "utf8", "-m", "sphinx", *options.split(), "-c", ROOT / "docs/site", root, site]
    return site, subprocess.run([sys.executable, *command], capture_output=True, encoding="utf-8")


@pytest.mark.xdist_group("site")
def test_a_broken_link_or_anchor_or_a_page_left_out_fails_the_build(built):
    _, build = built
    warnings = [line for line in build.stderr.splitlines() if "WARNING" in line]
    faults = ["no-page.md", "no-heading", "not-here", "no-file.toml", "'ko'", "forgotten.md"]
    assert build.returncode == 1
    assert [sum(fault in line for line in warnings) for fault in faults] == [1] * len(faults)
    assert len(warnings) == len(faults)


@pytest.mark.xdist_group("site")
def test_the_site_needs_no_network_and_reaches_files_outside_the_manual(built):
    site, _ = built
    page = (site / "docs/guide.html").read_text("utf-8")
    assert not re.search(r'<(script|link|img)[^>]*"(https?:)?//', page)
    for name in ("rates.toml", "data/"):
        [address] = re.findall(rf'href="([^"]*/{name})"', page)
        assert (site / "docs" / address).exists()


@pytest.mark.xdist_group("site")
def test_the_search_knows_english_stems_and_parts_of_korean_words(built):
    site, _ = built
    script = (site / "searchindex.js").read_text("utf-8")
    index = json.loads(script.removeprefix("Search.setIndex(").removesuffix(")"))
    assert {"deplet", "기금", "소진", "소진연도"} <= set(index["terms"])


def test_the_python_page_has_every_public_name_and_part_without_annotations():
    reference = (ROOT / "docs/reference.md").read_text("utf-8")
    page = runpy.run_path(ROOT / "docs/site/python_entries.py")["entries"](reference)
    names = re.findall(r"^\.\. py:(?:function|class|exception):: ([\w.]+)", page, re.MULTILINE)
    charts = [f"charts.{name}" for name in kp.charts.__all__]
    assert sorted(names) == sorted({*kp.__all__, *charts} - {"charts"})
    for name, row in re.findall(r"^\| `([A-Z]\w+)` \| (.+)", reference, re.MULTILINE):
        [entry] = re.findall(rf":: {name}\n(.*?)^(?:\.\.|```)", page, re.DOTALL | re.MULTILINE)
        assert set(re.findall(r":: (\w+)", entry)) == set(re.findall(r"`(\w+)`", row)), name
    assert not re.search("Annotated|Within", page)


def test_each_docstring_explains_every_argument():
    for name, function in public_functions().items():
        explained = re.findall(r"^    \**(\w+): ", inspect.getdoc(function), re.MULTILINE)
        arguments = [each for each in inspect.signature(function).parameters if each != "self"]
        assert explained == arguments, name
