"""Who is insured, and who pays: shares of the population, year by sex by age from 18 to 59."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.fund.national.inputs import COMMON, CONTRIBUTION_AGES, Inputs, by_sex
from kpension.law.schedule import Schedule
from kpension.population.bands import scaled_by_band
from kpension.population.headcounts import projected
from kpension.scenario.bases import load_base
from kpension.scenario.own_mortality import SEXES

WORKING = slice(int(CONTRIBUTION_AGES[0]), int(CONTRIBUTION_AGES[-1]) + 1)
_ACTIVE_AGES = np.arange(15, 65)


class Shares(NamedTuple):
    """`declaring` are regional members not exempt. Incomes are over the workplace mean."""

    workplace: Floats
    regional: Floats
    declaring: Floats
    paying: Floats
    voluntary: Floats
    workplace_income: Floats
    regional_income: Floats

    @property
    def earning_a_year(self) -> Floats:
        return np.asarray(COMMON["workplace_collection"] * self.workplace + self.paying)

    @property
    def income_paid_on(self) -> Floats:
        workplace = COMMON["workplace_collection"] * self.workplace * self.workplace_income
        return np.asarray(workplace + (self.paying + self.voluntary) * self.regional_income)


@lru_cache(maxsize=8)
def shares(inputs: Inputs, last_year: int) -> Shares:
    """They are set on the base's own population, so that no reform moves them."""
    population = projected(load_base(inputs.name), last_year)
    years, everyone = population.years, scaled_by_band(population, inputs.bands)
    people, active = everyone[..., WORKING], _participation(inputs, years, everyone)

    def path(name: str) -> Floats:
        return inputs.path(name, years)[:, None, None]

    def index(name: str, among: Floats) -> Floats:
        """An age pattern with a mean of one."""
        pattern, heads = by_sex(COMMON["by_age"][name], CONTRIBUTION_AGES), among * people + 1e-9
        return np.asarray(pattern * _total(heads) / _total(heads * pattern))

    insured = active * path("coverage")
    workplace, regional = insured * (1 - path("regional")), insured * path("regional")
    declaring = regional * (1 - np.minimum(path("exempt") * index("exempt", regional), 1))
    past = (years < COMMON["opening"]["year"])[:, None, None]
    workplace, declaring = (
        np.where(
            past,
            1000
            * Schedule.of(COMMON["history"][kind]).joined(years)[:, None, None]
            * active
            / _total(active * people),
            share,
        )
        for kind, share in (("workplace", workplace), ("declaring", declaring))
    )
    paying = declaring * np.minimum(path("collection") * index("collection", declaring), 1)
    return Shares(
        workplace,
        regional,
        declaring,
        paying,
        insured * path("voluntary") * ~past,
        index("workplace_income", workplace),
        index("regional_income", declaring) * path("regional_income"),
    )


def _participation(inputs: Inputs, years: Integers, people: Floats) -> Floats:
    """The rates of 2018, with women's closing on men's as far as the base's overall rate needs."""
    men, women = (Schedule.of(COMMON["participation"][sex]).at(_ACTIVE_AGES) for sex in SEXES)
    rates, gap = np.array([men, women]), np.array([0 * men, np.maximum(men - women, 0)])
    people = people[..., _ACTIVE_AGES]
    wanted = inputs.path("participation", years)[:, None, None] * _total(people)
    closed = np.clip((wanted - _total(rates * people)) / _total(gap * people), 0, 1)
    closed *= (years > COMMON["opening"]["year"])[:, None, None]
    return np.asarray((rates + closed * gap)[..., np.isin(_ACTIVE_AGES, CONTRIBUTION_AGES)])


def _total(values: Floats) -> Floats:
    return np.asarray(values.sum(axis=(1, 2), keepdims=True))
