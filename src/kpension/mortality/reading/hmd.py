"""Text files of the Human Mortality Database, whose title says what the numbers are."""

import re
from pathlib import Path

from kpension.files.errors import InputError
from kpension.files.formats.lines import line_chunks
from kpension.files.table import Table, text_batch

_HEADER = re.compile(rb"^ *Year +Age +\w", re.MULTILINE)
_HEAD_BYTES = 1024
_TITLES = {
    "death rates": "mx",
    "deaths": "deaths",
    "exposure": "exposure",
    "population": "exposure",
}


def hmd_table(path: Path) -> Table | None:
    """None for any other kind of file."""
    if not path.is_file():
        return None
    with path.open("rb") as file:
        if not _HEADER.search(file.read(_HEAD_BYTES).replace(b"\0", b"")):
            return None
        file.seek(0)
        text = b"".join(chunk for _, chunk in line_chunks(file, str(path), 1 << 20, None))
    lines = text.decode().split("\n")
    top = next(at for at, line in enumerate(lines) if line.split()[:2] == ["Year", "Age"])
    header = _labels(" ".join(lines[:top]).casefold(), lines[top].split(), path)
    rows = {at: line.split() for at, line in enumerate(lines[top + 1 :], top + 2) if line.strip()}
    for at, row in rows.items():
        if len(row) != len(header):
            raise InputError(f"{path}, line {at}: it has {len(row)} cells, not {len(header)}")
    return Table(
        str(path),
        header,
        lambda columns, _: iter([text_batch(list(rows.values()), list(rows), columns)]),
        "line {}".format,
        typed=False,
    )


def _labels(title: str, header: list[str], path: Path) -> tuple[str, ...]:
    if "cohort" in title:
        raise InputError(f"{path}, line 1: this is by cohort; download the period file")
    if "qx" in header:
        stated = ["", *re.findall(r"\b((?:fe)?male|total)s?\b", title)][-1]
    elif not (stated := next((name for word, name in _TITLES.items() if word in title), "")):
        raise InputError(f"{path}, line 1: the title does not say deaths, exposure or death rates")
    return (*header[:2], *(f"{stated} {label}".strip() for label in header[2:]))
