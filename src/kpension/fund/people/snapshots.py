"""Who pays and draws what in one year."""

import logging
from collections.abc import Iterator
from typing import Annotated

import numpy as np
import pandas as pd
import pyarrow as pa

from kpension.benefits.whole.society import family_notices
from kpension.files.arguments import Within, checked
from kpension.files.errors import InputError
from kpension.files.messages import message
from kpension.fund.people.positions import positions_in, with_basic_pension
from kpension.fund.people.seen import Seen, seen_in
from kpension.law.national import FIRST_YEAR
from kpension.panel.careers import Careers
from kpension.panel.details import DetailedCareers, MemberType, type_names
from kpension.panel.people import People
from kpension.scenario.description import frame_attrs
from kpension.scenario.naming import AnyScenario

SnapshotYear = Annotated[int, Within(FIRST_YEAR, 2200)]


@checked
def snapshot(careers: Careers, scenario: AnyScenario, year: SnapshotYear) -> pd.DataFrame:
    """List everyone who is alive in the middle of one year, with what they pay and draw.

    A person has a row for each situation that they may be in: with or without a spouse, disabled or
    not, and passing the Basic Pension's means test or not. `weight` is the number of living people
    that a row stands for, so always take weighted sums and means.

    Args:
        careers: The people, such as those from `korean_careers`.
        scenario: A `Scenario`, a built-in name or the path of a scenario file.
        year: The calendar year, from 1988 to 2200.

    Returns:
        A DataFrame, with money in nominal won a month. `months_paid` counts that year's months, and
        `service_years` the years before it. `monthly_income_krw` is kept within the income floor
        and ceiling. `contribution_krw` is one twelfth of everything paid in that year.
    """
    if not scenario.values_careers:
        raise InputError(
            message(
                "{name}: the base {base} values no careers; use fund",
                name=scenario.name,
                base=scenario.base,
            )
        )
    years = np.array([year])
    seen = seen_in(careers, scenario, years, years)
    if seen is None or not seen.states.living.any():
        raise InputError(
            message(
                "{source}: none of these people is alive in {year}",
                source=careers.provenance.source,
                year=year,
            )
        )
    for notice in snapshot_notices(careers):
        logging.getLogger("kpension").warning(notice)

    rows = _rows(seen)
    rows = rows.add_column(0, "scenario", pa.repeat(scenario.name, len(rows)))
    rows = rows.add_column(1, "year", pa.repeat(year, len(rows)))
    frame: pd.DataFrame = careers.provenance.marked(rows).to_pandas()
    frame.attrs = frame_attrs([scenario])
    return frame


def snapshot_notices(careers: Careers) -> Iterator[str]:
    """What a reader of these people's snapshots should know."""
    if not isinstance(next(iter(careers.parts)), DetailedCareers):
        yield message(
            "These careers give no types of membership, so whoever pays is a workplace member."
        )
    yield from family_notices(careers)


def _rows(seen: Seen) -> pa.Table:
    """In order of birth year, from what is seen in one year."""
    positions = with_basic_pension(positions_in(seen.states, seen.draws, 0, 0), seen.basic, 0)
    people = seen.states.take(positions.person)
    rows = pa.table(
        people.columns()
        | {
            "quintile": people.quintile,
            "weight": positions.weight,
            "member_type": type_names(people.member_type[:, 0]),
            "months_paid": people.months_paid[:, 0],
            "service_years": people.service_years[:, 0],
            "monthly_income_krw": people.monthly_income[:, 0],
            "old_age_krw": positions.old_age + seen.draws.from_account[positions.person, 0],
            "disability_krw": positions.disability,
            "survivor_krw": positions.survivor,
            "basic_pension_krw": positions.basic_pension,
            "spouse_old_age_krw": positions.spouse_old_age,
            "contribution_krw": seen.draws.contribution[positions.person, 0],
            "assumed_spouse": np.zeros(len(people), bool),
        }
    )
    rows = rows.take(np.lexsort([positions.person, people.birth_year]))
    return pa.concat_tables([rows, _assumed_survivors(seen, rows.schema)])


def _assumed_survivors(seen: Seen, schema: pa.Schema) -> pa.Table:
    """They are not among the people, so they come last, under the id of the member who died."""
    draws = seen.draws
    left_chance = (draws.left_alone_chance + draws.left_beside_chance)[:, 0]
    weight = draws.spouse_is_assumed * draws.weight * draws.spouse_alive[:, 0] * left_chance
    rows = np.flatnonzero(weight)
    spouses = People(draws.ids, draws.spouse_birth_year, draws.spouse_female, weight).take(rows)
    columns = dict.fromkeys(schema.names, np.zeros(len(rows))) | spouses.columns()
    columns |= {
        "quintile": seen.states.quintile[rows],
        "weight": spouses.weight,
        "member_type": type_names(np.full(len(rows), MemberType.NONE, np.int8)),
        "survivor_krw": draws.left_net[rows, 0],
        "assumed_spouse": np.ones(len(rows), bool),
    }
    return pa.table(columns, schema)
