"""The tables that `kpension mortality` writes of some fits."""

import logging
from typing import Any

import pandas as pd

from kpension.files.errors import InputError
from kpension.files.messages import message, translated
from kpension.mortality.forecasting import MortalityFit
from kpension.mortality.rates import DeathRates, warn_if_men_outlive_women
from kpension.report.terminal.text import term
from kpension.report.words import Words


def forecast_tables(
    fits: list[MortalityFit], options: dict[str, Any]
) -> tuple[dict[str, pd.DataFrame], list[DeathRates]]:
    """By the names of their files. `options` are those of a fit's `forecast`."""
    forecasts = [fit.forecast(**options) for fit in fits]
    if len(forecasts) == 2:
        warn_if_men_outlive_women(*forecasts)
    tables = {
        "parameters": pd.concat(
            (
                fit.bootstrap(options["paths"], seed=options["seed"])
                if options["bootstrap"]
                else fit.parameters
            ).assign(sex=fit.observed.sex, model=fit.model)
            for fit in fits
        ),
        "fit_statistics": pd.DataFrame(
            {fit.observed.sex or "value": fit.statistics for fit in fits}
        ).reset_index(names="statistic"),
        "forecast": pd.concat(forecast.to_frame() for forecast in forecasts),
    }
    expectancies = []
    for kind in ("period", "cohort"):
        try:
            expectancies += [
                forecast.life_expectancy(age, cohort=kind == "cohort").assign(kind=kind)
                for forecast in forecasts
                for age in sorted({int(forecast.ages[0]), 60, 65})
                if age >= max(forecast.ages[0], 55 * (kind == "cohort"))
            ]
        except InputError as error:
            if kind == "cohort":
                notice = message("There is no cohort life expectancy: {error}.", error=error)
            else:
                notice = message("There is no period life expectancy: {error}.", error=error)
            logging.getLogger("kpension").warning(notice)
    return tables | (
        {"life_expectancy": pd.concat(expectancies)} if expectancies else {}
    ), forecasts


def fit_in_words(fit: MortalityFit, say: Words) -> str:
    """Which model was fitted, how, and to what."""
    observed = fit.observed
    data = [translated(observed.source, say.lang), observed.group, term(observed.sex, say)]
    return say(
        "terminal.mortality_fit",
        model=fit.model,
        method=say("terminal.likelihood" if fit.likelihood else "terminal.least_squares"),
        data=", ".join(filter(None, data)),
        first_age=observed.ages[0],
        last_age=observed.ages[-1],
        first_year=observed.years[0],
        last_year=observed.years[-1],
    )


def interval_table(ranks: pd.DataFrame) -> pd.DataFrame:
    """A back-test's scores of its intervals, under headings that fit a terminal."""
    headings = {
        "coverage": "coverage",
        "interval_width": "width",
        "interval_score": "score",
        "life_expectancy_coverage": "e_coverage",
        "life_expectancy_interval_width": "e_width",
        "life_expectancy_interval_score": "e_score",
    }
    return ranks[["sex", "model", "jump_off", *headings]].rename(columns=headings)
