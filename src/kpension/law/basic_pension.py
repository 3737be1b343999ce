"""The Basic Pension (기초연금), and its offset against a National Pension."""

from typing import Any

import numpy as np

from kpension.law.statute import series


def basic_rule(name: str) -> float:
    return series("basic_pension", name).steps[-1][1]


def basic_pension(standard: Any, pension: Any, a_based_part: Any, couple: bool = False) -> Any:
    """For someone who passes the means test. All amounts are monthly, in the same money.

    Above the exempt pension it falls won for won, to no less than the offset leaves.
    """
    guaranteed, exempt = basic_rule("guaranteed"), basic_rule("exempt")
    left = np.maximum(standard - basic_rule("offset") * a_based_part, 0) + guaranteed * standard
    amount = np.minimum(np.maximum(left, (1 + exempt) * standard - pension), standard)
    return amount * (1 - couple * basic_rule("couple_cut"))
