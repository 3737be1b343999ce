"""Survivor pensions in payment: year by sex by age of the survivor, from the opening year."""

import numpy as np

from kpension.arrays import Floats
from kpension.fund.national.basis import Basis
from kpension.fund.national.inputs import COMMON
from kpension.fund.national.insured_record import InsuredRecord
from kpension.fund.stocks import Stock, starting_from, the_year_before, widowed
from kpension.law.national.survivor import beside_own_pension, survivor_pension
from kpension.population.ages import AGES
from kpension.population.figures import PointsBySex
from kpension.population.risks import RISKS

# It keeps a share of nobody from being 0 / 0.
_NOBODY = 1e-9


def survivor_pensions(basis: Basis, record: InsuredRecord, old_age: Stock) -> Stock:
    """They are drawn for life. `won` is nominal and yearly.

        entitled(t, age) = entitled(t - 1, age - 1) * survival(t, age) + awards(t, age)

    Amounts carried forward also rise with all pensions. A survivor with an old-age pension is
    counted under that one, and draws only a part of this one (Act art. 56). Survivors are as likely
    to have one as anyone of their sex and age. The opening totals are those after that rule.
    """
    left = _left_by_insured(basis, record) + _left_by_pensioners(basis, old_age)
    awarded_people = widowed(left.people)
    awarded_won = widowed(left.won)

    has_own_pension = np.minimum(old_age.people / np.maximum(basis.people, _NOBODY), 1)
    share_kept = beside_own_pension(basis.law, basis.cell_years, survivor_pension=1)
    counted_share = 1 - has_own_pension
    paid_share = counted_share + has_own_pension * share_kept

    opening = COMMON.opening.survivor
    pattern = opening.pattern(basis.people[0])
    first_people = opening.people * pattern / (pattern * counted_share[0]).sum()
    first_won = opening.won * pattern / (pattern * paid_share[0]).sum()

    entitled_people = starting_from(first_people, awarded_people, basis.survival)
    entitled_won = starting_from(first_won, awarded_won, basis.survival, basis.rises)
    return Stock(people=entitled_people * counted_share, won=entitled_won * paid_share)


def _left_by_insured(basis: Basis, record: InsuredRecord) -> Stock:
    """New pensions, by the sex and age of the member who died (Act art. 74)."""
    deaths = basis.insured * _dies_leaving_survivor(basis, RISKS.insured_leaves_survivor)
    pension = survivor_pension(
        basis.law,
        basis.cell_years,
        basic_amount=record.basic_amount,
        insured_years=record.insured_years,
    )
    return Stock(people=deaths, won=deaths * pension)


def _left_by_pensioners(basis: Basis, old_age: Stock) -> Stock:
    """The same for last year's old-age pensioners. Their pension stands for their basic amount."""
    chance = _dies_leaving_survivor(basis, RISKS.pensioner_leaves_survivor)
    deaths = chance * the_year_before(old_age.people[0], old_age.people)
    last_years_won = chance * the_year_before(old_age.won[0], old_age.won)
    won_drawn = last_years_won * (1 + basis.rises[:, None, None])
    won_left = survivor_pension(
        basis.law,
        basis.cell_years,
        basic_amount=won_drawn,
        insured_years=COMMON.survivor.pensioner_insured_years,
        old_age_pension=won_drawn,
    )
    return Stock(people=deaths, won=won_left)


def _dies_leaving_survivor(basis: Basis, leaves_survivor: PointsBySex) -> Floats:
    """The chance of dying * the published chance of a survivor * the calibrated multiplier."""
    return (1 - basis.survival) * (basis.inputs.survivor_cases * leaves_survivor.joined(AGES))
