"""The form that every model takes, and how its indices go on into the future."""

from dataclasses import dataclass
from typing import Literal, Self

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.mortality.life_tables import rate_of
from kpension.mortality.observed import Observed

Link = Literal["log", "logit"]


def predictor_of(observed: Observed, link: Link) -> Floats:
    """ln m or logit q, year by age. It is not finite where the rate is zero or missing."""
    with np.errstate(divide="ignore", invalid="ignore"):
        odds = observed.probability / (1 - observed.probability)
        return np.log(observed.rates if link == "log" else odds)


def rates_from(predictor: Floats, link: Link, widths: Floats) -> Floats:
    return np.exp(predictor) if link == "log" else rate_of(1 / (1 + np.exp(-predictor)), widths)


@dataclass(frozen=True)
class Autoregression:
    """Of order one. If it would not settle down, it is a random walk without drift."""

    constant: float
    slope: float
    sigma: float

    @classmethod
    def of(cls, series: Floats) -> Self:
        slope, constant = (
            np.polyfit(series[:-1], series[1:], 1) if np.ptp(series) > 1e-9 else (0, series[0])
        )
        if abs(slope) >= 1:
            slope, constant = 1, 0
        errors = series[1:] - constant - slope * series[:-1]
        return cls(float(constant), float(slope), float(np.sqrt(np.mean(errors**2))))

    def onward(self, start: float, shocks: Floats) -> Floats:
        path, last = np.empty(shocks.shape), np.full(len(shocks), start)
        for step in range(shocks.shape[1]):
            path[:, step] = last = self.constant + self.slope * last + self.sigma * shocks[:, step]
        return path

    def variance(self, steps: int | Integers) -> Floats:
        """Of the value so many steps on."""
        terms = self.slope ** (2 * np.arange(np.max(steps)))
        return np.asarray(self.sigma**2 * np.append(0, np.cumsum(terms))[steps])


@dataclass(frozen=True, eq=False)
class Factors:
    """predictor(t, x) = level(x) + the sum of index(t) * loading(x) + cohort(t - x).

    Indices are random walks with drift, but with `reverting` the last is an autoregression.
    `cohort` starts with the oldest, and is NaN for those left out of the fit.
    """

    link: Link
    ages: Integers
    level: Floats | None
    loadings: Floats
    indices: Floats
    cohort: Floats | None = None
    reverting: bool = False

    @property
    def steps(self) -> Floats:
        """The yearly changes of the random walks."""
        return np.diff(self.indices[: len(self.indices) - self.reverting])

    @property
    def drift(self) -> Floats:
        return np.asarray(self.steps.mean(axis=1))

    @property
    def covariance(self) -> Floats:
        return np.atleast_2d(np.cov(self.steps, bias=True))

    def fitted(self) -> Floats:
        return np.asarray(self.path(0)[0])

    def variance(self, horizon: int) -> Floats:
        """By age, of the predictor `horizon` steps on, among paths with an unsure drift."""
        walks, fitted_years = self.steps.shape[0], self.indices.shape[1]
        loadings = self.loadings[:walks]
        of_one_step = np.einsum("ia,ij,ja->a", loadings, self.covariance, loadings)
        variance = of_one_step * (horizon + horizon**2 / (fitted_years - 1))
        if self.reverting:
            own_index = Autoregression.of(self.indices[-1])
            variance += own_index.variance(horizon) * self.loadings[-1] ** 2
        if self.cohort is not None:
            known = np.flatnonzero(~np.isnan(self.cohort))
            cohorts = cohort_of(fitted_years + horizon, self.ages)[-1]
            steps_unknown = np.maximum(cohorts - known[-1], 0)
            variance += Autoregression.of(self.cohort[known]).variance(steps_unknown)
        return np.asarray(variance)

    def path(
        self,
        horizon: int,
        paths: int = 1,
        random: np.random.Generator | None = None,
        unsure_drift: bool = False,
    ) -> Floats:
        """Path by year by age, over the fitted years and `horizon` more. `random` varies them."""

        def shocks(*shape: int) -> Floats:
            return random.standard_normal((paths, *shape)) if random else np.zeros((paths, *shape))

        walks, fitted_years = self.steps.shape[0], self.indices.shape[1]
        moves = shocks(horizon, walks)
        if unsure_drift:
            moves += shocks(1, walks) / np.sqrt(fitted_years - 1)
        later = self.indices[:walks, -1] + np.cumsum(
            self.drift + moves @ _root(self.covariance).T, 1
        )
        if self.reverting:
            own = Autoregression.of(self.indices[-1]).onward(self.indices[-1, -1], shocks(horizon))
            later = np.concatenate([later, own[..., None]], axis=2)
        earlier = np.broadcast_to(self.indices.T, (paths, *self.indices.T.shape))
        predictor = np.einsum(
            "ptj,ja->pta", np.concatenate([earlier, later], axis=1), self.loadings
        )
        if self.level is not None:
            predictor += self.level
        if self.cohort is not None:
            known = np.flatnonzero(~np.isnan(self.cohort))
            past = np.interp(np.arange(known[-1] + 1), known, self.cohort[known])
            unborn = shocks(len(self.cohort) - len(past) + horizon)
            onward = Autoregression.of(self.cohort[known]).onward(past[-1], unborn)
            effects = np.concatenate([np.broadcast_to(past, (paths, len(past))), onward], axis=1)
            predictor += effects[:, cohort_of(fitted_years + horizon, self.ages)]
        return np.asarray(predictor)


def cohort_of(years: int, ages: Integers) -> Integers:
    """Year by age, counting from the oldest."""
    return np.asarray(np.arange(years)[:, None] + ages[-1] - ages)


def _root(covariance: Floats) -> Floats:
    """The lower Cholesky factor, which a hair on the diagonal keeps in being for few years."""
    return np.asarray(
        np.linalg.cholesky(covariance + np.diag(1e-10 * covariance.diagonal() + 1e-300)), float
    )
