"""One member's Basic Pension, if they are single and pass its means test."""

from kpension.benefits.member.money import notice_date
from kpension.benefits.member.old_age import OldAge
from kpension.law.basic.amount import basic_pension


def first_basic_pension(old_age: OldAge) -> float:
    """In won a month, for the first month in which both pensions are paid."""
    scenario = old_age.scenario
    month = _first_month_with_both(old_age)
    standard = scenario.law.at("basic_pension_standard", notice_date(scenario, month))
    a_based_part = old_age.award.a_based_part * old_age.indexation(month) * old_age.qualifies
    amount = basic_pension(
        scenario.law,
        month // 12,
        standard=standard,
        national_pension=old_age.payment(month, with_allowances=False),
        a_based_part=a_based_part,
    )
    return float(amount)


def _first_month_with_both(old_age: OldAge) -> int:
    law = old_age.scenario.law
    first_full_year = law.schedules["basic_pension_standard"].first_year // 100 + 1
    month = max(12 * first_full_year, old_age.first_payment * old_age.qualifies)
    while month < old_age.person.born + 12 * law.at("basic_pension_age", month // 12):
        month += 1
    return month
