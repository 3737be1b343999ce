"""A first look at a register: which ages it shows, what is usual, and whether it is capped."""

from dataclasses import dataclass, fields
from typing import Self

import numpy as np

from kpension.arrays import Booleans, Floats
from kpension.panel.dynamic.ceiling import at_the_ceiling, over_it
from kpension.panel.dynamic.lives import AGES, COHORTS, SEXES, Lives
from kpension.panel.people import CAREER_AGES
from kpension.panel.register import UNOBSERVED

# An age is shown if at least this many people of a sex were seen at it.
FEWEST_AT_AN_AGE = 5
# So is one with such an age within this many years on either side, as between a survey's waves.
_YEARS_BETWEEN = 2


@dataclass(frozen=True)
class Overview:
    """Sums over people. Those called heads are not weighted."""

    # By sex.
    heads: Floats
    weight: Floats
    # Sex by age by cohort.
    heads_seen: Floats
    years_seen: Floats
    years_paid: Floats
    # The years with 1 to 11 months paid.
    part_years: Floats
    # Counts of years.
    at_ceiling: int
    over_ceiling: int
    unseen_before_paying: int

    @classmethod
    def of(cls, lives: Lives, first_year: int) -> Self:
        shape = len(SEXES), AGES, len(COHORTS)
        heads_seen, years_seen, years_paid = np.zeros((3, *shape))
        by_months = np.zeros(13)
        group = lives.sex * len(COHORTS) + lives.cohort
        first_age = first_year - COHORTS[lives.cohort]
        has_paid = np.zeros(len(lives), bool)
        unseen_before_paying = 0

        def totals(values: Floats | Booleans) -> Floats:
            return np.bincount(group, values, len(SEXES) * len(COHORTS)).reshape(len(SEXES), -1)

        for age, months in enumerate(lives.months):
            is_seen = months != UNOBSERVED
            months_paid = months * is_seen
            heads_seen[:, age] = totals(is_seen)
            years_seen[:, age] = totals(lives.weight * is_seen)
            years_paid[:, age] = totals(lives.weight * months_paid) / 12
            by_months += np.bincount(months_paid, lives.weight, len(by_months))
            has_paid |= lives.paid[age]
            in_window = CAREER_AGES[age] >= first_age
            unseen_before_paying += np.count_nonzero(in_window & ~is_seen & ~has_paid)
        return cls(
            heads=np.bincount(lives.sex, minlength=len(SEXES)).astype(float),
            weight=np.bincount(lives.sex, lives.weight, len(SEXES)).astype(float),
            heads_seen=heads_seen,
            years_seen=years_seen,
            years_paid=years_paid,
            part_years=by_months[1:12],
            at_ceiling=int(np.count_nonzero(at_the_ceiling(lives))),
            over_ceiling=int(np.count_nonzero(over_it(lives))),
            unseen_before_paying=int(unseen_before_paying),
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
    def shown(self) -> Booleans:
        """Age by sex."""
        is_seen = self.heads_seen.sum(axis=2).T >= FEWEST_AT_AN_AGE
        years_later = CAREER_AGES[:, None] - CAREER_AGES
        is_just_after = (years_later >= 0) & (years_later <= _YEARS_BETWEEN)
        return np.asarray((is_just_after @ is_seen) & (is_just_after.T @ is_seen))
