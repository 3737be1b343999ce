import math

import pytest

from kpension.mortality.gompertz import Gompertz


def test_a_hazard_that_doubles_each_year():
    """With a level of log 2 and a slope of log 2, the cumulative hazard is 2^t - 1."""
    curve = Gompertz(level=math.log(2), slope=math.log(2))
    assert curve.survival(3) == pytest.approx([1, math.exp(-1), math.exp(-3)])


def test_a_curve_has_the_life_expectancy_asked_for():
    assert Gompertz.with_life_expectancy(23.1, 0.1, 40).survival(40).sum() == pytest.approx(23.1)
