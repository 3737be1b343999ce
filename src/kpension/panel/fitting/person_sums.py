"""A few sums for each person, from which both fits follow without going back to the register.

Each term is a power of age, or that times the code for sex. So the sums for three powers give
those of all five terms. Powers of age are whole numbers, and a person's sums of them are exact.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from kpension.arrays import Floats
from kpension.panel.fitting.equations import EQUATIONS, TERMS_FROM_POWERS, outcomes, used_years
from kpension.panel.fitting.fixed_effects import CrossProducts, Moments, ResidualSums
from kpension.panel.people import CAREER_AGES, PART_PEOPLE, People
from kpension.panel.register import Histories

# The variables are age, its square, its cube, and last the outcome.
_POWERS = np.arange(1, 4)
# From the power of 0 up to that of 6, which is the cube times the cube.
_AGE_TO_THE = CAREER_AGES.astype(float) ** np.arange(7)[:, None]
# Sex by the terms and the outcome, by variable.
_FROM_VARIABLES = np.pad(TERMS_FROM_POWERS, ((0, 0), (0, 1), (0, 1)))
_FROM_VARIABLES[:, -1, -1] = 1
# A product is kept once for each pair of variables.
_FIRST, _SECOND = np.triu_indices(4)
_PAIR = np.zeros((4, 4), np.int64)
_PAIR[_FIRST, _SECOND] = _PAIR[_SECOND, _FIRST] = np.arange(len(_FIRST))
_BATCH_PEOPLE = PART_PEOPLE // 2
# Too few for BLAS to share a product among its threads, on which its rounding would depend.
_PRODUCT_PEOPLE = 512
# Squared errors under this share of the sums that they are the difference of have lost digits.
_LEAST_SHARE_LEFT = 1e-5


@dataclass(frozen=True)
class EquationSums:
    """`means` is variable by person. `products` are about those means, and pair by person."""

    years: Floats
    means: Floats
    products: Floats

    @classmethod
    def of(cls, histories: Histories, equation: str) -> Self:
        people = len(histories)
        sums = cls(np.empty(people), np.empty((4, people)), np.empty((len(_FIRST), people)))
        for start in range(0, people, _BATCH_PEOPLE):
            batch = slice(start, start + _BATCH_PEOPLE)
            sums._fill(batch, histories.take(batch), equation)
        return sums

    def _fill(self, batch: slice, histories: Histories, equation: str) -> None:
        used, outcome = used_years(histories, equation).astype(float), outcomes(histories, equation)
        age_sums = _summed_over_ages(used, _AGE_TO_THE)
        years, power_sums = age_sums[0], age_sums[_POWERS]
        means = np.vstack([power_sums, np.einsum("pa->p", outcome)]) / years
        deviations = np.einsum("pa,p->pa", used, -means[-1])
        deviations += outcome
        weighted = _summed_over_ages(deviations, _AGE_TO_THE[:4])

        products = np.empty((4, 4, len(years)))
        # The division comes last, so that the difference is exact.
        scaled = years * age_sums[_POWERS[:, None] + _POWERS] - power_sums[:, None] * power_sums
        products[:-1, :-1] = scaled / years
        products[:-1, -1] = weighted[_POWERS] - means[:-1] * weighted[0]
        products[-1, -1] = np.einsum("pa,pa->p", deviations, deviations)
        self.years[batch], self.means[:, batch] = years, means
        self.products[:, batch] = products[_FIRST, _SECOND]

    def cross_products(self, people: People) -> CrossProducts:
        means = _as_terms(self.means, people)
        by_row = Moments.of(means, people.weight * self.years)
        return CrossProducts(self.within(people), Moments.of(means, people.weight), by_row)

    def within(self, people: People) -> Floats:
        """Everyone's products of the terms and the outcome, under these people's weights."""
        weights = np.array([~people.female, people.female]) * people.weight
        by_sex = np.einsum("qp,sp->sq", self.products, weights)[:, _PAIR]
        return np.asarray(np.einsum("stj,sjk,suk->tu", _FROM_VARIABLES, by_sex, _FROM_VARIABLES))

    def effects(self, people: People, slope: Floats) -> Floats:
        """Constant included."""
        return np.asarray(np.einsum("jp,jp->p", self.means, _outcome_less_fit(people, slope)))

    def residual_sums(self, people: People, slope: Floats) -> ResidualSums | None:
        """None if the fit is so close that only the years themselves can show its errors."""
        error = _outcome_less_fit(people, slope)
        with_error = np.einsum("jkp,kp->jp", self.products[_PAIR], error)
        squares = float((np.einsum("jp,jp->p", with_error, error) * people.weight).sum())
        own_squares = self.products[np.diag(_PAIR)]
        if squares < _LEAST_SHARE_LEFT * (own_squares * error**2 * people.weight).sum():
            return None
        scores = _as_terms(with_error, people)[:-1]
        return ResidualSums(squares, np.einsum("jp,kp->jk", scores * people.weight, scores))

    @classmethod
    def joined(cls, groups: list[Self]) -> Self:
        return cls(
            np.concatenate([sums.years for sums in groups]),
            np.hstack([sums.means for sums in groups]),
            np.hstack([sums.products for sums in groups]),
        )


@dataclass(frozen=True)
class PersonSums(People):
    """One for each equation. Such a part is only ever used whole."""

    equations: tuple[EquationSums, ...]

    @property
    def is_bulky(self) -> bool:
        return False

    @classmethod
    def of(cls, histories: Histories) -> Self:
        equations = tuple(EquationSums.of(histories, equation) for equation in EQUATIONS)
        return cls(**histories.identity(), equations=equations)


def _summed_over_ages(by_age: Floats, powers: Floats) -> Floats:
    """Power by person: the sums of each one's values times that power of age."""
    starts = range(0, len(by_age), _PRODUCT_PEOPLE)
    return np.hstack([powers @ by_age[start : start + _PRODUCT_PEOPLE].T for start in starts])


def _outcome_less_fit(people: People, slope: Floats) -> Floats:
    """Variable by person: what each variable counts for in an error."""
    by_sex = np.einsum("stj,t->js", _FROM_VARIABLES, np.append(-np.nan_to_num(slope), 1))
    return np.asarray(by_sex.take(people.female.view(np.int8), axis=1))


def _as_terms(by_variable: Floats, people: People) -> Floats:
    """The terms and the outcome, by person. Each is a multiple of one variable."""
    variable = _FROM_VARIABLES[0].argmax(axis=1)
    multiple = _FROM_VARIABLES.max(axis=2).T.take(people.female.view(np.int8), axis=1)
    return np.asarray(by_variable[variable] * multiple)
