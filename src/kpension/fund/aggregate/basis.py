"""What every benefit is worked out from in structural mode."""

from dataclasses import dataclass

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.fund.aggregate.inputs import REPORT, at_member_ages
from kpension.fund.aggregate.members import Members, over_service
from kpension.fund.aggregate.mortality import death_probability
from kpension.law.national.a_value import computed_a_value, in_force_next_year
from kpension.law.national.act import NationalLaw
from kpension.law.national.b_value import b_value
from kpension.law.national.old_age import Accrual, accrual_rates, basic_amount, earned_pension
from kpension.population.ages import yearly_total
from kpension.scenario.economy import Economy
from kpension.scenario.scenario import Scenario

# It keeps a mean over no years of service from being 0 / 0.
_NO_YEARS = 1e-9


@dataclass(frozen=True)
class Basis:
    """One scenario's law, people and money, from the base year on."""

    law: NationalLaw
    economy: Economy
    years: Integers
    # By year: wages over those of the base year.
    wage_index: Floats

    # The rest are year by sex by age, and the two amounts are an average member's, in won a year.
    members: Members
    death_probability: Floats
    insured_years: Floats
    earned_pension: Floats
    basic_amount: Floats

    @property
    def cell_years(self) -> Integers:
        """The years as year by 1 by 1, at which to read a rule for every cell."""
        return self.years[:, None, None]

    @property
    def survival(self) -> Floats:
        """The chance of living through the year."""
        return 1 - self.death_probability

    @property
    def rises(self) -> Floats:
        """Of pensions in payment: each year's own inflation, where the Act takes last year's."""
        return self.economy.inflation.at(self.years)


def basis_of(scenario: Scenario, years: Integers, members: Members, wage_index: Floats) -> Basis:
    """Each cell's average member, with the pension earned so far (Act art. 51)."""
    law = scenario.law
    insured_years = np.maximum(over_service(np.ones(len(years))), _NO_YEARS)
    rates = accrual_rates(law, years)
    accrued = Accrual(on_a=over_service(rates.on_a), on_b=over_service(rates.on_b))
    a_values = _a_values(scenario, years, members, wage_index)[:, None, None]
    b_values = _b_values(law, years, wage_index, a_values)
    earned = 12 * earned_pension(accrued, a_value=a_values, b_value=b_values)
    basic = basic_amount(law, years[:, None, None], earned=earned, insured_years=insured_years)
    return Basis(
        law=law,
        economy=scenario.economy,
        years=years,
        wage_index=wage_index,
        members=members,
        death_probability=death_probability(years),
        insured_years=insured_years,
        earned_pension=earned,
        basic_amount=basic,
    )


def _a_values(scenario: Scenario, years: Integers, members: Members, wage_index: Floats) -> Floats:
    """In won a month, by the year of the award. Unlike in the Act, they have no lowest value."""
    total_income = wage_index * (members.workplace_income + members.self_paying_income)
    computed = computed_a_value(
        scenario.law,
        years,
        mean_income=total_income / yearly_total(members.everyone),
        prices=scenario.economy.price_index(years),
    )
    return in_force_next_year(computed)


def _b_values(law: NationalLaw, years: Integers, wage_index: Floats, a_values: Floats) -> Floats:
    """In won a month: the base year's incomes up to each age, revalued to last year's wages."""
    coverage = at_member_ages(REPORT.by_age.coverage)
    earnings = np.cumsum(coverage * at_member_ages(REPORT.by_age.income), axis=-1)
    return b_value(
        law,
        years[:, None, None],
        paid_years=np.maximum(np.cumsum(coverage, axis=-1), _NO_YEARS),
        revalued_earnings=earnings * in_force_next_year(wage_index)[:, None, None],
        a_value=a_values,
    )
