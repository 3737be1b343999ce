"""What one civil servant pays and can expect to draw, by year since birth, in each year's won.

The `law` is the civil servants'. Wages, prices and mortality are those of `national`, a scenario of
the National Pension, so that the two schemes can be compared.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from kpension.arrays import Floats, Integers
from kpension.benefits.member.flows import AGES, survival
from kpension.benefits.member.person import Sex
from kpension.law.civil.allowance import retirement_allowance
from kpension.law.civil.claim import pension_age, qualifies
from kpension.law.civil.contributions import total_rate
from kpension.law.civil.indexation import pension_rises
from kpension.law.civil.lump_sums import lump_sum
from kpension.law.civil.mean_pay import MEAN_PAY_NOTICES
from kpension.law.civil.pay import capped_pay, final_pay_years
from kpension.law.civil.pension import PensionablePay, retirement_pension
from kpension.law.civil.service import counted_service, is_within_cap
from kpension.law.statute import Law
from kpension.scenario.civil.seniority import seniority_scale
from kpension.scenario.scenario import Scenario


@dataclass(frozen=True)
class Career:
    """`pay_level` is the career's mean pay over all civil servants' mean.

    The member is born in a December, so that years of age and of service are calendar years.
    """

    hired: int
    entry_age: int
    exit_age: int
    pay_level: float
    sex: Sex | None

    @property
    def birth_year(self) -> int:
        return self.hired - self.entry_age - 1

    @property
    def exit_year(self) -> int:
        """The first year out of service."""
        return self.first_year_aged(self.exit_age)

    @property
    def years(self) -> Integers:
        """The calendar years served."""
        return np.arange(self.hired, self.exit_year)

    @property
    def relative_pay(self) -> Floats:
        """In each year served, over all civil servants' mean of that year."""
        scale = seniority_scale(self.years - self.hired)
        return np.asarray(self.pay_level * scale / scale.mean())

    def first_year_aged(self, age: int) -> int:
        return self.birth_year + 1 + age


@dataclass(frozen=True)
class CivilFlows:
    """`paid` and `drawn` go by AGES, the years since birth, and `paid` has the employer's share.

    `monthly_pension` is the first, at the pay of the year before `first_benefit_year`. It is zero
    for someone who draws a lump sum. The allowance is at the pay of the last year served.
    """

    paid: Floats
    drawn: Floats
    first_benefit_year: int
    monthly_pension: float
    retirement_allowance: float


def civil_flows(career: Career, law: Law, national: Scenario) -> CivilFlows:
    """A pension from the pension age or the exit, whichever is later; or else a lump sum."""
    exit_year = career.exit_year
    relative_pay = capped_pay(law, career.years, pay=career.relative_pay, members_mean=1)
    pay = relative_pay * members_mean_pay(national, career.years)
    service = counted_service(law, exit_year, hired=career.hired)

    if qualifies(law, exit_year, hired=career.hired):
        age = int(pension_age(law, exit_year, hired=career.hired))
        first_benefit_year = max(exit_year, career.first_year_aged(age))
        members_mean = float(members_mean_pay(national, first_benefit_year - 1))
        means = _pensionable_pay(career, law, relative_pay, members_mean)
        monthly_pension = float(retirement_pension(law, exit_year, service=service, pay=means))
        drawn = 12 * monthly_pension * _expected_index(career, law, national, first_benefit_year)
    else:
        first_benefit_year = exit_year
        monthly_pension = 0.0
        won = lump_sum(law, exit_year, service=service, last_pay=pay[-1])
        drawn = np.where(career.birth_year + AGES == exit_year, won, 0)

    allowance = retirement_allowance(law, exit_year, hired=career.hired, last_pay=pay[-1])
    return CivilFlows(
        paid=_contributions(career, law, pay),
        drawn=drawn,
        first_benefit_year=first_benefit_year,
        monthly_pension=monthly_pension,
        retirement_allowance=float(allowance),
    )


def members_mean_pay(national: Scenario, years: ArrayLike) -> Floats:
    """All civil servants' mean in each year, in won a month.

        mean pay(t) = notice(n) * A value(t) / A value(n)

    n is the nearest year with a notice, up to the first projected year. A notice applies from May,
    and is taken for its whole calendar year.
    """
    last_year = min(MEAN_PAY_NOTICES.last_year, national.first_projected_year)
    notice_years = np.clip(years, MEAN_PAY_NOTICES.first_year, last_year)
    a_value = national.economy.a_value
    return np.asarray(MEAN_PAY_NOTICES.at(notice_years) * a_value(years) / a_value(notice_years))


def _contributions(career: Career, law: Law, pay: Floats) -> Floats:
    """12 * (member's + employer's rate) * capped pay, in each year up to the service cap."""
    served_by_year_end = career.years - career.hired + 1
    is_paying = is_within_cap(law, hired=career.hired, years_served=served_by_year_end)
    paid = np.zeros(len(AGES))
    paid[career.years - career.birth_year] = 12 * total_rate(law, career.years) * pay * is_paying
    return paid


def _pensionable_pay(
    career: Career, law: Law, relative_pay: Floats, members_mean: float
) -> PensionablePay:
    """Each year's pay is revalued by the growth of members' mean, up to `members_mean`."""
    last_years = final_pay_years(law, career.exit_year)
    # A career that ends before 2010 has nothing to redistribute. Its last year then stands in.
    counts_from = min(law.at("second_period_start", career.exit_year), career.years[-1])
    return PensionablePay(
        final=relative_pay[-last_years:].mean() * members_mean,
        career=relative_pay.mean() * members_mean,
        relative=relative_pay[career.years >= counts_from].mean(),
    )


def _expected_index(career: Career, law: Law, national: Scenario, first_year: int) -> Floats:
    """What one won of the first pension has grown to, times the chance of living to draw it."""
    calendar = career.birth_year + AGES
    rises = pension_rises(law, calendar, inflation=national.economy.inflation)
    index = np.cumprod(1 + rises * (calendar > first_year))
    alive_by_age = survival(national, career.birth_year, career.sex, quintile=None)
    # Someone born in December spends the calendar year at one less than the years since birth.
    alive = np.append(0, alive_by_age[:-1])
    return np.asarray(index * alive * (calendar >= first_year))
