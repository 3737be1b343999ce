"""What is assumed of the population under every scenario. `assumptions.toml` gives the units."""

from pathlib import Path

import msgspec

from kpension.files.settings import read_record


class _Assumptions(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    boys_per_100_girls: float
    husband_older_by: int


ASSUMED = read_record(Path(__file__).with_suffix(".toml"), _Assumptions)
