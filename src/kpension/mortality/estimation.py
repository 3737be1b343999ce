"""Choosing the cells, checking them, and fitting a model to them."""

import logging
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Literal

import numpy as np

from kpension.files.arguments import checked
from kpension.files.errors import InputError
from kpension.files.messages import Message, message
from kpension.mortality.forecasting import Estimator, MortalityFit
from kpension.mortality.life_tables import years_lived
from kpension.mortality.models.cairns_blake_dowd import cairns_blake_dowd
from kpension.mortality.models.factors import Autoregression, Factors, Link, predictor_of
from kpension.mortality.models.lee_carter import lee_carter, li_lee, li_lee_common, matched
from kpension.mortality.observed import Group, MortalityData, Observed, Sex, Span
from kpension.mortality.rates import Age

Model = Literal["lc", "lc2", "li_lee", "li_lee_common", "cbd", "cbd_cubic", "m7"]
Method = Literal["likelihood", "least_squares"]
Match = Literal["deaths", "life_expectancy"]

# The winner of the rolling back-test on Korea's life tables; see docs/mortality.md.
DEFAULT_MODEL: Model = "li_lee"
_ESTIMATORS: dict[str, Callable[..., Factors]] = {
    "lc": lee_carter,
    "lc2": partial(lee_carter, count=2),
    "li_lee": li_lee,
    "li_lee_common": li_lee_common,
    "cbd": cairns_blake_dowd,
    "cbd_cubic": partial(cairns_blake_dowd, degree=3),
    "m7": partial(cairns_blake_dowd, degree=2, cohorts=True),
}
_POOLING_MODELS = ("li_lee", "li_lee_common")
_USUAL_AGES: dict[Link, tuple[int, int]] = {"log": (0, 100), "logit": (55, 99)}
FEWEST_YEARS, _FEWEST_AGES = 4, 2

_log = logging.getLogger("kpension")


@checked
def fit_mortality(
    data: MortalityData,
    model: Model = DEFAULT_MODEL,
    *,
    sex: Sex | None = None,
    group: Group = None,
    ages: Span = None,
    years: Span = None,
    method: Method | None = None,
    abridged: bool = False,
    extend_to: Age | None = None,
    match: Match | None = None,
) -> MortalityFit:
    """Fit a model to one population's past death rates, so that you can forecast them.

    Args:
        data: The `MortalityData` from `read_mortality`.
        model: A Lee-Carter model ("lc" or "lc2"), a Li-Lee model ("li_lee" or "li_lee_common"), or
            a Cairns-Blake-Dowd model ("cbd", "cbd_cubic" or "m7").
        sex: The sex to fit, if the data have several.
        group: The country or other group to fit, if the data have several.
        ages: The first and the last age to fit, such as `(55, 89)`.
        years: The first and the last year to fit.
        method: "likelihood" or "least_squares". The default is "likelihood" if the data have deaths
            and exposures.
        abridged: If true, the ages are grouped by fives.
        extend_to: An age up to which each year's death rates are extended before the fit.
        match: "deaths" or "life_expectancy". The model's first index is then adjusted, so that the
            fit gives that figure exactly in each year. It is not for the Cairns-Blake-Dowd models.

    Returns:
        A `MortalityFit`. Call its `forecast` next.
    """
    link: Link = "log" if model in ("lc", "lc2", *_POOLING_MODELS) else "logit"
    if match and link == "logit":
        raise InputError(
            message("match applies only to lc, lc2 and li_lee, with or without its own factor")
        )
    chosen = partial(
        cells_of, link=link, ages=ages, years=years, abridged=abridged, extend_to=extend_to
    )
    observed = chosen(whole := data.rates(sex, group))
    likelihood = observed.exposure is not None if method is None else method == "likelihood"
    notices = _checked(observed, link, likelihood)
    if observed.step > 1:
        if model == "m7":
            raise InputError(
                message("{name}: m7 needs single years, to follow each cohort", name=observed.name)
            )
        notices.append(
            message(
                "{name}: the fit, its drift and its forecast go in steps of {step} years.",
                name=observed.name,
                step=observed.step,
            )
        )

    estimate: Estimator = partial(_ESTIMATORS[model], likelihood=likelihood)
    if model in _POOLING_MODELS:
        pooled = _pooled([chosen(other) for other in data.relatives_of(whole)], observed)
        _checked(pooled, link, likelihood)
        common = _matching(partial(lee_carter, likelihood=likelihood), match, pooled)
        estimate = partial(_ESTIMATORS[model], likelihood=likelihood, common=common)
    else:
        estimate = partial(_matching, estimate, match)
    factors = estimate(observed)
    if factors.reverting and Autoregression.of(factors.indices[-1]).slope == 1:
        notices.append(
            message(
                "{name}: its own index kt2 does not settle down, so it goes on as a random "
                "walk without drift. The model li_lee_common leaves it out.",
                name=observed.name,
            )
        )
    for notice in notices:
        _log.warning(notice)
    return MortalityFit(model, likelihood, observed, factors, estimate, tuple(notices))


