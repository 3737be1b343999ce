"""What the state pays in: outright, for credits, and for the contributions of the low-paid."""

import numpy as np
import pytest

import kpension as kp
from kpension.fund.people import model
from kpension.fund.shocks import Rescaling, Shocks
from tests.support.one_couple import Person, rows_of, spell

pytestmark = pytest.mark.usefixtures("few_koreans")

NOW = kp.load_scenario("korea2026")
LAW = kp.load_scenario("law2026")
# On half of the A value until 2034, and then on all of it.
LOW_PAID = Person(1995, "male", 2, spell(25, 39, 0.5) | spell(40, 59, 1.0), bought=(38, 2))


def yearly(scenario, person=None, until=2040):
    careers = kp.read_careers(rows_of([person])) if person else None
    return kp.project_fund(scenario, until=until, careers=careers).yearly.set_index("year")


@pytest.mark.parametrize("base", [NOW, LAW], ids=["people", "cohorts"])
def test_a_subsidy_goes_into_the_fund_from_its_year(base):
    old = yearly(base, until=2031)
    reform = base.reform("x", state_subsidy={2030: 0.01}, state_subsidy_krw={2031: 5e12})
    more = yearly(reform, until=2031).select_dtypes("number") - old.select_dtypes("number")
    first, second = 0.01 * old.loc[2030:, "gdp_krw"] + [0, 5e12]
    assert not more.loc[:2029].to_numpy().any()
    assert more.loc[2030:, "state_subsidy_krw"].tolist() == pytest.approx([first, second])
    grown = first * (1 + base.economy.fund_return.at(2031))
    assert more.loc[2030:, "fund_krw"].tolist() == pytest.approx([first, grown + second])


def test_lifetime_values_say_that_nobody_is_charged(caplog):
    careers = kp.read_careers(rows_of([LOW_PAID]))
    notice = "lifetime values charge the subsidy to nobody"
    assert notice in " ".join(kp.simulate(careers, "state_subsidy_1_percent").notices)
    caplog.clear()
    kp.compare(careers, LAW, LAW.reform("x", state_subsidy_krw=1e12))
    assert notice in caplog.text


def test_solving_for_a_subsidy_sums_the_people_once(monkeypatch):
    sums = []
    summed = model.summed
    monkeypatch.setattr(model, "summed", lambda *given: sums.append(1) or summed(*given))
    solved = kp.solve_fund("current", "state_subsidy", measure="fund_krw", year=2100, target=0)
    grid = {"state_subsidy": [0, 0.01], "fund_return": [0.04, 0.05]}
    assert kp.sweep_fund(NOW, grid, until=2030)["fund_krw"].is_unique
    assert len(sums) == 2

    fund = kp.project_fund(NOW.reform("x", state_subsidy=solved["value"].item()), until=2100)
    assert abs(fund.position[-1]) < 1e-9 * fund.position.max()


def test_solving_for_a_depletion_year():
    solved = kp.solve_fund(LAW, "state_subsidy_krw", measure="depletion_year", target=2080)
    reform = LAW.reform("x", state_subsidy_krw=solved["value"].item())
    assert kp.project_fund(reform).milestones["depletion_year"].item() == 2080


@pytest.mark.parametrize(
    ("key", "credit", "today"),
    [
        ("child_credit_state_share", {"births": (30, 32)}, 0.3),
        ("military_credit_state_share", {"military_months": 18}, 1.0),
    ],
)
def test_the_states_share_of_a_credit(key, credit, today):
    person = Person(1990, "male", 3, spell(26, 55, 1.0), **credit)
    old, new = (yearly(one, person, 2060) for one in (NOW, NOW.reform("x", **{key: {2060: 0.6}})))
    ratios = (new["state_subsidy_krw"] / old["state_subsidy_krw"]).loc[2059:]
    assert ratios.tolist() == pytest.approx([1, 0.6 / today])
    assert new["benefits_krw"].equals(old["benefits_krw"])


def test_the_state_pays_its_share_while_a_member_is_low_paid():
    reform = NOW.reform("x", contribution_subsidy={2030: 0.8})
    old, new = yearly(NOW, LOW_PAID), yearly(reform, LOW_PAID)
    # In 2033 he also buys two years back, at his own cost.
    shares = [0, 0.8, 0.8, 0.8, 0.8 / 3, 0.8, 0]
    by_state = (new["state_subsidy_krw"] / old["contributions_krw"]).loc[2029:2035]
    assert by_state.tolist() == pytest.approx(shares)
    for column in ("benefits_krw", "fund_krw"):
        assert new[column].tolist() == pytest.approx(old[column].tolist(), rel=1e-12)

    careers = kp.read_careers(rows_of([LOW_PAID]))
    paid = kp.snapshot(careers, reform, 2030)["contribution_krw"].iloc[0]
    assert paid == pytest.approx(0.2 * 0.115 * 0.5 * NOW.economy.a_value(2030))


def test_shocks_leave_an_outright_subsidy_alone():
    reform = NOW.reform("x", state_subsidy=0.01, contribution_subsidy=0.5)
    central = kp.project_fund(reform, until=2030).flows
    calm, faster = np.zeros((1, 5)), np.log([[1, 1, 1, 1, 1.141 / 1.041]])
    [shocked] = Rescaling(reform, central).flows(Shocks(returns=calm, wages=faster, prices=calm))
    # Wages are 1.141 / 1.041 times as high in 2030, which no pension has followed yet.
    more = central.contribution_subsidy[-1] * 0.1 / 1.041
    np.testing.assert_allclose(
        shocked.subsidy, np.add(central.subsidy, [0, 0, 0, 0, more]), rtol=1e-9
    )


def test_a_financed_fund_stays_at_zero():
    reform = NOW.reform(
        "x", state_subsidy=0.003, contribution_subsidy=0.5, child_credit_state_share=1
    )
    fund = kp.project_fund(kp.financed(reform, "both"), until=2110)
    is_spent = fund.flows.years >= fund.milestones["depletion_year"].item()
    assert is_spent.any()
    assert not fund.position[is_spent].any()
