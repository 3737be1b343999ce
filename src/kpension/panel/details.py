"""Careers that also tell of types of membership, of service lost or bought, and of families."""

from dataclasses import dataclass, fields
from enum import IntEnum
from typing import Any, Self

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from kpension.arrays import Floats, Integers
from kpension.panel.careers import CareerPart, GivenCareers, Paths
from kpension.panel.people import People

# In place of an age, for something that did not happen.
NEVER = 0
MOST_CHILDREN = 10

SmallIntegers = NDArray[np.int8]


class MemberType(IntEnum):
    """A type holds for a whole year. Voluntary members include those who go on after 60."""

    NONE = 0
    WORKPLACE = 1
    REGIONAL = 2
    VOLUNTARY = 3
    EXEMPT = 4


PAYING_TYPES = (MemberType.WORKPLACE, MemberType.REGIONAL, MemberType.VOLUNTARY)


def type_names(member_types: SmallIntegers) -> pa.Array:
    """As they are written in tables."""
    return pa.array([kind.name.lower() for kind in MemberType]).take(member_types)


@dataclass(frozen=True, kw_only=True)
class DetailedCareers(GivenCareers):
    """Here `density` is the share of each year that was paid at the time."""

    # Person by age.
    member_type: SmallIntegers
    # All that was paid before `refund_age` was refunded then. A repayment restores it.
    refund_age: Integers
    repayment_age: Integers
    # Unpaid time that was bought back (추후납부). It counts as paid at that age, on that income.
    buyback_age: Integers
    bought_years: Floats
    # Person by MOST_CHILDREN, eldest first.
    ages_at_births: SmallIntegers
    # Null for someone without a partner.
    partner_ids: pa.Array

    def paths(self) -> Paths:
        """The service that counts in the end, which a buy-back can take over 1 in its year."""
        is_lost = self.repayment_age == NEVER
        lost_before = np.where(is_lost, self.refund_age, NEVER)
        service = self.density * (self.ages >= lost_before[:, None])
        buyers = np.flatnonzero(self.bought_years)
        service[buyers, self.buyback_age[buyers] - self.first_age] += self.bought_years[buyers]
        return service, self.relative_income

    def with_averages(self) -> Self:
        """With the lifetime averages worked out afresh, after a change of the details."""
        worked_out = {"contribution_years", "mean_income", *self.identity()}
        given = (name for name in self.field_names() if name not in worked_out)
        return self.of(self, **{name: getattr(self, name) for name in given})

    @classmethod
    def of(cls, people: People, **fields: Any) -> Self:
        """Someone whose every year was refunded has the mean income of those years."""
        part = super().of(people, **fields)
        rows = np.flatnonzero(part.contribution_years == 0)
        density = part.density[rows]
        earnings = (density * part.relative_income[rows]).sum(axis=1)
        part.mean_income[rows] = earnings / np.maximum(density.sum(axis=1), 1e-300)
        return part

    def service_before(self, ages: Integers) -> Floats:
        """The years on each one's record as they reach these ages, which are person by any."""
        paid_before = np.zeros((len(self), len(self.ages) + 1))
        np.cumsum(self.density, axis=1, out=paid_before[:, 1:])

        def paid_by(age: Integers) -> Floats:
            column = np.clip(age - self.first_age, 0, len(self.ages))
            return np.take_along_axis(paid_before, column, axis=1)

        def has_passed(age: Integers) -> NDArray[np.bool_]:
            return np.asarray((age[:, None] != NEVER) & (age[:, None] < ages))

        is_lost = has_passed(self.refund_age) & ~has_passed(self.repayment_age)
        lost = is_lost * paid_by(self.refund_age[:, None])
        bought = has_passed(self.buyback_age) * self.bought_years[:, None]
        return np.asarray(paid_by(ages) - lost + bought)

    def rows(self) -> pa.Table:
        """The usual columns, with what was paid at the time, and then the details."""
        plain = GivenCareers(*(getattr(self, field.name) for field in fields(GivenCareers)))
        person = np.repeat(np.arange(len(self)), len(self.ages))
        details = {
            "member_type": type_names(self.member_type.ravel()),
            "refunded": (self.ages == self.refund_age[:, None]).ravel().astype(np.int8),
            "repaid": (self.ages == self.repayment_age[:, None]).ravel().astype(np.int8),
            "bought_years": (
                (self.ages == self.buyback_age[:, None]) * self.bought_years[:, None]
            ).ravel(),
            "births": self._births(),
            "partner_id": self.partner_ids.take(person),
        }
        rows = plain.rows()
        for name, column in details.items():
            rows = rows.append_column(name, pa.array(column))
        return rows

    def _births(self) -> pa.Array:
        """By person and age. They are blank where the children or their ages are unknown."""
        births = (self.ages_at_births[:, None] == self.ages[:, None]).sum(axis=-1, dtype=np.int8)
        is_known = np.zeros(len(self), bool)
        if self.children is not None:
            is_known = births.sum(axis=1) == self.children
        return pa.array(births.ravel(), mask=np.repeat(~is_known, len(self.ages)))


def in_detail(part: CareerPart) -> DetailedCareers:
    """Careers that give no details are taken as those of single workplace members."""
    if isinstance(part, DetailedCareers):
        return part
    density, relative_income = part.paths()
    never = np.full(len(part), NEVER)
    return DetailedCareers(
        **{field.name: getattr(part, field.name) for field in fields(CareerPart)},
        density=density,
        relative_income=relative_income,
        first_age=int(part.ages[0]),
        member_type=np.where(density > 0, MemberType.WORKPLACE, MemberType.NONE).astype(np.int8),
        refund_age=never,
        repayment_age=never,
        buyback_age=never,
        bought_years=np.zeros(len(part)),
        ages_at_births=np.full((len(part), MOST_CHILDREN), NEVER, np.int8),
        partner_ids=pa.nulls(len(part), part.ids.type),
    )


def main_types(part: CareerPart, rows: Integers) -> Integers:
    """Each one's place in PAYING_TYPES: the type under which they pay longest, or the first."""
    if not isinstance(part, DetailedCareers):
        return np.zeros(len(rows), np.int64)
    density, member_type = part.density[rows], part.member_type[rows]
    years = [(density * (member_type == kind)).sum(axis=1) for kind in PAYING_TYPES]
    return np.asarray(np.argmax(years, axis=0))
