"""What a reform's changes do to a scenario's settings."""

import logging
from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any, get_args

import msgspec
import numpy as np

from kpension.files.arguments import accepted
from kpension.files.errors import InputError
from kpension.files.messages import message
from kpension.files.quoting import briefly, plain
from kpension.law.civil.act import STATUTE as CIVIL_STATUTE
from kpension.law.national import FIRST_YEAR
from kpension.law.schedule import Schedule
from kpension.scenario.choices import chosen, one_of, word_among
from kpension.scenario.dated_changes import (
    changed_schedule,
    is_shift,
    new_values,
    number_of,
    shift_in,
    spliced,
)
from kpension.scenario.economy import DiscountBasis, Economy
from kpension.scenario.keys import (
    DATED_CHOICES,
    EARLIEST_YEAR,
    INDEXED_AMOUNTS,
    KEYS,
    LATEST_YEAR,
    TABLES,
)
from kpension.scenario.national_pension import NationalPension
from kpension.scenario.variants import Variant

if TYPE_CHECKING:
    from kpension.scenario.scenario import Scenario

# New values by the name of their field. Most keys set the one field that has their own name.
Settings = dict[str, Any]


def with_changes(
    base: "Scenario", changes: Mapping[str, object], start: int, place: str
) -> "Scenario":
    """The base with each key changed. Numbers and shifts apply from the year `start`."""
    by_table: dict[str, Settings] = {table: {} for table in TABLES}
    for key, change in changes.items():
        by_table[KEYS[key].table] |= _settings(base, key, change, start, place + f", {key}")
    if "contribution_phase_in" in changes:
        by_table["law"]["phase_in_from"] = _start_of_phase_in(base, by_table["law"], start)
    if "population" in changes:
        by_table["mortality"]["variant"] = _variant(base, by_table["fund"]["population"])

    changed = replace(
        base,
        scheme=base.scheme.reformed(by_table),
        economy=replace(base.economy, **by_table["economy"]),
        mortality=replace(base.mortality, **by_table["mortality"]),
        fund=replace(base.fund, **by_table["fund"]),
    )
    _reject_clashes(changed, place)
    return changed


def _settings(base: "Scenario", key: str, change: object, start: int, place: str) -> Settings:
    if isinstance(change, str):
        change = accepted(place, change, str)
    if key == "discount_rate":
        return _discounting(base.economy, change, place)
    if key == "fund_return":
        return _fund_return(base.economy, change, start, place)
    if key == "adjustment_start":
        return _adjustment_start(base, change, place)
    if key in DATED_CHOICES:
        return {key: _dated_choice(base.setting(key), key, change, start, place)}
    if key in INDEXED_AMOUNTS:
        # An indexed amount is no path that a shift or a phase-in could start from.
        return {key: spliced(base.setting(key), new_values(None, change, KEYS[key], start, place))}
    match KEYS[key].kind:
        case "choice":
            return {key: chosen(key, change, place)}
        case "switch":
            return {key: _switch(change, place)}
        case _:
            return {key: _schedule(base, key, change, start, place)}


def _variant(base: "Scenario", population: object) -> Variant | None:
    """It is kept with the mortality, so that lifetime values and the fund have the same lives."""
    if population not in ("low", "high"):
        return None
    return Variant(str(population), base.first_projected_year)


def _dated_choice(current: Schedule, key: str, change: object, start: int, place: str) -> Schedule:
    """A word holds from `start`, and words by year from their own years."""
    words = DATED_CHOICES[key]
    by_year = change if isinstance(change, Mapping) else {start: change}
    places = {year: words.index(one_of(word, words, place)) for year, word in by_year.items()}
    if is_shift(places):
        raise InputError(
            message(
                "{place}: a choice cannot be shifted; give a word, or words by year", place=place
            )
        )
    as_numbers = msgspec.structs.replace(KEYS[key], range=(0, len(words) - 1))
    return changed_schedule(current.shifted(0, FIRST_YEAR), places, as_numbers, start, place)


def _switch(change: object, place: str) -> bool:
    if not isinstance(change, bool | np.bool_):
        raise InputError(
            message(
                "{place}: expected true or false, but found {change}",
                place=place,
                change=briefly(change),
            )
        )
    return bool(change)


def _adjustment_start(base: "Scenario", change: object, place: str) -> Settings:
    """`following` finds the year of the first deficit, once the rest of the scenario is known."""
    if not isinstance(change, str):
        year = _year_or_never("adjustment_start", change, place)
        return {"adjustment_start": year, "adjusts_at_first_deficit": False}
    word_among(change, ["first_deficit"], message("a year, false"), place)
    if base.fund.model is None:
        raise InputError(
            message(
                "{place}: {base} has no fund, and so no first deficit", place=place, base=base.base
            )
        )
    return {"adjustment_start": None, "adjusts_at_first_deficit": True}