def cells_of(
    observed: Observed, link: Link, ages: Span, years: Span, abridged: bool, extend_to: int | None
) -> Observed:
    observed = observed.within(years=years)
    if extend_to:
        observed = observed.extended_to(extend_to)
    if ages is None:
        first, last = _USUAL_AGES[link]
        usual = observed.ages[(observed.ages >= first) & (observed.ages <= (extend_to or last))]
        ages = (usual[0], usual[-1]) if len(usual) else None
    observed = observed.within(ages)
    if link == "logit" and len(observed.ages) > 1 and np.isinf(observed.widths[-1]):
        # Everyone in an open group dies in it, which has no logit.
        observed = observed.within((observed.ages[0], observed.ages[-2]))
    if len(observed.years) < FEWEST_YEARS or len(observed.ages) < _FEWEST_AGES:
        raise InputError(
            message(
                "{name}: a fit needs {years} years and {ages} ages",
                name=observed.name,
                years=FEWEST_YEARS,
                ages=_FEWEST_AGES,
            )
        )
    steps = np.diff(observed.years)
    if (steps > steps.min()).any():
        gap = np.argmax(steps > steps.min())
        before, after = observed.years[gap : gap + 2]
        raise InputError(
            message(
                "{name}: there is a gap in the years between {before} and {after}; "
                "choose years without one",
                name=observed.name,
                before=before,
                after=after,
            )
        )
    return observed.abridged() if abridged else observed


def _checked(observed: Observed, link: Link, likelihood: bool) -> list[str]:
    if not likelihood:
        cause = message(
            "is zero, missing or certain death, which least squares cannot take; "
            "choose other ages or years"
        )
        observed.require(np.isfinite(predictor_of(observed, link)), cause)
        return []
    if observed.exposure is None:
        raise InputError(
            message(
                "{name}: maximum likelihood needs deaths and exposures at every age",
                name=observed.name,
            )
        )
    observed.require(
        ~(np.isfinite(observed.rates) & np.isnan(observed.exposure)), message("has no exposure")
    )
    dying = observed.rates * observed.exposure > 0
    for age in observed.ages[~dying.any(axis=0)][:1]:
        raise InputError(
            message(
                "{name}: there are no deaths at age {age}; leave it out",
                name=observed.name,
                age=age,
            )
        )
    for year in observed.years[~dying.any(axis=1)][:1]:
        raise InputError(
            message(
                "{name}: there are no deaths in {year}; leave it out", name=observed.name, year=year
            )
        )
    faults = {
        message("cells with no rate, which are left out"): np.isnan(observed.rates),
        message("cells with no deaths, which count as such"): observed.rates == 0,
    }
    return [
        message(
            "{name}: {fate}: {count:,}, the first at age {age} in {year}.",
            name=observed.name,
            fate=fate,
            count=cells.sum(),
            age=observed.ages[np.argwhere(cells)[0, 1]],
            year=observed.years[np.argwhere(cells)[0, 0]],
        )
        for fate, cells in faults.items()
        if cells.any()
    ]


def _pooled(parts: list[Observed], one: Observed) -> Observed:
    exposures = [part.exposure for part in parts if part.exposure is not None]
    if not parts or (len(parts) > 1 and len(exposures) < len(parts)):
        raise InputError(
            message(
                "{name}: li_lee needs the table for both sexes together, or the exposures of two "
                "or more populations; the model lc needs neither",
                name=one.name,
            )
        )
    if not all(
        np.array_equal(p.ages, one.ages) and np.array_equal(p.years, one.years) for p in parts
    ):
        raise InputError(
            message(
                "{name}: li_lee needs the same ages and years for all; choose them", name=one.name
            )
        )
    if len(parts) == 1:
        return parts[0]
    known = np.array(
        [np.where(np.isnan(p.rates), 0, e) for p, e in zip(parts, exposures, strict=True)]
    )
    deaths, exposure = np.nansum(known * [part.rates for part in parts], axis=0), known.sum(axis=0)
    pooled = replace(one, group="", sex=Message("pooled", "합산"), exposure=exposure)
    return pooled.with_rates(deaths / np.where(exposure > 0, exposure, np.nan))


def _matching(estimate: Estimator, match: Match | None, observed: Observed) -> Factors:
    factors, exposure = estimate(observed), observed.exposure
    if match is None:
        return factors
    if match == "deaths" and exposure is None:
        raise InputError(
            message(
                "{name}: matching deaths needs exposures or a population file", name=observed.name
            )
        )
    observed.require(observed.rates >= 0, message("is missing, so that year has no total to match"))

    def total(rates: np.ndarray) -> np.ndarray:
        cells = rates * exposure if match == "deaths" else years_lived(rates, observed.widths)
        return np.asarray(cells.sum(axis=1))

    return matched(factors, total, total(observed.rates), observed.name)
