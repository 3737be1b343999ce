"""Facts that a table lacks, from the user or from its title and names."""

import logging
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from numbers import Integral
from typing import Any

import numpy as np
import pandas as pd

from kpension.files.errors import InputError, excerpt, listed
from kpension.files.grid.labels import as_columns
from kpension.files.grid.titles import Remark
from kpension.files.grid.vocabulary import KIND_NAMES, UNUSED, Vocabulary
from kpension.files.messages import AND, Message, joined, message
from kpension.files.spellings import Facets, Years, sex_in, years_in

# How to state an option, given its name and an example of its value.
Advice = Callable[[str, object], str]

_FACETS = {"measure": "measure", "sex": "sex", "year": "years"}
_EXAMPLES = {"measure": "mx", "sex": "male", "year": 2020}
# A table of rates may well have "deaths" in its title, but one of exposures should not.
_RIVAL_MEASURES = ({"deaths", "exposure"}, {"mx", "qx"})

_log = logging.getLogger("kpension")


@dataclass(frozen=True)
class Stated:
    """What the user says of one file."""

    facets: Facets = field(default_factory=Facets)
    group: str | None = None
    sheet: str | None = None


def stated_for_each(files: int, words: Vocabulary, **options: object) -> list[Stated]:
    """Each option has one value for all the files, or a list with one for each."""
    columns = {}
    for name, value in options.items():
        values = list(value) if isinstance(value, list | tuple | range | np.ndarray) else [value]
        if len(values) not in (1, files):
            raise InputError(
                message(
                    "{name}: there are {values} values for {files} files; "
                    "give one for all, or one for each",
                    name=name,
                    values=len(values),
                    files=files,
                )
            )
        columns[name] = values if len(values) == files else values * files
    return [
        _stated({name: values[number] for name, values in columns.items()}, words)
        for number in range(files)
    ]


def _stated(options: dict[str, object], words: Vocabulary) -> Stated:
    def read(name: str, parse: Callable[[str], Any], wanted: str) -> Any:
        if (value := options.get(name)) is None:
            return None
        is_label = isinstance(value, str | Integral) and not isinstance(value, bool)
        meaning = parse(str(value)) if is_label else None
        if meaning in (None, "", UNUSED):
            raise InputError(
                message(
                    "{name}: '{value}' is not {wanted}",
                    name=name,
                    value=excerpt(value),
                    wanted=wanted,
                )
            )
        return meaning

    facets = Facets(
        sex=read("sex", sex_in, message("male, female or total")),
        years=read("year", years_in, message("a year, such as 2020")),
        measure=read("measure", words.measure, message("deaths, exposure, mx, qx, lx, dx or Lx")),
    )
    any_name = message("a name")
    return Stated(facets, read("group", str.strip, any_name), read("sheet", str, any_name))


def completed(
    cells: pd.DataFrame, name: str, stated: Facets, remarks: Sequence[Remark], advice: Advice
) -> pd.DataFrame:
    """The table comes first, then the user, then the remarks. Any conflict is said."""
    cells = cells.copy()
    for fact, facet in _FACETS.items():
        lacking = cells[fact].isna()
        own = getattr(stated, facet)
        said = {mark.where: value for mark in remarks if (value := getattr(mark.facets, facet))}
        if not lacking.any():
            _check_against_table(cells, name, fact, own, said)
            continue
        value = _chosen(name, fact, own, said, advice)
        for column, filling in as_columns(Facets(**{facet: value})).items():
            cells.loc[lacking, column] = filling
    return cells


def lacking_error(name: str, fact: str, header: Sequence[str], advice: Advice) -> InputError:
    how: str = message("name its column {column}", column=fact)
    if fact in _EXAMPLES:
        how = advice(fact, _EXAMPLES[fact])
    if fact == "measure":
        how = message("say whether it is deaths, exposure, mx or qx: {how}", how=how)
    return InputError(
        message(
            "{name}, header: nothing gives the {fact} (found: {labels}); {how}",
            name=name,
            fact=KIND_NAMES[fact],
            labels=listed(header),
            how=how,
        )
    )


def taken_from(name: str, fact: str, value: str, where: str) -> Message:
    """The notice of a fact that only a title or a name gives."""
    return message(
        "{name}: the {fact} is taken as {value}, from its {where}.",
        name=name,
        fact=fact,
        value=value,
        where=where,
    )


def table_followed(name: str, where: str, said: str, held: str) -> Message:
    """The notice of a title or a name that the table contradicts."""
    return message(
        "{name}: its {where} says {said}, but the table has {held}; the table is followed.",
        name=name,
        where=where,
        said=said,
        held=held,
    )


def _chosen(name: str, fact: str, own: Any, said: dict[str, Any], advice: Advice) -> Any:
    if own is not None:
        for where, value in said.items():
            if value != own:
                _log.warning(
                    message(
                        "{name}: its {where} says {said}, but the {fact} is taken as "
                        "{given}, as you gave it.",
                        name=name,
                        where=where,
                        said=_shown(value),
                        fact=KIND_NAMES[fact],
                        given=_shown(own),
                    )
                )
        return own
    if len(set(said.values())) > 1:
        sayings = [
            message("its {where} says {said}", where=where, said=_shown(value))
            for where, value in said.items()
        ]
        raise InputError(
            message(
                "{name}: {sayings}; {how_to_state}",
                name=name,
                sayings=joined(AND, sayings),
                how_to_state=advice(fact, _EXAMPLES[fact]),
            )
        )
    if not said:
        return None
    where, value = next(iter(said.items()))
    _log.warning(taken_from(name, KIND_NAMES[fact], _shown(value), where))
    return value


def _check_against_table(
    cells: pd.DataFrame, name: str, fact: str, own: Any, said: dict[str, Any]
) -> None:
    held = list(cells[fact].unique())
    shown = listed([str(value) for value in held])

    def is_held(value: Any) -> bool:
        if isinstance(value, Years):
            return any(value.first <= year <= value.last for year in held)
        return value in held

    if own is not None and not is_held(own):
        raise InputError(
            message(
                "{name}: you gave the {fact} as {given}, but the table has {held}",
                name=name,
                fact=KIND_NAMES[fact],
                given=_shown(own),
                held=shown,
            )
        )
    for where, value in said.items():
        # Beside many years, the year in a title is that of the edition.
        if is_held(value) or (fact == "year" and len(held) > 1):
            continue
        if fact != "measure" or any(value in pair and pair & {*held} for pair in _RIVAL_MEASURES):
            _log.warning(table_followed(name, where, _shown(value), shown))


def _shown(value: object) -> str:
    if isinstance(value, Years):
        return str(value.first) if value.first == value.last else f"{value.first}-{value.last}"
    return str(value)
