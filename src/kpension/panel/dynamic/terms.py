"""The terms of the two logits for paying, and how far each may stray from its prior."""

from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np
from scipy.linalg import block_diag
from scipy.sparse import csr_array, hstack

from kpension.arrays import Floats, Integers
from kpension.panel.dynamic.record import EXCESS, FULL, STATES
from kpension.panel.dynamic.usual import Periods
from kpension.panel.people import CAREER_AGES

# Age profiles are straight between these ages, which lie closer where careers change fast.
AGE_KNOTS = np.array([18, 20, 23, 26, 30, 35, 40, 45, 50, 55, 59])
_EXCESS_KNOTS = np.array([-0.75, -0.375, -0.125, 0.125, 0.375, 0.75])
_STATE_NAMES = ("unpaid", "part", "full", "unknown")
# Pairs of states by term. The constant stands for two full years.
_TWO_FULL_YEARS = FULL * STATES + FULL
_PAIRS = np.delete(np.eye(STATES**2), _TWO_FULL_YEARS, axis=1)
# Age, period and excess each have one effect after an unpaid year, and another after a paid one.
# This gives the weight of the two after a year in each state.
_AFTER = ("after_unpaid", "after_paid")
_AFTER_STATE = np.array([[1, 0], [0, 1], [0, 1], [0.5, 0.5]])

# Assumed standard deviations of the prior, on the logit scale.
_CONSTANT_SD, _STATES_SD = 5.0, 1.0
_AGE_STEP_SD, _PERIOD_STEP_SD, _EXCESS_STEP_SD = 0.4, 0.2, 0.5


@dataclass(frozen=True)
class _Curve:
    """An effect along one axis of the cells. `basis` is that axis by the points of the curve.

    The point of reference has no term. The prior is on the steps from each point to the next.
    """

    points: list[str]
    basis: Floats
    reference: int
    step_sd: float

    @property
    def names(self) -> list[str]:
        points = np.delete(self.points, self.reference)
        return [f"{point}_{after}" for after in _AFTER for point in points]

    @property
    def values(self) -> Floats:
        """The axis by last year's state by term."""
        basis = np.delete(self.basis, self.reference, axis=1)
        values = np.einsum("lg,xk->xlgk", _AFTER_STATE, basis)
        return np.asarray(values.reshape(len(basis), STATES, len(self.names)))

    @property
    def precision(self) -> Floats:
        steps = np.delete(np.diff(np.eye(len(self.points)), axis=0), self.reference, axis=1)
        return np.asarray(np.kron(np.eye(len(_AFTER)), steps.T @ steps / self.step_sd**2))


@dataclass(frozen=True)
class Terms:
    """logit = constant + last two years + f(excess) + g(age) + h(period), for one sex.

    The periods' terms come last, so that the others are alike in every register.
    """

    periods: Periods

    @property
    def names(self) -> list[str]:
        pairs = np.delete(list(product(_STATE_NAMES, repeat=2)), _TWO_FULL_YEARS, axis=0)
        states = [f"last_{last}_before_{before}" for last, before in pairs]
        curves = (self._excess, self._age, self._period)
        return ["constant", *states, *(name for curve in curves for name in curve.names)]

    @property
    def precision(self) -> Floats:
        """Of the prior."""
        about_their_mean = np.eye(STATES**2) - 1 / STATES**2
        states = _PAIRS.T @ about_their_mean @ _PAIRS / _STATES_SD**2
        curves = (self._excess.precision, self._age.precision, self._period.precision)
        return np.asarray(block_diag(np.eye(1) / _CONSTANT_SD**2, states, *curves))

    def in_latest_period(self, coefficients: Floats) -> Floats:
        """Another register's coefficients, without the periods' effects. Terms come last."""
        shared = len(self.names) - len(self._period.names)
        kept = np.zeros((*coefficients.shape[:-1], len(self.names)))
        kept[..., :shared] = coefficients[..., :shared]
        return kept

    def design(self, cells: tuple[Integers, ...]) -> csr_array:
        """Cell by term, for cells of one sex as `np.nonzero` gives them."""
        age, period, last, before, excess = cells
        states = np.column_stack([np.ones(STATES**2), _PAIRS])
        blocks = [csr_array(states)[last * STATES + before]]
        for curve, place in ((self._excess, excess), (self._age, age), (self._period, period)):
            rows = curve.values.reshape(len(curve.basis) * STATES, len(curve.names))
            blocks.append(csr_array(rows)[place * STATES + last])
        return csr_array(hstack(blocks, format="csr"))

    def predictor(self, coefficients: Floats) -> Floats:
        """For every cell, from coefficients that are sex by term."""
        sizes = [1, _PAIRS.shape[1], len(self._excess.names), len(self._age.names)]
        constant, states, excess, age, period = np.split(coefficients, np.cumsum(sizes), axis=1)
        of_states = (constant + np.einsum("pk,sk->sp", _PAIRS, states)).reshape(-1, STATES, STATES)
        of_excess = np.einsum("elk,sk->sle", self._excess.values, excess)
        of_age = np.einsum("alk,sk->asl", self._age.values, age)
        of_period = np.einsum("plk,sk->spl", self._period.values, period)
        of_record = of_states[:, None, :, :, None] + of_excess[:, None, :, None, :]
        of_time = of_age[:, :, None, :] + of_period
        return np.asarray(of_record + of_time[..., None, None])

    @cached_property
    def _excess(self) -> _Curve:
        points = [f"excess_{knot:+g}" for knot in _EXCESS_KNOTS]
        return _Curve(points, _straight_between(_EXCESS_KNOTS, EXCESS), 3, _EXCESS_STEP_SD)

    @cached_property
    def _age(self) -> _Curve:
        points = [f"age_{knot}" for knot in AGE_KNOTS]
        basis = _straight_between(AGE_KNOTS, CAREER_AGES)
        return _Curve(points, basis, points.index("age_30"), _AGE_STEP_SD)

    @cached_property
    def _period(self) -> _Curve:
        points = [f"years_{self.periods.label(period)}" for period in range(len(self.periods))]
        return _Curve(points, np.eye(len(points)), 0, _PERIOD_STEP_SD)


def _straight_between(knots: Floats | Integers, axis: Floats | Integers) -> Floats:
    """The weight of each knot at each place on the axis."""
    return np.column_stack([np.interp(axis, knots, unit) for unit in np.eye(len(knots))])
