"""The internal rate of return, for many people at once."""

import numpy as np

from kpension.arrays import Floats

_NEWTON_STEPS = 25
# Newton's error is about the square of its last step.
_LAST_STEP = 2e-7
_BISECTIONS = 80


def internal_rate_of_return(
    paid: Floats, drawn: Floats, newton_steps: int = _NEWTON_STEPS
) -> Floats:
    """The yearly rate at which each row of `paid` is worth the row of `drawn` that follows it.

    Columns are consecutive years and nothing is negative. The rate is NaN where either side is
    all zero. Otherwise there is exactly one: in x = log(1 + rate), the log of the ratio of the two
    present values falls with a slope of at least 1, and is nearly straight, which suits Newton.
    """
    log_rate = np.full(len(paid), np.nan)
    defined = (np.einsum("pt->p", paid) > 0) & (np.einsum("pt->p", drawn) > 0)
    rows = slice(None) if defined.all() else defined
    log_rate[rows] = _newton(paid[rows], drawn[rows], newton_steps)
    if len(unsolved := np.flatnonzero(defined & np.isnan(log_rate))):
        log_rate[unsolved] = _bisection(paid[unsolved], drawn[unsolved])
    with np.errstate(over="ignore"):
        rate = np.expm1(log_rate)
    return np.where(np.isfinite(rate), rate, np.nan)


def _newton(paid: Floats, drawn: Floats, steps: int) -> Floats:
    before, after = _times(paid, drawn)
    root = np.full(len(paid), np.nan)
    rows = np.arange(len(paid))
    guess = np.full(1, 0.05)
    with np.errstate(all="ignore"):
        for _ in range(steps):
            cost, cost_time = _value_and_mean_time(paid, before, guess)
            benefit, benefit_time = _value_and_mean_time(drawn, after, guess)
            step = np.log(benefit / cost) / (benefit_time - cost_time)
            guess = guess + step
            # A row that overflowed leaves here too, as NaN.
            going = np.abs(step) > _LAST_STEP
            if not going.all():
                root[rows[~going]] = guess[~going]
                rows, guess, paid, drawn = rows[going], guess[going], paid[going], drawn[going]
            if not len(rows):
                break
    return root


def _value_and_mean_time(flows: Floats, times: Floats, log_rate: Floats) -> tuple[Floats, Floats]:
    discount = np.einsum("p,t->pt", log_rate, -times)
    np.exp(discount, out=discount)
    if len(log_rate) == 1:
        total = np.einsum("pt,t->p", flows, discount[0])
        return total, np.einsum("pt,t->p", flows, discount[0] * times) / total
    values = np.multiply(flows, discount, out=discount)
    total = np.einsum("pt->p", values)
    return total, np.einsum("pt,t->p", values, times) / total


def _bisection(paid: Floats, drawn: Floats) -> Floats:
    """Works in logs throughout, so that nothing overflows."""
    before, after = _times(paid, drawn)
    with np.errstate(divide="ignore"):
        log_paid, log_drawn = np.log(paid), np.log(drawn)

    def log_ratio(log_rate: Floats) -> Floats:
        benefit = np.logaddexp.reduce(log_drawn - np.outer(log_rate, after), axis=1)
        cost = np.logaddexp.reduce(log_paid - np.outer(log_rate, before), axis=1)
        return np.asarray(benefit - cost)

    # With a slope of at least 1, the root is no further from zero than the ratio's log is there.
    high = np.abs(log_ratio(np.zeros(len(paid))))
    low = -high
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        root_is_above = log_ratio(middle) > 0
        low, high = np.where(root_is_above, middle, low), np.where(root_is_above, high, middle)
    return np.asarray((low + high) / 2)


def _times(paid: Floats, drawn: Floats) -> tuple[Floats, Floats]:
    return np.arange(-paid.shape[1], 0.0), np.arange(float(drawn.shape[1]))
