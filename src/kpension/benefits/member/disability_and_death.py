"""What is paid if a member becomes disabled, or dies, in a given month. Amounts are won a month."""

import math
from dataclasses import dataclass

from kpension.benefits.member.award import Award, award_of
from kpension.benefits.member.money import actual_indexation
from kpension.benefits.member.old_age import OldAge, allowances_in
from kpension.benefits.member.person import Person
from kpension.benefits.member.record import record_up_to
from kpension.law.national.cap import monthly_payment
from kpension.law.national.cover import coverable_months, first_coverable_month, is_covered
from kpension.law.national.disability import disability_lump_sum, disability_pension
from kpension.law.national.survivor import survivor_pension, survivor_share
from kpension.panel.reading.statement import Statement
from kpension.scenario.scenario import Scenario


def has_cover(scenario: Scenario, person: Person, paid: Statement, event: int) -> bool:
    """Whether the months paid by the month of the `event` give cover."""
    law = scenario.law
    event_year = event // 12
    months = record_up_to(paid, event).months
    is_recent = months > event - law.at("cover_recent_period", event_year)
    first_month = first_coverable_month(law, event_year, birth_month=person.born)
    paid_earlier = (months < first_month).sum()
    coverable = coverable_months(
        event_month=event, first_month=first_month, paid_earlier=paid_earlier
    )
    covered = is_covered(
        law,
        event_year,
        paid_months=len(months),
        recent_paid_months=is_recent.sum(),
        coverable_months=coverable,
    )
    return bool(covered)


def award_at_event(scenario: Scenario, paid: Statement, event: int) -> Award:
    """From the months paid by then. Credits are only for old age (Act arts. 18 and 19)."""
    return award_of(scenario, record_up_to(paid, event), start=event + 1)


def disability_payment(
    scenario: Scenario, award: Award, event: int, *, grade: int, allowances: float
) -> float:
    """For grades 1 to 3."""
    pension = disability_pension(
        scenario.law, event // 12, grade=grade, basic_amount=award.basic_amount
    )
    return float(monthly_payment(pension, allowances=allowances, cap=award.cap))


def grade_4_payment(scenario: Scenario, award: Award, event: int) -> float:
    """Paid once, with no allowances and no cap."""
    yearly = 12 * award.basic_amount
    return float(disability_lump_sum(scenario.law, event // 12, yearly_basic_amount=yearly))


@dataclass(frozen=True)
class SurvivorPension:
    """The steps to what the survivors get between them, as of the month after the death."""

    insured_years: float
    basic_amount: float
    share: float
    # The deceased's old-age pension, or infinite if they drew none.
    limit: float
    allowances: float
    payment: float


def survivor_of_member(
    scenario: Scenario, award: Award, death: int, *, dependants: int
) -> SurvivorPension:
    """After the death of a covered member who drew no old-age pension."""
    return _survivor_pension(scenario, award, death, dependants=dependants, limit=math.inf)


def survivor_of_pensioner(old_age: OldAge, death: int) -> SurvivorPension:
    """After an old-age pensioner's death, which needs no test of cover (Act art. 72(1)).

    The basic amount is that of the old-age award, without the credits. The limit is the pension
    that was drawn, with any cut for an early claim but no rise for deferral.
    """
    award = award_of(old_age.scenario, old_age.paid, old_age.award.start)
    limit = old_age.award.earned * min(old_age.factor(old_age.first_payment), 1)
    dependants = old_age.person.dependants
    return _survivor_pension(old_age.scenario, award, death, dependants=dependants, limit=limit)


def _survivor_pension(
    scenario: Scenario, award: Award, death: int, *, dependants: int, limit: float
) -> SurvivorPension:
    """The award's amounts are indexed to the death. The spouse is the survivor."""
    death_year = death // 12
    indexation = actual_indexation(scenario, award.start, death + 1)
    pension = survivor_pension(
        scenario.law,
        death_year,
        basic_amount=award.basic_amount * indexation,
        insured_years=award.insured_years,
        old_age_pension=limit * indexation,
    )
    allowances = allowances_in(scenario, death + 1, spouse=False, dependants=dependants)
    payment = monthly_payment(pension, allowances=allowances, cap=award.cap * indexation)
    return SurvivorPension(
        insured_years=award.insured_years,
        basic_amount=award.basic_amount * indexation,
        share=float(survivor_share(scenario.law, death_year, insured_years=award.insured_years)),
        limit=limit * indexation,
        allowances=allowances,
        payment=float(payment),
    )
