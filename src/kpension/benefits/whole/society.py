"""All that must be known of everyone before any one cohort's whole lives can be worked out."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from kpension.arrays import Floats
from kpension.benefits.whole.basis import Basis
from kpension.benefits.whole.batch import Batch
from kpension.benefits.whole.batching import LONGEST_SPAN, end_of_span
from kpension.benefits.whole.census import Census, Spouses
from kpension.benefits.whole.headcounts import headcount_factors
from kpension.benefits.whole.lending import Families, lent_credits, lent_spouses, typical_families
from kpension.benefits.whole.pensions import Pensioners, Pensions, pensioners_of, pensions_of
from kpension.benefits.whole.recent import korea_under
from kpension.files.messages import message
from kpension.law.national.credits import Credits
from kpension.panel.careers import Careers
from kpension.panel.details import DetailedCareers
from kpension.population.korea.axes import COHORTS
from kpension.population.korea.inputs import inputs_with
from kpension.population.korea.people import korean_careers
from kpension.scenario.scenario import Scenario

# A built-in person's spouse is born at most this much later.
LARGEST_AGE_GAP = max(map(abs, inputs_with({}).families.age_gap))


@dataclass(frozen=True)
class Family:
    """Some people with their own pensions, and their spouses."""

    people: Pensioners
    pensions: Pensions
    spouses: Spouses


class Society:
    """Some careers under one scenario, with Korea's built-in people around them.

    Those set the Basic Pension's means test, and lend families to careers that name no partners.
    It can follow any birth year up to `last_cohort`.
    """

    def __init__(self, careers: Careers, scenario: Scenario, last_cohort: int) -> None:
        koreans = careers if careers.all_of_korea else korean_careers()
        has_own = not careers.all_of_korea and _name_partners(careers)
        last_own = max(int(part.birth_year.max()) for part in careers.parts) if has_own else 0
        last_cohort = max(last_cohort, COHORTS[-1], last_own)
        self.basis = Basis(scenario, _with_spouses(last_cohort))
        self.korea, self.thresholds = korea_under(koreans, self.basis, _with_spouses(COHORTS[-1]))
        self._own = self.korea if careers.all_of_korea else None
        if has_own:
            self._own = Census.of(careers, self.basis, last_own)
        self._typical: dict[int, Families] = {}

    def headcounts(self, last_year: int) -> Floats:
        """What multiplies the built-in people's weights, as `headcount_factors` gives it."""
        return headcount_factors(self.basis, self.korea, last_year)

    def family_of(self, batch: Batch) -> Family:
        """Their own, or else assumed ones. A career copied to a later birth year has none."""
        if not self._own or batch.birth_year[0] != batch.careers.birth_year[0]:
            typical = [self._typical_families(year) for year in batch.birth_years.tolist()]
            credits = lent_credits(self.basis, typical, batch)
            pensions = pensions_of(self.basis, batch, credits)
            people = pensioners_of(self.basis, batch, pensions, credits)
            return Family(people, pensions, lent_spouses(typical, batch))

        rows = self._own.rows_of(batch)
        people, pensions = self._own.people.take(rows), self._own.pensions.take(rows)
        credits = Credits(people.child_years, people.military_years)
        if not np.array_equal(pensions.paid_years, batch.service.total_years):
            # Such as careers that were all given one length, to see what that changes.
            pensions = pensions_of(self.basis, batch, credits)
            people = pensioners_of(self.basis, batch, pensions, credits)
        elif not np.array_equal(people.quintile, batch.quintile):
            people = pensioners_of(self.basis, batch, pensions, credits)
        return Family(people, pensions, self._own.spouses_at(rows))

    def _typical_families(self, birth_year: int) -> Families:
        if birth_year not in self._typical:
            self._typical[birth_year] = typical_families(self.korea, birth_year)
        return self._typical[birth_year]


def _with_spouses(last_cohort: int) -> int:
    """The last birth year that is needed for the spouses of those born up to this one."""
    return end_of_span(int(last_cohort) + LARGEST_AGE_GAP, LONGEST_SPAN)


def family_notices(careers: Careers) -> Iterator[str]:
    """What a reader of these people's whole lives should know."""
    if not _name_partners(careers):
        yield (
            message(
                "These careers name no partners. Each person is given the typical family of "
                "the synthetic people of their sex, birth year and income quintile. "
                "Survivor pensions, allowances, credits and the Basic Pension rest on that."
            )
        )


def _name_partners(careers: Careers) -> bool:
    for part in careers.parts:
        if not isinstance(part, DetailedCareers):
            return False
        if part.partner_ids.null_count < len(part):
            return True
    return False
