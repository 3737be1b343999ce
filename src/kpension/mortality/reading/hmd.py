"""Text files of the Human Mortality Database, whose columns are lined up with spaces."""

import os
import re
from pathlib import Path

from kpension.files.errors import InputError, unreadable
from kpension.files.formats.lines import line_chunks
from kpension.files.guard import note_inputs
from kpension.files.messages import message
from kpension.files.opening import Source, open_table
from kpension.files.spellings import years_in
from kpension.files.table import Dialect, Recogniser, Table, line_place, text_batch

_HEADER = r"^ *(PopName +)?Year +Age +\w"
_HEAD_BYTES = 1024


def open_statistics(source: Source, recognise: Recogniser, sheet: str | None = None) -> Table:
    """As `open_table`, but for the HMD's text files too."""
    if isinstance(source, str | os.PathLike):
        note_inputs([Path(source)])
        try:
            if table := _hmd_table(Path(source)):
                return table
        except OSError as error:
            raise unreadable(source, error) from None
    table = open_table(source, recognise, Dialect(sheet=sheet))
    if table.delimiter == "," and re.search(r"\\\w+\t", table.header[-1]):
        # In Eurostat's files of few years, the commas in the first cell outnumber the tabs.
        return open_table(source, years_in, Dialect())
    return table


def _hmd_table(path: Path) -> Table | None:
    """None for any other kind of file."""
    if not path.is_file():
        return None
    with path.open("rb") as file:
        # Without its zero bytes, UTF-16 reads as ASCII too.
        head = file.read(_HEAD_BYTES).replace(b"\0", b"").decode("ascii", "replace")
        head = head.replace("\ufffd", " ").replace("\r", "\n")
        if not re.search(_HEADER, head, re.MULTILINE):
            return None
        file.seek(0)
        text = b"".join(chunk for _, chunk in line_chunks(file, str(path), 1 << 20, None))
    lines = text.decode().replace("\xa0", " ").split("\n")
    top = next((number for number, line in enumerate(lines) if re.match(_HEADER, line)), None)
    if top is None:
        return None
    header = tuple(lines[top].split())
    below = enumerate(lines[top + 1 :], start=top + 2)
    rows = {number: line.split() for number, line in below if line.strip()}
    for number, row in rows.items():
        if len(row) != len(header):
            raise InputError(
                message(
                    "{name}, line {line}: it has {count} cells, not {width}",
                    name=path,
                    line=number,
                    count=len(row),
                    width=len(header),
                )
            )
    return Table(
        str(path),
        header,
        lambda columns, _: iter([text_batch(list(rows.values()), list(rows), columns)]),
        line_place,
        typed=False,
        files=(path,),
        preamble=tuple((line,) for line in lines[:top] if line.strip()),
    )
