"""From a member's paid months to A, B and the pension that they earn."""

from dataclasses import dataclass

import numpy as np

from kpension.arrays import Floats
from kpension.benefits.entitlement import entitlement
from kpension.benefits.member.money import applied_year, todays_a_value
from kpension.benefits.service import Service
from kpension.law.national.b_value import revaluation_rate
from kpension.law.national.cap import benefit_cap
from kpension.law.national.credits import NO_CREDITS, Credits
from kpension.law.national.old_age import basic_amount
from kpension.panel.reading.statement import Statement
from kpension.scenario.scenario import Scenario


@dataclass(frozen=True)
class Award:
    """What a record earns when it is worked out for the month `start`. Amounts are won a month."""

    start: int
    insured_years: float
    a_value: float
    # What each paid month's income is multiplied by.
    revaluation: Floats
    b_value: float
    earned: float
    a_based_part: float
    basic_amount: float
    # Infinite without the statutory limits.
    cap: float


def award_of(
    scenario: Scenario, paid: Statement, start: int, credits: Credits = NO_CREDITS
) -> Award:
    """The engine with one person, whose periods are the months paid."""
    law = scenario.law
    award_year = start // 12
    a_value_year = int(applied_year(start)) - 1
    a_value = float(todays_a_value(scenario, a_value_year))

    service_years = paid.months // 12
    a_values_then = todays_a_value(scenario, np.minimum(service_years, a_value_year))
    revaluation = revaluation_rate(a_value, a_values_then)
    twelfths = np.full((1, len(paid.months)), 1 / 12)
    service = Service.of(twelfths, (paid.income * revaluation)[None, None])

    entitled = entitlement(
        law,
        award_year,
        service=service,
        service_years=service_years,
        credits=credits,
        a_value=a_value,
    )
    whole_amount = basic_amount(
        law, award_year, earned=entitled.earned, insured_years=entitled.insured_years
    )
    cap = benefit_cap(law, award_year, years_paid=service.years_paid, income=service.income)
    return Award(
        start=start,
        insured_years=entitled.insured_years.item(),
        a_value=a_value,
        revaluation=revaluation,
        b_value=entitled.b_value.item(),
        earned=entitled.earned.item(),
        a_based_part=entitled.a_based_part.item(),
        basic_amount=whole_amount.item(),
        cap=cap.item() if law.statutory_limits else np.inf,
    )
