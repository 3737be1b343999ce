"""Who is valued: the cohorts, the qualifying years, the copies forward and the income cuts."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, islice
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from kpension.arrays import Booleans, Floats, Integers
from kpension.benefits.cohorts import MOST_AT_A_TIME
from kpension.files.audit import Unit
from kpension.files.errors import InputError
from kpension.files.messages import message
from kpension.law.national.old_age import has_enough_years, years_needed_by_cohort
from kpension.lifetime.comparable import are_comparable, check_values_careers
from kpension.lifetime.cuts import DECILES, Cuts
from kpension.lifetime.lives import Lives, lives_of
from kpension.lifetime.scope import Scope
from kpension.panel.careers import CareerPart, Careers
from kpension.panel.people import ByPerson
from kpension.panel.ranking import upper_limits
from kpension.scenario.bases import load_base
from kpension.scenario.keys import EARLIEST_YEAR, LATEST_YEAR
from kpension.scenario.scenario import Scenario

LAST_COPIED_COHORT = 2050
_MOST_LIVES = 8192
# Each cohort is looked up in each part, so a large register's parts are taken together.
_PARTS_TOGETHER = 16


@dataclass(frozen=True)
class Averages(ByPerson):
    """A few numbers for each person of a part, in order of birth year."""

    birth_year: NDArray[np.int16]
    years: Floats
    income: Floats
    weight: Floats

    @classmethod
    def of(cls, part: CareerPart) -> Self:
        """From a part's careers."""
        order = _by_birth_year(part)
        return cls(
            birth_year=part.birth_year[order].astype(np.int16),
            years=part.contribution_years[order],
            income=part.mean_income[order],
            weight=part.weight[order],
        )

    def qualified(self, birth_year: int, years_needed: float, whole_lives: bool) -> Integers:
        """The places of those born in that year who paid for long enough.

        Whole lives include someone whose every year was refunded before 1999.
        """
        bounds = np.array([birth_year, birth_year + 1], np.int16)
        first, end = np.searchsorted(self.birth_year, bounds)
        years = self.years[first:end]
        has_paid = (years > 0) | (whole_lives & (self.income[first:end] > 0))
        is_valued = has_enough_years(years, years_needed) & has_paid
        return np.asarray(first + np.flatnonzero(is_valued))


class _SameMembers(NamedTuple):
    """A run of cohorts that have the careers of one birth year, and the same test of years."""

    source: int
    years_needed: float
    places: list[int]


@dataclass(frozen=True)
class Membership:
    """For each of `cohorts`: the cohort whose careers it has, the years needed, and its deciles."""

    cohorts: Integers
    sources: Integers
    years_needed: Floats
    # Cohort by decile: the highest income in each but the last. NaN where nobody qualifies.
    decile_limits: Floats
    set_aside: Counter[tuple[Unit, str]]
    whole_lives: bool

    @property
    def has_members(self) -> Booleans:
        """For each cohort, whether anyone in it qualifies."""
        return np.asarray(~np.isnan(self.decile_limits[:, 0]))

    def only(self, birth_years: int | Iterable[int]) -> "Membership":
        """Without the other cohorts."""
        birth_years = list(birth_years) if isinstance(birth_years, Iterable) else [birth_years]
        valued = self.cohorts[self.has_members]
        for year in birth_years:
            if year not in valued:
                raise InputError(
                    message(
                        "birth year {year}: nobody valued was born then; the cohorts run from "
                        "{first} to {last}",
                        year=year,
                        first=valued[0],
                        last=valued[-1],
                    )
                )
        kept = np.isin(self.cohorts, birth_years)
        return replace(
            self,
            cohorts=self.cohorts[kept],
            sources=self.sources[kept],
            years_needed=self.years_needed[kept],
            decile_limits=self.decile_limits[kept],
        )

    def cut(self, parts: Sequence[Averages]) -> "Membership":
        """With the exact deciles of these people."""
        limits = np.full((len(self.cohorts), DECILES - 1), np.nan)
        for same in self._runs():
            chosen = [(part, self._qualified(part, same)) for part in parts]
            income = np.concatenate([part.income[rows] for part, rows in chosen])
            if len(income):
                weight = np.concatenate([part.weight[rows] for part, rows in chosen])
                limits[same.places] = upper_limits(income, weight, DECILES)
        return replace(self, decile_limits=limits)

    def lives(self, part: CareerPart, cuts: Cuts) -> Iterator[Lives]:
        """A part's members, in batches of one cohort. A copied career comes once for each copy."""
        order = _by_birth_year(part)
        averages = Averages.of(part)
        at_a_time = MOST_AT_A_TIME if self.whole_lives else _MOST_LIVES
        for same in self._runs():
            qualified = order[self._qualified(averages, same)]
            for start in range(0, len(qualified), at_a_time):
                rows = qualified[start : start + at_a_time]
                lives = lives_of(part, rows, self.decile_limits[same.places[0]], cuts)
                for place in same.places:
                    yield replace(lives, cohort_place=place, birth_year=int(self.cohorts[place]))

    def _qualified(self, part: Averages, same: _SameMembers) -> Integers:
        return part.qualified(same.source, same.years_needed, self.whole_lives)

    def _runs(self) -> Iterator[_SameMembers]:
        tests = list(zip(self.sources.tolist(), self.years_needed.tolist(), strict=True))
        for (source, years_needed), places in groupby(range(len(tests)), tests.__getitem__):
            yield _SameMembers(source, years_needed, list(places))


