"""Made-up contribution histories: which years each person pays, and on what income."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from kpension.arrays import Floats, Integers
from kpension.files.messages import message
from kpension.panel.fitting.equations import age_profile
from kpension.panel.people import CAREER_AGES, PART_PEOPLE
from kpension.panel.register import UNOBSERVED, Histories, register_a_values
from kpension.panel.streaming.computing import on_threads
from kpension.panel.streaming.progress import tracked
from kpension.panel.synthetic.activity import observed_ages
from kpension.panel.synthetic.inputs import inputs, targets
from kpension.panel.synthetic.traits import traits

# Standard monthly incomes are whole thousands of won.
_INCOME_STEP = 1000


def synthetic_histories(people: int, seed: int, timing: Floats) -> Iterator[Histories]:
    """`timing` holds the coefficients of the age profile that decides which years are paid."""
    starts = range(0, people, PART_PEOPLE)
    made = on_threads(partial(_batch, people=people, seed=seed, timing=timing), starts)
    return tracked(made, message("Making up people"), len(starts))


def _batch(start: int, people: int, seed: int, timing: Floats) -> Histories:
    numbers = np.arange(start, min(start + PART_PEOPLE, people))
    who = traits(numbers, people, seed)
    sex, observed = who.female.view(np.int8), observed_ages(who.birth_year)
    random = np.random.default_rng([seed, start, 1])

    urge = np.where(observed, age_profile(timing)[sex] + _shocks(random, len(numbers)), -np.inf)
    months = _months(random, urge, who.activity, observed.sum(axis=1))
    paid = months > 0

    noise = inputs().income_shock * _shocks(random, len(numbers))
    # Centred, so that a person's fitted effect is the one that was dealt.
    noise -= noise.mean(axis=1, where=paid, keepdims=True)
    profile = age_profile(np.array(inputs().income_slopes))
    relative_income = np.exp(who.income_effect[:, None] + profile[sex] + noise)
    cohorts = targets().cohorts
    a_values = register_a_values(cohorts[:, None] + CAREER_AGES)[who.birth_year - cohorts[0]]
    steps = np.maximum(np.round(relative_income * a_values / _INCOME_STEP), 1)
    return Histories(
        ids=pa.array(numbers + 1),
        birth_year=who.birth_year,
        female=who.female,
        weight=np.ones(len(numbers)),
        months=np.where(observed, months, UNOBSERVED).astype(np.int8),
        monthly_income=steps * _INCOME_STEP * paid,
    )


def _months(
    random: np.random.Generator, urge: Floats, activity: Integers, span: Integers
) -> NDArray[np.int8]:
    """The years of highest `urge` are paid in full, and up to three of the next in part."""
    in_part = activity % 2
    room_for_more = (activity >= 2) & (activity + in_part + 2 <= 2 * span)
    in_part += 2 * (room_for_more & (random.random(len(activity)) < 0.5))
    in_full = (activity - in_part) // 2
    place = np.arange(urge.shape[1])
    part_year = random.integers(1, 12, urge.shape, np.int8) * (place < (in_full + in_part)[:, None])
    months = np.empty(urge.shape, np.int8)
    by_urge = np.where(place < in_full[:, None], np.int8(12), part_year)
    np.put_along_axis(months, np.argsort(-urge, axis=1), by_urge, axis=1)
    return months


def _shocks(random: np.random.Generator, people: int) -> Floats:
    """A stationary AR(1) with unit variance, people by age."""
    persistence = inputs().persistence
    shocks = random.standard_normal((len(CAREER_AGES), people))
    for age in range(1, len(shocks)):
        shocks[age] = persistence * shocks[age - 1] + (1 - persistence**2) ** 0.5 * shocks[age]
    return np.ascontiguousarray(shocks.T)
