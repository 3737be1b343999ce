"""The National Pension's flows along other paths, without going through each person again."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.fund.ledger import Flows
from kpension.fund.national.subsidy import with_state_subsidy
from kpension.law.national import FIRST_YEAR
from kpension.law.national.a_value import computed_a_value
from kpension.law.national.indexation import pension_rises
from kpension.law.schedule import Schedule
from kpension.population.ages import AGES
from kpension.population.components import NO_SHOCK, PopulationShock
from kpension.population.headcounts import projected
from kpension.population.survival import death_rates, life_expectancy_at_65
from kpension.scenario.scenario import Scenario

# It keeps a ratio of nobody from being 0 / 0.
_NOBODY = 1e-9


@dataclass(frozen=True)
class Shocks:
    """Path by projected year. The first three add to the log of 1 + the year's nominal rate."""

    returns: Floats
    wages: Floats
    prices: Floats
    population: PopulationShock = NO_SHOCK

    @property
    def price_levels(self) -> Floats:
        """Prices over the scenario's."""
        return np.asarray(np.exp(np.cumsum(self.prices, axis=1)))

    def population_of(self, path: int) -> PopulationShock:
        """One path's part of `population`."""
        parts = vars(self.population).values()
        return PopulationShock(*(part[path] if np.ndim(part) else part for part in parts))


def shocked(median_rates: Schedule, years: Integers, log_shocks: Floats) -> Schedule:
    """One path's rates."""
    rates = (1 + median_rates.at(years)) * np.exp(log_shocks) - 1
    steps = tuple(zip(years.tolist(), rates.tolist(), strict=True))
    return median_rates.replaced_by(Schedule(steps))


def with_gdp_at(price_level: Floats, flows: Flows, scenario: Scenario) -> Flows:
    """GDP follows a path's prices, and so does a subsidy that is a share of it."""
    columns = {**flows.columns, "gdp_krw": flows.columns["gdp_krw"] * price_level}
    return with_state_subsidy(replace(flows, columns=columns), scenario)


