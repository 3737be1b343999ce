"""What is assumed of members beyond their careers."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np

from kpension.files.arguments import Within, accepted
from kpension.files.errors import InputError
from kpension.law.schedule import Schedule

NONE = Schedule.of({1900: 0})
# Assumed. About 70% of all the elderly pass the means test, and fewer of the pensioners.
USUAL_SHARES = (1.0, 0.9, 0.7, 0.4, 0.1)
_Share = Annotated[float, Within(0, 1)]


@dataclass(frozen=True)
class Members:
    """By birth year. `basic_pension` is the share of each quintile who pass its means test."""

    claim_offset: Schedule = NONE
    children: Schedule = NONE
    military_months: Schedule = NONE
    basic_pension: tuple[float, ...] | None = None


def means_test_shares(change: object, place: str) -> tuple[float, ...] | None:
    if isinstance(change, bool | np.bool_):
        return USUAL_SHARES if change else None
    try:
        shares = accepted(place, change, tuple[_Share, _Share, _Share, _Share, _Share])
    except InputError:
        raise InputError(
            f"{place}: expected true, false, or five shares from 0 to 1, by quintile"
        ) from None
    return tuple(map(float, shares))
