"""The people whom the engine takes at one time, and what is assumed of them."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.benefits.service import Service
from kpension.benefits.side_by_side import SideBySide
from kpension.law.national.credits import (
    NO_CREDITS,
    Credits,
    child_credit_months,
    military_credit_months,
)
from kpension.panel.careers import CareerPart
from kpension.panel.details import MOST_CHILDREN, NEVER, DetailedCareers

# Assumed where they are not known: the parent's age at each birth, and that at the end of service.
AGES_AT_BIRTHS = 30 + 2 * np.arange(MOST_CHILDREN)
AGE_AFTER_SERVICE = 22
# Who share the months for a child equally, unless they choose otherwise (Act art. 19(2)).
PARENTS = 2


@dataclass(frozen=True)
class Group(ABC):
    """Some people. The award of anyone without service is NaN.

    The incomes of `service` are multiples of each year's A value, before the floor and the ceiling.
    """

    # One for all, or one a person.
    birth_year: int | Integers
    careers: CareerPart
    quintile: Integers
    service: Service

    @property
    @abstractmethod
    def years(self) -> Integers:
        """The calendar year of each period of `service`."""

    @cached_property
    def last_age_paid(self) -> Integers:
        """Far below zero for someone who never pays."""
        last_year_paid = (self.years.astype(np.int16) * (self.service.years_paid > 0)).max(axis=1)
        return np.asarray(last_year_paid.astype(np.int64) - self.birth_year)

    def by_period(self, by_age: np.ndarray) -> np.ndarray:
        """From person by the careers' ages, to person by the periods of `service`."""
        return by_age


@dataclass(frozen=True)
class Cohort(Group):
    """Some people who were born in one year. The periods of `service` are the careers' ages."""

    birth_year: int

    @property
    def ages(self) -> Integers:
        """One for each period of `service`."""
        return self.careers.ages

    @property
    def years(self) -> Integers:
        """The calendar year of each of those ages."""
        return self.birth_year + self.ages

    def only(self, rows: Integers) -> "Cohort":
        """These rows, which rise."""
        if len(rows) == len(self.quintile):
            return self
        service = Service.of(self.service.years_paid[rows], self.service.income[:, rows])
        return Cohort(self.birth_year, self.careers.take(rows), self.quintile[rows], service)


def claim_offsets(scenarios: SideBySide, cohort: Group) -> Integers:
    """The years by which each would defer a claim: their own, or else the scenario's."""
    if cohort.careers.claim_offset is not None:
        return cohort.careers.claim_offset[None]
    return scenarios.assumed("claim_offset", cohort.birth_year).astype(np.int64)


def credits_of(scenarios: SideBySide, cohort: Group) -> Credits:
    """For their own children and military service, or else for those that the scenario assumes."""
    children = _children(scenarios, cohort)
    months_served = _months_served(scenarios, cohort)
    if not children.any() and not months_served.any():
        return NO_CREDITS

    births = cohort.birth_year + _ages_at_births(cohort)[: int(children.max())]
    child_months = child_credit_months(scenarios, list(births), children=children) / PARENTS

    service_ended = cohort.birth_year + AGE_AFTER_SERVICE
    military_months = military_credit_months(scenarios, service_ended, months_served=months_served)
    return Credits(child_years=child_months / 12, military_years=military_months / 12)


def _children(scenarios: SideBySide, cohort: Group) -> Floats | Integers:
    if cohort.careers.children is not None:
        return cohort.careers.children[None]
    return scenarios.assumed("children", cohort.birth_year)


def _ages_at_births(cohort: Group) -> Integers:
    """A row for each child, eldest first: of each parent's own age, or one assumed for all."""
    if not isinstance(cohort.careers, DetailedCareers) or cohort.careers.children is None:
        return AGES_AT_BIRTHS[:, None]
    own_ages = cohort.careers.ages_at_births.T
    return np.where(own_ages == NEVER, AGES_AT_BIRTHS[:, None], own_ages)


def _months_served(scenarios: SideBySide, cohort: Group) -> Floats | Integers:
    if cohort.careers.military_months is not None:
        return cohort.careers.military_months[None]
    of_men = scenarios.assumed("military_months", cohort.birth_year)
    return of_men * ~cohort.careers.female if of_men.any() else of_men
