"""Whose disability or death would earn a pension in each year (Act arts. 67 and 72)."""

import numpy as np

from kpension.arrays import Booleans, Floats
from kpension.benefits.whole.course import Course
from kpension.benefits.whole.history import History
from kpension.law.national.cover import (
    COVER_RULES,
    coverable_months,
    first_coverable_month,
    is_covered,
)

# It keeps a sum of twelfths from falling short.
_A_HAIR = 1e-9


def cover_of(course: Course, history: History, insured_years: Floats) -> Booleans:
    """Year by person, if they are still members. Few reforms change it, so the batch keeps it."""
    schedules = course.basis.law.schedules
    rules = tuple(schedules[rule] for rule in COVER_RULES)
    known = course.batch.known_cover
    has_cover = known.get(rules)
    if has_cover is None or len(has_cover) < len(insured_years):
        has_cover = _has_cover(course, history, insured_years)
        known.clear()
        known[rules] = has_cover
    return has_cover[: len(insured_years)]


def _has_cover(course: Course, history: History, insured_years: Floats) -> Booleans:
    """Everyone is taken to be born in January, and an event to end the December before its year."""
    law, years = course.law(course.as_member), course.years[course.as_member, None]
    recent_years = (law.at("cover_recent_period", years) // 12).astype(np.int64)
    first_month = first_coverable_month(law, years, birth_month=12 * course.batch.birth_year)
    first_year = (first_month // 12).astype(np.int64)

    months = 12 * insured_years + _A_HAIR
    # A fitted career pays a sliver of every year, but nobody is a member on less than a month.
    return (months >= 1) & is_covered(
        law,
        years,
        paid_months=months,
        recent_paid_months=months - 12 * history.years_on_record(years - recent_years),
        coverable_months=coverable_months(
            event_month=12.0 * years - 1,
            first_month=first_month,
            paid_earlier=12 * history.years_on_record(first_year),
        ),
    )
