"""The answer, the one table and the bridge, against the engine's own tables."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import kpension as kp
from kpension.lifetime.scope import Scope
from kpension.report.analysis import analyse, cohort_means
from kpension.report.contents.lifetime import lifetime_document
from kpension.report.defaults import labelled_apart
from kpension.report.words import Words
from kpension.studies.bridge import bridges
from tests.support.made_up import steady_career

pytestmark = pytest.mark.xdist_group("opening")
INCOMES = (0.4, 0.7, 1.0, 1.3, 1.6)


@pytest.fixture(scope="module")
def careers():
    births = (1950, 1970, 2000, 2020)
    people = [steady_career(f"{born}-{i}", born, i) for born in births for i in INCOMES]
    return kp.read_careers(pd.concat(people))


def document_of(careers, *scenarios, lang="en"):
    loaded = [kp.load_scenario(s) if isinstance(s, str) else s for s in scenarios]
    return lifetime_document(analyse(careers, labelled_apart(loaded), Scope()), Words(lang))


@pytest.fixture(scope="module")
def reform_2025(careers):
    return document_of(careers, "law2024", "law2026", lang="ko")


def test_the_2025_reform_is_named_with_its_before_and_after(reform_2025):
    assert "2025년 국민연금 개혁" in reform_2025.title
    assert reform_2025.summary.scenarios == ["개혁 전", "개혁 후"]
    before, after = (
        kp.project_fund(s).milestones["depletion_year"][0] for s in ("law2024", "law2026")
    )
    assert len(reform_2025.answer) == 3
    assert f"{before}년에서 {after}년으로 {after - before}년 늦춰진다" in reform_2025.answer[0]


def test_the_table_has_the_figures_of_the_public_functions(reform_2025, careers):
    fund, law = kp.project_fund("law2026"), kp.load_scenario("law2026")
    unpaid, closed = (
        kp.simulate(careers, scenario).members.groupby("birth_year").mean(numeric_only=True) / 1e4
        for scenario in (law, kp.financed(law))
    )
    expected = [
        fund.milestones["depletion_year"][0],
        100 * fund.yearly["paygo_cost_rate"].max(),
        fund.indicators["unfunded_krw"][0] / 1e12,
        unpaid["monthly_pension_krw"][2020],
        *(case["net_transfer_krw"][born] for case in (unpaid, closed) for born in (1970, 2020)),
    ]
    lines = reform_2025.summary.lines
    assert [line.values[1] for line in lines] == pytest.approx(expected)
    differences = [line.values[1] - line.values[0] for line in lines]
    assert [line.changes[1] for line in lines] == pytest.approx(differences)


def test_only_the_cost_to_the_budget_is_called_a_fiscal_effect(reform_2025):
    with_the_word = [
        table.name
        for table in reform_2025.tables
        if "재정효과" in " ".join([table.caption, *table.rows.columns])
    ]
    assert with_the_word == ["0_law2026-costs"]


def test_a_change_that_is_zero_gets_no_chart(careers):
    law = kp.load_scenario("law2026")
    document = document_of(careers, law, law.reform("same", contribution_rate={"shift": 0}))
    assert not [chart.name for chart in document.charts if "change" in chart.name]
    assert document.answer[1] == "No cohort or income group gains or loses over a lifetime."


def test_blank_cells_are_not_said_to_be_unchanged(careers):
    scenarios = [kp.load_scenario(name) for name in ("choi2021", "rate_11")]
    analysis = analyse(careers, scenarios, Scope.of({"min_cell_size": 2}))
    document = lifetime_document(analysis, Words("en"))
    assert document.answer == ["Every cell is under the minimum size, and is left blank."]
    assert not document.charts


def test_a_cohort_with_one_blank_cell_has_no_mean():
    incomes = {1970: np.linspace(0.4, 1.6, 10), 1972: np.linspace(0.4, 1.6, 9)}
    people = [steady_career(f"{born}-{i}", born, i) for born in incomes for i in incomes[born]]
    result = kp.simulate(kp.read_careers(pd.concat(people)), "choi2021", min_cell_size=2)
    means = cohort_means(result, "net_transfer_krw")
    of_members = result.members.groupby("birth_year")["net_transfer_krw"].mean()
    assert means.index.tolist() == [1970, 1972]
    assert means[1970] == pytest.approx(of_members[1970], rel=1e-12)
    assert np.isnan(means[1972])


def test_another_discount_rate_is_not_passed_off_as_a_reform(careers):
    base = kp.load_scenario("choi2021")
    document = document_of(careers, base, base.reform("dear", discount_rate=0.06))
    assert "discounted at different rates" in document.answer[-1]


def test_a_reform_that_acts_only_through_the_fund_is_charted_in_that_case(careers):
    law = kp.load_scenario("law2026")
    document = document_of(careers, law, law.reform("subsidy", state_subsidy=0.005))
    assert "neither gains nor loses over a lifetime if nobody pays" in document.answer[1]
    assert "does not count the taxes" in document.answer[-1]
    assert "contributions close the gap" in document.charts[1].figure.title


def test_several_reforms_are_answered_by_their_ends(careers):
    law = kp.load_scenario("law2026")
    reforms = [
        law.reform(f"at {rate}", contribution_rate={2035: rate}) for rate in (0.3, 0.1, 0.14)
    ]
    fund, young, *_ = document_of(careers, law, *reforms).answer
    assert "soonest under “at 0.1”" in fund and "latest under “at 0.3” (after 2100" in fund
    assert "the best reform is “at 0.1”" in young


def test_the_bridge_starts_at_the_published_year_and_ends_at_ours():
    law = kp.load_scenario("law2026")
    results = [kp.project_fund(s) for s in ("law2024", law.reform("own", fund_return=0.05), law)]
    before, after = bridges(results)
    # The government's years: 2056 before the reform, and 2064 after it.
    assert (before.published_year, after.published_year) == (2056, 2064)
    assert list(after.steps) == ["valuation", "actual_economy", "actual_fund", "own_changes"]
    on_old_path = replace(law, fund=replace(law.fund, opening_fund=after.projected_fund))
    steps = ["valuation2023_reformed", on_old_path, law, results[1].scenario]
    years = [kp.project_fund(step).milestones["depletion_year"][0] for step in steps]
    assert [int(time) for time in after.steps.values()] == years
    valuation = kp.project_fund("valuation2023_reformed").yearly.set_index("year")
    assert (after.projected_fund, after.actual_fund) == (valuation["fund_krw"][2025], 1458e12)


def test_a_studys_base_has_no_bridge():
    assert not bridges([kp.project_fund(name) for name in ("nabo2019", "valuation2023", "kdi2016")])
