"""From a register's entries to each person's history by age."""

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.files.audit import Tally, Unit
from kpension.files.months import spelled
from kpension.panel.people import CAREER_AGES
from kpension.panel.reading.rows_by_person import RowsByPerson
from kpension.panel.register import UNOBSERVED, Histories

# Tallies, which show that some person has several rows, and several in one year.
REPEATED_PERSON, REPEATED_YEAR = "repeated person", "repeated year"
# Tallies of the years in which a survey saw its people, and of those in which they paid nothing.
SEEN_YEARS, UNPAID_YEARS = "seen years", "unpaid years"


def histories(
    by_person: RowsByPerson, window: tuple[int, int], survey: bool, unit: Unit, clash: str
) -> Histories:
    year, months = by_person.column("year"), by_person.column("months")
    _reject_clashes(by_person, year.astype(np.int64), clash)
    if (by_person.column("row") != by_person.personal("row")[by_person.person]).any():
        by_person.audit.tally(REPEATED_PERSON, Tally(1, 0))

    column = year - by_person.column("birth_year") - np.int16(CAREER_AGES[0])
    in_window = (year >= window[0]) & (year <= window[1])
    of_age = (column >= 0) & (column < len(CAREER_AGES))
    # A wide row or a spell also covers years in which nothing happened.
    worth_counting = (months > 0) | (unit == "rows")
    by_person.set_aside_entries(worth_counting & ~in_window, unit, "year outside the window")
    by_person.set_aside_entries(worth_counting & in_window & ~of_age, unit, "age outside 18-59")

    people = by_person.people()
    shape = len(people), len(CAREER_AGES)
    used = in_window & of_age & (months != UNOBSERVED)
    cell = by_person.person[used] * shape[1] + column[used]

    def total(values: Floats | None) -> Floats:
        return (
            np.bincount(cell, values, shape[0] * shape[1]).reshape(shape).astype(float, copy=False)
        )

    paid, income = total(months[used]).astype(np.int8), total(by_person.column("income")[used])
    np.divide(income, paid, out=income, where=paid > 0)
    if survey:
        paid[total(None) == 0] = UNOBSERVED
    else:
        born = people.birth_year[:, None]
        paid[(window[0] - born > CAREER_AGES) | (window[1] - born < CAREER_AGES)] = UNOBSERVED
    by_person.set_aside(paid.max(axis=1) <= 0, "no paid month at ages 18-59 in the window")
    if survey:
        fitted = paid[by_person.kept]
        by_person.audit.tally(SEEN_YEARS, Tally(int(np.count_nonzero(fitted != UNOBSERVED)), 0))
        by_person.audit.tally(UNPAID_YEARS, Tally(int(np.count_nonzero(fitted == 0)), 0))
    everyone = Histories(**people.identity(), months=paid, monthly_income=income)
    return everyone if by_person.kept.all() else everyone.take(np.flatnonzero(by_person.kept))


def _reject_clashes(by_person: RowsByPerson, year: Integers, cause: str) -> None:
    """Counting finds the few years that have a clash, and only those are looked into."""
    if not len(year):
        return
    slot = by_person.person * (np.ptp(year) + 1) + (year - year.min())
    if "calendar" not in by_person:
        suspects = np.flatnonzero(np.bincount(slot)[slot] > 1)
        by_person.reject_repeats(suspects, year[suspects], cause, str)
        return
    # When two entries claim one month, their bits carry, and the sum has fewer than they have.
    calendar = by_person.column("calendar")
    if np.bincount(slot).max() > 1:
        by_person.audit.tally(REPEATED_YEAR, Tally(1, 0))
    bits_of_sum = np.bitwise_count(np.bincount(slot, calendar).astype(np.int64))
    suspects = np.flatnonzero((bits_of_sum != np.bincount(slot, np.bitwise_count(calendar)))[slot])
    which, month = np.nonzero(calendar[suspects, None] >> np.arange(12, dtype=np.int16) & 1)
    by_person.reject_repeats(suspects[which], 12 * year[suspects[which]] + month, cause, spelled)
