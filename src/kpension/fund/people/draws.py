"""What each person may draw in some years, what they leave to a spouse, and the chance of each."""

from dataclasses import dataclass

import numpy as np

from kpension.arrays import Booleans, Floats, Integers
from kpension.benefits.whole.account import account_of
from kpension.benefits.whole.basic_pension import basic_pension_of
from kpension.benefits.whole.by_year import has_reached
from kpension.benefits.whole.course import Course
from kpension.benefits.whole.factored import Flow
from kpension.benefits.whole.flows import WholeFlows
from kpension.benefits.whole.old_age import split_on_divorce
from kpension.panel.people import People

# Of a chance. A difference of two that is smaller than this is zero.
_ROUNDING = 1e-12


@dataclass(frozen=True)
class Draws(People):
    """Arrays are person by year. Money is nominal won a month, for someone in that position."""

    # One value a person.
    spouse_is_assumed: Booleans
    spouse_birth_year: Integers
    spouse_female: Booleans

    contribution: Floats
    # From a funded account. It is drawn in any position.
    from_account: Floats
    pension: Floats
    allowance: Floats
    disabled_chance: Floats
    disability: Floats
    disabled_allowance: Floats

    spouse_alive: Floats
    with_dependant_chance: Floats
    with_pensioner_chance: Floats
    spouse_pension: Floats
    # If both are alive: the chance that a former spouse takes this much of the pension.
    split_chance: Floats
    split: Floats

    # What they have left to a living spouse, who draws it alone or beside their own pension.
    left_alone_chance: Floats
    left_alone: Floats
    left_beside_chance: Floats
    left_beside: Floats
    # The mean over both, less any pension that is given up for it.
    left_net: Floats


@dataclass(frozen=True)
class BasicDraws(People):
    """The chance of passing the means test, and the Basic Pension then, as in `Draws`."""

    passing_as_couple: Floats
    as_couple: Floats
    passing_alone: Floats
    alone: Floats
    # The part of that chance which is the poorest band's, and what they draw instead.
    poorest_as_couple: Floats
    as_poorest_couple: Floats
    poorest_alone: Floats
    as_poorest_alone: Floats


def draws_of(course: Course, years: Integers) -> Draws:
    """From the batch's whole flows."""
    flows = WholeFlows.of(course)
    survivors, spouse = flows.survivors, course.spouses.people

    def chance(flow: Flow) -> Floats:
        return _in_years(course, flow, years)

    def monthly(won: Flow, given: Floats | float = 1.0) -> Floats:
        return np.asarray(chance(won) / (12 * np.where(given > 0, given, np.inf)))

    always = Flow.of(np.ones((len(course.years), 1)))
    disabled = chance(flows.disability.chance)
    left, left_beside = chance(survivors.chance), chance(survivors.beside_chance)
    left_beside = np.where(left_beside > _ROUNDING * left, left_beside, 0)
    left_alone = np.where(left - left_beside > _ROUNDING * left, left - left_beside, 0)
    with_spouse = Flow.of(course.marriages.of_each(course.marriages.with_spouse))
    account = account_of(course, flows.history)
    paid = flows.contributions.paid + account.paid if account else flows.contributions.paid
    pension = monthly(flows.pension)
    split = split_on_divorce(course)
    split_chance = chance(Flow.of(has_reached(course.years, split.first_year)) * split.chance)
    return Draws(
        **course.batch.careers.identity(),
        spouse_is_assumed=np.full(len(spouse), course.spouses.are_assumed),
        spouse_birth_year=spouse.birth_year,
        spouse_female=spouse.female,
        contribution=monthly(paid),
        from_account=monthly(account.pension) if account else 0 * pension,
        pension=pension,
        allowance=monthly(flows.pensioners_allowance()),
        disabled_chance=disabled,
        disability=monthly(flows.disability.won, given=disabled),
        disabled_allowance=monthly(always * flows.disabled_allowance()),
        spouse_alive=chance(course.spouse_alive),
        with_dependant_chance=chance(flows.with_dependant),
        with_pensioner_chance=chance(with_spouse) * chance(course.spouse_drawing),
        spouse_pension=monthly(always * course.index * spouse.size),
        split_chance=split_chance,
        split=pension * split.share[:, None] * (split_chance > 0),
        left_alone_chance=left_alone,
        left_alone=monthly(survivors.won - survivors.beside_won, given=left_alone),
        left_beside_chance=left_beside,
        left_beside=monthly(survivors.beside_won, given=left_beside),
        left_net=monthly(survivors.won - survivors.forgone_won, given=left),
    )


def basic_draws_of(course: Course, years: Integers) -> BasicDraws:
    """Zero for those who are too young."""
    basic = basic_pension_of(course)
    covered = basic.covered
    poorest = basic.poorest or covered
    has_poorest = basic.poorest is not None

    def in_years(by_year: Floats) -> Floats:
        return _in_years(course, Flow.of(by_year, basic.when_old), years)

    return BasicDraws(
        **course.batch.careers.identity(),
        passing_as_couple=in_years(covered.passing_as_couple),
        as_couple=in_years(covered.won_as_couple) / 12,
        passing_alone=in_years(covered.passing_alone),
        alone=in_years(covered.won_alone) / 12,
        poorest_as_couple=in_years(poorest.passing_as_couple) * has_poorest,
        as_poorest_couple=in_years(poorest.won_as_couple) / 12,
        poorest_alone=in_years(poorest.passing_alone) * has_poorest,
        as_poorest_alone=in_years(poorest.won_alone) / 12,
    )


def _in_years(course: Course, flow: Flow, years: Integers) -> Floats:
    """Person by year."""
    return flow.in_rows(years - course.years[0], len(course.people)).T
