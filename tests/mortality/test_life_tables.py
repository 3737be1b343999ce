import numpy as np
import pandas as pd
import pytest

import kpension as kp
from kpension.mortality.selection import by_quintile
from kpension.studies.npri2015 import closed_at_100
from tests.support.deaths import rate_rows


def table_of(probabilities):
    """By year, from age 110."""
    rows = [(y, 110 + at, q) for y, its in probabilities.items() for at, q in enumerate(its)]
    return kp.read_mortality(pd.DataFrame(rows, columns=["year", "age", "qx"])).rates()


SHORT = table_of({2000: [0.5, 0.5, 0.9], 2001: [0.4, 0.2, 0.9], 2002: [0.1, 0.1, 0.9]})


def test_period_and_cohort_values_by_hand():
    # Nobody outlives 112, and deaths fall at mid-year.
    assert SHORT.life_expectancy(110)["life_expectancy"][0] == pytest.approx(0.5 + 0.5 + 0.25)
    assert list(SHORT.life_expectancy(110, cohort=True)["life_expectancy"]) == pytest.approx([1.4])
    assert list(SHORT.life_table(birth_year=1890)["lx"]) == pytest.approx([100_000, 50_000, 40_000])
    assert SHORT.annuity(110, 0.25)["annuity"][0] == pytest.approx(1 + 0.5 / 1.25 + 0.25 / 1.25**2)
    assert SHORT.annuity(110, 0, cohort=True)["annuity"][0] == pytest.approx(1.9)


def test_a_cohort_that_outlives_the_rates_is_refused():
    with pytest.raises(kp.InputError, match="needs the year 2003"):
        SHORT.life_table(birth_year=1891)


def test_official_life_expectancies_come_back(korea, shared):
    official = pd.read_csv(shared / "mortality/korea_life_table_1970_2023.csv")
    official = official.query("sex == 'female' and year == 2023")["ex_years"]
    np.testing.assert_allclose(korea.rates("female").life_table(2023)["ex"], official, atol=0.05)


def test_the_reports_life_expectancies_follow_from_its_probabilities(shared):
    printed = pd.read_csv(shared / "npri2015/life_expectancy_male.csv")
    q5 = printed.pivot(index="year", columns="age_from", values="national_q5")
    national = closed_at_100("male", q5.index.to_numpy(), q5.to_numpy()[:, :-1])
    for basis, table in (("national", national), ("pensioner", national.for_pensioners())):
        ours = pd.concat(table.life_table(year)["ex"] for year in q5.index)
        np.testing.assert_allclose(ours, printed[f"{basis}_ex_years"], atol=0.01)
    # Table V-10, at 62 in 2022.
    assert national.life_expectancy(62)["life_expectancy"][1] == pytest.approx(23.03, abs=0.01)


def test_pensioners_factors_apply_to_five_years_at_once_and_can_fade():
    nation = kp.read_mortality(rate_rows()).rates()
    pensioners = nation.for_pensioners({60: 0.5, 70: 0.8}, fade=(1990, 2010))

    def q5(table, year, age):
        alive = table.life_table(year)["lx"]
        return 1 - alive[age + 5] / alive[age]

    for year, age, factor in ((1990, 65, 0.5), (1990, 90, 0.8), (2000, 60, 0.75), (2015, 60, 1)):
        assert q5(pensioners, year, age) == pytest.approx(factor * q5(nation, year, age))


def test_the_extension_continues_a_logistic_curve():
    def curve(ages):
        return 1 / (1 + np.exp(12 - 0.115 * ages))

    rows = rate_rows().assign(mx=lambda r: np.where(r["age"] < 85, 0.01, curve(r["age"])))
    table = kp.read_mortality(rows).rates()
    np.testing.assert_allclose(table.extended(114).rates[0, -15:], curve(np.arange(100, 115)))
    with pytest.raises(kp.InputError, match="needs ages up to 74"):
        table.within(ages=(60, 70)).life_expectancy()


def test_quintiles_keep_the_nations_survival_and_their_hazard_ratios():
    nation = np.exp(-0.004 * np.expm1(0.12 * np.arange(53)) / 0.12)
    curves = by_quintile(nation, "male")
    np.testing.assert_allclose(curves.mean(axis=0), nation)
    ratios = np.log(curves[0, 1:]) / np.log(curves[4, 1:])
    assert ratios == pytest.approx(ratios[0]) and ratios[0] > 1.5


@pytest.mark.parametrize("open_age", [80, 100])
def test_grouped_ages_give_nearly_the_single_ages_annuity(open_age, shared, korea):
    rows = pd.read_csv(shared / "mortality/korea_life_table_1970_2023.csv").query(
        "sex == 'male' and year == 2023 and age >= 60"
    )
    grouped = rows.groupby(np.minimum(rows["age"] // 5 * 5, open_age)).agg(
        lx=("lx_survivors", "first"), dx=("dx_deaths", "sum"), Lx=("person_years_lived", "sum")
    )
    coarse = kp.read_mortality(grouped.assign(year=2023)).rates().annuity(65, 0.02)["annuity"][0]
    assert coarse == pytest.approx(
        korea.rates("male").annuity(65, 0.02)["annuity"].iloc[-1], abs=0.08
    )


def test_the_built_in_rates_hold_after_their_last_year():
    men = kp.korean_death_rates("male")
    assert men.life_table(birth_year=2040)["mx"][90] == men.life_table(2100)["mx"][90]
