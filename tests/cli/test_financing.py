"""Who pays once the fund is empty. NABO's model is quick, so most of these are on its bases."""

import html
import json
import re
from pathlib import Path

import pandas as pd
import pytest

import kpension as kp
from kpension.fund.people import model
from tests.support.made_up import steady_career

KINDS = ["pv_old_age_krw", "pv_disability_krw", "pv_survivor_krw", "pv_refund_krw"]


@pytest.fixture
def careers(tmp_path):
    incomes = (0.4, 0.7, 1.0, 1.3, 1.6)
    people = [steady_career(f"{born}-{i}", born, i) for born in (1970, 2030) for i in incomes]
    pd.concat(people).to_csv(tmp_path / "careers.csv", index=False)
    return tmp_path / "careers.csv"


@pytest.fixture
def few_koreans(monkeypatch, small_korea):
    for module in (kp, model):
        monkeypatch.setattr(module, "korean_careers", lambda: small_korea, raising=False)


def page_in(folder):
    return html.unescape(Path(folder, "report.html").read_text("utf-8"))


def assert_every_gain_names_its_financing(page):
    """In the answer, the captions of tables, and the headlines and titles of charts."""
    answer = re.search('class="answer">\\s*<p>(.*?)</p>', page)[1]
    captions = re.findall("<figcaption>(.*?)</figcaption>", page)
    of_gains = re.compile("net transfer|lifetime|draws? more|the change|ratio by|return by", re.I)
    claims = list(filter(of_gains.search, answer.split(". ") + captions))
    assert len(claims) > 10
    assert not [claim for claim in claims if not re.search("gap|financing", claim)]


def test_both_answers_stand_side_by_side(command, careers):
    status, out, _ = command("run", "law2024", "law2026", "--careers", careers, "--out", "a")
    assert status == 0
    means = pd.read_csv("a/financing.csv").query("birth_year == 2030")
    means = means.groupby(["financing", "scenario"])["net_transfer_krw"].mean() / 1e6
    unpaid, closed = (
        means[way, "law2026"] - means[way, "law2024"] for way in means.index.unique(0)[::-1]
    )
    for text in (out, page_in("a")):
        assert (
            f"born in 2030 loses {-unpaid:.1f} million won over a lifetime if nobody pays" in text
        )
        assert f"gains {closed:.1f} million won if contributions rise to close it" in text
    assert_every_gain_names_its_financing(page_in("a"))

    financed = kp.financed("law2026")
    rates = kp.project_fund(financed).yearly["contribution_rate"]
    assert f"<td>{100 * rates.max():.1f}</td></tr>" in page_in("a")
    rows = pd.read_csv("a/financing.csv").query("scenario == 'law2026'")
    for way, scenario in {"unpaid": "law2026", "contributions": financed}.items():
        expected = kp.simulate(kp.read_careers(careers), scenario).cells["net_transfer_krw"]
        found = rows["net_transfer_krw"][rows["financing"] == way]
        assert list(found) == pytest.approx(list(expected))


def test_files_are_under_the_financing_that_was_asked_for(command, careers):
    options = "--careers", careers, "--financed-by", "benefits", "--out", "a"
    assert command("run", "law2024", "law2026", *options)[0] == 0
    tables = [pd.read_csv(f"a/{name}.csv") for name in ("cells", "changes", "fund", "milestones")]
    for rows in (*tables, pd.read_parquet("a/members.parquet")):
        assert set(rows["financing"]) == {"benefits"}
        assert set(rows["scenario"]) <= {"law2024", "law2026"}
        assert rows.columns[-1] == "data_origin"
    assert tables[2]["fund_krw"].min() == 0
    assert set(pd.read_csv("a/financing.csv")["financing"]) == {"unpaid", "benefits"}
    assert json.loads(Path("a/manifest.json").read_bytes())["options"]["financed_by"] == "benefits"
    assert "After the reform (gap unpaid)" in page_in("a")
    assert_every_gain_names_its_financing(page_in("a"))


def test_a_definition_and_the_fund_command_take_a_financing(command, careers):
    text = 'scenarios = ["law2026"]\nfinanced_by = "both"\ndata.careers = "careers.csv"'
    Path("r.toml").write_text(text)
    assert "If nobody pays for the gap" in command("report", "r.toml", "--out", "a")[1]
    assert "the cut in benefits at" in command("fund", "law2026", "--financed-by", "both")[1]
    assert Path("a/fund.csv").read_bytes() == Path("output/fund/fund.csv").read_bytes()
    assert set(pd.read_csv("a/cells.csv")["financing"]) == {"both"}


def test_a_gap_that_cannot_be_closed_gets_a_notice_unless_it_was_asked_for(command, careers):
    Path("x.toml").write_text('base = "law2026"\nlaw.target_replacement = 1\nfund.fertility = 0.5')
    arguments = "run", "x.toml", "law2026", "--careers", careers, "--out", "a"
    assert command(*arguments)[0] == 0
    assert "Shown only with the gap unpaid: x cannot be financed" in page_in("a")
    rows = pd.read_csv("a/financing.csv").query("financing == 'contributions'")
    assert set(rows["scenario"]) == {"law2026"}
    status, _, errors = command(*arguments, "--financed-by", "contributions")
    assert (status, "would pass 100%" in errors) == (2, True)


def test_the_page_of_a_fund_summed_from_people(command, few_koreans):
    status, out, _ = command("fund", "--accounts", "--out", "a")
    page = page_in("a")
    assert status == 0
    assert "sum of the lives of the built-in synthetic people" in page
    assert "approximat" not in out + page and "Multiplier" not in page
    assert "leave out those who never pay" in page and "who die before 60" not in page
    cost = pd.read_csv("a/fund.csv")["basic_pension_krw"][0]
    assert f"it costs {cost / 1e12:,.0f} trillion won in 2026" in page


def test_whole_lives_of_koreas_people_beside_lives_from_60(command, few_koreans):
    status, out, _ = command("run", "current", "law2026", "--out", "a")
    page = page_in("a")
    assert status == 0
    assert "sum of synthetic people's lives" in out
    assert "built-in ones, who stand for everyone in Korea" in page
    assert "Current law [current]" in page and "Current law [law2026]" in page
    assert "everyone who ever pays" in page and "those who live to 60" in page
    assert not re.search("born in 19[23]", out)
    assert_every_gain_names_its_financing(page)

    cells = pd.read_csv("a/cells.csv").query("scenario == 'current' and birth_year == 2020")
    means = cells[KINDS].mul(cells["members"], axis=0).sum() / cells["members"].sum()
    assert "".join(f"<td>{mean / 1e6:.1f}</td>" for mean in means) in page
    assert "Women" in page and "Mainly regional" in page
    assert set(pd.read_parquet("a/members.parquet")["financing"]) == {"unpaid"}
