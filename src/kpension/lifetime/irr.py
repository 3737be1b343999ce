"""The internal rate of return, for many people at once."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from kpension.arrays import Booleans, Floats, Integers

_NEWTON_STEPS = 25
# Of log(1 + rate).
_USUAL = 0.05
# Far from the usual rate, the bend there is a poor guide.
_MOST_BEND = 0.3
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
        amounts = np.empty((years + -years % _BLOCK, people))
        amounts[:years], amounts[years:] = by_person.T, 0
        return cls(amounts, np.arange(len(amounts), dtype=float) + first_time)

    def of(self, people: Booleans) -> "_Side":
        return _Side(self.amounts.compress(people, axis=1), self.times)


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
    unsolved = is_defined & np.isnan(log_rate)
    if unsolved.any():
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


def _first_guess(costs: _Side, benefits: _Side) -> Floats:
    """One step from the usual rate. Everyone shares its discounts, so the step costs little.

    It is Halley's, which also allows for the bend: the difference of the variances of the times.
    """

    def at_usual_rate(side: _Side) -> tuple[Floats, Floats, Floats]:
        weights = np.exp(-_USUAL * side.times) * side.times ** np.arange(3)[:, None]
        value, timed, twice_timed = np.einsum("tp,kt->kp", side.amounts, weights)
        mean_time = timed / value
        return value, mean_time, twice_timed / value - mean_time**2

    cost, cost_time, cost_variance = at_usual_rate(costs)
    benefit, benefit_time, benefit_variance = at_usual_rate(benefits)
    slope = benefit_time - cost_time
    step = np.log(benefit / cost) / slope
    bend = step * (benefit_variance - cost_variance) / (2 * slope)
    return np.asarray(_USUAL + step / (1 - np.clip(bend, -_MOST_BEND, _MOST_BEND)))


def _newton(costs: _Side, benefits: _Side, steps: int) -> Floats:
    """log(1 + rate), or NaN for those who have not converged."""
    roots = np.full(costs.amounts.shape[1], np.nan)
    people = np.arange(len(roots))
    is_moving = np.ones(len(roots), bool)
    with np.errstate(all="ignore"):
        guess = _first_guess(costs, benefits)
        for _ in range(steps):
            step = _newton_step(costs, benefits, guess)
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


def _newton_step(costs: _Side, benefits: _Side, log_rate: Floats) -> Floats:
    """NaN where the slope overflows, since a step of zero would pass for a solution."""
    of_a_year = np.exp(-log_rate)
    within_a_block = _powers(of_a_year, _BLOCK)
    timed_within = within_a_block * np.arange(_BLOCK, dtype=float)[:, None]
    most_blocks = max(len(costs.times), len(benefits.times)) // _BLOCK
    to_each_block = _powers(within_a_block[-1] * of_a_year, most_blocks)

    def value_and_mean_time(side: _Side) -> tuple[Floats, Floats]:
        """The value is at the side's first time. The times are weighted by present values."""
        block_starts = side.times[::_BLOCK, None]
        blocks = side.amounts.reshape(len(block_starts), _BLOCK, -1)
        values = np.einsum("btp,tp->bp", blocks, within_a_block)
        timed = np.einsum("btp,tp->bp", blocks, timed_within)
        timed += values * block_starts
        value = np.einsum("bp,bp->p", values, to_each_block[: len(blocks)])
        return value, np.einsum("bp,bp->p", timed, to_each_block[: len(blocks)]) / value

    cost, cost_time = value_and_mean_time(costs)
    benefit, benefit_time = value_and_mean_time(benefits)
    log_ratio = np.log(benefit / cost) - log_rate * (benefits.times[0] - costs.times[0])
    slope = benefit_time - cost_time
    return np.where(np.isfinite(slope), log_ratio / slope, np.nan)


def _powers(base: Floats, count: int) -> Floats:
    """From the power of 0 on, by person. Multiplying is far quicker than an exponential."""
    powers = np.empty((count, len(base)))
    powers[0] = 1
    for lower, higher in pairwise(powers):
        np.multiply(lower, base, out=higher)
    return powers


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
