"""Dealing rows into buckets by id, so that each person's rows meet without a sort of the table."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import Self

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from kpension.arrays import Integers
from kpension.panel.streaming.scratch import COMPRESSION, Scratch

BUCKETS = 256
ROWS_IN_MEMORY = 1 << 22
# Buckets are taken together until they make about this many rows.
ROWS_IN_A_GROUP = 1 << 19
_MIXER = np.uint64(0x9E3779B97F4A7C15)


@dataclass(frozen=True)
class Dealt:
    """Rows in order of bucket, and within one as they came. `edges` are where buckets meet."""

    rows: pa.RecordBatch
    edges: Integers

    @classmethod
    def of(cls, rows: pa.RecordBatch) -> Self:
        bucket = (hashed(rows["id"]) >> np.uint64(56)).astype(np.uint8)
        edges = np.concatenate([[0], np.cumsum(np.bincount(bucket, minlength=BUCKETS))])
        return cls(rows.take(np.argsort(bucket, kind="stable")), edges)

    def between(self, first: int, end: int) -> pa.RecordBatch:
        return self.rows[self.edges[first] : self.edges[end]]


class Buckets:
    def __init__(self) -> None:
        self.rows = 0
        self._held: list[Dealt] = []
        self._files: list[Path] = []
        self._scratch = Scratch()

    def add(self, dealt: Dealt) -> None:
        self.rows += len(dealt.rows)
        self._held.append(dealt)
        if sum(len(held.rows) for held in self._held) > ROWS_IN_MEMORY:
            self._write()

    def groups(self) -> list[Callable[[], pa.Table]]:
        """A loader for each group of buckets. The groups depend on the number of rows alone."""
        count = min(-(-self.rows // ROWS_IN_A_GROUP), BUCKETS)
        edges = [BUCKETS * group // count for group in range(count + 1)]
        return [partial(self._between, first, end) for first, end in pairwise(edges)]

    def _write(self) -> None:
        options = pa.ipc.IpcWriteOptions(compression=COMPRESSION, use_threads=False)
        with (
            self._scratch.new_file() as path,
            pa.OSFile(str(path), "wb") as file,
            pa.ipc.new_file(file, self._held[0].rows.schema, options=options) as writer,
        ):
            for bucket in range(BUCKETS):
                writer.write(pa.concat_batches([d.between(bucket, bucket + 1) for d in self._held]))
        self._files.append(path)
        self._held = []

    def _between(self, first: int, end: int) -> pa.Table:
        pieces = []
        for path in self._files:
            with pa.OSFile(str(path)) as file:
                reader = pa.ipc.open_file(file, options=pa.ipc.IpcReadOptions(use_threads=False))
                pieces += [reader.get_batch(bucket) for bucket in range(first, end)]
        pieces += [dealt.between(first, end) for dealt in self._held]
        return pa.Table.from_batches(pieces).combine_chunks()


def hashed(ids: pa.Array) -> NDArray[np.uint64]:
    if pa.types.is_integer(ids.type):
        return np.asarray(ids.to_numpy().view(np.uint64) * _MIXER)
    encoded = pc.dictionary_encode(ids)
    distinct = encoded.dictionary.to_numpy(zero_copy_only=False)
    return np.asarray(pd.util.hash_array(distinct, categorize=False)[encoded.indices.to_numpy()])
