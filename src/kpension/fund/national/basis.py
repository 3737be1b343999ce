"""What every benefit is worked out from."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.fund.national import lexis
from kpension.fund.national.inputs import Inputs
from kpension.fund.national.service import Service
from kpension.law.national import FIRST_YEAR
from kpension.law.national.act import NationalLaw
from kpension.population.ages import AGES
from kpension.scenario.scenario import Scenario


@dataclass(frozen=True)
class Basis:
    """One scenario's law, people and money. `base` is the built-in one that it reforms."""

    law: NationalLaw
    base: Scenario
    inputs: Inputs
    service: Service

    # From the year of the opening stocks on. The three arrays are year by sex by age.
    years: Integers
    people: Floats
    survival: Floats
    insured: Floats

    # One value a year, which `a_value` and `pension_index` look up.
    a_values_since_1988: Floats
    pension_index_since_1988: Floats

    def a_value(self, award_years: Integers) -> Floats:
        """In won a month, for pensions that start in these years. The last one is held."""
        return self.a_values_since_1988.take(award_years - FIRST_YEAR, mode="clip")

    def pension_index(self, years: Integers) -> Floats:
        """What a pension in payment has grown to. Only its ratios have meaning."""
        return self.pension_index_since_1988.take(years - FIRST_YEAR, mode="clip")

    @cached_property
    def rises(self) -> Floats:
        """Each year's rise of pensions in payment, as a fraction."""
        return self.pension_index(self.years) / self.pension_index(self.years - 1) - 1

    @property
    def cell_years(self) -> Integers:
        """The years as year by 1 by 1, at which to read a rule for every cell."""
        return self.years[:, None, None]

    def by_year(self, of_cohorts: Floats, ages: Integers = AGES) -> Floats:
        """Year by sex by age, from the cohorts of `service` by sex by age."""
        first_cohort = int(self.service.cohorts[0])
        return lexis.by_year(of_cohorts, first_cohort=first_cohort, years=self.years, ages=ages)

    def at_all_ages(self, at_paying_ages: Floats) -> Floats:
        """Year by sex by age, with zeros outside the ages of `service`."""
        values = np.zeros(self.people.shape)
        values[..., self.service.ages] = at_paying_ages
        return values
