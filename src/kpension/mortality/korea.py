"""The built-in forecast for Korea. To estimate it again: python -m kpension.mortality.korea FILE"""

import sys
from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Annotated

import numpy as np
import pandas as pd

from kpension.arrays import Floats
from kpension.files.arguments import Seed, Within, checked
from kpension.files.errors import InputError
from kpension.files.messages import message
from kpension.files.settings import read_toml
from kpension.files.spellings import sex_in
from kpension.mortality.departures import Departures, residuals_of
from kpension.mortality.estimation import DEFAULT_MODEL, fit_mortality
from kpension.mortality.forecasting import check_paths
from kpension.mortality.life_tables import LAST_AGE
from kpension.mortality.models.factors import Factors
from kpension.mortality.observed import MortalityData, Sex
from kpension.mortality.rates import DeathRates
from kpension.mortality.reading.sources import read_mortality

PARAMETERS = Path(__file__).parent / "data" / "korea.csv"
LAST_YEAR = 2100
# Choi and Kwon (2015) find the earlier tables unreliable.
_FIRST_YEAR = 1983
_SMOOTHING_AGES = 2.0
_CREDIT = """\
# Estimated by kpension.mortality.korea from Statistics Korea, Life Tables, KOSIS (DT_1B42).
# Li-Lee by least squares. `jump` is the last year's residual, smoothed over ages.
# `noise` and `wander` are standard deviations of ln m, for the random paths.
"""


@checked
def korean_death_rates(
    sex: Sex, *, paths: Annotated[int, Within(0, limit=10_000)] = 0, seed: Seed = 0
) -> DeathRates:
    """Give the built-in forecast of Korea's death rates, at ages 0 to 112 from 1983 to 2100.

    Args:
        sex: "male" or "female".
        paths: The number of random paths to draw. You need some to get intervals.
        seed: The same seed always gives the same paths, and gives both sexes the same shocks.

    Returns:
        `DeathRates`. The past years have the model's fitted rates.
    """
    if (known := sex_in(sex)) not in ("male", "female"):
        raise InputError(message("sex: '{sex}' is not male or female", sex=sex))
    check_paths(paths)
    return _simulated(str(known), paths, seed) if paths else _central(str(known))


@cache
def _central(sex: str) -> DeathRates:
    return _simulated(sex, 0, 0)


def _simulated(sex: str, paths: int, seed: int) -> DeathRates:
    factors, jump, fitted_years = stored(sex)
    years = np.arange(fitted_years[0], LAST_YEAR + 1)
    horizon, shift = len(years) - len(fitted_years), np.outer(years >= fitted_years[-1], jump)
    simulated = None
    if paths:
        random = np.random.default_rng(seed)
        log_rates = factors.path(horizon, paths, random, unsure_drift=True) + shift
        _stored_departures(sex).add_to(log_rates[:, len(fitted_years) :], random)
        simulated = np.exp(log_rates)
    return DeathRates(
        "",
        sex,
        years,
        factors.ages,
        np.ones(len(jump)),
        np.exp(factors.path(horizon)[0] + shift),
        source=message("the built-in forecast"),
        paths=simulated,
        last_observed=int(fitted_years[-1]),
        last_rates_hold=True,
    )


@cache
def _parameters() -> pd.DataFrame:
    return pd.read_csv(PARAMETERS, comment="#", encoding="utf-8", index_col=["parameter", "index"])


@cache
def _stored_departures(sex: str) -> Departures:
    noise, wander = (_parameters()[sex][name] for name in ("noise", "wander"))
    return Departures(noise.index.to_numpy(), noise.to_numpy(), wander.to_numpy())


@cache
def stored(sex: str) -> tuple[Factors, Floats, np.ndarray]:
    rows = _parameters()
    ax, bx1, bx2, kt1, kt2, jump = (
        rows[sex][n] for n in ("ax", "bx1", "bx2", "kt1", "kt2", "jump")
    )
    loadings, indices = np.array([bx1, bx2]), np.array([kt1, kt2])
    factors = Factors("log", ax.index.to_numpy(), ax.to_numpy(), loadings, indices, reverting=True)
    return factors, jump.to_numpy(), kt1.index.to_numpy()


def with_life_expectancy(sex: str, at_birth: Mapping[int, float]) -> DeathRates:
    """The forecast with its common index solved to give this path, and held after its end."""
    from scipy.optimize import newton

    table, loading = korean_death_rates(sex), stored(sex)[0].loadings[0]
    wanted = np.interp(table.years, list(at_birth), list(at_birth.values()))

    def moved(shift: Floats) -> DeathRates:
        return replace(table, rates=table.rates * np.exp(np.outer(shift, loading)))

    def error(shift: Floats) -> Floats:
        return moved(shift).expectancies(0, False) - wanted

    shift = newton(error, 0 * wanted, tol=1e-8)
    solved = moved(np.asarray(shift) * (table.years >= min(at_birth)))
    return replace(
        solved, rates=solved.held(np.minimum(table.years, max(at_birth))[:, None], table.ages)
    )


@cache
def projection_of_2011(sex: str) -> DeathRates:
    """The official one that the studies of 2015 and 2016 used. It ends in 2060."""
    path = read_toml(PARAMETERS.with_name("projection_2011.toml"))[sex]
    return with_life_expectancy(sex, {int(year): value for year, value in path.items()})


def estimated(data: MortalityData) -> pd.DataFrame:
    columns = {}
    for sex in ("male", "female"):
        years = _FIRST_YEAR, int(data.rates(sex).years[-1])
        fit = fit_mortality(data, DEFAULT_MODEL, sex=sex, years=years, extend_to=LAST_AGE)
        ages, residual = fit.observed.ages, residuals_of(fit.observed, fit.factors)
        kernel = np.exp(-0.5 * ((ages[:, None] - ages) / _SMOOTHING_AGES) ** 2)
        smoothed = kernel @ residual[-1] / kernel.sum(axis=1)
        departures = Departures.of(fit.observed, fit.factors)
        by_age = {"jump": smoothed, "noise": departures.noise, "wander": departures.wander}
        more = [
            pd.DataFrame({"parameter": name, "index": ages, "value": values})
            for name, values in by_age.items()
        ]
        columns[sex] = pd.concat([fit.parameters, *more]).set_index(["parameter", "index"])["value"]
    return pd.DataFrame(columns)


if __name__ == "__main__":
    table = estimated(read_mortality(sys.argv[1])).to_csv(float_format="%.7g", lineterminator="\n")
    PARAMETERS.write_bytes((_CREDIT + table).encode())
    print(f"Wrote {PARAMETERS}")
