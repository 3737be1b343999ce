"""The pensions of those over 64, against snapshots and one person."""

import numpy as np
import pandas as pd
import pytest

import kpension as kp
from tests.support.made_up import career_rows, detailed_career

CURRENT = kp.load_scenario("current")
PUBLIC = "old_age_krw + disability_krw + survivor_krw + basic_pension_krw"


def from_snapshot(rows, line):
    def mean(values, among=rows):
        return np.average(values, weights=among["weight"])

    def median(values, among=rows):
        return float(np.quantile(values, 0.5, weights=among["weight"], method="inverted_cdf"))

    public = rows.eval(PUBLIC)
    pensioners = rows[rows["old_age_krw"] > 0]
    return {
        "people": rows["weight"].sum(),
        "share_with_old_age": mean(rows["old_age_krw"] > 0),
        "share_with_national": mean(public > rows["basic_pension_krw"]),
        "share_with_public": mean(public > 0),
        "mean_old_age_krw": mean(pensioners["old_age_krw"], pensioners),
        "median_old_age_krw": median(pensioners["old_age_krw"], pensioners),
        "mean_public_krw": mean(public),
        "median_public_krw": median(public),
        "share_below_line": mean(public < line),
    }


@pytest.mark.parametrize("are_koreans", [True, False])
def test_it_agrees_with_the_snapshots(few_koreans, are_koreans):
    people = few_koreans if are_koreans else kp.read_careers(career_rows())
    years = [2026, 2050] if are_koreans else [2070]
    table = kp.adequacy(people, CURRENT, years=years, line=600_000).set_index(["year", "sex"])
    for year in years:
        rows = kp.snapshot(people, CURRENT, year).query("year - birth_year > 64")
        rows = rows[~rows["assumed_spouse"]]
        line = 600_000 * CURRENT.economy.a_value(year) / CURRENT.economy.a_value(2026)
        expected = {sex: from_snapshot(of_sex, line) for sex, of_sex in rows.groupby("sex")}
        expected["all"] = from_snapshot(rows, line)
        gap = 1 - expected["female"]["mean_public_krw"] / expected["male"]["mean_public_krw"]
        for sex, figures in expected.items():
            figures["gender_gap"] = gap
            assert table.loc[(year, sex), list(figures)].to_dict() == pytest.approx(figures)


def test_the_replacement_rate_falls_behind_wages(few_koreans):
    """Thirty years on the A value, at 43% for forty, earn 32.25%. Then prices gain 2%, wages 4%."""
    steady = CURRENT.reform("steady", wage_growth=0.04, inflation=0.02)
    couple = [detailed_career(n, 2000, paid=range(29, 59), partner_id=3 - n) for n in (1, 2)]
    table = kp.adequacy(kp.read_careers(pd.concat(couple)), steady).query("sex == 'all'")
    assert table["year"].tolist() == list(range(2065, 2101, 5))
    expected = 0.3225 * (1.02 / 1.04) ** (table["year"] - 2065)
    assert table["replacement_rate"].tolist() == pytest.approx(expected.tolist())


def test_years_without_the_elderly_are_refused(few_koreans):
    people = kp.read_careers(detailed_career(1, 2000, paid=[30]))
    with pytest.raises(kp.InputError, match="nobody is over 64"):
        kp.adequacy(people, CURRENT, years=2030)
