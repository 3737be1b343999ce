"""The tutorial works in an empty folder, and its reader sees what it says that they will see."""

import html
import re
import shlex
from pathlib import Path

import pandas as pd
import pytest

from tests.manual.test_examples import TUTORIALS, blocks


def plain(text):
    """Without the terminal's line breaks, or the backslashes of a Windows path."""
    return " ".join(text.replace("\\", "/").split())


def text_of_pages():
    pages = (path.read_text("utf-8") for path in Path("output").rglob("report.html"))
    return plain(html.unescape(re.sub(r"<[^>]+>", " ", " ".join(pages))))


def edit_reform(diff):
    reform = Path("my_reform.toml")
    old, new = (line[1:] for line in diff.splitlines())
    text = reform.read_text("utf-8")
    assert old in text
    reform.write_text(text.replace(old, new), "utf-8")


def check_the_findings(folder):
    """The fund lasts longer, and people born in 2020 lose or gain according to who pays."""
    before, after = pd.read_csv(folder / "milestones.csv")["depletion_year"]
    assert after > before
    young = pd.read_csv(folder / "financing.csv").query("birth_year == 2020")
    totals = young.assign(total=young["net_transfer_krw"] * young["members"])
    totals = totals.pivot_table("total", "scenario", "financing", "sum", sort=False)
    change = totals.iloc[1] - totals.iloc[0]
    assert change["unpaid"] < 0 < change["contributions"]


@pytest.mark.parametrize("lang", TUTORIALS)
def test_a_reader_sees_what_the_tutorial_says(lang, command, few_koreans):
    page, statuses, names, printed = TUTORIALS[lang], [], {}, ""
    for language, code in blocks(page):
        if language == "toml":
            # As Notepad can save it: with a byte-order mark, and Windows line ends.
            Path(code.split()[1]).write_text(code, "utf-8-sig", newline="\r\n")
        elif language == "diff":
            edit_reform(code)
        elif language == "sh":
            program, *arguments = shlex.split(code)
            assert program == "kpension"
            status, output, errors = command(*arguments)
            statuses.append(status)
            printed = plain(output + errors)
        elif language == "text":
            assert plain(code) in printed or plain(code) in text_of_pages()
        elif language == "python":
            exec(code, names)
        else:
            assert language == "console"

    # Only the deliberate mistake fails.
    assert statuses == [0, 0, 2, 0, 0, 0]
    labels = re.findall("[\u201c\u2018]([^\u201d\u2019]+)", page.read_text("utf-8"))
    pages = text_of_pages()
    assert labels and not [label for label in labels if plain(label) not in pages]
    check_the_findings(Path("output/run"))
    check_the_findings(Path("output/mine"))
    assert list(Path(f"output/report/my_report-{lang}").glob("*.xlsx"))
    assert names["young"].set_index("quintile")["change"].idxmin() == 5


def test_both_languages_take_the_same_steps():
    def steps(page):
        code = "".join(code for language, code in blocks(page) if language != "text")
        wording = r' *#.*|^(label|title) = .*| --lang ko|, lang="ko"'
        return re.sub(wording, "", code, flags=re.MULTILINE)

    assert steps(TUTORIALS["ko"]) == steps(TUTORIALS["en"])
    commands = [code for language, code in blocks(TUTORIALS["ko"]) if language == "sh"]
    assert all("--lang ko" in command for command in commands)
