"""The time that a register's entries cover, and what is doubtful about its window."""

from collections import Counter, defaultdict
from collections.abc import Iterator

import numpy as np
import pyarrow as pa

from kpension.files.messages import message
from kpension.law.national import FIRST_YEAR
from kpension.law.national.a_value import ACTUAL_A_VALUES
from kpension.panel.people import CAREER_AGES
from kpension.panel.register import YEARS_PAST_ACTUAL_A

_JANUARY, _DECEMBER = 1, 1 << 11
# If so many years are paid at one age and nobody goes on to the next, the table was cut there.
_YEARS_THAT_SHOW_A_CUT = 30


class Coverage:
    def __init__(self) -> None:
        self._paid_years: set[int] = set()
        # The months claimed in each batch's first and last year.
        self._calendars: dict[int, int] = defaultdict(int)
        self._oldest_age = 0
        # The months paid at that age, by calendar year.
        self._months_of_oldest: Counter[int] = Counter()

    def add(self, entries: pa.RecordBatch) -> None:
        year = entries["year"].to_numpy()
        first, last = int(year.min()), int(year.max())
        if not self._paid_years.issuperset(range(max(first, FIRST_YEAR), last + 1)):
            paid_years = year[entries["months"].to_numpy() > 0]
            self._paid_years.update(np.flatnonzero(np.bincount(paid_years)).tolist())
        for end in (first, last):
            if "calendar" in entries.schema.names:
                self._calendars[end] |= int(
                    np.bitwise_or.reduce(entries["calendar"].to_numpy()[year == end])
                )
            else:
                self._calendars[end] = _JANUARY | _DECEMBER
        if self._oldest_age < CAREER_AGES[-1]:
            self._add_oldest(entries)

    def _add_oldest(self, entries: pa.RecordBatch) -> None:
        year = entries["year"].to_numpy()
        age = year - entries["birth_year"].to_numpy()
        if age.max() > self._oldest_age:
            self._oldest_age = int(age.max())
            self._months_of_oldest.clear()
        months = entries["months"].to_numpy()
        is_counted = (age == self._oldest_age) & (months > 0)
        by_year = np.bincount(year[is_counted], months[is_counted])
        for paid_year in np.flatnonzero(by_year).tolist():
            self._months_of_oldest[paid_year] += int(by_year[paid_year])

    def cut_at_age(self, window: tuple[int, int]) -> int | None:
        """The age after which nobody is listed, if many paid at it while the table went on."""
        if self._oldest_age >= CAREER_AGES[-1]:
            return None
        covered = self._paid_years.intersection(range(window[0], window[1] + 1))
        months = sum(self._months_of_oldest[year - 1] for year in covered)
        return self._oldest_age if months >= 12 * _YEARS_THAT_SHOW_A_CUT else None

    @property
    def years(self) -> tuple[int, int]:
        return max(min(self._calendars), FIRST_YEAR), max(self._calendars)

    def notices(self, window: tuple[int, int], survey: bool) -> Iterator[str]:
        first, last = window
        idle = [str(year) for year in range(first, last + 1) if year not in self._paid_years]
        if idle and not survey:
            yield message(
                "Nobody paid in {years}, and these count as unpaid years for everyone. If the "
                "register does not cover them, set its window.",
                years=", ".join(idle),
            )
        if not survey and (age := self.cut_at_age(window)):
            yield message(
                "Nobody is listed after age {age}, so the table seems to be cut at that age. "
                "The dynamic model draws the later ages. The fixed-effects model counts those "
                "within the window as unpaid, unless missing years are set to unknown.",
                age=age,
            )
        for year, month, end in ((first, _JANUARY, min), (last, _DECEMBER, max)):
            if year == end(self._calendars) and not self._calendars[year] & month:
                yield message(
                    "The register covers only part of {year}, and the rest counts as unpaid. "
                    "A window of whole years avoids that.",
                    year=year,
                )
        if last > (known := ACTUAL_A_VALUES.last_year):
            yield message(
                "A values after {year} are not yet known, so later incomes are measured "
                "against an A value that grows at its mean rate of the last {years} years.",
                year=known,
                years=YEARS_PAST_ACTUAL_A,
            )
