"""From a register's entries to each person's history by age."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from kpension.files.audit import Tally, Unit
from kpension.files.messages import message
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
    """Outside a survey, every other year is unpaid until `observed_in` narrows them."""
    year, months = by_person.column("year"), by_person.column("months")
    _reject_clashes(by_person, year, clash)
    if unit == "rows" and len(year) > len(by_person.ids):
        by_person.audit.tally(REPEATED_PERSON, Tally(1, 0))

    column = year - by_person.column("birth_year") - np.int16(CAREER_AGES[0])
    in_window = (year >= window[0]) & (year <= window[1])
    of_age = (column >= 0) & (column < len(CAREER_AGES))
    # A wide row or a spell also covers years in which nothing happened.
    worth_counting = np.True_ if unit == "rows" else months > 0
    reason = message("year outside the window")
    by_person.set_aside_entries(worth_counting & ~in_window, unit, reason)
    reason = message("age outside 18-59")
    by_person.set_aside_entries(worth_counting & in_window & ~of_age, unit, reason)

    people = by_person.people()
    shape = len(people), len(CAREER_AGES)
    paid, income = np.zeros(shape, np.int8), np.zeros(shape)
    used = in_window & of_age
    if survey:
        seen = used & (months != UNOBSERVED)
        paid[:] = UNOBSERVED
        paid[by_person.person[seen], column[seen]] = 0

    # Most entries pay nothing, and so add nothing.
    paying = np.flatnonzero(used & (months > 0))
    payer = by_person.person.take(paying)
    cell = payer * shape[1] + column.take(paying)
    np.add.at(paid.ravel(), cell, months.take(paying))
    np.add.at(income.ravel(), cell, by_person.column("income").take(paying))
    income.ravel()[cell] = income.take(cell) / np.maximum(paid.take(cell), 1)
    never_paid = np.bincount(payer, minlength=len(people)) == 0
    by_person.set_aside(never_paid, message("no paid month at ages 18-59 in the window"))
    if survey:
        fitted = paid[by_person.kept]
        by_person.audit.tally(SEEN_YEARS, Tally(int(np.count_nonzero(fitted != UNOBSERVED)), 0))
        by_person.audit.tally(UNPAID_YEARS, Tally(int(np.count_nonzero(fitted == 0)), 0))
    everyone = Histories(**people.identity(), months=paid, monthly_income=income)
    return everyone if by_person.kept.all() else everyone.take(np.flatnonzero(by_person.kept))


def observed_in(window: tuple[int, int], people: Histories) -> Histories:
    """Nothing is known of the years outside the window, in which nobody has paid."""
    first_born = people.birth_year.min()
    years = np.arange(first_born, people.birth_year.max() + 1)[:, None] + CAREER_AGES
    by_cohort = np.where((years < window[0]) | (years > window[1]), UNOBSERVED, 0).astype(np.int8)
    return replace(people, months=people.months + by_cohort.take(people.birth_year - first_born, 0))


def _reject_clashes(by_person: RowsByPerson, year: NDArray[np.int16], cause: str) -> None:
    """Counting finds the few years that have a clash, and only those are looked into."""
    if not len(year):
        return
    slot = by_person.person * (int(np.ptp(year)) + 1)
    slot += year - year.min()
    is_taken = np.zeros(slot.max() + 1, bool)
    is_taken[slot] = True
    if np.count_nonzero(is_taken) == len(slot):
        return
    if "calendar" not in by_person:
        suspects = np.flatnonzero(np.bincount(slot)[slot] > 1)
        by_person.reject_repeats(suspects, year[suspects].astype(np.int64), cause, str)
        return
    # When two entries claim one month, their bits carry, and the sum has fewer than they have.
    calendar = by_person.column("calendar")
    by_person.audit.tally(REPEATED_YEAR, Tally(1, 0))
    bits_of_sum = np.bitwise_count(np.bincount(slot, calendar).astype(np.int64))
    suspects = np.flatnonzero((bits_of_sum != np.bincount(slot, np.bitwise_count(calendar)))[slot])
    which, month = np.nonzero(calendar[suspects, None] >> np.arange(12, dtype=np.int16) & 1)
    month_numbers = 12 * year[suspects[which]].astype(np.int64) + month
    by_person.reject_repeats(suspects[which], month_numbers, cause, spelled)
