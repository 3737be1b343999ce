"""Fitting a model to a register, and the careers that it gives."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial, reduce
from html import escape
from operator import add
from typing import Any, Literal, TypeVar

import numpy as np
import pandas as pd

from kpension.arrays import Booleans, Floats, Integers
from kpension.files.arguments import Seed, checked
from kpension.files.errors import InputError
from kpension.files.messages import message
from kpension.panel.careers import AgeProfiles, Careers, FittedCareers
from kpension.panel.dynamic.careers import DrawnCareers
from kpension.panel.fitting import fixed_effects
from kpension.panel.fitting.equations import (
    EQUATION_NAMES,
    EQUATIONS,
    TERMS,
    age_profile,
    panel,
    used_years,
)
from kpension.panel.fitting.fixed_effects import CrossProducts, Estimates, ResidualSums
from kpension.panel.fitting.panel_ols import fit_panel_ols
from kpension.panel.fitting.person_sums import PersonSums
from kpension.panel.people import CAREER_AGES, People
from kpension.panel.register import Histories, Register
from kpension.panel.streaming.partitions import Partitions, parts_and_rest

Model = Literal["fixed_effects", "dynamic"]
Engine = Literal["within", "linearmodels"]
Sums = TypeVar("Sums")

# Real incomes vary about threefold with age. These factors mean that the cubic has run away.
_DOUBTFUL_INCOME_RANGE, _ABSURD_INCOME_RANGE = 20.0, 1e100


@dataclass(frozen=True, repr=False)
class CareerFit:
    """A model fitted to a register, with the complete careers that it gives.

    `fit_careers` returns one.

    Attributes:
        careers: The completed `Careers`, ready for `simulate`.
        coefficients: A DataFrame with a row for each term of each equation, giving its estimate and
            standard errors.
        statistics: A DataFrame with a row for each equation, saying how well it fits.
        panel_ols: The results of linearmodels, under the keys "income" and "density". They are
            there only if you fitted with `engine="linearmodels"`.
    """

    careers: Careers
    coefficients: pd.DataFrame
    statistics: pd.DataFrame
    panel_ols: Mapping[str, Any]
    fitted: Partitions[FittedCareers | DrawnCareers]

    @property
    def effects(self) -> pd.DataFrame:
        """A DataFrame of each person's own estimated level of income and of paying.

        The columns are `person_id`, `income` and `density`. Under the fixed-effects model, each
        effect includes the equation's constant. Under the dynamic model, `income` is the log of the
        relative income expected at 18, and `density` is the share of the year paid above what is
        usual at those ages and years. Both are then shrunk towards the mean.
        """
        frames = (
            pd.DataFrame(
                {
                    "person_id": people.ids.to_pandas(),
                    "income": people.income_effect,
                    "density": people.density_effect,
                }
            )
            for people in self.fitted
        )
        origin = self.careers.provenance.origin
        return pd.concat(frames, ignore_index=True).assign(data_origin=origin)

    @property
    def notices(self) -> tuple[str, ...]:
        """Sentences that say what you should know about the register and the fit."""
        return self.careers.provenance.notices

    def __repr__(self) -> str:
        coefficients = self.coefficients.drop(columns="data_origin").to_string(index=False)
        return f"Fits behind {self.careers!r}\n{coefficients}"

    def _repr_html_(self) -> str:
        frames = (
            frame.drop(columns="data_origin").to_html(index=False, float_format="{:.6g}".format)
            for frame in (self.coefficients, self.statistics)
        )
        return f"<p>Fits behind {escape(repr(self.careers)[1:-1])}</p>{''.join(frames)}"


@checked
def fit_careers(
    register: Register,
    *,
    model: Model = "fixed_effects",
    seed: Seed = 0,
    engine: Engine = "within",
) -> CareerFit:
    """Complete a register's careers from age 18 to 59, by fitting a model of paying and of income.

    Args:
        register: The `Register` from `read_register`.
        model: "fixed_effects" is the method of Choi (2021). It fits income and months paid to age
            and sex, with an effect for each person, and its curves replace even the observed years.
            "dynamic" keeps the observed years, and draws the others at random.
        seed: The seed of the dynamic model's draws. Each person's draws also depend on their id.
        engine: How the fixed-effects model is computed. "linearmodels" gives the same numbers as
            "within", and also that package's own results. It holds every row in memory, and is far
            slower.

    Returns:
        A `CareerFit`. Give its `careers` to `simulate`.
    """
    if model == "fixed_effects":
        return _fixed_effects_fit(register, engine)
    if engine != "within":
        raise InputError(
            message("engine: {engine} fits only the fixed-effects model", engine=engine)
        )
    return _dynamic_fit(register, seed)


def _dynamic_fit(register: Register, seed: int) -> CareerFit:
    # These bring in SciPy, which the other model does without.
    from kpension.panel.dynamic import tables
    from kpension.panel.dynamic.fitting import fit_dynamic

    fit = fit_dynamic(register, seed)
    reading = register.provenance.reading | {"model": "dynamic", "seed": seed}
    provenance = replace(register.provenance, reading=reading).noting(*fit.notices)
    return CareerFit(
        careers=Careers(fit.parts, provenance),
        coefficients=tables.coefficients(fit.estimates).assign(data_origin=provenance.origin),
        statistics=tables.statistics(fit.estimates).assign(data_origin=provenance.origin),
        panel_ols={},
        fitted=fit.parts,
    )


def _fixed_effects_fit(register: Register, engine: Engine) -> CareerFit:
    fit = _fit_within if engine == "within" else _fit_linearmodels
    estimates, fitted, is_paid_age, panel_ols = fit(register.parts)

    provenance = register.provenance.noting(*_notices(register, estimates, is_paid_age))
    coefficients = pd.concat(
        pd.DataFrame(
            {
                "equation": equation,
                "term": result.terms,
                "estimate": result.estimate,
                "std_error": result.std_error,
                "clustered_std_error": result.clustered_std_error,
            }
        )
        for equation, result in zip(EQUATIONS, estimates, strict=True)
    ).reset_index(drop=True)
    statistics = pd.DataFrame(
        {"equation": equation, **result.statistics}
        for equation, result in zip(EQUATIONS, estimates, strict=True)
    )
    return CareerFit(
        Careers(fitted, provenance, register=register),
        coefficients.assign(data_origin=provenance.origin),
        statistics.assign(data_origin=provenance.origin),
        panel_ols,
        fitted,
    )


def fixed_effects_careers(register: Register) -> Partitions[FittedCareers]:
    """The careers alone, with no notices."""
    _, fitted, _, _ = _fit_within(register.parts)
    return fitted


# The estimates, the careers, whether anyone paid at each age, and PanelOLS's results.
Fitted = tuple[list[Estimates], Partitions[FittedCareers], Booleans, dict[str, Any]]


def _fit_within(parts: Partitions[Histories]) -> Fitted:
    people, of_parts = parts_and_rest(parts.map(_first_pass, message("Fitting")))
    sums = _totals(cross_products for cross_products, _ in of_parts)
    is_paid_age = np.any([paid_ages for _, paid_ages in of_parts], axis=0)
    slopes = [fixed_effects.slopes(equation_sums) for equation_sums in sums]
    fitted, residual_sums = parts_and_rest(
        people.map(partial(_second_pass, slopes=slopes), message("Filling in careers"))
    )
    if any(None in of_part for of_part in residual_sums):
        find_errors = partial(_errors_by_year, slopes=slopes)
        residual_sums = list(parts.map(find_errors, message("Finding errors")))
    inputs = zip(sums, slopes, _totals(residual_sums), strict=True)
    estimates = [fixed_effects.summarise(TERMS, *equation) for equation in inputs]
    return estimates, fitted, is_paid_age, {}


def _first_pass(histories: Histories) -> tuple[PersonSums, tuple[list[CrossProducts], Booleans]]:
    people = PersonSums.of(histories)
    cross_products = [sums.cross_products(people) for sums in people.equations]
    return people, (cross_products, _paid_ages(histories))


def _second_pass(people: PersonSums, slopes: Sequence[Floats]) -> tuple[FittedCareers, list[Any]]:
    equations = list(zip(people.equations, slopes, strict=True))
    effects = [sums.effects(people, slope) for sums, slope in equations]
    residual_sums = [sums.residual_sums(people, slope) for sums, slope in equations]
    return _careers(people, slopes, effects), residual_sums


def _errors_by_year(histories: Histories, slopes: Sequence[Floats]) -> list[ResidualSums]:
    """Slower than from each person's sums, but exact however close the fit."""
    equations = list(zip(EQUATIONS, slopes, strict=True))
    return _totals(
        [fixed_effects.residuals(panel(batch, equation), slope)[1] for equation, slope in equations]
        for batch in histories.batches()
    )


