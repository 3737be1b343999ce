"""The measures of mortality in one table, and the tables that only look like them."""

import logging
import re
from collections.abc import Hashable
from dataclasses import replace
from pathlib import Path

from kpension.files.errors import InputError
from kpension.files.grid.reading import Grid, Subject, read_grid, without_mapping_files
from kpension.files.grid.stating import Stated
from kpension.files.grid.vocabulary import Vocabulary, key_of
from kpension.files.messages import message
from kpension.files.opening import Source
from kpension.files.settings import read_toml
from kpension.files.spellings import is_sum
from kpension.files.table import Table
from kpension.mortality.reading.hmd import open_statistics

_NAMES = read_toml(Path(__file__).with_suffix(".toml"))
WORDS = Vocabulary(_NAMES["in_tables"], _NAMES["in_titles"])

# Actuaries' symbols and short names, which count only where no column has the usual name.
_SHORT_NAMES = {
    "deaths": re.compile(r"^(D|Dx|Dxt)$|^[Dd]eath(?=$|[ _]?(?i:male|female|total)$)"),
    "exposure": re.compile(r"^(E|Ex|Ext|Nx)$|^[Pp]op(?=$|[ _]?(?i:male|female|total)$)"),
    "mx": re.compile(r"^([Mm]|[Mm]xt)$"),
    "qx": re.compile(r"^(q|qxt)$"),
}
_BY_COHORT = re.compile(r"\(cohort|\bc(Mx|Exposures)_\d|[mfb]ltcoh")
_BY_CAUSE = re.compile(r"(?i)사망\s*원인|사인별|causes?[ _-]of[ _-]death|by[ _]cause")
_HIGHEST = {"qx": 1.0, "mx": 50.0}


def advice(option: str, example: object) -> str:
    flag = f'"{example}"' if " " in str(example) else example
    return message(
        "give --{option} {flag}, or {option}={example!r} to read_mortality",
        option=option,
        flag=flag,
        example=example,
    )


def mortality_grid(source: Source, stated: Stated) -> Grid:
    with without_mapping_files(advice):
        table = open_statistics(source, _recognise, stated.sheet)
        titles = " ".join(cell for row in table.preamble for cell in row)
        if _BY_COHORT.search(f"{titles} {Path(table.name).name}"):
            raise InputError(
                message("{name}: this is by cohort; download the period file", name=table.name)
            )
        grid = read_grid(_with_usual_names(table), Subject(WORDS, advice), stated)
    _check_all_causes(grid)
    too_high = grid.cells[grid.cells["value"] > grid.cells["measure"].map(_HIGHEST).astype(float)]
    if len(too_high):
        cell = too_high.iloc[0]
        cause = message(
            "{measure} {value:g} is too high; give it for one person, and not per 100 or 1,000",
            measure=cell["measure"],
            value=cell["value"],
        )
        raise table.error_at(cell["row"], cause)
    return grid


def _recognise(label: str) -> Hashable | None:
    is_short = any(pattern.search(label.strip()) for pattern in _SHORT_NAMES.values())
    return WORDS.recognise(label) or (label if is_short and len(label) > 1 else None)


def _with_usual_names(table: Table) -> Table:
    """Left alone where the usual names give rates already, or where M stands beside F."""
    header = [label.strip() for label in table.header]
    named = {facets.measure for label in header if (facets := WORDS.facets(label))}
    if named & {"mx", "qx", "lx", "Lx"} or {"deaths", "exposure"} <= named:
        return table
    if {"F", "f"} & set(header):
        named.add("mx")
    renamed = list(table.header)
    for position, label in enumerate(header):
        for measure, pattern in _SHORT_NAMES.items():
            if measure not in named and pattern.search(label):
                renamed[position] = pattern.sub(f"{measure} ", label).strip()
                notice = message(
                    "{name}: the column {label} is taken as {meaning}.",
                    name=table.name,
                    label=label,
                    meaning=renamed[position],
                )
                logging.getLogger("kpension").warning(notice)
    return replace(table, header=tuple(renamed))


def _check_all_causes(grid: Grid) -> None:
    """In a life table by cause, 사망확률 is the chance of ever dying of that cause."""
    if "qx" not in set(grid.cells["measure"]):
        return
    has_column = any((key := key_of(label)) and key.kind == "cause" for label in grid.table.header)
    in_title = any(_BY_CAUSE.search(remark.text) for remark in grid.remarks)
    if (in_title and not has_column) or not all(map(is_sum, grid.causes)):
        raise InputError(
            message(
                "{name}: this is a table by cause of death, whose probabilities are not "
                "qx; download the complete or the abridged life table",
                name=grid.table.name,
            )
        )
