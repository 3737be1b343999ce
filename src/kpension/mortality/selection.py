"""Groups who die at other rates than the nation: pensioners, and income quintiles."""

from collections.abc import Mapping
from functools import cache
from pathlib import Path

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.files.errors import InputError
from kpension.files.messages import message
from kpension.files.settings import read_toml
from kpension.mortality.gompertz import Gompertz
from kpension.mortality.life_tables import probability_of, rate_of

DATA = Path(__file__).parent / "data"
# Choi (2021) follows pensioners from 60 to 99.
STUDY_YEARS = 40
_BANDS = np.arange(60, 100, 5)
_NEWTON_STEPS = 12


@cache
def quintile_curves(sex: str) -> tuple[Gompertz, ...]:
    """Those of Choi (2021), from age 60."""
    study = read_toml(DATA / "income_quintiles.toml")[sex]
    return tuple(
        Gompertz.with_life_expectancy(years, study["slope"], STUDY_YEARS)
        for years in study["life_expectancy"]
    )


def by_quintile(survival: Floats, sex: str) -> Floats:
    """Five curves, on a new next-to-last axis, whose mean is `survival` at every age.

    Their hazards keep the ratios of the study's curves.
    """
    levels = np.array([curve.level for curve in quintile_curves(sex)])
    ratios, wanted = (levels / levels.mean())[:, None], np.maximum(survival[..., None, :], 1e-100)
    hazard = -np.log(wanted)
    for _ in range(_NEWTON_STEPS):
        curves = np.exp(-ratios * hazard)
        mean, slope = (x.mean(axis=-2, keepdims=True) for x in (curves, ratios * curves))
        hazard = hazard + np.log(mean / wanted) * mean / slope
    return np.asarray(np.exp(-ratios * hazard) * (survival[..., None, :] > 0))


def published_factors(sex: str) -> dict[int, float]:
    factors = read_toml(DATA / "pensioners.toml")
    if sex not in factors:
        raise InputError(
            message("pensioners' factors are published for male and female only; give your own")
        )
    return {int(age): factor for age, factor in factors[sex].items()}


def adjusted(
    rates: Floats, ages: Integers, widths: Floats, factors: Mapping[int, float], kept: Floats
) -> Floats:
    """Each five-year death probability from 60 to 99, times its factor.

    `kept` is the share of each factor's distance from 1 that holds in each year. Within a band, all
    hazards are multiplied alike.
    """
    if not factors or any(age not in _BANDS or not 0 < f <= 5 for age, f in factors.items()):
        raise InputError(
            message("factors: give numbers near 1 by ages 60, 65, ... 95, as in {{60: 0.7}}")
        )
    rates, dying, factor = rates.copy(), np.minimum(probability_of(rates, widths), 1 - 1e-12), 1.0
    for first in _BANDS:
        factor = factors.get(int(first), factor)
        inside = (ages >= first) & (ages + widths <= first + 5)
        if inside.any():
            hazards = -np.log1p(-dying[..., inside])
            total = hazards.sum(axis=-1, keepdims=True)
            wanted = np.minimum((1 + (factor - 1) * kept[:, None]) * -np.expm1(-total), 1 - 1e-12)
            scale = -np.log1p(-wanted) / np.maximum(total, 1e-300)
            rates[..., inside] = rate_of(-np.expm1(-hazards * scale), widths[inside])
    return rates
