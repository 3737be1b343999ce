"""The within estimator, in two passes over batches of people, with the conventions of Stata's
`xtreg, fe`.

The first pass adds up `cross_products`, which give the `slopes`. The second adds up what
`residuals` gives, and `summarise` turns both into the estimates. Sums use einsum and not BLAS,
whose rounding depends on how many threads it has.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from kpension.arrays import Booleans, Floats, Integers

# A term is omitted when less than this share of its variation within people is its own.
_COLLINEAR = 1e-12
# Variation under this share of a variable's raw sum of squares is rounding.
_ROUNDING = 1e-24


@dataclass(frozen=True)
class Panel:
    """Some people's rows, each person's together. `values` is the terms, then the outcome, by row.

    `weight` says how many such people each person stands for.
    """

    values: Floats
    rows_per_person: Integers
    weight: Floats

    def person_sums(self, values: Floats) -> Floats:
        starts = np.cumsum(self.rows_per_person) - self.rows_per_person
        return np.add.reduceat(values, starts, axis=-1)

    def spread(self, by_person: Floats) -> Floats:
        return np.repeat(by_person, self.rows_per_person, axis=-1)


@dataclass(frozen=True)
class Moments:
    """A weighted count, means, and sums of products about those means."""

    count: float
    mean: Floats
    products: Floats

    @classmethod
    def of(cls, values: Floats, weight: Floats) -> Self:
        count = float(weight.sum())
        mean = np.einsum("kr,r->k", values, weight) / count
        return cls(count, mean, _products((values - mean[:, None]) * np.sqrt(weight)))

    def __add__(self, other: "Moments") -> "Moments":
        count, gap = self.count + other.count, other.mean - self.mean
        between = np.outer(gap, gap) * self.count * other.count / count
        mean = self.mean + gap * other.count / count
        return Moments(count, mean, self.products + other.products + between)


@dataclass(frozen=True)
class CrossProducts:
    """Products within people, and the moments of their means counted by person and by row."""

    within: Floats
    by_person: Moments
    by_row: Moments

    def __add__(self, other: "CrossProducts") -> "CrossProducts":
        return CrossProducts(
            self.within + other.within, self.by_person + other.by_person, self.by_row + other.by_row
        )


@dataclass(frozen=True)
class ResidualSums:
    squares: float
    score_products: Floats

    def __add__(self, other: "ResidualSums") -> "ResidualSums":
        return ResidualSums(
            self.squares + other.squares, self.score_products + other.score_products
        )


@dataclass(frozen=True)
class Estimates:
    """The constant comes last. An omitted term is NaN throughout."""

    terms: tuple[str, ...]
    estimate: Floats
    std_error: Floats
    clustered_std_error: Floats
    statistics: dict[str, float]


def cross_products(panel: Panel) -> CrossProducts:
    means = panel.person_sums(panel.values) / panel.rows_per_person
    deviations = panel.spread(-means)
    deviations += panel.values
    if (panel.weight != 1).any():
        deviations *= panel.spread(np.sqrt(panel.weight))
    return CrossProducts(
        _products(deviations),
        Moments.of(means, panel.weight),
        Moments.of(means, panel.weight * panel.rows_per_person),
    )


def slopes(sums: CrossProducts) -> Floats:
    """NaN for a term that is constant within people, or that the terms before it explain."""
    within, varies = sums.within, _varies(sums.within, sums)
    scale = np.sqrt(np.where(varies, np.diag(within), 1))
    correlation = within / np.outer(scale, scale)
    kept: list[int] = []

    def regression(column: int) -> Floats:
        return np.linalg.solve(correlation[np.ix_(kept, kept)], correlation[kept, column])

    for term in np.flatnonzero(varies[:-1]).tolist():
        weights = regression(term)
        # Rounding in the share that is left grows with the square of the weights.
        if 1 - correlation[term, kept] @ weights > _COLLINEAR * (1 + np.abs(weights).sum()) ** 2:
            kept.append(term)
    result = np.full(len(within) - 1, np.nan)
    result[kept] = regression(-1) * scale[-1] / scale[kept]
    return result


def residuals(panel: Panel, slope: Floats) -> tuple[Floats, ResidualSums]:
    """Each person's effect, constant included, and the sums behind the standard errors."""
    unexplained = np.einsum("kr,k->r", panel.values, _outcome_less_fit(slope))
    effects = panel.person_sums(unexplained) / panel.rows_per_person
    errors = unexplained - panel.spread(effects)
    # A person's errors add up to zero, so the terms need no demeaning here.
    scores = panel.person_sums(panel.values[:-1] * errors) * np.sqrt(panel.weight)
    squares = float((panel.person_sums(errors * errors) * panel.weight).sum())
    return effects, ResidualSums(squares, _products(scores))


