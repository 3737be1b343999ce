"""Reading finished careers from a file."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
import pyarrow as pa

from kpension.arrays import Integers
from kpension.files.arguments import checked
from kpension.files.audit import Audit
from kpension.files.labels import find_under_any_labels
from kpension.files.messages import message
from kpension.files.opening import Source, open_table
from kpension.files.rows import Rows
from kpension.files.selection import Selection
from kpension.files.table import Table
from kpension.law.national import FIRST_YEAR
from kpension.panel.careers import CIRCUMSTANCES, Careers, GivenCareers
from kpension.panel.people import CAREER_AGES, PAYING_AGES
from kpension.panel.reading.detail_columns import (
    BIRTHS_STATED,
    DETAILS,
    LONG_BUYBACKS,
    UNTYPED,
    detail_columns,
    reject_bought_months,
    unrelated_columns,
)
from kpension.panel.reading.entries import entry_batch
from kpension.panel.reading.gathering import Gathering
from kpension.panel.reading.life_events import with_details
from kpension.panel.reading.mapping import (
    FileMapping,
    MappingSource,
    load_mapping,
    reject_unused_names,
)
from kpension.panel.reading.partners import UnmatchedCareers, matched
from kpension.panel.reading.persons import EARLIEST_BIRTH_YEAR, person_columns, person_positions
from kpension.panel.reading.rows_by_person import RowsByPerson
from kpension.panel.streaming.partitions import Partitions
from kpension.scenario.keys import KEYS

# Someone who never earns under this multiple of the A value has had their income typed in won.
_INCOME_IN_WON = 1000
# Careers can stand for a whole population, whose oldest were 100 when the scheme began.
_EARLIEST_UNPAID_BIRTH_YEAR = FIRST_YEAR - 100
_OVER_59 = "ages over 59"


@dataclass(frozen=True)
class _Shape:
    """What all the parts of one table share, whichever people they hold."""

    ages: Integers
    is_detailed: bool
    has_births: bool


@checked
def read_careers(
    source: Source, *, mapping: MappingSource = None, drop_invalid: bool = False
) -> Careers:
    """Read and check careers that are already complete, and so need no `fit_careers`.

    The table has a row for each person and age, from 18 to 64. An age without a row is unpaid.
    Optional columns give types of membership, refunds, repayments, buy-backs, births and partners.

    Args:
        source: A file's path, a DataFrame or an Arrow table.
        mapping: A TOML file or a dict that gives your own column names, codes and units.
        drop_invalid: If true, invalid rows are left out and counted, instead of raising an error.

    Returns:
        `Careers`.
    """
    rules = load_mapping(mapping, of_careers=True)
    table = open_table(source, rules.names.field, rules.dialect)
    table, positions = find_under_any_labels(
        table, rules.names.field, partial(_positions, mapping=rules)
    )
    reject_unused_names(rules, table, set(positions))
    unrelated = unrelated_columns(Selection(table, positions), rules)
    positions = {field: place for field, place in positions.items() if field not in unrelated}
    details = [field for field in DETAILS if field in positions]
    selection = Selection(table, positions)
    reject_bought_months(selection)

    entries_of = partial(_entries, mapping=rules)
    gathering = Gathering(selection, entries_of, drop_invalid, rules.person_weight)
    gathering.read_into_buckets()
    tallies = gathering.audit.tallies
    ages = PAYING_AGES if _OVER_59 in tallies else CAREER_AGES
    shape = _Shape(ages, is_detailed=bool(details), has_births=BIRTHS_STATED in tallies)
    parts: Partitions[Any]
    parts, provenance = gathering.assemble(partial(_careers, shape=shape))
    if "partner_id" in details:
        parts, provenance = matched(parts, provenance, table, drop_invalid)

    provenance = provenance.noting(*unrelated.values(), *_notices(details, gathering.audit, table))
    reading = provenance.reading | {"layout": "careers", "mapping": rules.content}
    return Careers(parts, replace(provenance, reading=reading))


def _notices(details: list[str], audit: Audit, table: Table) -> Iterator[str]:
    # With all of them, the names are no coincidence.
    if 0 < len(details) < len(DETAILS):
        yield message(
            "These details of careers were read: {details}. If one means something else, "
            'leave it out, as with {example} = "" under [columns] in a mapping.',
            details=", ".join(details),
            example=details[0],
        )
    for finding in (UNTYPED, LONG_BUYBACKS):
        if tally := audit.tallies.get(finding):
            yield message(
                "From {place}, {number:,} {finding}.",
                place=table.place(tally.first_row),
                number=tally.number,
                finding=finding,
            )


def _positions(table: Table, mapping: FileMapping) -> dict[str, int]:
    required = ("age", "density", "relative_income")
    optional = ("quintile", *CIRCUMSTANCES, *DETAILS)
    return person_positions(table, mapping) | mapping.names.find(table, required, optional)


def _entries(rows: Rows, mapping: FileMapping) -> pa.RecordBatch:
    columns = person_columns(rows, mapping, earliest_birth_year=_EARLIEST_UNPAID_BIRTH_YEAR)
    columns["age"] = rows.whole("age", PAYING_AGES[0], PAYING_AGES[-1])
    columns["density"] = density = rows.number("density")
    cause = message("is not a share of the year, 0 to 1")
    rows.reject((density < 0) | (density > 1), "density", cause)
    if "birth_year" in rows:
        is_too_old = columns["birth_year"] < EARLIEST_BIRTH_YEAR
        cause = message("is too early for someone who pays")
        rows.reject(is_too_old & (density > 0), "birth_year", cause)
    income = rows.number("relative_income", needed=density > 0)
    rows.reject(income < 0, "relative_income", message("is negative"))
    columns["income"] = np.nan_to_num(income)
    if "quintile" in rows:
        columns["quintile"] = rows.whole("quintile", 1, 5)
    for name in filter(rows.__contains__, CIRCUMSTANCES):
        low, high = int(KEYS[name].lowest), int(KEYS[name].highest)
        columns[name] = np.nan_to_num(rows.whole(name, low, high, needed=False))
    year = columns["birth_year"] + columns["age"]
    columns |= detail_columns(
        rows, mapping, year=year, is_paid=density > 0, income=columns["income"]
    )
    rows.tally(columns["age"] > CAREER_AGES[-1], _OVER_59)
    return entry_batch(columns, rows.kept)


def _careers(by_person: RowsByPerson, shape: _Shape) -> GivenCareers:
    careers = _plain_careers(by_person, shape.ages)
    if shape.is_detailed:
        careers = with_details(careers, by_person, shape.has_births)
        if "partner_id" in by_person:
            careers = UnmatchedCareers.naming_partners(careers, by_person)
    return careers.take(np.flatnonzero(by_person.kept))


def _plain_careers(by_person: RowsByPerson, ages: Integers) -> GivenCareers:
    """Of everyone, those who are rejected too."""
    people = by_person.people()
    column = by_person.column("age").astype(np.int64) - ages[0]
    slot = by_person.person * len(ages) + column
    twice = np.flatnonzero(np.bincount(slot)[slot] > 1)
    by_person.reject_repeats(twice, column[twice] + ages[0], message("a duplicate age"), str)

    paid = by_person.column("density") > 0
    too_early = paid & (by_person.column("birth_year") + by_person.column("age") < FIRST_YEAR)
    reason = message("paid before the scheme began in {year}", year=FIRST_YEAR)
    by_person.set_aside_entries(too_early, "rows", reason)
    density, income = np.zeros((2, len(people), len(ages)))
    density[by_person.person, column] = np.where(too_early, 0, by_person.column("density"))
    income[by_person.person, column] = by_person.column("income")

    in_won = income.min(axis=1, where=density > 0, initial=np.inf) > _INCOME_IN_WON
    entries = np.flatnonzero(in_won[by_person.person] & paid & ~too_early)
    if "bought_years" in by_person:
        is_bought = by_person.column("bought_years") > 0
        bought_in_won = np.flatnonzero(is_bought & (by_person.column("income") > _INCOME_IN_WON))
        entries = np.union1d(entries, bought_in_won)
    cause = message("a relative_income in won")
    by_person.reject(entries, entries, cause, lambda _: message("not over the A value"))

    return GivenCareers.of(
        people,
        **{
            name: by_person.personal(name).astype(np.int64) if name in by_person else None
            for name in ("quintile", *CIRCUMSTANCES)
        },
        density=density,
        relative_income=income,
    )
