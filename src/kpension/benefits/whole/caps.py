"""The cap on a disability or survivor pension that is awarded in each year (Act art. 53)."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from kpension.arrays import Booleans, Floats, Integers
from kpension.benefits.whole.course import Course
from kpension.benefits.whole.history import History
from kpension.law.national.cap import benefit_cap, monthly_payment
from kpension.law.national.disability import PENSION_GRADES, disability_pension


@dataclass(frozen=True)
class Caps:
    """The cap on a pension's size, in only those years and people where it may bind."""

    rows: Integers
    people: Integers
    size: Floats

    def apply_to(self, sizes: Floats) -> None:
        """Lowers those of these sizes, year by person, that are over it."""
        cells = self.rows, self.people
        sizes[cells] = monthly_payment(sizes[cells], cap=self.size)


def caps_of(course: Course, history: History, *, may_bind: Booleans, of_an_a_value: Floats) -> Caps:
    """Of the record as it stands before each event. `of_an_a_value` is a column of sizes."""
    cells = np.flatnonzero(may_bind & course.basis.law.statutory_limits)
    rows, people = np.divmod(cells, may_bind.shape[1])
    is_on_record = history.years < history.years[rows, None]
    if history.has_refunds:
        first_year = history.refund_year[people] * history.is_refunded[rows, people]
        is_on_record &= history.years >= first_year[:, None]
    years_paid, income = np.zeros((2, len(people), course.member_years))
    years_paid[:, course.as_member] = history.years_paid.T[people] * is_on_record
    income[:, course.as_member] = history.income.T[people]
    caps = benefit_cap(course.basis.law, course.years[rows], years_paid=years_paid, income=income)
    return Caps(rows, people, caps * of_an_a_value[rows, 0])


def highest_pension(course: Course, basic_amount: Floats) -> Floats:
    """No disability or survivor pension is more. A reform can raise one above the basic amount."""
    law, years = course.law(course.as_member), course.years[course.as_member]
    share_of_grade = partial(disability_pension, law, years, basic_amount=1.0)
    highest_share = max(float(share_of_grade(grade=grade).max()) for grade in PENSION_GRADES)
    return highest_share * basic_amount if highest_share > 1 else basic_amount
