"""What one key's change does to a scenario's settings."""

import os
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, get_args

import numpy as np
import pandas as pd

from kpension.files.arguments import accepted
from kpension.files.errors import InputError, nearest
from kpension.files.quoting import briefly
from kpension.law.formulas import NAMES
from kpension.law.schedule import Schedule
from kpension.law.statute import FIRST_YEAR
from kpension.scenario.civil_service import SCHEME_MORTALITY, mean_entry_ages
from kpension.scenario.civil_tables import KINDS, own_input
from kpension.scenario.economy import DiscountBasis, Economy
from kpension.scenario.funding import MODES
from kpension.scenario.keys import (
    EARLIEST_YEAR,
    KEYS,
    LATEST_YEAR,
    changed_schedule,
    changed_year,
    shift_in,
)
from kpension.scenario.longevity import LIFE_TABLES
from kpension.scenario.members import means_test_shares
from kpension.scenario.own_population import VARIANTS, own_population
from kpension.scenario.own_tables import own_table

if TYPE_CHECKING:
    from kpension.scenario.scenario import Scenario


def changed(
    base: "Scenario", key: str, change: object, start: int, place: str
) -> dict[str, object]:
    current = base.setting(key)
    if isinstance(change, str):
        change = accepted(place, change, str)
    if key == "formula":
        return {key: change if callable(change) else _one_of(change, NAMES, "a function", place)}
    if KEYS[key].unit == "switch":
        if not isinstance(change, bool | np.bool_):
            raise InputError(f"{place}: expected true or false, but found {briefly(change)}")
        return {key: bool(change)}
    if KEYS[key].unit == "year":
        return {key: changed_year(change, KEYS[key], place)}
    if key == "basic_pension":
        return {key: means_test_shares(change, place)}
    if key == "population":
        return {
            key: change
            if isinstance(change, str) and change in VARIANTS
            else own_population(change, place)
        }
    if key in KINDS:
        named = key == "scheme_mortality" and isinstance(change, str) and change in SCHEME_MORTALITY
        source = accepted(place, change, str | os.PathLike[str] | pd.DataFrame)
        return {key: change if named else own_input(key, source, place)}
    if key == "entry_ages":
        return {key: mean_entry_ages(change, place)}
    if key == "mode":
        return {key: _one_of(change, MODES, "a mode", place)}
    if key == "fund_return":
        return _returns(base.economy, change, start, place)
    if key == "life_table":
        return {
            key: change
            if isinstance(change, str) and change in LIFE_TABLES
            else own_table(change, place)
        }
    if key == "discount_rate":
        return _discounting(base.economy, change, place)
    if current is None and isinstance(change, Mapping) and "shift" in change:
        raise InputError(
            f"{place}: the base has no path to shift; give a number, or values by year"
        )
    if key == "pension_age":
        start = _first_cohort_to_claim_from(start, current)
    elif KEYS[key].by_birth_year:
        start = EARLIEST_YEAR
    return {key: changed_schedule(current, change, KEYS[key], start, place)}


def _returns(economy: Economy, change: object, start: int, place: str) -> dict[str, object]:
    """A shift keeps any cut in the return of a shrinking fund, and a new path ends it."""
    key, cut = KEYS["fund_return"], economy.deficit_cut
    if cut and not (isinstance(change, Mapping) and "shift" in change):
        phased = isinstance(change, Mapping) and "from" in change
        later = changed_schedule(economy.fund_return if phased else None, change, key, start, place)
        assert later
        first = int(change["from"]) if phased else later.first_year  # type: ignore[index]
        cut = cut.replaced_by(Schedule.of({first: 0}))
    return {
        "fund_return": changed_schedule(economy.fund_return, change, key, start, place),
        "deficit_cut": cut,
    }


def _discounting(economy: Economy, change: object, place: str) -> dict[str, object]:
    key, current = KEYS["discount_rate"], economy.discount_rate
    if isinstance(change, str):
        basis = _one_of(change, get_args(DiscountBasis), "a number without quotes", place)
        return {"discount_rate": basis, "discount_spread": 0.0}
    if isinstance(current, str) and isinstance(change, Mapping):
        if "shift" not in change:
            raise InputError(f"{place}: the base discounts at {current}; give a number or a shift")
        return {"discount_spread": economy.discount_spread + shift_in(change, key, place)}
    path = None if isinstance(current, str) else current
    rates = changed_schedule(path, change, key, FIRST_YEAR, place)
    return {"discount_rate": rates, "discount_spread": 0.0}


def _first_cohort_to_claim_from(year: int, pension_age: Schedule) -> int:
    cohorts = np.arange(EARLIEST_YEAR, LATEST_YEAR)
    return int(cohorts[cohorts + pension_age.at(cohorts) >= year][0])


def _one_of(word: object, valid: Sequence[str], otherwise: str, place: str) -> object:
    if not isinstance(word, str) or word not in valid:
        example = nearest(word, valid) if isinstance(word, str) else valid[0]
        raise InputError(
            f"{place}: expected {otherwise} or a word such as '{example}', "
            f"but found {briefly(word)}"
        )
    return word
