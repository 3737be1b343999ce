"""The model of income, and its estimates from sums that add up over parts.

    log(income / A value) = profile(sex, age) + mean effect(sex, cohort) + own effect + residual

The own effect is normal, and the residual is a stationary AR(1).
"""

from dataclasses import dataclass, fields
from functools import cached_property
from typing import Self

import numpy as np

from kpension.arrays import Booleans, Floats
from kpension.panel.dynamic.lives import AGES, COHORTS, SEXES, Lives
from kpension.panel.dynamic.terms import AGE_KNOTS
from kpension.panel.people import CAREER_AGES

# The residual's variance and persistence come from the changes over so many years.
_LAGS = np.array([1, 2, 6, 14])
_PERSISTENCES = np.linspace(0, 0.98, 197)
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
    """`profile` is age by sex, and 0 at the first age. `mean_effect` is sex by cohort."""

    profile: Floats
    mean_effect: Floats
    spread: Spread

    def expected(self, lives: Lives) -> Floats:
        """The log income of people like these, age by person."""
        return self.profile.take(lives.sex, axis=1) + self.mean_effect[lives.sex, lives.cohort]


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
        is_step_shown = (self.shown[:-1] & self.shown[1:]).T
        years = np.cumsum(is_step_shown[..., None] & in_span, axis=1, dtype=float)
        return np.pad(years, ((0, 0), (1, 0), (0, 0)))


@dataclass(frozen=True)
class Moments:
    """Weighted sums of 1, of some values, and of their squares."""

    count: Floats
    total: Floats
    squares: Floats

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
    """Of log income less the prior's profile. The first axis is sex."""

    # Within people: rate by rate, and each rate with the outcome.
    products: Floats
    cross_products: Floats
    # By age and cohort.
    levels: Moments
    # By lag and by the earlier age.
    changes: Moments

    @classmethod
    def of(cls, lives: Lives, growth: Growth) -> Self:
        sums = cls(
            products=np.zeros((len(SEXES), len(AGE_KNOTS) - 1, len(AGE_KNOTS) - 1)),
            cross_products=np.zeros((len(SEXES), len(AGE_KNOTS) - 1)),
            levels=Moments(*np.zeros((3, len(SEXES), AGES, len(COHORTS)))),
            changes=Moments(*np.zeros((3, len(SEXES), len(_LAGS), AGES))),
        )
        for sex in range(len(SEXES)):
            people = lives.take(np.flatnonzero(lives.sex == sex))
            outcome = log_income(people) - growth.prior.profile[:, [sex]] * people.paid
            sums._set_products(sex, people, outcome, growth.basis[sex])
            sums._set_levels(sex, people, outcome)
            sums._set_changes(sex, people, outcome)
        return sums

    def __add__(self, other: "IncomeSums") -> "IncomeSums":
        return IncomeSums(*(getattr(self, f.name) + getattr(other, f.name) for f in fields(self)))

    def _set_products(self, sex: int, people: Lives, outcome: Floats, basis: Floats) -> None:
        paid = people.paid.astype(float)
        years = paid.sum(axis=0)
        term_sums = np.einsum("ak,ap->kp", basis, paid)
        weighted_means = term_sums * (people.weight / years)
        paid_by_age = np.einsum("ap,p->a", paid, people.weight)
        outcome_by_age = np.einsum("ap,p->a", outcome, people.weight)
        self.products[sex] = np.einsum("aj,ak,a->jk", basis, basis, paid_by_age)
        self.products[sex] -= np.einsum("jp,kp->jk", weighted_means, term_sums)
        self.cross_products[sex] = np.einsum("ak,a->k", basis, outcome_by_age)
        self.cross_products[sex] -= np.einsum("kp,p->k", weighted_means, outcome.sum(axis=0))

    def _set_levels(self, sex: int, people: Lives, outcome: Floats) -> None:
        years = np.flatnonzero(people.paid)
        age, person = np.divmod(years, len(people))
        cell = age * len(COHORTS) + people.cohort[person]
        values = outcome.take(years)
        weighted = people.weight[person]
        for sums in (self.levels.count, self.levels.total, self.levels.squares):
            sums[sex] = np.bincount(cell, weighted, sums[sex].size).reshape(AGES, -1)
            weighted = weighted * values

    def _set_changes(self, sex: int, people: Lives, outcome: Floats) -> None:
        for place, lag in enumerate(_LAGS):
            both_paid = people.paid[lag:] & people.paid[:-lag]
            change = outcome[lag:] - outcome[:-lag]
            weighted = both_paid * people.weight
            self.changes.count[sex, place, :-lag] = weighted.sum(axis=1)
            weighted *= change
            self.changes.total[sex, place, :-lag] = weighted.sum(axis=1)
            self.changes.squares[sex, place, :-lag] = np.einsum("ap,ap->a", weighted, change)


