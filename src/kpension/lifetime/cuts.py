"""The ways to cut a cohort: by sex, income quintile, income decile and main type of membership."""

from collections.abc import Sequence
from typing import Annotated

import numpy as np

from kpension.arrays import Booleans, Integers
from kpension.files.arguments import Within
from kpension.files.errors import InputError
from kpension.files.messages import message
from kpension.files.suggestions import advice
from kpension.panel.details import PAYING_TYPES
from kpension.panel.ranking import QUINTILES

DECILES = 10
LABELS = {
    "sex": np.array(["male", "female"]),
    "quintile": np.arange(1, QUINTILES + 1),
    "decile": np.arange(1, DECILES + 1),
    "member_type": np.array([kind.name.lower() for kind in PAYING_TYPES]),
}

By = str | Sequence[str] | None
Cuts = tuple[str, ...]
Quintile = Annotated[int, Within(1, QUINTILES)]

_MOST_COHORTS_SHOWN = 25


def cuts_of(by: By) -> Cuts:
    """In the order of LABELS. None means whole cohorts."""
    names = [by] if isinstance(by, str) else list(by or ())
    for name in names:
        if name not in LABELS:
            raise InputError(
                message(
                    "by: cannot cut by '{name}'; {hint}",
                    name=name,
                    hint=advice(name, LABELS, "group"),
                )
            )
    return tuple(name for name in LABELS if name in names)


def shape_of(cuts: Cuts) -> tuple[int, ...]:
    """The number of groups in each cut."""
    return tuple(len(LABELS[name]) for name in cuts)


def some_cohorts(birth_years: Integers) -> Booleans:
    """Which to show in a short table: all of a few, and every fifth of many."""
    round_years = birth_years % 5 == 0
    many = len(np.unique(birth_years)) > _MOST_COHORTS_SHOWN and round_years.any()
    return np.asarray(round_years | (not many))
