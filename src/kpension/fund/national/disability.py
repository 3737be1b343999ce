"""Disability pensions in payment: year by sex by age, from the opening year."""

import numpy as np

from kpension.fund.national.basis import Basis
from kpension.fund.national.inputs import COMMON
from kpension.fund.national.insured_record import InsuredRecord
from kpension.fund.stocks import Stock, starting_from
from kpension.law.national.disability import disability_pension
from kpension.population.ages import AGES
from kpension.population.risks import RISKS


def disability_pensions(basis: Basis, record: InsuredRecord) -> Stock:
    """They are drawn for life. `won` is nominal and yearly.

        cases               = insured * published rate * calibrated multiplier
        pensioners(t, age)  = pensioners(t - 1, age - 1) * survival(t, age) + awards(t, age)

    Each grade's share of the cases is awarded that grade's pension (Act art. 68).
    """
    incidence = basis.inputs.disability_cases * RISKS.disability.grown(AGES)
    cases = basis.insured * incidence

    awarded_share = 0.0
    won_a_case = np.zeros(cases.shape)
    for grade, share in COMMON.disability.share_of_cases_by_grade.items():
        pension = disability_pension(
            basis.law, basis.cell_years, grade=grade, basic_amount=record.basic_amount
        )
        awarded_share += share
        won_a_case += share * pension

    opening = COMMON.opening.disability
    pattern = opening.pattern(basis.people[0])
    first_people = opening.people * pattern / pattern.sum()
    first_won = opening.won * pattern / pattern.sum()
    return Stock(
        people=starting_from(first_people, cases * awarded_share, basis.survival),
        won=starting_from(first_won, cases * won_a_case, basis.survival, basis.rises),
    )
