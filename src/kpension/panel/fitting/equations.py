"""The two equations of Choi (2021): log relative income, and the folded logit of density."""

from functools import cache

import numpy as np

from kpension.arrays import Booleans, Floats
from kpension.files.messages import Message
from kpension.law.national import FIRST_YEAR
from kpension.panel.fitting.fixed_effects import Panel
from kpension.panel.people import CAREER_AGES
from kpension.panel.register import LATEST_YEAR, UNOBSERVED, Histories, register_a_values

EQUATIONS = ("income", "density")
EQUATION_NAMES = {"income": Message("income", "소득"), "density": Message("density", "가입밀도")}
TERMS = ("age", "age2", "age3", "age_sex", "age2_sex")

# The logit's limits lie this far outside 0 and 1, so that empty and full years have a value.
_MARGIN = 1e-6
_SHARES = np.arange(13) / 12
FOLDED_LOGIT = np.log((_SHARES + _MARGIN) / (1 + _MARGIN - _SHARES))

# Sex by term by power of age, from the first to the third. The study codes men 1 and women 2.
TERMS_FROM_POWERS = np.array(
    [[[1, 0, 0], [0, 1, 0], [0, 0, 1], [sex, 0, 0], [0, sex, 0]] for sex in (1.0, 2.0)]
)
_TERM_VALUES = np.einsum("stj,ja->tsa", TERMS_FROM_POWERS, CAREER_AGES ** np.array([[1], [2], [3]]))


def age_profile(slope: Floats) -> Floats:
    """The predictor without a person's effect, sex by age. An omitted term counts as zero."""
    return np.asarray(np.einsum("t,tsa->sa", np.nan_to_num(slope), _TERM_VALUES))


def used_years(histories: Histories, equation: str) -> Booleans:
    """Income is seen in paid years only; density in every observed year, zeros included."""
    return np.asarray(histories.months > (0 if equation == "income" else UNOBSERVED))


def outcomes(histories: Histories, equation: str) -> Floats:
    """Person by age, and 0 in the years that are not used."""
    if equation == "density":
        # UNOBSERVED, which is -1, picks the zero at the end.
        return np.append(FOLDED_LOGIT, 0).take(histories.months)
    cell = np.flatnonzero(used_years(histories, equation))
    person = cell // len(CAREER_AGES)
    # A cell's place in the flattened array rises with its year, from each person's own start.
    starts = histories.birth_year + CAREER_AGES[0] - len(CAREER_AGES) * np.arange(len(histories))
    a_value = _a_values().take(cell + (starts - FIRST_YEAR).take(person))
    values = np.zeros(histories.months.shape)
    values.ravel()[cell] = np.log(histories.monthly_income.take(cell) / a_value)
    return values


def panel(histories: Histories, equation: str) -> Panel:
    """With a row of terms for every year used."""
    used = used_years(histories, equation)
    person, age = np.nonzero(used)
    values = np.empty((len(TERMS) + 1, len(person)))
    values[:-1] = _TERM_VALUES[:, histories.female.view(np.int8)[person], age]
    values[-1] = outcomes(histories, equation)[used]
    return Panel(values, np.count_nonzero(used, axis=1), histories.weight)


@cache
def _a_values() -> Floats:
    return register_a_values(np.arange(FIRST_YEAR, LATEST_YEAR + 1))
