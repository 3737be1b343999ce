"""The built-in pay scale, which the projection and one civil servant's lifetime share."""

from pathlib import Path

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.files.settings import read_toml

_SCALE = read_toml(Path(__file__).with_suffix(".toml"))


def seniority_scale(years_served: Integers) -> Floats:
    """Pay over that of a new member in the same year: 1 + 3% * years served, up to 33."""
    return np.asarray(1 + _SCALE["yearly_rise"] * np.minimum(years_served, _SCALE["years"]))
