"""What one member pays and can expect to draw, by year since birth, in the won of each year."""

import numpy as np

from kpension.arrays import Floats
from kpension.benefits.member.money import applied_year, wage_growth_to_come
from kpension.benefits.member.old_age import OldAge
from kpension.benefits.member.person import Sex
from kpension.benefits.member.record import monthly_contributions
from kpension.files.spellings import sex_in
from kpension.law.national.rounding import cut_to
from kpension.mortality.gompertz import START_AGE
from kpension.mortality.life_tables import LAST_AGE
from kpension.scenario.scenario import Scenario

# The last year of age ends in the calendar year after.
AGES = np.arange(LAST_AGE + 2)


def contributions_by_age(old_age: OldAge) -> Floats:
    """At each of AGES, with the employer's part."""
    birth_year = old_age.person.birth_year
    by_month = monthly_contributions(old_age.scenario, old_age.paid, birth_year)
    ages_paid = old_age.paid.months // 12 - birth_year
    in_todays_won = np.bincount(ages_paid, by_month, minlength=len(AGES))
    return in_todays_won * wage_growth_to_come(old_age.scenario, birth_year + AGES)


def benefits_by_age(old_age: OldAge) -> Floats:
    """The old-age pension without allowances, or else the refund."""
    years = old_age.person.birth_year + AGES
    share_paid = old_age.scenario.law.financing_factor.at(years)
    if old_age.qualifies:
        return share_paid * _expected_pensions(old_age)
    won = old_age.refund() * wage_growth_to_come(old_age.scenario, old_age.refund_year)
    return share_paid * np.where(years == old_age.refund_year, won, 0)


def survival(scenario: Scenario, birth_year: int, sex: Sex | None, quintile: int | None) -> Floats:
    """The chance of being alive at each of AGES, for someone who lives to 60.

    It is the mean over the sexes or the quintiles where one is not given.
    """
    [curves] = scenario.mortality.survival(np.array([birth_year]))
    if sex is not None:
        curves = curves[[int(sex_in(sex) == "female")]]
    if quintile is not None:
        curves = curves[:, [quintile - 1]]
    from_60 = curves.mean(axis=(0, 1))
    alive = np.zeros(len(AGES))
    alive[:START_AGE] = 1
    alive[START_AGE : START_AGE + len(from_60)] = from_60
    return alive


def _expected_pensions(old_age: OldAge) -> Floats:
    """Survival goes by the year of age, and the sums by the calendar year."""
    scenario = old_age.scenario
    person = old_age.person
    months = person.born + 1 + np.arange(12 * len(AGES))

    award_year = applied_year(old_age.award.start)
    indexation = scenario.pension_index(applied_year(months)) / scenario.pension_index(award_year)
    won_of_the_award = wage_growth_to_come(scenario, award_year - 1)
    alive = np.repeat(survival(scenario, person.birth_year, person.sex, person.quintile), 12)

    expected = _as_awarded(old_age, months) * won_of_the_award * indexation * alive
    by_year = np.bincount(months // 12 - person.birth_year, expected)
    return np.asarray(by_year[: len(AGES)])


def _as_awarded(old_age: OldAge, months: np.ndarray) -> Floats:
    """Each month's payment before indexation, rounded, and after any earnings test."""
    monthly = np.zeros(len(months))
    for first_month in (old_age.award.start, old_age.first_payment):
        payment = old_age.payment(first_month, with_allowances=False)
        monthly[months >= first_month] = cut_to(10, payment / old_age.indexation(first_month))
    for month in old_age.tested_months:
        uncut = old_age.payment(month, with_allowances=False)
        if uncut:
            cut = old_age.earnings_cut(month)
            monthly[months == month] *= (
                old_age.payment(month, cut=cut, with_allowances=False) / uncut
            )
    return monthly
