"""Whether a disability or a death earns a pension (Act arts. 67 and 72)."""

import numpy as np
from numpy.typing import ArrayLike

from kpension.arrays import Booleans, Floats
from kpension.law.statute import DatedRules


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
