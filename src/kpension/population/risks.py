"""The published chances of disability and of leaving a survivor, by sex and age."""

from pathlib import Path

from kpension.population.figures import PointsBySex, StudyData, read_study_data


class _Risks(StudyData, frozen=True):
    disability: PointsBySex
    insured_leaves_survivor: PointsBySex
    pensioner_leaves_survivor: PointsBySex


RISKS = read_study_data(Path(__file__).with_suffix(".toml"), _Risks)
