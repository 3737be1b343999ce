"""A user's own inputs to the civil-service model, checked as they are read."""

import hashlib
import logging
import os
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from kpension.files.codes import SEXES, Codes
from kpension.files.columns import ColumnNames
from kpension.files.errors import InputError
from kpension.files.opening import open_table
from kpension.files.rows import Rows, checked_frame
from kpension.files.table import Dialect, Table
from kpension.files.unused import warn_of_unused
from kpension.scenario.civil_totals import check_against_totals, totals_in

OLDEST_MEMBER, OLDEST_PENSIONER, LONGEST_SERVICE = 65, 100, 45
CELL = ("occupation", "sex", "age", "service")

_NAMES = ColumnNames(
    {
        "occupation": ["직종"],
        "sex": ["gender", "성별"],
        "kind": ["구분", "급여종류"],
        "age": ["age_from", "연령", "나이"],
        "age_to": [],
        "service": ["service_years", "years_of_service", "재직기간", "재직연수"],
        "persons": ["members", "pensioners", "pensioners_persons", "인원", "인원수"],
        "deaths": ["deaths_persons", "사망자수"],
        "monthly_pension": ["월연금액", "연금월액"],
        "monthly_pay": ["기준소득월액", "보수"],
        "rate": ["exit_rate", "take_up", "퇴직률", "선택률", "연금선택률"],
    },
    {},
)
_CODES = {
    "occupation": Codes.of(
        {"general": ["general", "일반", "일반직"], "education": ["education", "교육", "교육직"]}, {}
    ),
    "sex": Codes.of(SEXES, {}),
    "kind": Codes.of(
        {
            "retirement": ["retirement", "퇴직", "퇴직연금"],
            "survivor": ["survivor", "유족", "유족연금"],
        },
        {},
    ),
}
_RANGES = {
    "rate": (0, 1),
    "monthly_pay": (1e5, 2e7),
    "monthly_pension": (1e4, 2e7),
    "persons": (0, 1e7),
    "deaths": (0, 1e7),
}
_ADVICE = {
    "; a mapping file": "",
    "; put sheet": "; keep one",
    "; set decimal": "; write it without a thousands mark",
    "; rename one": "; rename one",
}


class _Kind(NamedTuple):
    needed: tuple[str, ...]
    optional: tuple[str, ...]
    values: tuple[str, ...]
    oldest: int = OLDEST_MEMBER


KINDS = {
    "active_members": _Kind(CELL, (), ("persons",)),
    "pensioners": _Kind(
        ("kind", "sex", "age"), (), ("persons", "monthly_pension"), OLDEST_PENSIONER
    ),
    "exit_rates": _Kind((), CELL, ("rate",)),
    "pay_table": _Kind((), CELL, ("monthly_pay",)),
    "take_up": _Kind((), CELL, ("rate",)),
    "scheme_mortality": _Kind(("sex", "age"), ("age_to",), ("persons", "deaths"), 110),
}


@dataclass(frozen=True)
class OwnInput:
    """An occupation, a sex or a kind is 0 or 1: general, men and retirement come first."""

    name: str
    sha256: str
    rows: pd.DataFrame = field(compare=False, repr=False)

    def __str__(self) -> str:
        return self.name


def own_input(key: str, source: object, place: str) -> OwnInput:
    if not isinstance(source, str | os.PathLike | pd.DataFrame):
        raise InputError(f"{place}: expected a file or a DataFrame, but found {source!r}")
    kind = KINDS[key]
    try:
        table = open_table(source, _NAMES.field, Dialect())
        for notice in table.notices:
            logging.getLogger("kpension").warning(f"{table.name}: {notice}")
        positions = _NAMES.find(table, (*kind.needed, *kind.values), kind.optional)
        warn_of_unused(table, positions.values())
        totals = totals_in(table, positions, kind.values)
        for name in set(totals.undivided) & set(kind.optional):
            del positions[name]
        rows = checked_frame(table, positions, partial(_read, kind, list(positions), totals.rows))
        check_against_totals(table, rows, totals)
        _check_whole(rows, kind, table)
    except InputError as error:
        raise InputError(f"{place}: {_without_mapping_files(str(error))}") from None
    return OwnInput(
        Path(table.name).name, hashlib.sha256(rows.to_csv(index=False).encode()).hexdigest(), rows
    )


def _without_mapping_files(message: str) -> str:
    """These tables take none, so they need other advice."""
    for start, advice in _ADVICE.items():
        cause, marker, rest = message.partition(start)
        if marker and "mapping file" in marker + rest:
            return cause + advice
    return message


def _read(kind: _Kind, names: list[str], totals: list[int], rows: Rows) -> pd.DataFrame:
    rows.set_aside(np.isin(rows.numbers, totals), "total")
    columns = {}
    for name in names:
        if name in _CODES:
            columns[name], unknown = rows.coded(name, _CODES[name])
            rows.reject(unknown, name, f"is not a known {name}")
        elif name in _RANGES:
            (low, high), columns[name] = _RANGES[name], rows.number(name)
            outside = (columns[name] < low) | (columns[name] > high)
            if name == "monthly_pension":
                outside &= columns["persons"] > 0
            rows.reject(outside, name, f"is not from {low:,.0f} to {high:,.0f}")
        else:
            columns[name] = rows.whole(
                name, *((0, LONGEST_SERVICE) if name == "service" else (18, kind.oldest))
            )
    if "age_to" in columns:
        rows.reject(columns["age_to"] < columns["age"], "age_to", "is under the age")
    if "deaths" in columns:
        rows.reject(columns["deaths"] > columns["persons"], "deaths", "is more than the persons")
    if kind.needed == CELL:
        rows.reject(
            (columns["service"] > columns["age"] - 18) & (columns["persons"] > 0),
            "service",
            "began before age 18",
        )
    return pd.DataFrame(columns)


def _check_whole(rows: pd.DataFrame, kind: _Kind, table: Table) -> None:
    keys = [name for name in rows if name not in kind.values]
    for row in rows.index[rows.duplicated(keys) if keys else np.arange(len(rows)) > 0][:1]:
        raise InputError(f"{table.name}, {table.place(row)}: this cell is given twice")
    coded = [name for name in keys if name in _CODES]
    if len(rows[coded].drop_duplicates()) < 2 ** len(coded) and coded:
        raise InputError(f"{table.name}: it needs rows for every {' and '.join(map(str, coded))}")
    if "persons" in rows and not rows["persons"].any():
        raise InputError(f"{table.name}: it has nobody")
    for name in ("age", "service") if "persons" in rows and "age_to" not in rows else ():
        steps = np.diff(np.unique(rows.get(name, 0)))
        if len(steps) > 2 and steps.min() >= 5:
            advice = "add age_to" if "age_to" in kind.optional else "give single years"
            raise InputError(f"{table.name}: {name} seems to be in bands; {advice}")
