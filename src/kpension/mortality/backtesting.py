"""Ranking models by how they would have forecast years that are now known."""

import logging
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import product
from typing import Any, Literal, get_args

import numpy as np
import pandas as pd

from kpension.arrays import Floats
from kpension.files.arguments import Level, Seed, Year, checked
from kpension.files.errors import InputError
from kpension.files.messages import message
from kpension.mortality.estimation import (
    FEWEST_YEARS,
    Method,
    Model,
    cells_of,
    fit_mortality,
)
from kpension.mortality.forecasting import JumpOff, Paths, Uncertainty
from kpension.mortality.life_tables import probability_of, years_lived
from kpension.mortality.observed import Group, MortalityData, Observed, Sex, Span
from kpension.mortality.rates import DeathRates, tails

Score = Literal["log_rate_rmse", "sse", "life_expectancy_error", "interval_score"]
_USUAL_MODELS: tuple[Model, ...] = ("lc", "lc2", "li_lee", "cbd", "cbd_cubic", "m7")
_JUMP_OFFS: tuple[JumpOff, ...] = get_args(JumpOff)
_FIRST_FIT_YEARS = 15

_log = logging.getLogger("kpension")


@checked
def backtest_mortality(
    data: MortalityData,
    models: Model | Sequence[Model] = _USUAL_MODELS,
    *,
    sex: Sex | None = None,
    group: Group = None,
    ages: Span = None,
    years: Span = None,
    method: Method | None = None,
    abridged: bool = False,
    origins: Iterable[Year] | None = None,
    horizon: int = 10,
    paths: Paths = 200,
    level: Level = 0.95,
    seed: Seed = 0,
    rank_by: Score | None = "log_rate_rmse",
    uncertainty: Uncertainty = "full",
) -> pd.DataFrame:
    """Rank models of mortality by how well they would have forecast past years.

    Each model is fitted up to some past year, called the origin. Its forecasts, from both the
    observed and the fitted jump-off, are then compared with the years that followed.

    Args:
        data: The `MortalityData` from `read_mortality`.
        models: The names of the models to test, as in `fit_mortality`.
        sex: The sex to test. By default men and women are each tested.
        group: The country or other group, if the data have several.
        ages: The first and the last age. By default the ages start at 55.
        years: The first and the last year of the data to use.
        method: As in `fit_mortality`.
        abridged: As in `fit_mortality`.
        origins: The origins. By default every year is one, once fifteen years are known.
        horizon: The number of years to forecast from each origin.
        paths: The number of random paths, which are used to score the forecasts' intervals.
        level: The share of the paths that an interval holds.
        seed: The same seed always gives the same paths.
        rank_by: The score that orders the rows. None gives a row for each origin and year instead.
        uncertainty: As in `MortalityFit.forecast`.

    Returns:
        A DataFrame with a row for each sex, model and jump-off, best first. It scores the log of
        the death rates, and life expectancy within the chosen ages. With paths, it also gives the
        intervals' coverage, width and score.
    """
    if rank_by == "interval_score" and not paths:
        raise InputError(
            message("rank_by: an interval_score needs simulated paths, such as paths=200")
        )
    models = [models] if isinstance(models, str) else models
    scores, listed = [], None if origins is None else list(origins)
    for one in [sex] if sex else data.sexes:
        truth = cells_of(data.rates(one, group), "logit", ages, years, abridged, None)
        first, last = truth.years[[0, -1]].tolist()
        chosen = listed or _usual_origins(truth)
        if (
            not chosen
            or not all(first <= origin < last for origin in chosen)
            or horizon < truth.step
        ):
            raise InputError(
                message(
                    "{name}: origins must lie from {first} to {last}, with a horizon of "
                    "{step} or more; by default they start after {years} years",
                    name=truth.name,
                    first=first,
                    last=last - 1,
                    step=truth.step,
                    years=_FIRST_FIT_YEARS,
                )
            )
        span = truth.ages[0], int(truth.ages[-1] + truth.widths[-1] - 1)
        options: dict[str, Any] = {"sex": one, "group": group, "ages": span, "method": method}
        for model in models:
            with _left_out_if_unfit(model, len(models) > 1):
                fits = [
                    fit_mortality(data, model, years=(first, origin), abridged=abridged, **options)
                    for origin in chosen
                ]
                of_model = []
                for (origin, fit), start in product(zip(chosen, fits, strict=True), _JUMP_OFFS):
                    forecast = fit.forecast(
                        min(origin + horizon, last),
                        jump_off=start,
                        paths=paths,
                        seed=_seed_of(origin, seed),
                        uncertainty=uncertainty,
                    )
                    labels = {"sex": one, "model": model, "jump_off": start}
                    of_model.append(_scores(forecast, truth, level).assign(**labels))
                scores += of_model
    if not scores:
        raise InputError(message("{name}: no model could be fitted", name=data.name))
    rows = pd.concat(scores).set_index(["sex", "model", "jump_off"])
    return rows.reset_index() if rank_by is None else _ranked(rows, rank_by)


