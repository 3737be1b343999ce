"""The steps from a member's record to each benefit. `steps.toml` names them and their articles."""

import numpy as np

from kpension.files.errors import InputError
from kpension.files.facets import sex_in
from kpension.files.months import spelled
from kpension.law.basic_pension import basic_pension, basic_rule
from kpension.law.contributions import refund_factor
from kpension.law.credits import (
    AGE_AFTER_SERVICE,
    AGES_AT_BIRTHS,
    PARENTS,
    child_months,
    military_months,
)
from kpension.law.old_age import claim_factor, cut_to, earnings_cut
from kpension.law.statute import CONTRIBUTION_AGES, STATUTORY, series
from kpension.lifetime.member.amounts import (
    Award,
    applied_year,
    in_force,
    monthly_contributions,
    todays_a_value,
    wage_growth_to_come,
)
from kpension.lifetime.member.person import Person
from kpension.panel.reading.statement import Statement
from kpension.scenario.scenario import Scenario

Steps = dict[str, float]


def months_late(scenario: Scenario, person: Person) -> int:
    law, born = scenario.law, person.birth_year
    normal, window = law.pension_age.at(born), law.constant("claim_window")
    late = (
        scenario.members.claim_offset.at(born)
        if person.claim_age is None
        else person.claim_age - normal
    )
    if abs(late) > window + 1e-9:
        raise InputError(
            f"claim_age: {person.claim_age:g} is {abs(late):g} years from the pension age, which "
            f"is {normal:g} under {scenario.name}; the law allows {window:g} either way"
        )
    if person.deferred_share < 1 and late <= 0:
        raise InputError(f"deferred_share: it needs a claim_age above {normal:g}")
    return round(12 * float(late))


def old_age_award(scenario: Scenario, person: Person, paid: Statement) -> Award:
    """A deferred pension is worked out at the pension age, or when contributions stop."""
    law, born, late = scenario.law, person.birth_year, months_late(scenario, person)
    if law.formula != STATUTORY:
        raise InputError(f"{scenario.name}: one member's pension follows only the Act's formula")
    due = person.born + 12 * int(law.pension_age.at(born)) + 1
    start, last = due + min(late, 0), int(paid.months[-1])
    if last >= start and late < 0:
        raise InputError(f"{paid.name}: {spelled(last)} was paid after the early claim")
    if last >= start and late > 0:
        raise InputError(f"{paid.name}: {spelled(last)} was paid during the deferral")

    if max(person.children, default=0) > max(start, last) // 12:
        raise InputError(f"children: {max(person.children)} is after the pension is awarded")
    if person.children:
        children = float(child_months(law, sorted(person.children)))
    else:
        usual = born + AGES_AT_BIRTHS[: int(scenario.members.children.at(born))]
        children = float(child_months(law, list(usual))) / PARENTS
    served = person.military_months
    if served is None:
        served = int(scenario.members.military_months.at(born)) * (sex_in(person.sex) == "male")
    service = float(military_months(law, served, person.military_end or born + AGE_AFTER_SERVICE))
    return Award(scenario, paid, max(start, last + 1), children, service)


def old_age_steps(award: Award, person: Person) -> Steps:
    scenario, law = award.scenario, award.scenario.law
    late = months_late(scenario, person)
    steps = {
        "pension_age": float(law.pension_age.at(person.birth_year)),
        "paid_months": len(award.paid.months),
        "child_months": award.child_months,
        "military_months": award.military_months,
    }
    if award.months < 12 * _years_needed(award, person):
        if late:
            raise InputError(
                f"claim_age: {award.months:g} months earn no pension to claim early or late"
            )
        return steps | {"refund": _refund(award, person), "monthly_pension": 0}
    if late < 0 and person.earnings > award.a_value:
        raise InputError(
            f"earnings: an early pension allows at most {award.a_value:,.0f} won, the A value"
        )

    first = award.start + max(late, 0)
    allowances, own = (
        _allowances(scenario, person, first),
        drawn_in(award, person, first) * risen(award, first),
    )
    steps |= {
        "first_payment": first,
        "a_value": award.a_value,
        "b_value": award.b_value,
        "basic_amount": award.basic,
        "share_for_years": award.earned / award.basic if award.basic else 0,
        "earned": award.earned,
        **({"cap": award.cap} if law.statutory_limits else {}),
        "claim_factor": 1 + person.deferred_share * (float(claim_factor(law, late)) - 1),
        **({"indexation": risen(award, first)} if risen(award, first) != 1 else {}),
        "allowances": allowances,
        "monthly_pension": cut_to(10, own + allowances),
    }
    if first < (today := 12 * scenario.first_projected_year):
        indexed = drawn_in(award, person, today) * risen(award, today)
        steps["pension_today"] = cut_to(10, indexed + _allowances(scenario, person, today))
    if person.deferred_share < 1:
        steps["while_deferring"] = cut_to(10, drawn_in(award, person, award.start))
    for month in (m for m in tested_months(award, person) if drawn_in(award, person, m)):
        cut, drawn = (
            cut_in(award, person, month),
            drawn_in(award, person, month) * risen(award, month),
        )
        extra = _allowances(scenario, person, month) * (month >= first)
        return steps | {"earnings_cut": cut, "while_earning": cut_to(10, drawn - cut + extra)}
    return steps


