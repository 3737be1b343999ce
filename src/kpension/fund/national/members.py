"""Who is insured, who pays, and on what income: year by sex by age, from 1988."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from kpension.arrays import Booleans, Floats, Integers
from kpension.fund.national.inputs import COMMON, Inputs
from kpension.law.national.contributions import compulsory_ages
from kpension.population.ages import AGES, yearly_total
from kpension.population.bands import scaled_by_band
from kpension.population.figures import Points, PointsBySex, joined
from kpension.population.headcounts import projected
from kpension.population.labour_force import participation
from kpension.scenario.bases import load_base

# It keeps a mean over nobody from being 0 / 0.
_NOBODY = 1e-9


@dataclass(frozen=True)
class Membership:
    """Members as shares of each cell's population. Incomes are over the workplace mean."""

    # Those at which membership is compulsory in any year. All shares are zero at the others.
    ages: Integers
    workplace: Floats
    regional: Floats
    voluntary: Floats
    # Regional members who are not exempt, and those of them who pay.
    declaring: Floats
    regional_paying: Floats
    workplace_income: Floats
    regional_income: Floats

    @cached_property
    def insured(self) -> Floats:
        """Members of all three kinds, the exempt included."""
        return self.workplace + self.regional + self.voluntary

    @cached_property
    def workplace_paying(self) -> Floats:
        """Workplace members whose contributions are collected."""
        return COMMON.workplace_collection * self.workplace

    @cached_property
    def earning_a_year(self) -> Floats:
        """The share that adds a year of service. Voluntary members pay, but are not counted."""
        return self.workplace_paying + self.regional_paying

    @cached_property
    def income_paid_on(self) -> Floats:
        """For each head of the population. Voluntary members have the regional income."""
        workplace = self.workplace_paying * self.workplace_income
        others = (self.regional_paying + self.voluntary) * self.regional_income
        return workplace + others

    @cached_property
    def with_income(self) -> Floats:
        """The members whom the A value averages over."""
        return self.workplace + self.declaring

    @cached_property
    def income_declared(self) -> Floats:
        """Their income, for each head of the population."""
        return self.workplace * self.workplace_income + self.declaring * self.regional_income


@lru_cache(maxsize=8)
def membership(inputs: Inputs, base: str, last_year: int) -> Membership:
    """Under the law of `base`, and on the population of `inputs`, so that no reform moves it.

        compulsory members = participation * coverage, at the compulsory ages
        declaring          = regional members * (1 - exempt share)
        regional paying    = declaring * collection rate

    Before the opening year, the published numbers of members are spread over the labour force.
    """
    paths = inputs.published.paths
    population = projected(load_base(inputs.name), last_year)
    years = population.years
    people = scaled_by_band(population, inputs.bands)
    is_past = (years < COMMON.opening.year)[:, None, None]
    is_compulsory = _is_compulsory(base, years)
    active = participation(paths.participation, years, people) * is_compulsory[:, None]

    def path(points: Points) -> Floats:
        return joined(points, years)[:, None, None]

    def actual(thousands: Points) -> Floats:
        return 1000 * path(thousands) * active / _total(active * people)

    compulsory = active * path(paths.coverage)
    regional = compulsory * path(paths.regional)
    workplace = np.where(is_past, actual(COMMON.history.workplace), compulsory - regional)
    voluntary = np.where(is_past, 0, compulsory * path(paths.voluntary))

    exempt_share = path(paths.exempt) * _age_index(COMMON.by_age.exempt, regional * people)
    not_exempt = regional * (1 - np.minimum(exempt_share, 1))
    declaring = np.where(is_past, actual(COMMON.history.declaring), not_exempt)
    collection = path(paths.collection) * _age_index(COMMON.by_age.collection, declaring * people)

    regional_index = _age_index(COMMON.by_age.regional_income, declaring * people)
    return Membership(
        ages=AGES[is_compulsory.any(axis=0)],
        workplace=workplace,
        regional=regional,
        voluntary=voluntary,
        declaring=declaring,
        regional_paying=declaring * np.minimum(collection, 1),
        workplace_income=_age_index(COMMON.by_age.workplace_income, workplace * people),
        regional_income=path(paths.regional_income) * regional_index,
    )


def _is_compulsory(base: str, years: Integers) -> Booleans:
    """Year by age."""
    law = load_base(base).law
    is_compulsory = np.zeros((len(years), len(AGES)), bool)
    for row, year in enumerate(years.tolist()):
        is_compulsory[row, compulsory_ages(law, year)] = True
    return is_compulsory


def _age_index(by_age: PointsBySex, heads: Floats) -> Floats:
    """The published pattern, scaled so that its mean over these `heads` is one in each year."""
    pattern = by_age.joined(AGES)
    weights = heads + _NOBODY
    return np.asarray(pattern * _total(weights) / _total(weights * pattern))


def _total(values: Floats) -> Floats:
    return yearly_total(values)[:, None, None]
