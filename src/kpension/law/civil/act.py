"""The law of one civil servants' scenario."""

from functools import cache
from pathlib import Path

from kpension.law.statute import Law, Statute

STATUTE = Statute((Path(__file__).parent,))


@cache
def civil_law(*amendments: str) -> Law:
    """The law of 2009 with these files of `amendments`, in order."""
    return Law(amendments, STATUTE.amended_by(amendments))
