"""Who the member is, checked."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Annotated

import numpy as np
import pandas as pd

from kpension.files.arguments import Within
from kpension.files.cells import tidy
from kpension.files.errors import InputError
from kpension.files.messages import message
from kpension.files.months import month_number
from kpension.files.quoting import briefly
from kpension.files.spellings import sex_in

# As 1975-03-21 or 197503, in any type whose text is that.
Month = str | date | int | float | np.datetime64 | pd.Period
# A word in English or Korean, or a code such as 1 or 2.
Sex = str | int
MonthlyIncome = Annotated[
    float, Within(10_000, noun=message("won a month, a number"), hint=message("such as 3000000"))
]


@dataclass(frozen=True)
class Person:
    """`member_pension` explains each. `born` and `event` are months, and None is "not given"."""

    born: int
    sex: Sex | None
    quintile: int | None
    claim_age: float | None
    deferred_share: float
    children: Sequence[int]
    military_months: int | None
    military_end: int | None
    spouse: bool
    dependants: int
    earnings: float
    event: int | None

    def __post_init__(self) -> None:
        year = self.birth_year
        if self.sex is not None and sex_in(self.sex) not in ("male", "female"):
            raise InputError(
                message("sex: expected male or female, but found {sex}", sex=briefly(self.sex))
            )
        if self.deferred_share not in (0.5, 0.6, 0.7, 0.8, 0.9, 1):
            raise InputError(
                message(
                    "deferred_share: expected 0.5, 0.6, ... or 1, but found {deferred_share}",
                    deferred_share=self.deferred_share,
                )
            )
        for child in self.children:
            if not year + 12 <= child <= year + 90:
                raise InputError(
                    message("children: expected their birth years, but found {child}", child=child)
                )
        if self.military_end is not None and not year + 18 <= self.military_end <= year + 60:
            raise InputError(
                message(
                    "military_end: expected a year from {first} to {last}, but found "
                    "{military_end}",
                    first=year + 18,
                    last=year + 60,
                    military_end=self.military_end,
                )
            )

    @property
    def birth_year(self) -> int:
        return self.born // 12

    @property
    def is_male(self) -> bool:
        return sex_in(self.sex) == "male"


def month_of(given: Month, name: str) -> int:
    """`name` is the argument's, for the refusal."""
    month = month_number(tidy(str(given)), math.nan)
    if math.isnan(month):
        raise InputError(
            message(
                "{name}: {given} is not a date or a month, such as 1975-03-21 or 1975-03",
                name=name,
                given=briefly(str(given)),
            )
        )
    return int(month)
