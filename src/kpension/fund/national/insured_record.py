"""The mean record of the insured, on which a disability or a death is judged."""

from dataclasses import dataclass

import numpy as np

from kpension.arrays import Floats
from kpension.fund.national.b_values import b_values
from kpension.fund.national.basis import Basis
from kpension.law.national.old_age import Accrual, accrual_rates, basic_amount, earned_pension

# It keeps the basic amount of those who never paid from being 0 / 0.
_NO_YEARS = 1e-12


@dataclass(frozen=True)
class InsuredRecord:
    """Year by sex by age. The basic amount is in nominal won a year."""

    insured_years: Floats
    basic_amount: Floats


def insured_record(basis: Basis) -> InsuredRecord:
    """Everyone insured is taken to have the mean record of their cohort, up to and with this year.

    The B value is that of the nearest whole number of years paid.
    """
    law = basis.law
    service = basis.service

    def so_far(for_a_year_paid: Floats | float) -> Floats:
        sums = np.cumsum(service.paying * for_a_year_paid, axis=-1)
        return basis.by_year(sums, service.ages)

    insured_years = np.maximum(so_far(1), _NO_YEARS)
    rates = accrual_rates(law, service.calendar_years)
    accrued = Accrual(on_a=so_far(rates.on_a), on_b=so_far(rates.on_b))

    b_by_years_paid = b_values(law, basis.years, service.paid_years)
    whole_years = insured_years.round().astype(np.int64)
    b_value = np.take_along_axis(b_by_years_paid, whole_years, axis=-1)

    earned = earned_pension(accrued, a_value=1, b_value=b_value)
    in_a_values = basic_amount(law, basis.cell_years, earned=earned, insured_years=insured_years)
    yearly_won = 12 * in_a_values * basis.a_value(basis.cell_years)
    return InsuredRecord(
        insured_years=basis.at_all_ages(insured_years), basic_amount=basis.at_all_ages(yearly_won)
    )
