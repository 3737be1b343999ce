"""Published series that scenarios start from."""

from functools import cache
from pathlib import Path

from kpension.law.rules import read_rules
from kpension.law.schedule import Schedule


@cache
def published(name: str) -> Schedule:
    """One of `history.toml`: "inflation", "fund_return", "deposit_rate" or "insured_members"."""
    return read_rules(Path(__file__).with_suffix(".toml"))[name].schedule
