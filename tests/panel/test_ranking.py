"""Expected groups are worked by hand from the rule in Stata's manual, [D] pctile."""

import numpy as np
import pytest

from kpension.panel.ranking import group_of, upper_limits


@pytest.mark.parametrize(
    ("income", "weight", "expected"),
    [
        (range(1, 11), [1] * 10, [1, 1, 2, 2, 3, 3, 4, 4, 5, 5]),
        (range(1, 8), [1] * 7, [1, 1, 2, 3, 3, 4, 5]),
        ([1, 1, 1, 2, 3], [1] * 5, [1, 1, 1, 4, 5]),
        ([3, 1, 2], [1] * 3, [4, 1, 2]),
        ([1, 2, 3, 4], [6, 2, 1, 1], [1, 4, 5, 5]),
        (range(1, 11), [0.1] * 10, [1, 1, 2, 2, 3, 3, 4, 4, 5, 5]),
        ([7], [1], [1]),
    ],
)
def test_groups_follow_xtile(income, weight, expected):
    income = np.array(income, float)
    limits = upper_limits(income, np.array(weight, float))
    assert group_of(income, limits).tolist() == expected
