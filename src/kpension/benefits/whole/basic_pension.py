"""The Basic Pension, by household. Taxes pay for it, so it is no part of the fund."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from kpension.arrays import Floats
from kpension.benefits.basic_amounts import poorest_amount, standard_amount
from kpension.benefits.whole.by_year import has_reached
from kpension.benefits.whole.course import Course
from kpension.benefits.whole.factored import Flow
from kpension.benefits.whole.households import households_of
from kpension.benefits.whole.means_test import MEDIAN_OTHER_INCOME, passing_chance, youngest_age
from kpension.law.basic.amount import basic_pension, share_for_a_couple
from kpension.scenario.members import UsualShares


@dataclass(frozen=True)
class Band:
    """The chance of being under one threshold of the means test, and what is then paid."""

    passing_as_couple: Floats
    won_as_couple: Floats
    passing_alone: Floats
    won_alone: Floats


@dataclass(frozen=True)
class BasicPension:
    """Year by person over the rows `when_old`, if they are alive. Won are a year's."""

    when_old: slice
    # Zero for someone who is not of age.
    standard: Flow
    couple_chance: Floats
    covered: Band
    # Those of the covered who are paid more, if the scenario has any.
    poorest: Band | None

    def chance(self) -> Flow:
        """Of drawing it."""
        return self._mean(self.covered.passing_as_couple, self.covered.passing_alone)

    @cached_property
    def won(self) -> Flow:
        """Allowing for that chance."""
        covered, poorest = self.covered, self.poorest
        as_couple = covered.passing_as_couple * covered.won_as_couple
        alone = covered.passing_alone * covered.won_alone
        if poorest:
            as_couple += poorest.passing_as_couple * (poorest.won_as_couple - covered.won_as_couple)
            alone += poorest.passing_alone * (poorest.won_alone - covered.won_alone)
        return self._mean(as_couple, alone)

    def _mean(self, as_couple: Floats, alone: Floats) -> Flow:
        mean = as_couple - alone
        mean *= self.couple_chance
        mean += alone
        return Flow.of(mean, self.when_old)


def basic_pension_of(course: Course) -> BasicPension:
    """A couple passes or fails together. A scenario's own five shares replace the means test."""
    basis, people = course.basis, course.people
    first_row = int(people.birth_year[0] + youngest_age(basis) - course.years[0])
    when_old = slice(first_row, course.as_pensioner.stop)
    law, years = course.law(when_old), course.years[when_old, None]
    last_born_of_age = (years - basis.law.at("basic_pension_age", years)).ravel()
    standard = 12 * course.yearly(standard_amount, when_old)
    is_eligible = has_reached(last_born_of_age, people.birth_year) & (standard > 0)

    is_drawing = course.pensioners_from(people.first_payment_year, when_old)
    index_while_drawn = is_drawing * course.index[when_old]
    both_of_age = has_reached(last_born_of_age, course.spouses.people.birth_year)
    households = households_of(basis, people, course.spouses, course.marriages, when_old)
    median = MEDIAN_OTHER_INCOME[households.quintile - 1]

    def band(amount: Floats, passing: Callable[[Floats], Floats]) -> Band:
        won_alone = basic_pension(
            law,
            years,
            standard=amount,
            national_pension=people.size * index_while_drawn,
            a_based_part=people.a_based_size * index_while_drawn,
        )
        return Band(
            passing_as_couple=passing(households.pensions_as_couple),
            won_as_couple=won_alone * share_for_a_couple(law, years, both_draw=both_of_age),
            passing_alone=passing(households.pensions_alone),
            won_alone=won_alone,
        )

    def chance_covered(pensions: Floats) -> Floats:
        shares = basis.scenario.members.basic_pension
        if shares is not None and not isinstance(shares, UsualShares):
            return np.asarray(np.array(shares)[people.quintile - 1] * is_eligible)
        threshold = course.society.thresholds.covered.at(years) * is_eligible
        return passing_chance(threshold, pensions, median)

    def chance_poorest(pensions: Floats) -> Floats:
        threshold = course.society.thresholds.poorest.at(years)
        return np.minimum(passing_chance(threshold, pensions, median), chance_covered(pensions))

    poorest = None
    if basis.law.basic_pension_poorest_amount:
        poorest = band(12 * course.yearly(poorest_amount, when_old), chance_poorest)
    covered = band(standard, chance_covered)
    in_full = Flow.of(is_eligible, when_old) * course.yearly(standard_amount) * 12
    return BasicPension(when_old, in_full, households.couple_chance, covered, poorest)
