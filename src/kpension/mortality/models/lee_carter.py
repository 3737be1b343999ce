"""Lee-Carter with one or two factors, and Li-Lee: by least squares or Poisson likelihood."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from kpension.arrays import Floats
from kpension.files.errors import InputError
from kpension.files.messages import message
from kpension.mortality.models.factors import Factors, predictor_of
from kpension.mortality.observed import Observed

_MOST_ROUNDS = 2000
# Of the largest change in a log rate.
_TOLERANCE = 1e-9


def lee_carter(observed: Observed, likelihood: bool, count: int = 1) -> Factors:
    level, loadings, indices = _bilinear(observed, likelihood, count, np.zeros(1))
    scale = np.ones((count, 1))
    scale[0] = loadings[0].sum()
    if abs(scale[0, 0]) < 1e-6:
        raise InputError(
            message("{name}: the ages share no trend, so bx1 cannot sum to 1", name=observed.name)
        )
    return Factors("log", observed.ages, level, loadings / scale, indices * scale)


def li_lee(observed: Observed, likelihood: bool, common: Factors) -> Factors:
    level, loadings, indices = _bilinear(
        observed, likelihood, 1, common.indices.T @ common.loadings
    )
    both = np.vstack([common.loadings, loadings]), np.vstack([common.indices, indices])
    return Factors("log", observed.ages, level, *both, reverting=True)


def li_lee_common(observed: Observed, likelihood: bool, common: Factors) -> Factors:
    """The pooled population's factor alone, so that only the level is this population's own."""
    trend = common.indices.T @ common.loadings
    if not likelihood:
        return replace(common, level=(predictor_of(observed, "log") - trend).mean(axis=0))
    assert observed.exposure is not None
    exposure = np.where(np.isfinite(observed.rates), observed.exposure, 0)
    deaths = np.nansum(observed.rates * exposure, axis=0)
    return replace(common, level=np.log(deaths / (exposure * np.exp(trend)).sum(axis=0)))


def matched(
    factors: Factors, total: Callable[[Floats], Floats], wanted: Floats, name: str
) -> Factors:
    """The first index is solved again, so that each year's `total` is the one `wanted`."""
    from scipy.optimize import newton

    assert factors.level is not None
    fitted, first = factors.fitted(), factors.loadings[0]

    def excess(shift: Floats) -> Floats:
        return np.log(total(np.exp(fitted + shift[:, None] * first)) / wanted)

    with np.errstate(all="ignore"):
        shift = np.asarray(newton(excess, np.zeros(len(wanted)), tol=1e-10, maxiter=100))
    if not np.abs(excess(shift)).max() < 1e-8:
        raise InputError(message("{name}: no index matches every year's total", name=name))
    indices = factors.indices.copy()
    indices[0] += shift - shift.mean()
    return replace(factors, level=factors.level + shift.mean() * first, indices=indices)


def _bilinear(
    observed: Observed, likelihood: bool, count: int, offset: Floats
) -> tuple[Floats, Floats, Floats]:
    if not likelihood:
        return _decomposed(predictor_of(observed, "log") - offset, count)
    assert observed.exposure is not None
    known = np.isfinite(observed.rates)
    exposure = np.where(known, observed.exposure, 0)
    deaths = np.where(known, observed.rates, 0) * exposure
    with np.errstate(all="ignore"):
        try:
            predictor = _poisson(deaths, exposure * np.exp(offset), count)
        except np.linalg.LinAlgError:
            predictor = None
    if predictor is None:
        raise not_converged(observed)
    return _decomposed(predictor, count)


def not_converged(observed: Observed) -> InputError:
    sparse = observed.ages[~(observed.rates > 0).all(axis=0)]
    hint = message("try fewer ages")
    if len(sparse):
        hint = message("leave out ages with few deaths, such as {age}", age=sparse[0])
    return InputError(
        message("{name}: the fit did not converge; {hint}", name=observed.name, hint=hint)
    )


def _decomposed(predictor: Floats, count: int) -> tuple[Floats, Floats, Floats]:
    """Each loading has unit length, and its largest entry is positive."""
    level = predictor.mean(axis=0)
    left, sizes, right = np.linalg.svd(predictor - level, full_matrices=False)
    signs = np.sign(right[np.arange(count), np.abs(right[:count]).argmax(axis=1)])[:, None]
    return level, right[:count] * signs, (left[:, :count] * sizes[:count]).T * signs


def _poisson(deaths: Floats, exposure: Floats, count: int) -> Floats | None:
    """Newton steps in turn for every age's parameters, and for every year's."""
    overall = deaths.sum(axis=0) / exposure.sum(axis=0)
    level, loadings, indices = _decomposed(np.log((deaths + 1) / (exposure + 1 / overall)), count)
    by_age, by_year = np.vstack([level, loadings]), np.vstack([np.ones(len(deaths)), indices])
    for _ in range(_MOST_ROUNDS):
        expected = exposure * np.exp(by_year.T @ by_age)
        step, age_move = _newton_step(deaths.T, expected.T, by_year)
        by_age += step
        expected = exposure * np.exp(by_year.T @ by_age)
        step, year_move = _newton_step(deaths, expected, by_age[1:])
        by_year[1:] += step
        if not age_move + year_move > _TOLERANCE:
            return by_year.T @ by_age if np.isfinite(age_move + year_move) else None
    return None


def _newton_step(deaths: Floats, expected: Floats, terms: Floats) -> tuple[Floats, float]:
    """For each row, a regression on the same `terms`. No log rate moves by more than 1."""
    size = len(terms)
    curvature = expected @ (terms[:, None] * terms).reshape(size * size, -1).T
    slope = (deaths - expected) @ terms.T
    step = np.linalg.solve(curvature.reshape(-1, size, size), slope[..., None])[..., 0]
    move = np.abs(step @ terms).max(axis=1)
    return step.T / np.maximum(move, 1), float(move.max())
