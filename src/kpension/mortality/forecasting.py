"""A fitted model of death rates: its parameters, its forecasts and their uncertainty."""

import logging
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from html import escape
from pathlib import Path
from typing import Annotated, Literal

import numpy as np
import pandas as pd

from kpension.arrays import Floats
from kpension.files.arguments import Level, Seed, Within, Year, checked
from kpension.files.errors import InputError
from kpension.files.messages import edited, message
from kpension.mortality.departures import Departures, residuals_of
from kpension.mortality.life_tables import probability_of
from kpension.mortality.models.factors import Factors, predictor_of, rates_from
from kpension.mortality.models.goodness import goodness_of_fit
from kpension.mortality.observed import Observed
from kpension.mortality.rates import DeathRates, tails

Estimator = Callable[[Observed], Factors]
JumpOff = Literal["observed", "fitted"]
Uncertainty = Literal["full", "indices"]
Paths = Annotated[int, Within(0, limit=100_000)]
Draws = Annotated[int, Within(2, limit=100_000)]

_LONGEST_HORIZON = 300
# Each simulated rate takes 8 bytes, and a few times that while it is worked on.
_MOST_CELLS = 100_000_000

_log = logging.getLogger("kpension")


@dataclass(frozen=True, eq=False, repr=False)
class MortalityFit:
    """A model fitted to past death rates, as `fit_mortality` returns it.

    Attributes:
        notices: Sentences that say what you should know about the data and the fit.
    """

    model: str
    likelihood: bool
    observed: Observed
    factors: Factors
    estimate: Estimator
    notices: tuple[str, ...]

    @property
    def parameters(self) -> pd.DataFrame:
        """A DataFrame of the fitted parameters.

        `ax` is the mean level at each age. `kt1`, `kt2` and so on are the indices of each year, and
        `bx1` and `bx2` say how strongly each age follows them. `gc` is the effect of a birth year.
        """
        return self._parameters_of(self.factors)

    @property
    def statistics(self) -> "pd.Series[float]":
        """A Series that says how well the model fits.

        It also has each index's drift, which is its mean change, with the drift's standard error.
        """
        figures, steps = (
            goodness_of_fit(self.observed, self.factors, self.likelihood),
            self.factors.steps,
        )
        for number, changes in enumerate(steps, 1):
            figures[f"drift_kt{number}"] = changes.mean()
            figures[f"drift_std_error_kt{number}"] = changes.std() / np.sqrt(len(changes))
        return pd.Series(figures)

    @checked
    def forecast(
        self,
        until: Year = 2100,
        *,
        jump_off: JumpOff = "observed",
        paths: Paths = 0,
        seed: Seed = 0,
        bootstrap: bool = False,
        uncertainty: Uncertainty = "full",
    ) -> DeathRates:
        """Forecast the death rates.

        Args:
            until: The last year of the forecast.
            jump_off: Where the forecast starts. "observed" starts from the last year's actual
                rates, and "fitted" starts from the model's rates for that year.
            paths: The number of random paths to draw. You need some to get intervals.
            seed: The same seed always gives the same paths.
            bootstrap: If true, the model is fitted again to resampled data for each path.
            uncertainty: With "indices", only the shocks to the model's indices vary. "full" adds
                the error of the drift, and each age's departures from the model.

        Returns:
            `DeathRates` for the fitted years and the forecast years.
        """
        observed, horizon = self.observed, until - int(self.observed.years[-1])
        if not 0 <= horizon <= _LONGEST_HORIZON:
            raise InputError(
                message(
                    "until: {until} is not from {last}, where the data end, to the "
                    "limit of {most} years later",
                    until=until,
                    last=observed.years[-1],
                    most=_LONGEST_HORIZON,
                )
            )
        years = np.arange(observed.years[0], until + 1, observed.step)
        steps = horizon // observed.step
        check_paths(paths, needed=bootstrap)
        if paths > (most := _MOST_CELLS // (len(years) * len(observed.ages))):
            raise InputError(
                message(
                    "paths: {paths:,} is over the limit of {most:,} for so many years and ages",
                    paths=paths,
                    most=most,
                )
            )

        simulated = None
        if paths:
            random, is_full = np.random.default_rng(seed), uncertainty == "full"
            if bootstrap:
                refits = self._refits(paths, random)
                drawn = np.concatenate(
                    [refit.path(steps, 1, random, unsure_drift=True) for refit in refits]
                )
            else:
                drawn = self.factors.path(steps, paths, random, unsure_drift=is_full)
            if is_full:
                self._add_departures(drawn, jump_off, random)
            simulated = self._rates(drawn, jump_off)
        [central] = self._rates(self.factors.path(steps), jump_off)
        self._warn_if_implausible(self._rates(self.factors.path(steps), "fitted")[0], years)
        file_name = edited(observed.source, lambda source: Path(source).name)
        return DeathRates(
            observed.group,
            observed.sex,
            years,
            observed.ages,
            observed.widths,
            central,
            source=message("{model} on {file}", model=self.model, file=file_name),
            paths=simulated,
            last_observed=int(observed.years[-1]),
        )

    @checked
    def bootstrap(self, draws: Draws = 200, *, seed: Seed = 0, level: Level = 0.95) -> pd.DataFrame:
        """Measure how uncertain the parameters are, by fitting the model again to resampled data.

        A fit by maximum likelihood redraws the deaths of each age and year. A fit by least squares
        resamples the residuals of whole years.

        Args:
            draws: The number of times to fit the model again.
            seed: The same seed always gives the same draws.
            level: The share of the draws that an interval holds.

        Returns:
            The DataFrame of `parameters`, with a `std_error` and an interval from `low` to `high`.
        """
        ends, refits = tails(level), self._refits(draws, np.random.default_rng(seed))
        drawn = np.array([np.concatenate([v for *_, v in self._series(f)]) for f in refits])
        low, high = np.quantile(drawn, ends, axis=0)
        return self.parameters.assign(std_error=drawn.std(axis=0, ddof=1), low=low, high=high)

    def _add_departures(
        self, predictor: Floats, jump_off: JumpOff, random: np.random.Generator
    ) -> None:
        observed, factors = self.observed, self.factors
        left_out = residuals_of(observed, factors)[-1] if jump_off == "fitted" else None
        later = predictor[:, len(observed.years) :]
        Departures.of(observed, factors).add_to(later, random, left_out)

    def _rates(self, predictor: Floats, jump_off: JumpOff) -> Floats:
        if jump_off == "observed":
            known = len(self.observed.years)
            residuals = predictor_of(self.observed, self.factors.link) - predictor[:, :known]
            residuals[~np.isfinite(residuals)] = 0
            predictor[:, :known] += residuals
            predictor[:, known:] += residuals[:, -1:]
        return rates_from(predictor, self.factors.link, self.observed.widths)

    def _refits(self, draws: int, random: np.random.Generator) -> Iterator[Factors]:
        observed, link, fitted = self.observed, self.factors.link, self.factors.fitted()
        residuals = predictor_of(observed, link) - fitted
        for _ in range(draws):
            if self.likelihood and observed.exposure is not None:
                deaths = random.poisson(np.nan_to_num(observed.rates * observed.exposure))
                rates = deaths / np.where(np.isnan(observed.rates), np.nan, observed.exposure)
            else:
                rates = rates_from(
                    fitted + random.choice(residuals, len(fitted)), link, observed.widths
                )
            yield self.estimate(observed.with_rates(rates))

    def _warn_if_implausible(self, rates: Floats, years: np.ndarray) -> None:
        observed, known = self.observed, len(self.observed.years)
        if len(
            rises := np.flatnonzero(np.log(rates[known:] / rates[known - 1]).mean(axis=1) > 0.05)
        ):
            _log.warning(
                message(
                    "{name}: the {model} forecast has death rates rising by "
                    "{year}; try fewer ages, or another model.",
                    name=observed.name,
                    model=self.model,
                    year=years[known + rises[0]],
                )
            )
        falls = np.diff(probability_of(rates[known:], observed.widths)) < 0
        if self.factors.link == "logit" and len(
            found := np.argwhere(falls & (observed.ages[:-1] >= 40))
        ):
            _log.warning(
                message(
                    "{name}: the {model} forecast's chance of dying falls with age, "
                    "first after age {age} in {year}.",
                    name=observed.name,
                    model=self.model,
                    age=observed.ages[found[0, 1]],
                    year=years[known + found[0, 0]],
                )
            )

    def _series(self, factors: Factors) -> Iterator[tuple[str, np.ndarray, Floats]]:
        ages, years = self.observed.ages, self.observed.years
        if factors.level is not None:
            yield "ax", ages, factors.level
        for number, (loading, index) in enumerate(
            zip(factors.loadings, factors.indices, strict=True), 1
        ):
            yield f"bx{number}", ages, loading
            yield f"kt{number}", years, index
        if factors.cohort is not None:
            yield "gc", years[0] - ages[-1] + np.arange(len(factors.cohort)), factors.cohort

    def _parameters_of(self, factors: Factors) -> pd.DataFrame:
        tables = (
            pd.DataFrame({"parameter": name, "index": index, "value": values})
            for name, index, values in self._series(factors)
        )
        return pd.concat(tables, ignore_index=True)

    def __repr__(self) -> str:
        ages, years = self.observed.ages, self.observed.years
        method = "maximum likelihood" if self.likelihood else "least squares"
        span = f"ages {ages[0]}-{ages[-1]}, {years[0]}-{years[-1]}"
        return f"<{self.model} by {method} on {self.observed.name}: {span}>"

    def _repr_html_(self) -> str:
        table = self.statistics.to_frame("value").to_html(float_format="{:,.6g}".format)
        return f"<p>{escape(repr(self)[1:-1])}</p>{table}"


def check_paths(paths: int, needed: bool = False) -> None:
    if paths == 1 or (needed and not paths):
        raise InputError(
            message("paths: an interval needs 2 or more, and not {paths}", paths=paths)
        )
