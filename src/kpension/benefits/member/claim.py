"""When a member claims, with what credits, and whether the record is long enough."""

from kpension.benefits.cohort import AGE_AFTER_SERVICE, AGES_AT_BIRTHS, PARENTS
from kpension.benefits.member.award import award_of
from kpension.benefits.member.old_age import OldAge
from kpension.benefits.member.person import Person
from kpension.files.errors import InputError
from kpension.files.messages import message
from kpension.files.months import spelled
from kpension.law.national.act import STATUTORY
from kpension.law.national.credits import Credits, child_credit_months, military_credit_months
from kpension.law.national.old_age import has_enough_years, has_special_pension, years_needed
from kpension.panel.reading.statement import Statement
from kpension.scenario.scenario import Scenario


def old_age_claim(scenario: Scenario, person: Person, paid: Statement) -> OldAge:
    """A deferred pension is worked out at the pension age, and any other when it starts.

    For someone who goes on paying past the pension age, it starts when they stop.
    """
    pension_age = int(scenario.law.at("pension_age", person.birth_year))
    months_late = _months_late(scenario, person, pension_age)
    if scenario.law.formula != STATUTORY:
        raise InputError(
            message(
                "{name}: one member's pension follows only the Act's formula", name=scenario.name
            )
        )
    # Payment starts in the month after the birthday (Act art. 54).
    due = person.born + 12 * pension_age + 1
    start = due + min(months_late, 0)
    last_paid = int(paid.months[-1])
    if last_paid >= start and months_late < 0:
        raise InputError(
            message(
                "{name}: {month} was paid after the early claim",
                name=paid.name,
                month=spelled(last_paid),
            )
        )
    if last_paid >= start and months_late > 0:
        raise InputError(
            message(
                "{name}: {month} was paid during the deferral",
                name=paid.name,
                month=spelled(last_paid),
            )
        )
    if max(person.children, default=0) > max(start, last_paid) // 12:
        raise InputError(
            message("children: {year} is after the pension is awarded", year=max(person.children))
        )

    child_months = _child_months(scenario, person)
    military_months = _military_months(scenario, person)
    credits = Credits(child_years=child_months / 12, military_years=military_months / 12)
    award = award_of(scenario, paid, max(start, last_paid + 1), credits)
    needed = _years_needed(scenario, person, paid, award.start)
    old_age = OldAge(
        scenario=scenario,
        person=person,
        paid=paid,
        award=award,
        pension_age=pension_age,
        due=due,
        months_late=months_late,
        child_months=child_months,
        military_months=military_months,
        qualifies=bool(has_enough_years(award.insured_years, needed)),
    )
    _check_early_or_late(old_age)
    return old_age


def _months_late(scenario: Scenario, person: Person, pension_age: int) -> int:
    """Negative for an early claim."""
    if person.claim_age is None:
        years_late = float(scenario.members.claim_offset.at(person.birth_year))
    else:
        years_late = person.claim_age - pension_age
    window = scenario.law.at("claim_window", person.birth_year + pension_age)
    if abs(years_late) > window + 1e-9:
        raise InputError(
            message(
                "claim_age: {claim_age:g} is {years_away:g} years from the pension age, "
                "which is {pension_age} under {name}; the law allows {window:g} either way",
                claim_age=person.claim_age,
                years_away=abs(years_late),
                pension_age=pension_age,
                name=scenario.name,
                window=window,
            )
        )
    if person.deferred_share < 1 and years_late <= 0:
        raise InputError(
            message(
                "deferred_share: it needs a claim_age above {pension_age}", pension_age=pension_age
            )
        )
    return round(12 * years_late)


def _child_months(scenario: Scenario, person: Person) -> float:
    """All the months for children who are named, or half of those that the scenario assumes."""
    if person.children:
        births = sorted(person.children)
        return float(child_credit_months(scenario.law, births, children=len(births)))
    children = scenario.members.children.at(person.birth_year)
    assumed_births = list(person.birth_year + AGES_AT_BIRTHS)
    return float(child_credit_months(scenario.law, assumed_births, children=children)) / PARENTS


def _military_months(scenario: Scenario, person: Person) -> float:
    served = person.military_months
    if served is None:
        served = int(scenario.members.military_months.at(person.birth_year)) * person.is_male
    year_ended = person.military_end or person.birth_year + AGE_AFTER_SERVICE
    return float(military_credit_months(scenario.law, year_ended, months_served=served))


def _years_needed(scenario: Scenario, person: Person, paid: Statement, start: int) -> float:
    law = scenario.law
    was_regional = bool(paid.regional.any())
    special = has_special_pension(law, birth_month=person.born, was_regional=was_regional)
    refund_year = person.birth_year + int(law.at("refund_age", person.birth_year))
    return float(years_needed(law, min(refund_year, start // 12), special_pension=special))


def _check_early_or_late(old_age: OldAge) -> None:
    award = old_age.award
    if old_age.months_late and not old_age.qualifies:
        raise InputError(
            message(
                "claim_age: {months:g} months earn no pension to claim early or late",
                months=12 * award.insured_years,
            )
        )
    if old_age.months_late < 0 and old_age.person.earnings > award.a_value:
        raise InputError(
            message(
                "earnings: an early pension allows at most {a_value:,.0f} won, the A value",
                a_value=award.a_value,
            )
        )
