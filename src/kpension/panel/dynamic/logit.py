"""A logit on counts, with a normal prior on its coefficients.

The prior keeps a term finite where everyone pays, and gives it a value where there are no data.
statsmodels' penalised fits take neither a prior's mean nor a sparse design.
"""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array
from scipy.special import expit

from kpension.arrays import Floats

_MOST_STEPS = 100
_SETTLED = 1e-6


@dataclass(frozen=True)
class Logit:
    """`log_likelihood` leaves out the prior."""

    estimate: Floats
    std_error: Floats
    trials: float
    successes: float
    log_likelihood: float

    @property
    def pseudo_r2(self) -> float:
        """McFadden's: 1 - log likelihood / that of a constant alone."""
        if not 0 < self.successes < self.trials:
            return np.nan
        outcomes = np.array([self.successes, self.trials - self.successes])
        return float(1 - self.log_likelihood / (outcomes @ np.log(outcomes / self.trials)))


def fit_logit(
    design: csr_array, successes: Floats, trials: Floats, prior_mean: Floats, precision: Floats
) -> Logit:
    """The posterior mode, by Newton's steps. A step that does not gain is halved."""
    transposed = design.T.tocsr()
    weighted = transposed.copy()

    def log_likelihood(estimate: Floats) -> float:
        predictor = design @ estimate
        return float((successes * predictor - trials * np.logaddexp(0, predictor)).sum())

    def log_posterior(estimate: Floats) -> float:
        gap = estimate - prior_mean
        return log_likelihood(estimate) - float(gap @ precision @ gap) / 2

    estimate = prior_mean
    height = log_posterior(estimate)
    for _ in range(_MOST_STEPS):
        chance = expit(design @ estimate)
        slope = transposed @ (successes - trials * chance) - precision @ (estimate - prior_mean)
        variance = trials * chance * (1 - chance)
        weighted.data = transposed.data * variance.take(transposed.indices)
        information = (weighted @ design).toarray() + precision
        step = np.linalg.solve(information, slope)
        if step @ slope < _SETTLED * (1 + abs(height)) ** 0.5:
            break
        while (new_height := log_posterior(estimate + step)) < height:
            step /= 2
        estimate = estimate + step
        height = new_height
    return Logit(
        estimate=estimate,
        std_error=np.sqrt(np.diag(np.linalg.inv(information))),
        trials=float(trials.sum()),
        successes=float(successes.sum()),
        log_likelihood=log_likelihood(estimate),
    )
