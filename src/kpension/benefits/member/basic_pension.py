"""One member's Basic Pension, if they are single and pass its means test."""

import numpy as np

from kpension.benefits.basic_amounts import standard_amount
from kpension.benefits.member.money import applied_year, as_yyyymm, wage_growth_to_come
from kpension.benefits.member.old_age import OldAge
from kpension.law.basic.amount import basic_pension
from kpension.scenario.scenario import Scenario


def first_basic_pension(old_age: OldAge) -> float:
    """In won a month, for the first month in which both pensions are paid.

    It is worked out in the won of that month, and then stated at today's A value like the other
    amounts. It follows prices and not wages, so a future one comes out below today's.
    """
    scenario = old_age.scenario
    month = _first_month_with_both(old_age)
    to_won_of_the_month = _growth_to_come(old_age, month)
    national_pension = old_age.payment(month, with_allowances=False)
    a_based_part = old_age.award.a_based_part * old_age.indexation(month) * old_age.qualifies
    amount = basic_pension(
        scenario.law,
        month // 12,
        standard=_standard_amount(scenario, month),
        national_pension=national_pension * to_won_of_the_month,
        a_based_part=a_based_part * to_won_of_the_month,
    )
    return float(amount / wage_growth_to_come(scenario, month // 12 - 1))


def _standard_amount(scenario: Scenario, month: int) -> float:
    """The notice in force, and then indexed (Basic Pension Act art. 5(2)); or else a reform's."""
    notices = scenario.law.schedules["basic_pension_standard"]
    reformed = scenario.law.basic_pension_amount
    is_reformed = reformed is not None and month // 12 >= reformed.first_year
    if month // 12 <= scenario.first_projected_year and not is_reformed:
        return float(notices.at(as_yyyymm(month)))
    return float(standard_amount(scenario, np.array([month // 12]))[0])


def _growth_to_come(old_age: OldAge, month: int) -> float:
    """What the National Pension has yet to grow by: with wages to its award, and then indexed."""
    scenario = old_age.scenario
    award_year = applied_year(old_age.award.start)
    years = np.maximum([award_year, applied_year(month)], scenario.first_projected_year)
    index_at_award, index_in_month = scenario.pension_index(years)
    return float(wage_growth_to_come(scenario, award_year - 1) * index_in_month / index_at_award)


def _first_month_with_both(old_age: OldAge) -> int:
    law = old_age.scenario.law
    first_full_year = law.schedules["basic_pension_standard"].first_year // 100 + 1
    month = max(12 * first_full_year, old_age.first_payment * old_age.qualifies)
    while month < old_age.person.born + 12 * law.at("basic_pension_age", month // 12):
        month += 1
    return month
