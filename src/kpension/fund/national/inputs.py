"""The model's published, assumed and calibrated inputs. No reform changes any of them.

`inputs.toml` gives the source and the unit of each.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from kpension.arrays import Floats
from kpension.fund.calibrated import calibrated
from kpension.population.figures import (
    AgeRange,
    BySex,
    Points,
    PointsBySex,
    StudyData,
    read_study_data,
)
from kpension.population.official import OfficialProjection, official_projection


class _OldAge(StudyData, frozen=True):
    early_share: float


class _Disability(StudyData, frozen=True):
    share_of_cases_by_grade: dict[int, float]


class _Survivor(StudyData, frozen=True):
    pensioner_insured_years: float


class _Refunds(StudyData, frozen=True):
    contribution_rate: float
    interest: float


class _History(StudyData, frozen=True):
    workplace: Points
    declaring: Points


class _OpeningOldAge(StudyData, frozen=True):
    people: float
    won: float
    weights: BySex
    fading_years: float


class _OpeningStock(StudyData, frozen=True):
    people: float
    won: float
    weights: BySex
    ages: AgeRange

    def pattern(self, population: Floats) -> Floats:
        """What the stock is in proportion to. It and `population` are sex by age."""
        return population * self.weights.values[:, None] * self.ages.mask


class _Opening(StudyData, frozen=True):
    year: int
    admin_won: float
    old_age: _OpeningOldAge
    survivor: _OpeningStock
    disability: _OpeningStock


class _ByAge(StudyData, frozen=True):
    workplace_income: PointsBySex
    regional_income: PointsBySex
    exempt: PointsBySex
    collection: PointsBySex


class _CareerIncome(StudyData, frozen=True):
    award_year: int
    by_years_paid: PointsBySex


class _CareerIncomes(StudyData, frozen=True):
    earlier: _CareerIncome
    later: _CareerIncome


class _Common(StudyData, frozen=True):
    workplace_collection: float
    attachment_types: int
    old_age: _OldAge
    disability: _Disability
    survivor: _Survivor
    refunds: _Refunds
    history: _History
    opening: _Opening
    by_age: _ByAge
    career_income: _CareerIncomes


# What every base shares.
COMMON = read_study_data(Path(__file__).with_suffix(".toml"), _Common)


@dataclass(frozen=True, eq=False)
class Inputs:
    """The calibrated numbers. Their defaults are where the calibration starts.

    `name` is that of the official projection, and of the base whose baseline they were fitted to.
    """

    name: str
    # Workplace members' mean income over the A value.
    income_level: float = 1.15
    # The correlation between a person's chances of paying in different years.
    persistence: float = 0.4
    # Multipliers on the spending of 2018's old-age pensioners, and on each kind of new award.
    opening_pensions: float = 1.0
    old_age_level: float = 1.0
    disability_cases: float = 1.0
    survivor_cases: float = 1.0
    refunds: float = 0.25
    # What brings each band of the projected population to the official one, by year.
    bands: Mapping[str, Mapping[int, float]] = field(default_factory=dict)

    @property
    def published(self) -> OfficialProjection:
        """The assumptions of the projection that it follows."""
        return official_projection(self.name)


@cache
def inputs_named(name: str) -> Inputs:
    """With the shipped calibration."""
    return Inputs(name, **calibrated(name))
