"""The built-in people's pensions under the last few scenarios, kept so that they are found once.

A valuation, its fund and its financing all need them, and so does any reform that changes only
what is paid in.
"""

from collections import deque
from dataclasses import dataclass, replace

from kpension.benefits.whole.basis import Basis
from kpension.benefits.whole.census import Census
from kpension.benefits.whole.means_test import Thresholds
from kpension.panel.careers import Careers
from kpension.scenario.members import ZERO
from kpension.scenario.scenario import Scenario

_PAYING_IN = (
    "contribution_rate",
    "contribution_subsidy",
    "contribution_subsidy_limit",
    "child_credit_state_share",
    "military_credit_state_share",
)


@dataclass(frozen=True)
class _Kept:
    koreans: Careers
    basis_of_pensions: object
    census: Census
    thresholds: Thresholds


_KEPT: deque[_Kept] = deque(maxlen=2)


def korea_under(
    koreans: Careers, basis: Basis, usual_last_cohort: int
) -> tuple[Census, Thresholds]:
    """Their census for all the basis's birth years, and the means test's thresholds.

    Only a long projection needs those born after `usual_last_cohort`, so they are not kept.
    """
    kept = _kept(koreans, basis, usual_last_cohort)
    last_cohort = int(basis.cohorts[-1])
    if last_cohort == usual_last_cohort:
        return kept.census, kept.thresholds
    return Census.of(koreans, basis, last_cohort, earlier=kept.census), kept.thresholds


def _kept(koreans: Careers, basis: Basis, last_cohort: int) -> _Kept:
    basis_of_pensions = what_pensions_rest_on(basis.scenario)
    for kept in list(_KEPT):
        if kept.koreans is koreans and kept.basis_of_pensions == basis_of_pensions:
            return kept

    census = Census.of(koreans, basis, last_cohort)
    kept = _Kept(koreans, basis_of_pensions, census, Thresholds.of(basis, census))
    # A user's function can change while it stays the same object.
    if not callable(basis.law.formula):
        _KEPT.append(kept)
    return kept


def what_pensions_rest_on(scenario: Scenario) -> object:
    """All of it but its name, who pays in how much, its returns and its discounting."""
    law = scenario.law
    return (
        replace(law.without(_PAYING_IN), financing_rate=type(law).financing_rate),
        replace(scenario.economy, discount_rate="wage_growth", discount_spread=0, fund_return=None),
        scenario.base,
        scenario.members,
        type(scenario.members.basic_pension),
        scenario.mortality,
        replace(scenario.fund, state_subsidy=ZERO, state_subsidy_krw=ZERO),
    )
