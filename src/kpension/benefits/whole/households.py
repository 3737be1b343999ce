"""The elderly as the Basic Pension sees them: living with a spouse, or alone."""

from dataclasses import dataclass

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.benefits import readings
from kpension.benefits.whole.basis import Basis
from kpension.benefits.whole.by_year import has_reached
from kpension.benefits.whole.census import Spouses
from kpension.benefits.whole.marriages import Marriages
from kpension.benefits.whole.pensions import Pensioners
from kpension.law.national.survivor import added_to_own_pension


@dataclass(frozen=True)
class Households:
    """Year by person, if they are alive. Pensions are monthly multiples of the A value.

    A couple's are divided by 1.6, as their threshold is that much higher.
    """

    # The higher of the spouses', one value a person.
    quintile: Integers
    couple_chance: Floats
    pensions_as_couple: Floats
    pensions_alone: Floats


def households_of(
    basis: Basis, people: Pensioners, spouses: Spouses, marriages: Marriages, rows: slice
) -> Households:
    """In these rows of the years of `marriages`.

    Someone who is alone counts the survivor pension that they can expect. It is taken to be the one
    that their spouse would leave as a pensioner, from the year in which both would have claimed.
    """
    spouse, years = spouses.people, marriages.years[rows]
    with_spouse = marriages.with_spouse[rows]
    widowed_share = (marriages.married[rows] - with_spouse) / np.maximum(1 - with_spouse, 1e-12)

    both_due_from = np.maximum(people.first_payment_year, spouse.first_payment_year)
    added = spouse.pension_chance * added_to_own_pension(
        basis.law, both_due_from, survivor_pension=spouse.survivor_size, own_pension=people.size
    )
    own = _drawn_size(people, years)
    alone = marriages.of_each(widowed_share)
    alone *= added
    alone *= has_reached(years, both_due_from)
    alone += own
    as_couple = _drawn_size(spouse, years)
    as_couple += own

    yearly_a_value = 12 * basis.yearly(readings.wage_level, years)
    in_a_values = basis.yearly(readings.paid_index, years) / yearly_a_value
    alone *= in_a_values[:, None]
    as_couple *= (in_a_values / basis.law.at("basic_pension_couple_threshold", years))[:, None]
    return Households(
        quintile=np.maximum(people.quintile, np.where(spouses.chance > 0, spouse.quintile, 1)),
        couple_chance=marriages.of_each(with_spouse),
        pensions_as_couple=as_couple,
        pensions_alone=alone,
    )


def _drawn_size(people: Pensioners, years: Integers) -> Floats:
    """Of the old-age pension that each can expect to be drawing."""
    has_begun = has_reached(years, people.first_payment_year)
    return np.asarray(has_begun * (people.pension_chance * people.size))
