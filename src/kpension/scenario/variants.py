"""The official low and high variants of the population, as differences from the medium one."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

import msgspec
import numpy as np
from numpy.typing import ArrayLike

from kpension.arrays import Floats, Integers
from kpension.files.settings import read_record
from kpension.mortality.korea import korean_death_rates
from kpension.mortality.life_tables import years_lived
from kpension.mortality.rates import DeathRates

Component = Literal["fertility", "life_expectancy", "net_migration"]


class _Published(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """Each component has a figure for each of `years`, by the name of the variant."""

    base_year: int
    years: list[int]
    fertility: dict[str, list[float]]
    life_expectancy: dict[str, list[float]]
    net_migration: dict[str, list[float]]

    def joined(self, differences: ArrayLike, years: Integers) -> Floats:
        """From zero in the base year along straight lines, and held after the last year."""
        return np.asarray(
            np.interp(years, [self.base_year, *self.years], np.append(0, differences))
        )


PUBLISHED = read_record(Path(__file__).with_suffix(".toml"), _Published)


@dataclass(frozen=True)
class Variant:
    """`name` is "low" or "high". The years before `first_year` have happened, and do not move."""

    name: str
    first_year: int

    def difference(self, component: Component, years: Integers) -> Floats:
        """What it adds to the medium variant in each year."""
        figures = getattr(PUBLISHED, component)
        differences = np.subtract(figures[self.name], figures["medium"])
        return np.where(years >= self.first_year, PUBLISHED.joined(differences, years), 0)

    def applied_to(self, table: DeathRates) -> DeathRates:
        """One sex's death rates, moved so that life expectancy at birth gains the difference.

            rates(t, age) = table(t, age) * exp(step(t) * the built-in forecast's fall at that age)

        So ages share in it as they share in the forecast's gains. Each year's step is solved for.
        """
        from scipy.optimize import newton

        built_in = korean_death_rates(table.sex)
        spanned = np.append(table.years, built_in.years)
        years, ages = np.arange(spanned.min(), spanned.max() + 1), built_in.ages
        # A table that starts at 60 has no life expectancy at birth without the younger ages.
        rates = np.where(
            ages >= table.ages[0],
            table.held(years[:, None], ages),
            built_in.held(years[:, None], ages),
        )
        fall = np.log(built_in.rates[-1] / built_in.held(np.array(PUBLISHED.base_year), ages))
        gain = self.difference("life_expectancy", years)

        def moved(steps: Floats) -> Floats:
            return np.asarray(rates * np.exp(np.outer(steps, fall)))

        def gain_missed(steps: Floats) -> Floats:
            return _life_expectancy(moved(steps)) - _life_expectancy(rates) - gain

        steps = newton(gain_missed, np.zeros(len(years)), tol=1e-10)
        return replace(built_in, years=years, rates=moved(steps * (gain != 0)), source=table.source)


def _life_expectancy(rates: Floats) -> Floats:
    return np.asarray(years_lived(rates, np.ones(1)).sum(axis=-1))
