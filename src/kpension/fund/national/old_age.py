"""Old-age pensions in payment: year by sex by age, from the opening year."""

from dataclasses import dataclass

import numpy as np

from kpension.arrays import Floats
from kpension.fund.national.basis import Basis
from kpension.fund.national.claims import Claims, claims, last_opening_cohort
from kpension.fund.national.inputs import COMMON
from kpension.fund.stocks import Stock
from kpension.law.national.old_age import Accrual, accrual_rates, claim_factor, earned_pension
from kpension.population.ages import AGES


@dataclass(frozen=True)
class OldAgePensions:
    """The `early` ones, which were claimed before the pension age, are part of the `total`."""

    total: Stock
    early: Stock


def old_age_pensions(basis: Basis) -> OldAgePensions:
    """Those of the cohorts that the opening stock has, and those worked out for younger ones.

    pensioners = people * share with enough years * share that has claimed
    pension    = earned pension * claim factor * A value of the award * rises since the award
    """
    claim = claims(basis)
    is_modelled = basis.service.cohorts > last_opening_cohort(basis.base.law)
    share = claim.share * is_modelled[:, None]
    earned = _earned_by_cohort(basis)

    modelled = _in_payment(basis, claim, share, earned)
    early = _in_payment(basis, claim, share * (claim.years_early > 0), earned)
    return OldAgePensions(total=modelled + _of_opening_cohorts(basis, modelled), early=early)


def _earned_by_cohort(basis: Basis) -> Floats:
    """The monthly pension for each head, as a multiple of the A value, cohort by sex.

    It counts service at every age of paying, even for the few who claim before the last.
    """
    service = basis.service
    rates = accrual_rates(basis.law, service.calendar_years)
    accrued = Accrual(
        on_a=(service.paying_qualified * rates.on_a).sum(axis=-1),
        on_b=(service.income_qualified * rates.on_b).sum(axis=-1),
    )
    # Each year's share of B is already weighted by its payers' B over A.
    return basis.inputs.old_age_level * earned_pension(accrued, a_value=1, b_value=1)


def _in_payment(basis: Basis, claim: Claims, share: Floats, earned: Floats) -> Stock:
    """The pensions of this `share` of each cohort, which is cohort by choice of claim."""
    claim_age = claim.year - basis.service.cohorts[:, None]
    has_claimed = claim_age[..., None] <= AGES
    factor = claim_factor(basis.law, claim.year, months_late=-12 * claim.years_early)
    a_value_before_rises = basis.a_value(claim.year) / basis.pension_index(claim.year)

    def over_claims_made(of_choice: Floats) -> Floats:
        """Cohort by 1 by age."""
        return np.asarray(np.einsum("ck,cka->ca", of_choice, has_claimed)[:, None])

    drawing = basis.service.qualified_share[..., None] * over_claims_made(share)
    before_rises = earned[..., None] * over_claims_made(share * factor * a_value_before_rises)
    monthly_won = basis.by_year(before_rises) * basis.pension_index(basis.cell_years)
    return Stock(people=basis.people * basis.by_year(drawing), won=basis.people * 12 * monthly_won)


def _of_opening_cohorts(basis: Basis, modelled: Stock) -> Stock:
    """The published opening stock, less the early pensions that are already `modelled`.

    All in it draw the same amount, and they keep their assumed share of their cohort for life.
    """
    opening = COMMON.opening.old_age
    birth_year = basis.cell_years - AGES
    is_opening_cohort = birth_year <= last_opening_cohort(basis.base.law)
    fading = np.exp(-(COMMON.opening.year - birth_year) / opening.fading_years)
    pattern = basis.people * opening.weights.values[:, None] * (fading * is_opening_cohort)
    share_of_first_year = pattern / pattern[0].sum()

    first_people = opening.people - modelled.people[0].sum()
    first_won = basis.inputs.opening_pensions * (opening.won - modelled.won[0].sum())
    index = basis.pension_index(basis.cell_years)
    return Stock(
        people=first_people * share_of_first_year,
        won=first_won * (index / index[0]) * share_of_first_year,
    )
