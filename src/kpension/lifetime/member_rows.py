"""Valuing a part's people, with a row for each under the scenarios for which that is wanted."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd
import pyarrow as pa

from kpension.benefits.axes import of_scenario
from kpension.lifetime.cells import CellSums
from kpension.lifetime.cuts import LABELS
from kpension.lifetime.lives import Lives
from kpension.lifetime.measures import Measures
from kpension.lifetime.membership import Membership
from kpension.lifetime.people import Measuring, ValuedPeople, part_sums
from kpension.lifetime.valuation import Valuing
from kpension.panel.careers import CareerPart
from kpension.panel.people import People
from kpension.scenario.scenario import Scenario


@dataclass(frozen=True)
class ValuedPart:
    """`sums` has every cut. `rows` has a table for each such scenario, if anyone qualifies."""

    sums: CellSums
    rows: list[pa.Table]


def valued_parts(
    people: ValuedPeople, scenarios: Sequence[Scenario], measuring: Measuring, *, with_rows: int
) -> Iterator[ValuedPart]:
    """In the order of the parts. The first `with_rows` scenarios get rows."""
    work = partial(
        _valued_part,
        membership=people.membership,
        threads=people.threads_in_a_part,
        valuing=people.valuing(scenarios),
        measuring=measuring,
        with_rows=with_rows,
    )
    return people.each_part(work)


def member_rows(people: ValuedPeople, scenario: Scenario, measuring: Measuring) -> pd.DataFrame:
    """A row for each member, with these measures."""
    parts = valued_parts(people, [scenario], measuring, with_rows=1)
    rows: pd.DataFrame = pa.concat_tables(
        table for part in parts for table in part.rows
    ).to_pandas()
    return rows


def _valued_part(
    part: CareerPart,
    membership: Membership,
    threads: int,
    valuing: Valuing,
    measuring: Measuring,
    with_rows: int,
) -> ValuedPart:
    batches: list[list[dict[str, np.ndarray]]] = [[] for _ in range(with_rows)]

    def measure(scenarios: Valuing, lives: Lives) -> Measures:
        measures = measuring(scenarios, lives)
        birth_year = np.full(len(lives.rows), lives.birth_year)
        who = {"row": lives.rows, "birth_year": birth_year, "quintile": lives.quintile}
        for place, of_scenario_so_far in enumerate(batches):
            own = {name: of_scenario(values, place)[0].copy() for name, values in measures.items()}
            of_scenario_so_far.append(who | own)
        return measures

    sums = part_sums(part, membership, valuing, tuple(LABELS), measure, threads)
    named = zip(valuing.scenarios, batches, strict=False)
    return ValuedPart(sums, [_table(part, scenario, rows) for scenario, rows in named if rows])


def _table(part: CareerPart, scenario: Scenario, batches: list[dict[str, np.ndarray]]) -> pa.Table:
    """In order of birth year, and then as in the part. It empties `batches`, to save memory."""

    def taken_out(name: str) -> np.ndarray:
        return np.concatenate([batch.pop(name) for batch in batches])

    rows_in_part = taken_out("row")
    birth_year = np.concatenate([batch["birth_year"] for batch in batches])
    order = np.argsort(birth_year * len(part) + rows_in_part)
    people = People(**part.identity()).take(rows_in_part[order])
    measures = {name: _with_gaps(taken_out(name).take(order)) for name in list(batches[0])}
    named = {"scenario": pa.repeat(scenario.name, len(order))}
    return pa.table(named | people.columns() | measures | {"weight": people.weight})


def _with_gaps(values: np.ndarray) -> pa.Array:
    gaps = np.isnan(values)
    return pa.array(values, mask=gaps if gaps.any() else None)
