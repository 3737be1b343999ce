"""The split pension of a former spouse (분할연금, Act art. 64)."""

import numpy as np
from numpy.typing import ArrayLike

from kpension.arrays import Floats
from kpension.law.national.old_age import has_enough_years
from kpension.law.statute import DatedRules


def split_share(
    law: DatedRules, year: ArrayLike, *, married_years: Floats, paid_years: Floats
) -> Floats:
    """The share of an old-age pension, without allowances, that goes to the former spouse.

        share = 1/2 * years paid while married / all years paid

    It needs five years paid while married, and both must have reached their pension age.
    """
    is_long_enough = has_enough_years(married_years, law.at("split_least_years", year))
    return np.asarray(is_long_enough * law.at("split_share", year) * married_years / paid_years)
