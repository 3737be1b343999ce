"""Settings that follow from the rest of a scenario, and so are found again after every reform."""

from dataclasses import replace
from importlib import import_module
from typing import TYPE_CHECKING, Any

import numpy as np

from kpension.law.schedule import Schedule
from kpension.mortality.gompertz import START_AGE
from kpension.scenario.keys import EARLIEST_YEAR, KEYS, LATEST_YEAR
from kpension.scenario.national_pension import NationalPension

if TYPE_CHECKING:
    from kpension.scenario.scenario import Scenario

# The pension age follows life expectancy at this age.
_AGE = 65


def with_what_follows(scenario: "Scenario") -> "Scenario":
    """The pension age that follows life expectancy, and then the year of the first deficit."""
    if not isinstance(scenario.scheme, NationalPension):
        return scenario
    scenario = _with_law(scenario, added_pension_age=_added_pension_age(scenario))
    if scenario.law.adjusts_at_first_deficit:
        unadjusted = _with_law(scenario, adjustment_start=None, adjusts_at_first_deficit=False)
        # Only a projection can tell, and projections are built on scenarios.
        year = import_module("kpension.fund.projection").first_deficit_year(unadjusted)
        scenario = _with_law(scenario, adjustment_start=year)
    return scenario


def _added_pension_age(scenario: "Scenario") -> Schedule | None:
    """By birth year: the whole years in the sum of link * each cohort's gain in life expectancy."""
    link = scenario.law.schedules["pension_age_link"]
    if not any(share for _, share in link.steps):
        return None
    cohorts = np.arange(EARLIEST_YEAR, LATEST_YEAR + 1)
    alive = scenario.mortality.survival(cohorts).mean(axis=2)[..., _AGE - START_AGE :]
    expectancy = (alive.sum(axis=-1) / alive[..., 0]).mean(axis=1)
    gained = np.cumsum(link.at(cohorts) * np.diff(expectancy, prepend=expectancy[0]))
    room = KEYS["pension_age"].highest - scenario.law.schedules["pension_age"].at(cohorts)
    added = np.clip(np.floor(np.maximum.accumulate(gained) + 1e-9), 0, room)
    changes = np.diff(added, prepend=-1) != 0
    return Schedule.of(dict(zip(cohorts[changes], added[changes], strict=True)))


def _with_law(scenario: "Scenario", **settings: Any) -> "Scenario":
    return replace(
        scenario, scheme=NationalPension(replace(scenario.law, **settings), scenario.members)
    )
