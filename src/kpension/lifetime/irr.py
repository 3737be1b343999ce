"""The internal rate of return, for many people at once."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from kpension.arrays import Booleans, Floats, Integers

_NEWTON_STEPS = 25
_FIRST_GUESS = 0.05
# Newton's error is about the square of its last step.
_LAST_STEP = 2e-7
_BISECTIONS = 80
_SLACK = 100
# Years are discounted in blocks of this many, which needs far fewer powers.
_BLOCK = 8


@dataclass(frozen=True)
class _Side:
    """What is paid, or what is drawn: time by person. Time is in years from the first benefit."""

    amounts: Floats
    times: Floats

    @classmethod
    def in_blocks(cls, by_person: Floats, first_time: int) -> "_Side":
        """Filled up with zeros to a whole number of blocks."""
        people, years = by_person.shape
        amounts = np.zeros((years + -years % _BLOCK, people))
        amounts[:years] = by_person.T
        return cls(amounts, np.arange(len(amounts), dtype=float) + first_time)

    def of(self, people: Booleans | Integers) -> "_Side":
        return _Side(np.ascontiguousarray(self.amounts[:, people]), self.times)


def internal_rate_of_return(
    paid: Floats,
    paid_ages: Integers,
    drawn: Floats,
    drawn_ages: Integers,
    newton_steps: int = _NEWTON_STEPS,
    *,
    in_order: bool = True,
) -> Floats:
    """The yearly rate at which each person's row of `paid` is worth their row of `drawn`.

    The ages are consecutive. Nothing is negative, and each person stops paying before they draw.
    The rate is NaN where either side is all zero. Otherwise there is exactly one: in
    x = log(1 + rate), the log of the ratio of the two present values falls with a slope of at least
    1, and is nearly straight, which suits Newton's method.

    A whole life is not `in_order`: it can expect a little while it still pays. Each benefit still
    comes after the contributions that earned it, and the rate is the one that is reached from 5%.
    """
    if in_order:
        _check_order(paid, paid_ages, drawn, drawn_ages)
    costs = _Side.in_blocks(paid, paid_ages[0] - drawn_ages[0])
    benefits = _Side.in_blocks(drawn, 0)
    is_defined = (costs.amounts.sum(axis=0) > 0) & (benefits.amounts.sum(axis=0) > 0)

    log_rate = np.where(is_defined, _newton(costs, benefits, newton_steps), np.nan)
    unsolved = np.flatnonzero(is_defined & np.isnan(log_rate))
    if len(unsolved):
        log_rate[unsolved] = _bisection(costs.of(unsolved), benefits.of(unsolved))
    with np.errstate(over="ignore"):
        rate = np.expm1(log_rate)
    return np.where(np.isfinite(rate), rate, np.nan)


def _check_order(paid: Floats, paid_ages: Integers, drawn: Floats, drawn_ages: Integers) -> None:
    """Flows that alternate can have several rates, and any one of them would mislead."""
    if paid_ages[-1] < drawn_ages[0]:
        return
    last_paid = np.where(paid > 0, paid_ages, -np.inf).max(axis=1)
    first_drawn = np.where(drawn > 0, drawn_ages, np.inf).min(axis=1)
    if (last_paid >= first_drawn).any():
        raise ValueError("the IRR needs each person to stop paying before they draw")


def _newton(costs: _Side, benefits: _Side, steps: int) -> Floats:
    """log(1 + rate), or NaN for those who have not converged."""
    roots = np.full(costs.amounts.shape[1], np.nan)
    people = np.arange(len(roots))
    is_moving = np.ones(len(roots), bool)
    guess = np.full(len(roots), _FIRST_GUESS)
    with np.errstate(all="ignore"):
        for _ in range(steps):
            cost, cost_time = _value_and_mean_time(costs, guess)
            benefit, benefit_time = _value_and_mean_time(benefits, guess)
            slope = benefit_time - cost_time
            step = np.where(np.isfinite(slope), np.log(benefit / cost) / slope, np.nan)
            guess = guess + step
            # Someone whose values overflowed, or who has none, settles too, on NaN.
            has_settled = is_moving & ~(np.abs(step) > _LAST_STEP)
            roots[people[has_settled]] = guess[has_settled]
            is_moving &= ~has_settled
            if not is_moving.any():
                break
            if is_moving.mean() < 0.5:
                costs, benefits = costs.of(is_moving), benefits.of(is_moving)
                people, guess, is_moving = people[is_moving], guess[is_moving], is_moving[is_moving]
    return roots


def _value_and_mean_time(side: _Side, log_rate: Floats) -> tuple[Floats, Floats]:
    """The present value, and the mean time of the flows weighted by their present values."""
    years_in = np.arange(_BLOCK, dtype=float)[:, None]
    block_starts = side.times[::_BLOCK, None]
    within_a_block = _discounts(log_rate, first_time=0, step=1, count=_BLOCK)
    to_each_block = _discounts(log_rate, side.times[0], step=_BLOCK, count=len(block_starts))

    blocks = side.amounts.reshape(len(block_starts), _BLOCK, -1)
    values = np.einsum("btp,tp->bp", blocks, within_a_block) * to_each_block
    timed = np.einsum("btp,tp->bp", blocks, within_a_block * years_in) * to_each_block
    total = values.sum(axis=0)
    return total, (timed + values * block_starts).sum(axis=0) / total


def _discounts(log_rate: Floats, first_time: float, step: int, count: int) -> Floats:
    """At evenly spaced times, by person. Multiplying is far quicker than an exponential."""
    discounts = np.empty((count, len(log_rate)))
    discounts[0] = np.exp(-first_time * log_rate)
    of_a_step = np.exp(-step * log_rate)
    for earlier, later in pairwise(discounts):
        np.multiply(earlier, of_a_step, out=later)
    return discounts


def _bisection(costs: _Side, benefits: _Side) -> Floats:
    """Works in logs throughout, so that nothing overflows."""

    def log_value(side: _Side, log_rate: Floats) -> Floats:
        with np.errstate(divide="ignore"):
            log_values = np.log(side.amounts) - np.outer(side.times, log_rate)
        return np.asarray(np.logaddexp.reduce(log_values, axis=0))

    def log_ratio(log_rate: Floats) -> Floats:
        return log_value(benefits, log_rate) - log_value(costs, log_rate)

    # With a slope of at least 1, the root is no further from zero than the ratio's log is there.
    # Flows that overlap can have less, so the range is far wider.
    high = _SLACK * np.abs(log_ratio(np.zeros(costs.amounts.shape[1])))
    low = -high
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        root_is_above = log_ratio(middle) > 0
        low = np.where(root_is_above, middle, low)
        high = np.where(root_is_above, high, middle)
    return np.asarray((low + high) / 2)
