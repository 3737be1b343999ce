"""The yearly rise in pensions in payment (Act art. 35)."""

from kpension.arrays import Floats, Integers
from kpension.law.schedule import Schedule
from kpension.law.statute import DatedRules


def pension_rises(law: DatedRules, years: Integers, *, inflation: Schedule) -> Floats:
    """Each year's, as a fraction: the inflation of the year before, or nothing in a freeze."""
    return inflation.at(years - 1) * law.at("indexed", years)
