"""The numbers that were fitted to each base's own baseline, by `studies.calibration`."""

from functools import cache
from pathlib import Path
from typing import Any

from kpension.files.settings import read_toml

FILE = Path(__file__).with_suffix(".toml")


@cache
def calibrated(base: str) -> dict[str, Any]:
    """One base's table of the shipped file."""
    numbers: dict[str, Any] = read_toml(FILE)[base]
    return numbers
