"""Every example in the manual runs: Python, `kpension` commands and TOML files."""

import re
import shlex
import shutil
import tomllib
from pathlib import Path

import pytest

import kpension as kp
from kpension.law.rules import read_rules
from kpension.report.definition import load_definition
from kpension.report.key_table import KEY_PAGES, key_page
from tests.law.test_statute import RULE_FILES

ROOT = Path(__file__).parents[2]
PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md"), ROOT / "panel_data/README.md"])
# They have a test of their own, which also checks what their commands print.
TUTORIALS = {"en": ROOT / "docs/tutorial.md", "ko": ROOT / "docs/ko/tutorial.md"}


def each_of(pages):
    return pytest.mark.parametrize("page", pages, ids=lambda p: p.relative_to(ROOT).as_posix())


def blocks(page):
    return re.findall(r"^```(\w+)\n(.*?)^```", page.read_text("utf-8"), re.DOTALL | re.MULTILINE)


def read_toml_example(code):
    """One that starts with a comment naming a file is saved as that, for later examples."""
    named = re.match(r"# (\S+\.toml)\n", code)
    path, keys = Path(named[1] if named else "example.toml"), tomllib.loads(code)
    path.write_text(code, encoding="utf-8")
    if "base" in keys:
        kp.load_scenario(path)
    elif "scenarios" in keys:
        load_definition(path)
    else:
        from kpension.panel.reading.mapping import load_mapping

        load_mapping(path)


@each_of([page for page in PAGES if page not in TUTORIALS.values()])
def test_examples_run(page, command, monkeypatch, small_sample, few_koreans):
    # Fewer people keep this quick. The full sample has its own tests.
    monkeypatch.setattr(kp, "sample_careers", lambda: small_sample, raising=False)
    shutil.copytree(ROOT / "panel_data/examples", "panel_data/examples")
    shutil.copytree(ROOT / "reports", "reports")
    names = {}
    for language, code in blocks(page):
        assert language in ("python", "toml", "sh", "console", "ini", "diff")
        if language == "python":
            exec(code, names)
        elif language == "toml":
            read_toml_example(code)
        elif language == "sh":
            for program, *arguments in (shlex.split(line, True) for line in code.splitlines()):
                status, _, errors = command(*arguments)
                assert (program, status) == ("kpension", 0), errors


@each_of(PAGES)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\((?!http)([^)#]+)", page.read_text("utf-8"))
    assert not [link for link in links if not (page.parent / link).exists()]


def test_the_reference_has_every_public_name():
    reference = (ROOT / "docs/reference.md").read_text("utf-8")
    assert not [name for name in kp.__all__ if not re.search(rf"[` ]{name}\b", reference)]


@pytest.mark.parametrize("lang", KEY_PAGES)
def test_the_table_of_keys_is_up_to_date(lang):
    assert (ROOT / "docs" / KEY_PAGES[lang]).read_text("utf-8") == key_page(lang), "run make keys"


def test_the_korean_table_of_keys_has_english_only_in_code():
    prose = re.sub(r"`[^`]*`|\]\([^)]*\)|<br>", "", key_page("ko"))
    assert set(re.findall("[A-Za-z]+", prose)) <= {"A", "B", "GDP"}


def test_the_manual_has_every_unverified_rule():
    unverified = {
        name
        for path in RULE_FILES
        for name, parameter in read_rules(path).items()
        if any("unverified" in entry.source for entry in parameter.values)
    }
    law = (ROOT / "docs/law.md").read_text("utf-8")
    assert not [name for name in unverified if f"`{name}`" not in law]
