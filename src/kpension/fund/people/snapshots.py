"""Who pays and draws what in one year."""

import logging
from collections.abc import Iterator
from typing import Annotated

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from kpension.arrays import Floats
from kpension.files.arguments import Within, checked
from kpension.files.errors import InputError
from kpension.fund.people.states import States, states_in
from kpension.law.national import FIRST_YEAR
from kpension.panel.careers import Careers
from kpension.panel.details import DetailedCareers, type_names
from kpension.scenario.description import frame_attrs
from kpension.scenario.naming import AnyScenario

SnapshotYear = Annotated[int, Within(FIRST_YEAR, 2200)]


@checked
def snapshot(careers: Careers, scenario: AnyScenario, year: SnapshotYear) -> pd.DataFrame:
    """Everyone who is alive in the middle of a year: what they pay on, and what they draw.

    Money is nominal won a month. `weight` is how many living people a row stands for, so take
    weighted sums and means. Someone whose spouse would draw a pension has two rows: one with that
    spouse alive, and one without. `months_paid` is that year's, and `service_years` is the record
    before it. `monthly_income_krw` is within the floor and the ceiling.
    """
    if not scenario.values_careers:
        raise InputError(f"{scenario.name}: the base {scenario.base} values no careers; use fund")
    states = states_in(careers, scenario, np.array([year]))
    if states is None or not states.living.any():
        raise InputError(f"{careers.provenance.source}: none of these people is alive in {year}")
    for notice in snapshot_notices(careers):
        logging.getLogger("kpension").warning(notice)

    rows = _rows(states)
    rows = rows.add_column(0, "scenario", pa.repeat(scenario.name, len(rows)))
    rows = rows.add_column(1, "year", pa.repeat(year, len(rows)))
    frame: pd.DataFrame = careers.provenance.marked(rows).to_pandas()
    frame.attrs = frame_attrs([scenario])
    return frame


def snapshot_notices(careers: Careers) -> Iterator[str]:
    """What a reader of these people's snapshots should know."""
    if not isinstance(next(iter(careers.parts)), DetailedCareers):
        yield (
            "These careers give no types of membership and no partners. Whoever pays is shown as "
            "a workplace member, and everyone as single."
        )


def _rows(states: States) -> pa.Table:
    """In order of birth year, from the states of one year."""
    living = states.living[:, 0]
    with_spouse, spouse_old_age = _with_pensioner_spouse(states)
    weight = np.column_stack([with_spouse, living - with_spouse])
    order = np.argsort(states.birth_year, kind="stable")
    place, is_without = np.nonzero(weight[order] > 0)
    person = order[place]

    people = states.take(person)
    return pa.table(
        people.columns()
        | {
            "quintile": people.quintile,
            "weight": weight[person, is_without],
            "member_type": type_names(people.member_type[:, 0]),
            "months_paid": people.months_paid[:, 0],
            "service_years": people.service_years[:, 0],
            "monthly_income_krw": people.monthly_income[:, 0],
            "old_age_krw": people.old_age[:, 0],
            "spouse_old_age_krw": np.where(is_without, 0.0, spouse_old_age[person]),
        }
    )


def _with_pensioner_spouse(states: States) -> tuple[Floats, Floats]:
    """How many of those whom each stands for have a spouse who is alive and draws, and how much.

        couples = min(own living * spouse's survival, spouse's living * own survival)

    So a couple stands for as many as the lighter of the two, and both count the same couples.
    """
    spouse = pc.index_in(states.partner_ids, states.ids).fill_null(-1).to_numpy()
    spouse_old_age = np.where(spouse >= 0, states.old_age[spouse, 0], 0.0)
    living, survival = states.living[:, 0], states.survival[:, 0]
    couples = np.minimum(living * survival[spouse], living[spouse] * survival)
    return couples * (spouse_old_age > 0), spouse_old_age
