"""Made-up worlds whose future is known. They share no code and no functional form with the model.

People differ for good in a trait that no register shows, and the scheme's reach grows until 2005.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd
from scipy.special import ndtri

import kpension as kp
from kpension.law.national.a_value import ACTUAL_A_VALUES
from kpension.law.national.act import national_law

AGES = np.arange(18, 60)
EFFECT_SD, RESIDUAL_SD, PERSISTENCE = 0.45, 0.3, 0.85


@dataclass(frozen=True)
class World:
    """`months` and `income`, a multiple of the A value, are people by age. An id is a row."""

    born: np.ndarray
    female: np.ndarray
    months: np.ndarray
    income: np.ndarray

    @property
    def years(self):
        return self.born[:, None] + AGES

    def rows(self, first=1988, last=2015, seen=True, capped=False):
        person, age = np.nonzero((self.years >= first) & (self.years <= last) & seen)
        year, months = self.years[person, age], self.months[person, age]
        won = self.income[person, age] * ACTUAL_A_VALUES.at(year) * (months > 0)
        return pd.DataFrame(
            {
                "person_id": person,
                "birth_year": self.born[person],
                "sex": np.where(self.female[person], "female", "male"),
                "year": year,
                "months_paid": months,
                "monthly_income": np.minimum(won, ceiling(year)) if capped else won,
            }
        )


def ceiling(years):
    return national_law().schedules["income_ceiling"].yearly_mean(years)


@cache
def world(kind="threshold", people=12_000, born=(1945, 1994)):
    random = np.random.default_rng(14)
    birth_year = random.integers(born[0], born[1] + 1, people)
    female = random.random(people) < 0.5
    trait = random.standard_normal(people)
    years = birth_year[:, None] + AGES

    def by_sex(ages, men, women):
        return np.where(female[:, None], np.interp(AGES, ages, women), np.interp(AGES, ages, men))

    share = by_sex(
        [18, 25, 33, 47, 59], [0.1, 0.45, 0.75, 0.78, 0.6], [0.12, 0.55, 0.4, 0.55, 0.45]
    )
    share *= np.interp(years, [1988, 1998, 1999, 2005], [0.45, 0.6, 0.85, 1])
    months = {"threshold": _above_a_threshold, "spells": _in_spells}[kind](random, trait, share)

    profile = by_sex([18, 30, 45, 59], [-0.6, 0.1, 0.4, 0.15], [-0.6, -0.1, -0.15, -0.25])
    effect = EFFECT_SD * (0.5 * trait + 0.75**0.5 * random.standard_normal(people))
    income = np.exp(profile + effect[:, None] + RESIDUAL_SD * _ar1(random, people, PERSISTENCE))
    return World(birth_year, female, (months * (years >= 1988)).astype(int), income)


def _above_a_threshold(random, trait, share):
    """A trait and a slow shock decide who pays. Those near the threshold pay for part of a year."""
    urge = 0.55**0.5 * trait[:, None] + 0.45**0.5 * _ar1(random, len(trait), 0.88) + ndtri(share)
    return np.clip(np.round(6 + 24 * urge), 0, 12)


def _in_spells(random, trait, share):
    """Month by month. The longer a spell in or out of work has lasted, the less often it ends."""
    months, working, length = np.zeros(share.shape), np.zeros(len(trait), bool), 0
    for age in range(len(AGES)):
        pull = np.exp(0.65 * trait) * share[:, age] / 0.6
        for _ in range(12):
            hazard = np.where(working, 0.03 / pull, 0.04 * pull) / (1 + length / 24) ** 0.7
            ends = random.random(len(trait)) < hazard
            working, length = working ^ ends, np.where(ends, 0, length + 1)
            months[:, age] += working
    return months


def _ar1(random, people, persistence):
    shocks = random.standard_normal((people, len(AGES)))
    for age in range(1, len(AGES)):
        shocks[:, age] *= (1 - persistence**2) ** 0.5
        shocks[:, age] += persistence * shocks[:, age - 1]
    return shocks


@dataclass(frozen=True)
class Paths:
    ids: np.ndarray
    density: np.ndarray
    income: np.ndarray


def paths(careers):
    rows = careers.to_frame()
    by_age = (
        rows[name].to_numpy().reshape(-1, len(AGES)) for name in ("density", "relative_income")
    )
    return Paths(rows["person_id"].to_numpy()[:: len(AGES)], *by_age)


def dynamic(rows, seed=0, **reading):
    return kp.fit_careers(kp.read_register(rows, **reading), model="dynamic", seed=seed)


def errors(truth, drawn):
    """Of whole careers: the mean absolute error over groups of one sex and five birth years."""
    years = pd.DataFrame(
        {"true": truth.months[drawn.ids].sum(axis=1) / 12, "drawn": drawn.density.sum(axis=1)}
    ).round(9)
    groups = [truth.female[drawn.ids], truth.born[drawn.ids] // 5]
    measures = {
        "mean": years.groupby(groups).mean(),
        "sd": years.groupby(groups).std(),
        "ten_years": (years >= 10).groupby(groups).mean(),
    }
    return {name: (table["drawn"] - table["true"]).abs().mean() for name, table in measures.items()}
