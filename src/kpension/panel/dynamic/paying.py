"""The chance of paying in a year, given the record so far: two logits for each sex."""

from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np
from scipy.special import expit

from kpension.arrays import Floats
from kpension.panel.dynamic.lives import SEXES
from kpension.panel.dynamic.logit import Logit, fit_logit
from kpension.panel.dynamic.record import FULL, OUTCOMES, PART, UNKNOWN, UNPAID, Direction
from kpension.panel.dynamic.terms import Terms
from kpension.panel.dynamic.usual import Usual
from kpension.panel.streaming.computing import on_threads

# The second is for the years with any month.
LOGITS = ("any_month", "all_months")
# A year that is seen further ahead than this says no more than the record does.
YEARS_AHEAD = 8


@dataclass(frozen=True)
class Chain:
    """Paying from year to year in one direction. `coefficients` are logit by sex by term."""

    direction: Direction
    usual: Usual
    coefficients: Floats

    @cached_property
    def chance_of_any(self) -> Floats:
        """That any month is paid, in each of the cells of `record.cell_shape`."""
        return self._chance("any_month")

    @cached_property
    def chance_of_full(self) -> Floats:
        """That all twelve are."""
        return self.chance_of_any * self._chance("all_months")

    @cached_property
    def chance_ahead(self) -> Floats:
        """The chance of each outcome some years on, if the excess and the period stay as they are.

        Years ahead less 1, by age, sex, this year's state, last year's state, excess and outcome.
        """
        of_any = self.chance_of_any.mean(axis=2)
        of_full = self.chance_of_full.mean(axis=2)
        next_year = self._a_year_on(np.stack([1 - of_any, of_any - of_full, of_full], axis=-1))
        chances = [next_year]
        for _ in range(YEARS_AHEAD - 1):
            from_next_year = self._a_year_on(chances[-1])[:, :, :OUTCOMES]
            chances.append(np.einsum("astlen,asnteo->astleo", next_year, from_next_year))
        return np.array(chances)

    def _chance(self, logit: str) -> Floats:
        predictor = Terms(self.usual.periods).predictor(self.coefficients[LOGITS.index(logit)])
        return np.asarray(expit(predictor))

    def _a_year_on(self, by_age: Floats) -> Floats:
        return np.roll(by_age, -self.direction.value, axis=0)


@dataclass(frozen=True)
class ChainFit:
    """`logits` are by the names of the logit and of the sex."""

    chain: Chain
    logits: dict[tuple[str, str], Logit]
    # The share of the years counted whose last year is unknown.
    share_after_gaps: float


def fit_chain(counts: Floats, usual: Usual, direction: Direction, prior: Chain | None) -> ChainFit:
    """From the `outcome_counts`. The coefficients are drawn towards those of the `prior`, or 0."""
    terms = Terms(usual.periods)
    precision = terms.precision
    prior_mean = np.zeros((len(LOGITS), len(SEXES), len(terms.names)))
    if prior is not None:
        prior_mean = terms.in_latest_period(prior.coefficients)

    def fit(name_and_sex: tuple[str, str]) -> Logit:
        name, sex = name_and_sex
        of_sex = counts[:, SEXES.index(sex)]
        paid = of_sex[..., PART] + of_sex[..., FULL]
        if name == "any_month":
            successes, trials = paid, of_sex[..., UNPAID] + paid
        else:
            successes, trials = of_sex[..., FULL], paid
        cells = np.nonzero(trials)
        mean = prior_mean[LOGITS.index(name), SEXES.index(sex)]
        return fit_logit(terms.design(cells), successes[cells], trials[cells], mean, precision)

    to_fit = list(product(LOGITS, SEXES))
    logits = dict(zip(to_fit, on_threads(fit, to_fit), strict=True))
    coefficients = np.array([[logits[name, sex].estimate for sex in SEXES] for name in LOGITS])
    by_last_state = np.einsum("asplbeo->l", counts)
    share_after_gaps = float(by_last_state[UNKNOWN] / max(by_last_state.sum(), 1))
    return ChainFit(Chain(direction, usual, coefficients), logits, share_after_gaps)
