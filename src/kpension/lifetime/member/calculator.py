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
    """`years` has each year's income and constant, under the first scenario."""

    scenarios: Sequence[Scenario]
    steps_by_scenario: Sequence[Steps]
    years: pd.DataFrame

    @property
    def monthly_krw(self) -> int:
        """Under the first scenario."""
        return int(self.steps_by_scenario[0]["monthly_pension"])

    @property
    def steps(self) -> pd.DataFrame:
        """A row for each scenario, and a column for each step. Months are written YYYYMM."""
        names = pd.Index([scenario.name for scenario in self.scenarios], name="scenario")
        rows = pd.DataFrame(self.steps_by_scenario, names)
        months = rows.filter(["first_payment", "event"]).map(as_yyyymm, na_action="ignore")
        return rows.assign(**months.astype(float))

    @checked
    def explain(self, lang: Language = "en") -> str:
        """Each year and each step with its article, as text in "en" or "ko"."""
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
    """One member's benefits and their lifetime worth, by default under the current law.

    Give a `statement` of spells, or a `monthly_income` in today's won and `years`, which end at 60
    unless they have a `first_month`. `sex` and `quintile` choose the survival curve. `children` are
    birth years, and all their credit goes to this member. `military_end` is a year, by default that
    of age 22. `earnings` are won a month in retirement. `event_month` dates a disability or death.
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
    return MemberPension(scenarios, [steps_of(claim) for claim in claims], years_of(claims[0]))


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