class Rescaling:
    """A scenario's `central` flows, to be scaled in each year, sex and age. Ratios are to those.

        contributions = central * ratio of people * ratio of the year's wages
        benefits      = central * ratio of people * ratio of the A value before the award
                        * ratio of the rises since the award

    It takes every award to be at the pension age, or in the year itself for someone younger. Only
    old-age pensions follow mortality, since longer lives mean fewer new survivors, who draw longer.
    """

    def __init__(self, scenario: Scenario, central: Flows) -> None:
        assert central.cells
        self.scenario = scenario
        self.central = central
        self.years = central.years
        self.shown = slice(-len(self.years), None)
        self.contributions = central.cells.contributions[self.shown]
        self.benefits = central.cells.benefits[self.shown]
        self.old_age = central.cells.old_age[self.shown]
        self._last_deaths: tuple[Floats | float, Floats] | None = None

        birth_years = self.years[:, None] - np.arange(self.benefits.shape[-1])
        pension_years = birth_years + scenario.law.at("pension_age", birth_years).astype(np.int64)
        # Year by age: 1 for an award in the first projected year, and 0 for any earlier one.
        award_years = np.minimum(pension_years, self.years[:, None])
        self.award_places = np.maximum(award_years - self.years[0] + 1, 0)

    def flows(self, shocks: Shocks) -> Iterator[Flows]:
        """Each path's. Only the won that the ledger needs are changed.

        The state's payments for credits and for contributions follow those, and its sums in won
        stay as they are.
        """
        central, columns = self.central, self.central.columns
        payers, benefits_by_age = self._with_other_people(shocks.population)
        wages = np.exp(np.cumsum(shocks.wages, axis=1))
        contribution_ratio = wages * payers
        index = self._index_ratios(shocks, np.broadcast_to(payers, wages.shape))

        a_value_before = _after_ones(self._a_value_ratios(wages, shocks)[:, :-1], 2)
        at_award = (a_value_before / _after_ones(index, 1))[:, self.award_places]
        benefits = index * (benefits_by_age * at_award).sum(axis=-1)
        for path, price_level in enumerate(shocks.price_levels):
            changed = {
                "contributions_krw": columns["contributions_krw"] * contribution_ratio[path],
                "benefits_krw": benefits[path],
                "admin_krw": columns["admin_krw"] * wages[path],
            }
            flows = replace(
                central,
                columns={**columns, **changed},
                credit_subsidy=central.credit_subsidy / columns["benefits_krw"] * benefits[path],
                contribution_subsidy=central.contribution_subsidy * contribution_ratio[path],
            )
            yield with_gdp_at(price_level, flows, self.scenario)

    def _with_other_people(self, shock: PopulationShock) -> tuple[Floats, Floats]:
        """The ratio of payers by year, and benefits by year and age. Paths may be a first axis."""
        by_births_and_moves = self._people_ratio(replace(shock, death_ratio=1.0))
        people_ratio = by_births_and_moves * self._ratio_by_deaths(shock.death_ratio)

        paid = self.contributions[..., : len(AGES)]
        more_paid = np.einsum("...ysa,ysa->...y", people_ratio - 1, paid)
        payers = 1 + more_paid / np.maximum(paid.sum(axis=(1, 2)), _NOBODY)

        # A widow's pension stands at her husband's age, which can be past the last one.
        old_age = self.old_age[..., : len(AGES)]
        others = self.benefits[..., : len(AGES)] - old_age
        benefits = np.zeros((*payers.shape, self.benefits.shape[-1])) + self.benefits.sum(axis=1)
        benefits[..., : len(AGES)] += np.einsum("...ysa,ysa->...ya", people_ratio - 1, old_age)
        benefits[..., : len(AGES)] += np.einsum(
            "...ysa,ysa->...ya", by_births_and_moves - 1, others
        )
        return payers, benefits

    def _ratio_by_deaths(self, death_ratio: Floats | float) -> Floats:
        """The last one is kept, since the same paths come alone and then with the other sources."""
        if not np.ndim(death_ratio):
            return np.ones(self._people.shape)
        if self._last_deaths is None or not np.array_equal(self._last_deaths[0], death_ratio):
            self._last_deaths = death_ratio, self._people_ratio(PopulationShock(death_ratio))
        return self._last_deaths[1]

    def _people_ratio(self, shock: PopulationShock) -> Floats:
        """Year by sex by age, after any axis of paths."""
        if not any(np.ndim(part) for part in vars(shock).values()):
            return np.ones(self._people.shape)
        people = projected(self.scenario, int(self.years[-1]), shock).people[..., self.shown, :, :]
        people += _NOBODY
        people /= self._people + _NOBODY
        return people

    @cached_property
    def _people(self) -> Floats:
        return projected(self.scenario, int(self.years[-1])).people[self.shown]

    def _a_value_ratios(self, wages: Floats, shocks: Shocks) -> Floats:
        """The people's A value moves with their wages. The cohort model takes the Act's mean."""
        if self.central.careers:
            return wages
        years = np.append(self.years[0] - 1, self.years)
        paths = zip(_after_ones(wages, 1), _after_ones(shocks.price_levels, 1), strict=True)
        ratios = [
            computed_a_value(self.scenario.law, years, mean_income=incomes, prices=prices)
            for incomes, prices in paths
        ]
        return np.stack(ratios)[:, 1:]

    def _index_ratios(self, shocks: Shocks, payers: Floats) -> Floats:
        """Path by year: what a pension in payment has grown to, over the central figure."""
        if not shocks.prices.any() and self.scenario.law.adjustment_start is None:
            return np.ones(shocks.prices.shape)
        inflation = self.scenario.economy.inflation
        indices = [
            self._index(
                shocked(inflation, self.years, prices), payers[path], shocks.population_of(path)
            )
            for path, prices in enumerate(shocks.prices)
        ]
        return np.asarray(
            np.array(indices) / self._index(inflation, np.ones(len(self.years)), NO_SHOCK)
        )

    def _index(self, inflation: Schedule, payers: Floats, shock: PopulationShock) -> Floats:
        """An automatic adjustment follows the path's members, and for the people their lives."""
        members = self.central.columns["insured"] * payers

        def members_in(years: Integers) -> Floats:
            return np.asarray(members.take(years - self.years[0], mode="clip"))

        def life_expectancy_in(years: Integers) -> Floats:
            expectancy = life_expectancy_at_65(self._death_rates * shock.death_ratio)
            return expectancy.take(years - FIRST_YEAR, mode="clip")

        rises = pension_rises(
            self.scenario.law,
            self.years,
            inflation=inflation,
            members=members_in,
            life_expectancy=life_expectancy_in if self.central.careers else None,
        )
        return np.asarray(np.cumprod(1 + rises))

    @cached_property
    def _death_rates(self) -> Floats:
        return death_rates(self.scenario, np.arange(FIRST_YEAR, self.years[-1] + 1))


def _after_ones(ratios: Floats, years: int) -> Floats:
    """With this many earlier years, in which nothing is shocked."""
    return np.pad(ratios, ((0, 0), (years, 0)), constant_values=1)