def drawn_in(award: Award, person: Person, month: int) -> float:
    """The member's own pension for a month, before indexation and the earnings test."""
    late = months_late(award.scenario, person)
    factor = float(claim_factor(award.scenario.law, late)) * (
        month >= award.start + late * (late > 0)
    )
    whole = award.capped(award.earned) * (month >= award.start)
    return whole * (1 - person.deferred_share + person.deferred_share * factor)


def tested_months(award: Award, person: Person) -> range:
    law = award.scenario.law
    due = person.born + 12 * int(law.pension_age.at(person.birth_year)) + 1
    return range(due, due + 12 * int(law.constant("earnings_test_years")) * bool(person.earnings))


def cut_in(award: Award, person: Person, month: int) -> float:
    """By that year's rule and A value."""
    a_value = float(todays_a_value(award.scenario, month // 12 - 1))
    drawn = drawn_in(award, person, month) * risen(award, month)
    return earnings_cut(award.scenario.law, month // 12, drawn, person.earnings - a_value)


def basic_pension_step(award: Award, person: Person, steps: Steps) -> Steps:
    """For a single person, in the first month with both pensions."""
    began = 12 * (series("basic_pension", "standard_amount").first_year // 100 + 1)
    first = max(
        int(steps.get("first_payment", 0)), person.born + 12 * int(basic_rule("age")), began
    )
    standard = in_force(award.scenario, "basic_pension", "standard_amount", first)
    index = risen(award, first) * ("earned" in steps)
    own, a_based = drawn_in(award, person, first) * index, award.accruals[0] * award.a_value * index
    return {"basic_pension": cut_to(10, float(basic_pension(standard, own, a_based)))}


def risen(award: Award, month: int) -> float:
    """The actual indexation from the award to a month. Amounts are today's, so none to come."""
    years = np.minimum(
        [applied_year(award.start), applied_year(max(month, award.start))],
        award.scenario.first_projected_year,
    )
    then, now = award.scenario.pension_index(years)
    return float(now / then)


def contingent_steps(
    scenario: Scenario, person: Person, paid: Statement, old_age: Award, steps: Steps
) -> Steps:
    """Disability and survivor benefits, by default if the event came as contributions ended."""
    event = int(paid.months[-1]) if person.event is None else person.event
    before = paid.months <= event
    if not before.any():
        raise InputError(f"event_month: nothing was paid by {spelled(event)}")
    award = Award(
        scenario,
        Statement(paid.name, paid.months[before], paid.income[before], paid.regional[before]),
        event + 1,
    )
    found: Steps = {"event": event}
    if event >= old_age.start and "earned" in steps:
        own = old_age.capped(old_age.earned) * min(steps["claim_factor"], 1)
        survivor = min(Award(scenario, paid, old_age.start).survivor(), own) * risen(
            old_age, event + 1
        )
        return found | {
            "survivor": cut_to(10, survivor + _allowances(scenario, person, event + 1, False))
        }
    if not _is_covered(award.paid.months, person.born, event):
        return found | {"not_covered": 0}
    extra = _allowances(scenario, person, event + 1)
    found |= {
        f"disability_{g}": cut_to(10, award.disability(g) + extra * (g < 4)) for g in (1, 2, 3, 4)
    }
    return found | {
        "survivor": cut_to(10, award.survivor() + _allowances(scenario, person, event + 1, False))
    }


def _is_covered(months: np.ndarray, born: int, event: int) -> bool:
    """Arts. 67 and 72: ten years, a third of the time since 18, or three of the last five years."""
    coverable = min(event - born - 12 * CONTRIBUTION_AGES[0], 12 * len(CONTRIBUTION_AGES))
    return bool(
        len(months) >= 120 or 3 * len(months) >= coverable or (months > event - 60).sum() >= 36
    )


def _years_needed(award: Award, person: Person) -> float:
    """The law's years, or the special pension's for those who were old when cover reached them."""
    law = award.scenario.law
    for date, youngest in law.rule("special_pension_age").steps:
        month = 12 * (date // 100) + date % 100 - 1
        reached = date % 100 != 7 or award.paid.regional.any()
        if reached and youngest <= (month - person.born - 1) // 12 <= CONTRIBUTION_AGES[-1]:
            return law.qualifying_years.steps[0][1]
    return law.qualifying_years.steps[-1][1]


def _allowances(scenario: Scenario, person: Person, month: int, spouse: bool = True) -> float:
    spouses, others = (
        float(in_force(scenario, "allowances", name, month))
        for name in ("spouse_allowance", "dependant_allowance")
    )
    return (spouses * (person.spouse and spouse) + others * person.dependants) / 12


def _refund(award: Award, person: Person) -> int:
    paid, scenario = award.paid, award.scenario
    year = max(person.birth_year + int(CONTRIBUTION_AGES[-1]) + 1, int(paid.months[-1]) // 12)
    factor = refund_factor(scenario.economy.deposit_rate, paid.months // 12, year)
    factor *= wage_growth_to_come(scenario, paid.months // 12) / wage_growth_to_come(scenario, year)
    return cut_to(10, float(monthly_contributions(scenario, paid, person.birth_year) @ factor))
