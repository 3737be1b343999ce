"""Which columns hold labels, and which hold numbers."""

from dataclasses import dataclass

from kpension.files.errors import InputError, listed
from kpension.files.grid.vocabulary import KIND_NAMES, UNUSED, Key, Vocabulary, key_of
from kpension.files.messages import message
from kpension.files.spellings import Facets
from kpension.files.table import Table

# What R and pandas call a column of row names.
_ROW_NAMES = ("", "unnamed: 0", "...1", "rn", "row.names")
_FACET_OF_KEY = {"sex": "sex", "year": "years", "age": "ages", "item": "measure"}
_REPEATABLE = ("age", "group", "place", "cause", "unit")


@dataclass(frozen=True)
class Roles:
    """All by the column's position. `row_names` is the kind of label in an unnamed first column."""

    keys: dict[int, Key]
    values: dict[int, Facets]
    of_no_use: list[int]
    row_names: str | None

    def positions(self, *kinds: str) -> list[int]:
        return sorted(position for position, key in self.keys.items() if key.kind in kinds)


def roles_in(table: Table, words: Vocabulary, measure_is_stated: bool) -> Roles:
    named = {place: key for place, label in enumerate(table.header) if (key := key_of(label))}
    known = {
        position: facets
        for position, label in enumerate(table.header)
        if position not in named and (facets := words.facets(label))
    }
    if Key("age", 0) in named.values():
        known = {position: facets for position, facets in known.items() if not facets.ages}
    values = {position: facets for position, facets in known.items() if facets.measure != UNUSED}
    of_no_use = [position for position in known if position not in values]

    strange = [
        position
        for position, label in enumerate(table.header)
        if position not in named and position not in known and label.strip()
    ]
    if not values and measure_is_stated and len(strange) == 1:
        values = {strange[0]: Facets()}

    keys = _keys(table, named, list(values.values()))
    if row_names := _kind_of_row_names(table, keys, values):
        keys[0] = Key(row_names, 1)
        values.pop(0, None)
    return Roles(keys, values, of_no_use, row_names)


def _keys(table: Table, named: dict[int, Key], values: list[Facets]) -> dict[int, Key]:
    """Of each kind, those with the surest name. A doubtful one must also be needed."""
    keys: dict[int, Key] = {}
    for kind in dict.fromkeys(key.kind for key in named.values()):
        surest = min(key for key in named.values() if key.kind == kind)
        if surest.doubt and _all_state(values, kind):
            continue
        positions = [position for position, key in named.items() if key == surest]
        if len(positions) > 1 and kind not in _REPEATABLE:
            labels = listed([table.header[position] for position in positions])
            raise InputError(
                message(
                    "{name}, header: {labels} could each be the {kind}; rename one",
                    name=table.name,
                    labels=labels,
                    kind=KIND_NAMES[kind],
                )
            )
        keys |= dict.fromkeys(positions, surest)
    return keys


def _kind_of_row_names(
    table: Table, keys: dict[int, Key], columns: dict[int, Facets]
) -> str | None:
    """A matrix has years across and ages down, or the reverse. Its corner may hold a title."""
    corner = columns.get(0)
    is_title = corner is not None and not (corner.years or corner.ages)
    if not (is_title or "".join(table.header[:1]).strip().casefold() in _ROW_NAMES):
        return None
    values = [facets for position, facets in columns.items() if position > 0]
    kinds = {key.kind for key in keys.values()}
    for across, down in (("year", "age"), ("age", "year")):
        if _all_state(values, across) and not _all_state(values, down) and down not in kinds:
            return down
    return None


def _all_state(values: list[Facets], kind: str) -> bool:
    facet = _FACET_OF_KEY.get(kind)
    return bool(facet and values and all(getattr(column, facet) for column in values))
