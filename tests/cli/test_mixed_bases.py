"""A reform of another base than the baseline's runs, but not in silence."""

from pathlib import Path

import pytest

import kpension as kp
from kpension.report.mixed_bases import cautions
from kpension.report.words import Words
from kpension.scenario.loading import scenarios_together


def cautions_for(names):
    return cautions(scenarios_together(names.split()), Words("en"))


def top_of_page(folder):
    page = Path(folder, "report.html").read_text("utf-8")
    return page.split("</h1>")[1].split('<div class="answer">')[0]


@pytest.mark.parametrize(
    ("names", "words"),
    [
        ("current replacement_50", "You probably meant replacement_50_from_2027."),
        ("korea2026 flat_benefit", "You probably meant flat_benefit_from_2027."),
        ("current flat_benefit+replacement_50", "flat_benefit_from_2027+replacement_50_from_2027."),
        ("choi2021 replacement_50_from_2027", "You probably meant replacement_50."),
        ("current age_70", 'base = "current" that sets pension_age, with no change before 2026'),
        ("pre2025 age_68", "age_68 is a reform of current, and not of pre2025."),
        ("replacement_50 current", "their lifetime values are not compared."),
    ],
)
def test_the_caution_says_what_to_do(names, words):
    [caution] = cautions_for(names)
    assert words in caution


@pytest.mark.parametrize(
    "names",
    [
        "pre2025 current",
        "korea2026 age_68",
        "age_68 current",
        "choi2021 replacement_50",
        "current kdi2016 kdi2016_pre_reform",
    ],
)
def test_no_caution_where_the_difference_is_the_one_asked_for(names):
    assert not cautions_for(names)


def test_financing_does_not_make_a_base_a_reform():
    financed = [kp.financed(name, by="contributions") for name in ("law2024", "law2026")]
    assert not cautions(financed, Words("en"))


def test_run_says_so_in_the_terminal_and_at_the_top_of_the_page(command, caplog, few_koreans):
    status, *_ = command("run", "current", "replacement_50", "--no-members")
    assert status == 0
    assert "You probably meant replacement_50_from_2027." in caplog.text
    assert "You probably meant replacement_50_from_2027." in top_of_page("output/run")


def test_fund_says_so_in_korean(command, caplog):
    status, *_ = command("fund", "law2026", "nabo2019/rate_10", "--until", 2040, "--lang", "ko")
    assert status == 0
    assert "rate_10 is a reform of nabo2019, and not of law2026." in caplog.text
    assert "rate_10 시나리오의 기반은 nabo2019" in top_of_page("output/fund")


def test_a_report_says_so(command, caplog):
    Path("own.toml").write_text("base = 'law2024'\nlaw.contribution_rate = 0.12", "utf-8")
    definition = "scenarios = ['law2026', 'own.toml']\ndata.people = 1000"
    Path("mixed.toml").write_text(definition, "utf-8")
    status, *_ = command("report", "mixed.toml", "--out", "out")
    assert status == 0
    assert "own is a reform of law2024" in caplog.text
    assert "own is a reform of law2024" in top_of_page("out")
