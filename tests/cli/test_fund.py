import json
from pathlib import Path

import pandas as pd
import pytest

import kpension as kp

REFORM = 'base = "law2026"\nname = "<b>x"\n[law]\ncontribution_rate = { 2035 = 0.15 }\n'


def depletion(name):
    return kp.project_fund(kp.load_scenario(name)).milestones["depletion_year"][0]


def test_fund_writes_its_files_the_same_twice(command, few_people):
    Path("x.toml").write_text(REFORM)
    for out in "ab":
        status, said, _ = command(
            "fund", "law2026", "x.toml", "--paths", 3, "--accounts", "--out", out
        )
    assert status == 0 and "approximates" in said and "years later" in said
    assert all(f.read_bytes() == Path("b", f.name).read_bytes() for f in Path("a").iterdir())
    flows = ["contributions_krw", "benefits_krw", "investment_krw", "admin_krw", "fund_krw"]
    assert list(pd.read_csv("a/fund.csv"))[:9] == [
        "scenario",
        "year",
        "insured",
        "pensioners",
        *flows,
    ]
    assert pd.read_csv("a/milestones.csv")["depletion_year"][1] == depletion("x.toml")
    sources = pd.read_csv("a/sources.csv").query("scenario == 'law2026'")
    assert len(sources) == 7 and sources["share_of_range"].sum() == pytest.approx(1)
    assert "<b>x" not in Path("a/report.html").read_text("utf-8")
    assert (
        "persistence"
        in json.loads(Path("a/manifest.json").read_bytes())["calibrated"]["valuation2023"]
    )

    command("fund", "law2026", "--out", "a")
    assert {f.stem for f in Path("a").iterdir()} == {
        "fund",
        "milestones",
        "indicators",
        "manifest",
        "report",
    }


def test_schemes_can_be_mixed_and_a_shared_name_means_nabos(command):
    status, _, _ = command("fund", "rate_10", "kihasa2001", "kdi2016", "--lang", "ko", "--out", "a")
    rows = pd.read_csv("a/milestones.csv")
    assert status == 0 and rows["depletion_year"][0] == depletion("nabo2019/rate_10")
    assert "같은 소득의 국민연금 가입자" in Path("a/report.html").read_text("utf-8")


def test_one_page_has_who_gains_and_the_depletion_year(command, few_people):
    Path("x.toml").write_text(REFORM)
    Path("y.toml").write_text('base = "law2026"\n[law]\nformula = "full_career"')
    assert command("run", "law2026", "x.toml", "y.toml", "--out", "a")[0] == 0
    page = Path("a/report.html").read_text("utf-8")
    assert "born in 2020 falls by" in page and f"runs out in {depletion('x.toml')}" in page
    assert "Left out of the fund&#39;s results: y.toml, formula" in page


def test_a_definition_can_be_of_a_projection_alone(command):
    Path("r.toml").write_text('scenarios = ["kihasa2001", "s2_contribution_12"]')
    assert command("report", "r.toml", "--out", "a")[0] == 0
    assert pd.read_csv("a/tables/milestones.csv")["Depletion year"][0] == 2047


def test_sweep_and_solve(command):
    command("solve", "law2026", "--measure", "depletion_year", "--target", 2080, "--out", "a")
    rate = pd.read_csv("a/solution.csv")["value"][0]
    command("sweep", "law2026", "--fund", "--vary", f"contribution_rate={rate}", "--out", "b")
    assert pd.read_csv("b/sweep.csv")["depletion_year"][0] == 2080


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("fund choi2021", "has no fund"),
        ("fund law2026 rate_10", "nabo2019/rate_10"),
        ("fund --until 2020", "until"),
        ("fund kdi2016 --paths 5", "only the National Pension"),
        ("run kdi2016", "use fund"),
        ("run choi2021 --financed-by both", "has no fund"),
        ("fund kdi2016 --financed-by benefits", "can be financed"),
        ("fund --financed-by taxes", "contributions"),
        ("sweep --fund --vary contribution_rate=0.1 --min-years 5", "--min-years"),
        ("sweep --vary contribution_rate=0.1 --year 2050", "--fund"),
        ("solve --measure irr", "--birth-year"),
    ],
)
def test_bad_input(command, few_people, arguments, message):
    status, _, errors = command(*arguments.split())
    assert status == 2 and message in errors
