"""Time credited for children and for military service (Act arts. 18 and 19)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from kpension.arrays import Floats
from kpension.law.statute import DatedRules


@dataclass(frozen=True)
class Credits:
    """Insured years for which nothing was paid. They count towards the qualifying years."""

    child_years: Floats | float
    military_years: Floats | float

    @property
    def years(self) -> Floats | float:
        """Of both kinds."""
        return self.child_years + self.military_years


NO_CREDITS = Credits(child_years=0.0, military_years=0.0)


def child_credit_months(
    law: DatedRules, birth_years: Sequence[ArrayLike], *, children: ArrayLike
) -> Floats:
    """The months that both parents get between them (Act art. 19).

    `birth_years` are the children's, eldest first, and each picks the law for that child. A
    person has only the first `children` of them.
    """
    months = np.zeros(np.shape(children))
    for elder_children, year in enumerate(birth_years):
        if elder_children == 0:
            earned = law.at("first_child_credit", year)
        elif elder_children == 1:
            earned = law.at("second_child_credit", year)
        else:
            earned = law.at("later_child_credit", year)
        # A limit that is lowered later takes away no months that are already credited.
        room = np.maximum(law.at("most_child_credit", year) - months, 0)
        has_this_child = np.asarray(children) > elder_children
        months = months + has_this_child * np.minimum(earned, room)
    return months


def military_credit_months(
    law: DatedRules, year_ended: ArrayLike, *, months_served: ArrayLike
) -> Floats:
    """The months served, up to a limit (Act art. 18).

    A service earns nothing if it was too short, or if it began before there was a credit, which
    was in 2008 (Act 8541 addenda art. 19). It is taken to end with June of `year_ended`.
    """
    end_of_june = 12 * np.asarray(year_ended) + 6
    year_began = (end_of_june - np.asarray(months_served, np.int64)) // 12
    began_in_time = law.at("most_military_credit", year_began) > 0
    long_enough = np.asarray(months_served) >= law.at("shortest_credited_service", year_ended)
    credited = np.minimum(months_served, law.at("most_military_credit", year_ended))
    return np.asarray((began_in_time & long_enough) * credited)


def paid_by_state(
    law: DatedRules, year: ArrayLike, *, child_cost: Floats, military_cost: Floats
) -> Floats:
    """What the state pays into the fund for the pensions that credits add (Act arts. 18 and 19)."""
    for_children = law.at("child_credit_state_share", year) * child_cost
    for_service = law.at("military_credit_state_share", year) * military_cost
    return for_children + for_service
