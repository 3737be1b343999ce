"""A back-test: both models are fitted to a register's earlier years, and scored on the later."""

import logging
from collections.abc import Iterator
from dataclasses import replace
from functools import reduce

import numpy as np
import pandas as pd

from kpension.files.arguments import Seed, Year, checked
from kpension.files.errors import InputError
from kpension.files.messages import message
from kpension.panel.careers import CareerPart, Paths
from kpension.panel.dynamic.ceiling import within_the_ceiling
from kpension.panel.dynamic.fitting import fit_dynamic
from kpension.panel.dynamic.listed_ages import at_listed_ages
from kpension.panel.fitting.career_fit import fixed_effects_careers
from kpension.panel.register import (
    LATEST_YEAR,
    UNOBSERVED,
    Histories,
    Register,
    register_a_values,
)
from kpension.panel.streaming.partitions import Partitions

_BIRTH_YEARS_IN_A_GROUP = 5
# Ten years, less what adding up twelfths can lose.
_TEN_YEARS = 10 - 1e-9


@checked
def backtest_careers(register: Register, year: Year, *, seed: Seed = 0) -> pd.DataFrame:
    """Test how well the two models of careers would have predicted a register's later years.

    Both models are fitted to the earlier years only. They are then scored on the people who had
    paid by then, and who were observed afterwards.

    Args:
        register: The `Register` from `read_register`.
        year: The last year that the models may see.
        seed: The seed of the dynamic model's random draws.

    Returns:
        A DataFrame with a row for each model and measure. The measures are the mean of the later
        years paid (`years_paid`), their spread (`years_paid_sd`), their mean income as a multiple
        of the A value (`relative_income`), and the share of people who reach ten years in all
        (`ten_years`). `actual` and `predicted` are for everyone. `mean_error` and `worst_error` are
        absolute errors over groups of one sex and five birth years. The mean weights each group by
        its people.
    """
    first_year, last_year = register.window
    if not first_year <= year < last_year:
        raise InputError(
            message(
                "year: {year} leaves no years to fit or none to hold back; the register runs from "
                "{first} to {last}",
                year=year,
                first=first_year,
                last=last_year,
            )
        )
    parts = Partitions(_up_to(people, year) for people in _paid_by(register, year))
    seen = at_listed_ages(register)
    if not any(_held_back(people, year).any() for people in _paid_by(seen, year)):
        raise InputError(
            message("year: nobody who had paid by {year} was seen in a later year", year=year)
        )
    earlier = Register(parts, (first_year, year), register.provenance)

    dynamic = fit_dynamic(earlier, seed)
    for notice in dynamic.notices:
        in_the_test = message("In the back-test from {year}: {notice}", year=year, notice=notice)
        logging.getLogger("kpension").warning(in_the_test)
    is_capped = dynamic.estimates.overview.is_capped
    careers: dict[str, Partitions[CareerPart]] = {
        "fixed_effects": fixed_effects_careers(earlier),
        "dynamic": dynamic.parts,
    }

    actual = _total(_sums(people, _as_seen(people), year) for people in _paid_by(seen, year))
    scores = []
    for model, of_model in careers.items():
        predicted = _total(
            _sums(people, _as_it_would_be_seen(part, is_capped), year)
            for people, part in zip(_paid_by(seen, year), of_model, strict=True)
        )
        scores.append(_scores(actual, predicted).assign(model=model))
    rows = pd.concat(scores).reset_index(names="measure")
    return rows.set_index("model").reset_index().assign(data_origin=register.provenance.origin)


def _paid_by(register: Register, year: int) -> Iterator[Histories]:
    """The people whom the register would have held in that year."""
    for part in register.parts:
        has_paid = ((part.months > 0) & (part.years <= year)).any(axis=1)
        if has_paid.any():
            yield part.take(np.flatnonzero(has_paid))


def _up_to(people: Histories, year: int) -> Histories:
    is_kept = people.years <= year
    months = np.where(is_kept, people.months, np.int8(UNOBSERVED))
    return replace(people, months=months, monthly_income=people.monthly_income * is_kept)


def _held_back(people: Histories, year: int) -> np.ndarray:
    return np.asarray((people.years > year) & (people.months != UNOBSERVED))


def _as_seen(people: Histories) -> Paths:
    a_values = register_a_values(np.minimum(people.years, LATEST_YEAR))
    return np.maximum(people.months, 0) / 12, people.monthly_income / a_values


def _as_it_would_be_seen(careers: CareerPart, is_capped: bool) -> Paths:
    density, income = careers.paths()
    return density, within_the_ceiling(careers, income) if is_capped else income


def _sums(people: Histories, paths: Paths, year: int) -> pd.DataFrame:
    """Weighted, by group, over the years held back."""
    is_held_back = _held_back(people, year)
    density, income = paths
    years = (density * is_held_back).sum(axis=1)
    earlier_years = (np.maximum(people.months, 0) * (people.years <= year)).sum(axis=1) / 12
    by_person = pd.DataFrame(
        {
            "people": 1.0,
            "years": years,
            "squares": years**2,
            "with_ten_years": earlier_years + years >= _TEN_YEARS,
            "earnings": (density * income).sum(axis=1, where=is_held_back),
        }
    )
    weighted = by_person.mul(people.weight * is_held_back.any(axis=1), axis=0)
    return weighted.groupby([people.female, people.birth_year // _BIRTH_YEARS_IN_A_GROUP]).sum()


def _total(sums: Iterator[pd.DataFrame]) -> pd.DataFrame:
    total = reduce(lambda so_far, more: so_far.add(more, fill_value=0), sums)
    return total[total["people"] > 0]


def _measures(sums: pd.DataFrame) -> pd.DataFrame:
    mean = sums["years"] / sums["people"]
    variance = (sums["squares"] / sums["people"] - mean**2).clip(lower=0)
    return pd.DataFrame(
        {
            "years_paid": mean,
            "years_paid_sd": variance**0.5,
            "ten_years": sums["with_ten_years"] / sums["people"],
            "relative_income": sums["earnings"] / sums["years"],
        }
    )


def _scores(actual: pd.DataFrame, predicted: pd.DataFrame) -> pd.DataFrame:
    """A row for each measure. A group in which nobody paid has no error in income."""
    errors = (_measures(predicted) - _measures(actual)).abs()
    weight = errors.notna().mul(actual["people"], axis=0)
    return pd.DataFrame(
        {
            "actual": _measures(actual.sum().to_frame().T).iloc[0],
            "predicted": _measures(predicted.sum().to_frame().T).iloc[0],
            "mean_error": (errors * weight).sum() / weight.sum(),
            "worst_error": errors.max(),
            "groups": errors.count(),
            "people": weight.sum(),
        }
    )
