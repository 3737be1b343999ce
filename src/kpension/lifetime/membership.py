"""Who is valued: the cohorts, the qualifying years, the copies forward and the quintile cuts."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from numbers import Integral

import numpy as np
from numpy.typing import NDArray

from kpension.files.audit import Unit
from kpension.files.errors import InputError
from kpension.law.schedule import Schedule
from kpension.lifetime.quintiles import QUINTILES, group_of, upper_limits
from kpension.panel.careers import CareerPart, Careers

LAST_COPIED_COHORT = 2050
# 120 twelfths can add up to a hair under ten.
_ROUNDING_YEARS = 1e-9

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]


@dataclass(frozen=True)
class Averages:
    """A few numbers for each person of a part, in order of birth year."""

    birth_year: NDArray[np.int16]
    years: Floats
    income: Floats
    weight: Floats

    def cohort(self, birth_year: int) -> slice:
        first, end = np.searchsorted(
            self.birth_year, np.array([birth_year, birth_year + 1], np.int16)
        )
        return slice(first, end)


@dataclass(frozen=True)
class Members:
    """Members of one part: whose career each has, and the cell that each belongs to."""

    career: Integers
    birth_year: Integers
    quintile: Integers


@dataclass(frozen=True)
class Membership:
    """For each of `cohorts`: the cohort whose careers it has, the years needed, and its cuts."""

    cohorts: Integers
    sources: Integers
    qualifying_years: Floats
    limits: Floats
    set_aside: Counter[tuple[Unit, str]]

    def members(self, part: CareerPart) -> Members:
        born = part.birth_year
        own = np.flatnonzero((born >= self.cohorts[0]) & (born <= self.sources[-1]))
        last = born[own] == self.sources[-1]
        lives = 1 + last * np.count_nonzero(self.cohorts > self.sources)
        career = np.repeat(own, lives)
        years_later = np.arange(len(career)) - np.repeat(np.cumsum(lives) - lives, lives)
        cohort = born[career] + years_later - self.cohorts[0]
        qualified = _qualifies(part.contribution_years[career], self.qualifying_years[cohort])
        career, cohort = career[qualified], cohort[qualified]
        if part.quintile is None:
            quintile = group_of(part.mean_income[career], self.limits[cohort])
        else:
            quintile = part.quintile[career]
        return Members(career, self.cohorts[cohort], quintile)


def membership(careers: Careers, qualifying_years: Schedule, extend_from: int | None) -> Membership:
    parts = list(careers.parts.map(_averages, "Cutting quintiles"))
    sizes: Counter[int] = Counter()
    for part in parts:
        years, counts = np.unique(part.birth_year, return_counts=True)
        sizes.update(dict(zip(years.tolist(), counts.tolist(), strict=True)))
    first = careers.first_birth_year or min(sizes)
    last = max(sizes) if extend_from is None else extend_from
    if not isinstance(last, Integral) or not first <= last <= max(sizes):
        raise InputError(
            f"{careers.provenance.source}: cannot extend from {extend_from!r}; "
            f"the birth years run from {first} to {max(sizes)}"
        )
    cohorts = np.arange(first, (last if extend_from is None else max(last, LAST_COPIED_COHORT)) + 1)
    sources, needed = np.minimum(cohorts, last), qualifying_years.at(cohorts)

    set_aside: Counter[tuple[Unit, str]] = Counter()
    set_aside["people", f"born before {first}"] = sum(n for y, n in sizes.items() if y < first)
    set_aside["people", f"born after {last}, the cohort that is copied forward"] = sum(
        n for y, n in sizes.items() if y > last
    )
    plan = Membership(cohorts, sources, needed, np.empty(0), set_aside)
    limits = np.full((len(cohorts), QUINTILES - 1), np.nan)
    for at, (income, weight) in enumerate(_cohorts(plan, parts)):
        if cohorts[at] <= last:
            set_aside["people", _too_short(needed[at])] += sizes[cohorts[at]] - len(income)
        if len(income):
            limits[at] = upper_limits(income, weight)
    _reject_emptiness(careers, plan, limits, extend_from)
    return replace(plan, limits=limits)


def _cohorts(plan: Membership, parts: list[Averages]) -> Iterator[tuple[Floats, Floats]]:
    """The incomes and weights of each cohort's qualified members, from all parts."""
    for source, years in zip(plan.sources, plan.qualifying_years, strict=True):
        chosen = [(part, _qualified(part, source, years)) for part in parts]
        yield (
            np.concatenate([part.income[rows] for part, rows in chosen]),
            np.concatenate([part.weight[rows] for part, rows in chosen]),
        )


def _averages(part: CareerPart) -> Averages:
    order = np.argsort(birth_year := part.birth_year.astype(np.int16), kind="stable")
    years, income = part.contribution_years[order], part.mean_income[order]
    return Averages(birth_year[order], years, income, part.weight[order])


def _qualified(averages: Averages, birth_year: int, needed: float) -> Integers:
    cohort = averages.cohort(birth_year)
    return np.asarray(cohort.start + np.flatnonzero(_qualifies(averages.years[cohort], needed)))


def _qualifies(years: Floats, needed: Floats | float) -> NDArray[np.bool_]:
    return np.asarray((years >= needed - _ROUNDING_YEARS) & (years > 0))


def _too_short(needed: float) -> str:
    return f"under {needed:g} contribution years" if needed else "no contribution years"


def _reject_emptiness(
    careers: Careers, plan: Membership, limits: Floats, extend_from: int | None
) -> None:
    empty, source = np.isnan(limits[:, 0]), careers.provenance.source
    if empty.all():
        raise InputError(f"{source}: nobody has the contribution years that a pension needs")
    if extend_from is not None and empty[plan.cohorts == extend_from].all():
        raise InputError(
            f"{source}: cannot extend from {extend_from}; nobody born then qualifies for a pension"
        )
