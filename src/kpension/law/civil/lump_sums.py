"""Lump sums in place of a pension, or of part of one. They are in the money of `last_pay`."""

from dataclasses import dataclass

import numpy as np

from kpension.arrays import Floats
from kpension.law.civil.pay import lump_sum_base
from kpension.law.civil.service import CountedService, summed_over
from kpension.law.statute import DatedRules


@dataclass(frozen=True)
class Commutation:
    """`kept_share` is the share of the years that still earn a pension."""

    lump_sum: Floats
    kept_share: Floats


def lump_sum(
    law: DatedRules, exit_year: int, *, service: CountedService, last_pay: Floats | float
) -> Floats:
    """In place of the whole pension (퇴직일시금 and 퇴직연금일시금, Act arts. 43 and 51).

        five years or more: base * years * (1.5 + (years - 5) / 100)
        under five years:   last pay * the months that each year served earns

    A year earns 1.2 months of the old pay base up to 2009, then 0.78 months, and 0.975 from 2016.
    """
    old_months = summed_over(law, "short_lump_sum", service.first)
    second_months = summed_over(law, "short_lump_sum", service.second)
    third_months = summed_over(law, "short_lump_sum", service.third)
    short_months = old_months * law.at("old_pay_base", exit_year) + second_months + third_months

    years_over_short = service.years - law.at("short_service_years", exit_year)
    base = lump_sum_base(law, exit_year, service=service, last_pay=last_pay)
    long_sum = base * service.years * _months_a_year(law, exit_year, years_over_short)
    return np.where(years_over_short < 0, last_pay * short_months, long_sum)


def commutation(
    law: DatedRules, exit_year: int, *, service: CountedService, last_pay: Floats | float
) -> Commutation:
    """For someone who gives up all k years over twenty (퇴직연금공제일시금, Act art. 43(3)).

    lump sum = base * k * (1.5 + k / 100)
    """
    commuted_years = np.maximum(service.years - law.at("uncommuted_years", exit_year), 0)
    base = lump_sum_base(law, exit_year, service=service, last_pay=last_pay)
    return Commutation(
        lump_sum=base * commuted_years * _months_a_year(law, exit_year, commuted_years),
        kept_share=1 - service.share(commuted_years),
    )


def _months_a_year(law: DatedRules, exit_year: int, bonus_years: Floats) -> Floats:
    return law.at("lump_sum", exit_year) + law.at("lump_sum_bonus", exit_year) * bonus_years
