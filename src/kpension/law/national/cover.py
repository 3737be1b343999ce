"""Whether a disability or a death earns a pension (Act arts. 67 and 72)."""

from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from kpension.arrays import Booleans, Floats
from kpension.law.rules import read_rules
from kpension.law.statute import DatedRules

COVER_RULES = tuple(read_rules(Path(__file__).with_suffix(".toml")))


def is_covered(
    law: DatedRules,
    event_year: ArrayLike,
    *,
    paid_months: Floats | float,
    recent_paid_months: Floats | float,
    coverable_months: Floats | float,
) -> Booleans:
    """Any one of three tests is enough. Each count has one value a person, up to the event.

    The member paid for ten years, or for a third of the coverable time, or for three of the last
    five years. `recent_paid_months` are those within the rule `cover_recent_period`.
    """
    long_record = paid_months >= law.at("cover_long_record", event_year)
    regular_record = paid_months * law.at("cover_regular_record", event_year) >= coverable_months
    recent_record = recent_paid_months >= law.at("cover_recent_record", event_year)
    return np.asarray(long_record | regular_record | recent_record)


def first_coverable_month(
    law: DatedRules, event_year: ArrayLike, *, birth_month: ArrayLike
) -> Floats:
    """From when unpaid time counts: age 27, but not before April 1999.

    The coverable period runs from 18, less unpaid time before 27 as a student, a conscript or
    exempt (Act art. 3(1)19). All unpaid time before 27 is taken to be such. For those who were 18
    before April 1999 it starts then (Act 14214 addenda art. 9). A month is 12 * year + month - 1.
    """
    of_age = np.asarray(birth_month) + 12 * law.at("cover_counted_from_age", event_year)
    year, month = np.divmod(law.at("cover_counted_from_month", event_year), 100)
    return np.asarray(np.maximum(of_age, 12 * year + month - 1))


def coverable_months(
    *, event_month: Floats | float, first_month: Floats | float, paid_earlier: Floats | float
) -> Floats:
    """가입대상기간: every month from `first_month` to that of the event, and those paid before."""
    return np.asarray(np.maximum(event_month + 1 - first_month, 0) + paid_earlier)
