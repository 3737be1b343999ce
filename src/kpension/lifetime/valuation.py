"""Each member's lifetime measures, from their flows."""

from collections.abc import Container

import numpy as np

from kpension.arrays import Floats
from kpension.benefits.basic_pension import basic_pension_by_age
from kpension.benefits.by_age import flows_by_age
from kpension.benefits.cohort import Cohort
from kpension.benefits.flows import Flows
from kpension.benefits.side_by_side import SideBySide
from kpension.benefits.survival import survival_of
from kpension.files.errors import InputError, nearest
from kpension.lifetime.discounting import base_year_a_value, to_base_year, value_at_60
from kpension.lifetime.irr import internal_rate_of_return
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
BASIC_MEASURES = ("pv_basic_pension_krw", "basic_pension_share")

# Each is scenario by person.
Measures = dict[str, Floats]


def value(scenarios: SideBySide, cohort: Cohort, irr: bool = True) -> Measures:
    """The MEASURES. Money is valued at 60, and a ratio whose divisor is zero is NaN."""
    flows = flows_by_age(scenarios, cohort, survival_of(scenarios, cohort))
    contributions = value_at_60(scenarios, cohort.birth_year, flows.contributions)
    benefits = benefits_at_60(scenarios, cohort, flows)
    net_transfer = benefits - contributions
    wage_indexed = to_base_year(scenarios, cohort.birth_year + START_AGE)

    measures = {
        "relative_income": flows.mean_income,
        "contribution_years": cohort.service.total_years[None],
        "monthly_pension_krw": flows.first_pension * base_year_a_value(scenarios),
        "pv_contributions_krw": contributions * wage_indexed,
        "pv_benefits_krw": benefits * wage_indexed,
        "net_transfer_krw": net_transfer * wage_indexed,
        "net_transfer_nominal_krw": net_transfer,
        "benefit_cost_ratio": ratio(benefits, contributions),
    }
    if irr:
        measures["irr"] = _irr(flows, len(scenarios.scenarios))
    measures["replacement_rate"] = ratio(flows.first_pension, flows.mean_income)

    if any(scenario.members.basic_pension for scenario in scenarios.scenarios):
        basic = basic_pension_by_age(scenarios, cohort, flows)
        basic_at_60 = value_at_60(scenarios, cohort.birth_year, basic.flow)
        measures["pv_basic_pension_krw"] = basic_at_60 * wage_indexed
        measures["basic_pension_share"] = basic.share_of_standard
    return measures


def benefits_at_60(scenarios: SideBySide, cohort: Cohort, flows: Flows) -> Floats:
    """The present value of all that the National Pension pays, in the won of that year."""
    old_age = value_at_60(scenarios, cohort.birth_year, flows.old_age)
    refund = value_at_60(scenarios, cohort.birth_year, flows.refund)
    return old_age + refund


def ratio(numerator: Floats, divisor: Floats) -> Floats:
    """NaN where the divisor is not positive."""
    if not (divisor > 0).all():
        divisor = np.where(divisor > 0, divisor, np.nan)
    return np.asarray(numerator / divisor)


def check_measure(measure: str, valid: tuple[str, ...] = MEASURES + BASIC_MEASURES) -> None:
    """Refuses a name that is not a measure."""
    if measure not in valid:
        raise InputError(
            f"unknown measure '{measure}'; the nearest valid one is '{nearest(measure, valid)}'"
        )


def measures_in(names: Container[str]) -> list[str]:
    """Those of `names` that are measures, in their usual order."""
    return [measure for measure in (*MEASURES, *BASIC_MEASURES) if measure in names]


def _irr(flows: Flows, scenarios: int) -> Floats:
    rates = [
        internal_rate_of_return(
            paid=flows.expected_contributions(scenario),
            paid_ages=flows.contributions.ages,
            drawn=flows.expected_benefits(scenario),
            drawn_ages=flows.old_age.ages,
        )
        for scenario in range(scenarios)
    ]
    return np.array(rates)
