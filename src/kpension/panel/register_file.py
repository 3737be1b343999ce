"""Reading a register from a file."""

from functools import partial

import numpy as np
import pyarrow as pa

from kpension.files.errors import InputError
from kpension.files.opening import Source, open_table
from kpension.files.rows import Rows, Selection
from kpension.law.statute import CONTRIBUTION_AGES, FIRST_YEAR, actual_a_values
from kpension.panel.entries import (
    COLUMNS,
    EARLIEST_BIRTH_YEAR,
    OPTIONAL_FIELDS,
    PERSON_FIELDS,
    Roll,
    entry_table,
    person_columns,
)
from kpension.panel.gathering import Gathering
from kpension.panel.register import UNOBSERVED, YEARS_PAST_ACTUAL_A, Histories, Register

LATEST_YEAR = actual_a_values().last_year + YEARS_PAST_ACTUAL_A


def read_register(source: Source, *, window: tuple[int, int] | None = None) -> Register:
    """Read and check a yearly register in CSV or Parquet.

    `window` is the first and last year observed, the same for everyone. It defaults to the file's
    own first and last year. A year inside it without a row is unpaid.
    """
    if window and not FIRST_YEAR <= window[0] <= window[1] <= LATEST_YEAR:
        raise InputError(
            f"window {window[0]}-{window[1]}: give a first and a last year, "
            f"from {FIRST_YEAR} to {LATEST_YEAR}"
        )
    table = open_table(source, COLUMNS.score)
    required = (*PERSON_FIELDS, "year", "months_paid", "monthly_income")
    gathering = Gathering(Selection(table, COLUMNS.find(table, required, OPTIONAL_FIELDS)), _yearly)
    first, last = gathering.span("year")
    window = window or (max(first, FIRST_YEAR), last)
    parts, provenance = gathering.assemble(partial(_histories, window=window))
    if window[1] > (known := actual_a_values().last_year):
        provenance = provenance.noting(
            f"A values after {known} are not yet known, so later incomes are measured against "
            f"an A value that grows at its mean rate of the last {YEARS_PAST_ACTUAL_A} years."
        )
    paid_years = set().union(*parts.map(_paid_years))
    if idle := [str(year) for year in range(window[0], window[1] + 1) if year not in paid_years]:
        provenance = provenance.noting(
            f"Nobody paid in {', '.join(idle)}, and these count as unpaid years for everyone. "
            "If the register does not cover them, set its window."
        )
    return Register(parts, window, provenance)


def _paid_years(histories: Histories) -> set[int]:
    return set(np.flatnonzero(np.bincount(histories.years[histories.months > 0])).tolist())


def _yearly(rows: Rows) -> pa.Table:
    person = person_columns(rows)
    year = rows.whole("year", EARLIEST_BIRTH_YEAR, LATEST_YEAR)
    months = rows.whole("months_paid", 0, 12)
    paid = months > 0
    income = rows.number("monthly_income", needed=paid)
    rows.reject(income < 0, "monthly_income", "is negative")
    rows.reject(paid & (income == 0), "monthly_income", "cannot be zero when months were paid")
    rows.reject(paid & (year < FIRST_YEAR), "year", f"has payments before {FIRST_YEAR}")
    rows.reject(paid & (year < person["birth_year"]), "year", "has payments before the birth year")
    payments = {"year": year, "months": months, "income": np.where(paid, income, 0.0)}
    return entry_table(person | payments, rows.kept)


def _histories(roll: Roll, window: tuple[int, int]) -> Histories:
    year = roll.column("year").astype(np.int64)
    span = year.max() - year.min() + 1
    roll.reject_repeats(roll.person * span + year - year.min(), "a duplicate year", "year")

    people = roll.people()
    column = year - roll.column("birth_year") - CONTRIBUTION_AGES[0]
    in_window = (year >= window[0]) & (year <= window[1])
    of_age = (column >= 0) & (column < len(CONTRIBUTION_AGES))
    roll.set_aside_rows(~in_window, "year outside the window")
    roll.set_aside_rows(in_window & ~of_age, "age outside 18-59")

    observed = (people.years >= window[0]) & (people.years <= window[1])
    months = np.where(observed, 0, UNOBSERVED).astype(np.int8)
    income = np.zeros(months.shape)
    used = in_window & of_age
    cell = roll.person[used], column[used]
    months[cell], income[cell] = roll.column("months")[used], roll.column("income")[used]
    roll.set_aside(months.max(axis=1) <= 0, "no paid month at ages 18-59 in the window")
    histories = Histories(**people.identity(), months=months, monthly_income=income)
    return histories.take(np.flatnonzero(roll.kept))
