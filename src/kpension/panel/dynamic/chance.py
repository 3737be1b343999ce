"""Random numbers that follow from the seed and a person's id, whoever else is in the register.

Each is a hash, by SplitMix64 (Steele, Lea and Flood 2014), of the id, the seed, the purpose and a
count. NumPy's generators would need one object for each person.
"""

from dataclasses import dataclass
from enum import IntEnum
from functools import cache, lru_cache
from typing import Self

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray
from scipy.special import ndtri

from kpension.arrays import Floats, Integers
from kpension.panel.dynamic.lives import AGES

Bits = NDArray[np.uint64]

# A hash of 64 bits gives four numbers, each one of so many equally likely steps.
_STEPS = 1 << 16
_PER_HASH = 4
_PLAIN_NUMBER = r"^(0|[1-9]\d{0,17})$"
_GOLDEN = np.uint64(0x9E3779B97F4A7C15)


class Purpose(IntEnum):
    PAYING = 0
    PART_YEAR = 1
    EFFECT = 2
    SHOCK = 3
    EFFECT_AT_CEILING = 4
    INCOME_AT_CEILING = 5


@dataclass(frozen=True)
class Chance:
    """Its methods give so many rows of numbers, with a column for each key."""

    keys: Bits
    seed: int

    @classmethod
    def of(cls, ids: pa.Array, seed: int) -> Self:
        """17 is the same person as a number and as text, so that the kind of file is no matter."""
        if pa.types.is_integer(ids.type):
            return cls(_mixed(ids.to_numpy().astype(np.uint64) + _GOLDEN), seed)
        keys = pd.util.hash_array(ids.to_numpy(zero_copy_only=False), categorize=False)
        is_number = pc.match_substring_regex(ids, _PLAIN_NUMBER)
        numbers = ids.filter(is_number).cast(pa.int64())
        keys[is_number.to_numpy(zero_copy_only=False)] = cls.of(numbers, seed).keys
        return cls(keys, seed)

    def sample(self, share: float) -> Integers:
        """The places of about this share of the keys, whatever the seed."""
        return np.flatnonzero(self.keys / 2.0**64 <= share)

    def in_years(self, person: Integers, age: Integers) -> "Chance":
        """With a key for each of these years of these people."""
        return Chance(_mixed(self.keys[person] + age.astype(np.uint64)), self.seed)

    def uniform(self, purpose: Purpose, rows: int = AGES) -> NDArray[np.float32]:
        numbers = self._steps(purpose, rows).astype(np.float32)
        numbers += 0.5
        numbers /= _STEPS
        return numbers

    def normal(self, purpose: Purpose, rows: int = AGES) -> Floats:
        return _normal_quantiles()[self._steps(purpose, rows)]

    def choice(self, purpose: Purpose, shares: Floats, rows: int = AGES) -> NDArray[np.int8]:
        """Places in `shares`, each drawn with its share as its chance."""
        ends = np.round(np.cumsum(shares) * _STEPS).astype(np.int64)
        steps = self._steps(purpose, rows)
        places = np.zeros(steps.shape, np.int8)
        for end in ends[:-1].tolist():
            places += (steps >= end).view(np.int8)
        return places

    def _steps(self, purpose: Purpose, rows: int) -> NDArray[np.uint16]:
        start = _start(purpose, self.seed)
        hashes = -(-rows // _PER_HASH)
        bits = _mixed(self.keys ^ start) + _GOLDEN * np.arange(hashes, dtype=np.uint64)[:, None]
        steps = _mixed(bits).view(np.uint16).reshape(hashes, len(self.keys), _PER_HASH)
        return steps.transpose(0, 2, 1).reshape(hashes * _PER_HASH, len(self.keys))[:rows]


@lru_cache
def _start(purpose: Purpose, seed: int) -> np.uint64:
    [start] = np.random.SeedSequence([purpose.value, seed]).generate_state(1, np.uint64)
    return np.uint64(start)


def _mixed(bits: Bits) -> Bits:
    bits = bits ^ (bits >> np.uint64(30))
    bits *= np.uint64(0xBF58476D1CE4E5B9)
    bits ^= bits >> np.uint64(27)
    bits *= np.uint64(0x94D049BB133111EB)
    bits ^= bits >> np.uint64(31)
    return bits


@cache
def _normal_quantiles() -> Floats:
    return np.asarray(ndtri((np.arange(_STEPS) + 0.5) / _STEPS))
