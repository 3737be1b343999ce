"""Reading a register from a file or a table."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Literal

from kpension.files.arguments import checked
from kpension.files.audit import Audit
from kpension.files.errors import InputError
from kpension.files.labels import find_under_any_labels
from kpension.files.messages import message
from kpension.files.opening import Source, open_table
from kpension.files.selection import Selection, kind_of
from kpension.law.national import FIRST_YEAR
from kpension.panel.reading.coverage import Coverage
from kpension.panel.reading.gathering import Gathering
from kpension.panel.reading.histories import (
    REPEATED_PERSON,
    REPEATED_YEAR,
    SEEN_YEARS,
    UNPAID_YEARS,
    histories,
    observed_in,
)
from kpension.panel.reading.layouts.choosing import layout_of, recognise
from kpension.panel.reading.layouts.layout import Layout
from kpension.panel.reading.layouts.payments import CONTRADICTED, doubts_about_units
from kpension.panel.reading.layouts.spells import PARTLY_PAID
from kpension.panel.reading.layouts.wide import MISCOUNTED
from kpension.panel.reading.mapping import MappingSource, load_mapping, reject_unused_names
from kpension.panel.reading.rows_by_person import RowsByPerson
from kpension.panel.register import LATEST_YEAR, Histories, Register
from kpension.panel.streaming.runs import Scattered

MissingYears = Literal["unpaid", "unknown"]

# With a smaller share of unpaid years, a survey has most likely kept only the years of work.
_FEW_UNPAID = 0.05


@checked
def read_register(
    source: Source,
    *,
    mapping: MappingSource = None,
    window: tuple[int, int] | None = None,
    missing_years: MissingYears = "unpaid",
    drop_invalid: bool = False,
) -> Register:
    """Read and check a register, which is a table of members' past contributions and incomes.

    Args:
        source: A file's path, a DataFrame or an Arrow table, in any of a register's layouts.
        mapping: A TOML file or a dict that gives your own column names, codes and units.
        window: The first and the last year observed, such as `(1988, 2015)`. By default they are
            the table's own first and last year.
        missing_years: What it means if a person has no row for a year in the window. Use "unpaid"
            for official records, and "unknown" for a survey.
        drop_invalid: If true, invalid rows are left out and counted, instead of raising an error.

    Returns:
        A `Register`. Give it to `fit_careers` next.
    """
    if window is not None and not FIRST_YEAR <= window[0] <= window[1] <= LATEST_YEAR:
        raise InputError(
            message(
                "window {window!r}: give a first and a last year, from {earliest} to {latest}",
                window=window,
                earliest=FIRST_YEAR,
                latest=LATEST_YEAR,
            )
        )
    survey, rules = missing_years == "unknown", load_mapping(mapping)
    recognises = partial(recognise, names=rules.names)
    table, layout = find_under_any_labels(
        open_table(source, recognises, rules.dialect),
        recognises,
        partial(layout_of, mapping=rules, survey=survey),
    )
    reject_unused_names(rules, table, set(map(kind_of, layout.positions)))

    selection = Selection(table, layout.positions)
    start = partial(Gathering, selection, layout.entries, drop_invalid, rules.person_weight)
    # A table's own window is known only at its end, but it leaves out no year that this one holds.
    widest = window or (FIRST_YEAR, LATEST_YEAR)
    build = partial(histories, window=widest, survey=survey, unit=layout.unit, clash=layout.clash)
    gathering, coverage = _read(start, build)
    window = window or coverage.years
    notices = [*layout.notices(), *doubts_about_units(gathering.audit, table)]
    for finding in (PARTLY_PAID, MISCOUNTED, CONTRADICTED):
        if tally := gathering.audit.tallies.get(finding):
            notices.append(
                message(
                    "From {place}, {number:,} {finding}.",
                    place=table.place(tally.first_row),
                    number=tally.number,
                    finding=finding,
                )
            )

    parts, provenance = gathering.assemble(build)
    if not survey:
        parts = parts.changed(partial(observed_in, window))
    notices += _doubts_about_shape(layout, gathering.audit, window)
    if survey:
        notices += _doubts_about_unpaid_years(gathering.audit)
    reading: dict[str, object] = {
        "layout": layout.name,
        "window": [int(year) for year in window],
        "missing_years": missing_years,
        "mapping": rules.content,
    }
    if not survey and (age := coverage.cut_at_age(window)):
        reading["cut_at_age"] = age
    provenance = replace(provenance, reading=provenance.reading | reading)
    provenance = provenance.noting(*notices, *coverage.notices(window, survey))
    return Register(parts, window, provenance)


def _read(
    start: Callable[[], Gathering], build: Callable[[RowsByPerson], Histories]
) -> tuple[Gathering, Coverage]:
    """In runs, which is quicker, or else again from the first row into buckets."""
    with suppress(Scattered):
        gathering, coverage = start(), Coverage()
        gathering.read_in_runs(build, coverage.add)
        return gathering, coverage
    gathering, coverage = start(), Coverage()
    gathering.read_into_buckets(coverage.add)
    return gathering, coverage


def _doubts_about_unpaid_years(audit: Audit) -> Iterator[str]:
    unpaid, seen = audit.tallies[UNPAID_YEARS].number, audit.tallies[SEEN_YEARS].number
    if unpaid >= _FEW_UNPAID * seen:
        return
    finding = message("No unpaid year was seen")
    if unpaid:
        finding = message(
            "Only {unpaid:,} of the {seen:,} years seen are unpaid", unpaid=unpaid, seen=seen
        )
    yield message(
        "{finding}, so the fitted careers have hardly a break. If the survey lists only years "
        "of work, contribution years and pensions are too high, and only the income fit can "
        "be used. Add a row for each year in which a person was asked and did not pay.",
        finding=finding,
    )


def _doubts_about_shape(layout: Layout, audit: Audit, window: tuple[int, int]) -> Iterator[str]:
    if layout.unit != "rows" or window[0] == window[1]:
        return
    if REPEATED_PERSON not in audit.tallies:
        yield message(
            "No id appears twice, so each row is a different person. If the id column only "
            "counts rows, name the right one in a mapping file."
        )
    elif layout.name == "monthly" and REPEATED_YEAR not in audit.tallies:
        yield message(
            "Each row was read as one month, yet nobody has two in a year. If the month "
            "column counts months paid, name it as months_paid in a mapping file."
        )
