"""The two passes over a register that estimate the dynamic model."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial, reduce
from operator import add

import numpy as np

from kpension.arrays import Floats
from kpension.files.messages import message
from kpension.panel.dynamic.ceiling import uncapped
from kpension.panel.dynamic.chance import Chance
from kpension.panel.dynamic.income import Growth, Income, IncomeFit, IncomeSums, fit_income
from kpension.panel.dynamic.lives import AGES, SEXES, Lives, PaidYears
from kpension.panel.dynamic.overview import Overview
from kpension.panel.dynamic.paying import Chain, ChainFit, fit_chain
from kpension.panel.dynamic.record import Direction, outcome_counts
from kpension.panel.dynamic.usual import Periods, Usual
from kpension.panel.register import Histories, Register

# Capped incomes are drawn and the model is refitted in turn, on so many people, so many times.
_TRIAL_PEOPLE = 3000
_TRIAL_ROUNDS = 6
# Draws for estimation have a seed of their own, so that no estimate depends on the user's.
ESTIMATION_SEED = 0


@dataclass(frozen=True)
class Prior:
    """What is taken for granted before a register is seen. It may lack chains."""

    chains: dict[Direction, Chain]
    income: Income


@dataclass(frozen=True)
class Estimates:
    overview: Overview
    chains: dict[Direction, ChainFit]
    income: IncomeFit


def estimate(register: Register, prior: Prior) -> Estimates:
    """The backward chain is fitted only where it is needed, or where the prior has none."""
    periods = Periods(*register.window)
    trial_share = _TRIAL_PEOPLE / len(register)
    look = partial(_first_look, first_year=periods.first_year, trial_share=trial_share)
    first_look = reduce(add, register.parts.map(look, message("Looking over the register")))
    overview = first_look.overview
    usual = Usual.of(periods, overview.years_seen, overview.years_paid, _usual_by_age(prior))
    growth = Growth(prior.income, overview.shown)

    directions = [Direction.FORWARD]
    if overview.unseen_before_paying or Direction.BACKWARD not in prior.chains:
        directions.append(Direction.BACKWARD)
    above_ceiling = None
    if overview.is_capped:
        trial = Histories.joined(first_look.trial)
        above_ceiling = _income_despite_ceiling(trial, growth, overview.mean_weight)

    count = partial(
        _sums, usual=usual, directions=directions, growth=growth, above_ceiling=above_ceiling
    )
    sums = reduce(add, register.parts.map(count, message("Fitting")))
    chains = {
        direction: fit_chain(
            counts / overview.mean_weight, usual, direction, prior.chains.get(direction)
        )
        for direction, counts in zip(directions, sums.outcomes, strict=True)
    }
    return Estimates(overview, chains, fit_income(sums.income, growth, overview.mean_weight))


@dataclass(frozen=True)
class _FirstLook:
    overview: Overview
    trial: tuple[Histories, ...]

    def __add__(self, other: "_FirstLook") -> "_FirstLook":
        return _FirstLook(self.overview + other.overview, self.trial + other.trial)


def _first_look(part: Histories, first_year: int, trial_share: float) -> _FirstLook:
    trial = part.take(Chance.of(part.ids, ESTIMATION_SEED).sample(trial_share))
    return _FirstLook(Overview.of(part, first_year), (trial,))


def _usual_by_age(prior: Prior) -> Floats:
    if not prior.chains:
        return np.zeros((len(SEXES), AGES))
    return prior.chains[Direction.FORWARD].usual.latest


def _income_despite_ceiling(trial: Histories, growth: Growth, mean_weight: float) -> Income:
    """By stochastic EM, which starts from the incomes as they stand."""
    years = PaidYears.of(trial)
    chance = Chance.of(trial.ids, ESTIMATION_SEED)
    income = fit_income(IncomeSums.of(years, growth), growth, mean_weight).income
    for _ in range(_TRIAL_ROUNDS):
        completed = uncapped(years, income, chance)
        income = fit_income(IncomeSums.of(completed, growth), growth, mean_weight).income
    return income


@dataclass(frozen=True)
class _Sums:
    """`outcomes` has the `outcome_counts` of each direction."""

    outcomes: list[Floats]
    income: IncomeSums

    def __add__(self, other: "_Sums") -> "_Sums":
        outcomes = list(map(add, self.outcomes, other.outcomes))
        return _Sums(outcomes, self.income + other.income)


def _sums(
    part: Histories,
    usual: Usual,
    directions: Sequence[Direction],
    growth: Growth,
    above_ceiling: Income | None,
) -> _Sums:
    lives = Lives.of(part)
    outcomes = [outcome_counts(lives, usual, direction) for direction in directions]
    years = PaidYears.of(part)
    if above_ceiling is not None:
        years = uncapped(years, above_ceiling, Chance.of(part.ids, ESTIMATION_SEED))
    return _Sums(outcomes, IncomeSums.of(years, growth))
