"""Each member's lifetime measures over a whole life, as expected at 18."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from kpension.arrays import Floats
from kpension.benefits.whole.account import account_of
from kpension.benefits.whole.basic_pension import BasicPension
from kpension.benefits.whole.contributions import Contributions, contributions_of
from kpension.benefits.whole.course import Course
from kpension.benefits.whole.factored import Flow, over_the_years
from kpension.benefits.whole.flows import WholeFlows
from kpension.benefits.whole.history import History
from kpension.benefits.whole.society import Society
from kpension.lifetime.discounting import discount_index, to_base_year
from kpension.lifetime.irr import internal_rate_of_return
from kpension.lifetime.measures import LATER_AGES, Measures, Values, later_pensions, measures_of
from kpension.mortality.gompertz import START_AGE


@dataclass(frozen=True)
class Expected:
    """Won a year, allowing for the chance that the member, or the spouse, is alive.

    Everything counts for the member whose record earned it. So `survivor` is what their spouse
    gains, after any pension that the spouse gives up, and a divorce takes nothing away.
    """

    contributions: Flow
    old_age: Flow
    disability: Flow
    survivor: Flow
    refunds: Flow
    # What a funded account adds to the first pension. Its flows are in the two that it matches.
    first_from_account: Floats | float = 0.0
    # And what it pays at `LATER_AGES`, if they are alive.
    later_from_account: Floats | float = 0.0

    @classmethod
    def of(cls, flows: WholeFlows) -> Self:
        """With any funded account."""
        return cls.of_the_scheme(flows).with_account(flows.course, flows.history)

    @classmethod
    def of_the_scheme(cls, flows: WholeFlows) -> Self:
        """The same without any funded account."""
        course, survivors = flows.course, flows.survivors
        return cls(
            contributions=flows.contributions.paid * course.alive,
            old_age=flows.old_age_won * course.alive,
            disability=(flows.disability_won + flows.disability.lump_sums) * course.alive,
            survivor=(survivors.won - survivors.forgone_won) * course.spouse_alive,
            refunds=flows.contributions.expected_refunds,
        )

    def paying(self, course: Course, contributions: Contributions) -> Self:
        """With these contributions and their refunds in place of its own."""
        paid = contributions.paid * course.alive
        return replace(self, contributions=paid, refunds=contributions.expected_refunds)

    def with_account(self, course: Course, history: History) -> Self:
        """From `of_the_scheme`."""
        account = account_of(course, history)
        if account is None:
            return self
        return replace(
            self,
            contributions=self.contributions + account.paid * course.alive,
            old_age=self.old_age + account.pension * course.alive,
            first_from_account=account.first_pension,
            later_from_account=_at_later_ages(course, account.pension),
        )

    @property
    def benefits(self) -> Flow:
        """Of all four kinds."""
        return self.old_age + self.disability + self.survivor + self.refunds


@dataclass(frozen=True)
class WholeLives:
    """What is left to value of a batch's flows, so that the rest of them can be freed."""

    course: Course
    history: History
    refund_chance: Floats
    of_the_scheme: Expected
    # The Basic Pension to expect, and the same if it were paid in full.
    basic_pension: Flow
    full_basic_pension: Flow
    # By a flow and a discount index. The scenarios have most flows in common.
    _known_worth: dict[tuple[Flow, bytes], Floats] = field(default_factory=dict, init=False)

    @classmethod
    def of(cls, flows: WholeFlows, basic: BasicPension) -> Self:
        """Under the first of some scenarios that give the same pensions."""
        alive = flows.course.alive
        return cls(
            course=flows.course,
            history=flows.history,
            refund_chance=flows.refund_chance,
            of_the_scheme=Expected.of_the_scheme(flows),
            basic_pension=basic.won * alive,
            full_basic_pension=basic.standard * alive,
        )

    def measures(self, society: Society, irr: bool) -> Measures:
        """Under any of those scenarios. Their rates of contribution and of discount may differ."""
        course = replace(self.course, society=society)
        expected = self.of_the_scheme
        if society.basis.law != self.course.basis.law:
            its_own = contributions_of(course, self.history, self.refund_chance)
            expected = expected.paying(course, its_own)
        expected = expected.with_account(course, self.history)
        contributions, old_age, disability, survivor, refunds, basic, full_basic = self._worth(
            course,
            expected.contributions,
            expected.old_age,
            expected.disability,
            expected.survivor,
            expected.refunds,
            self.basic_pension,
            self.full_basic_pension,
        )
        values = Values(contributions, old_age, refunds, disability=disability, survivor=survivor)
        measures = _measures(course, expected, values)
        if irr:
            measures["irr"] = _irr(course, expected)[None]
        wage_indexed = to_base_year(course.basis.alone, course.batch.birth_year + START_AGE)
        measures["pv_basic_pension_krw"] = basic * wage_indexed
        measures["basic_pension_share"] = basic / np.maximum(full_basic, 1e-300)
        return measures

    def _worth(self, course: Course, *flows: Flow) -> list[Floats]:
        """As `worth_at_60` gives it."""
        discount = discount_index(course.basis.alone, course.years).tobytes()
        new = [flow for flow in flows if (flow, discount) not in self._known_worth]
        for flow, worth in zip(new, worth_at_60(course, new), strict=True):
            self._known_worth[flow, discount] = worth
        return [self._known_worth[flow, discount] for flow in flows]


def _measures(course: Course, expected: Expected, values: Values) -> Measures:
    measures = measures_of(
        course.basis.alone,
        course.batch,
        values,
        mean_income=course.pensions.mean_income[None],
        first_pension=course.pensions.first_pension[None] + expected.first_from_account,
        by_kind=True,
    )
    won = _at_later_ages(course, course.drawing * course.index * course.pensions.size)
    won += expected.later_from_account
    return measures | later_pensions(course.basis.alone, course.batch.birth_year, won.T[None])


def _irr(course: Course, expected: Expected) -> Floats:
    paid = course.in_full(expected.contributions, course.as_member)
    drawn = course.in_full(expected.benefits)
    # Terms that cancel can leave a hair under zero.
    np.maximum(drawn, 0, out=drawn)
    paid_years = course.years[course.as_member]
    return internal_rate_of_return(paid.T, paid_years, drawn.T, course.years, in_order=False)


def worth_at_60(course: Course, flows: Sequence[Flow]) -> Floats:
    """In the won of that year: flow by the one scenario by person."""
    scenario = course.basis.alone
    [index] = discount_index(scenario, course.years)
    at_60 = discount_index(scenario, course.batch.birth_year + START_AGE)
    return over_the_years(flows, 1 / index, len(course.people))[:, None] * at_60


def _at_later_ages(course: Course, flow: Flow) -> Floats:
    """`LATER_AGES` by person."""
    batch = course.batch
    own_rows = LATER_AGES[:, None] + batch.birth_year - course.years[0]
    rows = np.unique(LATER_AGES[:, None] + batch.birth_years - course.years[0])
    by_year = flow.in_rows(rows, len(course.people))
    return np.take_along_axis(by_year, np.searchsorted(rows, own_rows), axis=0)
