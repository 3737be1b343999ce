"""The time that a register's entries cover, and what is doubtful about its window."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
import pyarrow as pa

from kpension.law.national import FIRST_YEAR
from kpension.law.national.a_value import ACTUAL_A_VALUES
from kpension.panel.register import YEARS_PAST_ACTUAL_A

_JANUARY, _DECEMBER = 1, 1 << 11


class Coverage:
    def __init__(self) -> None:
        self._paid_years: set[int] = set()
        # The months claimed in each batch's first and last year.
        self._calendars: dict[int, int] = defaultdict(int)

    def add(self, entries: pa.RecordBatch) -> None:
        year = entries["year"].to_numpy()
        self._paid_years.update(
            np.flatnonzero(np.bincount(year[entries["months"].to_numpy() > 0])).tolist()
        )
        for end in (int(year.min()), int(year.max())):
            if "calendar" in entries.schema.names:
                self._calendars[end] |= int(
                    np.bitwise_or.reduce(entries["calendar"].to_numpy()[year == end])
                )
            else:
                self._calendars[end] = _JANUARY | _DECEMBER

    @property
    def years(self) -> tuple[int, int]:
        return max(min(self._calendars), FIRST_YEAR), max(self._calendars)

    def notices(self, window: tuple[int, int], survey: bool) -> Iterator[str]:
        first, last = window
        idle = [str(year) for year in range(first, last + 1) if year not in self._paid_years]
        if idle and not survey:
            yield (
                f"Nobody paid in {', '.join(idle)}, and these count as unpaid years for everyone. "
                "If the register does not cover them, set its window."
            )
        for year, month, end in ((first, _JANUARY, min), (last, _DECEMBER, max)):
            if year == end(self._calendars) and not self._calendars[year] & month:
                yield (
                    f"The register covers only part of {year}, and the rest counts as unpaid. "
                    "A window of whole years avoids that."
                )
        if last > (known := ACTUAL_A_VALUES.last_year):
            yield (
                f"A values after {known} are not yet known, so later incomes are measured against "
                f"an A value that grows at its mean rate of the last {YEARS_PAST_ACTUAL_A} years."
            )
