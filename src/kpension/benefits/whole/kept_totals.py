"""The built-in people's totals under the last few scenarios, kept so that they are summed once.

A reform's lifetimes, its fund and its financing all go through the same cohorts. Whichever comes
first leaves each batch's totals here. They have the same digits whoever works them out.
"""

from collections import deque
from dataclasses import dataclass, field, replace
from weakref import ref

from kpension.benefits.whole.recent import what_pensions_rest_on
from kpension.benefits.whole.totals import Totals
from kpension.panel.careers import Careers
from kpension.scenario.keys import LATEST_YEAR
from kpension.scenario.scenario import Scenario

# Each takes some 3 MiB.
MOST_SCENARIOS = 32


@dataclass
class KeptTotals:
    """Of one scenario: by each batch's birth years, the last year reached and the totals."""

    _known: dict[range, tuple[int, Totals]] = field(default_factory=dict)

    def keep(self, span: range, totals: Totals, last_year: int) -> None:
        """A course that ended before `last_year` reaches any year."""
        is_whole = totals.years[-1] < last_year
        reached = LATEST_YEAR if is_whole else last_year
        self._known[span] = reached, totals

    def of_batch(self, span: range, last_year: int, *, with_people: bool) -> Totals | None:
        """None unless they are known that far, and have all that is asked for."""
        reached, totals = self._known.get(span, (0, None))
        if totals is None or reached < last_year or (with_people and not totals.people):
            return None
        return totals if with_people else replace(totals, people={})


# The people are not kept from being freed.
_KEPT: deque[tuple[ref[Careers], object, KeptTotals]] = deque(maxlen=MOST_SCENARIOS)


def kept_totals(koreans: Careers, scenario: Scenario) -> KeptTotals:
    """For people whose cohorts are each taken whole."""
    law = scenario.law
    returns = scenario.economy.fund_return if law.has_funded_accounts else None
    basis_of_totals = what_pensions_rest_on(scenario), law, returns
    for people, basis, kept in list(_KEPT):
        if people() is koreans and basis == basis_of_totals:
            return kept
    kept = KeptTotals()
    # A user's function can change while it stays the same object.
    if not callable(law.formula):
        _KEPT.append((ref(koreans), basis_of_totals, kept))
    return kept
