"""The worked examples are those of KDI (2016)."""

import numpy as np
import pandas as pd
import pytest

import kpension as kp
from kpension.fund.civil_service.cells import SERVICE
from kpension.fund.civil_service.hiring import hires
from kpension.fund.civil_service.model import member_contributions
from kpension.fund.civil_service.mortality import death_probability, mortality_ratios
from kpension.fund.civil_service.pensioner_rates import paid_share, succession_rate
from kpension.fund.civil_service.pensioners import left_behind
from kpension.fund.stocks import aged
from kpension.law.civil.survivor import survivor_pension
from kpension.scenario.civil.settings import AMENDMENTS
from kpension.scenario.civil.tables import own_input

BASE = kp.load_scenario("kdi2016")
BANDS = {"sex": list("MMMMFFFF"), "age": [60, 65, 70, 75] * 2, "persons": 9000, "deaths": 90}


def yearly(base=BASE, until=2040, **changes):
    rows = kp.project_fund(base.reform("x", **changes), until=until).yearly
    return rows.set_index("year").select_dtypes("number")


def men_at(age, value):
    return np.array([np.eye(113)[age] * value, np.zeros(113)])


def test_the_worked_examples():
    law = BASE.civil_service.law
    assert hires(members=1_083_872, members_before=1_081_147, exits=40_150) == 42_875
    members = (SERVICE == 5) * (2289 + 2242) / 2
    assert member_contributions(law, 2015, members=members, capped=4e6) == pytest.approx(7612.08e6)

    theta, nothing = paid_share(), np.zeros((1, 2, 113))
    [gross] = aged(men_at(59, 165.8 / theta[59]), nothing, nothing + 1 - 0.0085, np.array([0.013]))
    assert round((gross * theta).sum(), 1) == 171.5

    widows = left_behind(men_at(79, 2170), dying=0.0646, succession=0.9039)
    assert round(widows[1, 76]) == round(widows.sum()) == 127
    won = left_behind(men_at(60, 143.8 / theta[60]), dying=0.0082, succession=succession_rate())
    assert survivor_pension(law, 2016, pension=won, promised=0.7 * won).sum().round(2) == 0.72


def test_the_worked_example_of_commuting():
    """Of 1,451 who choose a pension, 2.94% commute: 43. All leave at 60, with 25 years."""
    cells = [(o, s, 59, 24, 1451 / 4) for o in ("일반", "교육") for s in ("남", "여")]
    first = yearly(
        until=2016,
        active_members=pd.DataFrame(cells, columns=["직종", "성별", "연령", "재직기간", "인원"]),
        exit_rates=pd.DataFrame({"age": [18, 60], "rate": [0, 1]}),
        take_up=pd.DataFrame({"rate": [1]}),
        pay_table=pd.DataFrame({"monthly_pay": [4e6]}),
        commutation_ratio=0.294,
        mortality_ratio=0,
    ).loc[2015]
    # Twenty of the years are before 2010. Each of the five over twenty gives 1.55 months.
    each = 4e6 * 1.038 * (0.8 * 0.617 + 0.2 * 0.65) * 5 * 1.55
    assert first["lump_sums_krw"] / each == pytest.approx(1451 * 0.0294)


@pytest.mark.parametrize("name", ["kdi2016", "kdi2016_pre_reform", "H2", "S3"])
def test_people_are_conserved_each_year(name):
    rows = yearly(kp.load_scenario(name), None)
    for stock, flows in {
        "insured": "hires - exits",
        "retirement_pensioners": "new_pensioners - pensioner_deaths",
    }.items():
        np.testing.assert_allclose(rows[stock].diff()[1:], rows.eval(flows)[1:], atol=1e-6)
    assert rows["insured"][2015] == pytest.approx(1_083_872)
    np.testing.assert_allclose(rows["subsidy_krw"], rows.eval("outgo_krw - income_krw"))
    assert not rows["fund_krw"].round().any()


def test_without_deaths_every_leaver_takes_a_sum_or_a_pension_or_waits():
    rows = yearly(mortality_ratio=0)
    placed = rows.eval("lump_sum_cases + new_pensioners") + np.diff(rows["waiting"], prepend=0)
    np.testing.assert_allclose(placed, rows["exits"])


def test_the_eight_switches_make_the_reform_and_none_acts_before_2016():
    before = kp.load_scenario("kdi2016_pre_reform")
    old = yearly(before)
    for number in range(1, 8):
        new = yearly(kp.load_scenario(f"R{number}"))
        assert new.loc[2015].equals(old.loc[2015]) and not new["subsidy_krw"].equals(
            old["subsidy_krw"]
        )
    switches = dict.fromkeys(AMENDMENTS, True)
    assert len(switches) == 8 and yearly(before, **switches).equals(yearly())


def test_the_income_cap_binds_once_pay_is_spread():
    pay = pd.DataFrame({"service": [0, 25], "monthly_pay": [3e6, 12e6]})
    lower, higher = (yearly(pay_table=pay, reform_income_cap=on) for on in (True, False))
    assert lower["income_krw"][2015] == higher["income_krw"][2015]
    assert lower["income_krw"][2016] < 0.97 * higher["income_krw"][2016]