def _year_or_never(key: str, change: object, place: str) -> int | None:
    if plain(change) is False:
        return None
    year = number_of(change, place)
    KEYS[key].check(year, place)
    return int(year)


def _schedule(base: "Scenario", key: str, change: object, start: int, place: str) -> Schedule:
    current = base.setting(key)
    if key in CIVIL_STATUTE.rules:
        # The setting holds only earlier reforms, so a shift or a phase-in starts from the law.
        in_force = base.civil_service.law.schedules[key]
        return spliced(current, new_values(in_force, change, KEYS[key], start, place))
    if key in ("pension_age", "pension_age_link"):
        start = _first_cohort_to_claim_from(start, base.setting("pension_age"))
    elif KEYS[key].by_birth_year:
        start = EARLIEST_YEAR
    elif KEYS[key].table == "law":
        # A rule's first value also holds before its date. It must still do so after the change.
        current = current.shifted(0, min(FIRST_YEAR, current.first_year))
    return changed_schedule(current, change, KEYS[key], start, place)


def _first_cohort_to_claim_from(year: int, pension_age: Schedule) -> int:
    cohorts = np.arange(EARLIEST_YEAR, LATEST_YEAR)
    claim_years = cohorts + pension_age.at(cohorts)
    return int(cohorts[claim_years >= year].min())


def _start_of_phase_in(base: "Scenario", law_settings: Settings, start: int) -> int:
    """The year in which this reform first changes the contribution rate, or else `start`."""
    old_rates = base.setting("contribution_rate")
    new_rates: Schedule = law_settings.get("contribution_rate", old_rates)
    return new_rates.first_difference(old_rates) or start


def _discounting(economy: Economy, change: object, place: str) -> Settings:
    """A number or a shift applies to all years, past ones too."""
    key = KEYS["discount_rate"]
    if isinstance(change, str):
        basis = word_among(
            change, get_args(DiscountBasis), message("a number without quotes"), place
        )
        return {"discount_rate": basis, "discount_spread": 0.0}

    current = economy.discount_rate
    if isinstance(current, Schedule):
        rates = changed_schedule(current, change, key, FIRST_YEAR, place)
    elif is_shift(change):
        return {"discount_spread": economy.discount_spread + shift_in(change, key, place)}
    elif isinstance(change, Mapping):
        raise InputError(
            message(
                "{place}: the base discounts at {current}; give a number or a shift",
                place=place,
                current=current,
            )
        )
    else:
        rates = new_values(None, change, key, FIRST_YEAR, place)
    return {"discount_rate": rates, "discount_spread": 0.0}


def _fund_return(economy: Economy, change: object, start: int, place: str) -> Settings:
    """A base may cut the return of a shrinking fund. A shift keeps that cut; a new path ends it."""
    if economy.fund_return is None and is_shift(change):
        shift_in(change, KEYS["fund_return"], place)
        logging.getLogger("kpension").warning(
            message("{place}: the base has no path to shift.", place=place)
        )
        return {}
    later = new_values(economy.fund_return, change, KEYS["fund_return"], start, place)
    settings = {"fund_return": spliced(economy.fund_return, later)}
    if economy.deficit_cut and not is_shift(change):
        no_cut = Schedule.of({later.first_year: 0})
        settings["deficit_cut"] = economy.deficit_cut.replaced_by(no_cut)
    return settings


def _reject_clashes(scenario: "Scenario", place: str) -> None:
    """Settings that are each valid, but not together."""
    economy = scenario.economy
    if economy.discount_rate == "fund_return" and not economy.has_past_returns:
        raise InputError(
            message(
                "{place}, discount_rate: {base} has no fund return for past years; give "
                "one, such as fund_return = {{ {first_year} = 0.05 }}",
                place=place,
                base=scenario.base,
                first_year=FIRST_YEAR,
            )
        )
    if isinstance(scenario.scheme, NationalPension) and scenario.law.has_funded_accounts:
        is_whole = scenario.members.have_whole_lives and scenario.fund.projection == "people"
        if not is_whole:
            raise InputError(
                message(
                    '{place}, funded_share: it needs lives = "whole" and projection = "people", '
                    "as under current",
                    place=place,
                )
            )
    if scenario.values_careers and scenario.mortality.is_gompertz:
        link = scenario.law.schedules["pension_age_link"]
        if any(share for _, share in link.steps):
            raise InputError(
                message(
                    "{place}, pension_age_link: every cohort lives as long under this "
                    'life_table; use "forecast"',
                    place=place,
                )
            )
    if scenario.mortality.pensioner_adjustment and scenario.mortality.is_gompertz:
        raise InputError(
            message("{place}, pensioner_adjustment: it applies only to a forecast", place=place)
        )
