"""Life-table arithmetic. Age is the last axis, and an open group has an infinite width."""

import numpy as np

from kpension.arrays import Floats, Integers

# Nobody outlives this age, unless a table goes further.
LAST_AGE = 112
# Kannisto's curve is fitted to the last fifteen years of age below 100.
_CURVE_SPAN, _CURVE_END = 15, 100
_BISECTIONS = 24


def probability_of(rates: Floats, widths: Floats) -> Floats:
    """With deaths at mid-interval, capped at 1."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.asarray(np.minimum(1 / (1 / (widths * rates) + 0.5), 1))


def rate_of(probability: Floats, widths: Floats) -> Floats:
    """The inverse of `probability_of`. It is NaN in an open group."""
    closed = np.where(np.isinf(widths), np.nan, widths)
    return np.asarray(probability / (closed * (1 - probability / 2)))


def survivors(probability: Floats) -> Floats:
    """The share alive at the start of each group."""
    alive = np.ones(probability.shape)
    np.cumprod(1 - probability[..., :-1], axis=-1, out=alive[..., 1:])
    return alive


def years_lived(rates: Floats, widths: Floats) -> Floats:
    """In each group, for one person alive at the first age."""
    probability = probability_of(rates, widths)
    spans = np.where(
        np.isinf(widths), 1 / np.maximum(rates, 1e-300), widths * (1 - probability / 2)
    )
    return np.asarray(survivors(probability) * spans)


def between_steps(rates: Floats, step: int) -> Floats:
    """Rows `step` years apart, as a row a year, with ln m in a straight line between them."""
    years = np.arange((rates.shape[-2] - 1) * step + 1)
    before, after = years // step, -(-years // step)
    share = (years % step / step)[:, None]
    return np.asarray(rates[..., before, :] ** (1 - share) * rates[..., after, :] ** share)


def curve_groups(ages: Integers, widths: Floats) -> Integers:
    below = np.flatnonzero(ages + widths <= _CURVE_END)
    return np.asarray(below[ages[below] >= (ages + widths)[below].max(initial=0) - _CURVE_SPAN])


def kannisto(rates: Floats, ages: Integers, widths: Floats, older: Integers) -> Floats:
    """Rates at the `older` single ages, from a line through logit m at the `curve_groups`."""
    used = curve_groups(ages, widths)
    middle, known = ages[used] + (widths[used] - 1) / 2, np.minimum(rates[..., used], 0.999)
    logit, centred = np.log(known / (1 - known)), middle - middle.mean()
    slope = (logit * centred).sum(axis=-1, keepdims=True) / (centred**2).sum()
    line = logit.mean(axis=-1, keepdims=True) + slope * (older - middle.mean())
    return np.asarray(1 / (1 + np.exp(-line)))


def opened_out(rates: Floats, ages: Integers, widths: Floats, older: Integers) -> Floats:
    """The open group as `older` single ages: Kannisto's curve, scaled to keep its years lived."""
    curve, wanted = kannisto(rates, ages, widths, older), 1 / rates[..., -1:]
    low, high = np.full(wanted.shape, -4.0), np.full(wanted.shape, 4.0)
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        too_long = (
            years_lived(curve * np.exp(middle), np.ones(1)).sum(axis=-1, keepdims=True) > wanted
        )
        low, high = np.where(too_long, middle, low), np.where(too_long, high, middle)
    return np.concatenate([rates[..., :-1], np.minimum(curve * np.exp(low), 2)], axis=-1)


def split(rates: Floats, ages: Integers, widths: Floats) -> Floats:
    """By single ages. Within a group the hazard grows as it does between its neighbours."""
    counts, middle = widths.astype(np.int64), ages + (widths - 1) / 2
    hazard = -np.log1p(-np.minimum(probability_of(rates, widths), 1 - 1e-12))
    slope = np.gradient(np.log(np.maximum(hazard / widths, 1e-12)), middle, axis=-1)
    offsets = np.arange(counts.sum()) + ages[0] - np.repeat(middle, counts)
    weights = np.exp(np.repeat(np.clip(slope, -0.3, 0.13), counts, axis=-1) * offsets)
    totals = np.add.reduceat(weights, ages - ages[0], axis=-1)
    return rate_of(-np.expm1(-weights * np.repeat(hazard / totals, counts, axis=-1)), np.ones(1))
