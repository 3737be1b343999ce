"""Who is valued: the cohorts, the qualifying years, the copies forward and the income cuts."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Self

import numpy as np
from numpy.typing import NDArray

from kpension.arrays import Floats, Integers
from kpension.files.audit import Unit
from kpension.files.errors import InputError
from kpension.law.statute import CONTRIBUTION_AGES
from kpension.lifetime.cuts import DECILES, LABELS, QUINTILES, Cuts, group_of, upper_limits
from kpension.lifetime.scope import Scope
from kpension.lifetime.terms import OFFSETS
from kpension.panel.careers import CareerPart, Careers
from kpension.scenario.scenario import Scenario

LAST_COPIED_COHORT = 2050
# 120 twelfths can add up to a hair under ten.
ROUNDING_YEARS = 1e-9
_MOST_LIVES = 4096


@dataclass(frozen=True)
class Lives:
    """Some members of one cohort, in order of their `cell` within it.

    `cohort` is its place in the membership, and `rows` are theirs in the part.
    """

    cohort: int
    birth_year: int
    rows: Integers
    careers: CareerPart
    quintile: Integers
    cell: Integers
    survival_group: Integers
    density: Floats
    relative_income: Floats
    earnings: Floats

    @property
    def years(self) -> Integers:
        return self.birth_year + CONTRIBUTION_AGES


@dataclass(frozen=True)
class Averages:
    """A few numbers for each person of a part, in order of birth year."""

    birth_year: NDArray[np.int16]
    years: Floats
    income: Floats
    weight: Floats

    @classmethod
    def of(cls, part: CareerPart) -> Self:
        order = _by_birth_year(part)
        years, income = part.contribution_years[order], part.mean_income[order]
        return cls(part.birth_year[order].astype(np.int16), years, income, part.weight[order])

    def qualified(self, birth_year: int, needed: float) -> Integers:
        first, end = np.searchsorted(
            self.birth_year, np.array([birth_year, birth_year + 1], np.int16)
        )
        years = self.years[first:end]
        return np.asarray(first + np.flatnonzero((years >= needed - ROUNDING_YEARS) & (years > 0)))


@dataclass(frozen=True)
class Membership:
    """For each of `cohorts`: the cohort whose careers it has, the years needed, and its deciles."""

    cohorts: Integers
    sources: Integers
    qualifying_years: Floats
    limits: Floats
    set_aside: Counter[tuple[Unit, str]]

    def only(self, birth_years: int | Iterable[int]) -> "Membership":
        birth_years = list(birth_years) if isinstance(birth_years, Iterable) else [birth_years]
        valued = self.cohorts[~np.isnan(self.limits[:, 0])]
        for year in birth_years:
            if year not in valued:
                raise InputError(
                    f"birth year {year}: nobody valued was born then; "
                    f"the cohorts run from {valued[0]} to {valued[-1]}"
                )
        kept = np.isin(self.cohorts, birth_years)
        names = "cohorts", "sources", "qualifying_years", "limits"
        return replace(self, **{name: getattr(self, name)[kept] for name in names})

    def cut(self, parts: Sequence[Averages]) -> "Membership":
        """With the exact deciles of these people."""
        limits = np.full((len(self.cohorts), DECILES - 1), np.nan)
        for source, needed, cohorts in self._alike():
            chosen = [(part, part.qualified(source, needed)) for part in parts]
            income = np.concatenate([part.income[rows] for part, rows in chosen])
            if len(income):
                weight = np.concatenate([part.weight[rows] for part, rows in chosen])
                limits[cohorts] = upper_limits(income, weight, DECILES)
        return replace(self, limits=limits)

    def lives(self, part: CareerPart, cuts: Cuts) -> Iterator[Lives]:
        order, averages = _by_birth_year(part), Averages.of(part)
        for source, needed, cohorts in self._alike():
            qualified = order[averages.qualified(source, needed)]
            for start in range(0, len(qualified), _MOST_LIVES):
                rows = qualified[start : start + _MOST_LIVES]
                lives = _lives(part, rows, self.limits[cohorts[0]], cuts)
                for at in cohorts:
                    yield replace(lives, cohort=at, birth_year=int(self.cohorts[at]))

    def _alike(self) -> Iterator[tuple[int, float, list[int]]]:
        """Runs of cohorts that have the same members."""
        keys = list(zip(self.sources.tolist(), self.qualifying_years.tolist(), strict=True))
        for (source, needed), run in groupby(range(len(keys)), keys.__getitem__):
            yield source, needed, list(run)


def membership(careers: Careers, scenario: Scenario, scope: Scope) -> Membership:
    if not scenario.values_careers:
        raise InputError(f"{scenario.name}: the base {scenario.base} values no careers; use fund")
    parts = list(careers.parts.map(Averages.of, "Cutting quintiles"))
    sizes: Counter[int] = Counter()
    for part in parts:
        years, counts = np.unique(part.birth_year, return_counts=True)
        sizes.update(dict(zip(years.tolist(), counts.tolist(), strict=True)))
    source, first = careers.provenance.source, careers.first_birth_year or min(sizes)
    extend_from = careers.extend_from if scope.extend_from is None else scope.extend_from
    last = max(sizes) if extend_from is None else extend_from
    if not first <= last <= max(sizes):
        raise InputError(
            f"{source}: cannot extend from {extend_from!r}; "
            f"the birth years run from {first} to {max(sizes)}"
        )
    cohorts = np.arange(first, (last if extend_from is None else max(last, LAST_COPIED_COHORT)) + 1)
    needed = scenario.law.qualifying_years.at(cohorts)
    if scope.min_years is not None:
        needed = np.full(len(cohorts), float(scope.min_years))

    set_aside: Counter[tuple[Unit, str]] = Counter()
    for year, size in sizes.items():
        if year < first:
            set_aside["people", f"born before {first}"] += size
        elif year > last:
            set_aside["people", f"born after {last}, the cohort that is copied forward"] += size
        else:
            qualified = sum(len(part.qualified(year, needed[year - first])) for part in parts)
            set_aside["people", _too_short(needed[year - first])] += size - qualified
    plan = Membership(cohorts, np.minimum(cohorts, last), needed, np.empty(0), set_aside).cut(parts)
    empty = np.isnan(plan.limits[:, 0])
    if empty.all():
        raise InputError(f"{source}: nobody has the contribution years that a pension needs")
    if extend_from is not None and empty[last - first]:
        raise InputError(
            f"{source}: cannot extend from {extend_from}; nobody born then qualifies for a pension"
        )
    return plan


def _lives(part: CareerPart, rows: Integers, limits: Floats, cuts: Cuts) -> Lives:
    decile = group_of(part.mean_income[rows], limits)
    quintile = (decile + 1) // 2 if part.quintile is None else part.quintile[rows]
    places = {
        "sex": part.female[rows].astype(np.int64),
        "quintile": quintile - 1,
        "decile": decile - 1,
    }
    cell: Integers = np.zeros(len(rows), np.int64)
    for name in cuts:
        cell = cell * len(LABELS[name]) + places[name]
    order = np.argsort(cell, kind="stable")
    careers, quintile = part.take(rows[order]), quintile[order]
    density, income = careers.paths()
    group = QUINTILES * careers.female + quintile - 1
    if careers.claim_offset is not None:
        group += 2 * QUINTILES * (careers.claim_offset - OFFSETS[0])
    return Lives(
        0, 0, rows[order], careers, quintile, cell[order], group, density, income, density * income
    )


def _by_birth_year(part: CareerPart) -> Integers:
    return np.argsort(part.birth_year.astype(np.int16), kind="stable")


def _too_short(needed: float) -> str:
    return f"under {needed:g} contribution years" if needed else "no contribution years"
