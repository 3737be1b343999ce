"""Valuing a part's people under one scenario, with a row for each if that is wanted."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd
import pyarrow as pa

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
    """`sums` has every cut. `rows` is None if none were wanted, or if nobody qualifies."""

    sums: CellSums
    rows: pa.Table | None


def valued_parts(
    people: ValuedPeople, scenario: Scenario, measuring: Measuring, *, with_rows: bool
) -> Iterator[ValuedPart]:
    """In the order of the parts, wherever the work runs."""
    work = partial(
        _valued_part,
        membership=people.membership,
        threads=people.threads_in_a_part,
        valuing=people.valuing([scenario]),
        measuring=measuring,
        with_rows=with_rows,
    )
    return people.each_part(work)


def member_rows(people: ValuedPeople, scenario: Scenario, measuring: Measuring) -> pd.DataFrame:
    """A row for each member, with these measures."""
    parts = valued_parts(people, scenario, measuring, with_rows=True)
    rows: pd.DataFrame = pa.concat_tables(part.rows for part in parts if part.rows).to_pandas()
    return rows


def _valued_part(
    part: CareerPart,
    membership: Membership,
    threads: int,
    valuing: Valuing,
    measuring: Measuring,
    with_rows: bool,
) -> ValuedPart:
    batches: list[dict[str, np.ndarray]] = []

    def measure(alone: Valuing, lives: Lives) -> Measures:
        measures = measuring(alone, lives)
        if with_rows:
            birth_year = np.full(len(lives.rows), lives.birth_year)
            who = {"row": lives.rows, "birth_year": birth_year, "quintile": lives.quintile}
            batches.append(who | {name: values[0] for name, values in measures.items()})
        return measures

    sums = part_sums(part, membership, valuing, tuple(LABELS), measure, threads)
    return ValuedPart(sums, _table(part, valuing.scenarios[0], batches) if batches else None)


def _table(part: CareerPart, scenario: Scenario, batches: list[dict[str, np.ndarray]]) -> pa.Table:
    """In order of birth year, and then as in the part."""
    columns = {name: np.concatenate([batch[name] for batch in batches]) for name in batches[0]}
    rows_in_part = columns.pop("row")
    order = np.argsort(columns["birth_year"] * len(part) + rows_in_part)
    people = People(**part.identity()).take(rows_in_part[order])
    measures = {name: _with_gaps(values.take(order)) for name, values in columns.items()}
    named = {"scenario": pa.repeat(scenario.name, len(order))}
    return pa.table(named | people.columns() | measures | {"weight": people.weight})


def _with_gaps(values: np.ndarray) -> pa.Array:
    gaps = np.isnan(values)
    return pa.array(values, mask=gaps if gaps.any() else None)
