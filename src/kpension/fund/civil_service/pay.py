"""Monthly pay by cell. It is a fixed scale, times a level that grows year by year."""

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.fund.calibrated import calibrated
from kpension.fund.civil_service.cells import BASE_YEAR, SERVICE, SHAPE, a_year_on, in_every_cell
from kpension.fund.civil_service.inputs import INPUTS
from kpension.law.civil.pay import final_pay_years
from kpension.law.civil.pension import PensionablePay
from kpension.law.schedule import Schedule
from kpension.law.statute import Law
from kpension.scenario.civil.seniority import seniority_scale
from kpension.scenario.civil.settings import CivilService
from kpension.scenario.scenario import Scenario


def pay_scale(settings: CivilService) -> Floats:
    """A user's is in won of the base year. The built-in one is 1 for a new member."""
    if settings.pay_table:
        return in_every_cell(settings.pay_table, "monthly_pay")
    return np.broadcast_to(seniority_scale(SERVICE), SHAPE)


def pay_levels(scenario: Scenario, years: Integers) -> Floats:
    """What multiplies the pay scale in each of these years, from the base year on.

    It grows as a new member's calibrated pay does, with `pay_growth_ratio` on each year's growth.
    """
    settings = scenario.civil_service
    later_years = np.arange(BASE_YEAR + 1, years.max() + 1)
    usual_growth = _starting_pay(scenario, later_years) / _starting_pay(scenario, later_years - 1)
    growth = (usual_growth - 1) * settings.pay_growth_ratio.at(later_years)
    index = np.append(1, np.cumprod(1 + growth))
    first_level = 1.0 if settings.pay_table else _starting_pay(scenario, np.array(BASE_YEAR))
    return np.asarray(first_level * index[years - BASE_YEAR] * settings.pay_level.at(years))


def pensionable_pay(law: Law, year: int, capped_pay: Floats) -> PensionablePay:
    """Each cell's means. Pay of j years ago, revalued, is today's at j less of age and service.

    Redistribution is taken as neutral, as in KDI (2016).
    """
    last_years = final_pay_years(law, year)
    final_sum = capped_pay
    for _ in range(last_years - 1):
        final_sum = capped_pay + a_year_on(final_sum)

    career_sum = np.array(capped_pay)
    for served in SERVICE[1:]:
        career_sum[..., 1:, served] += career_sum[..., :-1, served - 1]

    years_paid = SERVICE + 1
    return PensionablePay(
        final=final_sum / np.minimum(years_paid, last_years), career=career_sum / years_paid
    )


def _starting_pay(scenario: Scenario, years: Integers) -> Floats:
    """A new member's, in won a month. Before its first calibrated year it grows steadily."""
    known = Schedule.of(calibrated(scenario.fund.inputs)["starting_pay"])
    years_before = np.maximum(known.first_year - years, 0)
    growth_since = (1 + INPUTS.early_pay_growth) ** years_before
    return np.asarray(known.grown(years + years_before) / growth_since)
