"""The amount of the retirement pension (퇴직연금, Act art. 43 and addenda)."""

from dataclasses import dataclass

import numpy as np

from kpension.arrays import Floats
from kpension.law.civil.service import CountedService, Period, summed_over
from kpension.law.statute import DatedRules

# 100 * 0.29 is a hair under 29.
_ROUNDING_PERCENT = 1e-9


@dataclass(frozen=True)
class PensionablePay:
    """Means of capped monthly pay, revalued to the award by the growth of members' pay.

    `relative` is the member's mean since 2010 over all members' mean. At 1, nothing is
    redistributed.
    """

    final: Floats | float
    career: Floats | float
    relative: Floats | float = 1.0


def retirement_pension(
    law: DatedRules,
    exit_year: int,
    *,
    service: CountedService,
    pay: PensionablePay,
    kept_share: Floats | float = 1.0,
) -> Floats:
    """A month's pension, in the money of `pay`, before any cut for an early claim.

        pension = 0.617 * final pay * accrual to 2009 + career pay * accrual from 2010

    `kept_share` is the share of each period's years that is not commuted. The career's mean pay
    stands in for the Act's mean since 2010 times a transition factor, which is not published.
    """
    old_pay = pay.final * law.at("old_pay_base", exit_year)
    first_accrual = _old_accrual(law, exit_year, years=kept_share * service.first.years)
    second_accrual = summed_over(law, "civil_accrual_rate", service.second)
    third_accrual = _redistributed_accrual(law, exit_year, service.third, pay.relative)
    return old_pay * first_accrual + pay.career * kept_share * (second_accrual + third_accrual)


def _old_accrual(law: DatedRules, exit_year: int, *, years: Floats) -> Floats:
    """2.5% for each of the first twenty years before 2010, and 2% for each further one."""
    first_years = np.minimum(years, law.at("old_accrual_years", exit_year))
    later_years = years - first_years
    of_first_years = first_years * law.at("old_accrual_rate", exit_year)
    of_later_years = later_years * law.at("old_later_accrual_rate", exit_year)
    return np.asarray(of_first_years + of_later_years)


def _redistributed_accrual(
    law: DatedRules, exit_year: int, period: Period, relative_pay: Floats | float
) -> Floats:
    """The sum over the years from 2016 (소득재분배).

        a year's accrual = accrual rate + 1% * (ratio - 1)

    The ratio falls as relative pay rises, and applies for thirty years at most. It cannot lift the
    period's accrual above 1.9% a year.
    """
    plain = summed_over(law, "civil_accrual_rate", period)
    relative_percent = np.floor(100 * relative_pay + _ROUNDING_PERCENT)
    ratio = law.at("redistribution_ratio", relative_percent)
    years = np.minimum(period.years, law.at("redistributed_years", exit_year))
    redistributed_part = summed_over(law, "redistributed_accrual", Period(period.start, years))
    highest = np.maximum(plain, summed_over(law, "most_redistributed_accrual", period))
    return np.asarray(np.minimum(plain + redistributed_part * (ratio - 1), highest))