def membership_of(careers: Careers, scenario: Scenario, scope: Scope) -> Membership:
    """The base's law says who qualifies, so that all its reforms value the same people."""
    check_values_careers(scenario)
    parts = list(_taken_together(careers.parts.map(Averages.of, message("Cutting quintiles"))))
    sizes = _cohort_sizes(parts)
    source = careers.provenance.source

    extend_from = careers.extend_from if scope.extend_from is None else scope.extend_from
    first = careers.first_birth_year or min(sizes)
    last_real = max(sizes) if extend_from is None else extend_from
    if not first <= last_real <= max(sizes):
        raise InputError(
            message(
                "{source}: cannot extend from {extend_from!r}; the birth years run from "
                "{first} to {last}",
                source=source,
                extend_from=extend_from,
                first=first,
                last=max(sizes),
            )
        )
    last = last_real if extend_from is None else max(last_real, LAST_COPIED_COHORT)
    cohorts = np.arange(first, last + 1)
    whole_lives = scenario.members.have_whole_lives
    if scope.min_years is None and not whole_lives:
        years_needed = years_needed_by_cohort(load_base(scenario.base).law, cohorts)
    else:
        years_needed = np.full(len(cohorts), float(scope.min_years or 0))

    set_aside: Counter[tuple[Unit, str]] = Counter()
    for year, size in sizes.items():
        if year < first:
            set_aside["people", message("born before {first}", first=first)] += size
        elif year > last_real:
            reason = message(
                "born after {last_real}, the cohort that is copied forward", last_real=last_real
            )
            set_aside["people", reason] += size
        else:
            needed = float(years_needed[year - first])
            qualified = sum(len(part.qualified(year, needed, whole_lives)) for part in parts)
            set_aside["people", _too_short(needed)] += size - qualified

    sources = np.minimum(cohorts, last_real)
    uncut = Membership(cohorts, sources, years_needed, np.empty(0), set_aside, whole_lives)
    membership = uncut.cut(parts)
    if not membership.has_members.any():
        raise InputError(
            message(
                "{source}: nobody has the contribution years that a pension needs", source=source
            )
        )
    if extend_from is not None and not membership.has_members[last_real - first]:
        raise InputError(
            message(
                "{source}: cannot extend from {extend_from}; nobody born then qualifies for "
                "a pension",
                source=source,
                extend_from=extend_from,
            )
        )
    return membership


def _taken_together(parts: Iterator[Averages]) -> Iterator[Averages]:
    while some := list(islice(parts, _PARTS_TOGETHER)):
        joined = Averages.joined(some)
        yield joined.take(np.argsort(joined.birth_year, kind="stable"))


def _cohort_sizes(parts: Sequence[Averages]) -> Counter[int]:
    sizes: Counter[int] = Counter()
    for part in parts:
        years, counts = np.unique(part.birth_year, return_counts=True)
        sizes.update(dict(zip(years.tolist(), counts.tolist(), strict=True)))
    return sizes


def _by_birth_year(part: CareerPart) -> Integers:
    return np.argsort(part.birth_year.astype(np.int16), kind="stable")


def _too_short(needed: float) -> str:
    return (
        message("under {needed:g} contribution years", needed=needed)
        if needed
        else message("no contribution years")
    )


def value_the_same_members(first: Scenario, second: Scenario) -> bool:
    """Whether the two have the same kind of lives, the same money and the same test of years."""
    cohorts = np.arange(EARLIEST_YEAR, LATEST_YEAR)
    needed = years_needed_by_cohort(load_base(first.base).law, cohorts)
    has_same_test = (needed == years_needed_by_cohort(load_base(second.base).law, cohorts)).all()
    has_same_lives = first.members.lives == second.members.lives
    return has_same_lives and are_comparable(first, second) and bool(has_same_test)
