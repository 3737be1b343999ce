"""The dynamic model's estimates, as the tables of a `CareerFit`."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import pandas as pd

from kpension.panel.dynamic.estimation import Estimates
from kpension.panel.dynamic.lives import SEXES
from kpension.panel.dynamic.logit import Logit
from kpension.panel.dynamic.record import Direction
from kpension.panel.dynamic.terms import AGE_KNOTS, Terms
from kpension.panel.people import CAREER_AGES

_COEFFICIENTS = ["equation", "term", "estimate", "std_error", "clustered_std_error", "sex"]
_STATISTICS = [
    *("equation", "observations", "people", "r2_within", "r2_between", "r2_overall"),
    *("sigma_u", "sigma_e", "rho", "corr_u_xb", "persistence", "pseudo_r2", "sex"),
]


def coefficients(estimates: Estimates) -> pd.DataFrame:
    """For each sex that the register has. Counts of cells give no clustered errors."""
    names = Terms(estimates.chains[Direction.FORWARD].chain.usual.periods).names
    frames = [_income_terms(estimates, sex) for sex in _sexes(estimates)]
    for equation, sex, logit in _logits(estimates):
        columns = {"term": names, "estimate": logit.estimate, "std_error": logit.std_error}
        frames.append(pd.DataFrame(columns).assign(equation=equation, sex=sex))
    return pd.concat(frames, ignore_index=True).reindex(columns=_COEFFICIENTS)


def statistics(estimates: Estimates) -> pd.DataFrame:
    """With the columns of the fixed-effects model, of which some stay empty, and three more."""
    overview, spread = estimates.overview, estimates.income.income.spread
    income = {
        "equation": "income",
        "sex": "all",
        "observations": estimates.income.years.sum(),
        "people": overview.weight.sum(),
        "sigma_u": spread.effect_variance**0.5,
        "sigma_e": spread.residual_variance**0.5,
        "rho": spread.effect_variance / spread.variance,
        "persistence": spread.persistence,
    }
    logits = [
        {
            "equation": equation,
            "sex": sex,
            "observations": logit.trials * overview.mean_weight,
            "people": overview.weight[SEXES.index(sex)],
            "pseudo_r2": logit.pseudo_r2,
        }
        for equation, sex, logit in _logits(estimates)
    ]
    return pd.DataFrame([income, *logits]).reindex(columns=_STATISTICS)


def _sexes(estimates: Estimates) -> list[str]:
    return [sex for sex, heads in zip(SEXES, estimates.overview.heads, strict=True) if heads]


def _logits(estimates: Estimates) -> Iterator[tuple[str, str, Logit]]:
    for direction, fit in estimates.chains.items():
        suffix = "" if direction is Direction.FORWARD else "_backward"
        for (name, sex), logit in sorted(fit.logits.items(), reverse=True):
            if sex in _sexes(estimates):
                yield name + suffix, sex, logit


def _income_terms(estimates: Estimates, sex: str) -> pd.DataFrame:
    fit, place = estimates.income, SEXES.index(sex)
    at_knots = fit.income.profile[place, AGE_KNOTS - CAREER_AGES[0]]
    columns = {
        "term": ["constant", *(f"growth_{first}_{last}" for first, last in pairwise(AGE_KNOTS))],
        "estimate": [fit.mean_effect[place], *np.diff(at_knots) / np.diff(AGE_KNOTS)],
        "std_error": [np.nan, *fit.growth_error[place]],
    }
    return pd.DataFrame(columns).assign(equation="income", sex=sex)
