"""How far each age strays from what a model's indices give it, as judged from the fitted years.

A model holds each age's pace of improvement fixed, and real paces change. Sizes are standard
deviations of the predictor, which is ln m or logit q.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.mortality.models.factors import Factors, predictor_of
from kpension.mortality.observed import Observed

# Assumed, the same for every population. docs/mortality.md says how they were chosen.
_SPELL_YEARS = 10
_NEARBY_YEARS_OF_AGE = 20
_PATHS_AT_A_TIME = 100


@dataclass(frozen=True, eq=False)
class Departures:
    """By age: the `noise` that lasts a year, and the `wander` that builds up over one spell.

    A spell is the number of steps for which a change of pace lasts.
    """

    ages: Integers
    noise: Floats
    wander: Floats
    spell: int = _SPELL_YEARS

    @classmethod
    def of(cls, observed: Observed, factors: Factors) -> Self:
        spell = max(_SPELL_YEARS // observed.step, 1)
        residuals = residuals_of(observed, factors)
        noise_variance = np.mean(np.diff(residuals, axis=0) ** 2, axis=0) / 2

        central = factors.path(spell)[0]
        history = central[:-spell] + residuals
        forecast_pace = (central[-1] - central[-1 - spell]) / spell
        pace_variance = _pace_variance(history, forecast_pace, noise_variance, observed.ages)

        # The past's changes of pace include those of the indices, which must not count twice.
        counted_already = factors.variance(spell) + 2 * noise_variance
        wander_variance = np.maximum(spell**2 * pace_variance - counted_already, 0)
        return cls(observed.ages, np.sqrt(noise_variance), np.sqrt(wander_variance), spell)

    def add_to(
        self, later: Floats, random: np.random.Generator, left_out: Floats | None = None
    ) -> None:
        """To the predictor of the forecast years, which is path by year by age.

        `left_out` is the last year's residual, if the forecast starts without it.
        """
        for first in range(0, len(later), _PATHS_AT_A_TIME):
            batch = later[first : first + _PATHS_AT_A_TIME]
            paths, horizon, ages = batch.shape
            batch += self.wander * self._unit_wander(paths, horizon, random)
            batch += self.noise * random.standard_normal(batch.shape)
            if left_out is None:
                # The observed jump-off carries its own year's noise into every later one.
                batch += self.noise * random.standard_normal((paths, 1, ages))
            else:
                batch += left_out * random.standard_normal((paths, 1, 1))

    def _unit_wander(self, paths: int, horizon: int, random: np.random.Generator) -> Floats:
        """Path by year by age, with a variance of 1 after one spell.

        Each year brings a shock to the pace, which nearby ages share and which lasts for a spell.
        """
        spell, sharing = self.spell, np.sqrt(_nearby_weights(self.ages))
        shocks = random.standard_normal((paths, spell + horizon, len(self.ages))) @ sharing.T
        # Forecast year by shock. The first shocks come before the forecast, and are still acting.
        steps_since = spell + np.arange(horizon)[:, None] - np.arange(spell + horizon)
        steps_acted = np.cumsum((steps_since >= 0) & (steps_since < spell), axis=0)
        # By the end of the first spell, they have acted for 1, 2, ... spell, ... 2, 1 steps.
        after_one_spell = np.linalg.norm(np.convolve(np.ones(spell), np.ones(spell)))
        return np.asarray((steps_acted / after_one_spell) @ shocks)


def residuals_of(observed: Observed, factors: Factors) -> Floats:
    """Year by age, and zero where the rate is zero or missing."""
    residuals = predictor_of(observed, factors.link) - factors.fitted()
    return np.where(np.isfinite(residuals), residuals, 0)


def _pace_variance(
    history: Floats, forecast_pace: Floats, noise_variance: Floats, ages: Integers
) -> Floats:
    """The expected square of the error in each age's forecast pace.

    It is the larger of how paces have changed over time and how they differ among nearby ages,
    plus how far the model sets this age's pace from its own past one. The spread among ages
    speaks where a short or smoothed history shows no change.
    """
    nearby = _nearby_weights(ages)
    past_pace = (history[-1] - history[0]) / (len(history) - 1)
    over_time = nearby @ _squared_change_of_pace(history, noise_variance)
    among_ages = nearby @ past_pace**2 - (nearby @ past_pace) ** 2
    return np.asarray(np.maximum(over_time, among_ages) + (forecast_pace - past_pace) ** 2)


def _squared_change_of_pace(history: Floats, noise_variance: Floats) -> Floats:
    """The pace after a year against that before it, averaged over the middle third of the years."""
    years = len(history)
    turns = np.arange(years // 3, years - years // 3)
    before, after = turns[:, None], years - 1 - turns[:, None]
    change = (history[-1] - history[turns]) / after - (history[turns] - history[0]) / before
    # Noise in those three years would show as a change even if there were none.
    from_noise = noise_variance * (before**-2.0 + after**-2.0 + (1 / before + 1 / after) ** 2)
    return np.asarray(np.mean(change**2 - from_noise, axis=0))


def _nearby_weights(ages: Integers) -> Floats:
    """Age by age. Each row gives a mean over the ages near its own."""
    is_nearby = np.abs(ages[:, None] - ages) <= _NEARBY_YEARS_OF_AGE
    return np.asarray(is_nearby / is_nearby.sum(axis=1, keepdims=True))
