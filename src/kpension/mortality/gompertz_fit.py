"""Gompertz curves by sex and income group, from pensioners' records or deaths and exposures."""

import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from kpension.arrays import Floats
from kpension.files.arguments import checked
from kpension.files.errors import InputError
from kpension.files.messages import message
from kpension.files.opening import Source
from kpension.mortality.gompertz import START_AGE, Gompertz
from kpension.mortality.life_tables import LAST_AGE
from kpension.mortality.observed import MortalityData, Span
from kpension.mortality.reading.records import is_records, record_counts, records_table
from kpension.mortality.reading.sources import read_mortality


@dataclass(frozen=True, eq=False, repr=False)
class GompertzFit:
    """Gompertz curves of mortality, as `fit_gompertz` returns them.

    You can give the fit to a scenario as its `life_table`.

    Attributes:
        curves: A DataFrame with the `level` and `slope` of each sex and group, and their standard
            errors. The risk of death at an age is `level * exp(slope * (age - 60))`.
    """

    name: str
    files: tuple[Path, ...]
    curves: pd.DataFrame

    def __repr__(self) -> str:
        return f"Gompertz curves of {self.name}\n{self.curves}"

    def _repr_html_(self) -> str:
        return self.curves.to_html(index=False, float_format="{:,.5g}".format)


@checked
def fit_gompertz(
    source: Source | MortalityData, *, ages: Span = (60, 99), years: Span = None
) -> GompertzFit:
    """Fit Gompertz curves, in which the risk of death rises by the same percentage at each age.

    The fit is by maximum likelihood. Each `sex`, and each `quintile` or `group`, gets its own
    curve.

    Args:
        source: A file's path, a DataFrame, an Arrow table or `MortalityData`. It has either deaths
            and exposures, or a row for each person with `entry_age`, `exit_age` and `died`.
        ages: The first and the last age to fit.
        years: The first and the last year of deaths and exposures, which are added together.

    Returns:
        A `GompertzFit`.
    """
    if not ages or len(ages) != 2 or not 0 <= ages[0] < ages[1] <= 130:
        raise InputError(message("ages: give the first and the last, such as (60, 99)"))
    if not isinstance(source, MortalityData) and is_records(table := records_table(source)):
        if years:
            raise InputError(
                message("{name}: records have no years to choose from", name=table.name)
            )
        name, files, counts = table.name, table.files, record_counts(table, ages[0], ages[1] + 1)
    else:
        data = source if isinstance(source, MortalityData) else read_mortality(source)
        name, files, counts = data.name, data.files, dict(_counts(data, ages, years))
    rows = [
        {"sex": sex, "group": group}
        | _fitted(counts[group, sex], name + f", {sex} {group}".rstrip(" ,"))
        for group, sex in sorted(counts, key=lambda key: (key[1] != "male", key[1], key[0]))
    ]
    return GompertzFit(name, files, pd.DataFrame(rows))


def _counts(
    data: MortalityData, ages: Span, years: Span
) -> Iterator[tuple[tuple[str, str], Floats]]:
    """The middle age, deaths and exposure of each closed group."""
    assert ages
    for key, whole in data.populations.items():
        observed = whole.within(years=years)
        if observed.exposure is None:
            raise InputError(
                message(
                    "{name}: a life table has no deaths and exposures to fit", name=observed.name
                )
            )
        used = (observed.ages >= ages[0]) & (observed.ages + observed.widths <= ages[1] + 1)
        exposure = np.where(np.isnan(observed.rates), 0, observed.exposure)
        sums = np.nansum([exposure * observed.rates, exposure], axis=1)
        yield key, np.vstack([observed.ages + observed.widths / 2, sums])[:, used]


def _fitted(counts: Floats, name: str) -> dict[str, float]:
    from statsmodels.genmod.families import Poisson
    from statsmodels.genmod.generalized_linear_model import GLM

    ages, deaths, exposure = counts
    seen = exposure > 0
    if np.count_nonzero(deaths[seen]) < 2:
        raise InputError(
            message(
                "{name}: a curve needs deaths at two ages or more, among those chosen", name=name
            )
        )
    terms = np.column_stack([np.ones(len(ages)), ages - START_AGE])[seen]
    with warnings.catch_warnings(action="ignore"):
        fit = GLM(deaths[seen], terms, Poisson(), exposure=exposure[seen]).fit(tol=1e-10)
    if not fit.converged or not fit.params[1] > 0:
        raise InputError(
            message("{name}: the fit did not converge on a hazard that rises with age", name=name)
        )

    def years_left(estimate: Floats) -> float:
        curve = Gompertz(np.exp(estimate[0]), estimate[1])
        return float(curve.survival(LAST_AGE - START_AGE + 1).sum()) - 0.5

    gradient = np.array(
        [(years_left(fit.params + h) - years_left(fit.params - h)) / 2e-6 for h in 1e-6 * np.eye(2)]
    )
    level = np.exp(fit.params[0])
    return {
        "deaths": deaths.sum(),
        "exposure": exposure.sum(),
        "level": level,
        "level_std_error": level * fit.bse[0],
        "slope": fit.params[1],
        "slope_std_error": fit.bse[1],
        "life_expectancy": years_left(fit.params),
        "life_expectancy_std_error": np.sqrt(gradient @ fit.cov_params() @ gradient),
    }
