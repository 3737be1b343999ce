"""The cut in the pension of someone who goes on earning (소득활동 감액, Act art. 63-2)."""

import numpy as np
from numpy.typing import ArrayLike

from kpension.arrays import Floats
from kpension.law.statute import DatedRules


def earnings_cut(
    law: DatedRules, year: ArrayLike, *, pension: Floats | float, over_a_value: Floats | float
) -> Floats:
    """In won a month, for monthly earnings that are this far above the A value.

    The excess falls into bands of a million won. The cut is 5% of the first band, 10% of the
    second, and so on to 25% of the fifth, which has no end. It is at most half the pension. From
    2025 an excess of under two million won brings no cut at all.
    """
    band = law.at("earnings_test_band", year)
    step = law.at("earnings_test_step", year)
    full_bands = np.clip(over_a_value // band, 0, law.at("earnings_test_bands", year) - 1)
    cut_in_full_bands = step * band * full_bands * (full_bands + 1) / 2
    cut_in_last_band = step * (full_bands + 1) * (over_a_value - full_bands * band)

    largest_cut = law.at("earnings_test_most", year) * pension
    is_tested = over_a_value >= law.at("earnings_test_from", year)
    return np.where(is_tested, np.minimum(cut_in_full_bands + cut_in_last_band, largest_cut), 0.0)
