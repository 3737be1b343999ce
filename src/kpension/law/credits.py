"""Months credited for children and for military service (Act arts. 18 and 19)."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from kpension.arrays import Floats
from kpension.law.statute import Law

# Assumed where they are not known: the ages at each birth, and at the end of military service.
AGES_AT_BIRTHS, AGE_AFTER_SERVICE = 30 + 2 * np.arange(10), 22
# Who share the months equally, unless they choose otherwise.
PARENTS = 2
_BY_ORDER = ("first_child_months", "second_child_months", "later_child_months")


def child_months(law: Law, years_of_birth: Sequence[ArrayLike]) -> Floats:
    """For both parents together. Each child's year, eldest first, picks the rule for that child."""
    total = np.zeros(())
    for order, year in enumerate(years_of_birth):
        earned = law.rule(_BY_ORDER[min(order, 2)]).at(year)
        total = np.minimum(total + earned, law.rule("most_child_months").at(year))
    return np.asarray(total)


def military_months(law: Law, served: ArrayLike, year_ended: ArrayLike) -> Floats:
    enough = np.asarray(served) >= law.rule("fewest_military_months").at(year_ended)
    return np.asarray(enough * np.minimum(served, law.rule("most_military_months").at(year_ended)))
