"""The back-test, against the same scores worked out from a register's rows."""

import numpy as np
import pytest

import kpension as kp
from kpension.law.national.a_value import ACTUAL_A_VALUES
from tests.support.worlds import ceiling, world

ROWS = world(people=3000).rows(capped=True)


def measures(years, groups):
    """From a row for each person and year, in which only the years after 2005 are the model's."""
    later = years[years["year"] > 2005]
    people = later.groupby("person_id").agg(
        sex=("sex", "first"), born=("birth_year", "first"), years=("density", "sum")
    )
    people["earnings"] = (later["density"] * later["income"]).groupby(later["person_id"]).sum()
    people["ten"] = years.groupby("person_id")["density"].sum().round(9) >= 10
    grouped = people.assign(born=people["born"] // 5, everyone=0).groupby(groups)
    return grouped.size(), {
        "years_paid": grouped["years"].mean(),
        "years_paid_sd": grouped["years"].std(ddof=0),
        "ten_years": grouped["ten"].mean(),
        "relative_income": grouped["earnings"].sum() / grouped["years"].sum(),
    }


@pytest.mark.parametrize("model", ["fixed_effects", "dynamic"])
def test_the_scores_are_those_of_a_fit_to_the_earlier_rows(model):
    scores = kp.backtest_careers(kp.read_register(ROWS), 2005, seed=3)
    scores = scores.set_index(["model", "measure"]).loc[model]

    earlier = kp.read_register(ROWS.query("year <= 2005"))
    careers = kp.fit_careers(earlier, model=model, seed=3).careers.to_frame()
    careers["year"] = careers["birth_year"] + careers["age"]
    rows = ROWS.merge(careers[["person_id", "year", "density", "relative_income"]])
    a_value = ACTUAL_A_VALUES.at(rows["year"])
    actual = rows.assign(density=rows["months_paid"] / 12, income=rows["monthly_income"] / a_value)
    predicted = rows.assign(
        density=rows["density"].where(rows["year"] > 2005, actual["density"]),
        income=np.minimum(rows["relative_income"], ceiling(rows["year"]) / a_value),
    )
    people, true = measures(actual, ["sex", "born"])
    for name, values in measures(predicted, ["sex", "born"])[1].items():
        errors = (values - true[name]).abs()
        expected = [
            measures(actual, "everyone")[1][name][0],
            measures(predicted, "everyone")[1][name][0],
            np.average(errors, weights=people),
            errors.max(),
            len(errors),
            people.sum(),
        ]
        assert list(scores.loc[name, "actual":"people"]) == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize("year", [1987, 2015])
def test_a_year_that_cuts_nothing_off_is_refused(year):
    with pytest.raises(kp.InputError, match="the register runs from 1988 to 2015"):
        kp.backtest_careers(kp.read_register(ROWS), year)


def test_a_register_with_nobody_on_both_sides_of_the_year_is_refused():
    register = kp.read_register(ROWS.query("birth_year < 1946 or birth_year > 1990"))
    with pytest.raises(kp.InputError, match="nobody who had paid by 2006 was seen in a later"):
        kp.backtest_careers(register, 2006)
