import numpy as np
import pandas as pd
import pytest

import kpension as kp
from tests.support.made_up import steady_career


def replacement(scenario, income, years):
    careers = kp.read_careers(steady_career(1, 2010, income, range(60 - years, 60)))
    return kp.simulate(careers, scenario).members["replacement_rate"][0]


@pytest.mark.parametrize(
    ("name", "income", "years", "expected"),
    [
        ("full_career_formula", 1.0, 12, 0.4),
        ("full_career_formula", 2.0, 42, 0.4 * (1 / 2 + 1) / 2),
        ("full_career_formula", 0.1, 20, 1.0),
        ("us_formula", 0.2, 40, 0.9),
        ("us_formula", 1.0, 35, 0.9 * 0.220872 + 0.32 * 0.779128),
        ("us_formula", 2.0, 40, (0.9 * 0.220872 + 0.32 * 1.110493 + 0.15 * 0.668635) / 2),
        ("us_formula", 1.0, 14, 0.9 * 0.220872 + 0.32 * (0.4 - 0.220872)),
    ],
)
def test_the_built_in_formulas_by_hand(name, income, years, expected):
    assert replacement(kp.load_scenario(name), income, years) == pytest.approx(expected)


def test_a_user_can_write_the_acts_formula_again(small_sample, base):
    def act(members):
        rate = np.where(
            members.years < 1999, 0.7, np.clip(0.5 - 0.005 * (members.years - 2008), 0.4, 0.5)
        )
        rate[(members.years >= 1999) & (members.years < 2008)] = 0.6
        weight = np.where(members.years < 1999, 0.75, 1)
        density = members.density
        density *= rate / 40 * (1 + weight * members.mean_income[:, None]) / (1 + weight)
        return density.sum(axis=1)

    pd.testing.assert_frame_equal(
        kp.simulate(small_sample, base.reform("choi2021", formula=act)).cells,
        kp.simulate(small_sample, base).cells,
        rtol=1e-10,
    )


def test_a_formula_can_build_on_the_law(base):
    floor = base.reform(
        "floor", formula=lambda members: np.maximum(members.statutory_pension, 0.25)
    )
    assert [replacement(floor, 1.0, years) for years in (10, 40)] == pytest.approx([0.25, 0.4])


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        (lambda members: members.density, "not one pension a person"),
        (lambda members: -members.mean_income, "it gave -1"),
        (lambda members: members.mean_income * np.nan, "it gave nan"),
        (lambda members: 500_000, "multiple of the A value"),
    ],
)
def test_a_formula_that_gives_no_pension_is_refused(formula, message, base):
    with pytest.raises(kp.InputError, match=message):
        replacement(base.reform("mine", formula=formula), 1.0, 20)
