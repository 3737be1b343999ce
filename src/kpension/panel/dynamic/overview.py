"""A first look at a register: which ages it shows, what is usual, and whether it is capped."""

from dataclasses import dataclass, fields
from functools import cached_property
from typing import Self

import numpy as np
from scipy.sparse import csc_array

from kpension.arrays import Booleans, Floats, Integers
from kpension.panel.dynamic.ceiling import at_the_ceiling, over_the_ceiling
from kpension.panel.dynamic.lives import AGES, GROUPS, SEXES, TABLE, Lives, PaidYears
from kpension.panel.people import CAREER_AGES
from kpension.panel.register import UNOBSERVED, Histories

# An age is shown if at least this many people of a sex were seen at it.
FEWEST_AT_AN_AGE = 5
# So is one with such an age within this many years on either side, as between a survey's waves.
_YEARS_BETWEEN = 2
# No register of all members has so small a share of unpaid years.
_FEW_UNPAID = 0.1


@dataclass(frozen=True)
class Overview:
    """Sums over people. Heads and the counts of years are not weighted."""

    # By sex.
    heads: Floats
    weight: Floats
    # Sex by age.
    heads_seen: Floats
    # Sex by cohort by age.
    years_seen: Floats
    years_paid: Floats
    # The years with each number of months paid, from 0 to 12.
    by_months: Floats
    # Counts of years.
    at_ceiling: int
    over_ceiling: int
    unseen_before_paying: int

    @classmethod
    def of(cls, people: Histories, first_year: int) -> Self:
        lives = Lives.of(people)
        is_seen = lives.months != UNOBSERVED
        seen = (people.months != UNOBSERVED).astype(float)
        sex = people.female.astype(np.int64)
        years_seen = _sums_by(lives.group, GROUPS, people.weight, seen)

        paid_years = PaidYears.of(people)
        months = people.months.take(AGES * paid_years.person + paid_years.age)
        weight = people.weight.take(paid_years.person)
        months_paid = np.bincount(paid_years.cell, weight * months, GROUPS * AGES)
        by_months = np.bincount(months, weight, 13).astype(float)
        by_months[0] = years_seen.sum() - by_months.sum()
        return cls(
            heads=np.bincount(sex, minlength=len(SEXES)).astype(float),
            weight=np.bincount(sex, people.weight, len(SEXES)).astype(float),
            heads_seen=_sums_by(sex, len(SEXES), np.ones(len(people)), seen),
            years_seen=years_seen.reshape(TABLE),
            years_paid=months_paid.reshape(TABLE) / 12,
            by_months=by_months,
            at_ceiling=int(np.count_nonzero(at_the_ceiling(paid_years))),
            over_ceiling=int(np.count_nonzero(over_the_ceiling(paid_years))),
            unseen_before_paying=int(
                np.count_nonzero(lives.from_year(first_year) & ~is_seen & ~lives.has_paid)
            ),
        )

    def __add__(self, other: "Overview") -> "Overview":
        return Overview(*(getattr(self, f.name) + getattr(other, f.name) for f in fields(self)))

    @property
    def mean_weight(self) -> float:
        """Weights are divided by this, so that their scale does not say how much is known."""
        return float(self.weight.sum() / self.heads.sum())

    @property
    def is_capped(self) -> bool:
        """A survey's incomes run on past the ceiling, and a register's pile up at it."""
        return self.at_ceiling > self.over_ceiling

    @property
    def shows_only_work(self) -> bool:
        """Like a panel of wages, whose people were chosen because they worked in every year."""
        return bool(self.by_months[0] < _FEW_UNPAID * self.by_months.sum())

    @cached_property
    def shown(self) -> Booleans:
        """Sex by age."""
        is_seen = self.heads_seen >= FEWEST_AT_AN_AGE
        years_later = CAREER_AGES - CAREER_AGES[:, None]
        is_just_after = (years_later >= 0) & (years_later <= _YEARS_BETWEEN)
        return np.asarray((is_seen @ is_just_after) & (is_seen @ is_just_after.T))


def _sums_by(group: Integers, groups: int, weight: Floats, by_age: Floats) -> Floats:
    """Weighted sums, from people by age to group by age."""
    members = csc_array((weight, group, np.arange(len(group) + 1)), (groups, len(group)))
    return np.asarray(members @ by_age)