def _fit_linearmodels(parts: Partitions[Histories]) -> Fitted:
    everyone = Histories.joined(list(parts))
    estimates, effects, results = zip(
        *(
            fit_panel_ols(TERMS, name, panel(everyone, name), _years_used(everyone, name))
            for name in EQUATIONS
        ),
        strict=True,
    )
    fitted = _careers(everyone, [result.estimate[:-1] for result in estimates], effects)
    panel_ols = dict(zip(EQUATIONS, results, strict=True))
    return list(estimates), Partitions([fitted]), _paid_ages(everyone), panel_ols


def _years_used(histories: Histories, equation: str) -> Integers:
    return histories.years[used_years(histories, equation)]


def _careers(people: People, slopes: Sequence[Floats], effects: Sequence[Floats]) -> FittedCareers:
    return FittedCareers.of(
        people,
        quintile=None,
        income_effect=effects[0],
        density_effect=effects[1],
        profiles=AgeProfiles(*map(age_profile, slopes)),
    )


def _totals(by_equation: Iterable[Sequence[Sums]]) -> list[Sums]:
    return [reduce(add, column) for column in zip(*by_equation, strict=True)]


def _paid_ages(histories: Histories) -> Booleans:
    return np.asarray((histories.months > 0).any(axis=0))


def _notices(
    register: Register, estimates: Sequence[Estimates], is_paid_age: Booleans
) -> Iterator[str]:
    for equation, result in zip(EQUATIONS, estimates, strict=True):
        if omitted := np.array(result.terms)[np.isnan(result.estimate)].tolist():
            yield message(
                "The {equation} fit omitted {terms}: the register cannot identify them, as "
                "when it has one sex only or too few years.",
                equation=EQUATION_NAMES[equation],
                terms=", ".join(omitted),
            )
        if np.isnan(result.std_error[-1]) or np.isnan(result.clustered_std_error[-1]):
            yield message(
                "The {equation} fit has too few people or years for standard errors. A weight "
                "counts as that many people, so weights should not add up to 1.",
                equation=EQUATION_NAMES[equation],
            )
    ages = CAREER_AGES[is_paid_age]
    if ages[-1] - ages[0] + 1 < len(CAREER_AGES):
        yield message(
            "The register has payments at ages {youngest} to {oldest} only. Careers at other "
            "ages extend the fitted cubic, which can be far off.",
            youngest=ages[0],
            oldest=ages[-1],
        )
    log_range = np.ptp(age_profile(estimates[0].estimate[:-1]), axis=1).max()
    if log_range > np.log(_ABSURD_INCOME_RANGE):
        raise InputError(
            message(
                "{source}: too few people or ages to fit whole careers; the fitted income runs "
                "beyond any real number",
                source=register.provenance.source,
            )
        )
    if log_range > np.log(_DOUBTFUL_INCOME_RANGE):
        yield message(
            "Fitted income varies {factor:.3g}-fold between ages, which is not credible. The "
            "register has too few people or ages for these results to be used.",
            factor=np.exp(log_range),
        )
