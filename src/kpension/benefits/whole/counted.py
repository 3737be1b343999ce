"""Who is counted in each year: members, pensioners, and those who draw the Basic Pension."""

from dataclasses import replace

import numpy as np

from kpension.arrays import Floats
from kpension.benefits.whole.basic_pension import BasicPension
from kpension.benefits.whole.basis import in_years
from kpension.benefits.whole.by_year import has_reached
from kpension.benefits.whole.counting import Figures
from kpension.benefits.whole.course import Course
from kpension.benefits.whole.factored import Flow
from kpension.benefits.whole.flows import WholeFlows
from kpension.benefits.whole.headcounts import standing_for
from kpension.benefits.whole.old_age import split_on_divorce
from kpension.panel.details import MemberType, in_detail


def members_counted(flows: WholeFlows, basic: BasicPension) -> dict[str, Flow]:
    """The exempt are regional members, as the pension service counts them."""
    course = flows.course
    batch, is_early = course.batch, course.people.claimed_early
    member_type = batch.by_period(in_detail(batch.careers).member_type).T[course.as_member]
    is_regional = member_type == MemberType.REGIONAL.value
    is_exempt = member_type == MemberType.EXEMPT.value
    return {
        "workplace": Flow.of(member_type == MemberType.WORKPLACE.value),
        "regional": Flow.of(is_regional | is_exempt),
        "voluntary": Flow.of(member_type == MemberType.VOLUNTARY.value),
        "drawing": flows.drawing_chance,
        "disabled": flows.disability.chance,
        "drawing_early": flows.drawing_chance * is_early,
        "early": flows.old_age_won * is_early,
        "basic": basic.won,
        "drawing_basic": basic.chance(),
    }


def spouses_counted(flows: WholeFlows) -> dict[str, Flow]:
    """With the old-age pensions that early claimers give up."""
    survivors, is_early = flows.survivors, flows.course.spouses.people.claimed_early
    return {
        "drawing": survivors.chance,
        "drawing_both": survivors.beside_chance,
        "giving_up": survivors.instead_chance,
        "giving_up_early": survivors.instead_chance * is_early,
        "forgone_early": survivors.forgone_won * is_early,
    }


def people_from(own: Figures, spouses: Figures, are_assumed: bool) -> Figures:
    """From the yearly sums of those flows, by the names of the fund's columns.

    An assumed spouse who gives up their own pension was never counted as drawing it.
    """
    is_counted = not are_assumed
    return {
        "insured_workplace": own["workplace"],
        "insured_regional": own["regional"],
        "insured_voluntary": own["voluntary"],
        "old_age_pensioners": own["drawing"] - is_counted * spouses["giving_up"],
        "disability_pensioners": own["disabled"],
        "survivor_pensioners": spouses["drawing"],
        "with_two_pensions": is_counted * spouses["drawing_both"],
        "early_pensioners": own["drawing_early"] - is_counted * spouses["giving_up_early"],
        "early_krw": own["early"] - is_counted * spouses["forgone_early"],
        "basic_pension_krw": own["basic"],
        "basic_pensioners": own["drawing_basic"],
    }


def split_alone(course: Course, factors: Floats, spouse_weight: Floats) -> Floats:
    """Former spouses whose only old-age pension is their share of the member's."""
    split = split_on_divorce(course)
    spouse = replace(course.spouses.people, weight=spouse_weight)
    waits_for_own = (spouse.pension_chance == 0) | (spouse.first_payment_year > split.first_year)
    people = np.flatnonzero((split.chance > 0) & waits_for_own)
    member, spouse = course.people.take(people), spouse.take(people)
    years = course.years[course.as_pensioner]

    couples = np.minimum(standing_for(member, factors, years), standing_for(spouse, factors, years))
    couples *= in_years(course.basis.alive, member.curve, years)
    couples *= in_years(course.basis.alive, spouse.curve, years)
    has_own = spouse.drawing_chance(years)
    chance = has_reached(years, split.first_year[people]) * split.chance[people] * (1 - has_own)
    by_year = np.zeros(len(course.years))
    by_year[course.as_pensioner] = np.vecdot(couples, chance)
    return by_year
