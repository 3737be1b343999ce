"""Pensions in payment at the end of the base year, sex by age. Nobody is taken to be waiting."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from kpension.arrays import Floats
from kpension.fund.civil_service.cells import BASE_YEAR
from kpension.fund.civil_service.inputs import INPUTS, deaths_of_2014
from kpension.fund.civil_service.pensioner_rates import paid_share, succession_rate
from kpension.fund.civil_service.pensions import Pensions
from kpension.fund.stocks import Stock, widowed
from kpension.law.civil.survivor import promised_to_survivor
from kpension.population.ages import AGES, MEN, WOMEN
from kpension.scenario.civil.columns import RETIREMENT, SURVIVOR
from kpension.scenario.civil.settings import CivilService


@dataclass(frozen=True)
class OpeningPensioners:
    retired: Pensions
    survivors: Stock


def opening_pensioners(settings: CivilService, dying: Floats) -> OpeningPensioners:
    """A user's table, or the published totals. `dying` is the base year's probability."""
    if table := settings.pensioners:
        as_paid = _own_stock(table.rows[table.rows["kind"] == RETIREMENT])
        retired = Stock(people=as_paid.people, won=as_paid.won / paid_share())
        survivors = _own_stock(table.rows[table.rows["kind"] == SURVIVOR])
    else:
        retired = _built_in_retired()
        survivors = _built_in_survivors(retired.people, dying)

    last_hired = BASE_YEAR - settings.law.at("minimum_service", BASE_YEAR)
    promised = promised_to_survivor(settings.law, last_hired, pension=retired.won)
    return OpeningPensioners(Pensions(retired.people, retired.won, promised), survivors)


def _own_stock(rows: pd.DataFrame) -> Stock:
    people = np.zeros((2, len(AGES)))
    monthly_pension = np.zeros(people.shape)
    places = rows["sex"].to_numpy(int), rows["age"].to_numpy(int)
    people[places] = rows["persons"]
    monthly_pension[places] = rows["monthly_pension"]
    return Stock(people=people, won=12 * people * monthly_pension)


def _built_in_retired() -> Stock:
    """Each printed band of ages is spread evenly, and the rest are younger. Pensions are equal."""
    people = np.zeros((2, len(AGES)))
    for band in deaths_of_2014().rows.astype(int).to_dict("records"):
        ages = np.arange(band["age"], band["age_to"] + 1)
        people[band["sex"], ages] = band["persons"] / len(ages)

    first_age, last_age = INPUTS.opening.younger_ages
    younger_ages = np.arange(first_age, last_age + 1)
    weights = younger_ages - first_age + 1
    younger = (INPUTS.opening.retirement_pensioners - people.sum()) * weights / weights.sum()
    people[MEN, younger_ages] = younger * INPUTS.opening.younger_share_of_men
    people[WOMEN, younger_ages] = younger * (1 - INPUTS.opening.younger_share_of_men)

    yearly_pension = INPUTS.opening.retirement_pensions / (people * paid_share()).sum()
    return Stock(people=people, won=people * yearly_pension)


def _built_in_survivors(retired: Floats, dying: Floats) -> Stock:
    """They have the sexes and ages of the spouses whom the base year's deaths leave behind."""
    # The certain death at the last age only closes the table.
    deaths = retired * np.where(dying < 1, dying, 0)
    spouses = widowed(deaths * succession_rate())
    shares = spouses / spouses.sum()
    return Stock(
        people=INPUTS.opening.survivor_pensioners * shares,
        won=INPUTS.opening.survivor_pensions * shares,
    )
