"""Members and their mean service, from 2000: year by sex by age."""

from pathlib import Path

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.files.settings import read_toml
from kpension.fund.stocks import older
from kpension.law.schedule import Schedule
from kpension.population.ages import AGES
from kpension.scenario.own_mortality import SEXES

INPUTS = read_toml(Path(__file__).parent / "inputs.toml")
BASE_YEAR, HUNDRED_MILLION = 2000, 1e8
KINDS = ("workplace", "regional", "voluntary")
MEMBER_AGES = (AGES >= 18) & (AGES < 65)


def by_age(name: str) -> Floats:
    """Sex by age, within the ages of members."""
    return np.array([Schedule.of(INPUTS[name][sex]).at(AGES) * MEMBER_AGES for sex in SEXES])


def members(years: Integers) -> dict[str, Floats]:
    from scipy.interpolate import CubicSpline

    points = (np.array(Schedule.of(INPUTS["employment"][sex]).steps).T for sex in SEXES)
    employed = 1000 * np.transpose([CubicSpline(*known)(years) for known in points])
    found = {}
    for kind in KINDS:
        heads = by_age("workplace_ages" if kind == "workplace" else "regional_ages") / np.where(
            AGES < 20, 2, 5
        )
        found[kind] = (
            (employed * INPUTS[f"{kind}_share"])[..., None]
            * heads
            / heads.sum(axis=1, keepdims=True)
        )
    return found


def accumulated(yearly: Floats) -> Floats:
    """The sum over a cell's service of something that each year is worth. Ones give the service."""
    opening = np.array(
        [Schedule.of({18: 0} | INPUTS["service"][sex]).joined(AGES) for sex in SEXES]
    )
    scale = sum(np.array(INPUTS[f"{kind}_share"]) for kind in KINDS) / INPUTS["all_age_coverage"]
    sums, coverage = [opening * yearly[0]], by_age("coverage")
    for at, worth in enumerate(yearly[:-1]):
        sums.append(older(sums[-1] + worth * coverage * (scale[:, None] if at else 1)))
    return np.array(sums)
