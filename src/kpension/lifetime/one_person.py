"""One member's contributions and pension, age by age."""

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from kpension.benefits.by_age import flows_by_age
from kpension.benefits.late_years import with_late_years
from kpension.benefits.side_by_side import SideBySide
from kpension.benefits.survival import survival_of
from kpension.benefits.whole.course import Course
from kpension.benefits.whole.flows import WholeFlows
from kpension.files.errors import InputError
from kpension.files.messages import message
from kpension.lifetime.discounting import to_base_year
from kpension.lifetime.lives import Lives
from kpension.lifetime.people import ValuedPeople
from kpension.lifetime.valuation import Valuing
from kpension.lifetime.whole_lives import Expected


def member_flows(
    people: ValuedPeople, person_id: int | str, birth_year: int | None
) -> pd.DataFrame:
    """In wage-indexed won a year. `birth_year` chooses among the copies of a career."""
    member = _member(people, person_id, birth_year)
    valuing = Valuing(people.careers, [people.baseline], np.array([member.birth_year]))
    if valuing.society:
        scenario = valuing.society.basis.alone
        columns = _whole_life(Course.of_cohort(valuing.society, member))
    else:
        scenario = valuing
        columns = _from_60(scenario, with_late_years(people.baseline, member))
    by_age = pd.DataFrame(columns)
    every_age = np.arange(member.ages[0], by_age.index[-1] + 1)
    by_age = by_age.reindex(every_age).fillna(0.0).rename_axis("age")
    [wage_indexed] = to_base_year(scenario, member.birth_year + by_age.index.to_numpy())
    rows = by_age.mul(wage_indexed, axis=0).reset_index()
    rows.insert(0, "birth_year", member.birth_year)
    rows.insert(1, "quintile", member.quintile[0])
    return people.marked(rows)


def _whole_life(course: Course) -> dict[str, "pd.Series[float]"]:
    """The expected pension has every kind of benefit in it."""
    flows = WholeFlows.of(course)
    expected = Expected.of(flows)
    ages = course.years - course.batch.birth_year[0]
    is_ever_alive = course.in_full(course.alive) > 0
    by_name = {
        "contributions_krw": course.in_full(expected.contributions),
        "pension_krw": course.in_full(flows.pension) * is_ever_alive,
        "expected_pension_krw": course.in_full(expected.benefits),
    }
    return {name: pd.Series(won[:, 0], ages) for name, won in by_name.items()}


def _from_60(scenario: SideBySide, member: Lives) -> dict[str, "pd.Series[float]"]:
    flows = flows_by_age(scenario, member, survival_of(scenario, member))
    ages = flows.old_age.ages
    if_alive = flows.old_age.if_alive() + flows.refund.if_alive()
    is_ever_alive = flows.old_age.survival.chance(ages) > 0
    paid = flows.expected_contributions(0)[0]
    return {
        "contributions_krw": pd.Series(paid, flows.contributions.ages),
        "pension_krw": pd.Series((if_alive * is_ever_alive)[0, 0], ages),
        "expected_pension_krw": pd.Series(flows.expected_benefits(0)[0], ages),
    }


def _member(people: ValuedPeople, person_id: int | str, birth_year: int | None) -> Lives:
    membership = people.membership if birth_year is None else people.membership.only(birth_year)
    for part in people.careers.parts:
        row = pc.index(part.ids.cast(pa.string()), str(person_id)).as_py()
        if row >= 0 and (member := next(membership.lives(part.take(np.array([row])), ()), None)):
            return member
    born = message(" born in {birth_year}", birth_year=birth_year) if birth_year else ""
    source = people.careers.provenance.source
    raise InputError(
        message(
            "{source}: no person {person_id}{born} is among the members valued",
            source=source,
            person_id=person_id,
            born=born,
        )
    )
