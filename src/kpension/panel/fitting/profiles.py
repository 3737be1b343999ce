"""Income and density by age, as observed and as fitted.

The fixed-effects curves are for the same people in the same years. The dynamic model keeps those
years, so its means are of whole careers.
"""

from functools import partial

import numpy as np
import pandas as pd

from kpension.arrays import Floats
from kpension.files.errors import InputError
from kpension.law.national import FIRST_YEAR
from kpension.panel.careers import AgeProfiles, CareerPart, Careers, FittedCareers
from kpension.panel.dynamic.careers import DrawnCareers
from kpension.panel.fitting.equations import EQUATIONS, FOLDED_LOGIT, used_years
from kpension.panel.people import CAREER_AGES
from kpension.panel.register import LATEST_YEAR, Histories, register_a_values


def age_profiles(careers: Careers, min_cell_size: int = 0) -> pd.DataFrame:
    """Weighted means, with a row for each equation, sex and age."""
    fitted = next(iter(careers.parts))
    if isinstance(fitted, DrawnCareers):
        return _of_drawn_careers(careers, min_cell_size)
    if careers.register is None or not isinstance(fitted, FittedCareers):
        raise InputError(f"{careers.provenance.source}: finished careers have no fits to show")
    work = partial(_sums, profiles=fitted.profiles)
    sums = np.sum(list(careers.register.parts.map(work, "Averaging by age")), axis=0)
    heads, weight, observed, predicted = np.moveaxis(sums, 1, 0).reshape(4, -1)
    divisor = _unless_too_few(heads, weight, min_cell_size)
    return _frame(careers, observed=observed / divisor, fitted=predicted / divisor)


def _of_drawn_careers(careers: Careers, min_cell_size: int) -> pd.DataFrame:
    sums = np.sum(list(careers.parts.map(_drawn_sums, "Averaging by age")), axis=0)
    heads, weight, total = np.moveaxis(sums, 2, 0).reshape(3, 2, -1)
    observed, whole = total / _unless_too_few(heads, weight, min_cell_size)
    return _frame(careers, observed=observed, fitted=whole)


def _drawn_sums(people: CareerPart) -> Floats:
    """Years observed or from 1988, by equation, by heads, weight and total, by sex, by age."""
    assert isinstance(people, DrawnCareers)
    density, income = people.paths()
    heads = np.array([~people.female, people.female], float)
    by_sex = partial(np.einsum, "sp,pa->sa")

    def totals(used: np.ndarray, values: Floats) -> list[Floats]:
        weights = heads * people.weight
        return [by_sex(heads, used), by_sex(weights, used), by_sex(weights, used * values)]

    return np.array(
        [
            [totals(years & (density > 0), income), totals(years, density)]
            for years in (people.is_observed, people.years >= FIRST_YEAR)
        ]
    )


def _unless_too_few(heads: Floats, weight: Floats, min_cell_size: int) -> Floats:
    return np.where(np.minimum(heads, weight) >= max(min_cell_size, 1e-300), weight, np.nan)


def _frame(careers: Careers, **means: Floats) -> pd.DataFrame:
    index = pd.MultiIndex.from_product(
        [EQUATIONS, ["male", "female"], CAREER_AGES.tolist()],
        names=["equation", "sex", "age"],
    )
    return pd.DataFrame(means, index).reset_index().assign(data_origin=careers.provenance.origin)


def _sums(people: Histories, profiles: AgeProfiles) -> Floats:
    """Equation by heads, weight, observed and fitted by sex by age."""
    paid, seen = (used_years(people, equation) for equation in EQUATIONS)
    a_values = register_a_values(np.arange(FIRST_YEAR, LATEST_YEAR + 1))
    income = people.monthly_income / a_values.take(people.years - FIRST_YEAR, mode="clip")
    sex = people.female.view(np.int8)

    def predictor(outcome: Floats, profile: Floats, used: np.ndarray) -> Floats:
        return np.asarray(profile + np.mean(outcome - profile, axis=1, where=used, keepdims=True))

    log_income = predictor(np.log(np.where(paid, income, 1)), profiles.log_income[sex], paid)
    logit = predictor(FOLDED_LOGIT.take(people.months), profiles.density_logit[sex], seen)
    heads = np.array([~people.female, people.female], float)

    def totals(used: np.ndarray, observed: Floats, fitted: Floats) -> list[Floats]:
        weighted = (np.where(used, values, 0.0) for values in (1, observed, fitted))
        by_sex = partial(np.einsum, "sp,pa->sa")
        return [by_sex(heads, used * 1.0), *(by_sex(heads * people.weight, v) for v in weighted)]

    density = (1 + np.tanh(logit / 2)) / 2
    return np.array(
        [totals(paid, income, np.exp(log_income)), totals(seen, people.months / 12, density)]
    )
