"""Pensioners' records, a row a person, as deaths and exposure by month of age."""

import logging

import numpy as np
import pandas as pd

from kpension.arrays import Floats
from kpension.files.codes import Codes, code_key
from kpension.files.columns import ColumnNames
from kpension.files.grid.reading import without_mapping_files
from kpension.files.messages import message
from kpension.files.opening import Source
from kpension.files.rows import Rows, checked_frame
from kpension.files.table import Table
from kpension.files.unused import warn_of_unused
from kpension.mortality.reading.curves import sexes_in
from kpension.mortality.reading.hmd import open_statistics
from kpension.mortality.reading.measures import advice

_NAMES = ColumnNames(
    {
        "entry_age": [
            "age_at_entry",
            "start_age",
            "진입연령",
            "수급개시연령",
            "관찰시작연령",
            "시작연령",
        ],
        "exit_age": ["age_at_exit", "end_age", "종료연령", "탈퇴연령", "관찰종료연령"],
        "died": ["dead", "death", "event", "사망", "사망여부"],
        "sex": ["gender", "성별", "성"],
        "group": ["quintile", "income_group", "income_quintile", "소득계층", "소득분위", "분위"],
        "weight": ["가중치"],
    },
    {},
)
_DIED = Codes.of(
    {
        "alive": [0, "n", "no", "false", "alive", "censored", "생존", "아니오"],
        "dead": [1, "y", "yes", "true", "dead", "died", "사망", "예"],
    },
    {},
)
_STEPS_A_YEAR = 12

_log = logging.getLogger("kpension")


def records_table(source: Source) -> Table:
    return open_statistics(source, _NAMES.field)


def is_records(table: Table) -> bool:
    return any(_NAMES.field(label) in ("entry_age", "exit_age", "died") for label in table.header)


def record_counts(table: Table, first: int, end: int) -> dict[tuple[str, str], Floats]:
    """By group and sex: the middle age, the deaths and the exposure of each month of age."""
    people = _people(table)
    whole, died = people["exit_age"] % 1 == 0, people["died"] > 0
    if died.any() and whole[died].all():
        _log.warning(
            message(
                "{name}: exit ages are whole, so they are taken as completed years and put half "
                "a year later. Entry ages are taken as exact. Exact ages would give a better fit.",
                name=table.name,
            )
        )
        people["exit_age"] += (died | bool(whole.all())) / 2
    steps = (end - first) * _STEPS_A_YEAR
    middle, counts = first + (np.arange(steps) + 0.5) / _STEPS_A_YEAR, {}
    for (group, sex), its in people.groupby(["group", "sex"]):
        entered, left = (
            (its[age].to_numpy() - first) * _STEPS_A_YEAR for age in ("entry_age", "exit_age")
        )
        weight, inside = its["weight"].to_numpy(), (left > 0) & (left <= steps)
        month = np.ceil(left[inside]).astype(int) - 1
        deaths = np.bincount(month, (weight * its["died"].to_numpy())[inside], steps)
        lived = _time_before(left, weight, steps) - _time_before(entered, weight, steps)
        counts[str(group), str(sex)] = np.array(
            [middle, deaths, np.round(lived, 6) / _STEPS_A_YEAR]
        )
    return counts


def _time_before(ends: Floats, weight: Floats, steps: int) -> Floats:
    """How much of each step lies before these times, summed over people."""
    whole, part = np.divmod(np.clip(ends, 0, steps), 1)
    reached = np.bincount(whole.astype(int), weight, steps + 1)
    beyond = np.cumsum(reached[::-1])[::-1][1:]
    return np.asarray(beyond + np.bincount(whole.astype(int), weight * part, steps + 1)[:-1])


def _people(table: Table) -> pd.DataFrame:
    needed, optional = ("entry_age", "exit_age", "died"), ("sex", "group", "weight")
    with without_mapping_files(advice):
        positions = _NAMES.find(table, needed, optional)
        people = checked_frame(table, positions, _checked)
    warn_of_unused(table, positions.values())
    return people


def _checked(rows: Rows) -> pd.DataFrame:
    people = pd.DataFrame({age: rows.number(age) for age in ("entry_age", "exit_age")})
    for age, values in people.items():
        rows.reject(((values < 0) | (values > 130)).to_numpy(), str(age), message("is not an age"))
    rows.reject(
        (people["exit_age"] < people["entry_age"]).to_numpy(),
        "exit_age",
        message("is before entry"),
    )
    people["died"], unknown = rows.coded("died", _DIED)
    rows.reject(unknown, "died", message("is not 1 (died) or 0 (still alive)"))
    people = people.assign(
        sex="", group="", weight=rows.amount("weight") if "weight" in rows else 1.0
    )
    if "sex" in rows:
        people["sex"] = sexes_in(rows)
    if "group" in rows:
        rows.reject(rows.blank("group"), "group", message("is empty"))
        labels = pd.Series(rows.text("group"))
        people["group"] = labels.map({label: code_key(label) for label in labels.unique()})
    return people
