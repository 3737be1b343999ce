"""Incomes at the ceiling, which say only that the true income was at least that."""

from dataclasses import replace
from functools import cache

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import erfcx, ndtr, ndtri

from kpension.arrays import Booleans, Floats
from kpension.law.national.a_value import ACTUAL_A_VALUES
from kpension.law.national.act import national_law
from kpension.law.national.contributions import limit_following_a_value
from kpension.law.schedule import Schedule
from kpension.panel.dynamic.chance import Chance, Purpose
from kpension.panel.dynamic.income import Income, Spread
from kpension.panel.dynamic.lives import A_VALUES, AGES, GROUPS, YEARS, PaidYears, groups_of
from kpension.panel.dynamic.residuals import Bridge, Effects
from kpension.panel.people import People
from kpension.panel.register import register_a_values

# A yearly mean may have been rounded to the won.
_ROUNDING = 1.0
_GUESSES, _SWEEPS = 4, 3
# A limit this many standard deviations above the mean is as good as any higher one.
_FAR = 30


def at_the_ceiling(years: PaidYears) -> Booleans:
    """The years with an income from that year's mean ceiling, which the engine applies, upwards.

    The ceiling rises within a year, so the months paid may all have had the higher one.
    """
    return np.asarray(years.income >= _lowest_capped().take(years.cell)) & ~over_the_ceiling(years)


def over_the_ceiling(years: PaidYears) -> Booleans:
    """The years with an income that no ceiling of that year allows."""
    return np.asarray(years.income > _highest_capped().take(years.cell))


def within_the_ceiling(people: People, income: Floats) -> Floats:
    """Relative incomes, people by age, as a capped register would show them."""
    ceilings = _lowest_capped().reshape(GROUPS, AGES)[groups_of(people)]
    return np.minimum(income, ceilings)


def uncapped(years: PaidYears, income: Income, chance: Chance) -> PaidYears:
    """With a higher income drawn for each year at the ceiling, given the person's other years."""
    is_capped = at_the_ceiling(years)
    capped = np.flatnonzero(is_capped)
    is_ever_capped = np.zeros(len(years.people), bool)
    is_ever_capped[years.person[capped]] = True
    entries = np.flatnonzero(is_ever_capped.take(years.person))

    of_those = years.take(entries)
    seen = income.deviations(of_those)
    drawn = _drawn_above(of_those, seen, is_capped[entries], income.spread, chance)
    incomes = years.income.copy()
    incomes[capped] *= np.exp(np.maximum(drawn - seen, 0)[is_capped[entries]])
    return replace(years, income=incomes)


def _drawn_above(
    years: PaidYears, limits: Floats, is_capped: Booleans, spread: Spread, chance: Chance
) -> Floats:
    """A few sweeps of a Gibbs sampler, over people's effects and their capped years' deviations."""
    deviations = _guessed(years, limits, is_capped, spread)
    years_since = np.roll(years.years_to_next, 1)
    # A person's every other entry can be drawn at once, since its neighbours stay as they are.
    is_even = (np.arange(len(years)) - years.starts.take(years.person)) % 2 == 0
    halves = [np.flatnonzero(is_capped & is_even), np.flatnonzero(is_capped & ~is_even)]
    bridges = [Bridge.of(spread, years_since[half], years.years_to_next[half]) for half in halves]
    lucks = [
        chance.in_years(years.person[half], years.age[half]).uniform(
            Purpose.INCOME_AT_CEILING, _SWEEPS
        )
        for half in halves
    ]
    for sweep, shock in enumerate(chance.normal(Purpose.EFFECT_AT_CEILING, _SWEEPS)):
        effects = Effects.of(years, deviations, spread)
        for half, bridge, luck in zip(halves, bridges, lucks, strict=True):
            effect = (effects.mean + effects.sd * shock).take(years.person[half])
            last_residual = deviations.take(half - 1, mode="wrap") - effect
            next_residual = deviations.take(half + 1, mode="wrap") - effect
            mean = effect + bridge.on_last * last_residual + bridge.on_next * next_residual
            limit = np.minimum((limits[half] - mean) / bridge.sd, _FAR)
            above_limit = -ndtri(ndtr(-limit) * luck[sweep]) - limit
            deviations[half] = limits[half] + bridge.sd * above_limit
    return deviations


def _guessed(years: PaidYears, limits: Floats, is_capped: Booleans, spread: Spread) -> Floats:
    """With each capped year at its mean above the limit, about a level that follows from these."""
    person = years.person[is_capped]
    limit = limits[is_capped]
    shrunk_count = np.diff(years.starts) + spread.residual_variance / spread.effect_variance
    exact_total = years.by_person(limits * ~is_capped)
    sd = spread.residual_variance**0.5

    guess = limit
    for _ in range(_GUESSES):
        level = (exact_total + np.bincount(person, guess, len(exact_total))) / shrunk_count
        inverse_mills = np.sqrt(2 / np.pi) / erfcx((limit - level[person]) / (sd * np.sqrt(2)))
        guess = level[person] + sd * inverse_mills
    guessed = limits.copy()
    guessed[is_capped] = guess
    return guessed


@cache
def _lowest_capped() -> Floats:
    """Sex by cohort by age, as a multiple of the A value."""
    return (_ceilings().yearly_mean(YEARS) - _ROUNDING) / A_VALUES


@cache
def _highest_capped() -> Floats:
    return (_ceilings().at(100 * YEARS + 12) + _ROUNDING) / A_VALUES


def _ceilings() -> Schedule:
    def a_values(years: ArrayLike) -> Floats:
        return register_a_values(np.asarray(years))

    notices = national_law().schedules["income_ceiling"]
    return limit_following_a_value(notices, a_values, ACTUAL_A_VALUES.last_year + 1)
