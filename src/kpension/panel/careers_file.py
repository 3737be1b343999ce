"""Reading finished careers from a file."""

import numpy as np
import pyarrow as pa

from kpension.files.opening import Source, open_table
from kpension.files.rows import Rows, Selection
from kpension.law.statute import CONTRIBUTION_AGES, FIRST_YEAR
from kpension.panel.careers import Careers, GivenCareers
from kpension.panel.entries import (
    COLUMNS,
    OPTIONAL_FIELDS,
    PERSON_FIELDS,
    Roll,
    entry_table,
    person_columns,
)
from kpension.panel.gathering import Gathering

# Someone who never earns under this multiple of the A value has had their income typed in won.
_INCOME_IN_WON = 1000


def read_careers(source: Source) -> Careers:
    """Read and check finished careers, one row for each person and age. A missing age is unpaid."""
    table = open_table(source, COLUMNS.score)
    required = (*PERSON_FIELDS, "age", "density", "relative_income")
    positions = COLUMNS.find(table, required, (*OPTIONAL_FIELDS, "quintile"))
    return Careers(*Gathering(Selection(table, positions), _entries).assemble(_careers))


def _entries(rows: Rows) -> pa.Table:
    columns = person_columns(rows)
    columns["age"] = rows.whole("age", CONTRIBUTION_AGES[0], CONTRIBUTION_AGES[-1])
    columns["density"] = density = rows.number("density")
    rows.reject((density < 0) | (density > 1), "density", "is not a share of the year, 0 to 1")
    income = rows.number("relative_income", needed=density > 0)
    rows.reject(income < 0, "relative_income", "is negative")
    columns["income"] = np.nan_to_num(income)
    if "quintile" in rows:
        columns["quintile"] = rows.whole("quintile", 1, 5)
    return entry_table(columns, rows.kept)


def _careers(roll: Roll) -> GivenCareers:
    people = roll.people()
    column = roll.column("age").astype(np.int64) - CONTRIBUTION_AGES[0]
    roll.reject_repeats(roll.person * len(CONTRIBUTION_AGES) + column, "a duplicate age", "age")

    paid = roll.column("density") > 0
    too_early = paid & (roll.column("birth_year") + roll.column("age") < FIRST_YEAR)
    roll.set_aside_rows(too_early, f"paid before the scheme began in {FIRST_YEAR}")
    density, income = np.zeros((2, len(people), len(CONTRIBUTION_AGES)))
    density[roll.person, column] = np.where(too_early, 0, roll.column("density"))
    income[roll.person, column] = roll.column("income")

    in_won = income.min(axis=1, where=density > 0, initial=np.inf) > _INCOME_IN_WON
    entries = np.flatnonzero(in_won[roll.person] & paid & ~too_early)
    roll.reject(entries, entries, "a relative_income in won, not over the A value", "income")

    careers = GivenCareers.of(
        people,
        quintile=roll.personal("quintile").astype(np.int64) if "quintile" in roll else None,
        density=density,
        relative_income=income,
    )
    return careers.take(np.flatnonzero(roll.kept))
