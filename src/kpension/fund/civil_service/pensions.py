"""Retirement pensions, counted together with what they promise to survivors."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from kpension.arrays import Booleans, Floats
from kpension.fund.stocks import aged
from kpension.population.ages import AGES


@dataclass(frozen=True)
class Pensions:
    """Money is nominal won a year, before the earnings test.

    `promised_won` is the survivors' part by the year hired. A stock forgets that year, so this is
    carried along with it.
    """

    people: Floats
    won: Floats
    promised_won: Floats

    def __add__(self, other: "Pensions") -> "Pensions":
        return Pensions(
            people=self.people + other.people,
            won=self.won + other.won,
            promised_won=self.promised_won + other.promised_won,
        )

    def each(self, change: Callable[[Floats], Floats]) -> "Pensions":
        """The same change to people and to money."""
        return Pensions(change(self.people), change(self.won), change(self.promised_won))

    def share(self, fraction: Floats | Booleans) -> "Pensions":
        """That fraction of the people, with their pensions."""
        return self.each(lambda values: values * fraction)

    def cut(self, factor: Floats) -> "Pensions":
        """The same people, with each pension times a factor."""
        return Pensions(self.people, self.won * factor, self.promised_won * factor)


_ZERO_BY_SEX_AND_AGE = np.zeros((2, len(AGES)))
NO_PENSIONS = Pensions(_ZERO_BY_SEX_AND_AGE, _ZERO_BY_SEX_AND_AGE, _ZERO_BY_SEX_AND_AGE)


def by_year(yearly: Sequence[Pensions]) -> Pensions:
    """With the year as a new first axis."""
    return Pensions(
        people=np.array([pensions.people for pensions in yearly]),
        won=np.array([pensions.won for pensions in yearly]),
        promised_won=np.array([pensions.promised_won for pensions in yearly]),
    )


def carried(opening: Pensions, awards: Pensions, *, survival: Floats, rises: Floats) -> Pensions:
    """Each year's stock, year by sex by age. Only money grows by the year's `rises`.

    stock(t, age) = stock(t - 1, age - 1) * survival(t, age) * (1 + rises(t)) + awards(t, age)
    """
    return Pensions(
        people=aged(opening.people, awards.people, survival),
        won=aged(opening.won, awards.won, survival, rises),
        promised_won=aged(opening.promised_won, awards.promised_won, survival, rises),
    )
