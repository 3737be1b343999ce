"""Survivor pensions in structural mode."""

import numpy as np

from kpension.arrays import Floats
from kpension.fund.aggregate.basis import Basis
from kpension.fund.aggregate.disability import share_paid_to
from kpension.fund.aggregate.inputs import REPORT, at_member_ages
from kpension.law.national.survivor import survivor_pension
from kpension.population.ages import yearly_total


def survivor_pensions(basis: Basis, *, old_age: Floats, disability: Floats) -> Floats:
    """Each year's total in nominal won. The two pensions in payment are year by sex by age.

        awards = deaths * chance of a survivor * survivor pension (Act art. 74)

    A pensioner's own pension stands for their basic amount.
    """
    law = basis.law
    of_members = _deaths_of_members(basis) * survivor_pension(
        law, basis.cell_years, basic_amount=basis.basic_amount, insured_years=basis.insured_years
    )
    pensions = old_age + disability * share_paid_to(basis, REPORT.survivor.disability_grades)
    of_pensioners = basis.death_probability * survivor_pension(
        law, basis.cell_years, basic_amount=pensions, insured_years=basis.insured_years
    )
    return _drawn_for_their_terms(basis, REPORT.survivor.chance * (of_members + of_pensioners))


def _deaths_of_members(basis: Basis) -> Floats:
    """At members' own death rates, which fall as the population's do."""
    workplace = basis.members.workplace * at_member_ages(REPORT.by_age.workplace_deaths)
    self_paying = basis.members.self_paying * at_member_ages(REPORT.by_age.regional_deaths)
    trend = basis.death_probability / basis.death_probability[0]
    return np.asarray((workplace + self_paying) * trend)


def _drawn_for_their_terms(basis: Basis, awards: Floats) -> Floats:
    """Pensions keep their real value. The opening stock runs off in a straight line."""
    prices = basis.economy.price_index(basis.years)
    years_elapsed = basis.years - REPORT.base_year
    opening_share_left = np.maximum(1 - years_elapsed / REPORT.survivor.opening_years, 0)
    real_won = opening_share_left * REPORT.survivor.opening.won / prices[0]

    # The base year's awards are already in the opening stock.
    real_awards = awards * ((years_elapsed > 0) / prices)[:, None, None]
    for term in REPORT.survivor.terms:
        awarded = yearly_total(real_awards * term.ages.mask)
        still_drawn = np.convolve(awarded, np.ones(term.years))[: len(awarded)]
        real_won = real_won + still_drawn
    return np.asarray(real_won * prices)