def summarise(
    terms: Sequence[str], sums: CrossProducts, slope: Floats, residual: ResidualSums
) -> Estimates:
    kept = np.flatnonzero(~np.isnan(slope)).tolist()
    rows, people = sums.by_row.count, sums.by_person.count
    error_variance = _ratio(residual.squares, rows - people - len(kept))
    cluster_factor = _ratio(people, people - 1) * _ratio(rows - 1, rows - len(kept) - 1)

    # The constant is the mean effect over rows, so it moves against the slopes at the terms' means.
    loading = np.vstack([np.eye(len(slope))[:, kept], -sums.by_row.mean[kept]])
    sensitivity = loading @ _inverse(sums.within, kept)
    variance = error_variance * np.diag(sensitivity @ loading.T)
    variance[-1] += error_variance / rows
    scores = residual.score_products[np.ix_(kept, kept)]
    clustered = cluster_factor * np.diag(sensitivity @ scores @ sensitivity.T)
    estimate = np.append(slope, sums.by_row.mean @ _outcome_less_fit(slope))
    omitted = np.isnan(estimate)
    return Estimates(
        (*terms, "constant"),
        estimate,
        np.where(omitted, np.nan, np.sqrt(np.maximum(variance, 0))),
        np.where(omitted, np.nan, np.sqrt(np.maximum(clustered, 0))),
        _statistics(sums, slope, error_variance),
    )


def _statistics(sums: CrossProducts, slope: Floats, error_variance: float) -> dict[str, float]:
    effect = _outcome_less_fit(slope)
    outcome = np.eye(len(effect))[-1]
    fit = outcome - effect
    between, overall = sums.by_person.products, sums.within + sums.by_row.products

    def r_squared(products: Floats) -> float:
        if not _varies(products, sums)[-1]:
            return np.nan
        spread = (fit @ products @ fit) * products[-1, -1]
        return _ratio((fit @ products @ outcome) ** 2, spread)

    effect_variance = _ratio(max(float(effect @ between @ effect), 0), sums.by_person.count - 1)
    effect_and_fit = max((effect @ sums.by_row.products @ effect) * (fit @ overall @ fit), 0)
    return {
        "observations": sums.by_row.count,
        "people": sums.by_person.count,
        "r2_within": r_squared(sums.within),
        "r2_between": r_squared(between),
        "r2_overall": r_squared(overall),
        "sigma_u": effect_variance**0.5,
        "sigma_e": error_variance**0.5,
        "rho": _ratio(effect_variance, effect_variance + error_variance),
        "corr_u_xb": _ratio(effect @ sums.by_row.products @ fit, effect_and_fit**0.5),
    }


def _products(values: Floats) -> Floats:
    return np.asarray(np.einsum("jr,kr->jk", values, values))


def _outcome_less_fit(slope: Floats) -> Floats:
    return np.append(-np.nan_to_num(slope), 1.0)


def _varies(products: Floats, sums: CrossProducts) -> Booleans:
    raw = np.diag(sums.within + sums.by_row.products) + sums.by_row.count * sums.by_row.mean**2
    return np.asarray(np.diag(products) > _ROUNDING * raw)


def _inverse(products: Floats, kept: list[int]) -> Floats:
    """Scaled first, since age and its cube differ by orders of magnitude."""
    spread = np.sqrt(np.diag(products)[kept])
    scale = np.outer(spread, spread)
    return np.asarray(np.linalg.inv(products[np.ix_(kept, kept)] / scale) / scale)


def _ratio(numerator: float, denominator: float) -> float:
    return float(numerator / denominator) if denominator > 0 else np.nan
