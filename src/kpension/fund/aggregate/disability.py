"""Disability benefits in structural mode: nominal won a year, year by sex by age."""

from collections.abc import Iterable

import numpy as np

from kpension.arrays import Floats
from kpension.fund.aggregate.basis import Basis
from kpension.fund.aggregate.inputs import REPORT, at_member_ages
from kpension.fund.stocks import starting_from, the_year_before
from kpension.law.national.disability import PENSION_GRADES, disability_lump_sum, disability_pension
from kpension.population.ages import AGES
from kpension.population.figures import PointsBySex


def disability_pensions(basis: Basis) -> Floats:
    """Awards = last year's members * incidence * the mean pension of the grades (Act art. 68)."""
    mean_pension = _share_of_basic_amount(basis, PENSION_GRADES) * basis.basic_amount
    awards = _cases(basis, REPORT.by_age.disability) * mean_pension
    staying = basis.survival * (REPORT.disability.last_age >= AGES)

    opening = REPORT.disability.opening
    first_won = opening.won * opening.shares(basis.members.everyone[0])
    return starting_from(first_won, awards, staying, basis.rises)


def disability_lump_sums(basis: Basis) -> Floats:
    """Last year's members * the incidence of grade 4 * its lump sum."""
    lump_sum = disability_lump_sum(
        basis.law, basis.cell_years, yearly_basic_amount=basis.basic_amount
    )
    return _cases(basis, REPORT.by_age.disability_lump_sum) * lump_sum


def share_paid_to(basis: Basis, grades: Iterable[int]) -> Floats:
    """The share of the pensions in payment that goes to these grades, year by 1 by 1.

    It is taken to be their share of the year's awards, and is zero in a year that has none.
    """
    of_these = _share_of_basic_amount(basis, grades)
    of_all = _share_of_basic_amount(basis, PENSION_GRADES)
    return np.asarray(of_these / np.where(of_all > 0, of_all, 1))


def _share_of_basic_amount(basis: Basis, grades: Iterable[int]) -> Floats:
    """What these grades get, averaged over all recipients: year by 1 by 1."""
    recipients = REPORT.disability.recipients_by_grade
    total = np.zeros(basis.cell_years.shape)
    for grade in grades:
        share = disability_pension(basis.law, basis.cell_years, grade=grade, basic_amount=1)
        total += recipients[grade] * share
    return total / sum(recipients.values())


def _cases(basis: Basis, incidence: PointsBySex) -> Floats:
    members = basis.members.everyone
    return the_year_before(members[0], members) * at_member_ages(incidence)
