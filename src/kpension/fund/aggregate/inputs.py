"""The report's figures. `inputs.toml` gives the source and the unit of each."""

from pathlib import Path

from kpension.arrays import Floats
from kpension.population.ages import AGES
from kpension.population.figures import (
    AgeRange,
    BySex,
    Points,
    PointsBySex,
    StudyData,
    read_study_data,
)

# The report's unit of money, in won.
HUNDRED_MILLION = 1e8


class _Accounts(StudyData, frozen=True):
    year: int
    fund: float
    admin: float
    other_income: float


class _Members(StudyData, frozen=True):
    workplace_share: BySex
    regional_share: BySex
    voluntary_share: BySex
    all_age_coverage: BySex
    workplace_income: BySex
    regional_income: BySex


class _Opening(StudyData, frozen=True):
    people: float
    amount: float
    ages: AgeRange = AgeRange()

    @property
    def won(self) -> float:
        """A year's pensions."""
        return self.amount * HUNDRED_MILLION

    def shares(self, members: Floats) -> Floats:
        """Of the stock, sex by age: equal at its ages, and by sex as these `members` are."""
        pattern: Floats = members.sum(axis=-1, keepdims=True) * self.ages.mask
        return pattern / float(pattern.sum())


class _ShortService(StudyData, frozen=True):
    from_years: float
    under_years: float
    cut: float


class _OldAge(StudyData, frozen=True):
    opening: _Opening
    pensioners_thousands: Points
    short_service: _ShortService


class _Disability(StudyData, frozen=True):
    opening: _Opening
    recipients_by_grade: dict[int, float]
    last_age: int


class _Term(StudyData, frozen=True):
    ages: AgeRange
    years: int


class _Survivor(StudyData, frozen=True):
    opening: _Opening
    terms: tuple[_Term, ...]
    disability_grades: tuple[int, ...]
    chance: float
    opening_years: int


class _Refunds(StudyData, frozen=True):
    contribution_rate: float
    interest_premium: float
    short_service_share: BySex
    short_service_until: int


class _ByAge(StudyData, frozen=True):
    coverage: PointsBySex
    workplace_ages: PointsBySex
    regional_ages: PointsBySex
    income: PointsBySex
    disability: PointsBySex
    disability_lump_sum: PointsBySex
    workplace_deaths: PointsBySex
    regional_deaths: PointsBySex
    refunds: PointsBySex


class _Report(StudyData, frozen=True):
    base_year: int
    member_ages: AgeRange
    accounts: _Accounts
    members: _Members
    old_age: _OldAge
    disability: _Disability
    survivor: _Survivor
    refunds: _Refunds
    employed_thousands: PointsBySex
    service_2000: PointsBySex
    by_age: _ByAge
    death_probability: dict[str, dict[int, Points]]
    printed_benefits: Points


REPORT = read_study_data(Path(__file__).with_suffix(".toml"), _Report)


def at_member_ages(bands: PointsBySex) -> Floats:
    """One of the report's tables by band of age, as sex by age. It is zero at the other ages."""
    return bands.stepped(AGES) * REPORT.member_ages.mask
