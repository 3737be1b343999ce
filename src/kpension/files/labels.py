"""Labels as surveys decorate them: (기본항목) 성별, 성별(p0101), 문3. 성별."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

from kpension.files.cells import normalised
from kpension.files.columns import MissingColumnError
from kpension.files.errors import excerpt, listed
from kpension.files.messages import message
from kpension.files.table import Recogniser, Table

Columns = TypeVar("Columns")

_VARIABLE = r"[a-z]{1,8}_?\d\w*"
_QUESTION = rf"(?:{_VARIABLE}|문항?\s*\d+|\d+)(?:[-.]\d+)*"
_DECORATION = re.compile(
    r"^(?:\([^()]*\)|\[[^\[\]]*\]|<[^<>]*>|【[^【】]*】)"  # a section
    rf"|^{_QUESTION}\s*[.):_-]|^{_VARIABLE}\s|^\d+차(?:년도)?[\s_]"  # a question or a wave
    rf"|[(\[]{_VARIABLE}[)\]]$",
    re.IGNORECASE,
)
# These change what a label means: (배우자) 성별 is not the person's sex, nor (연간) 소득 monthly.
_QUALIFIER = re.compile(
    r"배우자|가구|부모|아버지|어머니|부친|모친|자녀|형제|작년|전년|지난|연간|원\W*$|[=:]\s*\w"
    r"|spouse|partner|household|father|mother|child|last|annual|yearly|won\W*$",
    re.IGNORECASE,
)


def find_under_any_labels(
    table: Table, recognise: Recogniser, find: Callable[[Table], Columns]
) -> tuple[Table, Columns]:
    """`find` on the table as it is or, if it lacks a column, with its labels undecorated."""
    try:
        return table, find(table)
    except MissingColumnError:
        plain = _undecorated(table, recognise)
        if plain.header == table.header:
            raise
    return plain, find(plain)


def _undecorated(table: Table, recognise: Recogniser) -> Table:
    """A column is renamed only if that supplies a field that no other column could."""
    written = [
        description or name
        for name, description in zip(table.header, table.descriptions or table.header, strict=True)
    ]
    bare = [_bare(label, name) for label, name in zip(written, table.header, strict=True)]
    candidates = Counter(map(recognise, bare))
    supplied = {None, *map(recognise, table.header)}
    header, renamed = list(table.header), []
    for position, label in enumerate(bare):
        field = recognise(label)
        if field not in supplied and candidates[field] == 1 and not recognise(header[position]):
            header[position] = label
            renamed.append(f"'{excerpt(written[position])}'")
    notice = message(
        "These labels were read without their sections and numbers: {labels}.",
        labels=listed(renamed),
    )
    return replace(table, header=tuple(header), notices=(*table.notices, notice))


def _bare(label: str, name: str) -> str:
    text = normalised(label)
    if name != label:
        own_name = re.escape(name)
        text = re.sub(rf"(?i)[(\[]{own_name}[)\]]|^{own_name}[\s.:)]|\s{own_name}$", "", text)
    text = text.strip(" :-")
    while (decoration := _DECORATION.search(text)) and not _QUALIFIER.search(decoration[0]):
        text = (text[: decoration.start()] + text[decoration.end() :]).strip(" :-")
    return text
