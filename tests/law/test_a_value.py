import numpy as np
import pytest

from kpension.law.national.a_value import computed_a_value, in_force_next_year
from kpension.law.national.act import national_law
from kpension.law.schedule import Schedule

YEARS = np.arange(2030, 2034)
MONEY = {"mean_income": np.array([100, 120, 150, 180.0]), "prices": np.array([1, 1, 1.25, 1.5])}


def test_three_years_are_averaged_at_the_last_ones_prices():
    """By hand: 2032 is (125 + 150 + 150) / 3, and 2033 is (180 + 180 + 180) / 3."""
    computed = computed_a_value(national_law(), YEARS, **MONEY)
    assert computed == pytest.approx([100, 320 / 3, 425 / 3, 180])
    assert in_force_next_year(computed) == pytest.approx([100, 100, 320 / 3, 425 / 3])


def test_the_years_averaged_are_those_of_the_law_in_each_year():
    law = national_law().reformed({"a_value_years": Schedule.of({1988: 3, 2032: 1})})
    assert computed_a_value(law, YEARS, **MONEY) == pytest.approx([100, 320 / 3, 150, 180])
