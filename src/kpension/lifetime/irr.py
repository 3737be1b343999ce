"""The internal rate of return, for many people at once."""

from dataclasses import dataclass

import numpy as np

from kpension.arrays import Booleans, Floats, Integers

_NEWTON_STEPS = 25
_FIRST_GUESS = 0.05
# Newton's error is about the square of its last step.
_LAST_STEP = 2e-7
_BISECTIONS = 80
_SLACK = 100


@dataclass(frozen=True)
class _Side:
    """What is paid, or what is drawn: person by time. Time is in years from the first benefit."""

    amounts: Floats
    times: Floats

    def of(self, people: Booleans | Integers) -> "_Side":
        return _Side(self.amounts[people], self.times)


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

    Nothing is negative, and each person stops paying before they draw. The rate is NaN where
    either side is all zero. Otherwise there is exactly one: in x = log(1 + rate), the log of the
    ratio of the two present values falls with a slope of at least 1, and is nearly straight, which
    suits Newton's method.

    A whole life is not `in_order`: it can expect a little while it still pays. Each benefit still
    comes after the contributions that earned it, and the rate is the one that is reached from 5%.
    """
    if in_order:
        _check_order(paid, paid_ages, drawn, drawn_ages)
    costs = _Side(paid, (paid_ages - drawn_ages[0]).astype(float))
    benefits = _Side(drawn, (drawn_ages - drawn_ages[0]).astype(float))
    is_defined = (np.einsum("pt->p", paid) > 0) & (np.einsum("pt->p", drawn) > 0)

    log_rate = np.full(len(paid), np.nan)
    if is_defined.all():
        log_rate = _newton(costs, benefits, newton_steps)
    else:
        log_rate[is_defined] = _newton(costs.of(is_defined), benefits.of(is_defined), newton_steps)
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
    roots = np.full(len(costs.amounts), np.nan)
    people = np.arange(len(roots))
    guess = np.full(1, _FIRST_GUESS)
    with np.errstate(all="ignore"):
        for _ in range(steps):
            cost, cost_time = _value_and_mean_time(costs, guess)
            benefit, benefit_time = _value_and_mean_time(benefits, guess)
            step = np.log(benefit / cost) / (benefit_time - cost_time)
            guess = guess + step
            # A row that overflowed leaves here too, as NaN.
            is_moving = np.abs(step) > _LAST_STEP
            if not is_moving.all():
                roots[people[~is_moving]] = guess[~is_moving]
                people = people[is_moving]
                guess = guess[is_moving]
                costs = costs.of(is_moving)
                benefits = benefits.of(is_moving)
            if not len(people):
                break
    return roots


def _value_and_mean_time(side: _Side, log_rate: Floats) -> tuple[Floats, Floats]:
    """The present value, and the mean time of the flows weighted by their present values."""
    discount = np.einsum("p,t->pt", log_rate, -side.times)
    np.exp(discount, out=discount)
    if len(log_rate) == 1:
        total = np.einsum("pt,t->p", side.amounts, discount[0])
        return total, np.einsum("pt,t->p", side.amounts, discount[0] * side.times) / total
    values = np.multiply(side.amounts, discount, out=discount)
    total = np.einsum("pt->p", values)
    return total, np.einsum("pt,t->p", values, side.times) / total


def _bisection(costs: _Side, benefits: _Side) -> Floats:
    """Works in logs throughout, so that nothing overflows."""

    def log_value(side: _Side, log_rate: Floats) -> Floats:
        with np.errstate(divide="ignore"):
            log_values = np.log(side.amounts) - np.outer(log_rate, side.times)
        return np.asarray(np.logaddexp.reduce(log_values, axis=1))

    def log_ratio(log_rate: Floats) -> Floats:
        return log_value(benefits, log_rate) - log_value(costs, log_rate)

    # With a slope of at least 1, the root is no further from zero than the ratio's log is there.
    # Flows that overlap can have less, so the range is far wider.
    high = _SLACK * np.abs(log_ratio(np.zeros(len(costs.amounts))))
    low = -high
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        root_is_above = log_ratio(middle) > 0
        low = np.where(root_is_above, middle, low)
        high = np.where(root_is_above, high, middle)
    return np.asarray((low + high) / 2)
