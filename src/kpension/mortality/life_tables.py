"""Life-table arithmetic. Age is the last axis, and an open group has an infinite width."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]

# Nobody outlives this age, unless a table goes further.
LAST_AGE = 112
# Kannisto's curve is fitted to the last fifteen years of age below 100.
_CURVE_SPAN, _CURVE_END = 15, 100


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
