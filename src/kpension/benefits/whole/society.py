"""All that must be known of everyone before any one cohort's whole lives can be worked out."""

from collections.abc import Iterator
from functools import cached_property

from kpension.arrays import Floats
from kpension.benefits.cohort import Cohort, credits_of
from kpension.benefits.whole.basis import Basis
from kpension.benefits.whole.census import Census, Spouses, each_ones
from kpension.benefits.whole.cohorts import Cohorts
from kpension.benefits.whole.headcounts import headcount_factors
from kpension.benefits.whole.lending import Families, lent_credits, lent_spouses, typical_families
from kpension.benefits.whole.means_test import thresholds
from kpension.law.national.credits import Credits
from kpension.panel.careers import Careers
from kpension.panel.details import DetailedCareers
from kpension.population.korea.axes import COHORTS
from kpension.population.korea.inputs import inputs_with
from kpension.population.korea.people import korean_careers
from kpension.scenario.scenario import Scenario

# A built-in person's spouse is born at most this much later.
LARGEST_AGE_GAP = max(map(abs, inputs_with({}).families.age_gap))


class Society:
    """Some careers under one scenario, with Korea's built-in people around them.

    Those set the Basic Pension's means test, and lend families to careers that name no partners.
    It can follow any birth year up to `last_cohort`.
    """

    def __init__(self, careers: Careers, scenario: Scenario, last_cohort: int) -> None:
        koreans = careers if careers.all_of_korea else korean_careers()
        own_cohorts = Cohorts.of(careers) if _name_partners(careers) else None
        known_cohorts = own_cohorts.quintile_limits if own_cohorts else ()
        last_cohort = max(last_cohort, COHORTS[-1], *known_cohorts)
        self.basis = Basis(scenario, last_cohort + LARGEST_AGE_GAP)
        self._own = Census.of(careers, own_cohorts, self.basis) if own_cohorts else None
        if self._own and careers.all_of_korea:
            self.korea = self._own
        else:
            self.korea = Census.of(koreans, Cohorts.of(koreans), self.basis)
        self._families: dict[int, Families] = {}

    @classmethod
    def of(cls, careers: Careers, scenario: Scenario, last_cohort: int) -> "Society":
        return cls(careers, scenario, last_cohort)

    def headcounts(self, last_year: int) -> Floats:
        """What multiplies the built-in people's weights, shaped like `Basis.alive`."""
        return headcount_factors(self.basis, self.korea, last_year)

    @cached_property
    def thresholds(self) -> Floats:
        """Of the means test, for each of the basis's years."""
        return thresholds(self.basis, self.korea)

    def family_of(self, cohort: Cohort) -> tuple[Spouses, Credits]:
        """Their own, or else assumed ones. A career copied to a later birth year has none."""
        if self._own and cohort.birth_year == cohort.careers.birth_year[0]:
            credits = each_ones(credits_of(self.basis.alone, cohort), len(cohort.quintile))
            return self._own.spouses_of(cohort), credits
        if cohort.birth_year not in self._families:
            self._families[cohort.birth_year] = typical_families(self.korea, cohort.birth_year)
        families = self._families[cohort.birth_year]
        return lent_spouses(families, cohort), lent_credits(self.basis, families, cohort)


def family_notices(careers: Careers) -> Iterator[str]:
    """What a reader of these people's whole lives should know."""
    if not _name_partners(careers):
        yield (
            "These careers name no partners. Each person is given the typical family of the "
            "synthetic people of their sex, birth year and income quintile. Survivor pensions, "
            "allowances, credits and the Basic Pension rest on that."
        )


def _name_partners(careers: Careers) -> bool:
    for part in careers.parts:
        if not isinstance(part, DetailedCareers):
            return False
        if part.partner_ids.null_count < len(part):
            return True
    return False
