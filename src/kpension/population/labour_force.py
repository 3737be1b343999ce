"""The share of each sex and age that works or looks for work."""

from pathlib import Path

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.population.ages import AGES, MEN, yearly_total
from kpension.population.figures import (
    AgeRange,
    Points,
    PointsBySex,
    StudyData,
    joined,
    read_study_data,
)


class _Survey(StudyData, frozen=True):
    year: int
    ages: AgeRange
    rates: PointsBySex


_SURVEY = read_study_data(Path(__file__).with_suffix(".toml"), _Survey)


def participation(overall_rate: Points, years: Integers, people: Floats) -> Floats:
    """The survey's rates, with women's later closing on men's as far as `overall_rate` needs.

    `people` and the result are year by sex by age.
    """
    is_of_age = _SURVEY.ages.mask
    rates = _SURVEY.rates.stepped(AGES) * is_of_age
    gap_to_men = np.maximum(rates[MEN] - rates, 0)

    wanted = joined(overall_rate, years) * yearly_total(people * is_of_age)
    missing = wanted - yearly_total(rates * people)
    share_closed = np.clip(missing / yearly_total(gap_to_men * people), 0, 1)
    is_later = years > _SURVEY.year
    return np.asarray(rates + (is_later * share_closed)[:, None, None] * gap_to_men)
