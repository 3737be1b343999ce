"""How well a model fits. The likelihoods have their constant terms, as StMoMo's do."""

import numpy as np

from kpension.mortality.life_tables import probability_of
from kpension.mortality.models.cairns_blake_dowd import initial_exposure
from kpension.mortality.models.factors import Factors, cohort_of, rates_from
from kpension.mortality.observed import Observed


def goodness_of_fit(observed: Observed, factors: Factors, likelihood: bool) -> dict[str, float]:
    from scipy.special import gammaln, xlogy

    rates, used = (
        rates_from(factors.fitted(), factors.link, observed.widths),
        np.isfinite(observed.rates),
    )
    if factors.cohort is not None:
        used &= np.isfinite(factors.cohort[cohort_of(len(observed.years), observed.ages)])
    cells, free, positive = int(used.sum()), _free_parameters(factors), used & (observed.rates > 0)
    errors = np.log(rates[positive] / observed.rates[positive])
    figures = {"cells": cells, "parameters": free, "log_rate_rmse": np.sqrt(np.mean(errors**2))}
    if not likelihood or observed.exposure is None:
        return figures
    if factors.link == "log":
        deaths, expected = ((m * observed.exposure)[used] for m in (observed.rates, rates))
        deviance = xlogy(deaths, deaths / expected) - deaths + expected
        log_likelihood = xlogy(deaths, expected) - expected - gammaln(deaths + 1)
    else:
        at_risk, chance = (
            initial_exposure(observed)[used],
            probability_of(rates, observed.widths)[used],
        )
        deaths = at_risk * observed.probability[used]
        sides = (deaths, chance), (at_risk - deaths, 1 - chance)
        deviance = np.add(*(xlogy(n, n / (at_risk * share)) for n, share in sides))
        whole, part = np.round(at_risk.round(6)), np.round(deaths.round(6))
        log_likelihood = sum(xlogy(*side) for side in sides) + (
            gammaln(whole + 1) - gammaln(part + 1) - gammaln(whole - part + 1)
        )
    total = float(np.sum(log_likelihood))
    return figures | {
        "deviance": 2 * float(np.sum(deviance)),
        "log_likelihood": total,
        "aic": 2 * (free - total),
        "bic": free * np.log(cells) - 2 * total,
    }


def _free_parameters(factors: Factors) -> int:
    count = len(factors.indices)
    if factors.level is not None:
        constraints = 2 * count if factors.reverting else count * (count + 1)
        return factors.level.size + factors.loadings.size + factors.indices.size - constraints
    if factors.cohort is None:
        return factors.indices.size
    ties = 3 * np.gcd.reduce(np.diff(factors.ages))
    return int(factors.indices.size + np.isfinite(factors.cohort).sum() - ties)
