"""The names of the lifetime measures, and how most of them follow from a few present values."""

from collections.abc import Container
from dataclasses import dataclass

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.benefits.cohort import Group
from kpension.benefits.side_by_side import SideBySide
from kpension.files.errors import InputError
from kpension.files.messages import message
from kpension.files.suggestions import advice
from kpension.lifetime.discounting import base_year_a_value, to_base_year
from kpension.mortality.gompertz import START_AGE

MEASURES = (
    "relative_income",
    "contribution_years",
    "monthly_pension_krw",
    "pv_contributions_krw",
    "pv_benefits_krw",
    "net_transfer_krw",
    "net_transfer_nominal_krw",
    "benefit_cost_ratio",
    "irr",
    "replacement_rate",
)
# Only a scenario with the Basic Pension has these. Taxes pay for it, so it is in no other measure.
BASIC_MEASURES = ("pv_basic_pension_krw", "basic_pension_share", "net_transfer_with_basic_krw")
# They add up to pv_benefits_krw.
KINDS = ("pv_old_age_krw", "pv_disability_krw", "pv_survivor_krw", "pv_refund_krw")
# The monthly old-age pension of someone who is alive at each of these ages.
LATER_PENSIONS = {"pension_at_75_krw": 75, "pension_at_85_krw": 85}
LATER_AGES = np.array(list(LATER_PENSIONS.values()))
ALL_MEASURES = (*MEASURES, *BASIC_MEASURES, *KINDS, *LATER_PENSIONS)

# Each is scenario by person.
Measures = dict[str, Floats]


@dataclass(frozen=True)
class Values:
    """At 60, in the won of that year, scenario by person."""

    contributions: Floats
    old_age: Floats
    refunds: Floats
    disability: Floats | float = 0.0
    survivor: Floats | float = 0.0


def measures_of(
    scenarios: SideBySide,
    cohort: Group,
    values: Values,
    *,
    mean_income: Floats,
    first_pension: Floats,
    by_kind: bool,
) -> Measures:
    """All but the IRR and the Basic Pension. A ratio whose divisor is zero is NaN."""
    benefits = values.old_age + (values.refunds + values.disability + values.survivor)
    net_transfer = benefits - values.contributions
    wage_indexed = to_base_year(scenarios, cohort.birth_year + START_AGE)
    measures = {
        "relative_income": mean_income,
        "contribution_years": cohort.service.total_years[None],
        "monthly_pension_krw": first_pension * base_year_a_value(scenarios),
        "pv_contributions_krw": values.contributions * wage_indexed,
        "pv_benefits_krw": benefits * wage_indexed,
        "net_transfer_krw": net_transfer * wage_indexed,
        "net_transfer_nominal_krw": net_transfer,
        "benefit_cost_ratio": ratio(benefits, values.contributions),
        "replacement_rate": ratio(first_pension, mean_income),
    }
    if by_kind:
        parts = values.old_age, values.disability, values.survivor, values.refunds
        for kind, part in zip(KINDS, parts, strict=True):
            measures[kind] = np.broadcast_to(part * wage_indexed, measures["pv_benefits_krw"].shape)
    return measures


def later_pensions(scenarios: SideBySide, birth_year: int | Integers, won: Floats) -> Measures:
    """From won a year, scenario by person by `LATER_AGES`.

    Like the first pension, each is stated against the wages of the year before.
    """
    return {
        name: won[..., place] * to_base_year(scenarios, birth_year + age - 1) / 12
        for place, (name, age) in enumerate(LATER_PENSIONS.items())
    }


def ratio(numerator: Floats, divisor: Floats) -> Floats:
    """NaN where the divisor is not positive."""
    if not (divisor > 0).all():
        divisor = np.where(divisor > 0, divisor, np.nan)
    return np.asarray(numerator / divisor)


def check_measure(measure: str, valid: tuple[str, ...] = ALL_MEASURES) -> None:
    """Refuses a name that is not a measure."""
    if measure not in valid:
        hint = advice(measure, valid, "valid one", listed_in="docs/method.md")
        raise InputError(message("unknown measure '{measure}'; {hint}", measure=measure, hint=hint))


def measures_in(names: Container[str]) -> list[str]:
    """Those of `names` that are measures, in their usual order."""
    return [measure for measure in ALL_MEASURES if measure in names]
