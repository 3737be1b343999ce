"""The steps from a member's record to each benefit. `steps.toml` names them and their articles."""

import math

import pandas as pd

from kpension.benefits.member import disability_and_death as event_benefits
from kpension.benefits.member.award import Award
from kpension.benefits.member.basic_pension import first_basic_pension
from kpension.benefits.member.flows import benefits_by_age, contributions_by_age
from kpension.benefits.member.old_age import OldAge, allowances_in
from kpension.benefits.member.record import monthly_contributions
from kpension.files.errors import InputError
from kpension.files.messages import message
from kpension.files.months import spelled
from kpension.law.national.disability import PENSION_GRADES, begins_in_time
from kpension.law.national.old_age import FULL_CAREER_YEARS, accrual_rates
from kpension.law.national.rounding import cut_to
from kpension.lifetime.member.worth import worth

# The value of each step that applies to this member, by its name.
Steps = dict[str, float]


def steps_of(old_age: OldAge) -> Steps:
    """The old-age pension or the refund, the other benefits, and then the lifetime values."""
    steps: Steps = {
        "pension_age": float(old_age.pension_age),
        "paid_months": len(old_age.paid.months),
        "child_months": old_age.child_months,
        "military_months": old_age.military_months,
    }
    if old_age.qualifies:
        steps |= _first_pension(old_age) | _other_months(old_age)
    else:
        steps |= {"refund": old_age.refund(), "monthly_pension": 0}
    steps["basic_pension"] = cut_to(10, first_basic_pension(old_age))
    return steps | _disability_and_death(old_age) | _lifetime(old_age)


def years_of(old_age: OldAge) -> pd.DataFrame:
    """A row for each year paid. `constant` and `earnings_weight` are the Act's c and w."""
    law = old_age.scenario.law
    paid = old_age.paid
    by_month = pd.DataFrame(
        {
            "year": paid.months // 12,
            "monthly_income_krw": paid.income,
            "revaluation_rate": old_age.award.revaluation,
            "revalued_income_krw": paid.income * old_age.award.revaluation,
        }
    )
    by_year = by_month.groupby("year").mean()
    by_year.insert(0, "months", by_month.groupby("year").size())
    years = by_year.index.to_numpy()
    by_year["constant"] = 6 * FULL_CAREER_YEARS * accrual_rates(law, years).on_a
    by_year["earnings_weight"] = law.at("earnings_weight", years)
    contributions = monthly_contributions(old_age.scenario, paid, old_age.person.birth_year)
    by_year["contributions_krw"] = pd.Series(contributions).groupby(by_month["year"]).sum()
    return by_year.reset_index()


def _first_pension(old_age: OldAge) -> Steps:
    award = old_age.award
    month = old_age.first_payment
    steps: Steps = {
        "first_payment": month,
        "a_value": award.a_value,
        "b_value": award.b_value,
        "basic_amount": award.basic_amount,
        "share_for_years": award.earned / award.basic_amount if award.basic_amount else 0,
        "earned": award.earned,
    }
    if old_age.scenario.law.statutory_limits:
        steps["cap"] = old_age.cap(month)
    steps["claim_factor"] = old_age.factor(month)
    if old_age.indexation(month) != 1:
        steps["indexation"] = old_age.indexation(month)
    steps["allowances"] = old_age.allowances(month)
    steps["monthly_pension"] = cut_to(10, old_age.payment(month))
    return steps


def _other_months(old_age: OldAge) -> Steps:
    """The pension today, during a partial deferral, and under the earnings test."""
    steps: Steps = {}
    today = 12 * old_age.scenario.first_projected_year
    if old_age.first_payment < today:
        steps["pension_today"] = cut_to(10, old_age.payment(today))
    if old_age.person.deferred_share < 1:
        while_deferring = old_age.payment(old_age.award.start, with_allowances=False)
        steps["while_deferring"] = cut_to(10, while_deferring)
    tested_and_paid = [month for month in old_age.tested_months if old_age.factor(month)]
    if tested_and_paid and old_age.award.earned:
        month = tested_and_paid[0]
        while_earning = old_age.payment(month, cut=old_age.earnings_cut(month))
        # Where the cap binds, the payment falls by less than the test takes off the pension.
        steps["earnings_cut"] = old_age.payment(month) - while_earning
        steps["while_earning"] = cut_to(10, while_earning)
    return steps


def _disability_and_death(old_age: OldAge) -> Steps:
    """By default, if the event came in the last month paid."""
    scenario = old_age.scenario
    person = old_age.person
    paid = old_age.paid
    event = int(paid.months[-1]) if person.event is None else person.event
    if event < paid.months[0]:
        raise InputError(message("event_month: nothing was paid by {month}", month=spelled(event)))

    steps: Steps = {"event": event}
    if old_age.qualifies and event >= old_age.award.start:
        return steps | _survivor(event_benefits.survivor_of_pensioner(old_age, event))
    if not event_benefits.has_cover(scenario, person, paid, event):
        return steps | {"not_covered": 0}

    award = event_benefits.award_at_event(scenario, paid, event)
    steps |= {"event_a_value": award.a_value, "event_b_value": award.b_value}
    if begins_in_time(scenario.law, birth_month=person.born, event_month=event):
        steps |= _disability(old_age, award, event)
    else:
        steps["disabled_too_late"] = 0
    survivor = event_benefits.survivor_of_member(
        scenario, award, event, dependants=person.dependants
    )
    return steps | _survivor(survivor)


def _disability(old_age: OldAge, award: Award, event: int) -> Steps:
    scenario = old_age.scenario
    person = old_age.person
    allowances = allowances_in(scenario, event + 1, person.spouse, person.dependants)
    steps: Steps = {"disability_allowances": allowances}
    for grade in PENSION_GRADES:
        payment = event_benefits.disability_payment(
            scenario, award, event, grade=grade, allowances=allowances
        )
        steps[f"disability_{grade}"] = cut_to(10, payment)
    steps["disability_4"] = cut_to(10, event_benefits.grade_4_payment(scenario, award, event))
    return steps


def _survivor(pension: event_benefits.SurvivorPension) -> Steps:
    steps: Steps = {
        "event_months": round(12 * pension.insured_years),
        "event_basic_amount": pension.basic_amount,
        "survivor_share": pension.share,
    }
    if math.isfinite(pension.limit):
        steps["survivor_limit"] = pension.limit
    return steps | {
        "survivor_allowances": pension.allowances,
        "survivor": cut_to(10, pension.payment),
    }


def _lifetime(old_age: OldAge) -> Steps:
    birth_year = old_age.person.birth_year
    contributions = monthly_contributions(old_age.scenario, old_age.paid, birth_year)
    values = worth(
        old_age.scenario, birth_year, contributions_by_age(old_age), benefits_by_age(old_age)
    )
    return {"contributions_paid": contributions.sum(), **values}
