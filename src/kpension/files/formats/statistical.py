"""Stata, SPSS and SAS files."""

from collections.abc import Iterator, Sequence
from itertools import count
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from kpension.files.causes import library_cause
from kpension.files.encoding import UNMARKED_ENCODINGS
from kpension.files.errors import InputError, excerpt
from kpension.files.messages import message
from kpension.files.table import Batch, Recogniser, Table, numbered

_SAS = bytes(12) + b"\xc2\xea\x81\x60"
# These files often misstate their encoding. Latin-1 keeps every byte, to be decoded here.
_BYTES = "ISO-8859-1"


def statistical_reader(head: bytes) -> str | None:
    """The name of pyreadstat's function for a file that starts so."""
    old_stata = len(head) > 3 and 104 <= head[0] <= 115 and head[1:3] in (b"\1\1", b"\2\1")
    if old_stata or head.startswith(b"<stata_dta>"):
        return "read_dta"
    if head.startswith((b"$FL2", b"$FL3")):
        return "read_sav"
    if head.startswith(b"HEADER RECORD*******LIB"):
        return "read_xport"
    return "read_sas7bdat" if head.startswith(_SAS) else None


def statistical_table(
    path: Path, reader: str, recognise: Recogniser, encoding: str | None
) -> Table:
    encodings = (encoding,) if encoding else UNMARKED_ENCODINGS
    _, about = _read(path, reader, metadataonly=True)
    names = about.column_names
    if not all(names):
        raise InputError(
            message("{path}: a variable has no name; the file may be damaged", path=path)
        )

    def parts(wanted: list[str], rows: int) -> Iterator[list[pa.Array]]:
        for start in count(0, rows):
            data, _ = _read(path, reader, usecols=wanted, row_offset=start, row_limit=rows)
            found = len(data[wanted[0]])
            if found:
                yield [_column(data[name], name, about, encodings) for name in wanted]
            if found < rows or start + found == about.number_rows:
                if start + found < (about.number_rows or 0):
                    raise InputError(
                        message(
                            "{path}, row {row}: the file is cut short",
                            path=path,
                            row=start + found + 1,
                        )
                    )
                return

    def batches(columns: Sequence[int], cells: int) -> Iterator[Batch]:
        return numbered(parts([names[at] for at in columns], max(cells // len(columns), 1)))

    descriptions = [_decoded(label or "", encodings) for label in about.column_labels]
    header = _named_or_labelled(
        [_decoded(name, encodings) for name in names], descriptions, recognise
    )
    value_labels = {
        at: {
            _decoded(str(code), encodings): _decoded(text, encodings)
            for code, text in given.items()
        }
        for at, name in enumerate(names)
        if (given := about.variable_value_labels.get(name))
    }
    return Table(
        str(path),
        header,
        batches,
        row_count=about.number_rows,
        value_labels=value_labels,
        descriptions=tuple(descriptions),
    )


def _read(path: Path, reader: str, **options: Any) -> tuple[dict[str, Any], Any]:
    import pyreadstat

    try:
        data, about = getattr(pyreadstat, reader)(
            str(path), encoding=_BYTES, output_format="dict", **options
        )
    except (
        pyreadstat.ReadstatError,
        pyreadstat.PyreadstatError,
        OverflowError,
        ValueError,
    ) as error:
        cause = excerpt(library_cause(error))
        raise InputError(
            message(
                "{path}: not a readable Stata, SPSS or SAS file: {cause}", path=path, cause=cause
            )
        ) from None
    return data, about


def _named_or_labelled(
    names: list[str], labels: list[str], recognise: Recogniser
) -> tuple[str, ...]:
    """A variable goes by its label only where that supplies a column that no name does."""
    known = {None, *map(recognise, names)}
    return tuple(
        label if recognise(name) is None and recognise(label) not in known else name
        for name, label in zip(names, labels, strict=True)
    )


def _column(values: Any, name: str, about: Any, encodings: tuple[str, ...]) -> pa.Array:
    stored, shown = about.readstat_variable_types[name], about.original_variable_types[name] or ""
    if stored == "string":
        raw = pc.dictionary_encode(pa.array(values, pa.string()))
        texts = [_decoded(text, encodings) for text in raw.dictionary.to_pylist()]
        return pa.array(texts, pa.string()).take(raw.indices)
    column = pa.array(values, from_pandas=True)
    if shown.replace("-", "").startswith("%tm"):
        # Stata counts months from January 1960.
        years = pc.floor(pc.divide(column.cast(pa.float64()), 12))
        return pc.add(pc.add(pc.multiply(years, 100 - 12), column), 1960_01)
    if stored == "float" and pa.types.is_floating(column.type):
        return column.cast(pa.float32())
    return column


def _decoded(raw: str, encodings: tuple[str, ...]) -> str:
    for encoding in encodings:
        try:
            return raw.encode(_BYTES).decode(encoding)
        except UnicodeError:
            continue
    return raw
