"""What commands print once their work is done."""

import logging
from collections.abc import Iterable
from pathlib import Path

from kpension.files.earlier import MANIFEST, EarlierResult
from kpension.fund.models import is_from_people
from kpension.fund.projection import NOTE, PEOPLE_NOTE
from kpension.panel.provenance import SYNTHETIC_NOTE, Provenance
from kpension.report.finances import Finances
from kpension.report.terminal import TextTable, set_aside_lines
from kpension.scenario.scenario import Scenario


def print_table(table: TextTable, heading: str = "") -> None:
    print(f"{heading}: {table.caption}" if heading else table.caption)
    print(table.frame.to_string(index=False, col_space=7, na_rep=""), end="\n\n")


def print_findings(findings: Iterable[str]) -> None:
    print(*findings, sep="\n")


def print_finances(finances: Finances | None) -> None:
    for notice in finances.notices if finances else ():
        logging.getLogger("kpension").warning(notice)
    for note in dict.fromkeys(result.note for result in finances.results) if finances else ():
        print(note)


def print_note_on_fund(scenario: Scenario) -> None:
    """For a table that was made from many projections of its reforms."""
    print(PEOPLE_NOTE if is_from_people(scenario) else NOTE)


def print_ending(provenance: Provenance | None, folder: Path) -> None:
    for line in set_aside_lines(provenance) if provenance else ():
        print(f"Set aside {line}.")
    if provenance and provenance.synthetic:
        print(SYNTHETIC_NOTE)
    written = EarlierResult.in_folder(folder).hashes
    print(f"Wrote {', '.join(written)} and {MANIFEST} to {folder}")
