"""The years of service that count (재직기간, Act art. 25 and addenda)."""

from dataclasses import dataclass

import numpy as np

from kpension.arrays import Booleans, Floats, Integers
from kpension.law.statute import DatedRules

_CALENDAR = np.arange(1900, 2201)


@dataclass(frozen=True)
class Period:
    """`years` of service from the start of the year `start`."""

    start: Floats
    years: Floats


@dataclass(frozen=True)
class CountedService:
    """Served up to 2009, from 2010 to 2015, and from 2016."""

    first: Period
    second: Period
    third: Period

    @property
    def years(self) -> Floats:
        return self.first.years + self.second.years + self.third.years

    def share(self, years: Floats) -> Floats:
        """These years over all that count, or zero for someone who has served none."""
        return years / np.where(self.years > 0, self.years, 1)


def counted_service(
    law: DatedRules, exit_year: int, *, hired: Integers | int, most_years: Floats | float = np.inf
) -> CountedService:
    """Service up to the cap, by period. The cap is taken to drop the latest years.

        years = min(years served, service cap)

    `most_years` is a further cap that one benefit has of its own.
    """
    cap = np.minimum(law.at("service_cap", hired), most_years)
    end = np.minimum(exit_year, hired + cap)
    second_start = np.clip(law.at("second_period_start", exit_year), hired, end)
    third_start = np.clip(law.at("third_period_start", exit_year), hired, end)
    return CountedService(
        first=Period(start=np.asarray(hired, float), years=second_start - hired),
        second=Period(start=second_start, years=third_start - second_start),
        third=Period(start=third_start, years=end - third_start),
    )


def is_within_cap(law: DatedRules, *, hired: Integers | int, years_served: Integers) -> Booleans:
    """Whether service of this length still counts, and so still pays (Act art. 67(1))."""
    return np.asarray(law.at("service_cap", hired) >= years_served)


def summed_over(law: DatedRules, rule: str, period: Period) -> Floats:
    """A rule that goes by the year served, added up over a period's years."""
    yearly = law.at(rule, _CALENDAR)
    sum_before = np.cumsum(yearly) - yearly
    up_to_start = np.interp(period.start, _CALENDAR, sum_before)
    up_to_end = np.interp(period.start + period.years, _CALENDAR, sum_before)
    return np.asarray(up_to_end - up_to_start)