def test_own_tables_by_hand():
    cells = [(o, s, 30, 2, 1000) for o in ("일반", "교육") for s in ("남", "여")]
    retired = [(k, s, 70, 100, 2e6) for k in ("퇴직", "유족") for s in ("남", "여")]
    first = yearly(
        active_members=pd.DataFrame(cells, columns=["직종", "성별", "연령", "재직기간", "인원"]),
        pensioners=pd.DataFrame(
            retired, columns=["kind", "sex", "age", "persons", "monthly_pension"]
        ),
        exit_rates=pd.DataFrame({"rate": [0.1]}),
        pay_table=pd.DataFrame({"monthly_pay": [4e6]}),
        mortality_ratio=0,
    ).loc[2015]
    pay, staff = 4e6 * 1.038, 4000 * 1_083_872 / 1_081_147
    assert first[["exits", "insured", "pensioners"]].tolist() == pytest.approx([400, staff, 400])
    assert first["member_contributions_krw"] == pytest.approx(12 * 0.07 * pay * (4000 + staff) / 2)
    for kind in ("retirement", "survivor"):
        assert first[f"{kind}_pensions_krw"] == pytest.approx(200 * 24e6 * 1.013)
    # Three years earn an allowance of 6.5% each. A few wait for a linked pension.
    assert first["retirement_allowance_krw"] == pytest.approx(400 * pay * 3 * 0.065)
    cashing = 400 * (1 - 0.05 * (0.89 + 0.6) / 2)
    assert first["lump_sums_krw"] == pytest.approx(cashing * pay * 3 * 0.78)


def test_nobody_taking_up_a_pension_means_no_new_ones_but_linked():
    assert yearly(take_up=pd.DataFrame({"rate": [0]}), linked_share=0)["new_pensioners"].max() == 0


@pytest.mark.parametrize(
    ("key", "columns", "message"),
    [
        ("exit_rates", {"age": [30, 40], "rate": [0.1, 5]}, "rate.*is not from 0 to 1"),
        ("exit_rates", {"age": [30, 30], "rate": [0.1, 0.2]}, "given twice"),
        ("exit_rates", {"sex": ["male"], "rate": [0.1]}, "every sex"),
        ("exit_rates", {"region": ["a", "b"], "rate": [0.1, 0.2]}, "given twice"),
        ("pay_table", {"monthly_pay": [48e6]}, "monthly_pay.*is not from"),
        ("scheme_mortality", BANDS, "age seems to be in bands; add age_to"),
        ("scheme_mortality", BANDS | {"age_to": 64}, "is under the age"),
        ("pay_table", {"monthly_pay": [420]}, "monthly_pay.*is not from"),
        ("pensioners", {"sex": ["male"], "age": [70]}, "kind"),
    ],
)
def test_a_faulty_table_is_refused(key, columns, message):
    with pytest.raises(kp.InputError, match=f"(?s){key}: .*{message}"):
        BASE.reform("x", **{key: pd.DataFrame(columns)})


@pytest.mark.filterwarnings("error")
def test_a_local_linear_regression_gives_a_straight_line_back():
    ages, national = np.arange(62, 90, 3), np.full((2, 113), 0.02)
    deaths = 1e5 * 0.02 * (0.4 + 0.01 * (ages - 62))
    rows = pd.concat(
        pd.DataFrame({"sex": sex, "age": ages, "persons": 1e5, "deaths": deaths}) for sex in "MF"
    )
    ratios = mortality_ratios(own_input("scheme_mortality", rows, "x"), national)
    np.testing.assert_allclose(ratios[:, [59, 60, 72, 100]], [[1, 0.4, 0.5, 0.67]] * 2)


def test_a_take_up_table_says_nothing_of_shorter_service():
    assert yearly(take_up=pd.DataFrame({"service": [20], "rate": [0.95]})).equals(yearly())


def test_s1_never_has_fewer_members_and_a_headcount_out_of_reach_is_said(caplog):
    ratios = yearly(kp.load_scenario("S1"), 2060)["insured"] / yearly(until=2060)["insured"]
    assert ratios.min() > 0.9999 and ratios[2060] == pytest.approx(1.12, abs=1e-4)
    yearly(headcount={2030: 1e6})
    assert "in 2030 too few leave" in caplog.text


def test_s7_has_the_printed_ratios():
    years = np.array([2014, 2015])
    ratios = death_probability(kp.load_scenario("S7"), years) / death_probability(BASE, years)
    np.testing.assert_allclose(ratios[1][:, [59, 60, 80]], [[1, 0.5, 0.5], [1, 0.52, 0.39]])


def test_the_national_pensions_tools_refuse_it():
    with pytest.raises(kp.InputError, match="only for projections"):
        kp.member_pension("1986-03", BASE, monthly_income=3e6, years=30)
    with pytest.raises(kp.InputError, match="only the National Pension"):
        _ = kp.project_fund(BASE, until=2016).service
