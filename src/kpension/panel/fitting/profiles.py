"""Income and density by age, as observed and as fitted.

The fixed-effects curves are for the same people in the same years. The dynamic model keeps those
years, so its means are of whole careers.
"""

from functools import partial

import numpy as np
import pandas as pd

from kpension.arrays import Floats
from kpension.files.errors import InputError
from kpension.files.messages import message
from kpension.law.national import FIRST_YEAR
from kpension.panel.careers import AgeProfiles, CareerPart, Careers, FittedCareers
from kpension.panel.dynamic.careers import DrawnCareers
from kpension.panel.fitting.equations import EQUATIONS, outcomes, used_years
from kpension.panel.people import CAREER_AGES, PART_PEOPLE
from kpension.panel.register import Histories


def age_profiles(careers: Careers, min_cell_size: int = 0) -> pd.DataFrame:
    """Weighted means, with a row for each equation, sex and age."""
    fitted = next(iter(careers.parts))
    if isinstance(fitted, DrawnCareers):
        return _of_drawn_careers(careers, min_cell_size)
    if careers.register is None or not isinstance(fitted, FittedCareers):
        raise InputError(
            message(
                "{source}: finished careers have no fits to show", source=careers.provenance.source
            )
        )
    work = partial(_sums, profiles=fitted.profiles)
    sums = np.sum(list(careers.register.parts.map(work, message("Averaging by age"))), axis=0)
    heads, weight, observed, predicted = np.moveaxis(sums, 1, 0).reshape(4, -1)
    divisor = _unless_too_few(heads, weight, min_cell_size)
    return _frame(careers, observed=observed / divisor, fitted=predicted / divisor)


def _of_drawn_careers(careers: Careers, min_cell_size: int) -> pd.DataFrame:
    sums = np.sum(list(careers.parts.map(_drawn_sums, message("Averaging by age"))), axis=0)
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
    curves = dict(zip(EQUATIONS, (profiles.log_income, profiles.density_logit), strict=True))
    by_batch = [
        [_sums_of_equation(batch, equation, curves[equation]) for equation in EQUATIONS]
        for batch in people.batches(PART_PEOPLE // 2)
    ]
    return np.asarray(np.sum(by_batch, axis=0))


def _sums_of_equation(people: Histories, equation: str, profile: Floats) -> Floats:
    """It works on a list of the years used, which are far fewer than all."""
    used = used_years(people, equation)
    years, cell = np.count_nonzero(used, axis=1), np.flatnonzero(used)
    # A cell's place among the people's ages becomes its place among the two sexes' ages.
    shift = len(CAREER_AGES) * (people.female - np.arange(len(people)))
    sex_and_age = cell + np.repeat(shift, years)
    outcome, curve = outcomes(people, equation).take(cell), profile.take(sex_and_age)
    effect = np.add.reduceat(outcome - curve, np.cumsum(years) - years) / years
    predictor = curve + np.repeat(effect, years)
    if equation == "income":
        observed, fitted = np.exp(outcome), np.exp(predictor)
    else:
        with np.errstate(over="ignore"):
            observed, fitted = people.months.take(cell) / 12, 1 / (1 + np.exp(-predictor))
    weight = np.repeat(people.weight, years)
    summed = (None, weight, weight * observed, weight * fitted)
    sums = [np.bincount(sex_and_age, values, profile.size) for values in summed]
    return np.reshape(sums, (len(sums), *profile.shape))
