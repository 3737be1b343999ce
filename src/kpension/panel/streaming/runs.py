"""Cutting a table into runs of whole people, where each person's rows stand near each other."""

from collections.abc import Iterable, Iterator

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from kpension.arrays import Integers
from kpension.panel.streaming.buckets import hashed

ROWS_LOOKED_AT = 1 << 19
# A run must end this share of those rows before their end, so that the next people are in sight.
_SHARE_AHEAD = 1 / 16
# With fewer, the table is most likely in order of year, and its people come again later.
_FEWEST_ROWS_EACH = 2


class Scattered(Exception):
    """Someone's rows may stand far apart, so no run that was given can be trusted."""


def runs(batches: Iterable[pa.RecordBatch]) -> Iterator[pa.Table]:
    """The same rows, in tables that share no id. Where they end does not depend on the batches.

    An end is only a guess until the last run is given. If it was wrong, this raises `Scattered`.
    """
    hashes: list[NDArray[np.uint64]] = []
    for run, ids in _likely_runs(batches):
        hashes.append(hashed(ids))
        # Looking at 2, 4, 8... runs finds a wrong guess early, and keeps the work in proportion.
        if len(hashes).bit_count() == 1:
            _check_distinct(hashes)
        yield run
    _check_distinct(hashes)


def _likely_runs(batches: Iterable[pa.RecordBatch]) -> Iterator[tuple[pa.Table, pa.Array]]:
    """Each with its distinct ids."""
    waiting: list[pa.RecordBatch] = []
    for batch in batches:
        waiting.append(batch)
        while sum(map(len, waiting)) > ROWS_LOOKED_AT:
            rows = pa.Table.from_batches(waiting)
            ids = _first_people(rows["id"][:ROWS_LOOKED_AT].combine_chunks())
            yield rows[: len(ids)].set_column(0, "id", ids), ids.dictionary
            waiting = rows[len(ids) :].to_batches()
    if waiting:
        rows = pa.Table.from_batches(waiting)
        yield rows, pc.unique(rows["id"])


def _first_people(ids: pa.Array) -> pa.DictionaryArray:
    """The ids up to the last place at which nobody has rows both before and after it."""
    code, id_of_code = _coded(ids)
    rows = np.arange(len(ids))
    first_row, last_row = np.full(len(id_of_code), len(ids)), np.full(len(id_of_code), -1)
    np.minimum.at(first_row, code, rows)
    np.maximum.at(last_row, code, rows)
    # The codes that someone has, as they first appear.
    people = np.argsort(first_row)[: np.count_nonzero(last_row >= 0)]

    rows_spanned = np.maximum.accumulate(last_row[people[:-1]]) + 1
    is_before_the_next = rows_spanned == first_row[people[1:]]
    can_end = is_before_the_next & (rows_spanned <= (1 - _SHARE_AHEAD) * len(ids))
    if not can_end.any() or len(ids) < _FEWEST_ROWS_EACH * len(people):
        raise Scattered
    last_person = np.flatnonzero(can_end)[-1]
    # Serial ids are then in order, which saves sorting them later.
    people = np.sort(people[: last_person + 1])

    person_of_code = np.zeros(len(id_of_code), np.int32)
    person_of_code[people] = np.arange(len(people))
    person = person_of_code.take(code[: rows_spanned[last_person]])
    return pa.DictionaryArray.from_arrays(person, id_of_code.take(people), safe=False)


def _coded(ids: pa.Array) -> tuple[Integers, pa.Array]:
    """A small number for each row's id, and the id that each such number stands for."""
    if pa.types.is_integer(ids.type):
        numbers = ids.to_numpy()
        lowest, highest = int(numbers.min()), int(numbers.max())
        # Serial numbers are such codes already, and need no looking up.
        if highest - lowest < len(ids) // _FEWEST_ROWS_EACH:
            in_range = lowest + np.arange(highest - lowest + 1)
            return numbers - lowest, pa.array(in_range, ids.type)
    encoded = pc.dictionary_encode(ids)
    return encoded.indices.to_numpy().astype(np.int64), encoded.dictionary


def _check_distinct(hashes: list[NDArray[np.uint64]]) -> None:
    """Two ids with one hash are taken for a repeat, which costs time and changes nobody."""
    if len(hashes) > 1:
        everyone = np.concatenate(hashes)
        everyone.sort()
        if (everyone[1:] == everyone[:-1]).any():
            raise Scattered
