"""Old-age pensions in structural mode.

The report prints no claim rates, so the awards are those that give its printed pensioners, and all
come at the pension age.
"""

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.fund.aggregate.basis import Basis
from kpension.fund.aggregate.inputs import REPORT
from kpension.fund.stocks import starting_from
from kpension.law.national.contributions import compulsory_ages
from kpension.population.ages import AGES, older
from kpension.population.figures import joined


def printed_pensioners(years: Integers) -> Floats:
    """The number of old-age pensioners in each year."""
    return 1000 * joined(REPORT.old_age.pensioners_thousands, years)


def old_age_pensions(basis: Basis) -> Floats:
    """In nominal won a year, year by sex by age.

    award = earned pension - the report's cut for short service * basic amount
    """
    short = REPORT.old_age.short_service
    is_short = (basis.insured_years >= short.from_years) & (basis.insured_years < short.under_years)
    pension = basis.earned_pension - is_short * short.cut * basis.basic_amount

    opening = REPORT.old_age.opening
    opening_shares = opening.shares(basis.members.everyone[0])
    claims = _claims(basis, opening.people * opening_shares)
    first_won = opening.won * opening_shares
    return starting_from(first_won, claims * pension, basis.survival, basis.rises)


def _claims(basis: Basis, opening_pensioners: Floats) -> Floats:
    """Nobody reaches the pension age in a year in which it rises, so the next makes that up.

    Claims are split between the sexes as members are at the last age of compulsory membership.
    """
    wanted = printed_pensioners(basis.years)
    survival = basis.survival
    claims = np.zeros(survival.shape)
    pensioners = opening_pensioners
    for row, year in enumerate(basis.years[1:].tolist(), start=1):
        pensioners = older(pensioners) * survival[row]
        is_pension_age = basis.law.at("pension_age", year - AGES) == AGES
        if is_pension_age.any():
            last_paying_age = compulsory_ages(basis.law, year)[-1]
            pattern = np.outer(basis.members.everyone[row, :, last_paying_age], is_pension_age)
            missing = max(wanted[row] - pensioners.sum(), 0)
            claims[row] = missing * pattern / pattern.sum()
        pensioners = pensioners + claims[row]
    return claims
