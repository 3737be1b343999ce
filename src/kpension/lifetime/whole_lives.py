"""Each member's lifetime measures over a whole life, as expected at 18."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from kpension.arrays import Floats
from kpension.benefits.whole.account import account_of
from kpension.benefits.whole.basic_pension import BasicPension
from kpension.benefits.whole.contributions import Contributions, contributions_of
from kpension.benefits.whole.course import Course
from kpension.benefits.whole.flows import WholeFlows
from kpension.benefits.whole.records import History
from kpension.benefits.whole.society import Society
from kpension.lifetime.discounting import discount_index, to_base_year
from kpension.lifetime.irr import internal_rate_of_return
from kpension.lifetime.measures import LATER_AGES, Measures, Values, later_pensions, measures_of
from kpension.mortality.gompertz import START_AGE


@dataclass(frozen=True)
class Expected:
    """Won a year, year by person. Each has the years that its flow has in `WholeFlows`.

    Everything counts for the member whose record earned it. So `survivor` is what their spouse
    gains, after any pension that the spouse gives up, and a divorce takes nothing away.
    """

    contributions: Floats
    old_age: Floats
    disability: Floats
    survivor: Floats
    refunds: Floats
    # What a funded account adds to the first pension. Its flows are in the two that it matches.
    first_from_account: Floats | float = 0.0
    # And what it pays at `LATER_AGES`, if they are alive.
    later_from_account: Floats | float = 0.0

    @classmethod
    def of(cls, flows: WholeFlows) -> Self:
        """Allowing for the chance that the member, or the spouse, is alive."""
        return cls.of_the_scheme(flows).with_account(flows.course, flows.history)

    @classmethod
    def of_the_scheme(cls, flows: WholeFlows) -> Self:
        """The same without any funded account."""
        course = flows.course
        member = course.as_member
        disability = flows.disability_won * course.alive
        disability[member] += flows.disability.lump_sums * course.alive[member]
        survivor = flows.survivors.won - flows.survivors.forgone_won
        survivor *= course.spouse_alive
        return cls(
            contributions=flows.contributions.paid * course.alive[member],
            old_age=flows.old_age_won * course.alive[course.as_pensioner],
            disability=disability,
            survivor=survivor,
            refunds=flows.contributions.expected_refunds,
        )

    def paying(self, course: Course, contributions: Contributions) -> Self:
        """With these contributions and their refunds in place of its own."""
        paid = contributions.paid * course.alive[course.as_member]
        return replace(self, contributions=paid, refunds=contributions.expected_refunds)

    def with_account(self, course: Course, history: History) -> Self:
        """From `of_the_scheme`."""
        account = account_of(course, history)
        if account is None:
            return self
        return replace(
            self,
            contributions=self.contributions + account.paid * course.alive[course.as_member],
            old_age=self.old_age + account.pension * course.alive[course.as_pensioner],
            first_from_account=account.first_pension,
            later_from_account=_at_later_ages(course, account.pension),
        )

    def benefits(self, course: Course) -> Floats:
        """Of all four kinds, at all the years of the course."""
        benefits = self.disability + self.survivor
        benefits[course.as_pensioner] += self.old_age
        benefits[course.as_member] += self.refunds
        return benefits


def whole_measures(
    twins: Sequence[Society], flows: WholeFlows, basic: BasicPension, irr: Sequence[bool]
) -> list[Measures]:
    """Under scenarios that give the same pensions, from the flows under the first.

    Their rates of contribution and of discount may differ. `irr` says which of them need the IRR.
    """
    of_the_scheme = Expected.of_the_scheme(flows)
    measures = []
    for society, with_irr in zip(twins, irr, strict=True):
        course = replace(flows.course, society=society)
        expected = of_the_scheme
        if society.basis.law != twins[0].basis.law:
            contributions = contributions_of(course, flows.history, flows.refund_chance)
            expected = expected.paying(course, contributions)
        expected = expected.with_account(course, flows.history)
        measures.append(_measures(course, expected, with_irr) | _basic(course, basic))
    return measures


def _measures(course: Course, expected: Expected, irr: bool) -> Measures:
    values = Values(
        contributions=worth_at_60(course, expected.contributions),
        old_age=worth_at_60(course, expected.old_age, course.as_pensioner),
        disability=worth_at_60(course, expected.disability),
        survivor=worth_at_60(course, expected.survivor),
        refunds=worth_at_60(course, expected.refunds),
    )
    measures = measures_of(
        course.basis.alone,
        course.batch,
        values,
        mean_income=course.pensions.mean_income[None],
        first_pension=course.pensions.first_pension[None] + expected.first_from_account,
        by_kind=True,
    )
    index = course.index[course.as_pensioner]
    index_if_drawn = _at_later_ages(course, index) * _at_later_ages(course, course.drawing)
    won = index_if_drawn * course.pensions.size + expected.later_from_account
    measures |= later_pensions(course.basis.alone, course.batch.birth_year, won.T[None])
    if irr:
        paid, drawn = expected.contributions.T, expected.benefits(course).T
        paid_years = course.years[course.as_member]
        rates = internal_rate_of_return(paid, paid_years, drawn, course.years, in_order=False)
        measures["irr"] = rates[None]
    return measures


def _basic(course: Course, basic: BasicPension) -> Measures:
    alive = course.alive[basic.when_old]
    at_60 = worth_at_60(course, basic.won * alive, basic.when_old)
    if_paid_in_full = worth_at_60(course, basic.standard * alive, basic.when_old)
    wage_indexed = to_base_year(course.basis.alone, course.batch.birth_year + START_AGE)
    return {
        "pv_basic_pension_krw": at_60 * wage_indexed,
        "basic_pension_share": at_60 / np.maximum(if_paid_in_full, 1e-300),
    }


def worth_at_60(course: Course, won: Floats, rows: slice = slice(None)) -> Floats:
    """In the won of that year, with an axis for the one scenario. `won` starts at `rows`."""
    scenario = course.basis.alone
    [index] = discount_index(scenario, course.years[rows][: len(won)])
    at_60 = discount_index(scenario, course.batch.birth_year + START_AGE)
    return np.asarray(np.einsum("yp,y->p", won, 1 / index) * at_60)


def _at_later_ages(course: Course, as_pensioner: np.ndarray) -> np.ndarray:
    """`LATER_AGES` by person, from an array over the years `as_pensioner`."""
    first_year = course.years[course.as_pensioner.start]
    rows = course.batch.birth_year + LATER_AGES[:, None] - first_year
    return np.take_along_axis(as_pensioner, rows, axis=0)
