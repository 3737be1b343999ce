"""Reading finished careers from a file."""

from dataclasses import replace
from functools import partial

import numpy as np
import pyarrow as pa

from kpension.files.arguments import checked
from kpension.files.labels import find_under_any_labels
from kpension.files.opening import Source, open_table
from kpension.files.rows import Rows
from kpension.files.selection import Selection
from kpension.files.table import Table
from kpension.law.national import FIRST_YEAR
from kpension.panel.careers import CIRCUMSTANCES, Careers, GivenCareers
from kpension.panel.people import CAREER_AGES
from kpension.panel.reading.entries import entry_batch
from kpension.panel.reading.gathering import Gathering
from kpension.panel.reading.mapping import (
    FileMapping,
    MappingSource,
    load_mapping,
    reject_unused_names,
)
from kpension.panel.reading.persons import person_columns, person_positions
from kpension.panel.reading.rows_by_person import RowsByPerson
from kpension.scenario.keys import KEYS

# Someone who never earns under this multiple of the A value has had their income typed in won.
_INCOME_IN_WON = 1000


@checked
def read_careers(
    source: Source, *, mapping: MappingSource = None, drop_invalid: bool = False
) -> Careers:
    """Read and check finished careers, one row for each person and age. A missing age is unpaid.

    The source and the options are those of `read_register`.
    """
    rules = load_mapping(mapping)
    table = open_table(source, rules.names.field, rules.dialect)
    table, positions = find_under_any_labels(
        table, rules.names.field, partial(_positions, mapping=rules)
    )
    reject_unused_names(rules, table, set(positions))
    gathering = Gathering(Selection(table, positions), drop_invalid, rules.person_weight)
    for _ in gathering.read(partial(_entries, mapping=rules)):
        pass
    parts, provenance = gathering.assemble(_careers)
    reading = provenance.reading | {"layout": "careers", "mapping": rules.content}
    return Careers(parts, replace(provenance, reading=reading))


def _positions(table: Table, mapping: FileMapping) -> dict[str, int]:
    required, optional = ("age", "density", "relative_income"), ("quintile", *CIRCUMSTANCES)
    return person_positions(table, mapping) | mapping.names.find(table, required, optional)


def _entries(rows: Rows, mapping: FileMapping) -> pa.RecordBatch:
    columns = person_columns(rows, mapping)
    columns["age"] = rows.whole("age", CAREER_AGES[0], CAREER_AGES[-1])
    columns["density"] = density = rows.number("density")
    rows.reject((density < 0) | (density > 1), "density", "is not a share of the year, 0 to 1")
    income = rows.number("relative_income", needed=density > 0)
    rows.reject(income < 0, "relative_income", "is negative")
    columns["income"] = np.nan_to_num(income)
    if "quintile" in rows:
        columns["quintile"] = rows.whole("quintile", 1, 5)
    for name in filter(rows.__contains__, CIRCUMSTANCES):
        low, high = int(KEYS[name].lowest), int(KEYS[name].highest)
        columns[name] = np.nan_to_num(rows.whole(name, low, high, needed=False))
    return entry_batch(columns, rows.kept)


def _careers(by_person: RowsByPerson) -> GivenCareers:
    people = by_person.people()
    column = by_person.column("age").astype(np.int64) - CAREER_AGES[0]
    slot = by_person.person * len(CAREER_AGES) + column
    twice = np.flatnonzero(np.bincount(slot)[slot] > 1)
    by_person.reject_repeats(twice, column[twice] + CAREER_AGES[0], "a duplicate age", str)

    paid = by_person.column("density") > 0
    too_early = paid & (by_person.column("birth_year") + by_person.column("age") < FIRST_YEAR)
    by_person.set_aside_entries(too_early, "rows", f"paid before the scheme began in {FIRST_YEAR}")
    density, income = np.zeros((2, len(people), len(CAREER_AGES)))
    density[by_person.person, column] = np.where(too_early, 0, by_person.column("density"))
    income[by_person.person, column] = by_person.column("income")

    in_won = income.min(axis=1, where=density > 0, initial=np.inf) > _INCOME_IN_WON
    entries = np.flatnonzero(in_won[by_person.person] & paid & ~too_early)
    by_person.reject(entries, entries, "a relative_income in won", lambda _: "not over the A value")

    careers = GivenCareers.of(
        people,
        **{
            name: by_person.personal(name).astype(np.int64) if name in by_person else None
            for name in ("quintile", *CIRCUMSTANCES)
        },
        density=density,
        relative_income=income,
    )
    return careers.take(np.flatnonzero(by_person.kept))
