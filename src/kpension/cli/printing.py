"""What commands print once their work is done."""

import logging
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import pandas as pd

from kpension.cli.language import print_text
from kpension.cli.layout import Column, table_lines
from kpension.files.earlier import MANIFEST, EarlierResult
from kpension.files.messages import Message, message
from kpension.fund.models import is_from_people
from kpension.fund.projection import NOTE, PEOPLE_NOTE
from kpension.panel.provenance import SYNTHETIC_NOTE, Provenance, SetAside
from kpension.report.document import Document
from kpension.report.finances import Finances
from kpension.report.terminal.text import TextTable, summary_table
from kpension.report.words import Words
from kpension.scenario.scenario import Scenario

_FIGURE = re.compile(r"[\d.,e+\-\N{MINUS SIGN} ()]*|-?inf")


def print_table(table: TextTable) -> None:
    columns = [_column(str(heading), values) for heading, values in table.frame.items()]
    print_text(table.caption, *table_lines(columns, table.labels), "")


def _column(heading: str, values: "pd.Series[Any]") -> Column:
    if values.dtype == float:
        # Pandas gives them all the same decimals.
        cells = [line.strip() for line in values.to_string(index=False, na_rep="").split("\n")]
    else:
        cells = [_as_text(value) for value in values]
    # One word among figures, such as "omitted", does not make a column of text.
    words = sum(not _FIGURE.fullmatch(cell) for cell in cells)
    return Column(heading.splitlines(), cells, is_text=2 * words > len(cells))


def _as_text(value: Any) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    return "" if pd.isna(value) else str(value)


def print_findings(findings: Iterable[str]) -> None:
    print_text(*findings)


def print_opening(document: Document) -> None:
    """The answer and the table that open its page."""
    print_text(*document.answer, "")
    if document.summary:
        print_table(summary_table(document.summary))
        print_text(document.summary.note)


def print_finances(finances: Finances | None) -> None:
    if finances:
        for notice in finances.notices:
            logging.getLogger("kpension").warning(notice)
        print_text(*dict.fromkeys(result.note for result in finances.results))


def print_note_on_fund(scenario: Scenario) -> None:
    """For a table that was made from many projections of its reforms."""
    print_text(PEOPLE_NOTE if is_from_people(scenario) else NOTE)


def print_ending(provenance: Provenance | None, folder: Path) -> None:
    if provenance:
        print_text(*map(_set_aside_line, provenance.set_aside))
    if provenance and provenance.synthetic:
        print_text(SYNTHETIC_NOTE)
    files = ", ".join(EarlierResult.in_folder(folder).hashes)
    print_text(
        message(
            "Wrote {files} and {manifest} to {folder}",
            files=files,
            manifest=MANIFEST,
            folder=folder,
        )
    )


def _set_aside_line(entry: SetAside) -> Message:
    unit, reason, number = entry
    english_unit = unit if number > 1 else unit.replace("people", "person").rstrip("s")
    korean_unit = Words("ko")(f"counted.{unit}")
    counted = Message(f"{number:,} {english_unit}", f"{number:,}{korean_unit}")
    return message("Set aside {counted}: {reason}.", counted=counted, reason=reason)
