"""The built-in people's pattern: the dynamic model as it is estimated on them, kept in a file."""

import json
from collections.abc import Iterator
from dataclasses import asdict
from functools import cache
from pathlib import Path

import numpy as np

from kpension.arrays import Floats
from kpension.law.national import FIRST_YEAR
from kpension.panel.careers import Careers
from kpension.panel.dynamic.estimation import Prior, estimate
from kpension.panel.dynamic.income import Income, Spread
from kpension.panel.dynamic.lives import AGES, COHORTS, SEXES
from kpension.panel.dynamic.paying import Chain
from kpension.panel.dynamic.record import Direction
from kpension.panel.dynamic.usual import Periods, Usual
from kpension.panel.people import CAREER_AGES, PART_PEOPLE
from kpension.panel.register import UNOBSERVED, Histories, Register, register_a_values
from kpension.panel.streaming.partitions import Partitions

PATTERN_FILE = Path(__file__).with_name("pattern.json")

# The years in which the built-in people follow published counts. A period then starts in 1999,
# when the scheme came to cover everyone.
_WINDOW = (FIRST_YEAR, 2023)
_NO_EFFECTS = np.zeros((len(SEXES), len(COHORTS)))
# Assumed, and outweighed by any but the smallest set of careers.
_FLAT_INCOME = Income(np.zeros((len(SEXES), AGES)), _NO_EFFECTS, Spread(0.2, 0.1, 0.8))


@cache
def built_in_pattern() -> Prior:
    return read_pattern(PATTERN_FILE)


def read_pattern(path: Path) -> Prior:
    stored = json.loads(path.read_text("utf-8"))
    usual = Usual(
        periods=Periods(*stored["window"]),
        by_age=np.array(stored["usual_by_age"]),
        by_period=np.array(stored["usual_by_period"]),
    )
    chains = {
        direction: Chain(direction, usual, np.array(stored[direction.name.lower()]))
        for direction in Direction
    }
    profile = np.array(stored["income_profile"])
    return Prior(chains, Income(profile, _NO_EFFECTS, Spread(**stored["income_spread"])))


def write_pattern(careers: Careers, path: Path) -> None:
    """Estimates the model on the register that these careers would have left."""
    register = Register(Partitions(_histories(careers)), _WINDOW, careers.provenance)
    estimates = estimate(register, Prior({}, _FLAT_INCOME))
    usual = estimates.chains[Direction.FORWARD].chain.usual
    income = estimates.income.income
    stored = {
        "note": f"Estimated from {careers.provenance.source} by `make calibrate`. Do not edit.",
        "window": _WINDOW,
        "usual_by_age": _rounded(usual.by_age),
        "usual_by_period": _rounded(usual.by_period),
        "forward": _rounded(estimates.chains[Direction.FORWARD].chain.coefficients),
        "backward": _rounded(estimates.chains[Direction.BACKWARD].chain.coefficients),
        "income_profile": _rounded(income.profile),
        "income_spread": {name: round(value, 4) for name, value in asdict(income.spread).items()},
    }
    lines = ",\n".join(f'"{name}": {json.dumps(value)}' for name, value in stored.items())
    path.write_bytes(f"{{\n{lines}\n}}\n".encode())


def _histories(careers: Careers) -> Iterator[Histories]:
    """Of those who paid in the window. A year of a buy-back counts as twelve months."""
    for people in (batch for part in careers.parts for batch in part.batches(PART_PEOPLE)):
        of_age = np.isin(people.ages, CAREER_AGES)
        density, relative_income = (path[:, of_age] for path in people.paths())
        years = people.birth_year[:, None] + CAREER_AGES
        in_window = (years >= _WINDOW[0]) & (years <= _WINDOW[1])
        months = np.round(12 * np.minimum(density, 1)) * (relative_income > 0)
        months = np.where(in_window, months, UNOBSERVED).astype(np.int8)
        income = relative_income * register_a_values(years.clip(*_WINDOW)) * (months > 0)
        everyone = Histories(**people.identity(), months=months, monthly_income=income)
        yield everyone.take(np.flatnonzero((months > 0).any(axis=1) & (people.weight > 0)))


def _rounded(values: Floats) -> object:
    return (values.round(3) + 0.0).tolist()
