"""One member's pension, line by line, under any scenarios."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from typing import Annotated

import pandas as pd

from kpension.benefits.member.claim import old_age_claim
from kpension.benefits.member.money import as_yyyymm
from kpension.benefits.member.person import Month, MonthlyIncome, Person, Sex, month_of
from kpension.benefits.member.record import checked_record, steady_record
from kpension.files.arguments import Within, checked
from kpension.files.display import own_table
from kpension.files.errors import InputError
from kpension.files.messages import message
from kpension.files.opening import Source
from kpension.lifetime.comparable import reject_repeated_names
from kpension.lifetime.cuts import Quintile
from kpension.lifetime.member.explanation import explanation
from kpension.lifetime.member.steps import Steps, steps_of, years_of
from kpension.panel.reading.mapping import MappingSource
from kpension.panel.reading.statement import read_statement
from kpension.scenario.keys import KEYS
from kpension.scenario.languages import Language
from kpension.scenario.loading import load_scenario
from kpension.scenario.naming import AnyScenario
from kpension.scenario.scenario import Scenario
from kpension.scenario.uses import changed_keys

_CareerYears = Annotated[float, Within(1 / 12, 50)]


@dataclass(frozen=True, eq=False, repr=False)
class MemberPension:
    """One member's pension with every step towards it, as `member_pension` returns it.

    Attributes:
        years: A DataFrame with a row for each year paid, under the first scenario. It gives the
            months, the income before and after revaluation, the constant of that year's benefit
            formula, and the contributions.
    """

    scenarios: Sequence[Scenario]
    steps_by_scenario: Sequence[Steps]
    years: pd.DataFrame

    @property
    def monthly_krw(self) -> int:
        """The monthly old-age pension under the first scenario, in won."""
        return int(self.steps_by_scenario[0]["monthly_pension"])

    @property
    def steps(self) -> pd.DataFrame:
        """A DataFrame with a row for each scenario, and a column for each step of the calculation.

        Months are written as numbers, so March 2040 is 204003.
        """
        names = pd.Index([scenario.name for scenario in self.scenarios], name="scenario")
        rows = pd.DataFrame(self.steps_by_scenario, names)
        months = rows.filter(["first_payment", "event"]).map(as_yyyymm, na_action="ignore")
        return own_table(rows.assign(**months.astype(float)))

    @checked
    def explain(self, lang: Language = "en") -> str:
        """Set out each year paid and each step of the calculation, with its article of the Act.

        Args:
            lang: "en" for English, or "ko" for Korean.

        Returns:
            Text to print.
        """
        return explanation(self.scenarios, self.steps_by_scenario, self.years, lang)

    def __repr__(self) -> str:
        return self.explain()

    def _repr_html_(self) -> str:
        return f"<pre>{escape(self.explain())}</pre>"


@checked
def member_pension(
    birth_date: Month,
    *scenarios: AnyScenario,
    statement: Source | None = None,
    mapping: MappingSource = None,
    monthly_income: MonthlyIncome | None = None,
    years: _CareerYears | None = None,
    first_month: Month | None = None,
    sex: Sex | None = None,
    quintile: Quintile | None = None,
    claim_age: Annotated[float, Within(0, 120, ends=False, noun=message("an age"))] | None = None,
    deferred_share: float = 1,
    children: Sequence[int] = (),
    military_months: Annotated[int, Within(0, 60)] | None = None,
    military_end: int | None = None,
    spouse: bool = False,
    dependants: Annotated[int, Within(0, 20)] = 0,
    earnings: Annotated[float, Within(0, noun=message("won a month, a number"))] = 0.0,
    event_month: Month | None = None,
) -> MemberPension:
    """Work out one member's pension step by step, rounding as the National Pension Act does.

    Give either a `statement`, or a `monthly_income` and `years`.

    Args:
        birth_date: The date or month of birth, such as "1975-03".
        *scenarios: The scenarios to show side by side. The default is "current".
        statement: The member's record of contributions, as a file's path or a table. Each row is a
            run of months on the same income.
        mapping: A TOML file or a dict that says how to read the statement's columns.
        monthly_income: A steady income, in today's won a month.
        years: The years paid on that income. They end at age 60, unless you give `first_month`.
        first_month: The first month paid, such as "2010-01".
        sex: "male" or "female". It chooses the death rates for the lifetime values.
        quintile: The income quintile, from 1 (lowest) to 5. It also chooses the death rates.
        claim_age: The age at which the pension is claimed, if that is early or late.
        deferred_share: The share of the pension that a late claim defers: 0.5, 0.6 and so on to 1.
        children: The children's years of birth. This member gets all of their credit.
        military_months: The months of military service.
        military_end: The year in which that service ends. By default the member is then 22.
        spouse: True if the member has a spouse who earns an allowance.
        dependants: The number of children and parents who earn an allowance.
        earnings: What the member earns while drawing the pension, in won a month.
        event_month: The month of a disability or death. By default it is the last month paid.

    Returns:
        A `MemberPension`. Print it to see every step.
    """
    scenarios = scenarios or (load_scenario("current"),)
    for scenario in scenarios:
        if not scenario.values_careers:
            raise InputError(
                message(
                    "{name}: the base {base} is only for projections",
                    name=scenario.name,
                    base=scenario.base,
                )
            )
        _check_rules_used(scenario)
    if (statement is None) == (monthly_income is None) or (statement is None) == (years is None):
        raise InputError(message("give a statement, or else a monthly income and years"))
    if (first_month and statement is not None) or (mapping and statement is None):
        raise InputError(
            message("a mapping goes with a statement, and a first month with an income")
        )
    reject_repeated_names(scenarios)
    person = Person(
        born=month_of(birth_date, "birth_date"),
        sex=sex,
        quintile=quintile,
        claim_age=claim_age,
        deferred_share=round(deferred_share, 6),  # A 32-bit 0.7 is 0.69999999.
        children=children,
        military_months=military_months,
        military_end=military_end,
        spouse=spouse,
        dependants=dependants,
        earnings=earnings,
        event=_month_if_given(event_month, "event_month"),
    )
    stated = None if statement is None else read_statement(statement, mapping)
    first_paid = _month_if_given(first_month, "first_month")

    claims = []
    for scenario in scenarios:
        paid = stated or steady_record(
            scenario, person, monthly_income or 0, years or 0, first_paid
        )
        claims.append(old_age_claim(scenario, person, checked_record(scenario, paid, person)))
    steps = [steps_of(claim) for claim in claims]
    return MemberPension(scenarios, steps, own_table(years_of(claims[0])))


def _month_if_given(given: Month | None, name: str) -> int | None:
    return None if given is None or given == "" else month_of(given, name)


def _check_rules_used(scenario: Scenario) -> None:
    if scenario.law.has_funded_accounts:
        raise InputError(
            message(
                "{name}: one member's pension has no funded account; use simulate",
                name=scenario.name,
            )
        )
    for key in changed_keys(scenario):
        if KEYS[key].table == "law" and "calculator" not in KEYS[key].read_by:
            logging.getLogger("kpension").warning(
                message(
                    "{name}: one member's pension does not use {key}.", name=scenario.name, key=key
                )
            )