def _usual_origins(truth: Observed) -> list[int]:
    known = max(-(-_FIRST_FIT_YEARS // truth.step), FEWEST_YEARS)
    return [int(year) for year in truth.years[known - 1 : -1]]


def _seed_of(origin: int, seed: int) -> int:
    """Each origin has its own draws, so that their luck averages out. Models share them."""
    return int(np.random.default_rng([seed, origin]).integers(2**32))


@contextmanager
def _left_out_if_unfit(model: str, others: bool) -> Iterator[None]:
    """Also keeps back the notices that each origin's fit would repeat."""
    level = _log.level
    _log.setLevel(logging.ERROR)
    try:
        yield
    except InputError as error:
        if not others:
            raise
        _log.setLevel(level)
        _log.warning(message("{model} is left out: {error}", model=model, error=error))
    finally:
        _log.setLevel(level)


def _scores(forecast: DeathRates, truth: Observed, level: float) -> pd.DataFrame:
    assert forecast.last_observed
    later = np.flatnonzero(forecast.years > forecast.last_observed)
    actual, rates, widths = truth.rates[later], forecast.rates[later], truth.widths
    known = np.where(actual > 0, actual, np.nan)
    lived = [
        years_lived(m, widths).sum(axis=1)
        for m in (rates, np.where(np.isnan(actual), rates, actual))
    ]
    scores = {
        "origin": forecast.last_observed,
        "year": forecast.years[later],
        "log_rate_rmse": np.sqrt(np.nanmean(np.log(rates / known) ** 2, axis=1)),
        "sse": np.nansum((probability_of(rates, widths) - truth.probability[later]) ** 2, axis=1),
        "life_expectancy_error": lived[0] - lived[1],
    }
    if forecast.paths is not None:
        paths = forecast.paths[:, later]
        by_age = interval_scores(np.log(paths), np.log(known), level)
        scores |= {name: np.nanmean(values, axis=1) for name, values in by_age.items()}
        of_lives = interval_scores(years_lived(paths, widths).sum(axis=2), lived[1], level)
        scores |= {f"life_expectancy_{name}": values for name, values in of_lives.items()}
    return pd.DataFrame(scores)


def interval_scores(paths: Floats, actual: Floats, level: float) -> dict[str, Floats]:
    """For each actual value, and NaN where it is unknown. The path is the first axis of `paths`.

    The interval score is the width plus a penalty for a miss, so that lower is better and neither
    a wide interval nor a narrow one is free. At a level of 95%, a miss costs 40 times its size.
    """
    low, high = np.quantile(paths, tails(level), axis=0)
    miss = np.maximum(low - actual, 0) + np.maximum(actual - high, 0)
    is_known = ~np.isnan(actual)
    return {
        "coverage": np.where(is_known, miss == 0, np.nan),
        "interval_width": np.where(is_known, high - low, np.nan),
        "interval_score": high - low + miss * 2 / (1 - level),
    }


def _ranked(rows: pd.DataFrame, score: str) -> pd.DataFrame:
    sizes = (
        rows.drop(columns=["origin", "year"]).abs().assign(log_rate_rmse=rows["log_rate_rmse"] ** 2)
    )
    means = sizes.groupby(rows.index.names, sort=False).mean().reset_index()
    means["log_rate_rmse"] **= 0.5
    means.insert(1, "rank", means.groupby("sex")[score].rank(method="min").astype(int))
    return means.sort_values(["sex", "rank"], ascending=[False, True], ignore_index=True)
