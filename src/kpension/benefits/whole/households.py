"""The elderly as the Basic Pension sees them: living with a spouse, or alone."""

from dataclasses import dataclass

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.benefits import readings
from kpension.benefits.whole.basis import FIRST_COHORT, Basis
from kpension.benefits.whole.census import Spouses
from kpension.benefits.whole.pensions import Pensioners
from kpension.law.national.survivor import added_to_own_pension


@dataclass(frozen=True)
class Households:
    """Person by year, if they are alive. Pensions are monthly multiples of the A value.

    A couple's are divided by 1.6, as their threshold is that much higher.
    """

    # The higher of the spouses', one value a person.
    quintile: Integers
    couple_chance: Floats
    pensions_as_couple: Floats
    pensions_alone: Floats


def households_of(
    basis: Basis, people: Pensioners, spouses: Spouses, years: Integers
) -> Households:
    """Someone who is alone counts the survivor pension that they can expect.

    It is taken to be the one that their spouse would leave as a pensioner, from the year in which
    both would have claimed.
    """
    spouse = spouses.people
    younger = np.maximum(people.birth_year, spouse.birth_year)
    married = spouses.chance[:, None] * basis.rows_of(basis.married, younger - FIRST_COHORT, years)
    couple_chance = married * basis.rows_of(basis.alive, spouse.curve, years)
    widowed_share = (married - couple_chance) / np.maximum(1 - couple_chance, 1e-12)

    both_due_from = np.maximum(people.first_payment_year, spouse.first_payment_year)
    added = spouse.pension_chance * added_to_own_pension(
        basis.law, both_due_from, survivor_pension=spouse.survivor_size, own_pension=people.size
    )
    expected_survivor = widowed_share * added[:, None] * (years >= both_due_from[:, None])
    own = drawn_size(people, years)
    in_a_values = basis.yearly(readings.paid_index, years) / basis.yearly(
        readings.wage_level, years
    )
    in_a_values /= 12
    for_a_couple = in_a_values / basis.law.at("basic_pension_couple_threshold", years)
    return Households(
        quintile=np.maximum(people.quintile, np.where(spouses.chance > 0, spouse.quintile, 1)),
        couple_chance=couple_chance,
        pensions_as_couple=(own + drawn_size(spouse, years)) * for_a_couple,
        pensions_alone=(own + expected_survivor) * in_a_values,
    )


def drawn_size(people: Pensioners, years: Integers) -> Floats:
    """Of the old-age pension that each can expect to be drawing, person by year."""
    has_begun = years >= people.first_payment_year[:, None]
    return np.asarray((people.pension_chance * people.size)[:, None] * has_begun)
