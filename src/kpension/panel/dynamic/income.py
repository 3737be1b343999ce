"""The model of income, and its estimates from sums that add up over parts.

    log(income / A value) = profile(sex, age) + mean effect(sex, cohort) + own effect + residual

The own effect is normal, and the residual is a stationary AR(1).
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from scipy.sparse import csr_array

from kpension.arrays import Booleans, Floats, Integers
from kpension.panel.dynamic.lives import AGES, COHORTS, SEXES, TABLE, PaidYears
from kpension.panel.dynamic.terms import AGE_KNOTS
from kpension.panel.people import CAREER_AGES

# The residual's variance and persistence come from changes over so many of a person's paid years.
_YEARS_APART = (1, 4, 12)
_PERSISTENCES = np.linspace(0, 0.98, 197)
# The effect keeps at least this share of the variance.
_LEAST_IN_EFFECT = 0.01
# Assumed strengths of the priors: the standard deviation of yearly growth, the years of data that
# the prior's variances count for, and the same for a cohort's mean being that of its sex.
_GROWTH_SD = 0.02
_PRIOR_YEARS = 20.0
_PRIOR_COHORT_YEARS = 100.0
# Cohorts this many years apart share their data.
_NEAR_COHORTS = 2


@dataclass(frozen=True)
class Spread:
    effect_variance: float
    residual_variance: float
    persistence: float

    @property
    def variance(self) -> float:
        return self.effect_variance + self.residual_variance


@dataclass(frozen=True)
class Income:
    """`profile` is sex by age, and 0 at the first age. `mean_effect` is sex by cohort."""

    profile: Floats
    mean_effect: Floats
    spread: Spread

    @cached_property
    def expected(self) -> Floats:
        """The mean log income, sex by cohort by age."""
        return self.profile[:, None] + self.mean_effect[..., None]

    def deviations(self, years: PaidYears) -> Floats:
        """Own effect plus residual."""
        return np.asarray(np.log(years.income) - self.expected.take(years.cell))


@dataclass(frozen=True)
class Growth:
    """The profile's terms: a rate of growth between each two of AGE_KNOTS, on top of `prior`'s.

    They count only from one age `shown` to the next, so that other ages keep the prior's growth.
    """

    prior: Income
    shown: Booleans

    @cached_property
    def basis(self) -> Floats:
        """The years of growth at each rate, sex by age by rate."""
        starts = CAREER_AGES[:-1, None]
        in_span = (starts >= AGE_KNOTS[:-1]) & (starts < AGE_KNOTS[1:])
        is_step_shown = self.shown[:, :-1] & self.shown[:, 1:]
        years = np.cumsum(is_step_shown[..., None] & in_span, axis=1, dtype=float)
        return np.pad(years, ((0, 0), (1, 0), (0, 0)))


@dataclass(frozen=True)
class Moments:
    """Weighted sums of 1, of some values and of their squares, in each cell of a table."""

    count: Floats
    total: Floats
    squares: Floats

    @classmethod
    def of(cls, values: Floats, weight: Floats, cell: Integers, shape: tuple[int, ...]) -> Self:
        def sums(terms: Floats) -> Floats:
            return np.bincount(cell, terms, int(np.prod(shape))).reshape(shape).astype(float)

        weighted = weight * values
        return cls(sums(weight), sums(weighted), sums(weighted * values))

    def __add__(self, other: "Moments") -> "Moments":
        return Moments(
            self.count + other.count, self.total + other.total, self.squares + other.squares
        )

    def about(self, mean: Floats) -> "Moments":
        """Of the values less this."""
        squares = self.squares - 2 * mean * self.total + mean**2 * self.count
        return Moments(self.count, self.total - mean * self.count, squares)


@dataclass(frozen=True)
class IncomeSums:
    """Of log income less what the prior expects."""

    # Sex by cohort by age.
    levels: Moments
    # Sex by the earlier age by the later one.
    changes: Moments
    # What people's own means add to the products of rate by rate, and of each rate by the outcome.
    # Each is for a sex.
    between: Floats
    outcome_between: Floats

    @classmethod
    def of(cls, years: PaidYears, growth: Growth) -> Self:
        people = years.people
        outcome = growth.prior.deviations(years)
        weight = people.weight.take(years.person)
        sex_and_age = (AGES * people.female).take(years.person) + years.age

        count = np.diff(years.starts)
        shape = len(people), 2 * AGES
        ages_paid = csr_array((np.ones(len(years)), sex_and_age, years.starts), shape)
        term_sums = np.asarray(ages_paid @ growth.basis.reshape(2 * AGES, -1)).T.copy()
        outcome_sums = years.by_person(outcome)
        between, outcome_between = [], []
        for is_of_sex in (~people.female, people.female):
            terms = term_sums.compress(is_of_sex, axis=1)
            weighted_means = terms * (people.weight / count).compress(is_of_sex)
            between.append(np.einsum("jp,kp->jk", weighted_means, terms))
            outcomes = outcome_sums.compress(is_of_sex)
            outcome_between.append(np.einsum("kp,p->k", weighted_means, outcomes))
        changes = [_changes(years, outcome, weight, sex_and_age, apart) for apart in _YEARS_APART]
        return cls(
            levels=Moments.of(outcome, weight, years.cell, TABLE),
            changes=sum(changes[1:], changes[0]),
            between=np.array(between),
            outcome_between=np.array(outcome_between),
        )

    def __add__(self, other: "IncomeSums") -> "IncomeSums":
        return IncomeSums(
            levels=self.levels + other.levels,
            changes=self.changes + other.changes,
            between=self.between + other.between,
            outcome_between=self.outcome_between + other.outcome_between,
        )


def _changes(
    years: PaidYears, outcome: Floats, weight: Floats, sex_and_age: Integers, apart: int
) -> Moments:
    is_one_person = years.person[apart:] == years.person[:-apart]
    return Moments.of(
        values=outcome[apart:] - outcome[:-apart],
        weight=weight[apart:] * is_one_person,
        cell=sex_and_age[:-apart] * AGES + years.age[apart:],
        shape=(len(SEXES), AGES, AGES),
    )


@dataclass(frozen=True)
class IncomeFit:
    """`growth_error` is the conventional standard error, sex by rate. The rest are by sex."""

    income: Income
    growth_error: Floats
    mean_effect: Floats
    years: Floats


def fit_income(sums: IncomeSums, growth: Growth, mean_weight: float) -> IncomeFit:
    """The profile by least squares within people, and then the means and variances about it."""
    prior, basis = growth.prior.spread, growth.basis
    products = np.einsum("saj,sak,sa->sjk", basis, basis, sums.levels.count.sum(axis=1))
    with_outcome = np.einsum("sak,sa->sk", basis, sums.levels.total.sum(axis=1))
    firmness = mean_weight * prior.residual_variance / _GROWTH_SD**2
    inverse = np.linalg.inv(products - sums.between + firmness * np.eye(basis.shape[-1]))
    rates = np.einsum("sjk,sk->sj", inverse, with_outcome - sums.outcome_between)
    added_profile = np.einsum("sak,sk->sa", basis, rates)

    levels = sums.levels.about(added_profile[:, None])
    years = levels.count.sum(axis=(1, 2))
    mean_of_sex = levels.total.sum(axis=(1, 2)) / np.where(years > 0, years, 1)
    mean_effect = _cohort_means(levels, mean_of_sex, _PRIOR_COHORT_YEARS * mean_weight)

    prior_years = _PRIOR_YEARS * mean_weight
    squares = levels.about(mean_effect[..., None]).squares.sum()
    variance = (squares + prior_years * prior.variance) / (years.sum() + prior_years)
    changes = sums.changes.about(added_profile[:, None, :] - added_profile[:, :, None])
    spread = _spread(changes, float(variance), prior, prior_years)
    error_variance = spread.residual_variance * mean_weight * np.einsum("skk->sk", inverse)
    return IncomeFit(
        income=Income(growth.prior.profile + added_profile, mean_effect, spread),
        growth_error=np.sqrt(error_variance),
        mean_effect=mean_of_sex,
        years=years,
    )


def _cohort_means(levels: Moments, mean_of_sex: Floats, prior_years: float) -> Floats:
    is_near = np.abs(COHORTS[:, None] - COHORTS) <= _NEAR_COHORTS
    count = np.einsum("sc,cd->sd", levels.count.sum(axis=2), is_near)
    total = np.einsum("sc,cd->sd", levels.total.sum(axis=2), is_near)
    return np.asarray((total + prior_years * mean_of_sex[:, None]) / (count + prior_years))


def _by_lag(sums: Floats) -> Floats:
    """From sex by the earlier age by the later one, to the years between the two."""
    earlier, later = np.triu_indices(AGES)
    return np.bincount(later - earlier, sums.sum(axis=0)[earlier, later]).astype(float)


def _spread(changes: Moments, variance: float, prior: Spread, prior_years: float) -> Spread:
    """The best fit, over a grid of persistences, of

    mean squared change over a lag / 2 = residual variance * (1 - persistence ** lag)
    """
    lags = np.arange(1, AGES)
    pairs = _by_lag(changes.count)[lags]
    squares = _by_lag(changes.squares)[lags]
    prior_pairs = prior_years / lags
    of_prior = variance * prior.residual_variance / prior.variance * (1 - prior.persistence**lags)
    half_squares = (squares / 2 + prior_pairs * of_prior) / (pairs + prior_pairs)

    shapes = 1 - _PERSISTENCES[:, None] ** lags
    # The error of a mean square is in proportion to its expected size.
    weight = (pairs + prior_pairs) / of_prior**2
    variances = (shapes * half_squares * weight).sum(axis=1) / (shapes**2 * weight).sum(axis=1)
    variances = np.minimum(variances, (1 - _LEAST_IN_EFFECT) * variance)
    errors = ((variances[:, None] * shapes - half_squares) ** 2 * weight).sum(axis=1)
    best = int(np.argmin(errors))
    return Spread(
        effect_variance=variance - float(variances[best]),
        residual_variance=float(variances[best]),
        persistence=float(_PERSISTENCES[best]),
    )