@dataclass(frozen=True)
class IncomeFit:
    """`growth_error` is the conventional standard error, sex by rate. The rest are by sex."""

    income: Income
    growth_error: Floats
    mean_effect: Floats
    years: Floats


def log_income(lives: Lives) -> Floats:
    """And 0 in the years not paid."""
    return np.asarray(np.log(lives.income + ~lives.paid))


def fit_income(sums: IncomeSums, growth: Growth, mean_weight: float) -> IncomeFit:
    """The profile by least squares within people, and then the means and variances about it."""
    prior = growth.prior.spread
    firmness = mean_weight * prior.residual_variance / _GROWTH_SD**2
    inverse = np.linalg.inv(sums.products + firmness * np.eye(sums.products.shape[-1]))
    rates = np.einsum("sjk,sk->sj", inverse, sums.cross_products)
    added_profile = np.einsum("sak,sk->sa", growth.basis, rates)

    levels = sums.levels.about(added_profile[..., None])
    years = levels.count.sum(axis=(1, 2))
    mean_of_sex = levels.total.sum(axis=(1, 2)) / np.where(years > 0, years, 1)
    mean_effect = _cohort_means(levels, mean_of_sex, _PRIOR_COHORT_YEARS * mean_weight)

    prior_years = _PRIOR_YEARS * mean_weight
    squares = levels.about(mean_effect[:, None]).squares.sum()
    variance = (squares + prior_years * prior.variance) / (years.sum() + prior_years)
    later_ages = np.minimum(np.arange(AGES) + _LAGS[:, None], AGES - 1)
    changes = sums.changes.about(added_profile[:, later_ages] - added_profile[:, None])
    spread = _spread(changes, float(variance), prior, prior_years)
    return IncomeFit(
        income=Income(growth.prior.profile + added_profile.T, mean_effect, spread),
        growth_error=np.sqrt(spread.residual_variance * mean_weight * np.einsum("skk->sk", inverse)),
        mean_effect=mean_of_sex,
        years=years,
    )


def _cohort_means(levels: Moments, mean_of_sex: Floats, prior_years: float) -> Floats:
    is_near = np.abs(COHORTS[:, None] - COHORTS) <= _NEAR_COHORTS
    count = np.einsum("sc,cd->sd", levels.count.sum(axis=1), is_near)
    total = np.einsum("sc,cd->sd", levels.total.sum(axis=1), is_near)
    return np.asarray((total + prior_years * mean_of_sex[:, None]) / (count + prior_years))


def _spread(changes: Moments, variance: float, prior: Spread, prior_years: float) -> Spread:
    """The best fit, over a grid of persistences, of

    mean squared change over a lag / 2 = residual variance * (1 - persistence ** lag)
    """
    scaled_prior = prior.residual_variance * variance / prior.variance
    of_prior = scaled_prior * (1 - prior.persistence**_LAGS)
    pairs = changes.count.sum(axis=(0, 2)) + prior_years
    half_squares = (changes.squares.sum(axis=(0, 2)) / 2 + prior_years * of_prior) / pairs

    shapes = 1 - _PERSISTENCES[:, None] ** _LAGS
    # The error of a mean square is in proportion to its size.
    weight = pairs / half_squares**2
    variances = (shapes * half_squares * weight).sum(axis=1) / (shapes**2 * weight).sum(axis=1)
    variances = np.minimum(variances, 0.99 * variance)
    errors = ((variances[:, None] * shapes - half_squares) ** 2 * weight).sum(axis=1)
    best = int(np.argmin(errors))
    return Spread(
        effect_variance=variance - float(variances[best]),
        residual_variance=float(variances[best]),
        persistence=float(_PERSISTENCES[best]),
    )
