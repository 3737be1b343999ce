"""The value of what service before the first projected year has earned.

Everyone lives and works on as in the projection, but later years add no pension and no refund.
They still count towards the ten years and towards cover, and their incomes towards the B value.
"""

from dataclasses import replace
from functools import partial

import numpy as np

from kpension.arrays import Floats, Integers, share_of
from kpension.benefits.whole.counting import Counting
from kpension.benefits.whole.course import Course
from kpension.benefits.whole.flows import WholeFlows
from kpension.benefits.whole.society import LARGEST_AGE_GAP
from kpension.fund.indicators import worth_at_start
from kpension.fund.national.claims import pension_years
from kpension.fund.national.inputs import inputs_named
from kpension.fund.national.model import national_flows
from kpension.fund.national.service import service
from kpension.fund.people.passes import each_batch
from kpension.law.national.act import STATUTORY
from kpension.law.schedule import Schedule
from kpension.mortality.life_tables import LAST_AGE
from kpension.panel.careers import Careers
from kpension.panel.people import PAYING_AGES
from kpension.scenario.national_pension import NationalPension
from kpension.scenario.scenario import Scenario, unfinanced


def accrued_liability(scenario: Scenario, careers: Careers | None) -> float:
    """In won as the first projected year opens. Without `careers` it is the cohort model's.

    It is NaN under another formula than the Act's, which does not say what each year earns.
    """
    if scenario.law.formula != STATUTORY:
        return np.nan
    closed = _closed(scenario)
    first_year = scenario.first_projected_year
    last_cohort = first_year - 1 - int(PAYING_AGES[0])
    years = np.arange(first_year, last_cohort + LARGEST_AGE_GAP + LAST_AGE + 1)
    won = _of_people(closed, careers, last_cohort, years) if careers else _of_cohorts(closed, years)
    return float(won @ worth_at_start(scenario.economy, years))


def _closed(scenario: Scenario) -> Scenario:
    """A year that is paid into a funded account brings the fund nothing, and earns nothing from it.

    This is no `reform`, which would move an adjustment that starts at the first deficit.
    """
    scenario = unfinanced(scenario)
    schedules = dict(scenario.law.schedules)
    for rule, value in {"funded_share": 1, "minimum_pension": 0}.items():
        later = Schedule.of({scenario.first_projected_year: value})
        schedules[rule] = schedules[rule].replaced_by(later)
    law = replace(scenario.law, schedules=schedules)
    return replace(scenario, scheme=NationalPension(law, scenario.members))


def _of_cohorts(closed: Scenario, years: Integers) -> Floats:
    """That model's refunds ignore the rate, so those of the later years are taken out here."""
    last_year = int(years[-1])
    columns = national_flows(closed, last_year).columns
    served = service(inputs_named(closed.fund.inputs), closed.base, last_year)
    refunded = served.income_unqualified
    is_later = served.calendar_years >= years[0]
    later_share = share_of((refunded * is_later).sum(axis=(1, 2)), refunded.sum(axis=(1, 2)))
    by_year = np.interp(years, pension_years(closed.law, served.cohorts), later_share)
    return np.asarray(columns["benefits_krw"] - by_year * columns["refunds_krw"])


def _of_people(closed: Scenario, careers: Careers, last_cohort: int, years: Integers) -> Floats:
    work = partial(_by_year, years=years)
    of_batches = each_batch(
        careers, closed, work, last_cohort=last_cohort, last_year=int(years[-1]), label="Valuing"
    )
    return sum(of_batches, np.zeros(len(years)))


def _by_year(course: Course, factors: Floats, years: Integers) -> Floats:
    won = _of_batch(course, factors, int(years[0]))
    return np.asarray(np.interp(years, course.years, won, left=0, right=0))


def _of_batch(course: Course, factors: Floats, first_year: int) -> Floats:
    """An allowance is a flat sum, so it counts by the share of the record that came before.

    All that is still paid in is the repayment of old refunds, which is the price of those spells.
    """
    paid = course.batch.service
    earlier_years = paid.years_paid @ (course.batch.years < first_year)
    earlier_share = share_of(earlier_years, paid.total_years)
    flows = WholeFlows.of(course)
    flows = replace(flows, with_dependant=flows.with_dependant * earlier_share)

    own = Counting.of_members(course, factors)
    spouses = Counting.of_spouses(course, factors, course.spouses.people.weight)
    if_alive = flows.old_age_won + flows.disability_won + flows.disability.lump_sums
    won = own.total(if_alive, expected=flows.contributions.expected_refunds)
    won -= own.total(flows.contributions.paid)
    return won + spouses.total(flows.survivors.won) - spouses.total(flows.survivors.forgone_won)
