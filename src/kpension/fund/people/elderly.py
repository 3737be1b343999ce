"""What those over 64 draw in each of some years, from one pass over the people."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import TypeVar

import numpy as np

from kpension.arrays import Booleans, Floats, Integers
from kpension.benefits.whole.course import Course
from kpension.benefits.whole.society import LARGEST_AGE_GAP
from kpension.fund.people.draws import basic_draws_of, draws_of
from kpension.fund.people.passes import each_batch
from kpension.fund.people.positions import positions_in, with_basic_pension
from kpension.fund.people.seen import Seen
from kpension.fund.people.states import states_of
from kpension.panel.careers import Careers
from kpension.panel.people import PAYING_AGES, People
from kpension.scenario.scenario import Scenario

ELDERLY_AGE = 65

SomePeople = TypeVar("SomePeople", bound=People)


@dataclass(frozen=True)
class Elderly:
    """One value for each position that someone may be in. Money is nominal won a month."""

    year: int
    weight: Floats
    female: Booleans
    old_age: Floats
    # Old-age, disability and survivor pensions.
    national: Floats
    basic_pension: Floats
    # Their career's mean, as a multiple of the wage level. It is zero without their own pension.
    mean_income: Floats


@dataclass(frozen=True)
class _Piece:
    """Some of a batch in one year."""

    year: int
    seen: Seen
    mean_income: Floats


def elderly_in(careers: Careers, scenario: Scenario, years: Integers) -> Iterator[Elderly]:
    """For each of these rising years in which any of the people is over 64."""
    last_year = int(years[-1])
    # Only the built-in people's spouses are known to be close in age.
    youngest_age = ELDERLY_AGE - LARGEST_AGE_GAP if careers.all_of_korea else int(PAYING_AGES[0])
    of_batches = each_batch(
        careers,
        scenario,
        partial(_pieces, years=years),
        last_cohort=last_year - youngest_age,
        last_year=last_year,
        label="Counting",
    )
    pieces = [piece for of_batch in of_batches for piece in of_batch]
    for year in years.tolist():
        if of_year := [piece for piece in pieces if piece.year == year]:
            elderly = _elderly(year, of_year)
            if len(elderly.weight):
                yield elderly


def _pieces(course: Course, factors: Floats, years: Integers) -> list[_Piece]:
    """Only the elderly and their spouses are kept, so that many years fit in memory."""
    elder_born = np.minimum(course.batch.birth_year, course.spouses.people.birth_year)
    years = years[(years >= elder_born.min() + ELDERLY_AGE) & (years <= course.years[-1])]
    if not len(years):
        return []
    states = states_of(course, factors, years)
    draws = draws_of(course, years)
    basic = basic_draws_of(course, years)

    pieces = []
    for column, year in enumerate(years.tolist()):
        is_anyone_alive = states.alive[:, column] + draws.spouse_alive[:, column] > 0
        rows = np.flatnonzero(is_anyone_alive & (year - elder_born >= ELDERLY_AGE))
        seen = Seen(
            _cut(states, rows, column), _cut(draws, rows, column), _cut(basic, rows, column)
        )
        has_own_pension = (draws.pension + draws.from_account)[rows, column] > 0
        pieces.append(_Piece(year, seen, course.pensions.mean_income[rows] * has_own_pension))
    return pieces


def _cut(people: SomePeople, rows: Integers, column: int) -> SomePeople:
    """A copy of these rows, with one year's column."""
    arrays = {name: getattr(people, name) for name in people.field_names()}
    for name, values in arrays.items():
        if isinstance(values, np.ndarray) and values.ndim == 2:
            arrays[name] = values[:, column, None]
    return type(people)(**arrays).take(rows)


def _elderly(year: int, pieces: list[_Piece]) -> Elderly:
    seen = Seen.joined([piece.seen for piece in pieces])
    mean_income = np.concatenate([piece.mean_income for piece in pieces])
    positions = with_basic_pension(positions_in(seen.states, seen.draws, 0, 0), seen.basic, 0)
    is_elderly = year - seen.states.birth_year[positions.person] >= ELDERLY_AGE
    person = positions.person[is_elderly]
    old_age = positions.old_age[is_elderly] + seen.draws.from_account[person, 0]
    return Elderly(
        year=year,
        weight=positions.weight[is_elderly],
        female=seen.states.female[person],
        old_age=old_age,
        national=old_age + (positions.disability + positions.survivor)[is_elderly],
        basic_pension=positions.basic_pension[is_elderly],
        mean_income=mean_income[person] * (old_age > 0),
    )
