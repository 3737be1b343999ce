"""The figures of `assumptions.toml`, which explains them."""

from pathlib import Path

from kpension.population.figures import Points, StudyData, read_study_data


class _Disability(StudyData, frozen=True):
    share_by_grade: dict[int, float]
    level: Points
    by_quintile: list[float]
    ending: float


class _Marriage(StudyData, frozen=True):
    wedding_age: int
    divorce_age: int
    divorcing: Points


class _Work(StudyData, frozen=True):
    still_earning: Points
    after_deductions: float


class _MeansTest(StudyData, frozen=True):
    other_income: list[float]


class _Assumptions(StudyData, frozen=True):
    disability: _Disability
    marriage: _Marriage
    work: _Work
    means_test: _MeansTest


ASSUMPTIONS_FILE = Path(__file__).with_suffix(".toml")
ASSUMED = read_study_data(ASSUMPTIONS_FILE, _Assumptions)
