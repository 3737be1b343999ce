"""The chance of leaving in a year, deaths included, by the age and service reached."""

from dataclasses import dataclass

import numpy as np

from kpension.arrays import Booleans, Floats
from kpension.fund.civil_service.cells import AGE, SERVICE, by_occupation, in_every_cell
from kpension.fund.civil_service.inputs import INPUTS
from kpension.law.schedule import Schedule
from kpension.scenario.civil.columns import LONGEST_SERVICE, OLDEST_MEMBER
from kpension.scenario.civil.settings import CivilService

COMPULSORY_AGE = by_occupation(INPUTS.members.compulsory_age)


@dataclass(frozen=True)
class ExitRates:
    """Both go by cell. Where leaving `is_certain`, no multiplier changes it."""

    rates: Floats
    is_certain: Booleans

    def times(self, ratio: Floats) -> Floats:
        return np.where(self.is_certain, 1, np.minimum(self.rates * ratio, 1))


def exit_rates(settings: CivilService) -> ExitRates:
    """A user's or the built-in ones. A user's table with ages sets its own compulsory age."""
    is_last_cell = (AGE == OLDEST_MEMBER) | (SERVICE == LONGEST_SERVICE)
    must_retire = AGE >= COMPULSORY_AGE
    if table := settings.exit_rates:
        rates = in_every_cell(table, "rate")
        is_certain = is_last_cell | (rates == 1)
        return ExitRates(rates, is_certain if "age" in table.rows else is_certain | must_retire)

    by_service = Schedule.of(INPUTS.exits.by_service).at(SERVICE)
    by_years_left = Schedule.of(INPUTS.exits.by_years_left).at(COMPULSORY_AGE - AGE)
    rates = np.where(INPUTS.choices.long_service <= SERVICE, by_years_left, by_service)
    return ExitRates(rates, is_last_cell | must_retire)
