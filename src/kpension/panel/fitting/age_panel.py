"""The sums of `fixed_effects` for the two equations, without a row of terms for every year.

Each term is a power of age, or that times the code for sex. So the sums for three powers give all
five terms'. Powers of age are whole numbers, and each person's sums of them are exact.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from kpension.arrays import Booleans, Floats
from kpension.panel.fitting.equations import (
    TERMS_FROM_POWERS,
    age_profile,
    outcomes,
    used_years,
)
from kpension.panel.fitting.fixed_effects import CrossProducts, Moments, ResidualSums
from kpension.panel.people import CAREER_AGES
from kpension.panel.register import Histories

_POWERS = np.arange(1, 4)
# From age to the power of 0 up to that of 6, which is the cube times the cube.
_AGE_TO_THE = CAREER_AGES.astype(float) ** np.arange(7)[:, None]


@dataclass(frozen=True)
class AgePanel:
    """`used` and `outcome` are person by age. Both are 0 in the years that the fit leaves out."""

    used: Floats
    outcome: Floats
    female: Booleans
    weight: Floats

    @classmethod
    def of(cls, histories: Histories, equation: str) -> Self:
        used = used_years(histories, equation).astype(float)
        return cls(used, outcomes(histories, equation), histories.female, histories.weight)

    def cross_products(self) -> CrossProducts:
        age_sums = np.einsum("pa,ka->kp", self.used, _AGE_TO_THE)
        years, power_sums = age_sums[0], age_sums[_POWERS]
        mean_powers = power_sums / years
        mean_outcome, deviations = self._means_and_deviations(self.outcome, years)

        # Power by power by person. The division comes last, so that nothing cancels.
        scaled = years * age_sums[_POWERS[:, None] + _POWERS] - power_sums[:, None] * power_sums
        among_powers = self._by_sex(scaled / years)
        with_outcome = self._by_sex(_products_with_powers(deviations, mean_powers))

        terms = TERMS_FROM_POWERS
        within = np.empty((terms.shape[1] + 1,) * 2)
        within[:-1, :-1] = np.einsum("stj,sjk,suk->tu", terms, among_powers, terms)
        within[:-1, -1] = within[-1, :-1] = np.einsum("stj,sj->t", terms, with_outcome)
        within[-1, -1] = self._squares(deviations)
        means = np.vstack([self._as_terms(mean_powers), mean_outcome])
        return CrossProducts(
            within, Moments.of(means, self.weight), Moments.of(means, self.weight * years)
        )

    def residuals(self, slope: Floats) -> tuple[Floats, ResidualSums]:
        """Each person's effect, constant included, and the sums behind the standard errors."""
        unexplained = (-age_profile(slope)).take(self.female.view(np.int8), axis=0)
        unexplained *= self.used
        unexplained += self.outcome
        effects, errors = self._means_and_deviations(unexplained, np.einsum("pa->p", self.used))
        # A person's errors add up to zero, so the terms need no demeaning here.
        scores = self._as_terms(np.einsum("pa,ka->kp", errors, _AGE_TO_THE[_POWERS]))
        score_products = np.einsum("jp,kp->jk", scores * self.weight, scores)
        return effects, ResidualSums(self._squares(errors), score_products)

    def _means_and_deviations(self, values: Floats, years: Floats) -> tuple[Floats, Floats]:
        means = np.einsum("pa->p", values) / years
        deviations = np.einsum("pa,p->pa", self.used, -means)
        deviations += values
        return means, deviations

    def _squares(self, values: Floats) -> float:
        return float((np.einsum("pa,pa->p", values, values) * self.weight).sum())

    def _by_sex(self, values: Floats) -> Floats:
        """Weighted sums over the last axis, with sex as a new first one."""
        weights = np.array([~self.female, self.female]) * self.weight
        return np.asarray(np.einsum("...p,sp->s...", values, weights))

    def _as_terms(self, by_power: Floats) -> Floats:
        as_men, as_women = np.einsum("stj,jp->stp", TERMS_FROM_POWERS, by_power)
        return np.where(self.female, as_women, as_men)


def _products_with_powers(deviations: Floats, mean_powers: Floats) -> Floats:
    """Power by person, about each person's means."""
    sums = np.einsum("pa,ka->kp", deviations, _AGE_TO_THE[: len(_POWERS) + 1])
    return np.asarray(sums[1:] - mean_powers * sums[0])
