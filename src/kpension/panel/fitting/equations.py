"""The two equations of Choi (2021): log relative income, and the folded logit of density."""

from functools import cache

import numpy as np

from kpension.arrays import Booleans, Floats
from kpension.law.national import FIRST_YEAR
from kpension.panel.fitting.fixed_effects import Panel
from kpension.panel.people import CAREER_AGES
from kpension.panel.register import LATEST_YEAR, UNOBSERVED, Histories, register_a_values

EQUATIONS = ("income", "density")
TERMS = ("age", "age2", "age3", "age_sex", "age2_sex")

# The logit's limits lie this far outside 0 and 1, so that empty and full years have a value.
_MARGIN = 1e-6
_SHARES = np.arange(13) / 12
FOLDED_LOGIT = np.log((_SHARES + _MARGIN) / (1 + _MARGIN - _SHARES))

_AGE = np.tile(CAREER_AGES, 2).astype(float)
_SEX = np.repeat([1.0, 2.0], len(CAREER_AGES))  # the study codes men 1 and women 2
_TERM_VALUES = np.array([_AGE, _AGE**2, _AGE**3, _AGE * _SEX, _AGE**2 * _SEX])


def age_profile(slope: Floats) -> Floats:
    """The predictor without a person's effect, sex by age. An omitted term counts as zero."""
    return np.asarray(np.einsum("k,ka->a", np.nan_to_num(slope), _TERM_VALUES).reshape(2, -1))


def used_years(histories: Histories, equation: str) -> Booleans:
    """Income is seen in paid years only; density in every observed year, zeros included."""
    return np.asarray(histories.months > (0 if equation == "income" else UNOBSERVED))


def panel(histories: Histories, equation: str) -> Panel:
    used = used_years(histories, equation)
    rows_per_person, cell = np.count_nonzero(used, axis=1), np.flatnonzero(used)
    age = cell - np.repeat(np.arange(0, used.size, used.shape[1]), rows_per_person)
    position = age + np.repeat(used.shape[1] * histories.female, rows_per_person)
    values = np.empty((len(TERMS) + 1, len(position)))
    np.take(_TERM_VALUES, position, axis=1, out=values[:-1], mode="clip")
    if equation == "income":
        years = age + np.repeat(histories.birth_year + CAREER_AGES[0], rows_per_person)
        income = histories.monthly_income.take(cell)
        np.log(income / _a_values().take(years - FIRST_YEAR), out=values[-1])
    else:
        values[-1] = FOLDED_LOGIT.take(histories.months.take(cell))
    return Panel(values, rows_per_person, histories.weight)


@cache
def _a_values() -> Floats:
    return register_a_values(np.arange(FIRST_YEAR, LATEST_YEAR + 1))
