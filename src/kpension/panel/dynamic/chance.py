"""Random numbers that follow from the seed and a person's id, whoever else is in the register.

Each is a hash, by SplitMix64 (Steele, Lea and Flood 2014), of the id, the seed, the purpose and
the age. NumPy's generators would need one object for each person.
"""

from dataclasses import dataclass
from enum import IntEnum
from functools import cache

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtri

from kpension.arrays import Floats, Integers
from kpension.panel.dynamic.lives import Keys

# A hash of 64 bits gives four numbers, each one of so many equally likely steps.
_STEPS = 1 << 16
_PER_HASH = 4
_GOLDEN = np.uint64(0x9E3779B97F4A7C15)


class Purpose(IntEnum):
    PAYING = 0
    PART_YEAR = 1
    EFFECT = 2
    SHOCK = 3
    EFFECT_AT_CEILING = 4
    SHOCK_AT_CEILING = 5


@dataclass(frozen=True)
class Chance:
    """Gives so many rows of numbers, with a column for each person."""

    keys: Keys
    seed: int

    def of(self, people: Integers) -> "Chance":
        return Chance(self.keys[people], self.seed)

    def uniform(self, purpose: Purpose, rows: int) -> Floats:
        return np.asarray((self._steps(purpose, rows) + 0.5) / _STEPS)

    def normal(self, purpose: Purpose, rows: int) -> Floats:
        return _normal_quantiles().take(self._steps(purpose, rows))

    def choice(self, purpose: Purpose, rows: int, shares: Floats) -> NDArray[np.int8]:
        """Places in `shares`, each drawn with its share as its chance."""
        ends = np.round(np.cumsum(shares) * _STEPS).astype(np.int64)
        by_step = np.repeat(np.arange(len(shares), dtype=np.int8), np.diff(ends, prepend=0))
        return by_step.take(self._steps(purpose, rows))

    def _steps(self, purpose: Purpose, rows: int) -> NDArray[np.uint16]:
        start = np.random.SeedSequence([self.seed, purpose.value]).generate_state(1, np.uint64)
        hashes = -(-rows // _PER_HASH)
        bits = _mixed(self.keys ^ start) + _GOLDEN * np.arange(hashes, dtype=np.uint64)[:, None]
        steps = _mixed(bits).view(np.uint16).reshape(hashes, len(self.keys), _PER_HASH)
        return steps.transpose(0, 2, 1).reshape(hashes * _PER_HASH, len(self.keys))[:rows]


def _mixed(bits: Keys) -> Keys:
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return bits ^ (bits >> np.uint64(31))


@cache
def _normal_quantiles() -> Floats:
    return np.asarray(ndtri((np.arange(_STEPS) + 0.5) / _STEPS))
