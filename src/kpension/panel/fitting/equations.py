"""The two equations of Choi (2021): log relative income, and the folded logit of density."""

import numpy as np
from numpy.typing import NDArray

from kpension.law.statute import CONTRIBUTION_AGES
from kpension.panel.fitting.fixed_effects import Floats, Panel
from kpension.panel.register import UNOBSERVED, Histories, register_a_values

EQUATIONS = ("income", "density")
TERMS = ("age", "age2", "age3", "age_sex", "age2_sex")

# The logit's limits lie this far outside 0 and 1, so that empty and full years have a value.
_MARGIN = 1e-6
_SHARES = np.arange(13) / 12
FOLDED_LOGIT = np.log((_SHARES + _MARGIN) / (1 + _MARGIN - _SHARES))

_AGE = np.tile(CONTRIBUTION_AGES, 2).astype(float)
_SEX = np.repeat([1.0, 2.0], len(CONTRIBUTION_AGES))  # the study codes men 1 and women 2
_TERM_VALUES = np.array([_AGE, _AGE**2, _AGE**3, _AGE * _SEX, _AGE**2 * _SEX])


def age_profile(slope: Floats) -> Floats:
    """The predictor without a person's effect, sex by age. An omitted term counts as zero."""
    return np.asarray(np.einsum("k,ka->a", np.nan_to_num(slope), _TERM_VALUES).reshape(2, -1))


def used_years(histories: Histories, equation: str) -> NDArray[np.bool_]:
    """Income is seen in paid years only; density in every observed year, zeros included."""
    return np.asarray(histories.months > (0 if equation == "income" else UNOBSERVED))


def panel(histories: Histories, equation: str) -> Panel:
    used = used_years(histories, equation)
    position = (
        np.arange(len(CONTRIBUTION_AGES)) + len(CONTRIBUTION_AGES) * histories.female[:, None]
    )
    position = position[used]
    values = np.empty((len(TERMS) + 1, len(position)))
    np.take(_TERM_VALUES, position, axis=1, out=values[:-1], mode="clip")
    if equation == "income":
        years = histories.years[used]
        a_values = register_a_values(np.arange(years.min(), years.max() + 1))
        values[-1] = np.log(histories.monthly_income[used] / a_values[years - years.min()])
    else:
        values[-1] = FOLDED_LOGIT[histories.months[used]]
    return Panel(values, np.count_nonzero(used, axis=1), histories.weight)
