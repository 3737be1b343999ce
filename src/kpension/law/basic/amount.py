"""The Basic Pension's amount, and its offset against a National Pension."""

import numpy as np
from numpy.typing import ArrayLike

from kpension.arrays import Floats
from kpension.law.statute import DatedRules


def basic_pension(
    law: DatedRules,
    year: ArrayLike,
    *,
    standard: Floats | float,
    national_pension: Floats | float,
    a_based_part: Floats | float,
    couple: bool = False,
) -> Floats:
    """For someone of age who passes the means test (Basic Pension Act arts. 5 to 8).

        after the offset = max(S - 2/3 R, 0) + S/2
        tapered          = 2.5 S - N
        Basic Pension    = the greater of the two, and at most S

    S is the standard amount, N the National Pension without allowances, and R its A-based part
    before any early or deferred factor. All are monthly, in the same money. So S is paid whole up
    to N = 1.5 S, and then falls won for won. Each of two recipient spouses loses a further 20%.
    """
    offset = law.at("basic_pension_offset", year) * a_based_part
    guaranteed = law.at("basic_pension_guaranteed", year) * standard
    after_offset = np.maximum(standard - offset, 0) + guaranteed

    exempt_pension = law.at("basic_pension_exempt", year) * standard
    tapered = standard + exempt_pension - national_pension

    single = np.minimum(np.maximum(after_offset, tapered), standard)
    return single * share_for_a_couple(law, year, both_draw=True) if couple else np.asarray(single)


def share_for_a_couple(law: DatedRules, year: ArrayLike, *, both_draw: ArrayLike) -> Floats:
    """What each spouse keeps of it: 80% if both draw it (Basic Pension Act art. 8)."""
    return np.asarray(1 - np.multiply(both_draw, law.at("basic_pension_couple_cut", year)))
