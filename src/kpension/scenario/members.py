"""What is assumed of members beyond their careers."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np

from kpension.files.arguments import Within, accepted
from kpension.files.errors import InputError
from kpension.files.messages import message
from kpension.law.schedule import Schedule

LIVES = ("from_60", "whole")
ZERO = Schedule.of({1900: 0})
ONE = Schedule.of({1900: 1})
_Share = Annotated[float, Within(0, 1)]


class UsualShares(tuple[float, ...]):
    """What `basic_pension = true` gives, as opposed to five shares of the user's own."""


# Assumed. About 70% of all the elderly pass the means test, and fewer of the pensioners.
USUAL_SHARES = UsualShares((1.0, 0.9, 0.7, 0.4, 0.1))


@dataclass(frozen=True)
class Members:
    """The schedules go by birth year, and serve for careers that do not give their own.

    `basic_pension` is the share of each quintile who pass its means test. It is None where the
    Basic Pension is left out of the results. Whole lives always have it, and they rank households
    unless the shares are the user's own.
    """

    lives: str = LIVES[0]
    claim_offset: Schedule = ZERO
    children: Schedule = ZERO
    military_months: Schedule = ZERO
    # By calendar year. It multiplies the months that are paid from 60, where they are compulsory.
    late_employment_ratio: Schedule = ONE
    basic_pension: tuple[float, ...] | None = None

    @property
    def have_whole_lives(self) -> bool:
        """Otherwise only the old-age pension of those who live to 60 is valued."""
        return self.lives == "whole"

    @property
    def have_basic_pension(self) -> bool:
        """Whether their results show it."""
        return self.have_whole_lives or self.basic_pension is not None


def means_test_shares(change: object, place: str) -> tuple[float, ...] | None:
    """The key `basic_pension`: true for the usual shares, false for none, or five shares."""
    if isinstance(change, bool | np.bool_):
        return USUAL_SHARES if change else None
    try:
        shares = accepted(place, change, tuple[_Share, _Share, _Share, _Share, _Share])
    except InputError:
        raise InputError(
            message(
                "{place}: expected true, false, or five shares from 0 to 1, by quintile",
                place=place,
            )
        ) from None
    return tuple(map(float, shares))
