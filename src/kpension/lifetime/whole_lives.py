"""Each member's lifetime measures over a whole life, as expected at 18."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from kpension.arrays import Floats
from kpension.benefits.cohort import Cohort
from kpension.benefits.whole.basic_pension import basic_pension_of
from kpension.benefits.whole.course import Course
from kpension.benefits.whole.flows import WholeFlows
from kpension.benefits.whole.society import Society
from kpension.lifetime.discounting import discount_factors, to_base_year
from kpension.lifetime.irr import internal_rate_of_return
from kpension.lifetime.measures import Measures, Values, measures_of
from kpension.mortality.gompertz import START_AGE


@dataclass(frozen=True)
class Expected:
    """Won a year, person by age from 18. Some end earlier than others.

    Everything counts for the member whose record earned it. So `survivor` is what their spouse
    gains, after any pension that the spouse gives up, and a divorce takes nothing away.
    """

    contributions: Floats
    old_age: Floats
    disability: Floats
    survivor: Floats
    refunds: Floats

    @classmethod
    def of(cls, flows: WholeFlows) -> Self:
        """Allowing for the chance that the member, or the spouse, is alive."""
        course = flows.course
        disability = flows.disability_won()
        disability[:, course.as_member] += flows.disability.lump_sums
        return cls(
            contributions=flows.contributions.paid * course.alive[:, course.as_member],
            old_age=flows.old_age_won * course.alive,
            disability=disability * course.alive,
            survivor=(flows.survivors.won - flows.survivors.forgone_won) * course.spouse_alive,
            refunds=flows.contributions.expected_refunds,
        )

    def benefits(self) -> Floats:
        """Of all four kinds."""
        benefits = self.old_age + self.disability + self.survivor
        benefits[:, : self.refunds.shape[1]] += self.refunds
        return benefits


def whole_measures(society: Society, cohort: Cohort, irr: bool) -> Measures:
    """With an axis for the one scenario."""
    course = Course.of(society, cohort)
    expected = Expected.of(WholeFlows.of(course))
    basic = basic_pension_of(course)
    basic_won = basic.won()
    values = Values(
        contributions=worth_at_60(course, expected.contributions),
        old_age=worth_at_60(course, expected.old_age),
        disability=worth_at_60(course, expected.disability),
        survivor=worth_at_60(course, expected.survivor),
        refunds=worth_at_60(course, expected.refunds),
    )
    measures = measures_of(
        society.basis.alone,
        cohort,
        values,
        mean_income=course.pensions.mean_income[None],
        first_pension=course.pensions.first_pension[None],
        by_kind=True,
    )
    if irr:
        paid = expected.contributions
        rates = internal_rate_of_return(
            paid, course.ages[course.as_member], expected.benefits(), course.ages, in_order=False
        )
        measures["irr"] = rates[None]

    alive_when_old = course.alive[:, basic.when_old]
    basic_at_60 = worth_at_60(course, basic_won * alive_when_old, basic.when_old)
    if_paid_in_full = worth_at_60(course, basic.standard * alive_when_old, basic.when_old)
    wage_indexed = to_base_year(society.basis.alone, cohort.birth_year + START_AGE)
    measures["pv_basic_pension_krw"] = basic_at_60 * wage_indexed
    measures["basic_pension_share"] = basic_at_60 / np.maximum(if_paid_in_full, 1e-300)
    return measures


def worth_at_60(course: Course, won: Floats, columns: slice = slice(None)) -> Floats:
    """In the won of that year, with an axis for the one scenario. `won` starts at `columns`."""
    ages = course.ages[columns][: won.shape[1]]
    [factors] = discount_factors(course.basis.alone, course.cohort.birth_year, ages)
    return np.asarray(np.einsum("pa,a->p", won, factors))[None]
