"""One member's old-age pension in any month, or else their refund."""

from dataclasses import dataclass

from kpension.benefits.member.award import Award
from kpension.benefits.member.money import (
    actual_indexation,
    notice_date,
    todays_a_value,
    wage_growth_to_come,
)
from kpension.benefits.member.person import Person
from kpension.benefits.member.record import monthly_contributions
from kpension.law.national.allowances import allowances
from kpension.law.national.cap import monthly_payment
from kpension.law.national.earnings_test import earnings_cut
from kpension.law.national.old_age import claim_factor
from kpension.law.national.refund import accrued_interest, refund
from kpension.law.national.rounding import cut_to
from kpension.panel.reading.statement import Statement
from kpension.scenario.scenario import Scenario


@dataclass(frozen=True)
class OldAge:
    """A claim, as `old_age_claim` makes it. Amounts are won a month."""

    scenario: Scenario
    person: Person
    paid: Statement
    award: Award
    pension_age: int
    # The first month of payment for a claim at the pension age.
    due: int
    # Negative for an early claim.
    months_late: int
    child_months: float
    military_months: float
    qualifies: bool

    @property
    def first_payment(self) -> int:
        """The first month with the whole pension. A part that is not deferred starts earlier."""
        return self.award.start + max(self.months_late, 0)

    @property
    def tested_months(self) -> range:
        """The months in which earnings can cut the pension: five years from the pension age."""
        years = int(self.scenario.law.at("earnings_test_years", self.due // 12))
        return range(self.due, self.due + 12 * years) if self.person.earnings else range(0)

    def factor(self, month: int) -> float:
        """The share of the earned pension that a month pays, after an early or deferred claim."""
        if month < self.award.start or not self.qualifies:
            return 0.0
        share_not_deferred = 1 - self.person.deferred_share
        if month < self.first_payment:
            return share_not_deferred
        award_year = self.award.start // 12
        of_the_rest = claim_factor(self.scenario.law, award_year, months_late=self.months_late)
        return share_not_deferred + self.person.deferred_share * float(of_the_rest)

    def indexation(self, month: int) -> float:
        """What the pension has been multiplied by since its award."""
        return actual_indexation(self.scenario, self.award.start, month)

    def own_pension(self, month: int) -> float:
        """Indexed, and before the earnings test, the allowances and the cap."""
        return self.award.earned * self.factor(month) * self.indexation(month)

    def cap(self, month: int) -> float:
        """The most that a month can pay. It is indexed with the pension (Act art. 53)."""
        return self.award.cap * self.indexation(month)

    def earnings_cut(self, month: int) -> float:
        """By that year's rule and A value."""
        year = month // 12
        over_a_value = self.person.earnings - todays_a_value(self.scenario, year - 1)
        pension = self.own_pension(month)
        return float(
            earnings_cut(self.scenario.law, year, pension=pension, over_a_value=over_a_value)
        )

    def allowances(self, month: int) -> float:
        """They come with the whole pension."""
        if month < self.first_payment:
            return 0.0
        return allowances_in(self.scenario, month, self.person.spouse, self.person.dependants)

    def payment(self, month: int, *, cut: float = 0.0, with_allowances: bool = True) -> float:
        """What is paid for a month, before rounding."""
        pension = self.own_pension(month) - cut
        allowances = self.allowances(month) * with_allowances
        return float(monthly_payment(pension, allowances=allowances, cap=self.cap(month)))

    @property
    def refund_year(self) -> int:
        """That of the refund age, or of the last contribution if that is later."""
        refund_age = int(self.scenario.law.at("refund_age", self.person.birth_year))
        return max(self.person.birth_year + refund_age, int(self.paid.months[-1]) // 12)

    def refund(self) -> int:
        """In won, paid once. Interest runs on the won of each year, and not on today's."""
        scenario = self.scenario
        years_paid = self.paid.months // 12
        contributions = monthly_contributions(scenario, self.paid, self.person.birth_year)
        by_month_paid = refund(
            contributions * wage_growth_to_come(scenario, years_paid),
            accrued_when_paid=accrued_interest(scenario.economy.deposit_rate, years_paid),
            accrued_when_refunded=accrued_interest(scenario.economy.deposit_rate, self.refund_year),
        )
        in_todays_won = by_month_paid.sum() / wage_growth_to_come(scenario, self.refund_year)
        return cut_to(10, float(in_todays_won))


def allowances_in(scenario: Scenario, month: int, spouse: bool, dependants: int) -> float:
    """In won a month. Future ones are at today's figure."""
    date = notice_date(scenario, month)
    return float(allowances(scenario.law, date, spouse=spouse, dependants=dependants))
